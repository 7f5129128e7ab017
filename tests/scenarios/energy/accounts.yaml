day: 2023-07-05
given:
  - family_switched: {family: energy}
  - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [50]}
  - price_posted: {location: "4008", market: day_ahead, start: "14:00", lmp: [55]}
  - price_posted: {location: "4011", market: day_ahead, start: "14:00", lmp: [40]}
  - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [60 x 12]}
  - price_posted: {location: "4008", market: real_time, start: "14:00", lmp: [72 x 12]}
  - price_posted: {location: "4011", market: real_time, start: "14:00", lmp: [24 x 6, 48 x 6]}
scenarios:
  load:
    why: III.3.2.1(f) and (g). -100 MW x $55, and 10 MW more x $72.
    events:
      - load_obligation_reported: {participant: L1, location: "4008", market: day_ahead, start: "00:00", mw: [0 x 14, 100, 0 x 9]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [0 x 14, 110, 0 x 9]}
    expect:
      - {line: energy.day_ahead, amount: -5500.00, status: final}
      - {line: energy.real_time, amount: -720.00, status: final}
  load_that_clears_at_the_hub:
    why: It sells its 100 MW back at the Hub for $60, and buys 110 MW in its zone for $72. 6,000 - 7,920.
    events:
      - load_obligation_reported: {participant: L1, location: "4000", market: day_ahead, start: "00:00", mw: [0 x 14, 100, 0 x 9]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [0 x 14, 110, 0 x 9]}
    expect:
      - {line: energy.real_time, amount: -1920.00, status: final}
  load_without_real_time:
    why: Absent load is not sold back as if it were zero.
    events:
      - load_obligation_reported: {participant: L1, location: "4008", market: day_ahead, start: "00:00", mw: [0 x 14, 100, 0 x 9]}
    expect:
      - {line: energy.day_ahead, amount: -5500.00, status: final}
      - {line: energy.real_time, amount: 0, status: incomplete, missing: real-time load_obligation_reported}
  subaccounts_are_rounded_together:
    why: 0.001 MW x $55 rounds to 0.06 for each, but the participant's 0.002 MW come to 0.11.
    events:
      - load_obligation_reported: {participant: L1, subaccount: A, location: "4008", market: day_ahead, start: "00:00", mw: [0 x 14, 0.001, 0 x 9]}
      - load_obligation_reported: {participant: L1, subaccount: B, location: "4008", market: day_ahead, start: "00:00", mw: [0 x 14, 0.001, 0 x 9]}
    expect:
      - {line: energy.day_ahead, amount: -0.11, status: final}
      - {table: energy, period: 2023-07-05, row: {line: energy.day_ahead, subaccount: A, amount: -0.06}}
  virtuals:
    why: Real time reverses them. 10 MW x $50 and x -$60; -20 MW x $55 and x -$72.
    events:
      - transaction_scheduled: {participant: T1, transaction: INC, kind: increment, location: "4000", market: day_ahead, start: "14:00", mw: [10]}
      - transaction_scheduled: {participant: T1, transaction: DEC, kind: decrement, location: "4008", market: day_ahead, start: "14:00", mw: [20]}
    expect:
      - {line: energy.day_ahead, resource: INC, amount: 500.00, status: final}
      - {line: energy.real_time, resource: INC, amount: -600.00, status: final}
      - {line: energy.day_ahead, resource: DEC, amount: -1100.00}
      - {line: energy.real_time, resource: DEC, amount: 1440.00}
  an_import_that_is_cut:
    why: 100 MW x $40. Half of it does not flow in the second half hour, -50 MW x $48 / 2.
    events:
      - transaction_scheduled: {participant: T1, transaction: I, kind: import, location: "4011", market: day_ahead, start: "14:00", mw: [100]}
      - transaction_scheduled: {participant: T1, transaction: I, kind: import, location: "4011", market: real_time, minutes: 5, start: "14:00", mw: [100 x 6, 50 x 6]}
    expect:
      - {line: energy.day_ahead, amount: 4000.00, status: final}
      - {line: energy.real_time, amount: -1200.00, status: final}
  a_coordinated_export:
    why: It pays for energy, -10 MW x a mean of $36, but shares in no pool (III.3.2.1(b)(v), (h) and (p)).
    events:
      - transaction_scheduled: {participant: T1, transaction: E, kind: export, coordinated: true, location: "4011", market: real_time, start: "14:00", mw: [10]}
    expect:
      - {line: energy.real_time, amount: -360.00, status: final}
      - {line: energy_charge.loss_revenue, amount: 0, status: final}
      - {line: energy_charge.demand_reduction, amount: 0, status: final}
  an_export_without_its_real_time_schedule:
    why: -10 MW x $40. What flowed is not known.
    events:
      - transaction_scheduled: {participant: T1, transaction: E, kind: export, location: "4011", market: day_ahead, start: "14:00", mw: [10]}
    expect:
      - {line: energy.day_ahead, amount: -400.00, status: final}
      - {line: energy.real_time, amount: 0, status: incomplete, missing: real-time transaction_scheduled of E}
  bilaterals:
    why: >
      They switch the family on. A day-ahead purchase of 30 MW x $50 carries into real time, and so never deviates.
      A real-time sale of 5 MW x $60 = -300, and load taken on, 2 MW x $60 = -120.
    given:
      - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [50]}
      - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [60 x 12]}
    events:
      - bilateral_scheduled: {participant: T1, bilateral: B1, side: purchase, location: "4000", market: day_ahead, start: "14:00", mw: [30]}
      - bilateral_scheduled: {participant: T1, bilateral: B2, side: sale, location: "4000", market: real_time, start: "14:00", mw: [5]}
      - bilateral_scheduled: {participant: T1, bilateral: B3, side: sale, kind: load, location: "4000", market: real_time, start: "14:00", mw: [2]}
    expect:
      - {line: energy.day_ahead, amount: 1500.00, status: final}
      - {line: energy.real_time, amount: -420.00, status: final}
