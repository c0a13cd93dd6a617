{{- with .Values.trial.kafka }}
{{- if .enabled }}
{{- $config := tpl ($.Files.Get "files/kafka.properties") $ }}
{{- $this := dict "root" $ "component" "kafka" "pod" .pod "image" .image "port" 9092 "storage" .storage "checksum" $config }}
{{- /* Java is started directly: the image's own scripts write to its root file system. */}}
{{- $java := list "java" "-XX:MaxRAMPercentage=50" "-XX:+ExitOnOutOfMemoryError" "-Dlog4j2.level=WARN" "-cp" "/opt/kafka/libs/*" }}
apiVersion: v1
kind: ConfigMap
{{ include "roamcache.metadata" $this }}
data:
  server.properties: |
    {{- trim $config | nindent 4 }}
---
{{ include "roamcache.stateful" $this }}
        - name: config
          configMap: {name: {{ include "roamcache.name" $this }}}
      initContainers:
        - name: format
          {{- include "roamcache.container" $this | nindent 10 }}
            - {name: data, mountPath: /var/lib/kafka/data}
            - {name: config, mountPath: /etc/roamcache, readOnly: true}
          command: {{ toJson $java }}
          args: [kafka.tools.StorageTool, format, --ignore-formatted, --cluster-id=cm9hbWNhY2hlLXRyaWFsIQ, --config=/etc/roamcache/server.properties]
      containers:
        - name: kafka
          {{- include "roamcache.container" $this | nindent 10 }}
            - {name: data, mountPath: /var/lib/kafka/data}
            - {name: config, mountPath: /etc/roamcache, readOnly: true}
          command: {{ toJson $java }}
          args: [kafka.Kafka, /etc/roamcache/server.properties]
          ports:
            - {name: kafka, containerPort: 9092}
          readinessProbe:
            tcpSocket: {port: kafka}
            periodSeconds: 5
{{- end }}
{{- end }}
