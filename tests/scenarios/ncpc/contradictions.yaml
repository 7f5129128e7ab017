# Inputs that only the resource's other inputs show to be wrong, or to be meant for another day.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "+3 00:00", eco_min_mw: 10, eco_max_mw: 10,
      blocks: [{mw: 10, price: 50}], start_up_fee: 1000, notification_minutes: 240, start_up_minutes: 0}
  - price_posted: {location: 4000, market: real_time, minutes: 60, start: "00:00", lmp: [48 x 72]}
scenarios:
  load_metered_with_the_isos_sign:
    why: 50 MW of consumption sent as -50 would be paid 24 x 50 x $48 = 57,600, and deviate by 1,200 MWh x $0.20 = 240.
    events:
      - family_switched: {family: energy}
      - resource_registered: {resource: L1, kind: dard}
      - meter_read: {resource: L1, start: "00:00", minutes: 60, mw: [-50 x 24]}
      - pool_figure_published: {figure: real_time_economic, period: 2023-07-05, credits: 90000, quantity: 450000}
    expect:
      - {line: energy.real_time, amount: 57600.00, status: incomplete, missing: consumption as positive MW}
      - {line: ncpc_charge.real_time_economic, amount: -240.00, status: incomplete, missing: consumption as positive MW}

  output_that_mirrors_its_instruction:
    why: Told to make 10 MW, it reads -10. As it stands that is charged 10 x $48 = 480.
    events:
      - family_switched: {family: energy}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [10 x 12]}
      - meter_read: {resource: G1, start: "13:00", minutes: 60, mw: [0, -10, 0]}
    expect:
      - {line: energy.real_time, amount: -480.00, status: incomplete, missing: output as positive MW}

  station_service_is_no_wrong_sign:
    why: Told to make 10 MW, it draws 1 MW. 1 x $48.
    events:
      - family_switched: {family: energy}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [10 x 12]}
      - meter_read: {resource: G1, start: "13:00", minutes: 60, mw: [0, -1, 0]}
    expect:
      - {line: energy.real_time, amount: -48.00, status: final}

  kilowatts_sent_as_megawatts:
    why: A 10 MW unit reads 9,000. As it stands that is paid 9,000 x $48 = 432,000.
    events:
      - family_switched: {family: energy}
      - meter_read: {resource: G1, start: "13:00", minutes: 60, mw: [0, 9000, 0]}
    expect:
      - {line: energy.real_time, amount: 432000.00, status: incomplete, missing: "in MW, not kW"}

  kilowatts_against_an_obligation:
    why: With an obligation of 10 MW and no offer, it reads 9,000. As it stands, (9,000 - 0.8 x 10) x $3,500.
    given:
      - resource_registered: {resource: G1}
      - capacity_obligation_acquired: {resource: G1, obligation: fca, month: 2023-07, mw: 10, price: 2}
    events:
      - scarcity_flagged: {condition: minimum_total, start: "14:00", end: "15:00", balancing_ratio: 0.8}
      - meter_read: {resource: G1, start: "14:00", minutes: 60, mw: [9000]}
    expect:
      - {line: capacity.performance, amount: 31472000.00, status: incomplete, missing: "in MW, not kW"}

  a_day_without_readings_between_two:
    why: Each day that is read is paid 10 x $48. The day between them has no line.
    events:
      - family_switched: {family: energy}
      - meter_read: {resource: G1, start: "13:00", minutes: 60, mw: [0, 10, 0]}
      - meter_read: {resource: G1, start: "+2 13:00", minutes: 60, mw: [0, 10, 0]}
    expect:
      - {line: energy.real_time, period: 2023-07-07, amount: 480.00, notice: no reading on 2023-07-06}

  id_of_a_cancelled_commitment_used_again_in_the_other_market:
    why: >
      The order came before the second commitment was made, so it is for the first, half way through its notification:
      500 (III.F.2.3.6.2). The second runs, and earns 1,000 + 10 x (50 - 48).
    events:
      - commitment_issued: {resource: G1, commitment: c1, market: day_ahead, start: "14:00", end: "15:00"}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "12:00"}
      - commitment_issued: {resource: G1, commitment: c1, start: "+1 14:00", end: "+1 15:00", issued_at: "+1 08:00"}
      - dispatch_instructed: {resource: G1, start: "+1 14:00", mw: [10 x 12]}
      - meter_read: {resource: G1, start: "+1 14:00", mw: [10 x 12]}
    expect:
      - {line: ncpc.cancelled_start, period: 2023-07-05, amount: 500.00}
      - {line: ncpc.commitment, period: 2023-07-06, amount: 1020.00, status: final}

  order_that_may_be_for_either_market:
    why: Nothing shows which of the two it cancels. The first would earn half its fee.
    events:
      - commitment_issued: {resource: G1, commitment: c1, market: day_ahead, start: "14:00", end: "15:00"}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "12:00"}
      - commitment_issued: {resource: G1, commitment: c1, start: "+1 14:00", end: "+1 15:00"}
    expect:
      - {line: ncpc.cancelled_start, period: 2023-07-05, amount: 500.00, status: incomplete,
          missing: "id c1 is used on 2023-07-05 and 2023-07-06"}

  minimum_run_past_a_whole_day_that_did_not_clear:
    why: III.F.2.1.4.2. A fee of 32,000 over 32 hours from 20:00 puts 4, 24 and 4 hours on the three days.
    given:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "+3 00:00", eco_min_mw: 10,
          eco_max_mw: 10, blocks: [{mw: 10, price: 50}], start_up_fee: 32000, min_run_minutes: 1920}
    events:
      - day_ahead_cleared: {resource: G1, start: "20:00", mw: [10 x 4, 0 x 48]}
      - price_posted: {location: 4000, market: day_ahead, start: "20:00", lmp: [50 x 52]}
    expect:
      - {line: ncpc.day_ahead, period: 2023-07-05, amount: 4000.00, status: final}
      - {line: ncpc.day_ahead, period: 2023-07-06, amount: 24000.00, status: final}
      - {line: ncpc.day_ahead, period: 2023-07-07, amount: 4000.00, status: final}
