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
  shared_by_load:
    why: >
      III.K.4. L1 has 2,400 MWh and L2 7,200; the Storage DARD's load does not count. They share the base payment of
      7,900, and the spot payment of (8,000 - 9,000) x 7.90 = -7,900, as 1,975 and 5,925.
    events:
      - load_obligation_reported: {participant: L1, location: 4008, market: real_time, start: "00:00", mw: [100 x 24]}
      - load_obligation_reported: {participant: L2, location: 4008, market: real_time, start: "00:00", mw: [300 x 24]}
      - load_obligation_reported: {participant: L1, location: 4008, market: real_time, start: "00:00", mw: [50 x 24],
          kind: storage_dard}
    expect:
      - {line: iep_charge.base, participant: L1, period: 2025-01-21, amount: -1975.00, status: final}
      - {line: iep_charge.base, participant: L2, period: 2025-01-21, amount: -5925.00, status: final}
      - {line: iep_charge.spot, participant: L1, period: 2025-01-21, amount: 1975.00, status: final}
      - {line: iep_charge.base, participant: unallocated, period: 2025-01-21, amount: 0, status: final}
  an_incomplete_payment:
    why: III.K.4. 22 January has no temperatures, so its spot cost is not known. The base cost of 7,900 is.
    events:
      - load_obligation_reported: {participant: L1, location: 4008, market: real_time, start: "24:00", mw: [100 x 24]}
    expect:
      - {line: iep_charge.base, participant: L1, amount: -7900.00, status: final}
      - {line: iep_charge.spot, participant: L1, amount: 0, status: incomplete, missing: the pool's iep.spot}
  published_figures:
    why: III.K.4. 2,400 of 300,000 MWh bear 0.8% of 900,000 and of 50,000.
    scope: portfolio
    given: []
    events:
      - inventoried_energy_published: {day: 2025-01-21, base_credit: 900000, spot_credit: 50000, load_mwh: 300000}
      - load_obligation_reported: {participant: L1, location: 4008, market: real_time, start: "00:00", mw: [100 x 24]}
    expect:
      - {line: iep_charge.base, amount: -7200.00, status: final}
      - {line: iep_charge.spot, amount: -400.00, status: final}
  a_mild_day_needs_no_spot_figure:
    why: III.K.4. Spot costs fall on Inventoried Energy Days only.
    scope: portfolio
    given: []
    events:
      - inventoried_energy_published: {day: 2025-01-21, base_credit: 900000, load_mwh: 300000}
      - temperature_measured: {day: 2025-01-21, high_f: 40, low_f: 30}
      - load_obligation_reported: {participant: L1, location: 4008, market: real_time, start: "00:00", mw: [100 x 24]}
    expect:
      - {line: iep_charge.spot, amount: 0, status: final}
  no_published_figures:
    why: III.K.4. A portfolio's own payments are not the pool's.
    scope: portfolio
    events:
      - load_obligation_reported: {participant: P1, location: 4008, market: real_time, start: "00:00", mw: [100 x 24]}
    expect:
      - {line: iep_charge.base, amount: 0, status: incomplete, missing: with base_credit}
