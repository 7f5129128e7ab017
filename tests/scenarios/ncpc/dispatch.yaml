# III.F.2.2.3, III.F.2.2.5 and III.F.2.3.10. The offer is 60 MW at $50 and 60 MW more at $80, so the economic point is
# 60 MW below $80 and 120 MW from there.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
      blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], start_up_fee: 6000}
  - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
scenarios:
  above_the_economic_point:
    why: >-
      III.F.2.2.3.5. 40 instructed MW cost 3,200; 50 delivered MW earn 3,000.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [60]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [110 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 200.00, status: final}
      - {line: ncpc.lost_opportunity, amount: 0, status: final}

  short_of_its_instruction:
    why: >-
      III.F.2.2.3.2.1(a). Only the 20 MW that it delivered: 20 x $20.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [60]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [80 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 400.00}

  excess_revenue_goes_to_the_commitment:
    why: >-
      III.F.2.2.2.4. 10 MW cost 800 and 50 MW earn 3,000, so the commitment credit is 6,000 - 600 - 2,200.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [60]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [70 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [110 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 0, status: final}
      - {line: ncpc.commitment, amount: 3200.00}

  negative_price:
    why: >-
      III.F.2.2.3.2.2(a). Below zero, output beyond the instruction does not count: 40 x ($80 + $10).
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [-10]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [110 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 3600.00}

  after_release_for_shutdown:
    why: >-
      III.F.2.2.3.1(a)(i). The hour after the order to shut down earns no dispatch credit.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [60, 60]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [60 x 12, 100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12, 100 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 0, status: final}

  instruction_missing:
    why: >-
      Output above the economic point may have been instructed, so the line waits for the instruction.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [60]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 0, status: incomplete, missing: dispatch_instructed of G1}

  commitment_missing:
    why: >-
      III.F.2.2.1(b) needs only an offer: 40 x $20. With no commitment at all, the release for dispatch is in doubt.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", revision: 1, retracted: true}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [60]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 800.00, status: incomplete, missing: commitment_issued of G1}

  held_down:
    why: >-
      III.F.2.2.5.3. 30 MW x ($100 - $80). It counts as revenue: 6,000 - 3,000 - 600 - 600.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 600.00, status: final}
      - {line: ncpc.commitment, amount: 1800.00}

  held_down_but_ran_higher:
    why: >-
      III.F.2.2.5.2(a)(i). Its output is the better of the two: 10 MW x $20.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [110 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 200.00}

  fell_short_by_itself:
    why: >-
      III.F.2.2.5.2(a)(i). Its instruction is the better of the two: 30 MW x $20.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [70 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 600.00}

  last_block_reaches_the_maximum:
    why: >-
      The blocks stop at 120 MW and the maximum is 150: 60 MW x $20.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          blocks: *usual, eco_max_mw: 150, revision: 1}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 1200.00}

  to_the_letter:
    why: >-
      III.F.2.2.5. With the parameter on, the 40 MW above the point are paid again: 40 x $20.
    events:
      - parameter_set: {name: ncpc.lost_opportunity_to_the_letter, first_day: 2023-01-01, value: true}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [60]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 800.00}
      - {line: ncpc.dispatch, amount: 800.00}

  held_down_for_reserves:
    why: >-
      III.F.2.2.5.2(a)(ii). The 30 MW earn $15 as reserves, which would not fit at 120 MW: 600 - 450.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
      - reserve_designated: {resource: G1, product: TMSR, start: "14:00", mw: [30 x 12]}
      - reserve_price_posted: {location: 4000, product: tmsr, start: "14:00", price: [15 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 150.00, status: final}

  reserves_that_fit_at_the_point:
    why: >-
      III.F.2.2.5.1(a). Its 20 MW of reserves fit above the ISO's point of 100 MW too, so their price is not needed:
      10 x $20.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12], economic_mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
      - reserve_designated: {resource: G1, start: "14:00", mw: [20 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 200.00, status: final}

  reserve_price_missing:
    why: >-
      The energy alone gives 600.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
      - reserve_designated: {resource: G1, product: tmsr, start: "14:00", mw: [30 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 600.00, status: incomplete,
          missing: reserve_price_posted at 4000 for tmsr}

  held_down_while_regulating:
    why: >-
      III.F.2.2.1(c). Nothing for the half hour of Regulation: 600 / 2.
    events:
      - regulation_provided: {resource: G1, start: "14:00", end: "14:30"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 300.00}

  rapid_response_pricing:
    why: >-
      III.F.2.3.10.4 and III.F.2.2.5.3. In the flagged half hour the 30 MW x $20 are paid as rapid response, and not
      again. Both count as revenue.
    events:
      - rapid_response_flagged: {start: "14:00", end: "14:30"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.rapid_response, amount: 300.00, status: final}
      - {line: ncpc.lost_opportunity, amount: 300.00}
      - {line: ncpc.commitment, amount: 1800.00}

  rapid_response_less_the_dispatch_credit:
    why: >-
      III.F.2.3.10.4. The 800 that it lost above its point is already a dispatch credit.
    events:
      - rapid_response_flagged: {start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [60]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 800.00}
      - {line: ncpc.rapid_response, amount: 0, status: final}

  rapid_response_with_reserves:
    why: >-
      III.F.2.3.10.2(c). Reserves at $30 beat energy's $20, so the best is 100 MW with 20 of reserves: 10 x $20 more
      than it got.
    events:
      - rapid_response_flagged: {start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
      - reserve_designated: {resource: G1, start: "14:00", mw: [20 x 12]}
      - reserve_price_posted: {location: 4000, start: "14:00", price: [30 x 12]}
    expect:
      - {line: ncpc.rapid_response, amount: 200.00, status: final}
      - {line: ncpc.lost_opportunity, amount: 0, status: final}

  rapid_response_of_a_dard:
    why: >-
      III.F.2.3.10.2(b) and III.F.2.3.10.3(d). By its instruction, it is held 30 MW down at $20 - $10.
    given: []
    events:
      - resource_registered: {resource: G1, kind: continuous_storage_dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_max_mw: 120,
          blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}], eco_min_mw: 0}
      - rapid_response_flagged: {start: "14:00", end: "15:00"}
      - regulation_provided: {resource: G1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [10]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [120 x 12]}
    expect:
      - {line: ncpc.rapid_response, amount: 300.00, status: final}

  not_dispatchable:
    why: >-
      III.F.2.2.1(c) and III.F.2.3.10.1. Neither credit.
    events:
      - resource_registered: {resource: G1, dispatchable: false, revision: 1}
      - rapid_response_flagged: {start: "14:00", end: "14:30"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.rapid_response, amount: 0, status: final}
      - {line: ncpc.lost_opportunity, amount: 0, status: final}
