day: 2021-05-31
given:  # 1 MW for an hour on each side of midnight.
  - resource_registered: {resource: G1}
  - scarcity_flagged: {condition: minimum_total, start: "23:00", end: "+1 01:00"}
  - meter_read: {resource: G1, start: "23:00", mw: [1 x 24]}
scenarios:
  june_2018:
    why: III.13.7.2.5. No rate, then $2,000.
    day: 2018-05-31
    expect:
      - {line: capacity.performance, period: 2018-05-31, amount: 0, status: incomplete, missing: before Pay-for-Performance}
      - {line: capacity.performance, period: 2018-06-01, amount: 2000.00, status: final}
  june_2021:
    why: III.13.7.2.5. $2,000, then $3,500.
    expect:
      - {line: capacity.performance, period: 2021-05-31, amount: 2000.00}
      - {line: capacity.performance, period: 2021-06-01, amount: 3500.00}
  june_2024:
    why: III.13.7.2.5. $3,500, then $5,455.
    day: 2024-05-31
    expect:
      - {line: capacity.performance, period: 2024-05-31, amount: 3500.00}
      - {line: capacity.performance, period: 2024-06-01, amount: 5455.00}
  june_2025:
    why: III.13.7.2.5. $5,455, then $9,337.
    day: 2025-05-31
    expect:
      - {line: capacity.performance, period: 2025-05-31, amount: 5455.00}
      - {line: capacity.performance, period: 2025-06-01, amount: 9337.00}
  overridden:
    why: $9,337, then the user's $3,500.
    day: 2026-08-31
    events:
      - parameter_set: {name: capacity.performance_rate, first_day: 2026-09-01, value: 3500}
    expect:
      - {line: capacity.performance, period: 2026-08-31, amount: 9337.00}
      - {line: capacity.performance, period: 2026-09-01, amount: 3500.00}
  rounded_once:
    why: III.13.7.2.6. Three intervals of 1 MW x $2,000 / 12 = 166.666... make 500.00, not 3 x 166.67.
    given: []
    events:
      - resource_registered: {resource: G1}
      - scarcity_flagged: {condition: minimum_total, start: "17:55", end: "18:05"}
      - scarcity_flagged: {condition: minimum_total, start: "19:00", end: "19:05"}
      - meter_read: {resource: G1, start: "17:00", mw: [1 x 36]}
    expect:
      - {line: capacity.performance, amount: 500.00, hours: {"18": 166.67, "19": 166.67, "20": 166.66}}
