day: 2025-07-09
given:
  - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [0 x 14, 60, 0 x 9]}
scenarios:
  the_pool_balances:
    why: >
      The battery earns 20 MW x $12 for half an hour = 120. III.14.8(d). It charges at 20 MW all hour and regulates for half of it, so
      10 MWh are load. With L1's 60 and an export of 30, the pool is 100 MW. The coordinated export takes no part.
    scope: market
    events:
      - resource_registered: {resource: B1, kind: continuous_storage_generator}
      - resource_registered: {resource: B2, kind: continuous_storage_dard, storage_generator: B1}
      - day_ahead_cleared: {resource: B2, start: "14:00", mw: [20]}
      - meter_read: {resource: B2, start: "13:55", mw: [0, 20 x 12, 0]}
      - regulation_provided: {resource: B1, start: "14:00", end: "14:30"}
      - regulation_performed: {resource: B1, start: "14:00", capacity_mw: [20 x 6], service_mw: [0 x 6], score: [1 x 6]}
      - regulation_offered: {resource: B1, start: "00:00", end: "24:00", capacity_price: 0, service_price: 0}
      - regulation_price_posted: {start: "14:00", capacity_price: [12 x 12], service_price: [0 x 12]}
      - transaction_scheduled: {participant: T1, transaction: X, kind: export, location: "4010", market: real_time, start: "14:00", mw: [30]}
      - transaction_scheduled: {participant: T2, transaction: X, kind: export, coordinated: true, location: "4011", market: real_time, start: "14:00", mw: [500]}
    expect:
      - {line: regulation.capacity, amount: 120.00, status: final}
      - {line: regulation_charge.cost, participant: L1, amount: -72.00, status: final}
      - {line: regulation_charge.cost, participant: T1, amount: -36.00}
      - {line: regulation_charge.cost, participant: P1, amount: -12.00}
  by_published_totals:
    why: L1 has 60 of 12,000 MW, or 0.5% of 3,000 and of 200.
    events:
      - pool_total_published: {line: regulation_charge.cost, start: "14:00", dollars: [-3000], mw: [12000]}
      - pool_total_published: {line: regulation_charge.up_reserve, start: "14:00", dollars: [200], mw: [12000]}
    expect:
      - {line: regulation_charge.cost, amount: -15.00, status: final}
      - {line: regulation_charge.up_reserve, amount: 1.00, status: final}
