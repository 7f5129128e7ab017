day: 2023-07-05
given:  # In one hour, G1 scores 30 MW and G2 -50 MW, each worth 3,500.
  - resource_registered: {resource: G1}
  - resource_registered: {resource: G2, participant: P2, capacity_zone: "8506"}
  - capacity_obligation_acquired: {resource: G2, obligation: a, month: 2023-07, mw: 100, price: 2}
  - meter_read: {resource: G1, start: "18:00", mw: [30 x 12]}
  - meter_read: {resource: G2, start: "18:00", mw: [50 x 12]}
scenarios:
  part_of_a_positive_score:
    why: III.13.5.3. 30 - 20, and -50 + 20.
    events:
      - &system_wide {scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 1}}
      - &twenty {performance_score_transferred: {resource: G1, to_resource: G2, start: "18:00", mw: [20 x 12]}}
    expect:
      - {resource: G1, line: capacity.performance, amount: 35000.00, status: final}
      - {resource: G2, line: capacity.performance, amount: -105000.00, status: final}
  more_than_the_score:
    why: III.13.5.3.1. G1 gives 60 MW but has 30, so both bilaterals are halved. G2 scores -50 + 10.
    events:
      - *system_wide
      - *twenty
      - performance_score_transferred: {resource: G1, to_resource: elsewhere, start: "18:00", mw: [40 x 12]}
    expect:
      - {resource: G1, line: capacity.performance, amount: 0, status: final}
      - {resource: G2, line: capacity.performance, amount: -140000.00, notice: cut to the giver's positive score}
  under_different_conditions:
    why: III.13.5.3.1. Each zone has a condition of its own, so nothing moves.
    events:
      - scarcity_flagged: {condition: zonal, capacity_zone: "8500", start: "18:00", end: "19:00", balancing_ratio: 1}
      - scarcity_flagged: {condition: zonal, capacity_zone: "8506", start: "18:00", end: "19:00", balancing_ratio: 1}
      - *twenty
    expect:
      - {resource: G1, line: capacity.performance, amount: 105000.00}
      - {resource: G2, line: capacity.performance, amount: -175000.00, notice: share no condition}
  to_a_zone_without_scarcity:
    why: III.13.5.3.1. G2 is under no condition, so G1 keeps its 30 MW.
    events:
      - scarcity_flagged: {condition: zonal, capacity_zone: "8500", start: "18:00", end: "19:00", balancing_ratio: 1}
      - *twenty
    expect:
      - {line: capacity.performance, amount: 105000.00, status: final, notice: share no condition}
  from_outside_the_portfolio:
    why: -50 + 45.
    events:
      - *system_wide
      - &bought {performance_score_transferred: {resource: elsewhere, to_resource: G2, start: "18:00", mw: [45 x 12]}}
    expect:
      - {resource: G2, line: capacity.performance, amount: -17500.00, status: final}
  from_outside_the_market:
    why: -50 + 45, but a market's log should hold the giver.
    scope: market
    events: [*system_wide, *bought]
    expect:
      - {resource: G2, line: capacity.performance, amount: -17500.00, status: incomplete, missing: the other party}
  giver_is_unread:
    why: G3 has no known score to give, so G2 keeps -50.
    events:
      - *system_wide
      - resource_registered: {resource: G3}
      - performance_score_transferred: {resource: G3, to_resource: G2, start: "18:00", mw: [20 x 12]}
    expect:
      - {resource: G2, line: capacity.performance, amount: -175000.00, status: incomplete, missing: a complete score of G3}
  none_in_the_2014_wording:
    why: G2 keeps -50.
    events:
      - *system_wide
      - *twenty
      - parameter_set: {name: capacity.wording_2014, first_day: 2018-06-01, value: true}
    expect:
      - {resource: G2, line: capacity.performance, amount: -175000.00, notice: no score bilaterals}
