day: 2023-07-05
scope: market
# G1 in zone 4008 is out of merit by $10 on 100 MW in hour 15, so a run in either market earns 1,000.
# L1 has 30 MW of load in 4008 and L2 10 MW in 4001. N1 has 100 MW of network load in 4008 and N2 400 MW in 4001.
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: day_ahead, start: "14:00", end: "15:00", eco_min_mw: 100, eco_max_mw: 200, blocks: [{mw: 200, price: 50}]}
  - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [40]}
  - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [40 x 12]}
  - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
  - meter_read: {resource: G1, start: "14:00", mw: [100 x 12]}
  - load_obligation_reported: {participant: L1, location: "4008", market: day_ahead, start: "00:00", mw: [30 x 24]}
  - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [30 x 24]}
  - load_obligation_reported: {participant: L2, location: "4001", market: day_ahead, start: "00:00", mw: [10 x 24]}
  - load_obligation_reported: {participant: L2, location: "4001", market: real_time, start: "00:00", mw: [10 x 24]}
  - network_load_reported: {participant: N1, region: "4008", month: 2023-07, mw: 100}
  - network_load_reported: {participant: N2, region: "4001", month: 2023-07, mw: 400}
scenarios:
  day_ahead_economic:
    why: III.F.3.1.1(f). All day-ahead load pays, 30 to 10.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
    expect:
      - {participant: L1, line: ncpc_charge.day_ahead_economic, amount: -750.00, status: final}
      - {participant: L2, line: ncpc_charge.day_ahead_economic, amount: -250.00}

  day_ahead_storage:
    why: III.F.3.1.1(g). The pump bid $30 and pays $40 on 20 MW, so 200. Load pays 150 and 50, and the pump nothing.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - resource_registered: {resource: S1, participant: P2, kind: binary_storage_dard}
      - offer_submitted: {resource: S1, market: day_ahead, start: "14:00", end: "15:00", eco_min_mw: 20, eco_max_mw: 20, blocks: [{mw: 20, price: 30}]}
      - day_ahead_cleared: {resource: S1, start: "14:00", mw: [20]}
    expect:
      - {participant: L1, line: ncpc_charge.day_ahead_storage, amount: -150.00}
      - {participant: P2, line: ncpc_charge.day_ahead_storage, amount: 0}

  day_ahead_reliability:
    why: >
      III.F.3.1.1(a)-(c). Three reasons take 333.34, 333.33 and 333.33. Voltage falls on all network load,
      the special constraint on whoever asked for it, and second contingency on load in the resource's own zone.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100], reasons: [distribution, second_contingency, voltage]}
      - ncpc_cost_assigned: {resource: G1, start: "14:00", end: "15:00", requested_by: Wires}
    expect:
      - {participant: Wires, line: ncpc_charge.day_ahead_special_constraint, amount: -333.34, hours: {"15": -333.34}}
      - {participant: L1, line: ncpc_charge.day_ahead_second_contingency, amount: -333.33, status: final}
      - {participant: N1, line: ncpc_charge.day_ahead_voltage, amount: -66.67}
      - {participant: N2, line: ncpc_charge.day_ahead_voltage, amount: -266.66}

  real_time_voltage:
    why: III.F.3.1.2(a). All network load pays, 100 to 400.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [voltage]}
    expect:
      - {participant: N1, line: ncpc_charge.real_time_voltage, amount: -200.00, status: final}
      - {participant: N2, line: ncpc_charge.real_time_voltage, amount: -800.00}

  high_voltage:
    why: III.F.3.1.2(a). Support against high voltage stays in its region.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [voltage]}
      - ncpc_cost_assigned: {resource: G1, start: "14:00", end: "15:00", high_voltage: true}
    expect:
      - {participant: N1, line: ncpc_charge.real_time_high_voltage, amount: -1000.00}
      - {line: ncpc_charge.real_time_voltage, amount: 0}

  special_constraint:
    why: III.F.3.1.2(b). The company that asked pays it all.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [distribution]}
      - ncpc_cost_assigned: {resource: G1, start: "00:00", end: "24:00", requested_by: Wires}
    expect:
      - {participant: Wires, line: ncpc_charge.real_time_special_constraint, amount: -1000.00, status: final}

  nobody_asked_and_nobody_deviated:
    why: III.F.3.1.2(b), (i). Neither half has anyone to charge.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [distribution, first_contingency]}
    expect:
      - {participant: unallocated, line: ncpc_charge.real_time_special_constraint, amount: -500.00}
      - {participant: unallocated, line: ncpc_charge.real_time_economic, amount: -500.00}

  audit:
    why: III.F.3.1.2(c). All real-time load pays, 30 to 10.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [audit]}
    expect:
      - {participant: L1, line: ncpc_charge.audit, amount: -750.00, status: final}

  posturing:
    why: III.F.3.1.2(d). Postured at 100 of 200 MW at $60, it forgoes 100 x (60 - 50) = 1,000. Load pays, 30 to 10.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00"}
      - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [60 x 12], revision: 1}
      - resource_postured: {resource: G1, start: "14:00", end: "15:00"}
    expect:
      - {participant: L1, line: ncpc_charge.posturing, amount: -750.00}

  a_postured_pump:
    why: III.F.3.1.2(d). Told to take 20 MW at $40 that it bid $30 for, it earns 200. Load pays, 30 to 10.
    events:
      - resource_registered: {resource: S1, participant: P2, kind: continuous_storage_dard}
      - offer_submitted: {resource: S1, market: day_ahead, start: "14:00", end: "15:00", eco_min_mw: 0, eco_max_mw: 20, blocks: [{mw: 20, price: 30}]}
      - dispatch_instructed: {resource: S1, start: "14:00", mw: [20 x 12]}
      - meter_read: {resource: S1, start: "14:00", mw: [20 x 12]}
      - resource_postured: {resource: S1, start: "14:00", end: "15:00"}
    expect:
      - {participant: L1, line: ncpc_charge.posturing, amount: -150.00}
      - {participant: P2, line: ncpc_charge.posturing, amount: 0}

  lost_opportunity_whatever_the_reason:
    why: III.F.3.1.2(h). Held at 100 of 200 MW at $60, it forgoes 100 x (60 - 50) = 1,000, which all load pays.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [second_contingency]}
      - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [60 x 12], revision: 1}
    expect:
      - {participant: L2, line: ncpc_charge.lost_opportunity, amount: -250.00}

  rapid_response:
    why: III.F.3.1.2(e). In rapid-response intervals the same 1,000 is that credit.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00"}
      - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [60 x 12], revision: 1}
      - rapid_response_flagged: {start: "14:00", end: "15:00"}
    expect:
      - {participant: L2, line: ncpc_charge.rapid_response, amount: -250.00}

  second_contingency_for_two_regions:
    why: III.F.3.1.2(f). Each region bears 500.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [second_contingency]}
      - ncpc_cost_assigned: {resource: G1, start: "14:00", end: "15:00", regions: ["4001", "4008"]}
    expect:
      - {participant: L1, line: ncpc_charge.real_time_second_contingency, amount: -500.00, status: final}
      - {participant: L2, line: ncpc_charge.real_time_second_contingency, amount: -500.00}

  an_emergency_sale_shares_second_contingency:
    why: >
      III.F.3.3(b). The 60 MWh sold to New Brunswick in hour 15 count in Maine, beside L2's 240, so 200 and 800.
      Hour 16 has no such cost, so its sale does not count. Nor is the sale a deviation.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [second_contingency]}
      - ncpc_cost_assigned: {resource: G1, start: "14:00", end: "15:00", regions: ["4001"]}
      - transaction_scheduled: {participant: NBSO, transaction: E1, kind: export, location: "4010", market: real_time, start: "14:00", mw: [60, 500], emergency: true}
    expect:
      - {participant: NBSO, line: ncpc_charge.real_time_second_contingency, amount: -200.00, status: final}
      - {participant: L2, line: ncpc_charge.real_time_second_contingency, amount: -800.00}

  an_emergency_sale_over_several_ties:
    why: III.F.3.3(b). 4008 has a quarter of the limits, so 80 of the 320 MWh count beside L1's 720. 100 and 900.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [second_contingency]}
      - external_node_mapped: {location: "4011", first_day: 2023-01-01, ties: [{region: "4008", limit_mw: 300}, {region: "4003", limit_mw: 900}]}
      - transaction_scheduled: {participant: NYISO, transaction: E1, kind: export, location: "4011", market: real_time, start: "14:00", mw: [320], emergency: true}
    expect:
      - {participant: NYISO, line: ncpc_charge.real_time_second_contingency, amount: -100.00, status: final}

  an_emergency_sale_without_limits:
    why: III.F.3.3(b) gives no limits for the New York ties, so Vermont's share of the sale is not known.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [second_contingency]}
      - ncpc_cost_assigned: {resource: G1, start: "14:00", end: "15:00", regions: ["4003"]}
      - transaction_scheduled: {participant: NYISO, transaction: E1, kind: export, location: "4011", market: real_time, start: "14:00", mw: [320], emergency: true}
    expect:
      - {participant: NYISO, line: ncpc_charge.real_time_second_contingency, amount: 0, status: incomplete, missing: limit_mw}

  minimum_generation_emergency:
    why: >
      III.F.3.1.2(g). G1 cleared at a price that covers it, and is dispatched 60 MW above its economic point in the emergency,
      for 60 x (50 - 40) = 600. Those 60 MW are exempt, so its 100, another's 150 and an import's 50 pay 200, 300 and 100.
    events:
      - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [50], revision: 1}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [160 x 12], revision: 1}
      - meter_read: {resource: G1, start: "14:00", mw: [160 x 12], revision: 1}
      - minimum_generation_declared: {start: "14:00", end: "15:00"}
      - generation_obligation_reported: {participant: P2, location: "4001", market: real_time, start: "14:00", mw: [150, 999]}
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [50]}
    expect:
      - {participant: P1, line: ncpc_charge.minimum_generation, amount: -200.00, status: final, hours: {"15": -200.00}}
      - {participant: P2, line: ncpc_charge.minimum_generation, amount: -300.00}
      - {participant: T1, line: ncpc_charge.minimum_generation, amount: -100.00}

  minimum_generation_from_its_figure:
    why: III.F.3.1.2(g). 5,000 x 100 / 10,000 = 50.
    scope: portfolio
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - pool_figure_published: {figure: minimum_generation, period: 2023-07-05, hour: "14:00", credits: 5000, quantity: 10000}
    expect:
      - {participant: P1, line: ncpc_charge.minimum_generation, amount: -50.00, status: final}

  an_undeclared_emergency:
    why: Nobody's generation is counted for the 1,000.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [minimum_generation_emergency]}
    expect:
      - {participant: unallocated, line: ncpc_charge.minimum_generation, amount: -1000.00, status: incomplete, missing: minimum_generation_declared}

  a_missing_credit_weakens_its_own_pool:
    why: The second-contingency run in hour 21 has no readings, so that pool is not known.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "20:00", end: "21:00", reasons: [second_contingency]}
    expect:
      - {participant: L1, line: ncpc_charge.real_time_second_contingency, amount: 0, status: incomplete}

  missing_load_weakens_every_share:
    why: L3's load stops at noon. With its 120 MWh, L1 pays 1,000 x 720 / 1,080 = 666.67, and is not told whose is missing.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00", reasons: [audit]}
      - load_obligation_reported: {participant: L3, location: "4001", market: real_time, start: "00:00", mw: [10 x 12]}
    expect:
      - {participant: L1, line: ncpc_charge.audit, amount: -666.67, status: incomplete, missing: "1 of its 3 parts"}
