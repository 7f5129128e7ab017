day: 2025-11-02
scenarios:
  the_long_day:
    why: >
      Each of 25 hours. Capacity is 10 MW x $12 = 120, and service 12 x 5 MW x $0.50 = 30. The offer costs 10 x $18 + 30 = 210,
      which leaves 60 to make whole. 10 MW are also reserve at $12, so 120 go back to L1, which pays the 210.
    day: 2025-11-02
    scope: market
    events:
      - resource_registered: {resource: G1, reserve_zone: "7003"}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G1, minutes: 60, start: "00:00", mw: [60 x 25]}
      - reserve_designated: {resource: G1, product: tmsr, start: "00:00", mw: [30 x 300]}
      - reserve_price_posted: {location: "7003", product: tmsr, minutes: 60, start: "00:00", price: [12 x 25]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [100 x 25]}
      - regulation_provided: {resource: G1, start: "00:00", end: "24:00"}
      - regulation_performed: {resource: G1, start: "00:00", capacity_mw: [10 x 300], service_mw: [5 x 300], score: [1 x 300], high_limit_mw: [80 x 300], economic_mw: [60 x 300], regulating_mw: [60 x 300], opportunity_price: [50 x 300]}
      - regulation_offered: {resource: G1, start: "00:00", end: "24:00", capacity_price: 18, service_price: 0.5}
      - regulation_price_posted: {start: "00:00", capacity_price: [12 x 300], service_price: [0.5 x 300]}
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [50 x 25]}
    expect:
      - {line: regulation.capacity, amount: 3000.00, status: final}
      - {line: regulation.service, amount: 750.00, status: final}
      - {line: regulation.make_whole, amount: 1500.00, status: final}
      - {line: regulation.up_reserve, amount: -3000.00, status: final}
      - {line: regulation_charge.cost, amount: -5250.00, status: final}
      - {line: regulation_charge.up_reserve, amount: 3000.00, status: final}
  the_short_day:
    why: >
      Each of 23 hours. Capacity is 10 MW x $12 = 120, and service 12 x 5 MW x $0.50 = 30. The offer costs 10 x $18 + 30 = 210,
      which leaves 60 to make whole. 10 MW are also reserve at $12, so 120 go back to L1, which pays the 210.
    day: 2025-03-09
    scope: market
    events:
      - resource_registered: {resource: G1, reserve_zone: "7003"}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G1, minutes: 60, start: "00:00", mw: [60 x 23]}
      - reserve_designated: {resource: G1, product: tmsr, start: "00:00", mw: [30 x 276]}
      - reserve_price_posted: {location: "7003", product: tmsr, minutes: 60, start: "00:00", price: [12 x 23]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [100 x 23]}
      - regulation_provided: {resource: G1, start: "00:00", end: "24:00"}
      - regulation_performed: {resource: G1, start: "00:00", capacity_mw: [10 x 276], service_mw: [5 x 276], score: [1 x 276], high_limit_mw: [80 x 276], economic_mw: [60 x 276], regulating_mw: [60 x 276], opportunity_price: [50 x 276]}
      - regulation_offered: {resource: G1, start: "00:00", end: "24:00", capacity_price: 18, service_price: 0.5}
      - regulation_price_posted: {start: "00:00", capacity_price: [12 x 276], service_price: [0.5 x 276]}
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [50 x 23]}
    expect:
      - {line: regulation.capacity, amount: 2760.00, status: final}
      - {line: regulation.service, amount: 690.00, status: final}
      - {line: regulation.make_whole, amount: 1380.00, status: final}
      - {line: regulation.up_reserve, amount: -2760.00, status: final}
      - {line: regulation_charge.cost, amount: -4830.00, status: final}
      - {line: regulation_charge.up_reserve, amount: 2760.00, status: final}
