day: 2026-06-24  # One hour at $9,337/MWh. G1 and G2 owe 100 MW each, and their monthly stop-loss is 500,000.
given:
  - resource_registered: {resource: G1}
  - resource_registered: {resource: G2}
scenarios:
  cap_is_pending:
    why: >
      At 1.1, G1 scores -10 MW and G2 -60, which is 560,220, so the stop-loss spares it 60,220. The excess of 593,370
      gives each 296,685, and G2's 60,220 go to G1. At 1.0, G1 would score nothing and G2 -50 MW, or 466,850, which is
      under the limit and would go back in halves.
    scope: market
    events: &above_one
      - capacity_auction_cleared: {period: 2026-27, capacity_zone: "8500", starting_price: 5, clearing_price: 2}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 1.1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2026-06, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G2, obligation: a, month: 2026-06, mw: 100, price: 2}
      - meter_read: {resource: G1, start: "18:00", mw: [100 x 12]}
      - meter_read: {resource: G2, start: "18:00", mw: [50 x 12]}
    expect:
      - {resource: G1, line: capacity.performance, amount: -93370.00, status: final, notice: "capped at 1.0, this is 0.00"}
      - {resource: G2, line: capacity.performance, amount: -560220.00, notice: "capped at 1.0, this is -466,850.00"}
      - {resource: G2, line: capacity.stop_loss, amount: 60220.00, notice: "capped at 1.0, this is 0.00"}
      - {resource: G1, line: capacity.reallocation, amount: 356905.00, notice: "capped at 1.0, this is 233,425.00"}
  published_fund_would_change:
    why: 3,000,000 x 100 / 30,000 MW = 10,000. A portfolio cannot tell what the fund would be.
    given:
      - resource_registered: {resource: G1}
      - resource_registered: {resource: G2}
      - balancing_fund_published: {capacity_zone: "8500", month: 2026-06, amount: -3000000, obligation_mw: 30000}
    events: *above_one
    expect:
      - {resource: G1, line: capacity.reallocation, amount: 10000.00, notice: "capped at 1.0, the zone's fund would change"}
      - {resource: G1, line: capacity.reallocation, amount: 10000.00, notice: assumes a further_per_mw of zero}
  end_of_bilaterals_is_pending:
    why: G1 scores 20 MW and gives 15 to G2, which scores -30. Without that, G2 would be charged 30 x 9,337.
    events: &bilateral
      - capacity_auction_cleared: {period: 2026-27, capacity_zone: "8500", starting_price: 5, clearing_price: 2}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2026-06, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G2, obligation: a, month: 2026-06, mw: 100, price: 2}
      - meter_read: {resource: G1, start: "18:00", mw: [100 x 12]}
      - meter_read: {resource: G2, start: "18:00", mw: [50 x 12]}
      - performance_score_transferred: {resource: G1, to_resource: G2, start: "18:00", mw: [15 x 12]}
    expect:
      - {resource: G2, line: capacity.performance, amount: -140055.00, notice: "without score bilaterals, this is -280,110.00"}
  a_zero_that_would_change_is_listed:
    why: A bilateral covers all of G1's shortfall of 10 MW, which would otherwise cost 93,370.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2026-06, mw: 100, price: 2}
      - meter_read: {resource: G1, start: "18:00", mw: [70 x 12]}
      - performance_score_transferred: {resource: outsider, to_resource: G1, start: "18:00", mw: [10 x 12]}
    expect:
      - {resource: G1, line: capacity.performance, amount: 0, status: provisional, notice: "this is -93,370.00"}
      - {resource: G1, line: capacity.performance, amount: 0, notice: assumes that the outsider's score allows}
  bilaterals_ended:
    why: G2 keeps its own score of -30 MW.
    given:
      - resource_registered: {resource: G1}
      - resource_registered: {resource: G2}
      - parameter_set: {name: capacity.score_bilaterals_ended, first_day: 2018-06-01, value: true}
    events: *bilateral
    expect:
      - {resource: G2, line: capacity.performance, amount: -280110.00, notice: score bilaterals have ended}
  rate_cut_is_pending:
    why: G1 scores 20 MW, which would be 70,000 at $3,500.
    day: 2026-09-01
    events: &september
      - capacity_auction_cleared: {period: 2026-27, capacity_zone: "8500", starting_price: 5, clearing_price: 2}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2026-09, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G2, obligation: a, month: 2026-09, mw: 100, price: 2}
      - meter_read: {resource: G1, start: "18:00", mw: [100 x 12]}
      - meter_read: {resource: G2, start: "18:00", mw: [50 x 12]}
    expect:
      - {resource: G1, line: capacity.performance, amount: 186740.00, notice: "$3,500/MWh, this is 70,000.00"}
  rate_cut:
    why: 20 MW x $3,500.
    day: 2026-09-01
    given:
      - resource_registered: {resource: G1}
      - resource_registered: {resource: G2}
      - parameter_set: {name: capacity.performance_rate_cut, first_day: 2018-06-01, value: true}
    events: *september
    expect:
      - {resource: G1, line: capacity.performance, amount: 70000.00, status: final}
  charge_on_exports_is_pending:
    why: X would be charged 10 MW x 9,337. A resource backs Y, so it would not be.
    day: 2026-10-01
    events: &exporting
      - capacity_auction_cleared: {period: 2026-27, capacity_zone: "8500", starting_price: 5, clearing_price: 2}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2026-10, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G2, obligation: a, month: 2026-10, mw: 100, price: 2}
      - meter_read: {resource: G1, start: "18:00", mw: [100 x 12]}
      - meter_read: {resource: G2, start: "18:00", mw: [50 x 12]}
      - transaction_scheduled: {participant: P2, transaction: X, kind: export, location: "4010", market: real_time,
          start: "18:00", mw: [10]}
      - transaction_scheduled: {participant: P2, transaction: Y, kind: export, location: "4010", market: real_time,
          start: "18:00", mw: [10], capacity_export_region: "4001"}
    expect:
      - {resource: X, line: capacity.performance, amount: 0, status: provisional, notice: "this is -93,370.00"}
      - {resource: Y, line: capacity.performance, amount: 0, status: final}
      - {resource: G1, line: capacity.performance, amount: 186740.00, status: final, notice: the ratio would be adjusted}
  exports_charged:
    why: 10 MW x 9,337, with no stop-loss. The excess of 10 + 30 - 20 MW goes to G1 and G2 in halves.
    day: 2026-10-01
    scope: market
    given:
      - resource_registered: {resource: G1}
      - resource_registered: {resource: G2}
      - parameter_set: {name: capacity.exports_charged, first_day: 2018-06-01, value: true}
    events: *exporting
    expect:
      - {resource: X, line: capacity.performance, amount: -93370.00, status: final}
      - {line: capacity.stop_loss, amount: 0, status: final}
      - {resource: G1, line: capacity.reallocation, amount: 93370.00, status: final}
