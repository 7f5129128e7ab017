day: 2023-07-05
given:  # One hour at $3,500/MWh. G1 has no obligation, so each MW that it provides is worth 3,500.
  - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
  - resource_registered: {resource: G1}
scenarios:
  cut_to_the_room_above_the_meter:
    why: III.10.1. 20 MW were designated on telemetry of 80, but the meter shows 90 of at most 100. 90 + 10 MW.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 0, eco_max_mw: 100,
          blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G1, start: "18:00", mw: [80 x 12], quality: telemetry}
      - meter_read: {resource: G1, start: "18:00", mw: [90], minutes: 60}
      - reserve_designated: {resource: G1, start: "18:00", mw: [20 x 12], product: TMSR}
    expect:
      - {line: capacity.performance, amount: 350000.00, status: final}
  products_share_the_room:
    why: >
      III.10.1, on the day-ahead offer. 35 MW are designated. For twenty minutes each: 50 + 35, 80 + 20, and 105 + 0,
      since the room is never negative. 290 MW / 3 x 3,500.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 0, eco_max_mw: 100,
          blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G1, start: "18:00", mw: [50 x 4, 80 x 4, 105 x 4]}
      - reserve_designated: {resource: G1, start: "18:00", mw: [15 x 12], product: tmsr}
      - reserve_designated: {resource: G1, start: "18:00", mw: [20 x 12], product: tmor}
    expect:
      - {line: capacity.performance, amount: 338333.33, status: final}
  maximum_lowered_during_the_hour:
    why: III.10.1. 70 + 30 MW until the maximum falls to 80 at half past, and then 70 + 10. 90 MW on average.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 0, eco_max_mw: 100,
          blocks: [{mw: 100, price: 50}]}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 0, eco_max_mw: 80,
          blocks: [{mw: 80, price: 50}], submitted_at: "18:30"}
      - meter_read: {resource: G1, start: "18:00", mw: [70 x 12]}
      - reserve_designated: {resource: G1, start: "18:00", mw: [30 x 12]}
    expect:
      - {line: capacity.performance, amount: 315000.00, status: final}
  demand_response_up_to_its_maximum_reduction:
    why: III.10.1, III.13.7.2.2(d)(i). 8 of at most 10 MW leave 2 of the 5 designated. (8 + 2) x 1.08 = 10.8 MW.
    events:
      - resource_registered: {resource: D1, kind: demand_response}
      - offer_submitted: {resource: D1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 0, eco_max_mw: 10,
          blocks: [{mw: 10, price: 50}]}
      - meter_read: {resource: D1, start: "18:00", mw: [8 x 12]}
      - reserve_designated: {resource: D1, start: "18:00", mw: [5 x 12]}
    expect:
      - {resource: D1, line: capacity.performance, amount: 37800.00, status: final}
  no_offer_gives_a_maximum:
    why: The designation stands. 90 + 20 MW.
    events:
      - meter_read: {resource: G1, start: "18:00", mw: [90 x 12]}
      - reserve_designated: {resource: G1, start: "18:00", mw: [20 x 12]}
    expect:
      - {line: capacity.performance, amount: 385000.00, status: final, notice: no offer gives the maximum of G1}
  designations_stop_before_the_scarcity:
    why: 50 MW, and no reserves. The hour before has some, so the line says what it assumed.
    events:
      - meter_read: {resource: G1, start: "18:00", mw: [50 x 12]}
      - reserve_designated: {resource: G1, start: "17:00", mw: [20 x 12]}
    expect:
      - {line: capacity.performance, amount: 175000.00, notice: reserve_designated of G1 is taken as zero in 12 intervals}
