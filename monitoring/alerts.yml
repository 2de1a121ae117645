groups:
  - name: prone-service
    rules:
      - alert: ProneDown
        expr: up{job="prone"} == 0 or absent(up{job="prone"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: PRONE cannot be scraped. It has stopped, or the token is wrong.

      - alert: ProneNotReady
        expr: prone_ready == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No records are being processed. Kafka does not answer, or state is being restored.

      - alert: ProneUnreadPartitions
        expr: prone_unread_partitions > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: New partitions of the input are not read. Have an administrator run 'prone topics'.

      - alert: ProneDiskFull
        expr: prone_disk_full == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Readings are refused for lack of room. Free the disk, or raise --max-disk.

      - alert: ProneSourceDown
        expr: prone_bridge_up == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The bridge {{ $labels.source }} does not work. The log says why.

      - alert: ProneNotDelivering
        expr: prone_delivery_lag_seconds > 300
        labels: {severity: critical}
        annotations:
          summary: Alerts wait for the {{ $labels.receiver }}, which does not take them.

      - alert: ProneLagging
        expr: prone_lag_seconds > 60
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Inputs wait {{ $value | humanizeDuration }} for their forecast. Add threads or instances.

      - alert: ProneStalled
        # A learner commits even with no input. One that hangs stays ready, and its lag stands still.
        expr: |
          sum by (job, instance) (rate(kafka_stream_thread_commit_total{job="prone"}[5m])) == 0
          and on (job, instance) kafka_consumer_coordinator_assigned_partitions{job="prone"} > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The instance holds partitions but commits nothing. Take a thread dump and restart it.

      - alert: ProneRejecting
        # A producer that retries sends duplicates, and loses nothing by it.
        expr: |
          rate(prone_rejections_total{reason!="duplicate"}[10m])
          / on (job, instance) group_left ()
          (
            sum by (job, instance) (rate(prone_records_total[10m]))
            + sum by (job, instance) (rate(prone_rejections_total[10m]))
          ) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of inputs are rejected as {{ $labels.reason }}."

      - alert: ProneShortOfMemory
        expr: |
          rate(prone_load_seconds_sum[10m]) > 0.25
          and prone_resident_bytes / prone_resident_limit_bytes > 0.8
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Much time goes on loading streams that do not fit in memory. Raise --memory.

  - name: prone-streams
    rules:
      # increase() misses what was counted before the first scrape; the second line of each sees it.
      - alert: ProneStreamSetAside
        expr: |
          increase(prone_alerts_total{kind="set-aside"}[1h]) > 0
          or (prone_alerts_total{kind="set-aside"} > 0 and on (job, instance) process_uptime_seconds < 3600)
        labels: {severity: critical}
        annotations:
          summary: A stream failed and gets no forecasts. Its alert record names it and the cause.

      - alert: ProneInputLost
        expr: |
          increase(prone_alerts_total{kind="input-lost"}[1h]) > 0
          or (prone_alerts_total{kind="input-lost"} > 0 and on (job, instance) process_uptime_seconds < 3600)
        labels: {severity: critical}
        annotations:
          summary: Retention deleted input before it was read. The alert record gives the offsets.

      - alert: ProneStreamSilent
        expr: increase(prone_alerts_total{kind="silent"}[15m]) > 0
        labels: {severity: info}
        annotations:
          summary: A stream has stopped sending. Its alert record names it.

      - alert: ProneFallingBack
        expr: |
          sum by (job, instance) (rate(prone_forecasts_total{status="fallback"}[10m]))
          / sum by (job, instance) (rate(prone_forecasts_total[10m])) > 0.1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of forecasts diverge and are replaced by the last value."

      - alert: ProneWorseThanLastValue
        # Nothing beats the last value on a random walk, so a ratio near 1 is no fault.
        expr: prone_forecast_error_ratio > 1.25 or prone_forecast_worst_error_ratio > 1.5
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: A channel of {{ $labels.stream }} is forecast worse than by repeating its last value.

      - alert: ProneManyWorseThanLastValue
        # This one also counts the streams that have no label.
        expr: |
          1 - sum by (job) (rate(prone_diagnostics_error_ratio_bucket{le="1.25"}[30m]))
          / sum by (job) (rate(prone_diagnostics_error_ratio_count[30m])) > 0.25
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of diagnostics are worse than repeating the last value."
