day: 2025-07-09
given:
  - resource_registered: {resource: G1, reserve_zone: "7000"}
  - regulation_provided: {resource: G1, start: "14:00", end: "14:10"}
  - regulation_price_posted: {start: "14:00", capacity_price: [24, 24], service_price: [0.5, 0.5]}
  - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [62, 6]}
scenarios:
  each_interval_is_made_whole_on_its_own:
    why: >
      III.14.8(b). First interval, at a score of 0.9. Capacity is 20 MW x $24 x 0.9 / 12 = 36, and service 40 MW x $0.50
      x 0.9 = 18. Costs are 20 x ($10 + $2) x 0.9 / 12 = 18, 40 x $0.25 x 0.9 = 9, and 30 MW x |$62 - $50| / 12 = 30,
      so 57 - 54 = 3 are made whole. The second lasts 2.5 minutes, and earns 20 + 5 against costs of 10 + 2.50.
    events:
      - regulation_offered: {resource: G1, start: "14:00", end: "15:00", capacity_price: 10, inter_temporal_price: 2, service_price: 0.25}
      - regulation_performed: {resource: G1, start: "14:00", capacity_mw: [20, 20], service_mw: [40, 10], score: [0.9, 1], regulating_minutes: [5, 2.5], economic_mw: [100, 70], regulating_mw: [70, 70], opportunity_price: [50, 50]}
      - ownership_assigned: {resource: G1, start: "00:00", owners: [{participant: P1, subaccount: A, share: 0.25}, {participant: P2, share: 0.75}]}
    expect:
      - {line: regulation.capacity, amount: 56.00, status: final}
      - {line: regulation.capacity, participant: P1, subaccount: A, amount: 14.00}
      - {line: regulation.service, amount: 23.00, status: final}
      - {line: regulation.make_whole, amount: 3.00, status: final}
      - {line: regulation.up_reserve, amount: 0, status: final}
      - {line: regulation_charge.cost, amount: 0, status: final}
  room_that_is_also_reserve:
    why: >
      III.14.8(c). Under a high limit of 80, telemetry of 68 leaves 12 MW, less than the meter or the capacity does.
      12 MW x min($36, $62) / 12 = 36. Then the capacity of 20 MW is the least, and the LMP the lesser price, for
      20 x $6 / 12 = 10.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - regulation_performed: {resource: G1, start: "14:00", capacity_mw: [20, 20], service_mw: [0, 0], score: [1, 1], high_limit_mw: [80, 80]}
      - meter_read: {resource: G1, start: "14:00", mw: [65, 50]}
      - meter_read: {resource: G1, quality: telemetry, start: "14:00", mw: [68, 50]}
      - reserve_designated: {resource: G1, product: tmsr, start: "14:00", mw: [30, 30]}
      - reserve_price_posted: {location: "7000", product: tmsr, start: "14:00", price: [36, 36]}
    expect:
      - {line: regulation.up_reserve, amount: -46.00, status: final}
      - {line: regulation.make_whole, amount: 0, status: incomplete, missing: regulation_offered of G1}
      - {line: regulation.make_whole, amount: 0, missing: economic_mw}
  an_interval_with_no_figures:
    why: It regulated for two intervals, and one is given. 20 MW x $24 / 12 = 40.
    events:
      - regulation_performed: {resource: G1, start: "14:00", capacity_mw: [20], service_mw: [0], score: [1]}
    expect:
      - {line: regulation.capacity, amount: 40.00, status: incomplete, missing: regulation_performed of G1}
  an_interval_with_no_price_and_no_flag:
    why: Two of three intervals are priced. 2 x 20 MW x $24 / 12 = 80.
    events:
      - regulation_performed: {resource: G1, start: "14:00", capacity_mw: [20 x 3], service_mw: [0 x 3], score: [1 x 3]}
    expect:
      - {line: regulation.capacity, amount: 80.00, status: incomplete, missing: regulation_price_posted, notice: regulation_provided}
