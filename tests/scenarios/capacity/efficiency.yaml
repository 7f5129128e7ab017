day: 2020-07-08  # A Wednesday, at $2,000/MWh. The hour from 16:00 is on-peak, and the next is not.
given:
  - resource_registered: {resource: O1, kind: on_peak_demand}
  - capacity_obligation_acquired: {resource: O1, obligation: a, month: 2020-07, mw: 30, price: 5}
scenarios:
  scored_only_in_on_peak_hours:
    why: III.13.7.2.4. On-peak, (10 + 25) x 1.08 - 30 = 7.8 MW. Afterwards, 10 x 1.08 - 10 = 0.8 MW.
    events:
      - energy_efficiency_reported: {resource: O1, month: 2020-07, obligation_mw: 20, reduction_mw: 25}
      - scarcity_flagged: {condition: minimum_total, start: "16:00", end: "18:00", balancing_ratio: 1}
      - meter_read: {resource: O1, start: "16:00", mw: [10, 10], minutes: 60}
    expect:
      - {line: capacity.performance, amount: 17200.00, status: final, hours: {"17": 15600.00, "18": 1600.00}}
  on_peak_without_its_reduction:
    why: Only the later hour's 0.8 MW is known.
    events:
      - energy_efficiency_reported: {resource: O1, month: 2020-07, obligation_mw: 20}
      - scarcity_flagged: {condition: minimum_total, start: "16:00", end: "18:00", balancing_ratio: 1}
      - meter_read: {resource: O1, start: "16:00", mw: [10, 10], minutes: 60}
    expect:
      - {line: capacity.performance, amount: 1600.00, status: incomplete, missing: reduction_mw}
  scored_only_in_seasonal_peak_hours:
    why: III.13.7.2.4. Only the second hour's load reaches 90% of 25,000 MW. 25 x 1.08 - 20 = 7 MW, and no meter is needed.
    given: []
    events:
      - resource_registered: {resource: S1, kind: seasonal_peak_demand}
      - capacity_obligation_acquired: {resource: S1, obligation: a, month: 2020-07, mw: 20, price: 5}
      - energy_efficiency_reported: {resource: S1, month: 2020-07, obligation_mw: 20, reduction_mw: 25}
      - peak_forecast_published: {season: summer, year: 2020, mw: 25000}
      - system_load_measured: {start: "16:00", mw: [22499, 22500]}
      - scarcity_flagged: {condition: minimum_total, start: "16:00", end: "18:00", balancing_ratio: 1}
    expect:
      - {line: capacity.performance, amount: 14000.00, status: final, hours: {"18": 14000.00}}
  in_the_ratio_in_the_2014_wording:
    why: >
      Off-peak, the measures still count in the ratio, (63 + 25 x 1.08 + 10) / (70 + 30) = 1. G1 scores 63 - 70 MW.
      III.13.7.4(b). The 14,000 are shared 70 to 30.
    scope: market
    given:
      - resource_registered: {resource: O1, kind: on_peak_demand}
      - capacity_obligation_acquired: {resource: O1, obligation: a, month: 2020-07, mw: 30, price: 5}
      - parameter_set: {name: capacity.wording_2014, first_day: 2018-06-01, value: true}
    events: &off_peak
      - capacity_auction_cleared: {period: 2020-21, capacity_zone: "8500", starting_price: 18, clearing_price: 5}
      - energy_efficiency_reported: {resource: O1, month: 2020-07, obligation_mw: 30, reduction_mw: 25}
      - resource_registered: {resource: G1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2020-07, mw: 70, price: 5}
      - meter_read: {resource: G1, start: "20:00", mw: [63 x 12]}
      - scarcity_flagged: {condition: minimum_total, start: "20:00", end: "21:00", reserve_requirement_mw: 10}
    expect:
      - {resource: G1, line: capacity.performance, amount: -14000.00, status: final}
      - {resource: O1, line: capacity.performance, amount: 0, status: final}
      - {resource: O1, line: capacity.reallocation, amount: 4200.00, status: final}
  provides_nothing_off_peak:
    why: >
      III.13.7.2.2(c)(i) and III.13.7.2.3(a) of 2018. The obligation stays in the divisor: (63 + 0 + 10) / 100 = 0.73.
      G1 scores 63 - 51.1 = 11.9 MW, which is 23,800. That deficiency is charged 70 to 30.
    scope: market
    events: *off_peak
    expect:
      - {resource: G1, line: capacity.performance, amount: 23800.00, status: final}
      - {resource: O1, line: capacity.reallocation, amount: -7140.00, status: final}
  in_the_ratio_only_while_on_peak:
    why: >
      On-peak the ratio is (63 + 25 x 1.08 + 10) / 100 = 1, and an hour later 0.73. G1 scores -7 and then 11.9 MW, and
      O1 27 - 30 MW in the first hour.
    scope: market
    events:
      - energy_efficiency_reported: {resource: O1, month: 2020-07, obligation_mw: 30, reduction_mw: 25}
      - resource_registered: {resource: G1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2020-07, mw: 70, price: 5}
      - meter_read: {resource: G1, start: "16:00", mw: [63 x 24]}
      - scarcity_flagged: {condition: minimum_total, start: "16:00", end: "18:00", reserve_requirement_mw: 10}
    expect:
      - {resource: G1, line: capacity.performance, amount: 9800.00, status: final, hours: {"17": -14000.00, "18": 23800.00}}
      - {resource: O1, line: capacity.performance, amount: -6000.00, status: final}
  left_out_from_april_2021:
    why: >
      Even on-peak, the ratio is (63 + 14) / 70 = 1.1. G1 scores 63 - 77 MW at $3,500, O1 nothing, and G1 alone shares
      the 49,000.
    scope: market
    day: 2021-07-07
    events:
      - capacity_auction_cleared: {period: 2021-22, capacity_zone: "8500", starting_price: 18, clearing_price: 5}
      - capacity_obligation_acquired: {resource: O1, obligation: a, month: 2021-07, mw: 30, price: 5}
      - energy_efficiency_reported: {resource: O1, month: 2021-07, obligation_mw: 30, reduction_mw: 25}
      - resource_registered: {resource: G1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2021-07, mw: 70, price: 5}
      - meter_read: {resource: G1, start: "16:00", mw: [63 x 12]}
      - scarcity_flagged: {condition: minimum_total, start: "16:00", end: "17:00", reserve_requirement_mw: 14}
    expect:
      - {resource: G1, line: capacity.performance, amount: -49000.00, status: final}
      - {resource: G1, line: capacity.reallocation, amount: 49000.00, status: final}
      - {resource: O1, line: capacity.performance, amount: 0, status: final}
      - {resource: O1, line: capacity.reallocation, amount: 0, status: final}
      - {resource: O1, line: capacity.base, period: 2021-07, amount: 150000.00, status: final}
