day: 2017-07-05
given:
  - resource_registered: {resource: E1, kind: emergency_generation, location: "7001", start: "2016-01-01T00:00:00-05:00"}
  - price_posted: {location: "7001", market: real_time, start: "18:00", lmp: [200 x 24]}
  - price_posted: {location: "4008", market: real_time, start: "18:00", lmp: [100 x 24]}
  - emergency_generation_dispatched: {resource: E1, start: "18:00", end: "19:00"}
scenarios:
  paid_at_the_dispatch_zone:
    why: III.13.7.1.5. 10 MW x 1.055 x $200 for the event hour only. III.13.7.1.4. The base payment is 10 MW x $3.
    events:
      - meter_read: {resource: E1, start: "18:00", mw: [10 x 24]}
      - capacity_obligation_acquired: {resource: E1, obligation: a, month: 2017-07, mw: 10, price: 3}
    expect:
      - {line: capacity.emergency_energy, amount: 2110.00, status: final, hours: {"19": 2110.00}}
      - {line: capacity.base, amount: 30000.00, status: final}
  paid_at_the_load_zone_before_june_2017:
    why: III.13.7.1.5. (6 MW x 1.055 + 4 MW of Net Supply) x $100. The shared baseline does not limit it yet.
    day: 2016-07-05
    events:
      - meter_read: {resource: E1, start: "18:00", mw: [10 x 12]}
      - net_supply_read: {resource: E1, start: "18:00", mw: [4 x 12]}
      - shared_baseline_reported: {resource: E1, demand_resource: D1, start: "18:00", mw: [6 x 12]}
    expect:
      - {line: capacity.emergency_energy, amount: 1033.00, status: final}
  output_above_a_shared_baseline:
    why: III.13.7.1.5.1. Half an hour at the baseline of 6 MW and half at 4 MW, x 1.055 x $200.
    events:
      - meter_read: {resource: E1, start: "18:00", mw: [10 x 6, 4 x 6]}
      - shared_baseline_reported: {resource: E1, demand_resource: D1, start: "18:00", mw: [6 x 12]}
    expect:
      - {line: capacity.emergency_energy, amount: 1055.00, status: final}
  half_way_through:
    why: Half an hour is due, and a quarter is read. 10 MW x 1.055 x $200 / 4.
    now: "18:30"
    events:
      - meter_read: {resource: E1, start: "18:00", mw: [10 x 3]}
    expect:
      - {line: capacity.emergency_energy, amount: 527.50, status: incomplete, missing: "meter_read of E1, 2017-07-05 18:15-18:30"}
  scored_in_the_2014_wording:
    why: >
      III.13.7.2.2(e). E1 provides 10 MW x 1.08, at $2,000 for an hour. III.13.7.2.2(f). D1's 5 MW of Net Supply lose the
      10 - 6 MW that E1 made above the baseline, so it provides 3 x 1.08 + 1 = 4.24 MW.
    day: 2018-09-03
    events:
      - parameter_set: {name: capacity.wording_2014, first_day: 2018-06-01, value: true}
      - resource_registered: {resource: D1, kind: demand_response}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00"}
      - meter_read: {resource: E1, start: "18:00", mw: [10 x 12]}
      - meter_read: {resource: D1, start: "18:00", mw: [8 x 12]}
      - net_supply_read: {resource: D1, start: "18:00", mw: [5 x 12]}
      - shared_baseline_reported: {resource: E1, demand_resource: D1, start: "18:00", mw: [6 x 12]}
    expect:
      - {resource: E1, line: capacity.performance, amount: 21600.00, status: final}
      - {resource: D1, line: capacity.performance, amount: 8480.00, status: final}
  gone_from_the_later_text:
    why: The amounts are those of the 2014 wording, 10 MW x 1.08 x $2,000 and 10 MW x 1.055 x $200, and no rule backs them.
    day: 2018-09-03
    events:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00"}
      - meter_read: {resource: E1, start: "18:00", mw: [10 x 12]}
    expect:
      - {line: capacity.performance, amount: 21600.00, status: incomplete, missing: capacity.wording_2014}
      - {line: capacity.emergency_energy, amount: 2110.00, status: incomplete, missing: capacity.wording_2014}
