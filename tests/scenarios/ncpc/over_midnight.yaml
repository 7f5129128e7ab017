# III.F.1(d), III.F.2.1.4.1 and III.F.2.1.4.2. The offer is 100 MW at $50, so at $50 only the Start-Up Fee is lost.
day: 2023-07-05
given:
  - resource_registered: &eight_hours {resource: G1, min_run_minutes: 480}
  - offer_submitted: &offer {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 100,
      eco_max_mw: 100, blocks: &block [{mw: 100, price: 50}], start_up_fee: 8000, submitted_at: "-1 10:00"}
  - day_ahead_cleared: &evening {resource: G1, start: "20:00", mw: [100 x 4]}
  - price_posted: &prices {location: 4000, market: day_ahead, start: "20:00", lmp: [50 x 28]}
scenarios:
  next_day_is_not_known:
    why: The Minimum Run Time lasts until 04:00, so the first day bears 4 / 8 of 8,000 at most.
    events: []
    expect:
      - {line: ncpc.day_ahead, amount: 4000.00, status: final, notice: No award for 2023-07-06 is known}

  next_market_is_still_to_clear:
    why: As above, while the next day's award can still lengthen the period.
    now: "12:00"
    events: []
    expect:
      - {line: ncpc.day_ahead, amount: 4000.00, status: provisional}

  carried_hours_do_not_clear:
    why: III.F.2.1.4.2. The hours until 04:00 stay committed. They have no energy, and the other half of the fee.
    events:
      - day_ahead_cleared: {resource: G1, start: "24:00", mw: [0 x 24]}
    expect:
      - {line: ncpc.day_ahead, period: 2023-07-05, amount: 4000.00, status: final}
      - {line: ncpc.day_ahead, period: 2023-07-06, amount: 4000.00, status: final}

  next_day_clears_for_longer:
    why: The Minimum Run Time expires in a period that ends at 06:00. 8,000 x 4 / 10, and 8,000 x 6 / 10.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "24:00", end: "+2 00:00", eco_min_mw: 100,
          eco_max_mw: 100, blocks: *block, start_up_fee: 8000}
      - day_ahead_cleared: {resource: G1, start: "24:00", mw: [100 x 6]}
    expect:
      - {line: ncpc.day_ahead, period: 2023-07-05, amount: 3200.00, status: final}
      - {line: ncpc.day_ahead, period: 2023-07-06, amount: 4800.00, status: final}

  into_the_short_day:
    why: Eight elapsed hours end at 05:00 on the clock. Each day has four of them, 4,000.
    day: 2023-03-11
    events:
      - day_ahead_cleared: {resource: G1, start: "24:00", mw: [100, 0 x 22]}
    expect:
      - {line: ncpc.day_ahead, period: 2023-03-11, amount: 4000.00}
      - {line: ncpc.day_ahead, period: 2023-03-12, amount: 4000.00,
          hours: {"01": 1000.00, "03": 1000.00, "04": 1000.00, "05": 1000.00}}

  cheaper_offer_for_the_second_day:
    why: >-
      III.F.1(a)(v). $40 was offered after the market of July 4 committed it, though before the run began. Against $50,
      the second day gains 4 x 1,000, which covers its 4,000 of the fee.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "24:00", end: "+2 00:00", eco_min_mw: 100,
          eco_max_mw: 100, blocks: [{mw: 100, price: 40}], submitted_at: "10:00"}
      - day_ahead_cleared: &night {resource: G1, start: "24:00", mw: [100 x 4]}
    expect:
      - {line: ncpc.day_ahead, period: 2023-07-05, amount: 4000.00}
      - {line: ncpc.day_ahead, period: 2023-07-06, amount: 0, status: final}

  mitigated_on_the_second_day:
    why: III.F.1(a)(iv). The offer that is carried over is cut to $45, so 4,000 - 4 x 100 x 5.
    events:
      - offer_adjusted: {resource: G1, market: day_ahead, cause: mitigation, start: "24:00", end: "+1 04:00",
          blocks: [{mw: 100, price: 45}]}
      - day_ahead_cleared: *night
    expect:
      - {line: ncpc.day_ahead, period: 2023-07-06, amount: 2000.00, status: final}

  long_run_is_a_period_a_day:
    why: The Minimum Run Time ends on the first day, and with it that market's Commitment Period. It bears all 32,000.
    given: &long_run
      - resource_registered: {resource: G1, min_run_minutes: 240}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "+3 00:00", eco_min_mw: 100,
          eco_max_mw: 100, blocks: *block, start_up_fee: 32000}
      - day_ahead_cleared: {resource: G1, start: "16:00", mw: [100 x 56]}
      - price_posted: {location: 4000, market: day_ahead, start: "16:00", lmp: [50 x 56]}
    events: []
    expect:
      - {line: ncpc.day_ahead, period: 2023-07-05, amount: 32000.00, status: final}
      - {line: ncpc.day_ahead, amount: 32000.00}

  long_run_as_one_period:
    why: With the parameter, all 56 hours share the fee, 32,000 x 8 / 56 and 32,000 x 24 / 56.
    given: *long_run
    events:
      - parameter_set: {name: ncpc.day_ahead_period_spans_days, first_day: 2023-01-01, value: true}
    expect:
      - {line: ncpc.day_ahead, period: 2023-07-05, amount: 4571.43, status: final}
      - {line: ncpc.day_ahead, period: 2023-07-06, amount: 13714.29}
      - {line: ncpc.day_ahead, period: 2023-07-07, amount: 13714.29}

  real_time_minimum_run_outlasts_the_data:
    why: III.F.2.2.2.3.2(a)(vi). Nothing shows a stop at midnight, so this day bears 4 / 8 of 8,000.
    given: &real_time
      - resource_registered: *eight_hours
      - offer_submitted: *offer
      - commitment_issued: {resource: G1, commitment: c1, start: "20:00", end: "24:00"}
      - meter_read: {resource: G1, start: "20:00", mw: [100 x 48]}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "20:00", lmp: [50 x 4]}
    events: []
    expect:
      - {line: ncpc.commitment, amount: 4000.00, notice: keeps it on line until 2023-07-06 04:00}

  real_time_run_stops_at_midnight:
    why: III.F.2.2.2.3.2(a)(iv). It was shut down early, so the hours that it ran bear all 8,000.
    given: *real_time
    events:
      - meter_read: {resource: G1, start: "24:00", mw: [0]}
    expect:
      - {line: ncpc.commitment, amount: 8000.00, status: final}
