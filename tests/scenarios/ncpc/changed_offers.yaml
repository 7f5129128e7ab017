# III.F.1(a) and (e): an offer that changes after a day-ahead commitment, or between the markets.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
scenarios:
  real_time_mitigation_of_a_carried_offer:
    why: III.F.1(a)(iv). $200 and 9,000 become $60 and 3,000. Against $40, 3,000 + 2 x 100 x 20.
    given: &carried
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 100,
          eco_max_mw: 100, blocks: [{mw: 100, price: 200}], start_up_fee: 9000, min_run_minutes: 120}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00", issued_at: "09:00"}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 24]}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40]}
    events:
      - offer_adjusted: {resource: G1, market: real_time, cause: mitigation, start: "14:00", end: "16:00",
          blocks: [{mw: 100, price: 60}], start_up_fee: 3000}
    expect:
      - {line: ncpc.commitment, amount: 7000.00, status: final}

  cost_verification_of_the_offer_before_a_re_offer:
    why: >-
      III.F.1(a)(viii). The commitment was made on the carried offer, whose verified price is $210.
      9,000 + 2 x 100 x 170 = 43,000.
    given: *carried
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "16:00", eco_min_mw: 100,
          eco_max_mw: 100, blocks: [{mw: 100, price: 300}], start_up_fee: 9000, submitted_at: "12:00"}
      - offer_adjusted: {resource: G1, market: real_time, cause: cost_verification, start: "14:00", end: "16:00",
          blocks: [{mw: 100, price: 210}]}
    expect:
      - {line: ncpc.commitment, amount: 43000.00, status: final}

  re_offer_without_its_fee:
    why: III.F.1(a)(v). A fee that is left out is a cut to $0, and the line says so. 2 x 100 x 160.
    given: *carried
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "16:00", eco_min_mw: 100,
          eco_max_mw: 100, blocks: [{mw: 100, price: 200}], submitted_at: "12:00"}
    expect:
      - {line: ncpc.commitment, amount: 32000.00, notice: has no start_up_fee}

  sloped_offer:
    why: Its blocks are read as flat, 9,000 + 2 x 100 x 160, and the amount is not trusted.
    given: *carried
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "16:00", eco_min_mw: 100,
          eco_max_mw: 100, blocks: [{mw: 100, price: 200}], start_up_fee: 9000, sloped: true}
    expect:
      - {line: ncpc.commitment, amount: 41000.00, status: incomplete, missing: a sloped offer is not supported}

  cancelled_after_a_cheaper_real_time_offer:
    why: III.F.2.3.6.2 and III.F.1(a)(v). Half of the Notification Time, on a fee cut from 8,000 to 4,000.
    given: &cancelled
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
          blocks: &block [{mw: 120, price: 50}], start_up_fee: 8000, notification_minutes: 240, start_up_minutes: 60}
      - commitment_issued: {resource: G1, commitment: c1, market: day_ahead, start: "14:00", end: "18:00",
          issued_at: "-1 13:30"}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "11:00"}
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *block, start_up_fee: 4000, submitted_at: "06:00"}
    expect:
      - {line: ncpc.cancelled_start, amount: 2000.00, status: final}

  cancelled_after_a_dearer_real_time_offer:
    why: III.F.1(a)(i). A rise does not count. Half of 8,000.
    given: *cancelled
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *block, start_up_fee: 9000, submitted_at: "06:00"}
    expect:
      - {line: ncpc.cancelled_start, amount: 4000.00}

  cancelled_and_mitigated_in_real_time:
    why: III.F.1(a)(iv). Half of 3,000.
    given: *cancelled
    events:
      - offer_adjusted: {resource: G1, market: real_time, cause: mitigation, start: "14:00", end: "18:00",
          start_up_fee: 3000}
    expect:
      - {line: ncpc.cancelled_start, amount: 1500.00}

  committed_before_the_market:
    why: >-
      III.F.1(a) and (e). The minimum keeps its $50, and the market dispatches above it at $75.
      4 x 5,000 + 2 x 7,500 + 10,000 - (32,000 + 4,000) = 9,000.
    given: &early
      - resource_registered: {resource: G1, min_run_minutes: 240}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 100, eco_max_mw: 200,
          blocks: [{mw: 100, price: 50}, {mw: 100, price: 55}], start_up_fee: 10000, submitted_at: "-2 08:00"}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 100, eco_max_mw: 200,
          blocks: [{mw: 100, price: 70}, {mw: 100, price: 75}], start_up_fee: 10000, submitted_at: "-1 10:00"}
      - commitment_issued: {resource: G1, commitment: c1, market: day_ahead, start: "14:00", end: "18:00",
          issued_at: "-2 12:00"}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [200, 200, 100, 100]}
      - price_posted: {location: 4000, market: day_ahead, start: "14:00", lmp: [80, 80, 20, 20]}
    events: []
    expect:
      - {line: ncpc.day_ahead, amount: 9000.00, status: final}

  committed_before_the_market_on_the_whole_offer:
    why: With the parameter, the MW above the minimum cost $55 too, which is 2 x 100 x 20 less.
    given: *early
    events:
      - parameter_set: {name: ncpc.early_commitment_fixes_whole_offer, first_day: 2023-01-01, value: true}
    expect:
      - {line: ncpc.day_ahead, amount: 5000.00}
