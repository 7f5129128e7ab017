day: 2023-07-05
given:
  - load_obligation_reported: {participant: L1, location: "4001", market: day_ahead, start: "-1 00:00", mw: [10 x 24]}
  - load_obligation_reported: {participant: L1, location: "4001", market: real_time, start: "-1 00:00", mw: [10 x 24]}
  - pool_figure_published: {figure: day_ahead_economic, period: 2023-07-05, credits: 1000, quantity: 1000}
scenarios:
  a_day_of_load:
    why: The day before had load and today's figure waits for it, so no charge is not a certain zero.
    expect:
      - {line: ncpc_charge.day_ahead_economic, period: 2023-07-05, amount: 0, status: incomplete, missing: at 4001}

  one_of_two_locations:
    why: Maine has load on both neighbouring days. Vermont's 120 of 1,000 MWh bear 120, and Maine's share is not known.
    events:
      - load_obligation_reported: {participant: L1, location: "4001", market: day_ahead, start: "+1 00:00", mw: [10 x 24]}
      - load_obligation_reported: {participant: L1, location: "4003", market: day_ahead, start: "00:00", mw: [5 x 24]}
    expect:
      - {line: ncpc_charge.day_ahead_economic, period: 2023-07-05, amount: -120.00, status: incomplete, missing: at 4001}

  load_that_moved:
    why: Maine's load does not come back, and the participant has reported for the day. 120 of 1,000 MWh bear 120.
    events:
      - load_obligation_reported: {participant: L1, location: "4003", market: day_ahead, start: "00:00", mw: [5 x 24]}
    expect:
      - {line: ncpc_charge.day_ahead_economic, period: 2023-07-05, amount: -120.00, status: final}

  a_month_of_network_load:
    why: June had network load, and July has voltage support to pay for.
    given:
      - network_load_reported: {participant: N1, region: "4001", month: 2023-06, mw: 100}
      - pool_figure_published: {figure: day_ahead_voltage, period: 2023-07-05, credits: 1000, quantity: 1000}
    expect:
      - {line: ncpc_charge.day_ahead_voltage, period: 2023-07-05, amount: 0, status: incomplete, missing: network_load_reported}

  a_day_of_inventoried_energy_figures:
    why: III.K.4. The program's cost is published for the day before, so this day's load bears some too.
    day: 2024-01-10
    given:
      - load_obligation_reported: {participant: L1, location: "4001", market: real_time, start: "00:00", mw: [10 x 24]}
      - inventoried_energy_published: {day: 2024-01-09, base_credit: 1000, spot_credit: 0, load_mwh: 1000}
    expect:
      - {line: iep_charge.base, period: 2024-01-10, amount: 0, status: incomplete, missing: base_credit}

  an_interval_of_a_schedule:
    why: III.F.2.3.3. Two intervals of 60 MW x ($50 - $40) / 12 = 100, and the one between them is not known.
    given:
      - price_posted: {location: "4010", market: real_time, start: "14:00", lmp: [40 x 12]}
      - transaction_scheduled: {participant: A, transaction: T, kind: import, location: "4010", market: real_time, minutes: 5, start: "14:00", mw: [60], price: 50}
      - transaction_scheduled: {participant: A, transaction: T, kind: import, location: "4010", market: real_time, minutes: 5, start: "14:10", mw: [60], price: 50}
    expect:
      - {line: ncpc.real_time_import, amount: 100.00, status: incomplete, missing: "14:05-14:10"}

  an_hourly_schedule_among_five_minute_ones:
    why: III.F.2.3.3. (30 + 11 x 60) MW x ($50 - $40) / 12 = 575, if the hourly 60 MW held in the other intervals.
    given:
      - price_posted: {location: "4010", market: real_time, start: "14:00", lmp: [40 x 12]}
      - transaction_scheduled: {participant: A, transaction: T, kind: import, location: "4010", market: real_time, start: "14:00", mw: [60], price: 50}
      - transaction_scheduled: {participant: A, transaction: T, kind: import, location: "4010", market: real_time, minutes: 5, start: "14:00", mw: [30], price: 50}
    expect:
      - {line: ncpc.real_time_import, amount: 575.00, status: final, notice: hourly schedule stands}
