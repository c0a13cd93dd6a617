{{/* A headless Service, and a StatefulSet up to its pod's volumes. Also takes "port" and "storage". */}}
{{- define "roamcache.stateful" -}}
apiVersion: v1
kind: Service
{{ include "roamcache.metadata" . }}
spec:
  clusterIP: None
  {{- /* So that the name resolves while the server starts: a failed look-up is cached. */}}
  publishNotReadyAddresses: true
  selector:
    {{- include "roamcache.selector" . | nindent 4 }}
  ports:
    - {name: {{ .component }}, port: {{ .port }}}
---
apiVersion: apps/v1
kind: StatefulSet
{{ include "roamcache.metadata" . }}
spec:
  serviceName: {{ include "roamcache.name" . }}
  replicas: 1
  selector:
    matchLabels:
      {{- include "roamcache.selector" . | nindent 6 }}
  {{- /* A claim template cannot change, so it carries no label with a version. */}}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .storage.className }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: {storage: {{ .storage.size }}}
  template:
    {{- include "roamcache.podMetadata" . | nindent 4 }}
    spec:
      {{- include "roamcache.podSpec" . | nindent 6 }}
{{- end }}
