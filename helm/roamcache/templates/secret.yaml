{{- $references := list .Values.auth.secret }}
{{- if .Values.trial.postgresql.enabled }}{{ $references = append $references .Values.trial.postgresql.password }}{{ end }}
{{- $keys := list }}
{{- range $references }}{{ if not .existingSecret }}{{ $keys = append $keys .key }}{{ end }}{{ end }}
{{- if $keys }}
{{- /* Kept on uninstalling, as the trial's volumes are: the database still has this password. */}}
{{- $this := dict "root" . "component" "generated" "annotations" (dict "helm.sh/resource-policy" "keep") }}
{{- $data := (lookup "v1" "Secret" .Release.Namespace (include "roamcache.name" $this)).data | default dict }}
{{- range $keys }}
{{- if not (hasKey $data .) }}{{ $_ := set $data . (randAlphaNum 48 | b64enc) }}{{ end }}
{{- end }}
apiVersion: v1
kind: Secret
{{ include "roamcache.metadata" $this }}
type: Opaque
data:
  {{- toYaml $data | nindent 2 }}
{{- end }}
