day: 2023-07-05
scope: market
# An import's credit of 100 x (50 - 40) = 1,000 is the pool. In hour 18, L1 in Maine takes 60 MWh less than it cleared
# and L2 in Connecticut 40 more. With the import's 100, deviations are 200 MWh at $5: L1 pays 300 and L2 200.
given:
  - price_posted: {location: "4012", market: real_time, minutes: 60, start: "03:00", lmp: [40]}
  - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4012", market: real_time, start: "03:00", mw: [100], price: 50}
  - load_obligation_reported: {participant: L1, location: "4001", market: day_ahead, start: "00:00", mw: [120 x 24]}
  - load_obligation_reported: {participant: L1, location: "4001", market: real_time, start: "00:00", mw: [120 x 17, 60, 120 x 6]}
  - load_obligation_reported: {participant: L2, location: "4004", market: day_ahead, start: "00:00", mw: [200 x 24]}
  - load_obligation_reported: {participant: L2, location: "4004", market: real_time, start: "00:00", mw: [200 x 17, 240, 200 x 6]}
scenarios:
  an_ordinary_day:
    why: III.F.3.1.2(i). Scarcity in another hour moves nothing.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "18:30"}
    expect:
      - {participant: L1, line: ncpc_charge.real_time_economic, amount: -300.00, status: final}
      - {participant: L2, line: ncpc_charge.real_time_economic, amount: -200.00}
      - {participant: T1, line: ncpc_charge.real_time_economic, amount: -500.00}
      - {line: ncpc_charge.scarcity_relief, amount: 0}

  system_wide_scarcity:
    why: III.F.3.1.3(d). L1 gets its 60 x $5 = 300 back. The hour's load pays it, 60 to 240, so 60 and 240.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "17:55", end: "18:00"}
    expect:
      - {participant: L1, line: ncpc_charge.real_time_economic, amount: -300.00}
      - {participant: L1, line: ncpc_charge.scarcity_relief, amount: 300.00, status: final}
      - {participant: L2, line: ncpc_charge.scarcity_relief, amount: 0}
      - {participant: L1, line: ncpc_charge.scarcity_reallocation, amount: -60.00, status: final}
      - {participant: L2, line: ncpc_charge.scarcity_reallocation, amount: -240.00}

  scarcity_in_another_zone:
    why: III.F.3.1.3(d). Only Connecticut is affected, where nobody fell short.
    events:
      - scarcity_flagged: {condition: zonal, capacity_zone: "8501", start: "17:00", end: "18:00"}
    expect:
      - {line: ncpc_charge.scarcity_relief, amount: 0, status: final}

  op4_with_part_of_an_external_node:
    why: >
      III.F.3.1.3(d). OP-4 covers Maine and Vermont. A third of T2's 90 MW export to New York lies in Vermont,
      so L1's 300 falls on 60 and 30 MWh: 200 and 100.
    events:
      - operating_procedure_implemented: {procedure: op4, load_zone: "4001", start: "17:00", end: "18:00"}
      - operating_procedure_implemented: {procedure: op4, load_zone: "4003", start: "17:00", end: "18:00"}
      - transaction_scheduled: {participant: T2, transaction: B, kind: export, location: "4011", market: day_ahead, start: "17:00", mw: [90]}
      - transaction_scheduled: {participant: T2, transaction: B, kind: export, location: "4011", market: real_time, start: "17:00", mw: [90]}
    expect:
      - {participant: L1, line: ncpc_charge.scarcity_reallocation, amount: -200.00}
      - {participant: T2, line: ncpc_charge.scarcity_reallocation, amount: -100.00}
      - {participant: L2, line: ncpc_charge.scarcity_reallocation, amount: 0}

  relief_stops_at_what_was_charged:
    why: >
      III.F.3.1.3(d). L1 takes 50 MWh more in New Hampshire, so it deviates by only 10. The pool has 150 MWh,
      and 1,000 x 10 / 150 = 66.67 comes back.
    events:
      - operating_procedure_implemented: {procedure: op7, load_zone: "4001", start: "17:00", end: "18:00"}
      - load_obligation_reported: {participant: L1, location: "4002", market: real_time, start: "00:00", mw: [0 x 17, 50, 0 x 6]}
    expect:
      - {participant: L1, line: ncpc_charge.scarcity_relief, amount: 66.67}

  from_published_figures:
    why: III.F.3.1.3(d). L1 is relieved of 60 MWh at 30,000 / 10,000 = $3, and pays 900 x 60 / 18,000 = 3.
    scope: portfolio
    events:
      - scarcity_flagged: {condition: ten_minute, start: "17:00", end: "18:00"}
      - pool_figure_published: {figure: real_time_economic, period: 2023-07-05, credits: 30000, quantity: 10000}
      - pool_figure_published: {figure: scarcity_reallocation, period: 2023-07-05, credits: 900, quantity: 18000}
    expect:
      - {participant: L1, line: ncpc_charge.scarcity_relief, amount: 180.00, status: final}
      - {participant: L1, line: ncpc_charge.scarcity_reallocation, amount: -3.00, status: final}

  a_postured_dard_does_not_pay:
    why: III.F.3.1.3(d). Of two pumps that take 100 MW as told, only the one not Postured counts. 300 x 100 / 400 = 75.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "17:00", end: "18:00"}
      - resource_registered: {resource: S1, participant: P1, kind: continuous_storage_dard}
      - resource_registered: {resource: S2, participant: P2, kind: continuous_storage_dard}
      - dispatch_instructed: {resource: S1, start: "17:00", mw: [100 x 12]}
      - dispatch_instructed: {resource: S2, start: "17:00", mw: [100 x 12]}
      - meter_read: {resource: S1, start: "17:00", mw: [100 x 12]}
      - meter_read: {resource: S2, start: "17:00", mw: [100 x 12]}
      - resource_postured: {resource: S1, start: "17:00", end: "18:00"}
    expect:
      - {participant: P1, line: ncpc_charge.scarcity_reallocation, amount: 0}
      - {participant: P2, line: ncpc_charge.scarcity_reallocation, amount: -75.00}
