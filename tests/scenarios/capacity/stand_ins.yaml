day: 2023-07-05
given:  # G1 provides 50 MW of its 100. In one hour, each MW of score is worth 3,500.
  - resource_registered: {resource: G1}
  - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
  - meter_read: {resource: G1, start: "18:00", mw: [50 x 12]}
  - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00"}
  - system_load_posted: {start: "18:00", mw: [22000 x 6, 25000 x 6]}
  - reserve_requirement_posted: {requirement: minimum_total, quality: preliminary, start: "18:00", mw: [2000 x 12]}
  - reserve_requirement_posted: {requirement: ten_minute, start: "18:00", mw: [500 x 12]}
scenarios:
  estimated_by_interval:
    why: III.13.7.2.3(a). 24,000 / 30,000 = 0.8 for half an hour, then 0.9. (50 - 85) x 3,500. It beats an assumption.
    events:
      - parameter_set: {name: capacity.total_obligation_mw, first_day: 2023-06-01, value: 30000}
      - parameter_set: {name: capacity.assumed_balancing_ratio, first_day: 2023-06-01, value: 0.5}
      - total_obligation_published: {month: 2023-07, mw: 20000}
    expect:
      - {line: capacity.performance, amount: -122500.00, status: provisional, notice: "estimated from the public load"}
      - {table: scarcity_intervals, period: 2023-07-05, row: {balancing_ratio: 0.9, ratio_source: estimated}}
  total_obligation_of_the_latest_month_so_far:
    why: June's 30,000 MW, and neither May's nor August's. The ratios are 0.8 and 0.9 again.
    events:
      - total_obligation_published: {month: 2023-05, mw: 20000}
      - total_obligation_published: {month: 2023-06, mw: 30000}
      - total_obligation_published: {month: 2023-08, mw: 40000}
    expect:
      - {line: capacity.performance, amount: -122500.00, status: provisional, notice: "as published for 2023-06"}
  a_final_requirement_replaces_a_preliminary_one:
    why: 27,000 / 30,000 = 0.9 in both half hours. (50 - 90) x 3,500.
    events:
      - total_obligation_published: {month: 2023-06, mw: 30000}
      - reserve_requirement_posted: {requirement: minimum_total, start: "18:00", mw: [5000 x 6]}
    expect:
      - {line: capacity.performance, amount: -140000.00, status: provisional}
  ten_minute:
    why: III.13.7.2.3(b). 22,500 / 30,000 = 0.75, then 0.85. (50 - 80) x 3,500.
    events:
      - total_obligation_published: {month: 2023-06, mw: 30000}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", revision: 1, retracted: true}
      - scarcity_flagged: {condition: ten_minute, start: "18:00", end: "19:00"}
    expect:
      - {line: capacity.performance, amount: -105000.00, status: provisional}
  the_flags_own_requirement:
    why: 25,000 / 25,000 = 1, then 28,000 / 25,000 = 1.12. (50 - 106) x 3,500.
    events:
      - total_obligation_published: {month: 2023-06, mw: 25000}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", revision: 1, reserve_requirement_mw: 3000}
    expect:
      - {line: capacity.performance, amount: -196000.00, status: provisional}
  assumed_where_the_load_is_missing:
    why: 0.8 for half an hour, and then the assumed 0.6. (50 - 70) x 3,500.
    events:
      - total_obligation_published: {month: 2023-06, mw: 30000}
      - system_load_posted: {start: "18:30", mw: [0 x 6], revision: 1, retracted: true}
      - parameter_set: {name: capacity.assumed_balancing_ratio, first_day: 2023-06-01, value: 0.6}
    expect:
      - {line: capacity.performance, amount: -70000.00, status: provisional, notice: "assumed to be 0.6"}
  a_zonal_ratio_has_no_estimate:
    why: III.13.7.2.3(c) needs the zone's own load, so nothing is charged yet.
    events:
      - total_obligation_published: {month: 2023-06, mw: 30000}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", revision: 1, retracted: true}
      - scarcity_flagged: {condition: zonal, capacity_zone: "8500", start: "18:00", end: "19:00", reserve_requirement_mw: 300}
    expect:
      - {line: capacity.performance, amount: 0, status: incomplete, missing: balancing_ratio}
  no_total_obligation:
    why: Without the third term there is no estimate.
    events: []
    expect:
      - {line: capacity.performance, amount: 0, status: incomplete, missing: balancing_ratio}
  trued_up:
    why: The published 0.7 replaces both. (50 - 70) x 3,500.
    events:
      - total_obligation_published: {month: 2023-06, mw: 30000}
      - parameter_set: {name: capacity.assumed_balancing_ratio, first_day: 2023-06-01, value: 0.5}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", revision: 1, balancing_ratio: 0.7}
    expect:
      - {line: capacity.performance, amount: -70000.00, status: final}
      - {table: scarcity_intervals, period: 2023-07-05, row: {balancing_ratio: 0.7, ratio_source: published}}
