# Metered Quantity For Settlement, the precedence of prices, and days of 23 and 25 hours. The resource offers up to 120
# MW at $50 and must run at whatever it meters, so its credit is MWh x ($50 - price).
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_max_mw: 120, eco_min_mw: 120,
      blocks: [{mw: 120, price: 50}]}
scenarios:
  five_minute_revenue_data_wins:
    why: >-
      It beats the hourly reading and the telemetry: 60 x $10.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [80], minutes: 60}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12], quality: telemetry}
    expect:
      - {line: ncpc.commitment, amount: 600.00, status: final}

  telemetry_scaled_to_the_hour:
    why: >-
      Telemetry of 40 and 80 MW is scaled by 66/60 to 44 and 88: (44 x $10 + 88 x $30) / 2.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [40 x 6, 20 x 6], minutes: 5}
      - meter_read: {resource: G1, start: "14:00", mw: [66], minutes: 60}
      - meter_read: {resource: G1, start: "14:00", mw: [40 x 6, 80 x 6], quality: telemetry}
    expect:
      - {line: ncpc.commitment, amount: 1540.00, status: final}

  telemetry_too_far_off:
    why: >-
      It is 30 MW and a third away from the reading, so the hour is flat: 90 x $20.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [40 x 6, 20 x 6], minutes: 5}
      - meter_read: {resource: G1, start: "14:00", mw: [90], minutes: 60}
      - meter_read: {resource: G1, start: "14:00", mw: [40 x 6, 80 x 6], quality: telemetry}
    expect:
      - {line: ncpc.commitment, amount: 1800.00, status: final}

  small_gap_is_still_scaled:
    why: >-
      A third away, but only 3 MW: 4 and 8 MW become 6 and 12. (6 x $10 + 12 x $30) / 2.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [40 x 6, 20 x 6], minutes: 5}
      - meter_read: {resource: G1, start: "14:00", mw: [9], minutes: 60}
      - meter_read: {resource: G1, start: "14:00", mw: [4 x 6, 8 x 6], quality: telemetry}
    expect:
      - {line: ncpc.commitment, amount: 210.00, status: final}

  part_of_the_telemetry:
    why: >-
      The hour is flat until the rest arrives: 66 x $20.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [40 x 6, 20 x 6], minutes: 5}
      - meter_read: {resource: G1, start: "14:00", mw: [66], minutes: 60}
      - meter_read: {resource: G1, start: "14:00", mw: [40 x 6], quality: telemetry}
    expect:
      - {line: ncpc.commitment, amount: 1320.00, status: provisional}

  telemetry_alone:
    why: >-
      It stands in: 60 x $10.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12], quality: telemetry}
    expect:
      - {line: ncpc.commitment, amount: 600.00, status: provisional}

  final_price_beats_a_later_preliminary_one:
    why: >-
      60 x $10.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [40 x 12], minutes: 5}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [10 x 12], minutes: 5,
          quality: preliminary, revision: 9}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 600.00, status: final}

  hourly_price_fills_gaps_only:
    why: >-
      Half an hour at the preliminary $20, and half at the hourly $40: 60 x ($30 + $10) / 2.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [20 x 6], minutes: 5,
          quality: preliminary}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 1200.00, status: provisional}

  conflicting_readings:
    why: >-
      Two readings tie for an interval. The line uses the same one in any order, and waits for a correction.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [50]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [61]}
    expect:
      - {line: ncpc.commitment, amount: 0, status: incomplete, missing: conflicting meter_read}

  conflicting_days_of_a_commitment:
    why: >-
      Two events tie for one commitment, and put it on different days. Neither day may look settled: the first has 60 x
      $10 at stake, and the second has no readings.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
      - commitment_issued: {resource: G1, commitment: c1, start: "+1 14:00", end: "+1 15:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc.commitment, period: 2023-07-05, amount: 600.00, status: incomplete, missing: conflicting commitment_issued}
      - {line: ncpc.commitment, period: 2023-07-06, amount: 0, status: incomplete, missing: conflicting commitment_issued}

  long_day:
    why: >-
      Midnight to 03:00 is four hours, with the repeated one: 4 x 600.
    day: 2023-11-05
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "00:00", end: "03:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "00:00", lmp: [40 x 4]}
      - meter_read: {resource: G1, start: "00:00", mw: [60 x 48]}
    expect:
      - {line: ncpc.commitment, amount: 2400.00, status: final,
          hours: {"01": 600.00, "02": 600.00, "02X": 600.00, "03": 600.00}}

  short_day:
    why: >-
      Midnight to 03:00 is two hours: 2 x 600.
    day: 2023-03-12
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "00:00", end: "03:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "00:00", lmp: [40 x 2]}
      - meter_read: {resource: G1, start: "00:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 1200.00, status: final, hours: {"01": 600.00, "03": 600.00}}

  long_day_cleared_throughout:
    why: >-
      25 hours share a fee of 2,500 and lose 600 each.
    day: 2023-11-05
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], start_up_fee: 2500}
      - day_ahead_cleared: {resource: G1, start: "00:00", mw: [60 x 25]}
      - price_posted: {location: 4000, market: day_ahead, start: "00:00", lmp: [40 x 25]}
    expect:
      - {line: ncpc.day_ahead, amount: 17500.00, status: final}
