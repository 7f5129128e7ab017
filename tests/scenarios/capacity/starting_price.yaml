day: 2023-06-05
given:
  - resource_registered: {resource: G1}
  - capacity_obligation_acquired: {resource: G1, obligation: fca, month: 2023-06, mw: 10, price: 2}
  - scarcity_flagged: {condition: minimum_total, start: "15:00", end: "20:00", balancing_ratio: 1}
  - meter_read: {resource: G1, start: "15:00", mw: [0 x 60]}
  - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", clearing_price: 2}
scenarios:
  without_it_the_limit_is_unknown:
    why: III.13.7.3.1. 10 MW x 5 h x $3,500 = 175,000 is owed, and the limit needs the starting price.
    expect:
      - {resource: G1, line: capacity.performance, amount: -175000.00, status: final}
      - {resource: G1, line: capacity.stop_loss, amount: 0.00, status: incomplete, missing: starting_price}
  an_event_with_both_prices_wins:
    why: III.13.7.3.1. The limit is 10,000 kW x $12 = 120,000, so 175,000 - 120,000 is not charged.
    events:
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", clearing_price: 2, starting_price: 12}
    expect:
      - {resource: G1, line: capacity.stop_loss, amount: 55000.00, status: final}
