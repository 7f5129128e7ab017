# III.F.1(b). The usual offer is 60 MW at $50 and 60 MW more at $80.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
scenarios:
  day_ahead_minimum_earns_nothing:
    why: >-
      III.F.1(b)(i). No fees, and the minimum costs the lower of -$150 and the price, so even -$200 leaves no loss.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], self_scheduled: true, start_up_fee: 5000, no_load_fee: 100}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "14:00", lmp: [-200]}
    expect:
      - {line: ncpc.day_ahead, amount: 0, status: final}

  day_ahead_above_the_minimum:
    why: >-
      III.F.1(b)(i). 60 x -$160 + 30 x $80 - 90 x -$160 = 7,200.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true, start_up_fee: 5000, no_load_fee: 100}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [90]}
      - price_posted: {location: 4000, market: day_ahead, start: "14:00", lmp: [-160]}
    expect:
      - {line: ncpc.day_ahead, amount: 7200.00}

  day_ahead_storage_dard:
    why: >-
      III.F.1(b)(i). Its minimum is valued at the cap, so $40 against its $30 bid is no loss.
    given: []
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, self_scheduled: true, blocks: [{mw: 60, price: 30}]}
      - day_ahead_cleared: {resource: G1, start: "02:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "02:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 0, status: final}

  real_time_minimum_is_left_out:
    why: >-
      III.F.1(b)(ii) and III.F.2.2.2.4.1. The minimum has no cost and no revenue, even at -$20. The 30 MW above it
      earn a dispatch credit of 30 x $100. The offer and the dispatch make the commitment.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true, start_up_fee: 5000, no_load_fee: 100}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [-20]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}
      - {line: ncpc.dispatch, amount: 3000.00, status: final}

  self_scheduled_revenue_offsets_nothing:
    why: >-
      III.F.2.2.2.4.1. The pool-scheduled hour loses 600. The self-scheduled hour's 60 x $70 is left out, so it does
      not offset that.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "15:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, min_run_minutes: 120}
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "16:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 70]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 600.00}

  ramping_for_a_self_schedule:
    why: >-
      III.F.2.2.2.4.1. What it pays at -$20 to ramp on and off is its own affair.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", self_scheduled: true}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [-20, -20, -20]}
      - meter_read: {resource: G1, start: "13:30", mw: [30 x 6, 60 x 12, 30 x 6]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}

  self_dispatched:
    why: >-
      III.F.1(b)(ii). It asked for 90 MW, so only the 10 MW above that earn a dispatch credit: 10 x $40. The 90 MW
      cost -$150 and no fees.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_dispatch_mw: 90, start_up_fee: 5000, no_load_fee: 100}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 12]}
    expect:
      - {line: ncpc.dispatch, amount: 400.00}
      - {line: ncpc.commitment, amount: 0, status: final}

  extended_to_the_minimum_run_time:
    why: >-
      III.F.1(b)(iii). One hour offered with a two-hour Minimum Run Time makes the second a Self-Schedule too. Only
      the third loses 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "15:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true, min_run_minutes: 120}
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40, 40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 600.00, hours: {"17": 600.00}}

  earlier_commitment_counts_first:
    why: >-
      III.F.1(b)(iii). The committed hour before it completes the Minimum Run Time, so the hour after is pool-
      scheduled: 600 + 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "13:00", end: "14:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, min_run_minutes: 120}
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "15:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true, min_run_minutes: 120}
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "13:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [40, 40, 40]}
      - meter_read: {resource: G1, start: "13:00", mw: [60 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 1200.00}

  gap_shorter_than_the_minimum_down_time:
    why: >-
      III.F.1(b)(iii). The hour between two Self-Schedules is one too, so its loss of 600 is not paid.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "15:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true, min_down_minutes: 120}
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "16:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - offer_submitted: {resource: G1, market: real_time, start: "16:00", end: "17:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40, 40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}

  gap_as_long_as_the_minimum_down_time:
    why: >-
      III.F.1(b)(iii). It could have shut down, so the hour between is pool-scheduled: 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "15:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true, min_down_minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "16:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - offer_submitted: {resource: G1, market: real_time, start: "16:00", end: "17:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40, 40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 600.00}
