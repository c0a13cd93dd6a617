{{- if .Values.networkPolicy.enabled }}
{{- $release := include "roamcache.releaseSelector" . | fromYaml }}
{{- $own := dict "podSelector" (dict "matchLabels" $release) }}
{{- /* This one selects every pod of the release, so a port that no policy names is closed. */}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "roamcache.metadata" (dict "root" . "component" "http") }}
spec:
  {{- toYaml $own | nindent 2 }}
  policyTypes: [Ingress{{ if .Values.networkPolicy.egress }}, Egress{{ end }}]
  ingress:
    - ports:
        - {port: 8080}
      from:
        {{- prepend (.Values.networkPolicy.ingressFrom | default list) $own | toYaml | nindent 8 }}
  {{- with .Values.networkPolicy.egress }}
  egress:
    - to: [{{ toJson $own }}]
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- if and .Values.gateway.enabled (ne .Values.gateway.service.type "ClusterIP") }}
---
{{- $this := dict "root" . "component" "gateway" }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "roamcache.metadata" $this }}
spec:
  podSelector:
    matchLabels:
      {{- include "roamcache.selector" $this | nindent 6 }}
  policyTypes: [Ingress]
  {{- /* Callers of a node port or a load balancer are not pods. */}}
  ingress:
    - ports:
        - {port: 8080}
{{- end }}
{{- range $name, $port := dict "postgresql" 5432 "kafka" 9092 }}
{{- if (get $.Values.trial $name).enabled }}
{{- $this := dict "root" $ "component" $name }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "roamcache.metadata" $this }}
spec:
  podSelector:
    matchLabels:
      {{- include "roamcache.selector" $this | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports:
        - {port: {{ $port }}}
      from:
        - podSelector:
            matchLabels:
              {{- toYaml $release | nindent 14 }}
            matchExpressions:
              - key: app.kubernetes.io/component
                operator: In
                values: {{ append (include "roamcache.services" $ | fromYaml | keys) $name | sortAlpha | toJson }}
{{- end }}
{{- end }}
{{- end }}
