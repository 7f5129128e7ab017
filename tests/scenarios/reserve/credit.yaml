day: 2025-07-09
given:
  - family_switched: {family: reserve}
  - resource_registered: {resource: G1, reserve_zone: "7000"}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
  - reserve_designated: {resource: G1, product: tmsr, start: "14:00", mw: [30 x 12]}
scenarios:
  cut_to_the_room_that_the_meter_leaves:
    why: >
      III.10.1. At 60 MW there are 40 MW of room, so TMSR keeps its 30 and TMOR only 10 of its 25.
      III.10.2. 30 MW x $24 + 10 MW x $6 = 720 + 60.
    events:
      - reserve_designated: {resource: G1, product: TMOR, start: "14:00", mw: [25 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
      - reserve_price_posted: {location: "7000", product: tmsr, start: "14:00", price: [24 x 12]}
      - reserve_price_posted: {location: "7000", product: tmor, start: "14:00", price: [6 x 12]}
    expect:
      - {line: reserve.real_time, amount: 780.00, status: final, reasons: {tmsr: 720.00, tmor: 60.00}}
  owners_are_rounded_in_each_interval:
    why: >
      30 MW x $4 / 12 = 10.00 an interval. A share of 66.6667% is 6.67, twelve times, and the rest is 3.33.
    events:
      - ownership_assigned: {resource: G1, start: "00:00", owners: [{participant: P1, subaccount: A, share: 0.666667}, {participant: P2, share: 0.333333}]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
      - reserve_price_posted: {location: "7000", product: tmsr, start: "14:00", price: [4 x 12]}
    expect:
      - {line: reserve.real_time, participant: P1, subaccount: A, amount: 80.04, status: final}
      - {line: reserve.real_time, participant: P2, amount: 39.96}
  an_hourly_price_stands_for_its_intervals:
    why: 30 MW x $12 = 360.
    events:
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
      - reserve_price_posted: {location: "7000", product: tmsr, minutes: 60, start: "14:00", price: [12]}
    expect:
      - {line: reserve.real_time, amount: 360.00, status: final}
  half_the_prices:
    why: 30 MW x $24 for the half hour that is priced = 360.
    events:
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
      - reserve_price_posted: {location: "7000", product: tmsr, start: "14:00", price: [24 x 6]}
    expect:
      - {line: reserve.real_time, amount: 360.00, status: incomplete, missing: reserve_price_posted at 7000 for tmsr}
  free_reserves_need_no_meter:
    why: At $0 no quantity earns anything. A generator has no line about load's pools.
    events:
      - reserve_price_posted: {location: "7000", product: tmsr, start: "14:00", price: [0 x 12]}
    expect:
      - {line: reserve.real_time, amount: 0, status: final}
      - {line: reserve_charge.real_time, amount: 0, status: final}
  during_the_hour:
    why: Four intervals have ended. 4 x 30 MW x $24 / 12 = 240.
    now: "14:22"
    events:
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 4]}
      - reserve_price_posted: {location: "7000", product: tmsr, start: "14:00", price: [24 x 12]}
    expect:
      - {line: reserve.real_time, amount: 240.00, status: provisional}
  demand_response_is_raised_by_losses:
    why: III.10.2(c). 10 MW x 1.055 x $120 = 1,266.
    given:
      - family_switched: {family: reserve}
      - resource_registered: {resource: D1, kind: demand_response, reserve_zone: "7000"}
      - offer_submitted: {resource: D1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 1, eco_max_mw: 10, blocks: [{mw: 10, price: 500}]}
    events:
      - reserve_designated: {resource: D1, product: tmor, start: "14:00", mw: [10 x 12]}
      - meter_read: {resource: D1, start: "14:00", mw: [0 x 12]}
      - reserve_price_posted: {location: "7000", product: tmor, start: "14:00", price: [120 x 12]}
    expect:
      - {line: reserve.real_time, amount: 1266.00, status: final}
