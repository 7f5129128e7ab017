day: 2023-07-05  # At $3,500/MWh.
scenarios:
  a_fund_for_each_zone:
    why: III.13.7.4. N scores 20 MW and S -30, each alone in its zone. One fund would give each half of 10 MW.
    scope: market
    events: &two_zones
      - resource_registered: {resource: N, capacity_zone: "8505"}
      - resource_registered: {resource: S, participant: P2}
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 13, clearing_price: 2}
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8505", starting_price: 13, clearing_price: 2}
      - capacity_obligation_acquired: {resource: N, obligation: a, month: 2023-07, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: S, obligation: a, month: 2023-07, mw: 100, price: 2}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - meter_read: {resource: N, start: "18:00", mw: [100 x 12]}
      - meter_read: {resource: S, start: "18:00", mw: [50 x 12]}
    expect:
      - {resource: N, line: capacity.reallocation, amount: -70000.00, notice: "one fund for all zones, this is 17,500.00"}
      - {resource: S, line: capacity.reallocation, amount: 105000.00, status: final}
  one_fund_for_all_zones:
    why: As in ISO-NE's training. 10 MW x 3,500 are shared in halves.
    scope: market
    given:
      - parameter_set: {name: capacity.system_wide_fund, first_day: 2018-06-01, value: true}
    events: *two_zones
    expect:
      - {resource: N, line: capacity.reallocation, amount: 17500.00, status: final}
      - {resource: S, line: capacity.reallocation, amount: 17500.00, status: final}
  one_fund_has_no_rule_for_zonal_scarcity:
    why: Each zone keeps its own fund, and the lines say so.
    scope: market
    given:
      - parameter_set: {name: capacity.system_wide_fund, first_day: 2018-06-01, value: true}
      - scarcity_flagged: {condition: zonal, capacity_zone: "8505", start: "18:00", end: "19:00", balancing_ratio: 0.8}
    events: *two_zones
    expect:
      - {resource: S, line: capacity.reallocation, amount: 105000.00, status: incomplete, missing: a zonal condition}
  annual_limit_leaves_reallocation_out:
    why: >
      III.13.7.3.2. The annual limit is 1,000 kW x (3 x 11 + 12 x 2) = 57,000, and 40,000 are used. In September G1
      performs, and is charged a deficiency of 10,000. October's 14,000 stop at the monthly limit of 13,000.
    events: &deficiency
      - resource_registered: {resource: G1}
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 13, clearing_price: 2}
      - stop_loss_balance_opened: {resource: G1, month: 2023-09, performance_payments: -40000, highest_obligation_mw: 1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-09, mw: 1, price: 2}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-10, mw: 1, price: 2}
      - scarcity_flagged: {condition: minimum_total, start: "+62 18:00", end: "+62 19:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "+62 18:00", mw: [1 x 12]}
      - balancing_fund_published: {capacity_zone: "8500", month: 2023-09, amount: 1000000, obligation_mw: 100}
      - scarcity_flagged: {condition: minimum_total, start: "+92 16:00", end: "+92 20:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "+92 16:00", mw: [0 x 48]}
    expect:
      - {line: capacity.reallocation, period: 2023-09, amount: -10000.00, status: final}
      - {line: capacity.stop_loss, period: 2023-10, amount: 1000.00, status: final}
  annual_limit_counts_reallocation:
    why: September's 10,000 count too, which leaves October 7,000 of its 14,000.
    given:
      - parameter_set: {name: capacity.annual_limit_counts_reallocation, first_day: 2018-06-01, value: true}
    events: *deficiency
    expect:
      - {line: capacity.stop_loss, period: 2023-10, amount: 7000.00, status: final}
