# III.F.2.1. The usual offer is 60 MW at $50 and 60 MW more at $80, so an hour at the minimum costs 3,000.
day: 2023-07-05
scenarios:
  period_nets_its_hours:
    why: >-
      III.F.2.1.6(a). Each hour costs 3,000 + 100 no-load + 300 start-up = 3,400 and earns 2,400, 3,900 and 1,800.
      10,200 - 8,100 = 2,100, apportioned 1,000 to 1,600 to the losing hours: 807.692 and 1,292.307, with the odd cent
      in the earlier.
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], start_up_fee: 900, no_load_fee: 100}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40, 65, 30]}
    expect:
      - {line: ncpc.day_ahead, amount: 2100.00, status: final, hours: {"09": 807.70, "11": 1292.30}}
      - {table: ncpc_hours, period: 2023-07-05, row: {line: ncpc.day_ahead, start_up_cost: 300, no_load_cost: 100,
          energy_cost: 3000, revenue: 3900, credit: 0}}

  profitable_period:
    why: >-
      III.F.2.1.6(a). 6,000 of cost against 2,400 + 4,200 of revenue: nothing.
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40, 70]}
    expect:
      - {line: ncpc.day_ahead, amount: 0, status: final}

  two_periods_two_starts:
    why: >-
      III.F.2.1.2. An hour without an award splits the day. The first period loses 500 + 600; the second earns 1,200 -
      500, which does not offset it.
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 500}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 0, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40, 40, 70]}
    expect:
      - {line: ncpc.day_ahead, amount: 1100.00}

  fast_start_hours_stand_alone:
    why: >-
      III.F.2.1.7(a). The first hour loses 600; the second hour's gain does not offset it.
    events:
      - resource_registered: {resource: G1, fast_start: true}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, max_daily_starts: 2}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40, 70]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00, hours: {"09": 600.00}}

  fast_start_out_of_starts:
    why: >-
      III.F.2.1.7. With its one daily start used, it nets like any other: -600 + 1,200.
    events:
      - resource_registered: {resource: G1, fast_start: true}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, max_daily_starts: 1}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40, 70]}
    expect:
      - {line: ncpc.day_ahead, amount: 0}

  flexible_dne_hours_stand_alone:
    why: >-
      III.F.2.1.7(a). As for a fast start: 600.
    events:
      - resource_registered: {resource: G1, kind: dne_generator, flexible: true}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40, 70]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00}

  other_dne_nets:
    why: >-
      III.F.2.1.6(a). -600 + 1,200.
    events:
      - resource_registered: {resource: G1, kind: dne_generator}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40, 70]}
    expect:
      - {line: ncpc.day_ahead, amount: 0}

  change_of_designation:
    why: >-
      III.F.2.1.2. It becomes a fast start at 09:00, so the first hour's loss of 600 is a period of its own.
    events:
      - resource_registered: {resource: G1}
      - resource_registered: {resource: G1, start: "09:00", fast_start: true}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40, 70]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00}

  temperature_picks_the_fee:
    why: >-
      III.F.2.1.4(a). The day-ahead commitment says hot: 300, and the energy breaks even.
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: {cold: 900, intermediate: 600, hot: 300}}
      - commitment_issued: {resource: G1, commitment: c1, start: "08:00", end: "09:00", market: day_ahead,
          temperature: hot}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [50]}
    expect:
      - {line: ncpc.day_ahead, amount: 300.00}

  fee_of_the_first_hour:
    why: >-
      III.F.2.1.4.1. The start pays the 900 offered for its first hour, not the 100 of the next.
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "09:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 900}
      - offer_submitted: {resource: G1, market: day_ahead, start: "09:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 100}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [50, 50]}
    expect:
      - {line: ncpc.day_ahead, amount: 900.00, hours: {"09": 450.00, "10": 450.00}}

  fee_over_midnight:
    why: >-
      III.F.2.1.4.2. 4,000 over four hours, one of them before midnight. The energy breaks even.
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "+1 24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 4000, min_run_minutes: 240}
      - day_ahead_cleared: {resource: G1, start: "23:00", mw: [60 x 4]}
      - price_posted: {location: 4000, market: day_ahead, start: "23:00", lmp: [50 x 4]}
    expect:
      - {line: ncpc.day_ahead, amount: 1000.00, period: 2023-07-05}
      - {line: ncpc.day_ahead, amount: 3000.00, period: 2023-07-06}

  demand_response_losses:
    why: >-
      III.F.1(h) and III.F.2.1.4(b). (3,000 - 2,400) x 1.055 + the Interruption Cost of 200, which has no losses =
      833. It has no No-Load Fee.
    events:
      - resource_registered: {resource: G1, kind: demand_response}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 200, no_load_fee: 999}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 833.00}

  storage_dard_by_hour:
    why: >-
      III.F.2.1.7(b). It bids $30 for 60 MW. At $40 the hour costs 600 more than its bid; the hour at $10 does not
      offset that.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 30}]}
      - day_ahead_cleared: {resource: G1, start: "02:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "02:00", lmp: [40, 10]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00}

  storage_dard_out_of_starts:
    why: >-
      III.F.2.1.6(b). 60 x ($40 + $25) - 60 x $30 x 2 = 300.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 30}], max_daily_starts: 1}
      - day_ahead_cleared: {resource: G1, start: "02:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "02:00", lmp: [40, 25]}
    expect:
      - {line: ncpc.day_ahead, amount: 300.00}

  continuous_storage_by_hour:
    why: >-
      III.F.2.1.7(2). Always by hour, whatever its starts: 600.
    events:
      - resource_registered: {resource: G1, kind: continuous_storage_generator}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_max_mw: 120,
          blocks: *usual, eco_min_mw: 0, max_daily_starts: 1}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40, 70]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00}

  other_dard_is_not_eligible:
    why: >-
      III.F.2.1.1. Only a Storage DARD is.
    events:
      - resource_registered: {resource: G1, kind: dard}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 30}]}
      - day_ahead_cleared: {resource: G1, start: "02:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "02:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 0, status: final}

  known_before_the_day:
    why: >-
      III.F.2.1. Awards and prices are all that it needs, so it is final the evening before: 3,000 - 2,400.
    now: "-1 18:00"
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00, status: final}
      - {line: ncpc.commitment, amount: 0, status: provisional}

  price_missing:
    why: >-
      The priced hour gives 600, and the other is named.
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60, 60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00, status: incomplete, missing: day-ahead price_posted at 4000}

  award_missing:
    why: >-
      A day-ahead commitment with no cleared MW cannot be settled.
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - commitment_issued: {resource: G1, commitment: c1, start: "08:00", end: "09:00", market: day_ahead}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 0, status: incomplete, missing: day_ahead_cleared of G1}

  price_not_yet_due:
    why: >-
      A price for an hour that is still to come is not missing.
    now: "-1 12:00"
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60]}
    expect:
      - {line: ncpc.day_ahead, amount: 0, status: provisional}

  unregistered:
    why: >-
      Without a registration there is no owner and no price.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 0, status: incomplete, participant: unregistered,
          missing: resource_registered of G1}

  offers_alone_earn_nothing:
    why: >-
      No award, commitment or dispatch: no line, not even an incomplete one.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true}
    expect:
      - {line: ncpc.day_ahead, amount: 0, status: final}
      - {line: ncpc.commitment, amount: 0, status: final}

  ancillary_services_notice:
    why: >-
      From March 2025 the credit of 600 says what it leaves out.
    day: 2025-03-01
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00, status: final, notice: ancillary}

  earlier_text_notice:
    why: >-
      Before May 2020 the credit of 600 says that another text applied.
    day: 2020-04-30
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - day_ahead_cleared: {resource: G1, start: "08:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "08:00", lmp: [40]}
    expect:
      - {line: ncpc.day_ahead, amount: 600.00, status: final, notice: earlier text}

  run_may_go_on_past_midnight:
    why: >-
      III.F.2.1.4.2. If a period can span days, the next market could take a share of the 4,000. Energy breaks even.
    now: "09:00"
    events:
      - parameter_set: {name: ncpc.day_ahead_period_spans_days, first_day: 2023-01-01, value: true}
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 4000}
      - day_ahead_cleared: {resource: G1, start: "23:00", mw: [60]}
      - price_posted: {location: 4000, market: day_ahead, start: "23:00", lmp: [50]}
    expect:
      - {line: ncpc.day_ahead, amount: 4000.00, status: provisional, period: 2023-07-05}

  run_known_to_end_at_midnight:
    why: >-
      III.F.2.1.4.2. The next day's first hour did not clear, so this day keeps the 4,000.
    now: "15:00"
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 4000}
      - day_ahead_cleared: {resource: G1, start: "23:00", mw: [60, 0]}
      - price_posted: {location: 4000, market: day_ahead, start: "23:00", lmp: [50]}
    expect:
      - {line: ncpc.day_ahead, amount: 4000.00, status: final, period: 2023-07-05}
