day: 2023-07-05
scope: market
given:
  - price_posted: {location: "4010", market: day_ahead, start: "14:00", lmp: [40, 40]}
scenarios:
  import_credits_go_to_load_at_the_node:
    why: >
      III.F.3.1.1(d). Each hour's credit is 100 x (50 - 40) = 1,000. In hour 15, T2's export of 30 and T3's bid of 10
      pay 750 and 250. In hour 16 T3 is alone at this node, and pays it all.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [100, 100], price: 50}
      - transaction_scheduled: {participant: T2, transaction: B, kind: export, location: "4010", market: day_ahead, start: "14:00", mw: [30]}
      - transaction_scheduled: {participant: T2, transaction: C, kind: export, location: "4012", market: day_ahead, start: "15:00", mw: [30]}
      - transaction_scheduled: {participant: T3, transaction: D, kind: decrement, location: "4010", market: day_ahead, start: "14:00", mw: [10, 10]}
    expect:
      - {participant: T2, line: ncpc_charge.day_ahead_import, amount: -750.00, status: final}
      - {participant: T3, line: ncpc_charge.day_ahead_import, amount: -1250.00, hours: {"15": -250.00, "16": -1000.00}}
      - {table: pool_figures, period: 2023-07-05, row: {figure: day_ahead_import, location: "4010", hour: "2023-07-05T14:00:00-04:00", credits: 1000, quantity: 40}}

  export_credits_go_to_supply_at_the_node:
    why: III.F.3.1.1(e). 10 x (40 - 30) = 100 falls on three equal suppliers, and the first takes the odd cent.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: decrement, location: "4010", market: day_ahead, start: "14:00", mw: [10], price: 30}
      - transaction_scheduled: {participant: T2, transaction: B, kind: import, location: "4010", market: day_ahead, start: "14:00", mw: [20]}
      - transaction_scheduled: {participant: T3, transaction: C, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [20]}
      - generation_obligation_reported: {participant: T4, location: "4010", market: day_ahead, start: "00:00", mw: [20 x 24]}
    expect:
      - {participant: T2, line: ncpc_charge.day_ahead_export, amount: -33.34, status: final}
      - {participant: T3, line: ncpc_charge.day_ahead_export, amount: -33.33}
      - {participant: T4, line: ncpc_charge.day_ahead_export, amount: -33.33}

  nobody_to_charge:
    why: III.F.3.1.1(d). No load cleared at the node, so the credit of 100 x (50 - 40) = 1,000 is unallocated.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [100], price: 50}
    expect:
      - {participant: unallocated, line: ncpc_charge.day_ahead_import, amount: -1000.00, status: final}

  a_published_figure_comes_first:
    why: The figure charges T2 1,200 x 30 / 60 = 600. The other 400 of the log's 1,000 is unallocated.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [100], price: 50}
      - transaction_scheduled: {participant: T2, transaction: B, kind: decrement, location: "4010", market: day_ahead, start: "14:00", mw: [30]}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "14:00", credits: 1200, quantity: 60}
    expect:
      - {participant: T2, line: ncpc_charge.day_ahead_import, amount: -600.00}
      - {participant: unallocated, line: ncpc_charge.day_ahead_import, amount: -400.00}

  an_incomplete_credit_weakens_the_charge:
    why: Hour 17 has no price, so its pool is not known.
    events:
      - transaction_scheduled: {participant: T1, transaction: A, kind: increment, location: "4010", market: day_ahead, start: "16:00", mw: [100], price: 50}
      - transaction_scheduled: {participant: T2, transaction: B, kind: decrement, location: "4010", market: day_ahead, start: "16:00", mw: [30]}
    expect:
      - {participant: T2, line: ncpc_charge.day_ahead_import, amount: 0, status: incomplete, missing: "the pool's credits"}

  odd_cents_of_many_pools:
    why: III.F.3.1.1(e). Six hours of 10 x (40 - 30) = 100 fall on three equal suppliers. Each pays 600 / 3, and no cent is left.
    events:
      - price_posted: {location: "4010", market: day_ahead, start: "16:00", lmp: [40 x 4]}
      - transaction_scheduled: {participant: T1, transaction: A, kind: decrement, location: "4010", market: day_ahead, start: "14:00", mw: [10 x 6], price: 30}
      - transaction_scheduled: {participant: T2, transaction: B, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [20 x 6]}
      - transaction_scheduled: {participant: T3, transaction: C, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [20 x 6]}
      - transaction_scheduled: {participant: T4, transaction: D, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [20 x 6]}
    expect:
      - {participant: T2, line: ncpc_charge.day_ahead_export, amount: -200.00, status: final}
      - {participant: T3, line: ncpc_charge.day_ahead_export, amount: -200.00}
      - {participant: T4, line: ncpc_charge.day_ahead_export, amount: -200.00}
      - {participant: unallocated, line: ncpc_charge.day_ahead_export, amount: 0}

  odd_cents_of_many_published_pools:
    why: III.F.3.1.1(e). ISO-NE rounds each hour's 100 x 20 / 60 to 33.33, so three come to 99.99.
    scope: portfolio
    events:
      - transaction_scheduled: {participant: T2, transaction: B, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [20 x 3]}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "14:00", credits: 100, quantity: 60}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "15:00", credits: 100, quantity: 60}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "16:00", credits: 100, quantity: 60}
    expect:
      - {participant: T2, line: ncpc_charge.day_ahead_export, amount: -99.99, status: final}

  odd_cents_of_a_market_runs_pools:
    why: III.F.3.1.1(e). Three hours of 100 x 20 / 60 come to 100.00, though each alone rounds to 33.33.
    scope: portfolio
    events:
      - transaction_scheduled: {participant: T2, transaction: B, kind: increment, location: "4010", market: day_ahead, start: "14:00", mw: [20 x 3]}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "14:00", credits: 100, quantity: 60, balanced: true}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "15:00", credits: 100, quantity: 60, balanced: true}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "16:00", credits: 100, quantity: 60, balanced: true}
    expect:
      - {participant: T2, line: ncpc_charge.day_ahead_export, amount: -100.00, status: final}
