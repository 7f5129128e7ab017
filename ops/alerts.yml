# Prometheus alert rules for the /metrics of `tallywatt serve`, scraped as the job `tallywatt`.
# ops/runbook.md says what to do about each.
groups:
  - name: tallywatt
    rules:
      - alert: TallywattDown
        expr: up{job="tallywatt"} == 0 or tallywatt_log_up == 0
        for: 2m
        labels: {severity: page}
        annotations: {summary: The server or its log does not answer.}
      - alert: TallywattNotServing
        expr: tallywatt_serving == 0
        for: 15m
        labels: {severity: page}
        annotations: {summary: Redis holds no whole set of positions.}
      - alert: TallywattStepHeldUp
        expr: tallywatt_faults > 0
        for: 2m
        labels: {severity: page}
        annotations: {summary: A step keeps failing. /health names the cause.}
      - alert: TallywattLogReplaced
        expr: time() - tallywatt_log_replaced_timestamp_seconds < 3600
        labels: {severity: page}
        annotations: {summary: The log no longer holds events that had been settled.}
      - alert: TallywattFallingBehind
        expr: tallywatt_lag_events > 0 or tallywatt_unsettled_writes > 0
        for: 10m
        labels: {severity: page}
        annotations: {summary: The positions have been behind the log for ten minutes.}
      - alert: TallywattSlow
        expr: histogram_quantile(0.99, rate(tallywatt_event_to_position_seconds_bucket[30m])) > 5
        for: 30m
        labels: {severity: ticket}
        annotations: {summary: Events take over five seconds to reach the positions.}
      - alert: TallywattFeedSilent
        expr: time() - tallywatt_last_event_timestamp_seconds{type=~"price_posted|meter_read|clock_ticked"} > 1200
        labels: {severity: page}
        annotations: {summary: "No {{ $labels.type }} event for twenty minutes."}
      - alert: TallywattRejects
        expr: tallywatt_rejects > 0
        for: 15m
        labels: {severity: ticket}
        annotations: {summary: Rejected events are waiting to be fixed or dismissed.}
      - alert: TallywattIncompleteLines
        expr: tallywatt_incomplete_lines > 0
        for: 2h
        labels: {severity: ticket}
        annotations: {summary: Statement lines have lacked an input for two hours.}
