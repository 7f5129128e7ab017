day: 2025-01-21
given:
  - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 500000, forward_lng_mwh: 400000, assets: [
      {resource: G1, fuels: [natural_gas], output_mw: 9000, gas_contracts: [{mwh: 600000, index_percent: 120}]}]}
  - temperature_measured: {day: 2025-01-21, high_f: 20, low_f: 4}
scenarios:
  forward_elections_prorated:
    why: >
      III.K.1.1(b). 560,000 / 700,000 = 0.8. P1 keeps 100,000 + 320,000 MWh: 420,000 x 79 / 90 = 368,666.67.
      P2 keeps 240,000: 210,666.67.
    scope: market
    events:
      - inventory_elected: {participant: P2, winter: 2024-25, forward_mwh: 300000, forward_lng_mwh: 300000, assets: [
          {resource: G2, fuels: [natural_gas], output_mw: 9000, gas_contracts: [{mwh: 600000, index_percent: 120}]}]}
    expect:
      - {line: iep.base, participant: P1, period: 2025-01-21, amount: 368666.67, status: final}
      - {line: iep.base, participant: P2, period: 2025-01-21, amount: 210666.67, status: final}
  forward_total_published:
    why: III.K.1.1(b), III.K.1.2. As above, from the pool's published 700,000 MWh.
    events:
      - forward_lng_published: {winter: 2024-25, mwh: 700000}
    expect:
      - {line: iep.base, period: 2025-01-21, amount: 368666.67, status: final}
  forward_total_unknown:
    why: III.K.1.1(b). Unprorated, 500,000 x 79 / 90 = 438,888.89.
    expect:
      - {line: iep.base, period: 2025-01-21, amount: 438888.89, status: incomplete, missing: forward_lng_published}
  inventory_prorated:
    why: >
      III.K.3.2.1.2. P1's 400,000 MWh are matched, which leaves 160,000 for its other 100,000 and P2's 220,000: half.
      P1 has 450,000, and (450,000 - 500,000) x 7.90 = -395,000. P2 has 110,000 x 7.90 = 869,000.
      G3's LNG is adjacent: 1,000 x 7.90 = 7,900.
    scope: market
    events:
      - inventory_elected: {participant: P2, winter: 2024-25, assets: [
          {resource: G2, fuels: [natural_gas], output_mw: 9000, gas_contracts: [{mwh: 600000, index_percent: 120}]},
          {resource: G3, fuels: [natural_gas], output_mw: 100, stored_mwh: 1000, adjacent_lng: true}]}
      - inventory_reported: {resource: G1, day: 2025-01-21, mwh: 500000, lng_mwh: 500000, available_mw: 9000}
      - inventory_reported: {resource: G2, day: 2025-01-21, mwh: 220000, lng_mwh: 220000, available_mw: 9000}
      - inventory_reported: {resource: G3, day: 2025-01-21, mwh: 1000, lng_mwh: 1000, available_mw: 100}
    expect:
      - {line: iep.spot, resource: G1, period: 2025-01-21, amount: -395000.00, status: final}
      - {line: iep.spot, resource: G2, period: 2025-01-21, amount: 869000.00, status: final}
      - {line: iep.spot, resource: G3, period: 2025-01-21, amount: 7900.00, status: final}
      - {table: inventoried_energy, period: 2025-01-21, row: {participant: P1, resource: "", guaranteed_lng_mwh: 400000,
          remaining_lng_mwh: 100000, remaining_adjusted_lng_mwh: 50000, final_lng_mwh: 450000}}
  inventory_prorated_on_published_totals:
    why: III.K.3.2.1.2. As above for P1, from the pool's published 720,000 and 400,000 MWh.
    events:
      - forward_lng_published: {winter: 2024-25, mwh: 400000}
      - inventoried_energy_published: {day: 2025-01-21, lng_mwh: 720000, guaranteed_lng_mwh: 400000}
      - inventory_reported: {resource: G1, day: 2025-01-21, mwh: 500000, lng_mwh: 500000, available_mw: 9000}
    expect:
      - {line: iep.spot, period: 2025-01-21, amount: -395000.00, status: final}
  matched_lng_needs_no_total:
    why: III.K.3.2.1.2(a). (510,000 - 500,000) x 7.90 = 79,000.
    events:
      - forward_lng_published: {winter: 2024-25, mwh: 400000}
      - inventory_reported: {resource: G1, day: 2025-01-21, mwh: 510000, lng_mwh: 400000, available_mw: 9000}
    expect:
      - {line: iep.spot, period: 2025-01-21, amount: 79000.00, status: final}
  unmatched_lng_needs_the_total:
    why: III.K.3.2.1.2(b). Unprorated, (510,000 - 500,000) x 7.90 = 79,000.
    events:
      - forward_lng_published: {winter: 2024-25, mwh: 400000}
      - inventory_reported: {resource: G1, day: 2025-01-21, mwh: 510000, lng_mwh: 400001, available_mw: 9000}
    expect:
      - {line: iep.spot, period: 2025-01-21, amount: 79000.00, status: incomplete, missing: with lng_mwh}
