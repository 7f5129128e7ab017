# Rest-of-Pool is 8500. 8505 imports and 8503 exports. Resources are paid 2,000,000 + 600,000 + 1,200,000.
day: 2021-09-01
scope: market
given:
  - resource_registered: {resource: R1, capacity_zone: 8500}
  - resource_registered: {resource: R2, capacity_zone: 8505}
  - resource_registered: {resource: R3, capacity_zone: 8503}
  - capacity_auction_cleared: {period: 2021-22, capacity_zone: 8500, starting_price: 12, clearing_price: 4}
  - capacity_auction_cleared: {period: 2021-22, capacity_zone: 8505, starting_price: 12, clearing_price: 6}
  - capacity_auction_cleared: {period: 2021-22, capacity_zone: 8503, starting_price: 12, clearing_price: 3}
  - capacity_obligation_acquired: {resource: R1, obligation: a, month: 2021-09, mw: 500, price: 4}
  - capacity_obligation_acquired: {resource: R2, obligation: a, month: 2021-09, mw: 100, price: 6}
  - capacity_obligation_acquired: {resource: R3, obligation: a, month: 2021-09, mw: 400, price: 3}
  - capacity_zone_defined: {period: 2021-22, capacity_zone: 8505, constraint: import, adjacent_zone: 8500}
  - capacity_zone_defined: {period: 2021-22, capacity_zone: 8503, constraint: export, adjacent_zone: 8500}
  - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2021-09, mw: 430, earlier_mw: 400}
  - peak_contribution_assigned: {participant: L2, load: B, capacity_zone: 8505, month: 2021-09, mw: 180, earlier_mw: 120}
  - peak_contribution_assigned: {participant: L3, load: C, capacity_zone: 8505, month: 2021-09, mw: 90, earlier_mw: 120}
  - peak_contribution_assigned: {participant: L4, load: D, capacity_zone: 8503, month: 2021-09, mw: 150, earlier_mw: 160}
scenarios:
  charges_and_fund:
    why: >
      III.13.7.5.1. The earlier peak shares 1,000 MW as 500, 300 and 200, and the later one shares the 300 as 200 and
      100. III.13.7.5.3.1. 8505 imports 200 MW at $2 more: 400,000 for L2 and L3. 8503 exports 200 MW at $1 less:
      200,000 for the 800 MW outside it, of which L1 gets 125,000, L2 50,000 and L3 25,000.
    expect:
      - {line: capacity_charge.load_obligation, participant: L1, amount: -2000000.00, status: final}
      - {line: capacity_charge.load_obligation, participant: L2, amount: -1200000.00, status: final}
      - {line: capacity_charge.load_obligation, participant: L3, amount: -600000.00, status: final}
      - {line: capacity_charge.load_obligation, participant: L4, amount: -600000.00, status: final}
      - {line: capacity_charge.transfer_fund, participant: L1, amount: 125000.00, status: final}
      - {line: capacity_charge.transfer_fund, participant: L2, amount: 316666.67, status: final}
      - {line: capacity_charge.transfer_fund, participant: L3, amount: 158333.33, status: final}
      - {line: capacity_charge.transfer_fund, participant: L4, amount: 0, status: final}
      - {line: capacity_charge.remainder, amount: 0, status: final}
  specific_rights_come_first:
    why: >
      III.13.7.5.3.2. C1 gets 125,000, and L3 100,000 for 50 MW that are netted from its 100. That leaves 300,000 for
      250 MW in 8505, and 75,000 for 750 MW outside 8503. L2 gets 240,000 + 20,000, and L3 60,000 + 5,000.
    events:
      - transfer_right_allocated: {participant: C1, right: r, month: 2021-09, from_zone: 8503, to_zone: 8500, mw: 125}
      - transfer_right_allocated: {participant: L3, right: r, month: 2021-09, from_zone: 8500, to_zone: 8505,
          utility: Reading, mw: 50}
    expect:
      - {line: capacity_charge.transfer_right, amount: 225000.00, status: final}
      - {line: capacity_charge.transfer_fund, participant: L1, amount: 50000.00, status: final}
      - {line: capacity_charge.transfer_fund, participant: L2, amount: 260000.00, status: final}
      - {line: capacity_charge.transfer_fund, participant: L3, amount: 65000.00, status: final}
      - {line: capacity_charge.remainder, amount: 0, status: final}
  nested_zone:
    why: >
      III.13.7.5.3.3. With 8503 nested in an importing 8505, its 200 MW cross at $3 less: 600,000 for the 800 MW
      outside it. Nothing crosses into 8505, where load and supply are both 500 MW. L1 gets 500 / 800.
    events:
      - capacity_zone_defined: {period: 2021-22, capacity_zone: 8503, constraint: export, adjacent_zone: 8505,
          revision: 1}
    expect:
      - {line: capacity_charge.transfer_fund, participant: L1, amount: 375000.00, status: final}
      - {line: capacity_charge.remainder, amount: 0, status: final}
  price_takes_reconfiguration_but_no_bilaterals:
    why: >
      III.13.7.5. 8500's price is (2,000,000 + 250,000) / 750 MW = $3, and its load has half of 1,250 MW.
      625 x 3,000 = 1,875,000.
    events:
      - capacity_obligation_acquired: {resource: R1, obligation: b, month: 2021-09, mw: 250, price: 1,
          origin: reconfiguration}
      - capacity_obligation_acquired: {resource: R1, obligation: c, month: 2021-09, mw: 50, price: 9, origin: bilateral}
      - capacity_obligation_acquired: {resource: R3, obligation: c, month: 2021-09, mw: -50, price: 9, origin: bilateral}
    expect:
      - {line: capacity_charge.load_obligation, participant: L1, amount: -1875000.00, status: final}
      - {line: capacity_charge.remainder, amount: 0, status: final}
  hqiccs_and_self_supply:
    why: >
      III.13.7.5.1.1, III.13.7.5.1.2. The requirement is 1,000 + 100 + 100 MW, of which 8500 has 600. L1 supplies 100
      itself: 500 x 4,000 = 2,000,000. H1 is paid 100 x 4,000. L2 has 240 MW: 1,440,000.
    events:
      - capacity_obligation_acquired: {resource: R1, obligation: b, month: 2021-09, mw: 100, price: 4,
          self_supplied_for: L1}
      - load_obligation_adjusted: {participant: H1, adjustment: a, capacity_zone: 8500, month: 2021-09, mw: -100,
          origin: hqicc}
    expect:
      - {line: capacity_charge.load_obligation, participant: L1, amount: -2000000.00, status: final}
      - {line: capacity_charge.load_obligation, participant: H1, amount: 400000.00, status: final}
      - {line: capacity_charge.load_obligation, participant: L2, amount: -1440000.00, status: final}
      - {line: capacity_charge.remainder, amount: 0, status: final}
  no_peak_history:
    why: III.13.7.5.1. 8505 keeps its 300 MW, of which the new load has 30 / 300. 30 x 6,000 = 180,000.
    events:
      - peak_contribution_assigned: {participant: L5, load: E, capacity_zone: 8505, month: 2021-09, mw: 30,
          estimated: true}
    expect:
      - {line: capacity_charge.load_obligation, participant: L5, amount: -180000.00, status: final, notice: no peak history}
      - {line: capacity_charge.load_obligation, participant: L1, amount: -2000000.00, status: final}
  earlier_peak_not_known:
    why: III.13.7.5.1. With its later 200 MW standing in, 8500 has 400 / 1,000 of the requirement. 400 x 4,000.
    events:
      - peak_contribution_assigned: {participant: L5, load: E, capacity_zone: 8505, month: 2021-09, mw: 200}
    expect:
      - {line: capacity_charge.load_obligation, participant: L1, amount: -1600000.00, status: incomplete,
          missing: earlier_mw}
  export_credit:
    why: III.13.7.1.3. R3 pays 30 MW x ($6 - $3) x 1,000 = 90,000, which the 200 and 100 MW in 8505 share.
    events:
      - capacity_export_cleared: {resource: R3, month: 2021-09, interface_zone: 8505, mw: 30}
    expect:
      - {line: capacity_charge.export_credit, participant: L2, amount: 60000.00, status: final}
      - {line: capacity_charge.export_credit, participant: L3, amount: 30000.00, status: final}
      - {line: capacity_charge.remainder, amount: 0, status: final}
  one_side_of_a_bilateral:
    why: III.13.7.5.1. L1 takes on 10 MW that nobody shed, so 10 x 4,000 = 40,000 are left over.
    events:
      - load_obligation_adjusted: {participant: L1, adjustment: a, capacity_zone: 8500, month: 2021-09, mw: 10}
    expect:
      - {line: capacity_charge.remainder, participant: unallocated, amount: 40000.00, status: incomplete,
          missing: other side of a bilateral}
  interface_not_defined:
    why: III.13.7.5.2. The 200,000 of 8503's interface have no owner.
    events:
      - capacity_zone_defined: {period: 2021-22, capacity_zone: 8503, constraint: export, adjacent_zone: 8500,
          revision: 1, retracted: true}
    expect:
      - {line: capacity_charge.remainder, amount: 200000.00, status: incomplete, missing: capacity_zone_defined}
      - {line: capacity_charge.transfer_fund, participant: L1, amount: 0, status: incomplete}
  price_is_net_of_peak_energy_rent:
    why: >
      III.13.7.5. (400 MW x $9 - 400 x $0.50) / 400 = $8.50. Of 500 MW required, L1 supplies 100 itself and gets no
      rent on them. 400 x 8,500 = 3,400,000.
    given: []
    events:
      - resource_registered: {resource: R1}
      - capacity_auction_cleared: {period: 2018-19, capacity_zone: 8500, starting_price: 17, clearing_price: 9}
      - peak_energy_rent_published: {capacity_zone: 8500, month: 2018-09, average: 0.5}
      - capacity_obligation_acquired: {resource: R1, obligation: a, month: 2018-09, mw: 400, price: 9}
      - capacity_obligation_acquired: {resource: R1, obligation: b, month: 2018-09, mw: 100, price: 9,
          self_supplied_for: L1}
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2018-09, mw: 430}
    expect:
      - {line: capacity_charge.load_obligation, amount: -3400000.00, status: final}
      - {line: capacity_charge.remainder, amount: 0, status: final}
