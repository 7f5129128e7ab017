# III.F.2.3.6. Due at 14:00 with an hour to start and four of notification, it is notified at 09:00 and synchronizes at
# 13:00.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
      blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], start_up_fee: {cold: 8000, intermediate: 6000, hot: 4000}, notification_minutes: 240,
      start_up_minutes: 60, min_down_minutes: 180}
  - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "18:00", issued_at: "07:00"}
scenarios:
  part_way_through:
    why: >-
      III.F.2.3.6.2. 8,000 x 90 / 240.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
    expect:
      - {line: ncpc.cancelled_start, amount: 3000.00, status: final, hours: {"15": 3000.00}}
      - {line: ncpc.commitment, amount: 0, status: final}

  from_hot:
    why: >-
      III.F.2.3.6.2. 4,000 x 90 / 240.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "18:00", temperature: hot, revision: 1}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
    expect:
      - {line: ncpc.cancelled_start, amount: 1500.00}

  before_the_notification_time:
    why: >-
      III.F.2.3.6.1(a).
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "08:59"}
    expect:
      - {line: ncpc.cancelled_start, amount: 0, status: final}

  notification_of_a_day:
    why: >-
      III.F.2.3.6.1(b).
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 8000, notification_minutes: 1440, revision: 1}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
    expect:
      - {line: ncpc.cancelled_start, amount: 0, status: final}

  self_scheduled_soon_after:
    why: >-
      III.F.2.3.6.1(c). It synchronizes at 13:00, within three hours of the order.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
      - commitment_issued: {resource: G1, commitment: own, start: "14:00", end: "15:00", self_scheduled: true}
    expect:
      - {line: ncpc.cancelled_start, amount: 0, status: final}

  self_scheduled_later:
    why: >-
      III.F.2.3.6.1(c). It synchronizes at 15:00, after its Minimum Down Time: 3,000.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
      - commitment_issued: {resource: G1, commitment: own, start: "16:00", end: "17:00", self_scheduled: true}
    expect:
      - {line: ncpc.cancelled_start, amount: 3000.00}

  late_but_within_two_hours:
    why: >-
      III.F.2.3.6.2(a). It never synchronized, and the share stops at 100%. It has no commitment credit.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "15:00"}
      - meter_read: {resource: G1, start: "13:00", mw: [0 x 24]}
    expect:
      - {line: ncpc.cancelled_start, amount: 8000.00, status: final}
      - {line: ncpc.commitment, amount: 0, status: final}

  more_than_two_hours_late:
    why: >-
      III.F.2.3.6.1(d).
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "15:05"}
      - meter_read: {resource: G1, start: "13:00", mw: [0 x 25]}
    expect:
      - {line: ncpc.cancelled_start, amount: 0, status: final}
      - {line: ncpc.commitment, amount: 0, status: final}

  readings_missing:
    why: >-
      Only readings can show that it had not synchronized by 13:30.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "13:30"}
    expect:
      - {line: ncpc.cancelled_start, amount: 8000.00, status: incomplete, missing: meter_read of G1}

  extension_is_no_start:
    why: >-
      III.F.2.3.6.1. The resource is on line for the first commitment.
    events:
      - commitment_issued: {resource: G1, commitment: c2, start: "18:00", end: "20:00"}
      - commitment_cancelled: {resource: G1, commitment: c2, at: "16:00"}
    expect:
      - {line: ncpc.cancelled_start, amount: 0, status: final}

  day_ahead_start:
    why: >-
      III.F.2.3.6.2. A day-ahead commitment was made on the day-ahead offer: 2,000 x 90 / 240.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "18:00", revision: 1, retracted: true}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 2000, notification_minutes: 240, start_up_minutes: 60}
      - commitment_issued: {resource: G1, commitment: d1, start: "14:00", end: "15:00", market: day_ahead}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - commitment_cancelled: {resource: G1, commitment: d1, at: "10:30"}
    expect:
      - {line: ncpc.cancelled_start, amount: 750.00, status: final}

  cancelled_the_evening_before:
    why: >-
      III.F.2.3.6.2. Due at 02:00, it is notified at 21:00. The 3,000 belongs to the day of the start.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "02:00", end: "06:00", revision: 1}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "-1 22:30"}
    expect:
      - {line: ncpc.cancelled_start, amount: 3000.00, status: final, period: 2023-07-05}

  one_start_is_paid_once:
    why: >-
      Two commitments make one run, and both are cancelled: 3,000.
    events:
      - commitment_issued: {resource: G1, commitment: c2, start: "18:00", end: "20:00"}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
      - commitment_cancelled: {resource: G1, commitment: c2, at: "17:00"}
    expect:
      - {line: ncpc.cancelled_start, amount: 3000.00}

  order_still_to_come:
    why: >-
      Settled as of 10:00, the order has not been given.
    now: "10:00"
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
    expect:
      - {line: ncpc.cancelled_start, amount: 0, status: final}
      - {line: ncpc.commitment, amount: 0, status: provisional}

  while_it_may_still_self_schedule:
    why: >-
      III.F.2.3.6.1(c). Notified at 18:00, it has 8,000 x 225 / 240, which stays provisional until 00:45.
    now: "+1 00:30"
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "23:00", end: "24:00", revision: 1}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "21:45"}
    expect:
      - {line: ncpc.cancelled_start, amount: 7500.00, status: provisional}

  cancellation_retracted:
    why: >-
      The commitment stands again, and lacks its readings.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30", revision: 1, retracted: true}
    expect:
      - {line: ncpc.cancelled_start, amount: 0, status: final}
      - {line: ncpc.commitment, amount: 0, status: incomplete}

  notification_time_missing:
    why: >-
      The share cannot be worked out.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 8000, revision: 1}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
    expect:
      - {line: ncpc.cancelled_start, amount: 0, status: incomplete, missing: notification_minutes}

  dearer_offer_after_the_order:
    why: >-
      III.F.1(a)(i). With no time of decision, the commitment still came before its cancellation: 8,000 x 90 / 240.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "18:00", revision: 1}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual,
          start_up_fee: 20000, notification_minutes: 600, submitted_at: "11:00"}
    expect:
      - {line: ncpc.cancelled_start, amount: 3000.00, status: final}

  commitment_never_arrived:
    why: >-
      The order may have cancelled a start or ended a run, so neither credit of its day is known.
    given: []
    events:
      - resource_registered: {resource: G1}
      - commitment_cancelled: {resource: G1, commitment: c9, at: "10:30"}
    expect:
      - {line: ncpc.cancelled_start, amount: 0, status: incomplete, missing: commitment_issued c9 of G1}
      - {line: ncpc.commitment, amount: 0, status: incomplete, missing: commitment_issued c9 of G1}

  unmatched_order_moved_to_another_day:
    why: >-
      The revision takes the order out of the first day, which keeps its 8,000 x 90 / 240.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:30"}
      - commitment_cancelled: {resource: G1, commitment: c9, at: "10:30"}
      - commitment_cancelled: {resource: G1, commitment: c9, at: "+1 10:30", revision: 1}
    expect:
      - {line: ncpc.cancelled_start, amount: 3000.00, status: final, period: 2023-07-05}
      - {line: ncpc.cancelled_start, amount: 0, status: incomplete, period: 2023-07-06}
