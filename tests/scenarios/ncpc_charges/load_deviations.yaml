day: 2023-07-05
# Deviations cost 20,000 / 10,000 = $2 a MWh.
given:
  - pool_figure_published: {figure: real_time_economic, period: 2023-07-05, credits: 20000, quantity: 10000}
scenarios:
  nets_over_locations_but_not_over_hours:
    why: III.F.3.2(f). Hour 1 is +30 - 10 = 20, and hour 2 is -15. 35 MWh x $2 = 70.
    events:
      - load_obligation_reported: {participant: L1, location: "4001", market: day_ahead, start: "00:00", mw: [100 x 24]}
      - load_obligation_reported: {participant: L1, location: "4001", market: real_time, start: "00:00", mw: [130, 85, 100 x 22]}
      - load_obligation_reported: {participant: L1, location: "4000", market: day_ahead, start: "00:00", mw: [10, 0 x 23]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -70.00, status: final}

  nets_over_subaccounts:
    why: III.F.3.2(f). +30 and -10 net to 20 MWh, or $40, which the subaccounts share 3 to 1.
    events:
      - load_obligation_reported: {participant: L1, subaccount: A, location: "4001", market: real_time, start: "00:00", mw: [30, 0 x 23]}
      - load_obligation_reported: {participant: L1, subaccount: B, location: "4001", market: day_ahead, start: "00:00", mw: [10, 0 x 23]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -40.00, status: final}
      - {table: ncpc_charges, period: 2023-07-05, row: {subaccount: A, line: ncpc_charge.real_time_economic, quantity: 15, charge: -30}}

  an_hour_without_real_time_load:
    why: Hour 24 is missing, which is no deviation of 100 MWh. Hour 1 gives 30 x $2 = 60.
    events:
      - load_obligation_reported: {participant: L1, location: "4001", market: day_ahead, start: "00:00", mw: [100 x 24]}
      - load_obligation_reported: {participant: L1, location: "4001", market: real_time, start: "00:00", mw: [130, 100 x 22]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -60.00, status: incomplete, missing: "real-time load_obligation_reported"}

  open_day:
    why: At 01:30 only hour 1 is due. 30 x $2 = 60.
    now: "01:30"
    events:
      - load_obligation_reported: {participant: L1, location: "4001", market: day_ahead, start: "00:00", mw: [100 x 24]}
      - load_obligation_reported: {participant: L1, location: "4001", market: real_time, start: "00:00", mw: [130]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -60.00, status: provisional}

  virtuals:
    why: >
      III.F.3.2(f), (h). A Decrement Bid of 40 nets against 30 MWh of unscheduled load, to 10.
      Increments of 25 and 5 net against nothing. 40 MWh x $2 = 80.
    events:
      - load_obligation_reported: {participant: L1, location: "4001", market: day_ahead, start: "00:00", mw: [0 x 24]}
      - load_obligation_reported: {participant: L1, location: "4001", market: real_time, start: "00:00", mw: [30, 0 x 23]}
      - transaction_scheduled: {participant: L1, transaction: A, kind: decrement, location: "4000", market: day_ahead, start: "00:00", mw: [40]}
      - transaction_scheduled: {participant: L1, transaction: B, kind: increment, location: "4000", market: day_ahead, start: "00:00", mw: [25, 5]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -80.00, status: final}

  imports_net_over_nodes:
    why: III.F.3.2(g). Hour 15 is -40 + 25 = -15, and hour 16 is +10. The coordinated import is left out. 25 x $2 = 50.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100, 100]}
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60, 110]}
      - transaction_scheduled: {participant: T1, transaction: B, kind: import, location: "4012", market: real_time, start: "14:00", mw: [25]}
      - transaction_scheduled: {participant: T1, transaction: C, kind: import, location: "4011", market: real_time, start: "14:00", mw: [300], coordinated: true}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -50.00, status: final}

  a_day_ahead_transaction_offsets_a_wheel:
    why: III.F.3.2(f)(ii), (g)(ii). Both legs of a 50 MW wheel meet 45 MW that cleared and did not flow. (5 + 5) x $2 = 20.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [45]}
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [0]}
      - transaction_scheduled: {participant: T1, transaction: B, kind: export, location: "4014", market: day_ahead, start: "14:00", mw: [45]}
      - transaction_scheduled: {participant: T1, transaction: B, kind: export, location: "4014", market: real_time, start: "14:00", mw: [0]}
      - transaction_scheduled: {participant: T1, transaction: In, kind: import, location: "4010", market: real_time, start: "14:00", mw: [50], wheel: true}
      - transaction_scheduled: {participant: T1, transaction: Out, kind: export, location: "4014", market: real_time, start: "14:00", mw: [50], wheel: true}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -20.00, status: final}

  curtailed_by_the_iso:
    why: III.F.3.2(f)(iii), (g)(iii). Curtailed hours are left out. The export's own shortfall in hour 16 is 10 x $2 = 20.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100]}
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [20], curtailed: true}
      - transaction_scheduled: {participant: T1, transaction: B, kind: export, location: "4014", market: day_ahead, start: "14:00", mw: [50, 50]}
      - transaction_scheduled: {participant: T1, transaction: B, kind: export, location: "4014", market: real_time, start: "14:00", mw: [0], curtailed: true}
      - transaction_scheduled: {participant: T1, transaction: B, kind: export, location: "4014", market: real_time, start: "15:00", mw: [40]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -20.00, status: final}

  emergency_imports:
    why: III.F.3.2(g). The 80 MW of Emergency energy above the schedule are left out, but not the 5 below it. 5 x $2 = 10.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [20, 20]}
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: real_time, start: "14:00", mw: [100, 15], emergency: true}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -10.00, status: final}

  an_import_without_its_real_time_schedule:
    why: Missing is not zero, so it is no deviation of 100 MWh.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: 0, status: incomplete, missing: "real-time transaction_scheduled of A"}

  a_reported_dard:
    why: III.F.3.1.3(c). Load that is reported as a DARD's is taken to follow dispatch.
    events:
      - load_obligation_reported: {participant: L1, location: "4001", kind: dard, market: day_ahead, start: "00:00", mw: [100 x 24]}
      - load_obligation_reported: {participant: L1, location: "4001", kind: dard, market: real_time, start: "00:00", mw: [30 x 24]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: 0, status: final}
