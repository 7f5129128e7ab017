# III.F.1(a) to (e). The usual offer is 60 MW at $50 and 60 MW more at $80. At the minimum and a price of $40, an hour
# loses 600.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
scenarios:
  dearer_after_the_commitment:
    why: >-
      III.F.1(a)(i). The re-offer came after the decision, so the first offer's price and fees hold: 600 + 1,000 +
      100.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], start_up_fee: 1000, no_load_fee: 100}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "12:00", blocks: [{mw: 60, price: 70}, {mw: 60, price: 90}],
          start_up_fee: 5000, no_load_fee: 500}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", issued_at: "10:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 1700.00, status: final}

  dearer_before_the_commitment:
    why: >-
      III.F.1(a)(i). The decision was made on the re-offer: 60 x $30 + 5,000 + 500.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000, no_load_fee: 100}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "12:00", blocks: [{mw: 60, price: 70}, {mw: 60, price: 90}],
          start_up_fee: 5000, no_load_fee: 500}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", issued_at: "13:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 7300.00}

  dispatch_uses_the_offer_of_its_time:
    why: >-
      III.F.1(a). Above the minimum, $80 holds until the re-offer at 14:30 and $100 after it: 30 MW x ($40 + $60) / 2
      = 1,500.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "14:30", blocks: [{mw: 60, price: 70}, {mw: 60, price: 100}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", issued_at: "10:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 1500.00}
      - {line: ncpc.commitment, amount: 600.00}

  raised_minimum:
    why: >-
      III.F.1(a)(ii). The minimum goes up to 90 MW, which are all costed at the $50 of the old one: 90 x $10.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_max_mw: 120,
          blocks: *usual, submitted_at: "12:00", eco_min_mw: 90}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", issued_at: "10:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 900.00}
      - {line: ncpc.dispatch, amount: 0}

  minimum_generation_emergency:
    why: >-
      III.F.1(a)(iii). The minimum is 40 MW, so 40 x $10 is commitment and the other 20 x $10 is dispatch, for the
      emergency.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, emergency_min_mw: 40}
      - minimum_generation_declared: {start: "14:00", end: "15:00"}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [60 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 400.00}
      - {line: ncpc.dispatch, amount: 200.00, reasons: {minimum_generation_emergency: 200.00}}

  no_emergency:
    why: >-
      III.F.1(a)(iii). The Emergency Minimum Limit does nothing by itself: 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, emergency_min_mw: 40}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [60 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 600.00}
      - {line: ncpc.dispatch, amount: 0}

  mitigated:
    why: >-
      III.F.1(a)(iv). Mitigation lowers the price to $45 and the fee to 400, and does not raise the no-load: 300 + 400
      + 100.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000, no_load_fee: 100}
      - offer_adjusted: {resource: G1, start: "00:00", end: "24:00", market: real_time, cause: mitigation,
          blocks: [{mw: 120, price: 45}], start_up_fee: 400, no_load_fee: 300}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 800.00}

  cost_verified:
    why: >-
      III.F.1(a)(viii). The verified $55 replaces the offer's price: 60 x $15.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - offer_adjusted: {resource: G1, start: "00:00", end: "24:00", market: real_time, cause: cost_verification,
          blocks: [{mw: 120, price: 55}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 900.00}

  cheaper_before_the_end:
    why: >-
      III.F.1(a)(v). A reduction during the commitment counts for the hours that it names: 60 x $5 + 400. Its higher
      no-load does not: 100.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000, no_load_fee: 100}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "14:30", blocks: [{mw: 60, price: 45}, {mw: 60, price: 80}],
          start_up_fee: 400, no_load_fee: 300}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", issued_at: "10:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 800.00}

  cheaper_after_the_end:
    why: >-
      III.F.1(a)(v). Too late to count: 600 + 1,000.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "15:00", blocks: [{mw: 60, price: 45}, {mw: 60, price: 80}],
          start_up_fee: 400}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", issued_at: "10:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 1600.00}

  cheaper_real_time_offer_leaves_day_ahead_alone:
    why: >-
      III.F.1(a)(v). The day-ahead credit stays 600.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "06:00", blocks: [{mw: 120, price: 41}]}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "14:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00}

  day_ahead_offer_carries_over:
    why: >-
      III.F.1(a). At the decision only the day-ahead offer was in place: 600.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "12:00", blocks: [{mw: 120, price: 70}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", issued_at: "10:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 600.00, status: final}

  approved_early_release:
    why: >-
      III.F.1(a)(vi). Released at 13:00 with approval, it gets the lesser of the two hours' offers: 60 x $5 and a fee
      of 1,000, then 600 for the scheduled hour.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "13:00", end: "14:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 45}, {mw: 60, price: 80}], start_up_fee: 3000, no_load_fee: 200}
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "15:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - resource_started: {resource: G1, scheduled_at: "14:00", released_at: "13:00", approved: true}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [40, 40]}
      - meter_read: {resource: G1, start: "13:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 1900.00, status: final, hours: {"14": 800.00, "15": 1100.00}}

  hot_after_condensing:
    why: >-
      III.F.1(a)(vii). The commitment says cold, but it was condensing: 600 + 300.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: {cold: 900, intermediate: 600, hot: 300}}
      - condensing_instructed: {resource: G1, start: "13:00", end: "14:00"}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 900.00}

  demand_response_at_its_submitted_price:
    why: >-
      III.F.1(a)(ix). It offered $5, below any threshold price, and is costed at $5: 60 x ($5 - $1) x 1.055.
    given: []
    events:
      - resource_registered: {resource: G1, kind: demand_response}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 120, price: 5}]}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "14:00", lmp: [1]}
    expect:
      - {line: ncpc.day_ahead, amount: 253.20}

  minimum_run_into_the_next_day:
    why: >-
      III.F.1(d). Committed day-ahead, it keeps the last hour's $50 through its two hours: 600 on each day. The third
      hour is at the next day's $70: 1,800.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, min_run_minutes: 120}
      - offer_submitted: {resource: G1, market: day_ahead, start: "+1 00:00", end: "+1 24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 120, price: 70}]}
      - day_ahead_cleared: {resource: G1, start: "23:00", mw: [60, 60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "23:00", lmp: [40, 40, 40]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00, period: 2023-07-05}
      - {line: ncpc.day_ahead, amount: 2400.00, period: 2023-07-06, hours: {"01": 600.00, "02": 1800.00}}

  committed_the_day_before:
    why: >-
      III.F.1(d). Committed before the Operating Day, it keeps the last hour's offer after midnight: 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, min_run_minutes: 120}
      - offer_submitted: {resource: G1, market: real_time, start: "+1 00:00", end: "+1 24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 120, price: 70}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "23:00", end: "+1 01:00", issued_at: "-1 17:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "23:00", lmp: [40, 40]}
      - meter_read: {resource: G1, start: "23:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 600.00, status: final, period: 2023-07-06}

  committed_during_the_day:
    why: >-
      III.F.1(d). Committed during the day, it takes the second day's own offer: 60 x $30.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, min_run_minutes: 120}
      - offer_submitted: {resource: G1, market: real_time, start: "+1 00:00", end: "+1 24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 120, price: 70}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "23:00", end: "+1 01:00", issued_at: "20:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "23:00", lmp: [40, 40]}
      - meter_read: {resource: G1, start: "23:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 1800.00, status: final, period: 2023-07-06}

  committed_before_the_day_ahead_market:
    why: >-
      III.F.1(e). The offer in place at the commitment holds, not the dearer one that the market saw: 600.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, submitted_at: "-3 09:00"}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "-1 09:00", blocks: [{mw: 120, price: 70}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", market: day_ahead,
          issued_at: "-2 12:00"}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "14:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00}

  cleared_on_the_last_offer:
    why: >-
      III.F.1(a). With no earlier commitment, the market used the last day-ahead offer: 60 x $30.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, submitted_at: "-3 09:00"}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "-1 09:00", blocks: [{mw: 120, price: 70}]}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "14:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 1800.00}

  early_commitment_cancelled_before_the_market:
    why: >-
      III.F.1(e). The commitment was gone when the offer that cleared was made, so it fixes nothing: 60 x $30.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, submitted_at: "-3 09:00"}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "-1 09:00", blocks: [{mw: 120, price: 70}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", issued_at: "-2 12:00"}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "-2 18:00"}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "14:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 1800.00}
