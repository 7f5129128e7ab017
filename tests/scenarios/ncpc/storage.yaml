# III.F.2.2 for storage. The DARD bids $50 for its first 60 MW and $20 for 60 MW more.
day: 2023-07-05
scenarios:
  binary_dard_commitment:
    why: >-
      III.F.2.2.2.7. The minimum run costs 60 x ($60 - $50). After it the hours net +600 and -1,200: the best stop
      leaves 600 and the actual is -600. 600 + 1,200.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "01:00", end: "04:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "01:00", lmp: [60, 40, 70]}
      - meter_read: {resource: G1, start: "01:00", mw: [60 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 1800.00, status: final}

  binary_dard_in_the_money:
    why: >-
      III.F.2.2.2.7(a). At $40 it consumes for less than it bid.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "01:00", end: "02:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "01:00", lmp: [40]}
      - meter_read: {resource: G1, start: "01:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}

  binary_dard_raises_its_bid:
    why: >-
      III.F.1(a)(v). A higher bid counts: 60 x ($60 - $55).
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}]}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 55}, {mw: 60, price: 20}], submitted_at: "00:30"}
      - commitment_issued: {resource: G1, commitment: c1, start: "01:00", end: "02:00", issued_at: "00:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "01:00", lmp: [60]}
      - meter_read: {resource: G1, start: "01:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 300.00}

  binary_dard_lost_opportunity_lowers_its_cost:
    why: >-
      III.F.2.2.5.1(b) and III.F.2.2.2.3(c). Held 30 MW down at $10, it loses 30 x $10. That hour nets 2,400 + 300 +
      300 against the next one's 60 x $60.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}], min_run_minutes: 120}
      - commitment_issued: {resource: G1, commitment: c1, start: "01:00", end: "03:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "01:00", lmp: [10, 110]}
      - dispatch_instructed: {resource: G1, start: "01:00", mw: [90 x 12, 60 x 12]}
      - meter_read: {resource: G1, start: "01:00", mw: [90 x 12, 60 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 300.00}
      - {line: ncpc.commitment, amount: 600.00}

  dard_dispatched_up:
    why: >-
      III.F.2.2.4. 30 instructed MW above its point cost $40 and are worth $20. The 10 MW beyond its instruction count
      for nothing.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "01:00", end: "02:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "01:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "01:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "01:00", mw: [100 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 600.00, status: final}

  dard_postured_up:
    why: >-
      III.F.2.2.1(b)(iv). Postured with no commitment, it takes 60 MW at $10 above its bid.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_max_mw: 120,
          blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}], eco_min_mw: 0}
      - resource_postured: {resource: G1, start: "01:00", end: "02:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "01:00", lmp: [60]}
      - dispatch_instructed: {resource: G1, start: "01:00", mw: [60 x 12]}
      - meter_read: {resource: G1, start: "01:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 600.00, status: final}

  continuous_dard_regulating:
    why: >-
      III.F.2.2.4.1 and III.F.2.2.4.2. While its ATRR regulates, the instruction counts and the meter does not: 30 x
      $20.
    events:
      - resource_registered: {resource: G1, kind: continuous_storage_dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_max_mw: 120,
          blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}], eco_min_mw: 0}
      - regulation_provided: {resource: G1, start: "01:00", end: "02:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "01:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "01:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "01:00", mw: [50 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 600.00, status: final}
      - {line: ncpc.commitment, amount: 0, status: final}

  continuous_dard_not_regulating:
    why: >-
      III.F.2.2.4.1. Its meter is not above its point of 60 MW.
    events:
      - resource_registered: {resource: G1, kind: continuous_storage_dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_max_mw: 120,
          blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}], eco_min_mw: 0}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "01:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "01:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "01:00", mw: [50 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 0, status: final}

  continuous_generator_regulating:
    why: >-
      III.F.2.2.3.1(b) and III.F.2.2.5.2(a)(i). By its instruction: 30 MW above its point at $80 - $60, then 30 MW
      below it at $100 - $80.
    events:
      - resource_registered: {resource: G1, kind: continuous_storage_generator}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_max_mw: 120,
          blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], eco_min_mw: 0}
      - regulation_provided: {resource: G1, start: "14:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [60, 100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [20 x 12, 120 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 600.00, status: final}
      - {line: ncpc.lost_opportunity, amount: 600.00, status: final}

  rapid_response_while_regulating:
    why: >-
      III.F.2.3.10.3(b). By its instruction, not its meter: 30 MW x ($100 - $80).
    events:
      - resource_registered: {resource: G1, kind: continuous_storage_generator}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_max_mw: 120,
          blocks: *usual, eco_min_mw: 0}
      - rapid_response_flagged: {start: "14:00", end: "15:00"}
      - regulation_provided: {resource: G1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [120 x 12]}
    expect:
      - {line: ncpc.rapid_response, amount: 600.00, status: final}

  rapid_response_of_a_dard_by_its_meter:
    why: >-
      III.F.2.3.10.3(c). Its consumption is the better of the two: 10 MW x ($20 - $10).
    events:
      - resource_registered: {resource: G1, kind: dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_max_mw: 120,
          blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}], eco_min_mw: 0}
      - rapid_response_flagged: {start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [10]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [110 x 12]}
    expect:
      - {line: ncpc.rapid_response, amount: 100.00, status: final}

  other_dard:
    why: >-
      III.F.2.2.1. It has no dispatch credit for the first hour, but is paid 30 x $10 for being held down in the
      second.
    events:
      - resource_registered: {resource: G1, kind: dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_max_mw: 120,
          blocks: [{mw: 60, price: 50}, {mw: 60, price: 20}], eco_min_mw: 0}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "01:00", lmp: [40, 10]}
      - dispatch_instructed: {resource: G1, start: "01:00", mw: [90 x 24]}
      - meter_read: {resource: G1, start: "01:00", mw: [90 x 24]}
    expect:
      - {line: ncpc.dispatch, amount: 0, status: final}
      - {line: ncpc.lost_opportunity, amount: 300.00, status: final}
