# Defaults that other inputs contradict. G1 runs 60 MW at $50 from 14:00 to 15:00, with a Start-Up Fee of 1,000.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "+2 00:00", eco_min_mw: 60, eco_max_mw: 60,
      blocks: [{mw: 60, price: 50}], start_up_fee: {cold: 1000, intermediate: 800, hot: 500}}
  - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
  - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
  - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [50 x 6]}
scenarios:
  hourly_price_does_not_fit_the_gap:
    why: Eleven prices of $40 and a mean of $50 leave $160 for the twelfth, not $50. 1,000 + 11 x 60 x 10 / 12 so far.
    events:
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [40 x 11]}
    expect:
      - {line: ncpc.commitment, amount: 1550.00, status: incomplete, missing: "at 4000, 2023-07-05 14:55-15:00"}

  hourly_price_fits_the_gap:
    why: Two prices whose mean is $50 leave a mean of $50 for the other ten. Only the fee is lost.
    events:
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [40, 60]}
    expect:
      - {line: ncpc.commitment, amount: 1000.00, status: final}

  hourly_reading_does_not_fit_the_gap:
    why: Eleven readings of 60 MW and a mean of 55 leave 0 for the twelfth, not 55. The two fees are 1,000 each.
    events:
      - commitment_issued: {resource: G1, commitment: c2, start: "17:00", end: "18:00", temperature: cold}
      - meter_read: {resource: G1, start: "17:00", mw: [60 x 11]}
      - meter_read: {resource: G1, minutes: 60, start: "17:00", mw: [55]}
    expect:
      - {line: ncpc.commitment, amount: 2000.00, status: incomplete, missing: "meter_read of G1, 2023-07-05 17:55"}

  no_start_up_time_offered:
    why: III.F.2.2.2.3.2(a)(ii). Nothing shows that 13:30 was early, so the fee stays.
    events:
      - resource_started: {resource: G1, scheduled_at: "14:00", synchronized_at: "13:30", released_at: "14:00"}
      - meter_read: {resource: G1, start: "13:30", mw: [0 x 6]}
    expect:
      - {line: ncpc.commitment, amount: 1000.00, status: final, notice: has no start_up_minutes}

  second_start_with_no_temperature:
    why: Two cold fees, and the line says that the second was taken as cold.
    events:
      - commitment_issued: {resource: G1, commitment: c2, start: "17:00", end: "18:00"}
      - meter_read: {resource: G1, start: "17:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 2000.00, status: final, notice: was cold}

  start_report_without_its_commitment:
    why: A start was scheduled for 17:00, so a commitment is missing.
    events:
      - resource_started: {resource: G1, scheduled_at: "17:00", released_at: "17:00"}
    expect:
      - {line: ncpc.commitment, amount: 1000.00, status: incomplete, missing: for the resource_started at}

  commitment_id_used_on_another_day:
    why: Each day keeps its own fee, and both say what is wrong.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "+1 14:00", end: "+1 15:00"}
      - meter_read: {resource: G1, start: "+1 14:00", mw: [60 x 12]}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "+1 14:00", lmp: [50]}
    expect:
      - {line: ncpc.commitment, period: 2023-07-05, amount: 1000.00, status: incomplete,
          missing: "id c1 is used on 2023-07-05 and 2023-07-06"}
      - {line: ncpc.commitment, period: 2023-07-06, amount: 1000.00, status: incomplete,
          missing: "id c1 is used on 2023-07-05 and 2023-07-06"}

  condensing_with_no_price:
    why: III.F.2.3.5.2 pays the offered price, and the offer gives none.
    events:
      - condensing_instructed: {resource: G1, start: "08:00", end: "09:00"}
    expect:
      - {line: ncpc.condensing, amount: 0, status: incomplete, missing: condensing_price}

  condensing_offered_for_nothing:
    why: III.F.2.3.5.2 pays the offered price, which is $0.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "08:00", end: "09:00", eco_min_mw: 60, eco_max_mw: 60,
          blocks: [{mw: 60, price: 50}], condensing_price: 0, submitted_at: "06:00"}
      - condensing_instructed: {resource: G1, start: "08:00", end: "09:00"}
    expect:
      - {line: ncpc.condensing, amount: 0, status: final}

  regulating_storage_with_no_instruction:
    why: III.F.2.2.4.1 takes it at its instruction, so the credit is not known to be zero.
    events:
      - resource_registered: {resource: B1, kind: continuous_storage_dard}
      - offer_submitted: {resource: B1, market: real_time, start: "14:00", end: "15:00", eco_min_mw: 0, eco_max_mw: 10,
          blocks: [{mw: 10, price: 20}]}
      - regulation_provided: {resource: B1, start: "14:00", end: "15:00"}
      - meter_read: {resource: B1, start: "14:00", mw: [5 x 12]}
    expect:
      - {resource: B1, line: ncpc.dispatch, amount: 0, status: incomplete, missing: dispatch_instructed of B1}
