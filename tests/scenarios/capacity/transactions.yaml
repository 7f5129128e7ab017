day: 2023-07-05
given:  # One hour at $3,500/MWh, so each MW of score is worth 3,500.
  - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
scenarios:
  import_is_scored:
    why: III.13.7.2.2. 100 MW with no obligation. The second hour is not scarce, and a transaction has no monthly line.
    events:
      - transaction_scheduled: {participant: P2, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [100, 70]}
    expect:
      - {participant: P2, resource: T1, line: capacity.performance, amount: 350000.00, status: final}
      - {line: capacity.stop_loss, amount: 0, status: final}
      - {line: capacity.reallocation, amount: 0, status: final}
  curtailed_by_five_minutes:
    why: III.13.7.2.2(b). 40 MW for a quarter of the hour, and then the hour's 100. 85 MW on average.
    events:
      - transaction_scheduled: {participant: P2, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [100]}
      - transaction_scheduled: {participant: P2, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [40 x 3], minutes: 5}
    expect:
      - {line: capacity.performance, amount: 297500.00, status: final}
  what_delivers_nothing_here:
    why: An export, a wheel-through and an Increment Offer are not scored. Only T1's 10 MW are.
    events:
      - transaction_scheduled: {participant: P2, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [10]}
      - transaction_scheduled: {participant: P2, transaction: X, kind: export, location: "4010", market: real_time,
          start: "18:00", mw: [100]}
      - transaction_scheduled: {participant: P2, transaction: W, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [100], wheel: true}
      - transaction_scheduled: {participant: P2, transaction: V, kind: increment, location: "4010", market: day_ahead,
          start: "18:00", mw: [100]}
    expect:
      - {line: capacity.performance, amount: 35000.00, status: final, notice: P2 also exported then}
  cleared_with_no_real_time_schedule:
    why: What flowed is not known.
    events:
      - transaction_scheduled: {participant: P2, transaction: T1, kind: import, location: "4010", market: day_ahead,
          start: "18:00", mw: [100], coordinated: true}
    expect:
      - {resource: T1, line: capacity.performance, amount: 0, status: incomplete, missing: real-time transaction_scheduled of T1}
  one_name_three_times:
    why: Two participants' transactions and a generator share a name. 100, 20 and 5 MW are each paid to their own.
    events:
      - transaction_scheduled: {participant: P2, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [100]}
      - transaction_scheduled: {participant: P3, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [20]}
      - resource_registered: {resource: T1}
      - meter_read: {resource: T1, start: "18:00", mw: [5 x 12]}
    expect:
      - {participant: P2, resource: T1, line: capacity.performance, amount: 350000.00, status: final}
      - {participant: P3, resource: T1, line: capacity.performance, amount: 70000.00, status: final}
      - {participant: P1, resource: T1, line: capacity.performance, amount: 17500.00, status: final}
  mapped_to_an_import_resource:
    why: III.13.7.2.2(b). The transaction is what I1 delivered. 100 - 0.8 x 50 MW, and no line of its own.
    events:
      - transaction_scheduled: {participant: P2, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [100]}
      - resource_registered: {resource: I1, kind: import_capacity, participant: P2, location: "4010"}
      - capacity_obligation_acquired: {resource: I1, obligation: a, month: 2023-07, mw: 50, price: 2}
      - capacity_asset_mapped: {resource: T1, capacity_resource: I1, first_day: 2023-07-01}
    expect:
      - {resource: I1, line: capacity.performance, amount: 210000.00, status: final}
      - {resource: T1, line: capacity.performance, amount: 0, status: final}
  metered_energy_is_not_paid_twice:
    why: I1's meter reads hold 60 of the 100 MW at its node. I1 scores 60 - 40, and T1 the other 40 MW.
    events:
      - transaction_scheduled: {participant: P2, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [100]}
      - resource_registered: {resource: I1, kind: import_capacity, participant: P2, location: "4010"}
      - capacity_obligation_acquired: {resource: I1, obligation: a, month: 2023-07, mw: 50, price: 2}
      - meter_read: {resource: I1, start: "18:00", mw: [60 x 12]}
    expect:
      - {resource: I1, line: capacity.performance, amount: 70000.00, status: final}
      - {resource: T1, line: capacity.performance, amount: 140000.00, notice: only beyond the meter_read of I1}
  in_the_ratio_and_the_fund:
    why: >
      III.13.7.2.3(a). The ratio is (60 + 20 + 10) / 100 = 0.9. G1 scores -30 MW and T1 20. III.13.7.4(b). The excess of
      10 MW goes to G1, which alone has an obligation.
    scope: market
    given:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", reserve_requirement_mw: 10}
    events:
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 13, clearing_price: 2}
      - resource_registered: {resource: G1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - meter_read: {resource: G1, start: "18:00", mw: [60 x 12]}
      - transaction_scheduled: {participant: P2, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [20]}
    expect:
      - {resource: G1, line: capacity.performance, amount: -105000.00, status: final}
      - {resource: T1, line: capacity.performance, amount: 70000.00, status: final}
      - {resource: G1, line: capacity.reallocation, amount: 35000.00, status: final}
  zonal_scarcity:
    why: >
      Node 4010 is tied to Maine, which G1 shows to be in the scarce zone, so T1's 100 MW count. Nothing says which zone
      holds node 4011.
    given:
      - scarcity_flagged: {condition: zonal, capacity_zone: "8505", start: "18:00", end: "19:00", balancing_ratio: 0.8}
    events:
      - resource_registered: {resource: G1, load_zone: "4001", capacity_zone: "8505"}
      - transaction_scheduled: {participant: P2, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "18:00", mw: [100]}
      - transaction_scheduled: {participant: P2, transaction: T2, kind: import, location: "4011", market: real_time,
          start: "18:00", mw: [100]}
    expect:
      - {resource: T1, line: capacity.performance, amount: 350000.00, status: final}
      - {resource: T2, line: capacity.performance, amount: 0, status: incomplete, missing: a resource_registered at 4011}
