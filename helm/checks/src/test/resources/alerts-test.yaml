# For `promtool test rules`. The namespace "calm" is healthy, and "ill" has every fault.
rule_files: [../../../../roamcache/files/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{namespace="calm",job="roamcache-broadcast",instance="a"}', values: 0x40}
      - {series: 'up{namespace="calm",job="roamcache-broadcast",instance="b"}', values: 1x40}
      - {series: 'up{namespace="ill",job="roamcache-broadcast",instance="a"}', values: 0x40}
      - {series: 'roamcache_loop_failing_seconds{namespace="calm",job="roamcache",loop="capture"}', values: 0x28 60 0x11}
      - {series: 'roamcache_loop_failing_seconds{namespace="ill",job="roamcache",loop="queue-writer",instance="a"}', values: 0+60x40}
      - {series: 'roamcache_loop_failing_seconds{namespace="ill",job="roamcache",loop="queue-writer",instance="b"}', values: 0x40}
      - {series: 'roamcache_capture_lag_seconds{namespace="calm",job="roamcache"}', values: 1x40}
      - {series: 'roamcache_capture_lag_seconds{namespace="ill",job="roamcache"}', values: 60x40}
      - {series: 'roamcache_slot_bytes{namespace="calm",job="roamcache"}', values: 1000000x40}
      - {series: 'roamcache_slot_bytes{namespace="ill",job="roamcache"}', values: 2000000000x40}
      - {series: 'roamcache_queue_losses_total{namespace="calm",job="roamcache"}', values: 3x40}
      - {series: 'roamcache_queue_losses_total{namespace="ill",job="roamcache"}', values: 0+1x40}
      - {series: 'roamcache_request_deadlines_missed_total{namespace="ill",job="roamcache"}', values: 0+1x40}
      - {series: 'roamcache_delivery_latency_seconds_bucket{namespace="ill",job="roamcache",le="10"}', values: 0+1x40}
      - {series: 'roamcache_delivery_latency_seconds_bucket{namespace="ill",job="roamcache",le="+Inf"}', values: 0+9x40}
      - {series: 'roamcache_transactions_total{namespace="calm",job="roamcache",outcome="aborted"}', values: 0+1x40}
      - {series: 'roamcache_transactions_total{namespace="ill",job="roamcache",outcome="aborted"}', values: 0+60x40}
      - {series: 'http_server_requests_seconds_count{namespace="calm",job="roamcache",status="200"}', values: 0+60x40}
      - {series: 'http_server_requests_seconds_count{namespace="ill",job="roamcache",status="503"}', values: 0+60x40}
      - {series: 'roamcache_segment_memory_bytes{namespace="calm",job="roamcache"}', values: 10x40}
      - {series: 'roamcache_segment_memory_bytes{namespace="ill",job="roamcache"}', values: 90x40}
      - {series: 'roamcache_segment_memory_limit_bytes{namespace="calm",job="roamcache"}', values: 100x40}
      - {series: 'roamcache_segment_memory_limit_bytes{namespace="ill",job="roamcache"}', values: 100x40}
      - {series: 'jvm_gc_live_data_size_bytes{namespace="calm",job="roamcache"}', values: 50x40}
      - {series: 'jvm_gc_live_data_size_bytes{namespace="ill",job="roamcache"}', values: 95x40}
      - {series: 'jvm_gc_max_data_size_bytes{namespace="calm",job="roamcache"}', values: 100x40}
      - {series: 'jvm_gc_max_data_size_bytes{namespace="ill",job="roamcache"}', values: 100x40}
      - {series: 'roamcache_queue_span_seconds{namespace="calm",job="roamcache"}', values: 600x40}
      - {series: 'roamcache_queue_span_seconds{namespace="ill",job="roamcache"}', values: 600x40}
      - {series: 'roamcache_queue_bytes{namespace="calm",job="roamcache"}', values: 10x40}
      - {series: 'roamcache_queue_bytes{namespace="ill",job="roamcache"}', values: 95x40}
      - {series: 'roamcache_queue_limit_bytes{namespace="calm",job="roamcache"}', values: 100x40}
      - {series: 'roamcache_queue_limit_bytes{namespace="ill",job="roamcache"}', values: 100x40}
      - {series: 'roamcache_store_bytes{namespace="calm",job="roamcache"}', values: 2000000000x40}
      - {series: 'roamcache_store_bytes{namespace="ill",job="roamcache"}', values: 40000000000x40}
      - {series: 'roamcache_tables_fully_routed{namespace="calm",job="roamcache"}', values: 0x40}
      - {series: 'roamcache_tables_fully_routed{namespace="ill",job="roamcache"}', values: 1x40}
    alert_rule_test:
      - alertname: RoamcacheLoopFailing
        eval_time: 29m
        exp_alerts:
          - exp_labels: {namespace: ill, job: roamcache, loop: queue-writer, severity: critical}
            exp_annotations:
              summary: The loop queue-writer of roamcache has been failing for 29m 0s. Its log says why.
    promql_expr_test:
      - expr: count by (namespace) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples: [{labels: '{namespace="ill"}', value: 14}]
      - expr: count by (alertname) (ALERTS{alertstate="firing",namespace=""})
        eval_time: 60m
        exp_samples: [{labels: '{alertname="RoamcacheCaptureAbsent"}', value: 1}]
