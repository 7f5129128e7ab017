day: 2023-07-05
scope: market
given:  # In one hour, each MW of score is worth 3,500. G1 is in zone 8500, and G2 in 8506.
  - resource_registered: {resource: G1}
  - resource_registered: {resource: G2, participant: P2, capacity_zone: "8506"}
  - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 300, price: 2}
  - capacity_obligation_acquired: {resource: G2, obligation: a, month: 2023-07, mw: 100, price: 2}
  - meter_read: {resource: G1, start: "18:00", mw: [250 x 12]}
  - meter_read: {resource: G2, start: "18:00", mw: [50 x 12]}
  - reserve_designated: {resource: G2, start: "18:00", mw: [10 x 12]}
scenarios:
  minimum_total:
    why: III.13.7.2.3(a). Reserves are no load, so (300 + 20) / 400 = 0.8. G1 scores 250 - 240, and G2 60 - 80.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", reserve_requirement_mw: 20}
    expect:
      - {resource: G1, line: capacity.performance, amount: 35000.00, status: final}
      - {resource: G2, line: capacity.performance, amount: -70000.00, status: final}
  ten_minute:
    why: III.13.7.2.3(b). With D1's 25 x 1.08 MW, (327 + 13) / 400 = 0.85. G1 scores 250 - 255.
    events:
      - scarcity_flagged: {condition: ten_minute, start: "18:00", end: "19:00", reserve_requirement_mw: 13}
      - resource_registered: {resource: D1, kind: demand_response}
      - meter_read: {resource: D1, start: "18:00", mw: [25 x 12]}
    expect:
      - {resource: G1, line: capacity.performance, amount: -17500.00, status: final}
  zonal:
    why: III.13.7.2.3(c). (50 + 15 imported + 30 - 5 of support) / 100 = 0.9. G2 scores 60 - 90, and G1 is not scored.
    events:
      - scarcity_flagged: {condition: zonal, capacity_zone: "8506", start: "18:00", end: "19:00", reserve_requirement_mw: 30, reserve_support_mw: 5, net_import_mw: 15}
    expect:
      - {resource: G2, line: capacity.performance, amount: -105000.00, status: final}
      - {resource: G1, line: capacity.performance, amount: 0, status: final}
  zonal_with_a_net_export:
    why: III.13.7.2.3(c). The zone's net import replaces I1's delivery and is not below zero. (50 + 0 + 30) / 100; 60 - 80.
    events:
      - scarcity_flagged: {condition: zonal, capacity_zone: "8506", start: "18:00", end: "19:00", reserve_requirement_mw: 30, net_import_mw: -15}
      - resource_registered: {resource: I1, kind: import_capacity, capacity_zone: "8506"}
      - meter_read: {resource: I1, start: "18:00", mw: [10 x 12]}
    expect:
      - {resource: G2, line: capacity.performance, amount: -70000.00, status: final}
  system_wide_condition_flagged_for_one_zone:
    why: III.13.7.2.3(a). The ratio is still New England's 0.8, and only G2 is scored. 60 - 80.
    events:
      - scarcity_flagged: {condition: minimum_total, capacity_zone: "8506", start: "18:00", end: "19:00", reserve_requirement_mw: 20}
    expect:
      - {line: capacity.performance, amount: -70000.00, status: final}
  published_before_computed:
    why: G1 scores 250 - 0.5 x 300.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", reserve_requirement_mw: 20, balancing_ratio: 0.5}
    expect:
      - {resource: G1, line: capacity.performance, amount: 350000.00, status: final}
  a_portfolio_cannot_compute_it:
    why: Only G3, which owes nothing, needs no ratio for its 2 MW.
    scope: portfolio
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", reserve_requirement_mw: 20}
      - resource_registered: {resource: G3}
      - meter_read: {resource: G3, start: "18:00", mw: [2 x 12]}
    expect:
      - {resource: G1, line: capacity.performance, amount: 0, status: incomplete, missing: balancing_ratio of the minimum_total}
      - {resource: G3, line: capacity.performance, amount: 7000.00, status: final}
  one_missing_reading_puts_everyone_in_doubt:
    why: The known load gives (300 + 20) / 400, so G1 scores 10 MW, but G3's output is not in it.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", reserve_requirement_mw: 20}
      - resource_registered: {resource: G3, participant: P3}
    expect:
      - {resource: G1, line: capacity.performance, amount: 35000.00, status: incomplete, missing: 1 of its resources lack}
  telemetry_makes_everyone_provisional:
    why: (300 + 20 + 20) / 400 = 0.85. G1 scores 250 - 255.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", reserve_requirement_mw: 20}
      - resource_registered: {resource: G3, participant: P3}
      - meter_read: {resource: G3, start: "18:00", mw: [20 x 12], quality: telemetry}
    expect:
      - {resource: G1, line: capacity.performance, amount: -17500.00, status: provisional}
  minimum_total_outranks_ten_minute:
    why: III.13.7.2.3(d)(ii). G1 scores 250 - 0.8 x 300, though the other ratio is higher.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - scarcity_flagged: {condition: ten_minute, start: "18:00", end: "19:00", balancing_ratio: 0.9}
    expect:
      - {resource: G1, line: capacity.performance, amount: 35000.00, status: final}
  higher_of_zonal_and_system_wide:
    why: III.13.7.2.3(d). G2 owes 0.8 in the first half hour and 0.9 in the second, so 60 - 85. G1 owes 0.8 throughout.
    events: &both
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - scarcity_flagged: {condition: zonal, capacity_zone: "8506", start: "18:00", end: "18:30", balancing_ratio: 0.5}
      - scarcity_flagged: {condition: zonal, capacity_zone: "8506", start: "18:30", end: "19:00", balancing_ratio: 0.9}
    expect:
      - {resource: G2, line: capacity.performance, amount: -87500.00, status: final}
      - {resource: G1, line: capacity.performance, amount: 35000.00, status: final}
  zonal_wins_in_the_2014_wording:
    why: III.13.7.2.3(d)(i). G2 owes 0.5 and then 0.9, so 60 - 70.
    given:
      - parameter_set: {name: capacity.wording_2014, first_day: 2018-06-01, value: true}
      - resource_registered: {resource: G2, capacity_zone: "8506"}
      - capacity_obligation_acquired: {resource: G2, obligation: a, month: 2023-07, mw: 100, price: 2}
      - meter_read: {resource: G2, start: "18:00", mw: [60 x 12]}
    events: *both
    expect:
      - {resource: G2, line: capacity.performance, amount: -35000.00, status: final}
  above_one_by_default:
    why: G1 scores 250 - 1.1 x 300.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 1.1}
    expect:
      - {resource: G1, line: capacity.performance, amount: -280000.00, status: final}
  capped_on_request:
    why: G1 scores 250 - 300.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 1.1}
      - parameter_set: {name: capacity.balancing_ratio_capped, first_day: 2023-07-01, value: true}
    expect:
      - {resource: G1, line: capacity.performance, amount: -175000.00, status: final}
