{{- with .Values.ingress }}
{{- if .enabled }}
apiVersion: networking.k8s.io/v1
kind: Ingress
{{ include "roamcache.metadata" (dict "root" $ "component" "ingress" "name" (include "roamcache.fullname" $) "annotations" .annotations) }}
spec:
  {{- with .className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- if .tlsSecret }}
  tls:
    - hosts: [{{ quote .host }}]
      secretName: {{ quote .tlsSecret }}
  {{- end }}
  rules:
    - http:
        paths:
          {{- range $service, $paths := $.Files.Get "files/routes.yaml" | fromYaml }}
          {{- range $paths }}
          - path: {{ . }}
            pathType: Prefix
            backend:
              service: {name: {{ include "roamcache.fullname" $ }}-{{ $service }}, port: {name: http}}
          {{- end }}
          {{- end }}
      {{- with .host }}
      host: {{ quote . }}
      {{- end }}
{{- end }}
{{- end }}
