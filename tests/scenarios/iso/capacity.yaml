# The figures of ISO-NE's course Forward Capacity Market 101 (October 2023). It prints most amounts in whole dollars.
day: 2023-06-14
scenarios:
  supply_credit:
    why: >
      Lesson 6A, page 12, and lesson 6B, pages 19 and 22. The inputs are ISO-NE's, not rebuilt. OUT sheds all that it won:
      380,000 + 11,100 - 26,800 - 2,800 - 53,950 = 307,550. DCR has 3,860 - 2,010 = 1,850. WIND has 5,202.60 - 2,211,
      which ISO-NE prints as 2,992.
    events:
      - resource_registered: {resource: OUT}
      - resource_registered: {resource: DCR, kind: active_demand_capacity}
      - resource_registered: {resource: WIND, intermittent: true}
      - capacity_obligation_acquired: {resource: OUT, obligation: fca, month: 2023-10, mw: 100, price: 3.8}
      - capacity_obligation_acquired: {resource: OUT, obligation: first, month: 2023-10, mw: 10, price: 1.11, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: OUT, obligation: second, month: 2023-10, mw: -20, price: 1.34, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: OUT, obligation: third, month: 2023-10, mw: -7, price: 0.4, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: OUT, obligation: monthly, month: 2023-10, mw: -83, price: 0.65, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: DCR, obligation: annual, month: 2023-06, mw: 2, price: 1.93, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: DCR, obligation: monthly, month: 2023-06, mw: -1, price: 2.01, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: WIND, obligation: fca, month: 2023-06, mw: 2.6, price: 2.001}
      - capacity_obligation_acquired: {resource: WIND, obligation: monthly, month: 2023-06, mw: -1.1, price: 2.01, origin: reconfiguration}
    expect:
      - {resource: OUT, line: capacity.base, amount: 307550.00, status: final}
      - {resource: DCR, line: capacity.base, amount: 1850.00, status: final}
      - {resource: WIND, line: capacity.base, amount: 2991.60, status: final}
  multi_year_rate:
    why: >
      Lesson 6B, pages 26 and 27. The inputs are ISO-NE's, not rebuilt; the years are chosen here. $4.631 indexed by 525 and
      545 over 500 is $4.863 and $5.048 to three decimals. ISO-NE prints 138,930, 145,890 and 151,440 for 30 MW.
    events:
      - resource_registered: {resource: G1}
      - construction_index_published: {year: 2020, index: 500}
      - construction_index_published: {year: 2021, index: 525}
      - construction_index_published: {year: 2022, index: 545}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2021-06, mw: 30, price: 4.631, first_period: 2021-22}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2022-06, mw: 30, price: 4.631, first_period: 2021-22}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 30, price: 4.631, first_period: 2021-22}
    expect:
      - {line: capacity.base, period: 2021-06, amount: 138930.00, status: final}
      - {line: capacity.base, period: 2022-06, amount: 145890.00, status: final}
      - {line: capacity.base, period: 2023-06, amount: 151440.00, status: final}
  reconfiguration_transaction:
    why: >
      Lesson 6C, PDF page 5. The inputs are ISO-NE's, not rebuilt. 100 MW change hands in an auction at $1.93, which is
      193,000. Their transaction at $0.75 moves 118,000 back, so that the two end at 75,000.
    events:
      - resource_registered: {resource: giver}
      - resource_registered: {resource: taker, participant: P2}
      - capacity_obligation_acquired: {resource: giver, obligation: annual, month: 2023-06, mw: -100, price: 1.93, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: taker, obligation: annual, month: 2023-06, mw: 100, price: 1.93, origin: reconfiguration}
      - annual_reconfiguration_transacted: {resource: giver, transaction: t, month: 2023-06, mw: -100, price: 0.75, clearing_price: 1.93}
      - annual_reconfiguration_transacted: {resource: taker, transaction: t, month: 2023-06, mw: 100, price: 0.75, clearing_price: 1.93}
    expect:
      - {resource: giver, line: capacity.base, amount: -193000.00, status: final}
      - {resource: giver, line: capacity.reconfiguration_transaction, amount: 118000.00, status: final}
      - {resource: taker, line: capacity.reconfiguration_transaction, amount: -118000.00, status: final}
  score_bilaterals:
    why: >
      Lesson 6E, pages 18, 20, 22 and 33. The inputs are ISO-NE's, not rebuilt. After A and C cover B's 0.8 MW, the scores
      are 14.5, 0, 39.7 and 0.2 MW, each paid 3,500 / 12. The fund of 7,468 is shared over 267.5 MW. ISO-NE prints 4,229,
      11,579 and 58, and shares of 5,165, 28 and 42.
    events:
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 13.099, clearing_price: 2.001}
      - scarcity_flagged: {condition: minimum_total, start: "17:00", end: "17:05", balancing_ratio: 0.8}
      - balancing_fund_published: {capacity_zone: "8500", month: 2023-06, amount: -7468, obligation_mw: 267.5}
      - resource_registered: {resource: A}
      - capacity_obligation_acquired: {resource: A, obligation: a, month: 2023-06, mw: 185, price: 2.001}
      - meter_read: {resource: A, start: "17:00", mw: [163]}
      - resource_registered: {resource: B}
      - capacity_obligation_acquired: {resource: B, obligation: a, month: 2023-06, mw: 1, price: 2.001}
      - meter_read: {resource: B, start: "17:00", mw: [0]}
      - resource_registered: {resource: C}
      - capacity_obligation_acquired: {resource: C, obligation: a, month: 2023-06, mw: 0, price: 2.001}
      - meter_read: {resource: C, start: "17:00", mw: [40]}
      - resource_registered: {resource: D}
      - capacity_obligation_acquired: {resource: D, obligation: a, month: 2023-06, mw: 1.5, price: 2.001}
      - meter_read: {resource: D, start: "17:00", mw: [1.4]}
      - performance_score_transferred: {resource: A, to_resource: B, start: "17:00", mw: [0.5]}
      - performance_score_transferred: {resource: C, to_resource: B, start: "17:00", mw: [0.3]}
    expect:
      - {resource: A, line: capacity.performance, amount: 4229.17, status: final}
      - {resource: B, line: capacity.performance, amount: 0, status: final}
      - {resource: C, line: capacity.performance, amount: 11579.17, status: final}
      - {resource: D, line: capacity.performance, amount: 58.33, status: final}
      - {resource: A, line: capacity.reallocation, amount: 5164.79, status: final}
      - {resource: B, line: capacity.reallocation, amount: 27.92, status: final}
      - {resource: D, line: capacity.reallocation, amount: 41.88, status: final}
  balancing_fund:
    why: >
      Lesson 6E, pages 22 and 33, as a whole market. The inputs are rebuilt to fit ISO-NE's totals: its E scores -80 MW on
      an obligation of 80, which takes a ratio of 1, so the readings are chosen to give its scores at that ratio. The
      scores add up to -25.6 MW, and the rounded lines to -7,466.66, of which A takes 185 / 267.5. ISO-NE adds whole
      dollars to 7,468, so it prints -23,334 for E, and shares of 5,165, 28, 42 and 2,233.
    scope: market
    events:
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 13.099, clearing_price: 2.001}
      - scarcity_flagged: {condition: minimum_total, start: "17:00", end: "17:05", balancing_ratio: 1}
      - resource_registered: {resource: A}
      - capacity_obligation_acquired: {resource: A, obligation: a, month: 2023-06, mw: 185, price: 2.001}
      - meter_read: {resource: A, start: "17:00", mw: [200]}
      - resource_registered: {resource: B}
      - capacity_obligation_acquired: {resource: B, obligation: a, month: 2023-06, mw: 1, price: 2.001}
      - meter_read: {resource: B, start: "17:00", mw: [0.2]}
      - resource_registered: {resource: C}
      - capacity_obligation_acquired: {resource: C, obligation: a, month: 2023-06, mw: 0, price: 2.001}
      - meter_read: {resource: C, start: "17:00", mw: [40]}
      - resource_registered: {resource: D}
      - capacity_obligation_acquired: {resource: D, obligation: a, month: 2023-06, mw: 1.5, price: 2.001}
      - meter_read: {resource: D, start: "17:00", mw: [1.7]}
      - resource_registered: {resource: E}
      - capacity_obligation_acquired: {resource: E, obligation: a, month: 2023-06, mw: 80, price: 2.001}
      - meter_read: {resource: E, start: "17:00", mw: [0]}
      - performance_score_transferred: {resource: A, to_resource: B, start: "17:00", mw: [0.5]}
      - performance_score_transferred: {resource: C, to_resource: B, start: "17:00", mw: [0.3]}
    expect:
      - {resource: A, line: capacity.performance, amount: 4229.17, status: final}
      - {resource: C, line: capacity.performance, amount: 11579.17, status: final}
      - {resource: E, line: capacity.performance, amount: -23333.33, status: final}
      - {resource: A, line: capacity.reallocation, amount: 5163.86, status: final}
      - {resource: B, line: capacity.reallocation, amount: 27.91, status: final}
      - {resource: D, line: capacity.reallocation, amount: 41.87, status: final}
      - {resource: E, line: capacity.reallocation, amount: 2233.02, status: final}
  annual_stop_loss:
    why: >
      Lesson 6E, pages 26 and 28, gives the limits of 100 MW: 1,309,900 a month and 5,730,600 a year. Their inputs are
      ISO-NE's, not rebuilt, and the outages that reach them are invented. Each month's five hours cost 1,750,000. Four
      months are spared 440,100 each and use 5,239,600, which leaves October 491,000 and November nothing.
    events:
      - resource_registered: {resource: G1}
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 13.099, clearing_price: 2.001}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 2.001}
      - scarcity_flagged: {condition: minimum_total, start: "2023-06-14T15:00:00-04:00", end: "2023-06-14T20:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-06-14T15:00:00-04:00", mw: [0 x 60]}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2.001}
      - scarcity_flagged: {condition: minimum_total, start: "2023-07-14T15:00:00-04:00", end: "2023-07-14T20:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-07-14T15:00:00-04:00", mw: [0 x 60]}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-08, mw: 100, price: 2.001}
      - scarcity_flagged: {condition: minimum_total, start: "2023-08-14T15:00:00-04:00", end: "2023-08-14T20:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-08-14T15:00:00-04:00", mw: [0 x 60]}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-09, mw: 100, price: 2.001}
      - scarcity_flagged: {condition: minimum_total, start: "2023-09-14T15:00:00-04:00", end: "2023-09-14T20:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-09-14T15:00:00-04:00", mw: [0 x 60]}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-10, mw: 100, price: 2.001}
      - scarcity_flagged: {condition: minimum_total, start: "2023-10-14T15:00:00-04:00", end: "2023-10-14T20:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-10-14T15:00:00-04:00", mw: [0 x 60]}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-11, mw: 100, price: 2.001}
      - scarcity_flagged: {condition: minimum_total, start: "2023-11-14T15:00:00-04:00", end: "2023-11-14T20:00:00-04:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "2023-11-14T15:00:00-04:00", mw: [0 x 60]}
    expect:
      - {line: capacity.stop_loss, period: 2023-06, amount: 440100.00, status: final}
      - {line: capacity.stop_loss, period: 2023-07, amount: 440100.00, status: final}
      - {line: capacity.stop_loss, period: 2023-08, amount: 440100.00, status: final}
      - {line: capacity.stop_loss, period: 2023-09, amount: 440100.00, status: final}
      - {line: capacity.stop_loss, period: 2023-10, amount: 1259000.00, status: final}
      - {line: capacity.stop_loss, period: 2023-11, amount: 1750000.00, status: final}
  failure_to_cover:
    why: >
      Lesson 6E, pages 42 to 45. The inputs are ISO-NE's, not rebuilt. G1 has shown 175 of its 185 MW, and 10,000 kW x
      $1.71 = 17,100. DCR has shown more than it owes.
    events:
      - resource_registered: {resource: G1}
      - resource_registered: {resource: DCR, kind: active_demand_capacity}
      - capacity_obligation_acquired: {resource: G1, obligation: fca, month: 2023-06, mw: 180, price: 2.001}
      - capacity_obligation_acquired: {resource: G1, obligation: annual, month: 2023-06, mw: 10, price: 1.93, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: G1, obligation: monthly, month: 2023-06, mw: -5, price: 2.01, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: DCR, obligation: annual, month: 2023-06, mw: 1, price: 1.93, origin: reconfiguration}
      - maximum_output_demonstrated: {resource: G1, month: 2023-06, mw: 175}
      - maximum_output_demonstrated: {resource: DCR, month: 2023-06, mw: 3}
      - failure_to_cover_rate_published: {period: 2023-24, capacity_zone: "8500", rate: 1.71}
    expect:
      - {resource: G1, line: capacity.base, amount: 369430.00, status: final}
      - {resource: G1, line: capacity.failure_to_cover, amount: -17100.00, status: final}
      - {resource: DCR, line: capacity.failure_to_cover, amount: 0, status: final}
  load_charge:
    why: >
      Lesson 6D, PDF pages 18 to 25 of lesson 6C's file, and lesson 6E, page 63. The zone's figures are rebuilt to fit
      ISO-NE's totals, since it rounds the first customer's share to 121 MW. In June that one owes 121 - 36 - 40 = 45 MW at
      $3.189, which is 30 days of ISO-NE's 4,783.50. In July the second is 5 MW long, and is paid 15,945. In August
      17,100 of failure-to-cover charges go back over 1,500 MW, and 1,400 MW get 15,960.
    events:
      - peak_contribution_assigned: {participant: C1, load: A, capacity_zone: 8500, month: 2023-06, mw: 81}
      - load_obligation_adjusted: {participant: C1, adjustment: own, capacity_zone: 8500, month: 2023-06, mw: -36, origin: self_supply}
      - load_obligation_adjusted: {participant: C1, adjustment: bought, capacity_zone: 8500, month: 2023-06, mw: -40, origin: bilateral}
      - capacity_charges_published: {capacity_zone: 8500, month: 2023-06, requirement_mw: 12100, peak_mw: 8100, charge_rates: &rates {
          forward_auction: 1.939, annual_reconfiguration: 0.031, monthly_reconfiguration: 0, hqicc: 0.091, self_supply: 0.022,
          intermittent: 0, multi_year: 1.106, transmission_upgrade: 0, pool_planned_unit: 0}}
      - peak_contribution_assigned: {participant: C2, load: B, capacity_zone: 8500, month: 2023-07, mw: 250}
      - load_obligation_adjusted: {participant: C2, adjustment: own, capacity_zone: 8500, month: 2023-07, mw: -250, origin: self_supply}
      - load_obligation_adjusted: {participant: C2, adjustment: tie, capacity_zone: 8500, month: 2023-07, mw: -5, origin: hqicc}
      - capacity_charges_published: {capacity_zone: 8500, month: 2023-07, requirement_mw: 9900, peak_mw: 9900, charge_rates: *rates}
      - peak_contribution_assigned: {participant: C3, load: C, capacity_zone: 8500, month: 2023-08, mw: 1400}
      - capacity_charges_published: {capacity_zone: 8500, month: 2023-08, requirement_mw: 1500, peak_mw: 1500, charge_rates: {
          forward_auction: 0, annual_reconfiguration: 0, monthly_reconfiguration: 0, hqicc: 0, self_supply: 0, intermittent: 0,
          multi_year: 0, transmission_upgrade: 0, pool_planned_unit: 0, failure_to_cover: -0.0114}}
    expect:
      - {line: capacity_charge.load_obligation, period: 2023-06, amount: -143505.00, status: final}
      - {line: capacity_charge.load_obligation, period: 2023-07, amount: 15945.00, status: final}
      - {line: capacity_charge.load_obligation, period: 2023-08, amount: 15960.00, status: final}
