# III.F.2.3.5. The price to condense is $120 an hour, and a start costs 500.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
      blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], condensing_price: 120, condensing_start_up_fee: 500}
scenarios:
  from_offline:
    why: >-
      III.F.2.3.5.2. 1.5 x 120 + 500.
    events:
      - condensing_instructed: {resource: G1, start: "14:00", end: "15:30", reasons: [voltage]}
    expect:
      - {line: ncpc.condensing, amount: 680.00, status: final, reasons: {voltage: 680.00}}

  from_generating:
    why: >-
      III.F.2.3.5.2. 1.5 x 120.
    events:
      - condensing_instructed: {resource: G1, start: "14:00", end: "15:30", from_offline: false}
    expect:
      - {line: ncpc.condensing, amount: 180.00}

  extended:
    why: >-
      One start for two instructions in a row: 2 x 120 + 500.
    events:
      - condensing_instructed: {resource: G1, start: "14:00", end: "15:00"}
      - condensing_instructed: {resource: G1, start: "15:00", end: "16:00"}
    expect:
      - {line: ncpc.condensing, amount: 740.00}

  still_condensing:
    why: >-
      Half an hour so far: 60 + 500.
    now: "14:30"
    events:
      - condensing_instructed: {resource: G1, start: "14:00", end: "15:30"}
    expect:
      - {line: ncpc.condensing, amount: 560.00, status: provisional}
