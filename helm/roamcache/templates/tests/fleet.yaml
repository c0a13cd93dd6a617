{{- /* A fleet creates and writes tables, so it runs only on the trial's own database. */}}
{{- if and .Values.trial.postgresql.enabled .Values.gateway.enabled }}
{{- $image := include "roamcache.image" (dict "root" . "component" "client-simulator" "image" .Values.simulator.image) }}
{{- $run := dict "ROAMCACHE_SIMULATOR_URL" (include "roamcache.gatewayUrl" .) "ROAMCACHE_SIMULATOR_SCENARIO" "commuter" "ROAMCACHE_SIMULATOR_DEVICES" 20 "ROAMCACHE_SIMULATOR_DURATION" 15 "ROAMCACHE_SIMULATOR_EXIT" true }}
{{ include "roamcache.testPod" (dict "root" . "component" "test-fleet" "image" $image) }}
      {{- include "roamcache.envList" (merge $run (include "roamcache.simulatorEnv" . | fromYaml)) | nindent 6 }}
{{- end }}
