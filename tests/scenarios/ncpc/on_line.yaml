# When a resource is on line, and under which Commitment Period. Unless a scenario says otherwise, it offers 100 MW
# at $50 with a No-Load Fee of 600, against a price of $40: an hour on line loses 1,600.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: &offer {resource: G1, market: real_time, start: "00:00", end: "+3 00:00", eco_min_mw: 100,
      eco_max_mw: 100, blocks: [{mw: 100, price: 50}], no_load_fee: 600}
  - price_posted: &price {location: 4000, market: real_time, minutes: 60, start: "00:00", lmp: [40 x 72]}
scenarios:
  kept_on_line_for_two_hours:
    why: The definition of Commitment Period. Two hours committed and two more kept on line, 4 x 1,600.
    events:
      - commitment_issued: &two_hours {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 48, 0 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 48, 0 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 6400.00, status: final}

  kept_on_line_for_25_minutes:
    why: 29 intervals x 1,600 / 12 = 3,866.67.
    events:
      - commitment_issued: *two_hours
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 29, 0 x 7]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 29, 0 x 7]}
    expect:
      - {line: ncpc.commitment, amount: 3866.67, status: final}

  kept_on_line_after_an_award:
    why: III.F.2.2.2.8. The cleared hour's minimum is no real-time cost. The hour after it loses 1,600.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 24]}
      - meter_read: {resource: G1, minutes: 60, start: "14:00", mw: [100, 100]}
    expect:
      - {line: ncpc.commitment, amount: 1600.00, status: final}

  kept_on_line_over_midnight:
    why: Committed until 23:00 and dispatched until 02:00. Two hours on each day, 3,200.
    events:
      - commitment_issued: &late {resource: G1, commitment: c1, start: "22:00", end: "23:00"}
      - dispatch_instructed: {resource: G1, start: "22:00", mw: [100 x 48, 0]}
      - meter_read: {resource: G1, start: "22:00", mw: [100 x 48, 0]}
    expect:
      - {line: ncpc.commitment, period: 2023-07-05, amount: 3200.00, status: final}
      - {line: ncpc.commitment, period: 2023-07-06, amount: 3200.00, status: final}

  kept_on_line_over_a_second_midnight:
    why: The day between earns 24 x 1,600. After that, the commitment is asked for.
    events:
      - commitment_issued: *late
      - dispatch_instructed: {resource: G1, start: "22:00", mw: [100 x 336, 0]}
      - meter_read: {resource: G1, start: "22:00", mw: [100 x 336, 0]}
    expect:
      - {line: ncpc.commitment, period: 2023-07-06, amount: 38400.00, status: final}
      - {line: ncpc.commitment, period: 2023-07-07, amount: 0, status: incomplete, missing: commitment_issued of G1}

  kept_on_line_through_the_repeated_hour:
    why: Committed 00:00-01:00, and kept on through both hours that begin at 01:00. 3 x 1,600.
    day: 2023-11-05
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "00:00", end: "01:00"}
      - dispatch_instructed: {resource: G1, start: "00:00", mw: [100 x 36, 0]}
      - meter_read: {resource: G1, start: "00:00", mw: [100 x 36, 0]}
    expect:
      - {line: ncpc.commitment, amount: 4800.00, hours: {"01": 1600.00, "02": 1600.00, "02X": 1600.00}}

  kept_on_line_between_commitments:
    why: III.F.2.2.2.1(a). It never stopped, so there is one fee, 5,000 + 4 x 1,600.
    given: &with_fee
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "+2 00:00", eco_min_mw: 100,
          eco_max_mw: 100, blocks: [{mw: 100, price: 50}], no_load_fee: 600, start_up_fee: 5000}
      - price_posted: *price
    events:
      - commitment_issued: *two_hours
      - commitment_issued: {resource: G1, commitment: c2, start: "17:00", end: "18:00"}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 48]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 48]}
    expect:
      - {line: ncpc.commitment, amount: 11400.00, status: final}

  falling_instructions_are_a_shutdown:
    why: >-
      III.F.2.2.2.2.1(b)(iii). Two hours at 200 MW with a given economic point lose 2 x 2,600. The ramp through 150 and
      90 MW earns (150 + 90) x 40 / 12 = 800 and costs nothing: 4,400.
    events:
      - commitment_issued: *two_hours
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [200 x 24, 150, 90, 0], economic_mw: [200 x 27]}
      - meter_read: {resource: G1, start: "14:00", mw: [200 x 24, 150, 90, 0]}
    expect:
      - {line: ncpc.commitment, amount: 4400.00, status: final}

  runs_on_with_no_instructions:
    why: The two committed hours lose 3,200. Only the instructions can show whether the ISO kept it on for the third.
    events:
      - commitment_issued: *two_hours
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 36]}
    expect:
      - {line: ncpc.commitment, amount: 3200.00, status: incomplete, missing: dispatch_instructed of G1}

  storage_dard_kept_pumping:
    why: III.F.2.2.2.7. It bids $30 for 100 MW against $40, for its hour and one more, 2 x 1,000.
    given: &pump
      - resource_registered: {resource: G1, kind: binary_storage_dard}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 100,
          eco_max_mw: 100, blocks: [{mw: 100, price: 30}]}
      - price_posted: *price
      - commitment_issued: &one_hour {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
    events:
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 24, 0]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 24, 0]}
    expect:
      - {line: ncpc.commitment, amount: 2000.00, status: final}

  consumption_with_a_negative_sign:
    why: A DARD's readings are positive. Read as they stand, these would lose its 1,000 in silence.
    given: *pump
    events:
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [-100 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: incomplete, missing: consumption as positive MW}

  never_on_line:
    why: III.F.2.2.2.1(a). A resource that is not operating has no settlement period, so neither fee is paid.
    given: *with_fee
    events:
      - commitment_issued: *two_hours
      - dispatch_instructed: &zero {resource: G1, start: "00:00", mw: [0 x 288]}
      - meter_read: *zero
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}

  dust_is_not_output:
    why: 5.6e-17 MW is zero, so it was never on line.
    given: *with_fee
    events:
      - commitment_issued: *two_hours
      - dispatch_instructed: &dust {resource: G1, start: "14:00", mw: [5.551115123125783e-17 x 24]}
      - meter_read: *dust
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}

  off_line_for_part_of_its_commitment:
    why: III.F.2.2.2.3.3 and III.F.2.2.2.3.2(a)(iv). The whole fee, and the one hour on line, 5,000 + 1,600.
    given: *with_fee
    events:
      - commitment_issued: *two_hours
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12, 0 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 12, 0 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 6600.00, status: final, notice: "counts as off line"}

  no_output_against_its_instruction:
    why: With no trip on file, the second hour keeps its No-Load Fee, 1,600 + 600, and the line says so.
    events:
      - commitment_issued: *two_hours
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 12, 0 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 2200.00, status: final, notice: With no resource_tripped}

  off_line_cannot_lose_an_opportunity:
    why: >-
      III.F.2.2.1(c). None of these can answer dispatch, whatever its kind or minimum. Had the ISO cancelled G1's award,
      it would be owed 100 x (150 - 50) for its shortfall, so that line asks.
    given:
      - resource_registered: {resource: G1}
      - resource_registered: {resource: R1, kind: demand_response}
      - resource_registered: {resource: D1, kind: dard}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 200, price: 50}]}
      - offer_submitted: {resource: R1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 0, eco_max_mw: 10,
          blocks: [{mw: 10, price: 50}], start_up_fee: 300}
      - offer_submitted: {resource: D1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 0, eco_max_mw: 10,
          blocks: [{mw: 10, price: 500}]}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - commitment_issued: {resource: R1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: day_ahead, start: "14:00", lmp: [50]}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [150]}
    events:
      - dispatch_instructed: &g {resource: G1, start: "14:00", mw: [0 x 12]}
      - meter_read: *g
      - dispatch_instructed: &r {resource: R1, start: "14:00", mw: [0 x 12]}
      - meter_read: *r
      - dispatch_instructed: &d {resource: D1, start: "14:00", mw: [0 x 12]}
      - meter_read: *d
    expect:
      - {line: ncpc.lost_opportunity, amount: 0, status: final}
      - {line: ncpc.commitment, amount: 0, status: final}
      - {line: ncpc.hourly_shortfall, amount: 0, status: incomplete, missing: commitment_cancelled or resource_tripped}

  held_at_zero_while_on_line:
    why: III.F.2.2.5. With no minimum, it stays on line when it is curtailed to zero for an hour, 10 x (40 - 5).
    given:
      - resource_registered: {resource: G1, kind: dne_generator}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 0, eco_max_mw: 10,
          blocks: [{mw: 10, price: 5}]}
      - price_posted: *price
    events:
      - commitment_issued: *two_hours
      - dispatch_instructed: &curtailed {resource: G1, start: "14:00", mw: [10 x 12, 0 x 12]}
      - meter_read: *curtailed
    expect:
      - {line: ncpc.lost_opportunity, amount: 350.00, status: final}

  fast_start_bears_its_fee_in_its_minimum_run:
    why: >-
      III.F.2.2.2.3.2(a). Its award names no period, so the first is its Minimum Run Time. That hour breaks even but
      for the fee, 4,000. The later hours only gain.
    given: &fast
      - resource_registered: {resource: G1, fast_start: true}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "+2 00:00", eco_min_mw: 50,
          eco_max_mw: 50, blocks: [{mw: 50, price: 100}], start_up_fee: 4000}
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [50 x 4]}
      - dispatch_instructed: &four_hours {resource: G1, start: "14:00", mw: [50 x 48]}
      - meter_read: *four_hours
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100, 200 x 3]}
    expect:
      - {line: ncpc.commitment, amount: 4000.00, status: final, hours: {"15": 4000.00}}

  fast_start_at_half_past_eleven:
    why: III.F.2.2.2.3.2(a)(vi). Its Minimum Run Time is 23:30-00:30, so each day bears half of 4,000.
    given: *fast
    events:
      - day_ahead_cleared: {resource: G1, start: "23:00", mw: [50 x 3]}
      - dispatch_instructed: &half_past {resource: G1, start: "23:00", mw: [0 x 6, 50 x 30]}
      - meter_read: *half_past
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "23:00", lmp: [100 x 3]}
    expect:
      - {line: ncpc.commitment, period: 2023-07-05, amount: 2000.00}
      - {line: ncpc.commitment, period: 2023-07-06, amount: 2000.00}

  short_self_schedule_on_a_commitment:
    why: III.F.1(b)(iii). One self-scheduled hour counts for the four-hour Minimum Run Time. Only the fifth loses, 1,600.
    given:
      - resource_registered: {resource: G1, min_run_minutes: 240}
      - offer_submitted: *offer
      - price_posted: *price
    events:
      - commitment_issued: {resource: G1, commitment: own, start: "14:00", end: "15:00", self_scheduled: true}
      - commitment_issued: {resource: G1, commitment: c1, start: "15:00", end: "19:00"}
      - dispatch_instructed: &five_hours {resource: G1, start: "14:00", mw: [100 x 60]}
      - meter_read: *five_hours
    expect:
      - {line: ncpc.commitment, amount: 1600.00, status: final}
