{{/* At most 40 characters, so that every suffix and a StatefulSet's revision hash still fit a label. */}}
{{- define "roamcache.fullname" -}}
{{- $name := ternary .Release.Name (printf "%s-roamcache" .Release.Name) (contains "roamcache" .Release.Name) -}}
{{- $name = .Values.fullnameOverride | default $name | replace "." "-" -}}
{{- if not (regexMatch "^[a-z]" $name) }}{{ $name = printf "r%s" $name }}{{ end -}}
{{- if gt (len $name) 40 }}{{ $name = printf "%s-%s" (trunc 33 $name) (sha256sum $name | trunc 6) }}{{ end -}}
{{- $name -}}
{{- end }}

{{/* Templates that describe one component take (dict "root" $ "component" NAME). */}}
{{- define "roamcache.name" -}}
{{ include "roamcache.fullname" .root }}-{{ .component }}
{{- end }}

{{- define "roamcache.releaseSelector" -}}
app.kubernetes.io/name: roamcache
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "roamcache.selector" -}}
{{ include "roamcache.releaseSelector" .root }}
app.kubernetes.io/component: {{ .component }}
{{- end }}

{{/* Optional: "labels" and "annotations". */}}
{{- define "roamcache.metadata" -}}
{{- $own := include "roamcache.selector" . | fromYaml -}}
{{- $_ := set $own "app.kubernetes.io/version" .root.Chart.AppVersion -}}
{{- $_ = set $own "app.kubernetes.io/managed-by" .root.Release.Service -}}
metadata:
  name: {{ .name | default (include "roamcache.name" .) }}
  labels:
    {{- merge $own (.labels | default dict) (.root.Values.commonLabels | default dict) | toYaml | nindent 4 }}
  {{- with .annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}

{{- define "roamcache.serviceAccount" -}}
{{ .Values.serviceAccount.name | default (ternary (include "roamcache.fullname" .) "default" .Values.serviceAccount.create) }}
{{- end }}

{{/* Takes "image", which wins when it is set. */}}
{{- define "roamcache.image" -}}
{{- $image := .root.Values.image -}}
{{ .image | default (printf "%s/%s:%s" (trimSuffix "/" $image.prefix) .component ($image.tag | default .root.Chart.AppVersion)) }}
{{- end }}

{{- define "roamcache.gatewayUrl" -}}
http://{{ include "roamcache.fullname" . }}-gateway:{{ int .Values.gateway.service.port }}
{{- end }}

{{/* The five services by name, each with its values merged over serviceDefaults. */}}
{{- define "roamcache.services" -}}
{{- range $key := list "masterData" "clientIndex" "invalidation" "broadcast" "reconciliation" }}
{{ kebabcase $key }}: {{ mergeOverwrite (deepCopy $.Values.serviceDefaults) (get $.Values.services $key | default dict) | toJson }}
{{- end }}
{{- end }}

{{/* The text of a file of Prometheus queries, narrowed to this release. Takes "path". */}}
{{- define "roamcache.queries" -}}
{{- $scope := printf "namespace='%s',job=~'%s-[a-z-]+'" .root.Release.Namespace (include "roamcache.fullname" .root) -}}
{{ .root.Files.Get .path | replace "job=~'roamcache.*'" $scope }}
{{- end }}
