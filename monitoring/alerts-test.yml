# promtool test rules monitoring/alerts-test.yml
# Each test has an instance "a" that must raise the alert, and a "b" close to it that must not.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="prone", instance="a"}', values: 0x10}
      - {series: 'up{job="prone", instance="b"}', values: 1 1 1 1 1 0 1}
      - {series: 'prone_ready{job="prone", instance="a"}', values: 0x10}
      - {series: 'prone_ready{job="prone", instance="b"}', values: 1 1 1 0 0 0 0}
      - {series: 'prone_lag_seconds{job="prone", instance="a"}', values: 90x15}
      - {series: 'prone_lag_seconds{job="prone", instance="b"}', values: 50x15}
    alert_rule_test:
      - alertname: ProneDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, severity: critical}
            exp_annotations: &down
              summary: PRONE cannot be scraped. It has stopped, or the token is wrong.
      - alertname: ProneDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {job: prone, severity: critical}
            exp_annotations: *down
      - alertname: ProneNotReady
        eval_time: 6m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, severity: critical}
            exp_annotations:
              summary: No records are being processed. Kafka does not answer, or state is being restored.
      - alertname: ProneLagging
        eval_time: 11m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, severity: warning}
            exp_annotations:
              summary: Inputs wait 1m 30s for their forecast. Add threads or instances.

  - interval: 1m
    input_series:
      - {series: 'kafka_stream_thread_commit_total{job="prone", instance="a"}', values: 7x15}
      - {series: 'kafka_consumer_coordinator_assigned_partitions{job="prone", instance="a"}', values: 4x15}
      - {series: 'kafka_stream_thread_commit_total{job="prone", instance="b"}', values: 7+1x15}
      - {series: 'kafka_consumer_coordinator_assigned_partitions{job="prone", instance="b"}', values: 4x15}
      - {series: 'kafka_stream_thread_commit_total{job="prone", instance="spare"}', values: 0x15}
      - {series: 'kafka_consumer_coordinator_assigned_partitions{job="prone", instance="spare"}', values: 0x15}
    alert_rule_test:
      - alertname: ProneStalled
        eval_time: 12m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, severity: critical}
            exp_annotations:
              summary: The instance holds partitions but commits nothing. Take a thread dump and restart it.

  - interval: 1m
    input_series:
      - {series: 'prone_records_total{job="prone", instance="a"}', values: 0+90x30}
      - {series: 'prone_rejections_total{job="prone", instance="a", reason="late"}', values: 0+10x30}
      - {series: 'prone_records_total{job="prone", instance="b"}', values: 0+90x30}
      - {series: 'prone_rejections_total{job="prone", instance="b", reason="late"}', values: 0+1x30}
      - {series: 'prone_rejections_total{job="prone", instance="b", reason="duplicate"}', values: 0+50x30}
      - {series: 'prone_forecasts_total{job="prone", instance="a", status="ready"}', values: 0+80x30}
      - {series: 'prone_forecasts_total{job="prone", instance="a", status="fallback"}', values: 0+20x30}
      - {series: 'prone_forecasts_total{job="prone", instance="b", status="ready"}', values: 0+95x30}
      - {series: 'prone_forecasts_total{job="prone", instance="b", status="fallback"}', values: 0+5x30}
      - {series: 'prone_load_seconds_sum{job="prone", instance="a"}', values: 0+30x30}
      - {series: 'prone_resident_bytes{job="prone", instance="a"}', values: 99x30}
      - {series: 'prone_resident_limit_bytes{job="prone", instance="a"}', values: 100x30}
      - {series: 'prone_load_seconds_sum{job="prone", instance="b"}', values: 0+30x30}
      - {series: 'prone_resident_bytes{job="prone", instance="b"}', values: 50x30}
      - {series: 'prone_resident_limit_bytes{job="prone", instance="b"}', values: 100x30}
    alert_rule_test:
      - alertname: ProneRejecting
        eval_time: 25m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, reason: late, severity: warning}
            exp_annotations:
              summary: 10% of inputs are rejected as late.
      - alertname: ProneFallingBack
        eval_time: 25m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, severity: warning}
            exp_annotations:
              summary: 20% of forecasts diverge and are replaced by the last value.
      - alertname: ProneShortOfMemory
        eval_time: 25m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, severity: warning}
            exp_annotations:
              summary: Much time goes on loading streams that do not fit in memory. Raise --memory.

  # "a" sets a stream aside before its first scrape; "b" did so long ago.
  - interval: 1m
    input_series:
      - {series: 'process_uptime_seconds{job="prone", instance="a"}', values: 10+60x90}
      - {series: 'prone_alerts_total{job="prone", instance="a", kind="set-aside"}', values: 1x90}
      - {series: 'prone_alerts_total{job="prone", instance="a", kind="input-lost"}', values: 0x70 1x20}
      - {series: 'prone_alerts_total{job="prone", instance="a", kind="silent"}', values: 0x70 1x20}
      - {series: 'process_uptime_seconds{job="prone", instance="b"}', values: 9000+60x90}
      - {series: 'prone_alerts_total{job="prone", instance="b", kind="set-aside"}', values: 1x90}
      - {series: 'prone_alerts_total{job="prone", instance="b", kind="input-lost"}', values: 1x90}
      - {series: 'prone_alerts_total{job="prone", instance="b", kind="silent"}', values: 1x90}
    alert_rule_test:
      - alertname: ProneStreamSetAside
        eval_time: 5m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, kind: set-aside, severity: critical}
            exp_annotations:
              summary: A stream failed and gets no forecasts. Its alert record names it and the cause.
      - alertname: ProneInputLost
        eval_time: 75m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, kind: input-lost, severity: critical}
            exp_annotations:
              summary: Retention deleted input before it was read. The alert record gives the offsets.
      - alertname: ProneStreamSilent
        eval_time: 75m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, kind: silent, severity: info}
            exp_annotations:
              summary: A stream has stopped sending. Its alert record names it.

  - interval: 1m
    input_series:
      - {series: 'prone_forecast_error_ratio{job="prone", instance="a", stream="pump-7"}', values: 2x90}
      - {series: 'prone_forecast_error_ratio{job="prone", instance="b", stream="walk"}', values: 1.05x90}
      - {series: 'prone_forecast_worst_error_ratio{job="prone", instance="a", stream="pump-8"}', values: 2x90}
      - {series: 'prone_forecast_worst_error_ratio{job="prone", instance="b", stream="walks"}', values: 1.3x90}
      - {series: 'prone_diagnostics_error_ratio_bucket{job="prone", instance="a", le="1.25"}', values: 0+5x90}
      - {series: 'prone_diagnostics_error_ratio_count{job="prone", instance="a"}', values: 0+10x90}
      - {series: 'prone_diagnostics_error_ratio_bucket{job="other", instance="b", le="1.25"}', values: 0+9x90}
      - {series: 'prone_diagnostics_error_ratio_count{job="other", instance="b"}', values: 0+10x90}
    alert_rule_test:
      - alertname: ProneWorseThanLastValue
        eval_time: 70m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, stream: pump-7, severity: warning}
            exp_annotations:
              summary: A channel of pump-7 is forecast worse than by repeating its last value.
          - exp_labels: {job: prone, instance: a, stream: pump-8, severity: warning}
            exp_annotations:
              summary: A channel of pump-8 is forecast worse than by repeating its last value.
      - alertname: ProneManyWorseThanLastValue
        eval_time: 70m
        exp_alerts:
          - exp_labels: {job: prone, severity: warning}
            exp_annotations:
              summary: 50% of diagnostics are worse than repeating the last value.

  - interval: 1m
    input_series:
      - {series: 'prone_unread_partitions{job="prone", instance="a"}', values: 2x10}
      - {series: 'prone_unread_partitions{job="prone", instance="b"}', values: 2x3 0x6}
      - {series: 'prone_disk_full{job="prone", instance="a"}', values: 0x5 1x4}
      - {series: 'prone_disk_full{job="prone", instance="b"}', values: 1x5 0x4}
      - {series: 'prone_bridge_up{job="prone", instance="a", source="mqtt"}', values: 0x10}
      - {series: 'prone_bridge_up{job="prone", instance="b", source="mqtt"}', values: 1x5 0x4}
      - {series: 'prone_delivery_lag_seconds{job="prone", instance="a", receiver="webhook"}', values: 0+60x10}
      - {series: 'prone_delivery_lag_seconds{job="prone", instance="b", receiver="webhook"}', values: 40x10}
    alert_rule_test:
      - alertname: ProneUnreadPartitions
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, severity: critical}
            exp_annotations:
              summary: New partitions of the input are not read. Have an administrator run 'prone topics'.
      - alertname: ProneDiskFull
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, severity: critical}
            exp_annotations:
              summary: Readings are refused for lack of room. Free the disk, or raise --max-disk.
      - alertname: ProneSourceDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, source: mqtt, severity: critical}
            exp_annotations:
              summary: The bridge mqtt does not work. The log says why.
      - alertname: ProneNotDelivering
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: prone, instance: a, receiver: webhook, severity: critical}
            exp_annotations:
              summary: Alerts wait for the webhook, which does not take them.
