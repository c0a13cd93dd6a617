{{/* A test pod, up to its container's mounts. */}}
{{- define "roamcache.testPod" -}}
{{- $pod := include "roamcache.podValues" . | fromJson -}}
{{- $hook := dict "helm.sh/hook" "test" "helm.sh/hook-delete-policy" "before-hook-creation" -}}
apiVersion: v1
kind: Pod
{{ include "roamcache.metadata" (dict "root" .root "component" .component "labels" $pod.labels "annotations" (merge $hook ($pod.annotations | default dict))) }}
spec:
  restartPolicy: Never
  activeDeadlineSeconds: 280
  {{- include "roamcache.podSpec" . | nindent 2 }}
  containers:
    - name: test
      {{- include "roamcache.container" . | nindent 6 }}
{{- end }}
