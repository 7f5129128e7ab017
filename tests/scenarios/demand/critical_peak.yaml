day: 2023-07-05
given:
  - demand_resource_enrolled: {resource: D1, participant: P1, period: 2023-24, measure: critical_peak,
      icr_mw: 30000, peak_forecast_mw: 25000, loss_percent: 8}
  - critical_peak_declared: {start: "14:00", end: "16:00"}
  - meter_read: {resource: D1, start: "14:00", minutes: 60, mw: [10, 14, 20]}
scenarios:
  equal_weights:
    why: (10 + 14) / 2 = 12.
    expect:
      - {table: demand_values, period: 2023-07, row: {demand_reduction_mw: 12, status: final}}
  given_weights:
    why: (10 + 14 + 2 x 20) / 4 = 16.
    events:
      - critical_peak_declared: {start: "16:00", end: "17:00", weight: 2}
    expect:
      - {table: demand_values, period: 2023-07, row: {demand_reduction_mw: 16, status: final}}
  summer:
    why: >
      (6 + 12 + 9) / 3 = 9 holds for October, which the audit cannot supplant. September has an hour of its own:
      (9 + 15) / 2 = 12.
    events:
      - critical_peak_declared: {start: "-20 14:00", end: "-20 15:00"}
      - meter_read: {resource: D1, start: "-20 14:00", minutes: 60, mw: [6]}
      - critical_peak_declared: {start: "+40 14:00", end: "+40 15:00"}
      - meter_read: {resource: D1, start: "+40 14:00", minutes: 60, mw: [9]}
      - critical_peak_declared: {start: "+70 14:00", end: "+70 15:00"}
      - meter_read: {resource: D1, start: "+70 14:00", minutes: 60, mw: [15]}
      - demand_resource_audited: {resource: D1, day: 2023-09-20, mw: 50}
    expect:
      - {table: demand_values, period: 2023-09, row: {demand_reduction_mw: 12, status: final}}
      - {table: demand_values, period: 2023-10, row: {demand_reduction_mw: 9, status: final}}
  winter:
    why: December's 4 and January's 12 make 8 for March. February has an hour of its own, so (8 + 6) / 2 = 7.
    day: 2024-01-10
    events:
      - critical_peak_declared: {start: "-20 17:00", end: "-20 18:00"}
      - meter_read: {resource: D1, start: "-20 17:00", minutes: 60, mw: [4]}
      - critical_peak_declared: {start: "+30 17:00", end: "+30 18:00"}
      - meter_read: {resource: D1, start: "+30 17:00", minutes: 60, mw: [6]}
    expect:
      - {table: demand_values, period: 2024-02, row: {demand_reduction_mw: 7, status: final}}
      - {table: demand_values, period: 2024-03, row: {demand_reduction_mw: 8, status: final}}
  new_resource:
    why: June takes its estimate and August, with no hours, July's audit. (3 + 12 + 9) / 3 = 8.
    events:
      - demand_resource_enrolled: {resource: D1, participant: P1, period: 2023-24, measure: critical_peak,
          icr_mw: 30000, peak_forecast_mw: 25000, loss_percent: 8, in_service: 2023-07-01, revision: 1}
      - demand_value_estimated: {resource: D1, month: 2023-06, mw: 3}
      - demand_resource_audited: {resource: D1, day: 2023-07-20, mw: 9}
    expect:
      - {table: demand_values, period: 2023-08, row: {demand_reduction_mw: 9, basis: audit of 2023-07-20}}
      - {table: demand_values, period: 2023-09, row: {demand_reduction_mw: 8, status: final}}
