{{- with .Values.monitoring }}
{{- if .serviceMonitor.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
{{ include "roamcache.metadata" (dict "root" $ "component" "metrics" "labels" .serviceMonitor.labels) }}
spec:
  selector:
    matchLabels:
      {{- include "roamcache.releaseSelector" $ | nindent 6 }}
  endpoints:
    - {port: http, path: /q/metrics, interval: {{ .serviceMonitor.interval }}}
{{- end }}
{{- if .alerts.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
{{ include "roamcache.metadata" (dict "root" $ "component" "alerts" "labels" .alerts.labels) }}
spec:
  {{- include "roamcache.queries" (dict "root" $ "path" "files/alerts.yaml") | trim | nindent 2 }}
{{- end }}
{{- if .dashboard.enabled }}
{{- $id := printf "%s/%s" $.Release.Namespace (include "roamcache.fullname" $) }}
{{- $dashboard := include "roamcache.queries" (dict "root" $ "path" "files/dashboard.json") | mustFromJson }}
{{- $_ := set $dashboard "uid" (printf "roamcache-%s" (sha256sum $id | trunc 12)) }}
{{- $_ = set $dashboard "title" (printf "Roamcache (%s)" $id) }}
---
apiVersion: v1
kind: ConfigMap
{{ include "roamcache.metadata" (dict "root" $ "component" "dashboard" "labels" .dashboard.labels) }}
data:
  {{ $dashboard.uid }}.json: {{ toRawJson $dashboard | quote }}
{{- end }}
{{- end }}
