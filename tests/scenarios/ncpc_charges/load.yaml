day: 2023-07-05
# L1 has 100 MW of load and 25 MW of pumping in both markets: 2,400 MWh without storage and 3,000 MWh with it.
given:
  - load_obligation_reported: {participant: L1, location: "4008", market: day_ahead, start: "00:00", mw: [100 x 24]}
  - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [100 x 24]}
  - load_obligation_reported: {participant: L1, location: "4008", market: day_ahead, kind: storage_dard, start: "00:00", mw: [25 x 24]}
  - load_obligation_reported: {participant: L1, location: "4008", market: real_time, kind: storage_dard, start: "00:00", mw: [25 x 24]}
scenarios:
  day_ahead_pools:
    why: III.F.3.1.1(f) counts storage, 9,000 x 3,000 / 300,000 = 90. (g) does not, 5,000 x 2,400 / 250,000 = 48.
    events:
      - pool_figure_published: {figure: day_ahead_economic, period: 2023-07-05, credits: 9000, quantity: 300000}
      - pool_figure_published: {figure: day_ahead_storage, period: 2023-07-05, credits: 5000, quantity: 250000}
    expect:
      - {participant: L1, line: ncpc_charge.day_ahead_economic, amount: -90.00, status: final}
      - {participant: L1, line: ncpc_charge.day_ahead_storage, amount: -48.00, status: final}
      - {table: ncpc_charges, period: 2023-07-05, row: {participant: L1, line: ncpc_charge.day_ahead_storage, pool_credits: 5000, quantity: 2400, pool_quantity: 250000, charge: -48}}

  real_time_load_pools:
    why: III.F.3.1.2(c), (d), (e), (h). Each is 2,400 / 240,000 = 1% of its pool, without the storage.
    events:
      - pool_figure_published: {figure: audit, period: 2023-07-05, credits: 1000, quantity: 240000}
      - pool_figure_published: {figure: posturing, period: 2023-07-05, credits: 2000, quantity: 240000}
      - pool_figure_published: {figure: rapid_response, period: 2023-07-05, credits: 3000, quantity: 240000}
      - pool_figure_published: {figure: lost_opportunity, period: 2023-07-05, credits: 4000.50, quantity: 240000}
    expect:
      - {line: ncpc_charge.audit, amount: -10.00, status: final}
      - {line: ncpc_charge.posturing, amount: -20.00, status: final}
      - {line: ncpc_charge.rapid_response, amount: -30.00, status: final}
      - {line: ncpc_charge.lost_opportunity, amount: -40.01, status: final}

  exports_and_decrements_are_load:
    why: >
      III.F.3.1.1(f), III.F.1(g). Day-ahead, 3,000 + 200 exported + 100 bid = 3,300 MWh at $1. In real time,
      2,400 + 150 exported = 2,550 MWh at $1. The coordinated export counts in neither.
    events:
      - transaction_scheduled: {participant: L1, transaction: A, kind: export, location: "4010", market: day_ahead, start: "14:00", mw: [200]}
      - transaction_scheduled: {participant: L1, transaction: A, kind: export, location: "4010", market: real_time, start: "14:00", mw: [150]}
      - transaction_scheduled: {participant: L1, transaction: B, kind: decrement, location: "4000", market: day_ahead, start: "14:00", mw: [100]}
      - transaction_scheduled: {participant: L1, transaction: C, kind: export, location: "4011", market: day_ahead, start: "14:00", mw: [500], coordinated: true}
      - transaction_scheduled: {participant: L1, transaction: C, kind: export, location: "4011", market: real_time, start: "14:00", mw: [400], coordinated: true}
      - pool_figure_published: {figure: day_ahead_economic, period: 2023-07-05, credits: 300000, quantity: 300000}
      - pool_figure_published: {figure: audit, period: 2023-07-05, credits: 300000, quantity: 300000}
    expect:
      - {line: ncpc_charge.day_ahead_economic, amount: -3300.00, status: final}
      - {line: ncpc_charge.audit, amount: -2550.00, status: final}

  no_published_figure:
    why: A quantity with no figure is incomplete. With no deviation, L1 has nothing to do with that pool.
    expect:
      - {line: ncpc_charge.day_ahead_economic, amount: 0, status: incomplete, missing: "pool_figure_published day_ahead_economic"}
      - {line: ncpc_charge.real_time_second_contingency, amount: 0, status: incomplete, missing: "real_time_second_contingency 4008"}
      - {line: ncpc_charge.real_time_economic, amount: 0, status: final}

  figure_not_yet_due:
    why: While the day is open nobody can have published its figures.
    now: "12:00"
    expect:
      - {line: ncpc_charge.audit, amount: 0, status: provisional}

  an_empty_pool:
    why: A figure of zero with no region says that no region had credits.
    events:
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-07-05, credits: 0}
    expect:
      - {line: ncpc_charge.real_time_second_contingency, amount: 0, status: final}

  a_figure_that_cannot_be_right:
    why: The pool's 1,000 MWh is less than L1's own 2,400. Nobody pays more than the whole pool.
    events:
      - pool_figure_published: {figure: audit, period: 2023-07-05, credits: 500, quantity: 1000}
    expect:
      - {line: ncpc_charge.audit, amount: -500.00, status: incomplete, missing: "whose quantity covers"}

  a_figure_passes_on_its_status:
    why: Both are 1% of 1,000.
    events:
      - pool_figure_published: {figure: audit, period: 2023-07-05, credits: 1000, quantity: 240000, status: provisional}
      - pool_figure_published: {figure: posturing, period: 2023-07-05, credits: 1000, quantity: 240000, status: incomplete}
    expect:
      - {line: ncpc_charge.audit, amount: -10.00, status: provisional}
      - {line: ncpc_charge.posturing, amount: -10.00, status: incomplete}

  missing_and_preliminary_load:
    why: L2 has 23 of its 24 hours, 230 MWh at $1. L3's 240 MWh are preliminary but for a final 20 MW in one hour, so 250.
    events:
      - load_obligation_reported: {participant: L2, location: "4001", market: real_time, start: "00:00", mw: [10 x 23]}
      - load_obligation_reported: {participant: L3, location: "4001", market: real_time, start: "00:00", mw: [10 x 24], quality: preliminary}
      - load_obligation_reported: {participant: L3, location: "4001", market: real_time, start: "05:00", mw: [20]}
      - pool_figure_published: {figure: audit, period: 2023-07-05, credits: 240000, quantity: 240000}
      - pool_figure_published: {figure: day_ahead_economic, period: 2023-07-05, credits: 9000, quantity: 300000}
    expect:
      - {participant: L2, line: ncpc_charge.audit, amount: -230.00, status: incomplete, missing: "23:00-24:00"}
      - {participant: L3, line: ncpc_charge.audit, amount: -250.00, status: provisional}
      - {participant: L3, line: ncpc_charge.day_ahead_economic, amount: 0, status: incomplete, missing: "day-ahead load_obligation_reported"}
      - {participant: L1, line: ncpc_charge.audit, amount: -2400.00, status: final}

  second_contingency_by_region:
    why: >
      III.F.3.3 charges both markets on real-time load. In 4008, 2,400 MWh and a capacity-backed export of 100 (a),
      but not the plain export. 1,000 x 2,500 / 50,000 = 50, and 3,000 x 2,500 / 50,000 = 150. A node in 4001 has 240 MWh,
      so 500 x 240 / 12,000 = 10 more in real time.
    events:
      - load_obligation_reported: {participant: L1, location: "321", load_zone: "4001", market: real_time, start: "00:00", mw: [10 x 24]}
      - transaction_scheduled: {participant: L1, transaction: A, kind: export, location: "4014", market: real_time, start: "14:00", mw: [100], capacity_export_region: "4008"}
      - transaction_scheduled: {participant: L1, transaction: B, kind: export, location: "4010", market: real_time, start: "14:00", mw: [700]}
      - pool_figure_published: {figure: day_ahead_second_contingency, period: 2023-07-05, region: "4008", credits: 1000, quantity: 50000}
      - pool_figure_published: {figure: day_ahead_second_contingency, period: 2023-07-05, credits: 0}
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-07-05, region: "4008", credits: 3000, quantity: 50000}
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-07-05, region: "4001", credits: 500, quantity: 12000}
    expect:
      - {line: ncpc_charge.day_ahead_second_contingency, amount: -50.00, status: final}
      - {line: ncpc_charge.real_time_second_contingency, amount: -160.00, status: final}

  a_node_without_its_zone:
    why: III.F.3.3. Load at node 321 could be in 4008. The known load gives 3,000 x 2,400 / 50,000 = 144.
    events:
      - load_obligation_reported: {participant: L1, location: "321", market: real_time, start: "00:00", mw: [10 x 24]}
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-07-05, region: "4008", credits: 3000, quantity: 50000}
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-07-05, credits: 0}
    expect:
      - {line: ncpc_charge.real_time_second_contingency, amount: -144.00, status: incomplete, missing: "load_zone of 321"}
