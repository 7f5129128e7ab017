day: 2023-07-05  # At $3,500/MWh.
given:
  - resource_registered: {resource: G1}
scenarios:
  obligation_of_the_scarce_month:
    why: With no obligation the 70 MW earn 245,000. But an auction's obligation lasts a year, and October has one.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - meter_read: {resource: G1, start: "18:00", mw: [70 x 12]}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-10, mw: 100, price: 2}
    expect:
      - {line: capacity.performance, amount: 245000.00, status: incomplete, missing: "of G1 with origin fca in 2023-07"}
      - {line: capacity.base, period: 2023-07, amount: 0, status: incomplete}
      - {line: capacity.stop_loss, amount: 0, status: incomplete}
      - {line: capacity.reallocation, amount: 0, status: incomplete}
      - {line: capacity.base, period: 2023-10, amount: 200000.00, status: final}
  a_row_of_zero_removes_the_doubt:
    why: 70 MW x 3,500.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - meter_read: {resource: G1, start: "18:00", mw: [70 x 12]}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 0, price: 2}
    expect:
      - {line: capacity.performance, amount: 245000.00, status: final}
  a_monthly_trade_contradicts_nothing:
    why: 70 MW x 3,500. June's MW were for June alone, and May is in another period. The line says what it assumed.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - meter_read: {resource: G1, start: "18:00", mw: [70 x 12]}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-05, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 2, origin: bilateral}
    expect:
      - {line: capacity.performance, amount: 245000.00, status: final, notice: assumes that G1 has no obligation in 2023-07}
      - {line: capacity.base, period: 2023-07, amount: 0, status: final}
  only_the_trade_was_sent:
    why: 10 MW shed at $2, with no row for the auction's MW that June has.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G1, obligation: m, month: 2023-07, mw: -10, price: 2, origin: reconfiguration}
    expect:
      - {line: capacity.base, period: 2023-07, amount: -20000.00, status: incomplete, missing: there is one in 2023-06}
  one_resource_left_out_of_a_calm_month:
    why: July has G2's obligation, and not G1's. G3 retired at the end of June.
    events:
      - resource_registered: {resource: G2}
      - resource_registered: {resource: G3, end: "-4 00:00"}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G2, obligation: a, month: 2023-06, mw: 50, price: 2}
      - capacity_obligation_acquired: {resource: G3, obligation: a, month: 2023-06, mw: 50, price: 2}
      - capacity_obligation_acquired: {resource: G2, obligation: a, month: 2023-07, mw: 50, price: 2}
    expect:
      - {resource: G1, line: capacity.base, period: 2023-07, amount: 0, status: incomplete}
      - {resource: G2, line: capacity.base, period: 2023-07, amount: 100000.00, status: final}
      - {resource: G3, line: capacity.base, period: 2023-07, amount: 0, status: final}
  annual_trade_and_self_supply_lapse:
    why: July pays 100 MW x $2. The months around it shed 10 MW, and June's MW are self-supplied.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 2, self_supplied_for: L1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-08, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G1, obligation: ara, month: 2023-06, mw: -10, price: 2, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: G1, obligation: ara, month: 2023-08, mw: -10, price: 2, origin: reconfiguration}
    expect:
      - {line: capacity.base, period: 2023-07, amount: 200000.00, notice: assumes no capacity_obligation_acquired of G1 ara}
      - {line: capacity.base, period: 2023-07, amount: 200000.00, notice: has no self_supplied_for}
  export:
    why: An export bid clears for a year, and June has one.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - capacity_export_cleared: {resource: G1, month: 2023-06, interface_zone: "8506", mw: 10}
    expect:
      - {line: capacity.export, period: 2023-07, amount: 0, status: incomplete, missing: capacity_export_cleared of G1}
  energy_efficiency:
    why: Without July's report the whole obligation is scored, 10 x 1.08 - 0.8 x 30 = -13.2 MW. The base does not need it.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - resource_registered: {resource: O1, kind: on_peak_demand}
      - capacity_obligation_acquired: {resource: O1, obligation: a, month: 2023-07, mw: 30, price: 2}
      - energy_efficiency_reported: {resource: O1, month: 2023-06, obligation_mw: 20}
      - meter_read: {resource: O1, start: "18:00", mw: [10 x 12]}
    expect:
      - {resource: O1, line: capacity.performance, amount: -46200.00, status: incomplete, missing: energy_efficiency_reported of O1}
      - {resource: O1, line: capacity.base, amount: 60000.00, status: final}
  scarcity_flags:
    why: A fund shows that the month had scarcity.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - balancing_fund_published: {capacity_zone: "8500", month: 2023-07, amount: -3000000, obligation_mw: 30000}
    expect:
      - {line: capacity.reallocation, amount: 0, status: incomplete, missing: scarcity_flagged in 2023-07}
  zone_of_a_zonal_condition:
    why: 70 MW x 3,500, if G1's zone is the one.
    events:
      - scarcity_flagged: {condition: zonal, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - meter_read: {resource: G1, start: "18:00", mw: [70 x 12]}
    expect:
      - {line: capacity.performance, amount: 245000.00, notice: names no capacity_zone}
  net_supply_for_part_of_the_hour:
    why: Half an hour at 6 x 1.08 + 4 MW, and half at 10 x 1.08. 10.64 MW on average.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - resource_registered: {resource: D1, kind: demand_response}
      - meter_read: {resource: D1, start: "18:00", mw: [10 x 12]}
      - net_supply_read: {resource: D1, start: "18:00", mw: [4 x 6]}
    expect:
      - {resource: D1, line: capacity.performance, amount: 37240.00, notice: net_supply_read of D1 is taken as zero in 6}
