day: 2023-07-05
given:
  - price_posted: {location: "4010", market: day_ahead, start: "14:00", lmp: [40, 60]}
scenarios:
  import_below_its_offer:
    why: III.F.2.3.1. Hour 15 pays 100 MW x ($50 - $40) = 1,000. Hour 16 gains at $60, which takes nothing from hour 15.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100, 100], price: 50}
    expect:
      - {participant: T1, resource: A, line: ncpc.day_ahead_import, amount: 1000.00, status: final, hours: {"15": 1000.00}}

  export_above_its_bid:
    why: III.F.2.3.2. Hour 15 costs less than the bid. Hour 16 pays 30 MW x ($60 - $52) = 240.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: export, location: "4010", market: day_ahead, start: "14:00", mw: [30, 30], price: [45, 52]}
    expect:
      - {resource: A, line: ncpc.day_ahead_export, amount: 240.00, status: final, hours: {"16": 240.00}}

  virtuals_earn_only_at_an_external_node:
    why: III.F.2.3.1.1, III.F.2.3.2.1. At the node, 10 x (50 - 40) = 100 and 10 x (60 - 55) = 50. At the Hub, nothing.
    events:
      - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [40, 60]}
      - transaction_scheduled: {participant: T1, transaction: A, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [10], price: 50}
      - transaction_scheduled: {participant: T1, transaction: B, kind: decrement, location: "4010", market: day_ahead, start: "15:00", mw: [10], price: 55}
      - transaction_scheduled: {participant: T1, transaction: C, kind: increment, location: "4000", market: day_ahead, start: "14:00", mw: [10], price: 50}
    expect:
      - {resource: A, line: ncpc.day_ahead_import, amount: 100.00}
      - {resource: B, line: ncpc.day_ahead_export, amount: 50.00}
      - {resource: C, line: ncpc.day_ahead_import, amount: 0, status: final}

  a_new_external_node:
    why: III.F.2.3.1.1. A mapped node is external from its first day, so 10 x (50 - 40) = 100.
    events:
      - external_node_mapped: {location: "4018", first_day: 2023-07-05, ties: [{region: "4001"}]}
      - external_node_mapped: {location: "4019", first_day: 2023-07-06, ties: [{region: "4001"}]}
      - price_posted: {location: "4018", market: day_ahead, start: "14:00", lmp: [40]}
      - transaction_scheduled: {participant: T1, transaction: A, kind: increment, location: "4018", market: day_ahead, start: "14:00", mw: [10], price: 50}
      - transaction_scheduled: {participant: T1, transaction: B, kind: increment, location: "4019", market: day_ahead, start: "14:00", mw: [10], price: 50}
    expect:
      - {line: ncpc.day_ahead_import, amount: 100.00, status: final}

  not_eligible:
    why: III.F.2.3.1.1, III.F.1(g). Self-scheduled, up-to-congestion and coordinated imports earn nothing.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100]}
      - transaction_scheduled: {participant: T1, transaction: B, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100], price: 50, up_to_congestion: true}
      - transaction_scheduled: {participant: T1, transaction: C, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100], price: 50, coordinated: true}
    expect:
      - {line: ncpc.day_ahead_import, amount: 0, status: final}

  dearest_imports_are_offset_first:
    why: >
      III.F.2.3.1.4. An Affiliate's 70 MW export offsets all 50 MW at $80 and 20 MW of the 100 at $50,
      which leaves 80 x (50 - 40) = 800. A stranger's export and a coordinated one offset nothing.
    events:
      - affiliation_declared: {participant: T1, group: Holding, first_day: 2023-01-01}
      - affiliation_declared: {participant: T2, group: Holding, first_day: 2023-01-01}
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100], price: 50}
      - transaction_scheduled: {participant: T1, transaction: B, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [50], price: 80}
      - transaction_scheduled: {participant: T2, transaction: C, kind: export, location: "4010", market: day_ahead, start: "14:00", mw: [70]}
      - transaction_scheduled: {participant: T2, transaction: D, kind: export, location: "4010", market: day_ahead, start: "14:00", mw: [70], coordinated: true}
      - transaction_scheduled: {participant: T3, transaction: E, kind: export, location: "4010", market: day_ahead, start: "14:00", mw: [70]}
    expect:
      - {resource: A, line: ncpc.day_ahead_import, amount: 800.00}
      - {resource: B, line: ncpc.day_ahead_import, amount: 0}

  cheapest_bids_are_offset_first:
    why: III.F.2.3.2.4. Its own 30 MW import offsets all 20 MW at $10 and 10 of the 40 at $35. 30 x (40 - 35) = 150.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: export, location: "4010", market: day_ahead, start: "14:00", mw: [40], price: 35}
      - transaction_scheduled: {participant: T1, transaction: B, kind: decrement, location: "4010", market: day_ahead, start: "14:00", mw: [20], price: 10}
      - transaction_scheduled: {participant: T1, transaction: C, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [30]}
    expect:
      - {resource: A, line: ncpc.day_ahead_export, amount: 150.00}
      - {resource: B, line: ncpc.day_ahead_export, amount: 0}

  a_former_affiliate_offsets_nothing:
    why: III.F.2.3.1.4. T2 left the group before this day, so all of 100 x (50 - 40) = 1,000 is paid.
    events:
      - affiliation_declared: {participant: T1, group: Holding, first_day: 2023-01-01}
      - affiliation_declared: {participant: T2, group: Holding, first_day: 2023-01-01}
      - affiliation_declared: {participant: T2, first_day: 2023-07-01}
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100], price: 50}
      - transaction_scheduled: {participant: T2, transaction: C, kind: export, location: "4010", market: day_ahead, start: "14:00", mw: [70]}
    expect:
      - {resource: A, line: ncpc.day_ahead_import, amount: 1000.00}

  missing_price:
    why: Hour 17 has no price. Hours 15 and 16 give 100 x (70 - 40) + 100 x (70 - 60) = 4,000.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100 x 3], price: 70}
    expect:
      - {line: ncpc.day_ahead_import, amount: 4000.00, status: incomplete, missing: "price_posted at 4010"}

  open_day:
    why: At 16:30 hour 17 is not yet due, so its price is not missing.
    now: "16:30"
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [100 x 3], price: 70}
    expect:
      - {line: ncpc.day_ahead_import, amount: 4000.00, status: provisional}
