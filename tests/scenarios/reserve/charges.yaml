day: 2025-07-09
given:
  - family_switched: {family: reserve}
  - load_obligation_reported: {participant: L1, location: "4001", market: real_time, start: "00:00", mw: [0 x 14, 100, 0 x 9]}
scenarios:
  a_dearer_zone_pays_more:
    why: >
      III.10.3. 30 MW x $12 + 30 MW x $36 = 1,440. Boston's ratio is 3, so the weighted load is 100 + 3 x 100 = 400.
      Maine pays a quarter. In Boston, L2's subaccounts have 60 and 40 MW of the other 1,080. The export pays nothing.
    scope: market
    events:
      - resource_registered: {resource: G1, load_zone: "4001", reserve_zone: "7000"}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
      - reserve_designated: {resource: G1, product: tmsr, start: "14:00", mw: [30 x 12]}
      - resource_registered: {resource: G2, reserve_zone: "7003"}
      - offer_submitted: {resource: G2, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G2, start: "14:00", mw: [60 x 12]}
      - reserve_designated: {resource: G2, product: tmsr, start: "14:00", mw: [30 x 12]}
      - reserve_price_posted: {location: "7000", product: tmsr, start: "14:00", price: [12 x 12]}
      - reserve_price_posted: {location: "7003", product: tmsr, start: "14:00", price: [36 x 12]}
      - load_obligation_reported: {participant: L2, location: "4008", market: real_time, subaccount: A, start: "00:00", mw: [0 x 14, 60, 0 x 9]}
      - load_obligation_reported: {participant: L2, location: "4008", market: real_time, subaccount: B, start: "00:00", mw: [0 x 14, 40, 0 x 9]}
      - load_obligation_reported: {participant: T1, location: "4010", market: real_time, start: "00:00", mw: [0 x 14, 500, 0 x 9]}
    expect:
      - {line: reserve.real_time, amount: 1440.00, status: final}
      - {line: reserve_charge.real_time, participant: L1, amount: -360.00, status: final}
      - {line: reserve_charge.real_time, participant: L2, subaccount: A, amount: -648.00}
      - {line: reserve_charge.real_time, participant: L2, subaccount: B, amount: -432.00}
      - {line: reserve_charge.real_time, participant: T1, amount: 0}
  a_load_zone_with_two_reserve_zones:
    why: >
      III.10.3. Connecticut has 10 MW at $96 and 30 MW at $0, so its price is $24, twice Maine's. The 960 are shared by
      100 + 2 x 100.
    scope: market
    events:
      - resource_registered: {resource: G1, load_zone: "4004", reserve_zone: "7001"}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
      - reserve_designated: {resource: G1, product: tmsr, start: "14:00", mw: [10 x 12]}
      - resource_registered: {resource: G2, load_zone: "4004", reserve_zone: "7002"}
      - offer_submitted: {resource: G2, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G2, start: "14:00", mw: [60 x 12]}
      - reserve_designated: {resource: G2, product: tmsr, start: "14:00", mw: [30 x 12]}
      - reserve_price_posted: {location: "7000", product: tmsr, start: "14:00", price: [12 x 12]}
      - reserve_price_posted: {location: "7001", product: tmsr, start: "14:00", price: [96 x 12]}
      - reserve_price_posted: {location: "7002", product: tmsr, start: "14:00", price: [0 x 12]}
      - load_obligation_reported: {participant: L2, location: "4004", market: real_time, start: "00:00", mw: [0 x 14, 100, 0 x 9]}
    expect:
      - {line: reserve_charge.real_time, participant: L1, amount: -320.00, status: final}
      - {line: reserve_charge.real_time, participant: L2, amount: -640.00}
  a_pump_holds_reserves_and_an_export_is_backed_by_capacity:
    why: >
      III.10.3. The pump takes 80 MW and holds 30 as reserve, for 30 x $12 = 360. It counts as 50 MW of load. So does the
      export, in the zone that it leaves. With L1's 100 the pool is 200 MW.
    scope: market
    events:
      - resource_registered: {resource: U1, kind: binary_storage_dard, load_zone: "4007", reserve_zone: "7000"}
      - meter_read: {resource: U1, start: "13:55", mw: [0, 80 x 12, 0]}
      - reserve_designated: {resource: U1, product: tmsr, start: "14:00", mw: [30 x 12]}
      - reserve_price_posted: {location: "7000", product: tmsr, start: "14:00", price: [12 x 12]}
      - transaction_scheduled: {participant: T1, transaction: X, kind: export, location: "4010", market: real_time, capacity_export_region: "4001", start: "14:00", mw: [50]}
    expect:
      - {line: reserve_charge.real_time, participant: L1, amount: -180.00, status: final}
      - {line: reserve_charge.real_time, participant: P1, amount: -90.00, status: final}
      - {line: reserve_charge.real_time, participant: T1, amount: -90.00, status: final}
  nobody_to_charge:
    why: Reserves cost 30 MW x $12 in Boston, where there is no load, and nothing in Maine.
    scope: market
    events:
      - resource_registered: {resource: G2, reserve_zone: "7003"}
      - offer_submitted: {resource: G2, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G2, start: "14:00", mw: [60 x 12]}
      - reserve_designated: {resource: G2, product: tmsr, start: "14:00", mw: [30 x 12]}
      - reserve_price_posted: {location: "7000", product: tmsr, start: "14:00", price: [0 x 12]}
      - reserve_price_posted: {location: "7003", product: tmsr, start: "14:00", price: [12 x 12]}
    expect:
      - {line: reserve_charge.real_time, participant: unallocated, amount: -360.00, status: final}
  a_zone_with_no_price:
    why: Maine's ratio is not known. It is the only zone with load, and is shown as paying all of 30 MW x $12.
    scope: market
    events:
      - resource_registered: {resource: G2, reserve_zone: "7003"}
      - offer_submitted: {resource: G2, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 100, blocks: [{mw: 100, price: 50}]}
      - meter_read: {resource: G2, start: "14:00", mw: [60 x 12]}
      - reserve_designated: {resource: G2, product: tmsr, start: "14:00", mw: [30 x 12]}
      - reserve_price_posted: {location: "7003", product: tmsr, start: "14:00", price: [12 x 12]}
    expect:
      - {line: reserve_charge.real_time, participant: L1, amount: -360.00, status: incomplete, missing: at 7000}
  at_the_published_rate:
    why: >
      III.10.3. The weighted load is 10,000 + 2 x 10,000. Maine's rate is 10,000 / 30,000 = 0.333333, and Boston's
      0.666667. L1 pays 100 x 0.333333, and L2 9,000 x 0.666667 = 6,000.003. L3's load is 30 MW below zero, and is paid 10.00.
    events:
      - pool_total_published: {line: reserve_charge.real_time, part: tmsr, start: "14:00", dollars: [-10000], mw: [20000]}
      - pool_total_published: {line: reserve_charge.real_time, part: tmnsr, start: "14:00", dollars: [0], mw: [20000]}
      - pool_total_published: {line: reserve_charge.real_time, part: tmor, start: "14:00", dollars: [0], mw: [20000]}
      - reserve_load_published: {load_zone: "4001", product: tmsr, start: "14:00", mw: [10000], price: [10]}
      - reserve_load_published: {load_zone: "4008", product: tmsr, start: "14:00", mw: [10000], price: [20]}
      - load_obligation_reported: {participant: L2, location: "4008", market: real_time, start: "00:00", mw: [0 x 14, 9000, 0 x 9]}
      - bilateral_scheduled: {participant: L3, bilateral: B, side: purchase, kind: load, location: "4001", market: real_time, start: "14:00", mw: [30]}
    expect:
      - {line: reserve_charge.real_time, participant: L1, amount: -33.33, status: final}
      - {line: reserve_charge.real_time, participant: L2, amount: -6000.00, status: final}
      - {line: reserve_charge.real_time, participant: L3, amount: 10.00}
  a_zone_is_not_published:
    why: Maine alone would bear the 10,000, at $1/MWh, but it has only half of the pool's MW.
    events:
      - pool_total_published: {line: reserve_charge.real_time, part: tmsr, start: "14:00", dollars: [-10000], mw: [20000]}
      - pool_total_published: {line: reserve_charge.real_time, part: tmnsr, start: "14:00", dollars: [0], mw: [20000]}
      - pool_total_published: {line: reserve_charge.real_time, part: tmor, start: "14:00", dollars: [0], mw: [20000]}
      - reserve_load_published: {load_zone: "4001", product: tmsr, start: "14:00", mw: [10000], price: [10]}
    expect:
      - {line: reserve_charge.real_time, amount: -100.00, status: incomplete, missing: reserve_load_published}
  nothing_is_published:
    why: Load needs the pool's totals.
    events: []
    expect:
      - {line: reserve_charge.real_time, amount: 0, status: incomplete, missing: pool_total_published reserve_charge.real_time tmsr}
  load_at_a_node_in_no_known_zone:
    why: Its rate cannot be chosen.
    events:
      - pool_total_published: {line: reserve_charge.real_time, part: tmsr, start: "14:00", dollars: [-10000], mw: [20000]}
      - pool_total_published: {line: reserve_charge.real_time, part: tmnsr, start: "14:00", dollars: [0], mw: [20000]}
      - pool_total_published: {line: reserve_charge.real_time, part: tmor, start: "14:00", dollars: [0], mw: [20000]}
      - reserve_load_published: {load_zone: "4001", product: tmsr, start: "14:00", mw: [10000], price: [10]}
      - reserve_load_published: {load_zone: "4008", product: tmsr, start: "14:00", mw: [10000], price: [20]}
      - load_obligation_reported: {participant: L2, location: "321", market: real_time, start: "00:00", mw: [0 x 14, 50, 0 x 9]}
    expect:
      - {line: reserve_charge.real_time, participant: L2, amount: 0, status: incomplete, missing: load_zone}
