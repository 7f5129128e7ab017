day: 2021-09-01
given:
  - capacity_auction_cleared: {period: 2021-22, capacity_zone: 8500, starting_price: 12, clearing_price: 4}
  - capacity_auction_cleared: {period: 2021-22, capacity_zone: 8503, starting_price: 12, clearing_price: 3}
  - capacity_auction_cleared: {period: 2021-22, capacity_zone: 8505, starting_price: 12, clearing_price: 6}
scenarios:
  transmission_upgrade:
    why: III.13.7.5.3.2(c), III.13.7.5.3.4. 325 MW x ($4 - $3) x 1,000 = 325,000.
    events:
      - transfer_right_allocated: {participant: C1, right: r, month: 2021-09, from_zone: 8503, to_zone: 8500, mw: 325}
    expect:
      - {line: capacity_charge.transfer_right, amount: 325000.00, status: final}
  pool_planned_units:
    why: >
      III.13.7.5.3.6. South Hadley has 0.5755% of Millstone 3 and 0.3412% of Seabrook. In summer,
      (6.647030755 + 4.2454663) MW x $2 x 1,000 = 21,784.99; in winter, (6.649793155 + 4.2454663) x 2,000 = 21,790.52.
    events:
      - transfer_right_allocated: {participant: M1, right: r, month: 2021-09, from_zone: 8500, to_zone: 8505,
          utility: South Hadley}
      - transfer_right_allocated: {participant: M1, right: r, month: 2021-10, from_zone: 8500, to_zone: 8505,
          utility: South Hadley}
    expect:
      - {line: capacity_charge.transfer_right, period: 2021-09, amount: 21784.99, status: final}
      - {line: capacity_charge.transfer_right, period: 2021-10, amount: 21790.52, status: final}
  a_unit_in_maine:
    why: III.13.7.5.3.2(c). Hudson has 0.3395% of Wyman 4's 586.725 MW. 1.991931375 MW x $1 x 1,000 = 1,991.93.
    events:
      - transfer_right_allocated: {participant: M1, right: r, month: 2021-09, from_zone: 8503, to_zone: 8500,
          utility: Hudson, units: [Wyman 4]}
    expect:
      - {line: capacity_charge.transfer_right, amount: 1991.93, status: final}
  not_in_the_table:
    why: III.13.7.5.3.6. Only the listed utilities have an entitlement.
    events:
      - transfer_right_allocated: {participant: M1, right: r, month: 2021-09, from_zone: 8500, to_zone: 8505,
          utility: Boston}
    expect:
      - {line: capacity_charge.transfer_right, amount: 0, status: incomplete, missing: no utility 'Boston'}
  expired:
    why: III.13.7.5.3.6. 10 MW x $2 x 1,000 = 20,000 in December 2040, and nothing after it.
    events:
      - capacity_auction_cleared: {period: 2040-41, capacity_zone: 8500, starting_price: 12, clearing_price: 4}
      - capacity_auction_cleared: {period: 2040-41, capacity_zone: 8505, starting_price: 12, clearing_price: 6}
      - transfer_right_allocated: {participant: M1, right: r, month: 2040-12, from_zone: 8500, to_zone: 8505,
          utility: Hull, mw: 10}
      - transfer_right_allocated: {participant: M1, right: r, month: 2041-01, from_zone: 8500, to_zone: 8505,
          utility: Hull, mw: 10}
    expect:
      - {line: capacity_charge.transfer_right, amount: 20000.00, status: final}
  no_clearing_price:
    why: III.13.7.5.3.1. Both zones' prices are needed.
    events:
      - transfer_right_allocated: {participant: C1, right: r, month: 2021-09, from_zone: 8500, to_zone: 8506, mw: 10}
    expect:
      - {line: capacity_charge.transfer_right, amount: 0, status: incomplete, missing: 8506 in 2021-22}
