{{/* Templates here take (dict "root" $ "component" NAME "pod" OVERRIDES). */}}
{{- define "roamcache.podValues" -}}
{{ mergeOverwrite (deepCopy .root.Values.pod) (.pod | default dict) | toJson }}
{{- end }}

{{/* Optional: "checksum", a text whose change must restart the pod. */}}
{{- define "roamcache.podMetadata" -}}
{{- $pod := include "roamcache.podValues" . | fromJson -}}
{{- $annotations := $pod.annotations | default dict -}}
{{- with .checksum }}{{ $_ := set $annotations "checksum/config" (sha256sum . | trunc 16) }}{{ end -}}
metadata:
  labels:
    {{- merge (include "roamcache.selector" . | fromYaml) ($pod.labels | default dict) (.root.Values.commonLabels | default dict) | toYaml | nindent 4 }}
  {{- with $annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}

{{/* Everything of a pod's spec but its containers. Ends with the list of volumes, which the caller may go on with. */}}
{{- define "roamcache.podSpec" -}}
{{- $pod := include "roamcache.podValues" . | fromJson -}}
serviceAccountName: {{ include "roamcache.serviceAccount" .root }}
automountServiceAccountToken: false
{{- /* Service links would set variables such as ROAMCACHE_KAFKA_PORT, which look like settings. */}}
enableServiceLinks: false
securityContext:
  {{- toYaml $pod.podSecurityContext | nindent 2 }}
{{- with .root.Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- range $key := list "nodeSelector" "tolerations" "affinity" "priorityClassName" "topologySpreadConstraints" }}
{{- with get $pod $key }}
{{ dict $key . | toYaml }}
{{- end }}
{{- end }}
{{- if and .spread (not $pod.topologySpreadConstraints) }}
topologySpreadConstraints:
  {{- range list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
  - maxSkew: 1
    topologyKey: {{ . }}
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels:
        {{- include "roamcache.selector" $ | nindent 8 }}
  {{- end }}
{{- end }}
volumes:
  - name: tmp
    emptyDir: {}
  {{- with $pod.extraVolumes }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{/* What every container has. Takes "image". Ends with the list of mounts, which the caller may go on with. */}}
{{- define "roamcache.container" -}}
{{- $pod := include "roamcache.podValues" . | fromJson -}}
image: {{ include "roamcache.image" . | quote }}
imagePullPolicy: {{ .root.Values.image.pullPolicy }}
securityContext:
  {{- toYaml $pod.securityContext | nindent 2 }}
resources:
  {{- toYaml $pod.resources | nindent 2 }}
volumeMounts:
  - {name: tmp, mountPath: /tmp}
  {{- with $pod.extraVolumeMounts }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{- define "roamcache.quarkusProbes" -}}
ports:
  - {name: http, containerPort: 8080}
startupProbe:
  httpGet: {path: /q/health/started, port: http}
  periodSeconds: 3
  timeoutSeconds: 3
  failureThreshold: 100
readinessProbe:
  httpGet: {path: /q/health/ready, port: http}
  periodSeconds: 5
  timeoutSeconds: 5
livenessProbe:
  httpGet: {path: /q/health/live, port: http}
  periodSeconds: 10
  timeoutSeconds: 5
  failureThreshold: 6
{{- end }}

{{/* Lets proxies learn that the pod is leaving before it stops listening. */}}
{{- define "roamcache.drain" -}}
lifecycle:
  preStop:
    exec:
      command: [sleep, "5"]
{{- end }}

{{- define "roamcache.httpService" -}}
apiVersion: v1
kind: Service
{{ include "roamcache.metadata" . }}
spec:
  selector:
    {{- include "roamcache.selector" . | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
{{- end }}
