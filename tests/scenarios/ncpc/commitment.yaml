# III.F.2.2.2. The usual offer is 60 MW at $50 and 60 MW more at $80. At the minimum, an hour nets 60 x (price - $50).
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
scenarios:
  minimum_run_and_after:
    why: >-
      III.F.2.2.2.5. The first two hours net -600 + 300 - 1,000 - 200 = -1,500. The later ones net +1,100, -700 and
      -1,300: the best stop leaves 1,100 and the actual is -900, so 2,000 more.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], start_up_fee: 1000, no_load_fee: 100, min_run_minutes: 120}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - commitment_issued: {resource: G1, commitment: c2, start: "16:00", end: "19:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 55, 70, 40, 30]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 60]}
    expect:
      - {line: ncpc.commitment, amount: 3500.00, status: final,
          hours: {"15": 1200.00, "16": 300.00, "18": 700.00, "19": 1300.00}}
      - {table: commitment_periods, period: 2023-07-05, row: {participant: P1, start: "2023-07-05T16:00:00-04:00",
          min_run_end: "2023-07-05T16:00:00-04:00", eco_max_mw: 120}}
      - {table: intervals, period: 2023-07-05, row: {start: "2023-07-05T18:55:00-04:00", economic_mw: 60, cost: 258.33,
          revenue: 150, accrued_credit: 3500}}

  later_gain_makes_up_a_loss:
    why: >-
      III.F.2.2.2.5(b). After the Minimum Run Time it nets -600 and then +1,200, so running to the end was best.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [50, 40, 70]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}

  fee_beyond_the_minimum_run_time:
    why: >-
      III.F.2.2.2.3.2(a). 2,000 over the whole commitment. The minimum run nets 1,200 - 1,000, which does not offset
      the later hour's -1,000.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 2000}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [70, 50]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 1000.00}

  minimum_run_in_two_commitment_periods:
    why: >-
      III.F.2.2.2.5(a). Each period's part stands alone, and the fee reaches the end of the second: 600 + 500, while
      the second nets 1,200 - 500.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000, min_run_minutes: 120}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - commitment_issued: {resource: G1, commitment: c2, start: "15:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 70]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 1100.00}

  two_starts:
    why: >-
      III.F.2.2.2.1(a). A gap makes a second period with a second fee: (1,000 + 600) + (1,000 - 300).
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000}
      - commitment_issued: {resource: G1, commitment: c1, start: "08:00", end: "09:00"}
      - commitment_issued: {resource: G1, commitment: c2, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "08:00", lmp: [40]}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [55]}
      - meter_read: {resource: G1, start: "08:00", mw: [60 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 2300.00, status: final}

  overlapping_commitments:
    why: >-
      III.F.2.2.2.1(a). Overlapping intervals count once, with one start: 1,000 + 3 x 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - commitment_issued: {resource: G1, commitment: c2, start: "15:00", end: "17:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40, 40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 2800.00}

  change_of_designation:
    why: >-
      III.F.2.2.2.1(b). The hour committed as a fast start is a new period, so its gain of 1,200 does not make up the
      600 before it.
    events:
      - resource_registered: {resource: G1, start: "16:00", fast_start: true}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - commitment_issued: {resource: G1, commitment: c2, start: "16:00", end: "17:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [50, 40, 70]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 600.00}

  output_below_the_economic_point:
    why: >-
      III.F.2.2.2.2.1. It made only 30 MW: 30 x $10.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [60 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [30 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 300.00, status: final}

  output_above_its_instruction:
    why: >-
      III.F.2.2.2.2.1(b). Cost and revenue both stop at the economic point of 60 MW: 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [60 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [70 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 600.00}
      - {line: ncpc.dispatch, amount: 0, status: final}

  regulating:
    why: >-
      III.F.2.2.2.2.1(b)(i). With no dispatch credit to be had, all 70 MW earn: 3,000 - 2,800. At -$10 only 60 MW do:
      3,000 + 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, min_run_minutes: 120}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - regulation_provided: {resource: G1, start: "14:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, -10]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [70 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [70 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 3800.00}
      - {line: ncpc.dispatch, amount: 0, status: final}

  given_economic_point:
    why: >-
      III.F.2.2.2.2.1(a). The ISO's own point of 90 MW holds: 3,000 + 30 x $80 - 90 x $40.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12], economic_mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 1800.00}
      - {line: ncpc.dispatch, amount: 0}

  ramp_rate_holds_the_point_up:
    why: >-
      III.F.2.2.2.2.1(a). It stays at 120 MW after the price falls to $40, and could shed 20 MW an interval. Its point
      is 100 MW, but it is costed at 100, 80 and 60: (6,200 + 4,600 + 3,000 - 3 x 4,000) / 12 = 150.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, ramp_mw_per_minute: 4}
      - commitment_issued: {resource: G1, commitment: c1, start: "13:00", end: "14:15"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [90, 40]}
      - dispatch_instructed: {resource: G1, start: "13:00", mw: [120 x 12, 100, 80, 60]}
      - meter_read: {resource: G1, start: "13:00", mw: [120 x 15]}
    expect:
      - {line: ncpc.commitment, amount: 150.00}

  ramp_rate_holds_the_point_down:
    why: >-
      III.F.2.2.5. From 60 MW it can reach only 80, so an instruction of 80 loses it nothing.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, ramp_mw_per_minute: 4}
      - commitment_issued: {resource: G1, commitment: c1, start: "13:00", end: "14:05"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [50, 100]}
      - dispatch_instructed: {resource: G1, start: "13:00", mw: [60 x 12, 80]}
      - meter_read: {resource: G1, start: "13:00", mw: [60 x 12, 80]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 0, status: final}

  ramp_revenue:
    why: >-
      III.F.2.2.2.4 and III.F.2.2.2.3.1(a). Ramping on earns 30 MW x $40 for half an hour and costs nothing. That 600
      is shared over two hours: 2 x (600 - 300).
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, min_run_minutes: 120}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [40, 40, 40]}
      - meter_read: {resource: G1, start: "13:25", mw: [0, 30 x 6, 60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 600.00, status: final, hours: {"15": 300.00, "16": 300.00}}

  ramp_reading_missing:
    why: >-
      The five known intervals of the ramp earn 500, and the sixth is named: 600 - 500.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [40, 40]}
      - meter_read: {resource: G1, start: "13:30", mw: [30 x 5]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 100.00, status: incomplete, missing: "meter_read of G1, 2023-07-05 13:55-14:00"}

  output_that_never_stopped:
    why: >-
      It makes 30 MW between two runs. The last quarter hour is the second start's ramp, so that run nets 1,200 + 600
      - 300. The rest is the first one's shutdown, which leaves its 1,200 + 600 alone.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1200, start_up_minutes: 15}
      - commitment_issued: {resource: G1, commitment: c1, start: "12:00", end: "13:00"}
      - commitment_issued: {resource: G1, commitment: c2, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "12:00", lmp: [40, 40, 40]}
      - meter_read: {resource: G1, start: "12:00", mw: [60 x 12, 30 x 12, 60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 3300.00, status: final}

  ramp_revenue_before_midnight:
    why: >-
      III.F.2.2.2.4. The 600 earned the evening before counts against the run: 1,000 + 600 - 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000}
      - commitment_issued: {resource: G1, commitment: c1, start: "00:00", end: "01:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "-1 23:00", lmp: [40, 40]}
      - meter_read: {resource: G1, start: "-1 23:30", mw: [30 x 6, 60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 1000.00, status: final}

  revenue_after_release_for_shutdown:
    why: >-
      III.F.2.2.2.2.1(b)(iii). The hour after the minimum run loses 600, and shutting down earns 30 MW x $40 for a
      quarter hour at no cost: 300. The minimum run's 600 is untouched.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40, 40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [60 x 24, 30 x 3]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 24, 30 x 3, 0]}
    expect:
      - {line: ncpc.commitment, amount: 900.00, status: final}
      - {line: ncpc.dispatch, amount: 0, status: final}

  no_load_for_part_of_an_hour:
    why: >-
      III.F.2.2.2.3.3 and III.F.1(c). 20 minutes of a 300 No-Load Fee.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, no_load_fee: 300}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:40", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [50]}
      - meter_read: {resource: G1, start: "14:40", mw: [60 x 4]}
    expect:
      - {line: ncpc.commitment, amount: 100.00}

  late_start:
    why: >-
      III.F.2.2.2.3.2(a)(i). An hour late is 30 minutes over, of 180: 1,800 x 5/6.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - resource_started: {resource: G1, scheduled_at: "14:00", released_at: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "15:00", lmp: [50, 50]}
      - meter_read: {resource: G1, start: "15:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 1500.00, status: final}

  half_an_hour_late:
    why: >-
      III.F.2.2.2.3.2(a)(i). 30 minutes cost nothing: 1,800.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - resource_started: {resource: G1, scheduled_at: "14:00", released_at: "14:30"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [50]}
      - meter_read: {resource: G1, start: "14:30", mw: [60 x 6]}
    expect:
      - {line: ncpc.commitment, amount: 1800.00, status: final}

  synchronized_early_without_approval:
    why: >-
      III.F.2.2.2.3.2(a)(ii). It was due to synchronize at 13:30, so the fee is lost and 600 remains.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800, start_up_minutes: 30}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - resource_started: {resource: G1, scheduled_at: "14:00", synchronized_at: "13:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [40, 40]}
      - meter_read: {resource: G1, start: "13:00", mw: [0 x 12, 60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 600.00, status: final}

  synchronized_on_time:
    why: >-
      III.F.2.2.2.3.2(a)(ii). 1,800 + 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800, start_up_minutes: 30}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - resource_started: {resource: G1, scheduled_at: "14:00", synchronized_at: "13:30"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [40, 40]}
      - meter_read: {resource: G1, start: "13:00", mw: [0 x 12, 60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 2400.00, status: final}

  tripped:
    why: >-
      III.F.2.2.2.3.2(a)(iii) and III.F.2.2.2.1(c). It is out for the middle hour and returns to the same commitment:
      two thirds of 1,800, and two hours of no-load.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800, no_load_fee: 100, min_run_minutes: 180}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - resource_tripped: {resource: G1, start: "15:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [50, 50, 50]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12, 0 x 12, 60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 1400.00, status: final}

  tripped_by_the_network:
    why: >-
      III.F.2.2.2.3.2(a)(iii). The whole 1,800 stays, with two hours of no-load.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800, no_load_fee: 100, min_run_minutes: 180}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - resource_tripped: {resource: G1, start: "15:00", end: "16:00", transmission_related: true}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [50, 50, 50]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12, 0 x 12, 60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 2000.00}

  zero_reading_is_no_trip:
    why: >-
      III.F.2.2.2.3.2(a)(iii). Without a trip, 1,800 and three hours of no-load.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800, no_load_fee: 100, min_run_minutes: 180}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [50, 50, 50]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12, 0 x 12, 60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 2100.00}

  restart_at_the_isos_request:
    why: >-
      III.F.2.2.2.3.2(a)(v). Two thirds of the cold 1,800, and the hot 500 in the last hour.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: {cold: 1800, intermediate: 900, hot: 500},
          min_run_minutes: 180}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - resource_tripped: {resource: G1, start: "15:00", end: "16:00", restart_requested: true}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [50, 50, 50]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12, 0 x 12, 60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 1700.00, hours: {"15": 600.00, "17": 1100.00}}

  shut_down_early:
    why: >-
      III.F.2.2.2.3.2(a)(iv). The ISO ends it after one of three hours: the whole 1,800, and 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800, min_run_minutes: 180, notification_minutes: 60}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 2400.00, status: final}
      - {line: ncpc.cancelled_start, amount: 0, status: final}

  called_off_while_ramping:
    why: >-
      III.F.2.2.2.3.2(a)(iv). It had synchronized, so this is no cancelled start. It keeps the fee, less 30 MW x $40
      for a quarter hour.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800, notification_minutes: 60, start_up_minutes: 30}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "13:45"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [40]}
      - meter_read: {resource: G1, start: "13:30", mw: [30 x 3]}
    expect:
      - {line: ncpc.commitment, amount: 1500.00, status: final}
      - {line: ncpc.cancelled_start, amount: 0, status: final}

  called_off_before_midnight:
    why: >-
      III.F.2.2.2.3.2(a)(iv). The start was due at midnight, so its day has the 1,800 less the 300 earned the evening
      before.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800, notification_minutes: 60, start_up_minutes: 30}
      - commitment_issued: {resource: G1, commitment: c1, start: "00:00", end: "03:00"}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "-1 23:45"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "-1 23:00", lmp: [40]}
      - meter_read: {resource: G1, start: "-1 23:30", mw: [30 x 3]}
    expect:
      - {line: ncpc.commitment, amount: 1500.00, status: final, period: 2023-07-05}

  fee_over_midnight:
    why: >-
      III.F.2.2.2.3.2(a)(vi). 3,000 over three hours. Each day settles alone: 1,000 - 300, and 2,000 + 2 x 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "+1 24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 3000, min_run_minutes: 180}
      - commitment_issued: {resource: G1, commitment: c1, start: "23:00", end: "+1 02:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "23:00", lmp: [55, 40, 40]}
      - meter_read: {resource: G1, start: "23:00", mw: [60 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 700.00, status: final, period: 2023-07-05}
      - {line: ncpc.commitment, amount: 3200.00, status: final, period: 2023-07-06}

  open_over_midnight:
    why: >-
      Ended at 01:00, the run would spread its 3,000 over two hours. The first day waits for the real end.
    now: "+1 01:00"
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "+1 24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 3000, min_run_minutes: 180}
      - commitment_issued: {resource: G1, commitment: c1, start: "23:00", end: "+1 02:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "23:00", lmp: [50, 50]}
      - meter_read: {resource: G1, start: "23:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 1500.00, status: provisional, period: 2023-07-05}
      - {line: ncpc.commitment, amount: 1500.00, status: provisional, period: 2023-07-06}

  long_run_pays_one_start:
    why: >-
      Committed for a day at a time, it pays its 2,400 on the first day alone. The energy breaks even.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "+3 24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 2400}
      - commitment_issued: {resource: G1, commitment: c1, start: "00:00", end: "24:00"}
      - commitment_issued: {resource: G1, commitment: c2, start: "24:00", end: "+1 24:00"}
      - commitment_issued: {resource: G1, commitment: c3, start: "+1 24:00", end: "+2 24:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "00:00", lmp: [50 x 72]}
      - meter_read: {resource: G1, start: "00:00", mw: [60 x 72], minutes: 60}
    expect:
      - {line: ncpc.commitment, amount: 2400.00, status: final, period: 2023-07-05}
      - {line: ncpc.commitment, amount: 2400.00, status: final}

  extension_after_midnight_is_no_start:
    why: >-
      III.F.2.2.2.3.2(a). The fee ended with the first commitment, so the second day has only its 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "+1 24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 3000}
      - commitment_issued: {resource: G1, commitment: c1, start: "23:00", end: "24:00"}
      - commitment_issued: {resource: G1, commitment: c2, start: "24:00", end: "+1 01:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "23:00", lmp: [50, 40]}
      - meter_read: {resource: G1, start: "23:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 3000.00, period: 2023-07-05}
      - {line: ncpc.commitment, amount: 600.00, period: 2023-07-06}

  day_ahead_hours:
    why: >-
      III.F.2.2.2.8(a) and (b). Fees and the minimum cost nothing, and the minimum's negative revenue is left out.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 3000, no_load_fee: 100}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [10, -30]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}

  extension_of_day_ahead_hours:
    why: >-
      III.F.2.2.2.8(a). The real-time hour needs no start, and loses 600 + 100.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 3000, no_load_fee: 100}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - commitment_issued: {resource: G1, commitment: c1, start: "15:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 700.00, status: final}

  started_ahead_of_day_ahead_hours:
    why: >-
      III.F.2.2.2.8(a). The fee is spread over both hours, and the cleared hour's half is zero: 1,500 + 600.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 3000, min_run_minutes: 120}
      - day_ahead_cleared: {resource: G1, start: "15:00", mw: [60]}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 2100.00}

  restart_in_day_ahead_hours:
    why: >-
      III.F.2.2.2.8(a). The re-start's 500 is not zeroed; the price of $0 earns nothing against it.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 500, min_run_minutes: 180}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60, 60, 60]}
      - resource_tripped: {resource: G1, start: "15:00", end: "16:00", restart_requested: true}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [0, 0, 0]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12, 0 x 12, 60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 500.00}

  fast_start_dispatched_in_its_award:
    why: >-
      III.F.2.2.2.8 leaves fast starts out. Dispatched for half an hour, it has its fee and half of 100 + 600.
    given: []
    events:
      - resource_registered: {resource: G1, fast_start: true}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000, no_load_fee: 100}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [0 x 6, 60 x 6]}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 6, 60 x 6]}
    expect:
      - {line: ncpc.commitment, amount: 1350.00, status: final}
      - {line: ncpc.hourly_shortfall, amount: 0, status: final}

  fast_start_left_offline:
    why: >-
      An award alone does not start it, so it has no cost.
    given: []
    events:
      - resource_registered: {resource: G1, fast_start: true}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1000, no_load_fee: 100}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}

  open_period:
    why: >-
      At 15:02 it is owed what it would be if the ISO ended it then: the whole 1,800 and one hour's 600. Later
      readings are ignored.
    now: "15:02"
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800, min_run_minutes: 180}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40, 40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 14]}
    expect:
      - {line: ncpc.commitment, amount: 2400.00, status: provisional}

  closed_period:
    why: >-
      Once the day has ended, 1,800 + 600 is final.
    now: "24:00"
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 2400.00, status: final}

  reading_missing:
    why: >-
      The fee and the known half hour give 1,800 + 300.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 6]}
    expect:
      - {line: ncpc.commitment, amount: 2100.00, status: incomplete,
          missing: "meter_read of G1, 2023-07-05 14:30-15:00"}

  offer_missing:
    why: >-
      Nothing can be costed.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: incomplete, missing: offer_submitted of G1}

  dispatched_with_no_commitment:
    why: >-
      The morning's 600 is known. The afternoon's dispatch touches no commitment, so one is missing.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "08:00", end: "09:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "08:00", lmp: [40]}
      - meter_read: {resource: G1, start: "08:00", mw: [60 x 12]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 600.00, status: incomplete,
          missing: "commitment_issued of G1, 2023-07-05 14:00-15:00"}

  commitment_retracted:
    why: >-
      No commitment, no credit.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", revision: 1, retracted: true}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}

  commitment_shortened:
    why: >-
      The revision takes the second hour away: 1,800 + 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00", revision: 1}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12, 0 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 2400.00, status: final}

  run_ended_but_the_day_is_open:
    why: >-
      The run's 1,800 + 600 is known, but a second run could still add to the day's line.
    now: "23:55"
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1800}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 2400.00, status: provisional}
      - {line: ncpc.dispatch, amount: 0, status: provisional}

  steady_output_after_the_commitment:
    why: >-
      III.F.2.2.2.2.1(b)(iii). An hour at the minimum after the order to stop is no ramp, so its 2,400 of revenue
      does not offset the hour after the minimum run: 600 + 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40, 40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [60 x 36]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 1200.00, status: final, notice: "no commitment in 2023-07-05 16:00-17:00"}

  slow_shutdown_from_above_the_minimum:
    why: >-
      III.F.2.2.2.2.1(b)(iii). Falling instructions are a shutdown. The first hour makes a profit, the second loses 60
      x $10, and the ramp earns 540 MW x $4 / 12 at no cost: 600 - 180.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [80, 40, 4]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [120 x 24, 115, 105, 95, 85, 75, 65]}
      - meter_read: {resource: G1, start: "14:00", mw: [120 x 24, 115, 105, 95, 85, 75, 65, 0]}
    expect:
      - {line: ncpc.commitment, amount: 420.00, status: final}

  steady_output_before_the_commitment:
    why: >-
      III.F.2.2.2.2.1(b)(ii). An hour instructed at the minimum is no ramp, so its 2,400 of revenue leaves the 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "15:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [60 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 600.00, notice: "no commitment in 2023-07-05 14:00-15:00"}
