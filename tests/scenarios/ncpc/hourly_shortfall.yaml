# III.F.2.3.7. Cleared at 90 MW for three hours, with a minimum of 60. Real time less day-ahead is +40, -10 and +10.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
      blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], start_up_fee: 1000}
  - day_ahead_cleared: {resource: G1, start: "14:00", mw: [90, 90, 90]}
  - price_posted: {location: 4000, market: day_ahead, start: "14:00", lmp: [50, 50, 50]}
  - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [90, 40, 60]}
  - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00", market: day_ahead}
  - meter_read: {resource: G1, start: "14:00", mw: [0 x 36]}
scenarios:
  cancelled:
    why: >-
      III.F.2.3.7.4. (a) 60 x (40 - 10 + 10) = 2,400, apportioned 4 to 1; (b) 30 x (40 + 10) = 1,500.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 3900.00, status: final, hours: {"15": 3120.00, "17": 780.00}}
      - {line: ncpc.commitment, amount: 0, status: final}

  cancelled_under_a_real_time_id:
    why: >-
      III.F.2.3.7.1(1). The commitment does not name its market, but its cancellation takes the cleared hours too:
      3,900.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "17:00", market: day_ahead, revision: 1,
          retracted: true}
      - commitment_issued: {resource: G1, commitment: c2, start: "14:00", end: "17:00"}
      - commitment_cancelled: {resource: G1, commitment: c2, at: "06:00"}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 3900.00, status: final}
      - {line: ncpc.commitment, amount: 0, status: final}

  not_cancelled:
    why: >-
      III.F.2.3.7.1(1). It simply did not run.
    expect:
      - {line: ncpc.hourly_shortfall, amount: 0, status: final}

  shut_down_early:
    why: >-
      III.F.2.3.7.1(3). Only the last hour is wholly offline: 90 x 10.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "15:30"}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 18], revision: 1}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 900.00, status: final}

  on_line_anyway:
    why: >-
      III.F.2.3.7.1(3) and III.F.2.3.7.2. Running in the middle hour splits the period, so its -10 nets nothing: 90 x
      (40 + 10).
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
      - meter_read: {resource: G1, start: "15:00", mw: [90 x 12], revision: 1}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 4500.00}

  unavailable:
    why: >-
      III.F.2.3.7.1(3). Without the first hour, the minimum nets -10 + 10, and 30 x 10 remains.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "15:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, available: false}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 300.00}

  self_scheduled:
    why: >-
      III.F.2.3.7.1. It was not pool-scheduled.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, self_scheduled: true, revision: 1}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 0, status: final}

  postured:
    why: >-
      III.F.2.3.7.1(a). Without the first hour: 30 x 10.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
      - resource_postured: {resource: G1, start: "14:30", end: "15:00", offline: true}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 300.00}

  limited_energy_postured_earlier:
    why: >-
      III.F.2.3.7.1(b).
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
      - resource_postured: {resource: G1, start: "08:00", end: "09:00", available_mwh: 100}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 0, status: final}

  other_resource_postured_earlier:
    why: >-
      III.F.2.3.7.1(b) covers only Limited Energy Resources: 3,900.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
      - resource_postured: {resource: G1, start: "08:00", end: "09:00"}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 3900.00}

  intermittent:
    why: >-
      III.F.2.3.7.1(c).
    events:
      - resource_registered: {resource: G1, intermittent: true, revision: 1}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 0, status: final}

  intermittent_with_dne_dispatch:
    why: >-
      III.F.2.3.7.1(c) leaves DNE generators in: 3,900.
    events:
      - resource_registered: {resource: G1, kind: dne_generator, intermittent: true, revision: 1}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 3900.00}

  dearer_above_the_minimum:
    why: >-
      III.F.2.3.7.3(c). Only the minimum is eligible: 2,400.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 60, price: 50}, {mw: 60, price: 81}]}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 2400.00}

  lower_real_time_limit:
    why: >-
      III.F.2.3.7.3(d). The lesser of 80 and a limit of 70 MW: 2,400 + 10 x 50.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          blocks: *usual, eco_max_mw: 80, energy_limit_mw: 70}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 2900.00}

  demand_response:
    why: >-
      III.F.2.3.7.4 and III.F.1(h). 3,900 x 1.055.
    events:
      - resource_registered: {resource: G1, kind: demand_response, revision: 1}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 4114.50}

  fast_start_not_dispatched:
    why: >-
      III.F.2.3.7.5. No cancellation is needed, and each hour stands alone: 90 x (40 + 10).
    events:
      - resource_registered: {resource: G1, fast_start: true, revision: 1}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 4500.00, status: final, hours: {"15": 3600.00, "17": 900.00}}
      - {line: ncpc.commitment, amount: 0, status: final}

  fast_start_dispatched_for_one_hour:
    why: >-
      III.F.2.3.7.1(2). Only the last hour is left: 90 x 10.
    events:
      - resource_registered: {resource: G1, fast_start: true, revision: 1}
      - commitment_issued: {resource: G1, commitment: c2, start: "14:00", end: "15:00"}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12], revision: 1}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 900.00}

  fast_start_dearer_in_real_time:
    why: >-
      III.F.2.3.7.3(a). A higher Start-Up Fee is enough to lose it all.
    events:
      - resource_registered: {resource: G1, fast_start: true, revision: 1}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1001}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 0, status: final}

  fast_start_refused_a_self_schedule:
    why: >-
      III.F.2.3.7.3(a)(i). It asked to run, so its fee and minimum count as $0 and it is not dearer: 4,500.
    events:
      - resource_registered: {resource: G1, fast_start: true, revision: 1}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, start_up_fee: 1001, self_scheduled: true}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 4500.00}

  storage_dard:
    why: >-
      III.F.2.3.7.6. It was not run in the hour when the price fell: 90 x 10.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard, revision: 1}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 900.00, status: final}

  storage_dard_bids_less_in_real_time:
    why: >-
      III.F.2.3.7.3(b).
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard, revision: 1}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 120, price: 10}]}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 0, status: final}

  storage_dard_refused_a_self_schedule:
    why: >-
      III.F.2.3.7.3(b)(i). Its minimum counts at the cap, so its bid is not lower: 900.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard, revision: 1}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: [{mw: 120, price: 10}], self_scheduled: true}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 900.00}

  storage_dard_while_generating:
    why: >-
      III.F.2.3.7.1(3). Its generator side was supplying.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard, storage_generator: G2, revision: 1}
      - meter_read: {start: "14:00", mw: [50 x 36], resource: G2}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 0, status: final}

  hour_still_open:
    why: >-
      At 15:30 only the first hour has ended: 90 x 40.
    now: "15:30"
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "06:00"}
    expect:
      - {line: ncpc.hourly_shortfall, amount: 3600.00, status: provisional}
