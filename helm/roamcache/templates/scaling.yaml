{{- range $name, $service := include "roamcache.services" . | fromYaml }}
{{- $this := dict "root" $ "component" $name }}
{{- if $service.autoscaling.enabled }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
{{ include "roamcache.metadata" $this }}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: {{ include "roamcache.name" $this }}}
  minReplicas: {{ int $service.autoscaling.minReplicas }}
  maxReplicas: {{ int $service.autoscaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: {{ int $service.autoscaling.targetCpuPercent }}}
  behavior:
    {{- /* A starting JVM is busy for a while, and each pod that leaves makes its devices reconnect. */}}
    scaleUp:
      stabilizationWindowSeconds: 60
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - {type: Pods, value: 1, periodSeconds: 120}
{{- end }}
{{- if $service.disruptionBudget.enabled }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
{{ include "roamcache.metadata" $this }}
spec:
  maxUnavailable: {{ toJson $service.disruptionBudget.maxUnavailable }}
  selector:
    matchLabels:
      {{- include "roamcache.selector" $this | nindent 6 }}
{{- end }}
{{- end }}
