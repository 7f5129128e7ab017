day: 2025-01-21
scope: market
given:
  - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 9000,
      assets: [{resource: G1, fuels: [oil], output_mw: 200, stored_mwh: 12000}]}
  - temperature_measured: {day: 2025-01-21, high_f: 20, low_f: 4}
  - inventory_reported: {resource: G1, day: 2025-01-21, mwh: 8000, available_mw: 200}
scenarios:
  no_load:
    why: III.K.4. Nobody is known to bear the 9,000 x 79 / 90 = 7,900.
    expect:
      - {line: iep_charge.base, participant: unallocated, period: 2025-01-21, amount: -7900.00, status: incomplete}
