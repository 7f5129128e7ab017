# The spot rate of 2024-25 is $7.90. 17 January 2025 is a Friday.
day: 2025-01-17
given:
  - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 9000,
      assets: [{resource: G1, fuels: [oil], output_mw: 200, stored_mwh: 12000}]}
  - temperature_measured: {day: 2025-01-17, high_f: 25, low_f: 9}
scenarios:
  above_the_election:
    why: III.K.3.1, III.K.3.2. (25 + 9) / 2 = 17 is cold enough. (10,000 - 9,000) x 7.90 = 7,900.
    events:
      - inventory_reported: {resource: G1, day: 2025-01-17, mwh: 10000, available_mw: 200,
          measured_at: "+1 08:00", reported_at: "+4 13:00"}
    expect:
      - {line: iep.spot, period: 2025-01-17, amount: 7900.00, status: final}
      - {table: inventoried_energy, period: 2025-01-17,
          row: {resource: G1, available_mwh: 14400, stored_mwh: 10000, forward_mwh: 9000, spot_rate: 7.9}}
  not_cold_enough:
    why: III.K.3.1. (26 + 9) / 2 = 17.5, so no report is needed.
    events:
      - temperature_measured: {day: 2025-01-18, high_f: 26, low_f: 9}
    expect:
      - {line: iep.spot, period: 2025-01-18, amount: 0, status: final}
  no_temperatures:
    why: III.K.3.1. A day without temperatures may have been an Inventoried Energy Day.
    expect:
      - {line: iep.spot, period: 2025-01-18, amount: 0, status: incomplete, missing: temperature_measured}
  limited_by_an_outage:
    why: III.K.3.2.1.1(f)(ii). 100 MW x 72 = 7,200 MWh. (7,200 - 9,000) x 7.90 = -14,220.
    events:
      - inventory_reported: {resource: G1, day: 2025-01-17, mwh: 10000, available_mw: 100}
    expect:
      - {line: iep.spot, period: 2025-01-17, amount: -14220.00, status: final}
  corrected_on_verification:
    why: III.K.3.2.1.1(f)(i). (9,500 - 9,000) x 7.90 = 3,950.
    events:
      - inventory_reported: {resource: G1, day: 2025-01-17, mwh: 10000, available_mw: 200}
      - inventory_reported: {resource: G1, day: 2025-01-17, mwh: 9500, available_mw: 200, revision: 1}
    expect:
      - {line: iep.spot, period: 2025-01-17, amount: 3950.00, status: final}
  report_not_in_the_log:
    why: III.K.3.2.1.1(b). With nothing known, (0 - 9,000) x 7.90 = -71,100 is no certain amount.
    expect:
      - {line: iep.spot, period: 2025-01-17, amount: -71100.00, status: incomplete, missing: due by 2025-01-21 13:00}
  unreported:
    why: III.K.3.2.1.1(b). (0 - 9,000) x 7.90 = -71,100.
    events:
      - inventory_reported: {resource: G1, day: 2025-01-17, outcome: unreported}
    expect:
      - {line: iep.spot, period: 2025-01-17, amount: -71100.00, status: final}
  rejected:
    why: III.K.3.2.1.1(e). (0 - 9,000) x 7.90 = -71,100.
    events:
      - inventory_reported: {resource: G1, day: 2025-01-17, mwh: 10000, available_mw: 200, outcome: rejected}
    expect:
      - {line: iep.spot, period: 2025-01-17, amount: -71100.00, status: final, notice: was rejected}
  reported_late:
    why: III.K.3.2.1.1(a), (b). It was due on Tuesday at 13:00. (0 - 9,000) x 7.90 = -71,100.
    events:
      - inventory_reported: {resource: G1, day: 2025-01-17, mwh: 10000, available_mw: 200, reported_at: "+4 13:01"}
    expect:
      - {line: iep.spot, period: 2025-01-17, amount: -71100.00, status: final, notice: reported after}
  a_holiday_moves_the_deadline:
    why: III.K.3.2.1.1(a). With Monday closed it is due on Wednesday. (10,000 - 9,000) x 7.90 = 7,900.
    events:
      - holiday_posted: {day: 2025-01-20}
      - inventory_reported: {resource: G1, day: 2025-01-17, mwh: 10000, available_mw: 200, reported_at: "+5 13:00"}
    expect:
      - {line: iep.spot, period: 2025-01-17, amount: 7900.00, status: final}
  measured_at_the_wrong_time:
    why: III.K.3.2.1.1(a), (b). (0 - 9,000) x 7.90 = -71,100.
    events:
      - inventory_reported: {resource: G1, day: 2025-01-17, mwh: 10000, available_mw: 200, measured_at: "+1 06:59"}
    expect:
      - {line: iep.spot, period: 2025-01-17, amount: -71100.00, status: final, notice: measured outside}
  two_owners:
    why: III.K.3.2.1. Of G2's 1,000 MWh, P2 has 70% and P3 30%. 700 x 7.90 = 5,530 and 300 x 7.90 = 2,370.
    events:
      - inventory_elected: {participant: P2, winter: 2024-25,
          assets: [{resource: G2, fuels: [electric_storage], output_mw: 50, stored_mwh: 1000, ownership_share: 0.7}]}
      - inventory_elected: {participant: P3, winter: 2024-25,
          assets: [{resource: G2, fuels: [electric_storage], output_mw: 50, stored_mwh: 1000, ownership_share: 0.3}]}
      - inventory_reported: {resource: G2, day: 2025-01-17, mwh: 1000, available_mw: 50}
    expect:
      - {line: iep.spot, participant: P2, period: 2025-01-17, amount: 5530.00, status: final}
      - {line: iep.spot, participant: P3, period: 2025-01-17, amount: 2370.00, status: final}
  gas_under_a_rejected_contract:
    why: III.K.3.2.1.1(a)(ii). Only G2's 400 MWh of oil count. 400 x 7.90 = 3,160.
    events:
      - inventory_elected: {participant: P2, winter: 2024-25, assets: [{resource: G2, fuels: [oil, natural_gas],
          output_mw: 50, stored_mwh: 400, gas_contracts: [{mwh: 600, index_percent: 300}]}]}
      - inventory_reported: {resource: G2, day: 2025-01-17, mwh: 1000, lng_mwh: 100, available_mw: 50}
    expect:
      - {line: iep.spot, participant: P2, period: 2025-01-17, amount: 3160.00, status: final}
