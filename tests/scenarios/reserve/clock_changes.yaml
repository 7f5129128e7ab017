day: 2025-11-02
scenarios:
  the_long_day:
    why: >
      Each of 25 hours. G1 earns 30 MW x $12 = 360, which L1 pays.
    day: 2025-11-02
    scope: market
    events:
      - family_switched: {family: reserve}
      - resource_registered: {resource: G1, reserve_zone: "7003"}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G1, minutes: 60, start: "00:00", mw: [60 x 25]}
      - reserve_designated: {resource: G1, product: tmsr, start: "00:00", mw: [30 x 300]}
      - reserve_price_posted: {location: "7003", product: tmsr, minutes: 60, start: "00:00", price: [12 x 25]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [100 x 25]}
    expect:
      - {line: reserve.real_time, amount: 9000.00, status: final}
      - {line: reserve_charge.real_time, amount: -9000.00, status: final}
  the_short_day:
    why: >
      Each of 23 hours. G1 earns 30 MW x $12 = 360, which L1 pays.
    day: 2025-03-09
    scope: market
    events:
      - family_switched: {family: reserve}
      - resource_registered: {resource: G1, reserve_zone: "7003"}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G1, minutes: 60, start: "00:00", mw: [60 x 23]}
      - reserve_designated: {resource: G1, product: tmsr, start: "00:00", mw: [30 x 276]}
      - reserve_price_posted: {location: "7003", product: tmsr, minutes: 60, start: "00:00", price: [12 x 23]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [100 x 23]}
    expect:
      - {line: reserve.real_time, amount: 8280.00, status: final}
      - {line: reserve_charge.real_time, amount: -8280.00, status: final}
