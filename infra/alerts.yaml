# Prometheus alert rules for Recovery. Name this file under rule_files, and scrape every node's /metrics as the job "recovery".
# Each node's /health gives the cause of what an alert reports.
groups:
  - name: recovery
    rules:
      - alert: RecoveryNodeDown
        expr: up{job="recovery"} == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer, or refuses the scraper's token."

      - alert: RecoveryNotScraped
        expr: absent(up{job="recovery"})
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: No node is scraped as the job "recovery", so no other alert here can fire.

      - alert: RecoveryDispatchStopped
        expr: recovery_health{part=~"start|journal|cluster|intake|planning|assignments_publisher"} == 2
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.part }} is down on {{ $labels.instance }}: reports are not stored, or crews get no new orders."

      - alert: RecoveryPartDown
        expr: recovery_health{part!~"start|journal|cluster|intake|planning|assignments_publisher"} == 2
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.part }} is down on {{ $labels.instance }}. Dispatch goes on."

      - alert: RecoveryPartDegraded
        expr: recovery_health == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.part }} is degraded on {{ $labels.instance }}."

      - alert: RecoveryPartFlapping
        expr: changes(recovery_health[15m]) > 6
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.part }} on {{ $labels.instance }} keeps failing and coming back."

      # The counter starts again with the process, which may be the moment at which it finds the loss.
      - alert: RecoveryEventsLost
        expr: recovery_lost_messages_total > 0 and on (instance) recovery_health{part="intake"} > 0
        labels: { severity: critical }
        annotations:
          summary: Kafka removed events before they were read. /api/dead-letters names their offsets.

      - alert: RecoveryIntakeBehind
        expr: min_over_time(recovery_consumer_lag[5m]) > 1000
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has been over 1,000 messages behind the events topic for five minutes."

      - alert: RecoveryPlansSlow
        expr: histogram_quantile(0.9, sum by (instance, le) (rate(recovery_event_to_assignment_seconds_bucket[5m]))) > 5
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "On {{ $labels.instance }} one event in ten waits over five seconds for its plan."

      - alert: RecoveryEventsHeld
        expr: max(recovery_held_messages) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Events wait for a recovery that is not open. Open it, or correct the sender's id.

      - alert: RecoveryDeadLetters
        expr: increase(recovery_dead_letters_total[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: Messages from Kafka were refused. /api/dead-letters gives their causes.
