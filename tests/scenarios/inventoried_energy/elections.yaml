# The winter of 2024-25 has 90 days and a base rate of $79.00, so 90 MWh earn $79.00 a day.
day: 2025-01-21
scenarios:
  base_payment:
    why: III.K.2. 9,000 MWh x $79 / 90 = 7,900 on each of 90 days, 711,000 in all.
    events:
      - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 9000,
          assets: [{resource: G1, fuels: [oil], output_mw: 200, stored_mwh: 10000}]}
    expect:
      - {line: iep.base, resource: G1, period: 2024-12-01, amount: 7900.00, status: final}
      - {line: iep.base, amount: 711000.00}
  leap_winter:
    why: III.K.2. 2023-24 has 91 days. 9,100 MWh x $92.51 / 91 = 9,251.
    events:
      - inventory_elected: {participant: P1, winter: 2023-24, forward_mwh: 9100,
          assets: [{resource: G1, fuels: [oil], output_mw: 200, stored_mwh: 10000}]}
    expect:
      - {line: iep.base, period: 2024-02-29, amount: 9251.00, status: final}
  only_days_that_have_begun:
    why: III.K.2. At noon on 2 December, two days of 7,900 are listed, and the second is open.
    now: 2024-12-02T12:00:00-05:00
    events:
      - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 9000,
          assets: [{resource: G1, fuels: [oil], output_mw: 200, stored_mwh: 10000}]}
    expect:
      - {line: iep.base, amount: 15800.00}
      - {line: iep.base, period: 2024-12-01, amount: 7900.00, status: final}
      - {line: iep.base, period: 2024-12-02, amount: 7900.00, status: provisional}
      - {line: iep.spot, period: 2024-12-02, amount: 0, status: provisional}
  no_program_that_winter:
    why: III.K. The program covers two winters.
    events:
      - inventory_elected: {participant: P1, winter: 2025-26, forward_mwh: 9000,
          assets: [{resource: G1, fuels: [oil], output_mw: 200, stored_mwh: 10000}]}
    expect:
      - {line: iep.base, amount: 0, status: incomplete, missing: inventoried_energy.in_force}
  limited_to_72_hours_and_to_the_fuel:
    why: >
      III.K.1(d). G1 can give 100 MW x 72 = 7,200 MWh, half of it P1's: 3,600. G2 holds 900 MWh. G3 backs no forward
      election. 3,600 x 79 / 90 = 3,160 and 900 x 79 / 90 = 790.
    events:
      - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 9000, assets: [
          {resource: G1, fuels: [oil], output_mw: 100, stored_mwh: 10000, ownership_share: 0.5},
          {resource: G2, fuels: [refuse], output_mw: 100, stored_mwh: 900},
          {resource: G3, fuels: [oil], output_mw: 100, stored_mwh: 900, forward: false}]}
    expect:
      - {line: iep.base, resource: G1, period: 2025-01-21, amount: 3160.00, notice: "cut to 4,500 MWh"}
      - {line: iep.base, resource: G2, period: 2025-01-21, amount: 790.00}
      - {line: iep.base, resource: G3, amount: 0}
      - {table: inventoried_energy, period: 2025-01-21, row: {resource: "", forward_capability_mwh: 4500}}
  barred_assets:
    why: >
      III.K.1(a)(i), (ii). Coal, a cost-of-service asset and gas with no contract count for nothing. Pumped storage and
      demand response with its own generator count: (900 + 90) x 79 / 90 = 869.
    events:
      - resource_registered: {resource: D1, kind: demand_response}
      - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 9000, assets: [
          {resource: G1, fuels: [coal], output_mw: 100, stored_mwh: 900},
          {resource: G2, fuels: [oil], output_mw: 100, stored_mwh: 900, exclusion: cost_of_service},
          {resource: G3, fuels: [natural_gas], output_mw: 100, stored_mwh: 900},
          {resource: G4, fuels: [pumped_storage], output_mw: 100, stored_mwh: 900},
          {resource: D1, fuels: [oil], output_mw: 5, stored_mwh: 90}]}
    expect:
      - {line: iep.base, period: 2025-01-21, amount: 869.00, notice: "G1 cannot take part: it runs on coal"}
  late_election_is_spot_only:
    why: III.K.1, III.K.1(c). No base payment, and no spot payment before 22 January. 1,000 MWh x $7.90 = 7,900.
    events:
      - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 9000, submitted_on: 2024-10-02,
          first_day: 2025-01-22, assets: [{resource: G1, fuels: [oil], output_mw: 200, stored_mwh: 10000}]}
      - temperature_measured: {day: 2025-01-21, high_f: 20, low_f: 4}
      - temperature_measured: {day: 2025-01-22, high_f: 20, low_f: 4}
      - inventory_reported: {resource: G1, day: 2025-01-21, mwh: 1000, available_mw: 200}
      - inventory_reported: {resource: G1, day: 2025-01-22, mwh: 1000, available_mw: 200}
    expect:
      - {line: iep.base, amount: 0}
      - {line: iep.spot, period: 2025-01-21, amount: 0, status: final}
      - {line: iep.spot, period: 2025-01-22, amount: 7900.00, status: final, notice: after 1 October}
  gas_contracts:
    why: >
      III.K.1.1(a). The futures of 1 October average $12, so a fixed strike may be $30. Of the contracts, those for
      900 ($30), 1,800 (250%) and, at an adjacent facility, 90 MWh stand: 2,790 x 79 / 90 = 2,449.
    events:
      - gas_futures_quoted: {winter: 2024-25, day: 2024-10-01, dutch_ttf: [11, 12, 13]}
      - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 9000, submitted_on: 2024-10-01, assets: [
          {resource: G1, fuels: [natural_gas], output_mw: 200, gas_contracts: [
            {mwh: 900, strike_price: 30, executed_on: 2024-10-15},
            {mwh: 1000, strike_price: 30.01, executed_on: 2024-10-15},
            {mwh: 1800, index_percent: 250},
            {mwh: 1000, index_percent: 251},
            {mwh: 1000, index_percent: 100, affidavit: false},
            {mwh: 1000, index_percent: 100, conforming: false}]},
          {resource: G2, fuels: [natural_gas], output_mw: 200, adjacent_lng: true,
            gas_contracts: [{mwh: 90, strike_price: 99, executed_on: 2024-08-01}]}]}
    expect:
      - {line: iep.base, period: 2025-01-21, amount: 2449.00, status: final, notice: strike price of $30.01}
  fixed_strike_without_its_futures:
    why: III.K.1.1(a)(ii). The test needs the futures of the day of execution. 900 x 79 / 90 = 790 if it passes.
    events:
      - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 900, assets: [
          {resource: G1, fuels: [natural_gas], output_mw: 200,
            gas_contracts: [{mwh: 900, strike_price: 30, executed_on: 2024-08-01}]}]}
    expect:
      - {line: iep.base, period: 2025-01-21, amount: 790.00, status: incomplete, missing: on 2024-08-01}
  approved_values_stand:
    why: III.K.1.1. The ISO's final values need no futures and no pool total. 900 x 79 / 90 = 790.
    events:
      - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 900, forward_lng_mwh: 900, approved: true,
          assets: [{resource: G1, fuels: [natural_gas], output_mw: 200,
            gas_contracts: [{mwh: 900, strike_price: 30, executed_on: 2024-08-01}]}]}
    expect:
      - {line: iep.base, period: 2025-01-21, amount: 790.00, status: final}
  shares_above_the_whole:
    why: III.K.3.2.1. Two owners claim 120% of one asset.
    events:
      - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 90,
          assets: [{resource: G1, fuels: [oil], output_mw: 200, stored_mwh: 900, ownership_share: 0.6}]}
      - inventory_elected: {participant: P2, winter: 2024-25,
          assets: [{resource: G1, fuels: [oil], output_mw: 200, stored_mwh: 900, ownership_share: 0.6}]}
    expect:
      - {line: iep.base, period: 2025-01-21, amount: 79.00, status: incomplete, missing: ownership shares of G1}
