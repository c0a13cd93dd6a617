groups:
  - name: roamcache
    rules:
      - alert: RoamcacheServiceDown
        expr: |-
          max by (namespace, job) (up{job=~'roamcache.*',job!~'.*simulator'}) == 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: No replica of {{ $labels.job }} answers.
      - alert: RoamcacheLoopFailing
        expr: |-
          max by (namespace, job, loop) (roamcache_loop_failing_seconds{job=~'roamcache.*'}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The loop {{ $labels.loop }} of {{ $labels.job }} has been failing for {{ $value | humanizeDuration }}. Its log says why.
      - alert: RoamcacheCaptureAbsent
        expr: |-
          absent(roamcache_capture_lag_seconds{job=~'roamcache.*'})
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No master-data reports on capture, so the replication slot may be growing unseen.
      - alert: RoamcacheCaptureLagging
        expr: |-
          max by (namespace) (roamcache_capture_lag_seconds{job=~'roamcache.*'}) > 30
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Commits reach Kafka {{ $value | humanizeDuration }} late. Check Kafka and the log of master-data.
      - alert: RoamcacheSlotGrowing
        expr: |-
          max by (namespace) (roamcache_slot_bytes{job=~'roamcache.*'}) > 2 ^ 30
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The replication slot holds {{ $value | humanize1024 }}B of the master's log. Look for stalled capture or a long transaction.
      - alert: RoamcacheDeliverySlow
        expr: |-
          histogram_quantile(0.99, sum by (namespace, le) (rate(roamcache_delivery_latency_seconds_bucket{job=~'roamcache.*'}[5m]))) > 5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: One change in a hundred takes over {{ $value | humanizeDuration }} to reach a connected device.
      - alert: RoamcacheQueuesLost
        expr: |-
          sum by (namespace) (increase(roamcache_queue_losses_total{job=~'roamcache.*'}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: client-index found a gap in the changes. Devices repair their caches, which loads the master.
      - alert: RoamcacheSegmentMemoryFull
        expr: |-
          max by (namespace) (roamcache_segment_memory_bytes{job=~'roamcache.*'} / roamcache_segment_memory_limit_bytes{job=~'roamcache.*'}) > 0.8
            or sum by (namespace) (rate(roamcache_streams_refused_total{job=~'roamcache.*'}[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: A replica of client-index is short of memory for the segments of connected devices. Add replicas.
      - alert: RoamcacheHeapFull
        expr: |-
          max by (namespace, job) (jvm_gc_live_data_size_bytes{job=~'roamcache.*'} / (jvm_gc_max_data_size_bytes{job=~'roamcache.*'} > 0)) > 0.9
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Live objects fill {{ $value | humanizePercentage }} of the room for them in a replica of {{ $labels.job }}.
      - alert: RoamcacheQueuesShort
        expr: |-
          max by (namespace) (roamcache_queue_span_seconds{job=~'roamcache.*'}) < 86400
            and max by (namespace) (roamcache_queue_bytes{job=~'roamcache.*'} / roamcache_queue_limit_bytes{job=~'roamcache.*'}) > 0.8
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: The queues are full and reach back only {{ $value | humanizeDuration }}. Devices that stay away longer may have to repair.
      - alert: RoamcacheStoresLarge
        expr: |-
          max by (namespace) (roamcache_store_bytes{job=~'roamcache.*'}) > 32 * 2 ^ 30
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Stores and their segments take {{ $value | humanize1024 }}B of the state database.
      - alert: RoamcacheRoutesFull
        expr: |-
          max by (namespace) (roamcache_tables_fully_routed{job=~'roamcache.*'}) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A table has no room for another routing column. Segments on its other columns catch up slowly.
      - alert: RoamcacheCyclesOverloaded
        expr: |-
          sum by (namespace) (rate(roamcache_request_deadlines_missed_total{job=~'roamcache.*'}[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Requested items keep missing their deadlines. Give the channel more buckets or bandwidth.
      - alert: RoamcacheAbortsHigh
        expr: |-
          sum by (namespace) (rate(roamcache_transactions_total{job=~'roamcache.*',outcome='aborted'}[15m]))
            / (sum by (namespace) (rate(roamcache_transactions_total{job=~'roamcache.*'}[15m])) > 0.05) > 0.2
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Of the offline transactions, {{ $value | humanizePercentage }} are aborted. The console lists the reasons.
      - alert: RoamcacheServerErrors
        expr: |-
          sum by (namespace, job) (rate(http_server_requests_seconds_count{job=~'roamcache.*',status=~'5..'}[5m]))
            / sum by (namespace, job) (rate(http_server_requests_seconds_count{job=~'roamcache.*'}[5m])) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Of the requests to {{ $labels.job }}, {{ $value | humanizePercentage }} fail.
