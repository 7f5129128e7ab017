day: 2023-07-05
given:
  - demand_resource_enrolled: {resource: D1, participant: P1, period: 2023-24, measure: real_time,
      icr_mw: 30000, peak_forecast_mw: 25000, loss_percent: 8}
scenarios:
  half_an_hour_for_each_dispatch:
    why: 15 + 9 MWh in 2 + 1.5 hours, less two half hours. 24 / 2.5 = 9.6, x 1.296 = 12.4416.
    events:
      - curtailment_dispatched: {resource: D1, start: "14:00", end: "16:00"}
      - meter_read: {resource: D1, start: "14:00", mw: [0 x 6, 10 x 18]}
      - curtailment_dispatched: {resource: D1, start: "+1 14:30", end: "+1 16:00"}
      - meter_read: {resource: D1, start: "+1 14:30", mw: [0 x 6, 9 x 12]}
    expect:
      - {table: demand_values, period: 2023-07,
          row: {demand_reduction_mw: 9.6, capacity_value_mw: 12.4416, status: final}}
  nothing_left_to_divide_by:
    why: Half an hour less half an hour.
    events:
      - curtailment_dispatched: {resource: D1, start: "14:00", end: "14:30"}
      - meter_read: {resource: D1, start: "14:00", mw: [10 x 6]}
    expect:
      - {table: demand_values, period: 2023-07, row: {demand_reduction_mw: "null", status: incomplete}}
  an_audit_lasts_twelve_months:
    why: An audit of July 2022 serves July 2023, and not August.
    events:
      - demand_resource_audited: {resource: D1, day: 2022-07-15, mw: 8}
    expect:
      - {table: demand_values, period: 2023-07, row: {demand_reduction_mw: 8, status: final}}
      - {table: demand_values, period: 2023-08, row: {demand_reduction_mw: "null", status: incomplete}}
  an_audit_serves_later_months:
    why: With no events all summer, each month takes the last audit before it.
    events:
      - demand_resource_audited: {resource: D1, day: 2023-05-15, mw: 8}
      - demand_resource_audited: {resource: D1, day: 2023-09-15, mw: 11}
    expect:
      - {table: demand_values, period: 2023-09, row: {demand_reduction_mw: 8, status: final}}
      - {table: demand_values, period: 2023-10, row: {demand_reduction_mw: 11, status: final}}
  seasons:
    why: >
      Each event gives twice its hour's MWh. Summer is (8 + 14 + 8) / 3 = 10, and September (10 + 6) / 2 = 8.
      Winter is (8 + 12) / 2 = 10, and February (10 + 4) / 2 = 7.
    events:
      - demand_resource_audited: {resource: D1, day: 2023-05-15, mw: 8}
      - curtailment_dispatched: {resource: D1, start: "14:00", end: "15:00"}
      - meter_read: {resource: D1, start: "14:00", minutes: 60, mw: [7]}
      - curtailment_dispatched: {resource: D1, start: "+70 14:00", end: "+70 15:00"}
      - meter_read: {resource: D1, start: "+70 14:00", minutes: 60, mw: [3]}
      - curtailment_dispatched: {resource: D1, start: "+190 14:00", end: "+190 15:00"}
      - meter_read: {resource: D1, start: "+190 14:00", minutes: 60, mw: [6]}
      - curtailment_dispatched: {resource: D1, start: "+220 14:00", end: "+220 15:00"}
      - meter_read: {resource: D1, start: "+220 14:00", minutes: 60, mw: [2]}
    expect:
      - {table: demand_values, period: 2023-09, row: {demand_reduction_mw: 8, status: final}}
      - {table: demand_values, period: 2023-10, row: {demand_reduction_mw: 10, status: final}}
      - {table: demand_values, period: 2024-02, row: {demand_reduction_mw: 7, status: final}}
      - {table: demand_values, period: 2024-03, row: {demand_reduction_mw: 10, status: final}}
  new_resource:
    why: In service from October, with the whole summer supplied by its first audit. An estimate does not count.
    events:
      - demand_resource_enrolled: {resource: D1, participant: P1, period: 2023-24, measure: real_time,
          icr_mw: 30000, peak_forecast_mw: 25000, loss_percent: 8, in_service: 2023-10-01, revision: 1}
      - demand_value_estimated: {resource: D1, month: 2023-06, mw: 50}
      - demand_resource_audited: {resource: D1, day: 2023-10-03, mw: 5}
    expect:
      - {table: demand_values, period: 2023-10, row: {demand_reduction_mw: 5, status: final}}
