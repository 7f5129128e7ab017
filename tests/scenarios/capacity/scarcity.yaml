day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
  - meter_read: {resource: G1, start: "18:00", mw: [92 x 96]}
scenarios:
  flagged:
    why: III.13.7.2.6. (92 - 0.8 x 100) MW x $3,500 / 12 = 3,500 an interval; 6 in one hour and 2 in the next.
    events:
      - scarcity_flagged: {condition: ten_minute, start: "18:30", end: "19:10", balancing_ratio: 0.8}
    expect:
      - {line: capacity.performance, amount: 28000.00, status: final, hours: {"19": 21000.00, "20": 7000.00}}
      - table: scarcity_intervals
        period: 2023-07-05
        row: {start: "2023-07-05T19:05:00-04:00", capacity_zone: "8500", condition: ten_minute, balancing_ratio: 0.8, rate: 3500}
      - table: performance
        period: 2023-07-05
        row: {participant: P1, resource: G1, start: "2023-07-05T18:30:00-04:00", provided_mw: 92, obligation_mw: 100, owed_mw: 80, score_mw: 12, amount: 3500, status: final}
  another_zone:
    why: III.13.7.2.4. G1 is not in the zone that is short.
    events:
      - scarcity_flagged: {condition: zonal, capacity_zone: "8506", start: "18:00", end: "19:00", balancing_ratio: 0.8}
    expect:
      - {line: capacity.performance, amount: 0, status: final}
      - {line: capacity.reallocation, amount: 0, status: final}
  over_midnight:
    why: 3,500 an interval; 2 fall on one Operating Day and 3 on the next.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "23:50", end: "+1 00:15", balancing_ratio: 0.8}
    expect:
      - {line: capacity.performance, period: 2023-07-05, amount: 7000.00, status: final}
      - {line: capacity.performance, period: 2023-07-06, amount: 10500.00, status: final}
  revised_to_end_before_midnight:
    why: One interval is left, at the revised ratio. (92 - 68) MW x $3,500 / 12.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "23:50", end: "+1 00:15", balancing_ratio: 0.8}
      - scarcity_flagged: {condition: minimum_total, start: "23:50", end: "23:55", balancing_ratio: 0.68, revision: 1}
    expect:
      - {line: capacity.performance, period: 2023-07-05, amount: 7000.00, status: final}
      - {line: capacity.performance, period: 2023-07-06, amount: 0, status: final}
  retracted:
    why: No condition is left.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", revision: 1, retracted: true}
    expect:
      - {line: capacity.performance, amount: 0, status: final}
      - {line: capacity.reallocation, amount: 0, status: final}
  overlapping_flags_count_once:
    why: 18:00 to 18:15 is three intervals of 3,500, however many flags cover them.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "18:10", balancing_ratio: 0.8}
      - scarcity_flagged: {condition: minimum_total, start: "18:05", end: "18:15", balancing_ratio: 0.8}
    expect:
      - {line: capacity.performance, amount: 10500.00, status: final}
  overlapping_flags_that_disagree:
    why: 3,500 for 18:00. For 18:05 the later flag's ratio gives (92 - 68) MW x $3,500 / 12 = 7,000, and is in doubt.
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "18:10", balancing_ratio: 0.8}
      - scarcity_flagged: {condition: minimum_total, start: "18:05", end: "18:10", balancing_ratio: 0.68}
    expect:
      - {line: capacity.performance, amount: 10500.00, status: incomplete, missing: conflicting balancing_ratio}
  still_under_way:
    why: At 18:12 two intervals of 3,500 have ended. G2 has its readings for them, so it lacks nothing; 12 MW x $3,500 / 6.
    now: "18:12"
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - resource_registered: {resource: G2}
      - meter_read: {resource: G2, start: "18:00", mw: [12, 12]}
    expect:
      - {resource: G1, line: capacity.performance, amount: 7000.00, status: provisional}
      - {resource: G2, line: capacity.performance, amount: 7000.00, status: provisional}
      - {resource: G1, line: capacity.stop_loss, amount: 0, status: provisional}
  derived_from_penalty_pricing:
    why: III.13.7.2.1. Two of four intervals reach the $1,000 factor, with ratios of 0.8 and 0.68. 3,500 + 7,000.
    events:
      - reserve_constraint_priced: {condition: minimum_total, start: "18:00", price: [999.99, 1000, 1000, 0], balancing_ratio: [0.8, 0.8, 0.68, 0.8]}
    expect:
      - {line: capacity.performance, amount: 10500.00, status: final}
  each_requirement_has_its_own_factor:
    why: III.13.7.2.1. $1,000 is short of the ten-minute factor of $1,500; $250 reaches the zonal one. One interval of 3,500.
    events:
      - reserve_constraint_priced: {condition: ten_minute, start: "18:00", price: [1000], balancing_ratio: [0.8]}
      - reserve_constraint_priced: {condition: zonal, capacity_zone: "8500", start: "18:05", price: [250], balancing_ratio: [0.8]}
    expect:
      - {line: capacity.performance, amount: 3500.00, status: final}
  only_for_want_of_ramp:
    why: III.13.7.2.1. That is no scarcity.
    events:
      - reserve_constraint_priced: {condition: ten_minute, start: "18:00", price: [1500], ramp_limited: true, balancing_ratio: [0.8]}
    expect:
      - {line: capacity.performance, amount: 0, status: final}
  flag_outranks_price:
    why: The interval counts once, at the flag's ratio. 3,500.
    events:
      - reserve_constraint_priced: {condition: ten_minute, start: "18:00", price: [1500], balancing_ratio: [0.5]}
      - scarcity_flagged: {condition: ten_minute, start: "18:00", end: "18:05", balancing_ratio: 0.8}
    expect:
      - {line: capacity.performance, amount: 3500.00, status: final}
  conflicting_ends_across_midnight:
    why: >-
      Two flags tie, and only one runs into the next day. That day's interval is (92 - 0.8 x 100) MW x $3,500 / 12 =
      3,500, and is in doubt whichever flag the first day uses.
    events:
      - scarcity_flagged: {condition: ten_minute, start: "23:55", end: "24:00", balancing_ratio: 0.9}
      - scarcity_flagged: {condition: ten_minute, start: "23:55", end: "+1 00:05", balancing_ratio: 0.8}
    expect:
      - {line: capacity.performance, period: 2023-07-06, amount: 3500.00, status: incomplete, missing: conflicting scarcity_flagged}
