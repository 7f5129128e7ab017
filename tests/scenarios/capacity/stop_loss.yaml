day: 2023-07-05
# For 100 MW the monthly limit is 100,000 kW x $10 = 1,000,000, and the annual one 100,000 x (3 x (10 - 1) + 12 x 1) =
# 3,900,000. An hour without output costs 350,000.
given:
  - resource_registered: {resource: G1}
  - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 10, clearing_price: 1}
scenarios:
  under_the_monthly_limit:
    why: III.13.7.3.1. Two hours cost 700,000.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-10T12:00:00-04:00", end: "2023-06-10T14:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-06-10T12:00:00-04:00", mw: [0 x 2], minutes: 60}
    expect:
      - {line: capacity.performance, amount: -700000.00, status: final}
      - {line: capacity.stop_loss, amount: 0, status: final}
      - table: stop_loss
        period: 2023-06
        row: {participant: P1, resource: G1, obligation_mw: 100, monthly_limit: 1000000, monthly_room: 300000, annual_limit: 3900000, annual_room: 3200000, status: final}
  over_the_monthly_limit:
    why: III.13.7.3.1. Four hours cost 1,400,000. June is unknown, but could have taken only 1,000,000 of the year's limit.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-07-10T12:00:00-04:00", end: "2023-07-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-07-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
    expect:
      - {line: capacity.stop_loss, period: 2023-07, amount: 400000.00, status: final, notice: the log lacks 2023-06}
      - {table: stop_loss, period: 2023-07, row: {monthly_room: 0, annual_room: 2900000, status: incomplete}}
  output_above_the_obligation_is_paid_on_top:
    why: >
      III.13.7.3.1. Another day's hour at 130 MW and a ratio of 0.8 earns 50 MW, of which 20 are within the obligation.
      1,400,000 - 20 x 3,500 - 1,000,000 is not charged, and the other 30 x 3,500 are kept.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-07-10T12:00:00-04:00", end: "2023-07-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-07-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - meter_read: {resource: G1, start: "18:00", mw: [130 x 12]}
    expect:
      - {line: capacity.performance, amount: -1225000.00}
      - {line: capacity.stop_loss, amount: 330000.00, status: final}
  early_multi_year_election:
    why: III.13.7.3.1. The limit is 100,000 kW x $4 x 900 / 600 = 600,000, of a charge of 1,400,000.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 4, first_period: 2017-18}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-10T12:00:00-04:00", end: "2023-06-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-06-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - construction_index_published: {year: 2016, index: 600}
      - construction_index_published: {year: 2022, index: 900}
    expect:
      - {line: capacity.stop_loss, amount: 800000.00, status: final}
  election_in_the_ninth_auction:
    why: III.13.7.3.1. The starting price applies, so 1,400,000 - 1,000,000.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 4, first_period: 2018-19}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-10T12:00:00-04:00", end: "2023-06-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-06-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
    expect:
      - {line: capacity.stop_loss, amount: 400000.00, status: final}
  no_auction_prices:
    why: July's charge cannot be limited without them. June has no charge, and needs none.
    given:
      - resource_registered: {resource: G1}
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-10T12:00:00-04:00", end: "2023-06-10T13:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-06-10T12:00:00-04:00", mw: [100 x 1], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-07-10T12:00:00-04:00", end: "2023-07-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-07-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
    expect:
      - {line: capacity.stop_loss, period: 2023-06, amount: 0, status: final}
      - {line: capacity.stop_loss, period: 2023-07, amount: 0, status: incomplete, missing: capacity_auction_cleared for zone 8500}
  annual_limit:
    why: III.13.7.3.2. Three months take 3,000,000, September the last 900,000 of its 1,400,000, and October nothing.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-10T12:00:00-04:00", end: "2023-06-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-06-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-07-10T12:00:00-04:00", end: "2023-07-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-07-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-08, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-08-10T12:00:00-04:00", end: "2023-08-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-08-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-09, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-09-10T12:00:00-04:00", end: "2023-09-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-09-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-10, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-10-10T12:00:00-04:00", end: "2023-10-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-10-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
    expect:
      - {line: capacity.stop_loss, period: 2023-08, amount: 400000.00, status: final}
      - {line: capacity.stop_loss, period: 2023-09, amount: 500000.00, status: final}
      - {line: capacity.stop_loss, period: 2023-10, amount: 1400000.00, status: final}
  correction_to_june:
    why: III.13.7.3.2(b). At 30 MW, June costs 4 x 70 x 3,500 = 980,000, so September may take 920,000.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-10T12:00:00-04:00", end: "2023-06-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-06-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-07-10T12:00:00-04:00", end: "2023-07-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-07-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-08, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-08-10T12:00:00-04:00", end: "2023-08-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-08-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-09, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-09-10T12:00:00-04:00", end: "2023-09-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-09-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - meter_read: {resource: G1, start: "2023-06-10T12:00:00-04:00", mw: [30 x 4], minutes: 60, revision: 1}
    expect:
      - {line: capacity.stop_loss, period: 2023-06, amount: 0, status: final}
      - {line: capacity.stop_loss, period: 2023-09, amount: 480000.00, status: final}
  highest_obligation_to_date:
    why: >
      III.13.7.3.2(a). June's 100 MW set the annual limit, and October's 500 MW do not yet. September's 95 MW cost
      1,330,000, of which the monthly limit would allow 950,000, but only 900,000 are left.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-10T12:00:00-04:00", end: "2023-06-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-06-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-07-10T12:00:00-04:00", end: "2023-07-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-07-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-08, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-08-10T12:00:00-04:00", end: "2023-08-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-08-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-09, mw: 95, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-09-10T12:00:00-04:00", end: "2023-09-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-09-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-10, mw: 500, price: 1}
    expect:
      - {line: capacity.stop_loss, period: 2023-09, amount: 430000.00, status: final}
  earlier_earnings_add_room:
    why: III.13.7.3.2(b). The balance is 50,000 better than the limit of 3,900,000, and August earns 10 MW x 3,500.
    events:
      - stop_loss_balance_opened: {resource: G1, month: 2023-08, performance_payments: -3850000, highest_obligation_mw: 100}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-08, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-08-10T12:00:00-04:00", end: "2023-08-10T13:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-08-10T12:00:00-04:00", mw: [110 x 1], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-09, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-09-10T12:00:00-04:00", end: "2023-09-10T13:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-09-10T12:00:00-04:00", mw: [0 x 1], minutes: 60}
    expect:
      - {line: capacity.stop_loss, period: 2023-09, amount: 265000.00, status: final}
  starting_mid_year_without_a_balance:
    why: 1,400,000 - 1,000,000 by the monthly limit; but three unknown months could have left only 900,000.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-09, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-09-10T12:00:00-04:00", end: "2023-09-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-09-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
    expect:
      - {line: capacity.stop_loss, amount: 400000.00, status: incomplete, missing: stop_loss_balance_opened for G1}
  small_charge_mid_year:
    why: Three unknown months leave at least 900,000, which is more than 700,000.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-09, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-09-10T12:00:00-04:00", end: "2023-09-10T14:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-09-10T12:00:00-04:00", mw: [0 x 2], minutes: 60}
    expect:
      - {line: capacity.stop_loss, amount: 0, status: final}
  starting_mid_year_with_a_balance:
    why: III.13.7.3.2. 120 MW make the annual limit 4,680,000, so 680,000 are left for a charge of 1,400,000.
    events:
      - stop_loss_balance_opened: {resource: G1, month: 2023-09, performance_payments: -4000000, highest_obligation_mw: 120}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-09, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-09-10T12:00:00-04:00", end: "2023-09-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-09-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
    expect:
      - {line: capacity.stop_loss, amount: 720000.00, status: final}
  balance_of_the_year_before:
    why: III.13.7.3.2. A new period begins in June, so only the monthly limit applies. 1,400,000 - 1,000,000.
    events:
      - stop_loss_balance_opened: {resource: G1, month: 2023-05, performance_payments: -3900000, highest_obligation_mw: 100}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-10T12:00:00-04:00", end: "2023-06-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-06-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
    expect:
      - {line: capacity.stop_loss, amount: 400000.00, status: final}
  earlier_month_is_incomplete:
    why: III.13.7.3.2(b). June lacks its readings, and enters every later annual test. The monthly limit gives 400,000.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-10T12:00:00-04:00", end: "2023-06-10T16:00:00-04:00", balancing_ratio: 1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-07-10T12:00:00-04:00", end: "2023-07-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-07-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-08, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-08-10T12:00:00-04:00", end: "2023-08-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-08-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-09, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-09-10T12:00:00-04:00", end: "2023-09-10T16:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-09-10T12:00:00-04:00", mw: [0 x 4], minutes: 60}
    expect:
      - {line: capacity.stop_loss, period: 2023-07, amount: 400000.00, status: incomplete, missing: "meter_read of G1, 2023-06-10"}
      - {line: capacity.stop_loss, period: 2023-09, amount: 400000.00, status: incomplete, missing: "meter_read of G1, 2023-06-10"}
  earlier_month_is_provisional:
    why: III.13.7.3.2(b). June rests on telemetry, so July's 1,400,000 - 1,000,000 is provisional too.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-10T12:00:00-04:00", end: "2023-06-10T13:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-06-10T12:00:00-04:00", mw: [0 x 12], quality: telemetry}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 1}
      - scarcity_flagged: {condition: minimum_total, start: "12:00", end: "16:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "12:00", mw: [0 x 4], minutes: 60}
    expect:
      - {line: capacity.stop_loss, period: 2023-07, amount: 400000.00, status: provisional}
