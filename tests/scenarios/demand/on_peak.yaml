# The reserve margin is 30,000 / 25,000 = 1.2 and losses are 8%, so one MW is worth 1.296 MW of capacity.
# July 2023 has 20 working days, since the 4th is a holiday: 80 On-Peak Hours.
day: 2023-07-05
given:
  - demand_resource_enrolled: {resource: D1, participant: P1, period: 2023-24, measure: on_peak,
      icr_mw: 30000, peak_forecast_mw: 25000, loss_percent: 8}
  - meter_read: {resource: D1, start: "2023-07-01T00:00:00-04:00", minutes: 60, mw: [10 x 744]}
scenarios:
  monthly_average:
    why: Only the four hours ending 14 to 17 of 5 July count. (76 x 10 + 4 x 30) / 80 = 11, x 1.296 = 14.256.
    events:
      - meter_read: {resource: D1, start: "-1 00:00", minutes: 60, mw: [30 x 48], revision: 1}
    expect:
      - {table: demand_values, period: 2023-07,
          row: {demand_reduction_mw: 11, capacity_value_mw: 14.256, status: final}}
  seasonal_averages:
    why: Summer is (7 + 10 + 16) / 3 = 11 and winter (4 + 6) / 2 = 5.
    events:
      - meter_read: {resource: D1, start: "2023-06-01T00:00:00-04:00", minutes: 60, mw: [7 x 720]}
      - meter_read: {resource: D1, start: "2023-08-01T00:00:00-04:00", minutes: 60, mw: [16 x 744]}
      - meter_read: {resource: D1, start: "2023-12-01T00:00:00-05:00", minutes: 60, mw: [4 x 744, 6 x 744]}
    expect:
      - {table: demand_values, period: 2023-09, row: {demand_reduction_mw: 11, status: final}}
      - {table: demand_values, period: 2024-05, row: {demand_reduction_mw: 11, status: final}}
      - {table: demand_values, period: 2024-01, row: {demand_reduction_mw: 6, status: final}}
      - {table: demand_values, period: 2024-03, row: {demand_reduction_mw: 5, capacity_value_mw: 6.48, status: final}}
  missing_readings:
    why: June has no value, and the summer's rests on July's 10 MW alone.
    expect:
      - {table: demand_values, period: 2023-06, row: {demand_reduction_mw: "null", status: incomplete}}
      - {table: demand_values, period: 2023-09, row: {demand_reduction_mw: 10, status: incomplete}}
  open_month:
    why: By the end of 5 July, eight hours are due. (4 x 10 + 4 x 30) / 8 = 20.
    now: "24:00"
    events:
      - meter_read: {resource: D1, start: "00:00", minutes: 60, mw: [30 x 24], revision: 1}
    expect:
      - {table: demand_values, period: 2023-07, row: {demand_reduction_mw: 20, status: provisional}}
  new_resource:
    why: >
      In service from 5 July, so 3 July takes the estimate: (4 x 30 + 76 x 10) / 80 = 11.
      With June's estimate, summer is (6 + 11 + 16) / 3 = 11.
    events:
      - demand_resource_enrolled: {resource: D1, participant: P1, period: 2023-24, measure: on_peak,
          icr_mw: 30000, peak_forecast_mw: 25000, loss_percent: 8, in_service: 2023-07-05, revision: 1}
      - demand_value_estimated: {resource: D1, month: 2023-06, mw: 6}
      - demand_value_estimated: {resource: D1, month: 2023-07, mw: 30}
      - meter_read: {resource: D1, start: "2023-08-01T00:00:00-04:00", minutes: 60, mw: [16 x 744]}
    expect:
      - {table: demand_values, period: 2023-07, row: {demand_reduction_mw: 11, status: final}}
      - {table: demand_values, period: 2023-10, row: {demand_reduction_mw: 11, status: final}}
  an_audit_is_no_estimate:
    why: A new on-peak resource's gaps take engineering estimates only.
    events:
      - demand_resource_enrolled: {resource: D1, participant: P1, period: 2023-24, measure: on_peak,
          icr_mw: 30000, peak_forecast_mw: 25000, loss_percent: 8, in_service: 2023-07-05, revision: 1}
      - demand_resource_audited: {resource: D1, day: 2023-06-20, mw: 30}
    expect:
      - {table: demand_values, period: 2023-07,
          row: {status: incomplete, missing: demand_value_estimated of D1 for 2023-07}}
  generation_above_the_host:
    why: Of 10 MW, 4 exceed the host's 6. 6 x 1.296 + 4 x 1.08 = 12.096.
    events:
      - demand_resource_enrolled: &generation {resource: D1, participant: P1, period: 2023-24, measure: on_peak,
          icr_mw: 30000, peak_forecast_mw: 25000, loss_percent: 8, distributed_generation: true, revision: 1}
      - host_load_measured: {resource: D1, start: "2023-07-01T00:00:00-04:00", mw: [6 x 744]}
    expect:
      - {table: demand_values, period: 2023-07,
          row: {demand_reduction_mw: 10, above_host_mw: 4, capacity_value_mw: 12.096, status: final}}
  generation_below_the_host:
    why: The averages are compared, not the hours. The host takes (4 x 0 + 76 x 12) / 80 = 11.4. 10 x 1.296 = 12.96.
    events:
      - demand_resource_enrolled: *generation
      - host_load_measured: {resource: D1, start: "2023-07-01T00:00:00-04:00", mw: [0 x 96, 12 x 648]}
    expect:
      - {table: demand_values, period: 2023-07, row: {above_host_mw: 0, capacity_value_mw: 12.96, status: final}}
  generation_without_the_host_load:
    why: The Capacity Value depends on the host's load.
    events:
      - demand_resource_enrolled: *generation
    expect:
      - {table: demand_values, period: 2023-07, row: {demand_reduction_mw: 10, status: incomplete}}

  a_host_that_the_enrollment_does_not_mention:
    why: Host load is sent only for distributed generation, whose value it changes, so the enrollment is in doubt.
    day: 2023-07-05
    given:
      - demand_resource_enrolled: {resource: D9, participant: P1, period: 2023-24, measure: critical_peak, icr_mw: 1, peak_forecast_mw: 1, loss_percent: 0}
      - critical_peak_declared: {start: "14:00", end: "15:00"}
      - meter_read: {resource: D9, start: "14:00", mw: [10 x 12]}
      - host_load_measured: {resource: D9, start: "14:00", mw: [4]}
    expect:
      - {table: demand_values, period: 2023-07, row: {resource: D9, demand_reduction_mw: 10, status: incomplete}}
