day: 2023-06-14
scope: market
given:  # Each MW of obligation may lose 10,000 in the month. In four hours, each MW of score is worth 14,000.
  - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 10, clearing_price: 2}
  - resource_registered: {resource: A, participant: PA}
  - resource_registered: {resource: B, participant: PB}
  - resource_registered: {resource: C, participant: PC}
  - capacity_obligation_acquired: {resource: A, obligation: a, month: 2023-06, mw: 100, price: 2}
  - capacity_obligation_acquired: {resource: B, obligation: a, month: 2023-06, mw: 100, price: 2}
  - capacity_obligation_acquired: {resource: C, obligation: a, month: 2023-06, mw: 200, price: 2}
  - scarcity_flagged: {condition: minimum_total, start: "14:00", end: "18:00", balancing_ratio: 1}
scenarios:
  excess:
    why: III.13.7.4(b). A pays 40 MW x 14,000 = 560,000, which is shared 1 to 1 to 2.
    events: &a_is_short
      - meter_read: {resource: A, start: "14:00", mw: [60 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [100 x 48]}
      - meter_read: {resource: C, start: "14:00", mw: [200 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, period: 2023-06, amount: 140000.00, status: final}
      - {resource: C, line: capacity.reallocation, amount: 280000.00, status: final}
      - {line: capacity.reallocation, amount: 560000.00}
  excess_less_what_the_stop_loss_spared:
    why: >
      III.13.7.4(b). A owes 80 x 14,000 = 1,120,000 and pays 1,000,000. Its quarter, 250,000, is cut by the 120,000 spared.
      B and C share the other 870,000.
    events:
      - meter_read: {resource: A, start: "14:00", mw: [20 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [100 x 48]}
      - meter_read: {resource: C, start: "14:00", mw: [200 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, amount: 130000.00, status: final}
      - {resource: B, line: capacity.reallocation, amount: 290000.00}
      - {resource: C, line: capacity.reallocation, amount: 580000.00}
  excess_cut_to_zero:
    why: III.13.7.4(b). A was spared 400,000, more than its 250,000. B and C share 1,000,000, 1 to 2.
    events:
      - meter_read: {resource: A, start: "14:00", mw: [0 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [100 x 48]}
      - meter_read: {resource: C, start: "14:00", mw: [200 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, amount: 0, status: final}
      - {resource: B, line: capacity.reallocation, amount: 333333.33}
      - {resource: C, line: capacity.reallocation, amount: 666666.67}
  deficiency:
    why: III.13.7.4(a). N, with no obligation, earns 20 x 14,000 = 280,000, which is charged 1 to 1 to 2.
    events:
      - resource_registered: {resource: N}
      - meter_read: {resource: N, start: "14:00", mw: [20 x 48]}
      - meter_read: {resource: A, start: "14:00", mw: [100 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [100 x 48]}
      - meter_read: {resource: C, start: "14:00", mw: [200 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, amount: -70000.00, status: final}
      - {resource: C, line: capacity.reallocation, amount: -140000.00, status: final}
      - {resource: N, line: capacity.reallocation, amount: 0, status: final}
  deficiency_drives_another_to_its_stop_loss:
    why: >
      III.13.7.4(a). C earns 2,800,000, A pays its limit of 1,000,000 and B pays 700,000, which leaves 1,100,000. A is
      spared. B's third would pass the 300,000 that it has left, so C takes 800,000.
    events:
      - meter_read: {resource: A, start: "14:00", mw: [0 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [50 x 48]}
      - meter_read: {resource: C, start: "14:00", mw: [400 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, amount: 0, status: final}
      - {resource: B, line: capacity.reallocation, amount: -300000.00, status: final}
      - {resource: C, line: capacity.reallocation, amount: -800000.00, status: final}
  nobody_is_left_to_charge:
    why: III.13.7.4(a). N earns 300 x 14,000 = 4,200,000, and all three pay their limits, 4,000,000 together.
    events:
      - resource_registered: {resource: N}
      - meter_read: {resource: N, start: "14:00", mw: [300 x 48]}
      - meter_read: {resource: A, start: "14:00", mw: [0 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [0 x 48]}
      - meter_read: {resource: C, start: "14:00", mw: [0 x 48]}
    expect:
      - {participant: unallocated, line: capacity.reallocation, amount: -200000.00, status: final}
      - {line: capacity.reallocation, amount: -200000.00}
  each_zone_has_its_own_fund:
    why: >
      III.13.7.4. Zone 8500 shares A's 560,000. In zone 8506, Y earns 1 MW for five hours under two types of condition,
      17,500, which Y and Z pay 1 to 4.
    events:
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8506", starting_price: 10, clearing_price: 2}
      - scarcity_flagged: {condition: zonal, capacity_zone: "8506", start: "18:00", end: "19:00", balancing_ratio: 1}
      - resource_registered: {resource: Y, capacity_zone: "8506"}
      - resource_registered: {resource: Z, capacity_zone: "8506"}
      - capacity_obligation_acquired: {resource: Y, obligation: a, month: 2023-06, mw: 10, price: 2}
      - capacity_obligation_acquired: {resource: Z, obligation: a, month: 2023-06, mw: 40, price: 2}
      - meter_read: {resource: Y, start: "14:00", mw: [11 x 60]}
      - meter_read: {resource: Z, start: "14:00", mw: [40 x 60]}
      - meter_read: {resource: A, start: "14:00", mw: [60 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [100 x 48]}
      - meter_read: {resource: C, start: "14:00", mw: [200 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, amount: 140000.00, status: final}
      - {resource: Y, line: capacity.reallocation, amount: -3500.00, status: final}
      - {resource: Z, line: capacity.reallocation, amount: -14000.00, status: final}
  one_missing_reading_puts_the_fund_in_doubt:
    why: A's 560,000 are shared as far as is known.
    events:
      - meter_read: {resource: A, start: "14:00", mw: [60 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [100 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, amount: 140000.00, status: incomplete, missing: 1 of its 3 resources}
  open_month:
    why: After two hours A has paid 280,000, and gets a quarter back.
    now: "16:00"
    events: *a_is_short
    expect:
      - {resource: A, line: capacity.reallocation, amount: 70000.00, status: provisional}
  portfolio_without_the_fund:
    why: A portfolio cannot sum the zone.
    scope: portfolio
    events: *a_is_short
    expect:
      - {line: capacity.reallocation, amount: 0, status: incomplete, missing: balancing_fund_published for zone 8500}
  published_excess:
    why: III.13.7.4(b). $2,000 a MW. A gets 200,000 less the 120,000 spared; B gets 100 x (2,000 + 15).
    scope: portfolio
    events:
      - balancing_fund_published: {capacity_zone: "8500", month: 2023-06, amount: -20000000, obligation_mw: 10000, further_per_mw: 15}
      - meter_read: {resource: A, start: "14:00", mw: [20 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [100 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, amount: 80000.00, status: final}
      - {resource: B, line: capacity.reallocation, amount: 201500.00, status: final}
  published_deficiency:
    why: III.13.7.4(a). $4,000 a MW. A is at its stop-loss, B has 300,000 left, and C pays 200 x (4,000 + 15).
    scope: portfolio
    events:
      - balancing_fund_published: {capacity_zone: "8500", month: 2023-06, amount: 40000000, obligation_mw: 10000, further_per_mw: 15}
      - meter_read: {resource: A, start: "14:00", mw: [0 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [50 x 48]}
      - meter_read: {resource: C, start: "14:00", mw: [200 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, amount: 0, status: final}
      - {resource: B, line: capacity.reallocation, amount: -300000.00, status: final}
      - {resource: C, line: capacity.reallocation, amount: -803000.00, status: final}
  published_fund_in_a_market:
    why: The published 400,000 are shared, and the other 160,000 of A's 560,000 are shown.
    events:
      - balancing_fund_published: {capacity_zone: "8500", month: 2023-06, amount: -400000, obligation_mw: 400}
      - meter_read: {resource: A, start: "14:00", mw: [60 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [100 x 48]}
      - meter_read: {resource: C, start: "14:00", mw: [200 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, amount: 100000.00, status: final}
      - {participant: unallocated, line: capacity.reallocation, amount: 160000.00, status: final}
  a_deficiency_stops_at_the_annual_limit:
    why: >
      III.13.7.4(a). A's annual limit is 100,000 kW x (3 x 8 + 12 x 2) = 4,800,000, of which 50,000 are left. N earns
      20 x 14,000 = 280,000, so A's half stops at 50,000, and B takes the other 230,000.
    day: 2023-11-14
    given:
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 10, clearing_price: 2}
    events:
      - resource_registered: {resource: A}
      - resource_registered: {resource: B}
      - resource_registered: {resource: N}
      - stop_loss_balance_opened: {resource: A, month: 2023-11, performance_payments: -4750000, highest_obligation_mw: 100}
      - stop_loss_balance_opened: {resource: B, month: 2023-11, performance_payments: 0, highest_obligation_mw: 100}
      - capacity_obligation_acquired: {resource: A, obligation: a, month: 2023-11, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: B, obligation: a, month: 2023-11, mw: 100, price: 2}
      - scarcity_flagged: {condition: minimum_total, start: "14:00", end: "18:00", balancing_ratio: 1}
      - meter_read: {resource: A, start: "14:00", mw: [100 x 48]}
      - meter_read: {resource: B, start: "14:00", mw: [100 x 48]}
      - meter_read: {resource: N, start: "14:00", mw: [20 x 48]}
    expect:
      - {resource: A, line: capacity.reallocation, amount: -50000.00, status: final}
      - {resource: B, line: capacity.reallocation, amount: -230000.00, status: final}
