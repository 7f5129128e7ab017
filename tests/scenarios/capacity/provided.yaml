day: 2023-07-05
given:  # One hour at $3,500/MWh, so each MW of score is worth 3,500.
  - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
scenarios:
  output_plus_reserves:
    why: III.13.7.2.2(a). 50 + 20 + 15 MW - 0.8 x 100 MW = 5 MW.
    events:
      - resource_registered: {resource: G1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - meter_read: {resource: G1, start: "18:00", mw: [50], minutes: 60}
      - reserve_designated: {resource: G1, start: "18:00", mw: [20 x 12], product: tmsr}
      - reserve_designated: {resource: G1, start: "18:00", mw: [15 x 12], product: tmor}
    expect:
      - {line: capacity.performance, amount: 17500.00, status: final}
  telemetry_is_provisional:
    why: III.13.7.2.2. 10 MW with no obligation.
    events:
      - resource_registered: {resource: G1}
      - meter_read: {resource: G1, start: "18:00", mw: [10 x 12], quality: telemetry}
    expect:
      - {line: capacity.performance, amount: 35000.00, status: provisional}
  missing_reading_is_no_penalty:
    why: G1's half hour with readings gives (0 - 80) MW / 2. G2 has none. G3 has no obligation, and a pump is not scored.
    events:
      - resource_registered: {resource: G1}
      - resource_registered: {resource: G2}
      - resource_registered: {resource: G3}
      - resource_registered: {resource: pump, kind: dard}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G2, obligation: a, month: 2023-07, mw: 100, price: 2}
      - meter_read: {resource: G1, start: "18:00", mw: [0 x 6]}
      - meter_read: {resource: pump, start: "18:00", mw: [50 x 12]}
    expect:
      - {resource: G1, line: capacity.performance, amount: -140000.00, status: incomplete, missing: "meter_read of G1, 2023-07-05 18:30-19:00"}
      - {resource: G2, line: capacity.performance, amount: 0, status: incomplete, missing: meter_read of G2}
      - {resource: G2, line: capacity.stop_loss, amount: 0, status: incomplete, missing: meter_read of G2}
      - {resource: G3, line: capacity.performance, amount: 0, status: incomplete}
      - {resource: pump, line: capacity.performance, amount: 0, status: final}
  registered_part_way_through:
    why: 10 MW for the half hour in which G1 exists. G2 had left before.
    events:
      - resource_registered: {resource: G1, start: "18:30"}
      - resource_registered: {resource: G2, end: "12:00"}
      - meter_read: {resource: G1, start: "18:30", mw: [10 x 6]}
    expect:
      - {line: capacity.performance, amount: 17500.00, status: final}
  never_below_zero:
    why: III.13.7.2.2. Drawing 5 MW provides 0, so the score is -0.8 x 10 MW.
    events: &drawing
      - resource_registered: {resource: G1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 10, price: 2}
      - meter_read: {resource: G1, start: "18:00", mw: [-5 x 12]}
    expect:
      - {line: capacity.performance, amount: -28000.00, status: final}
  below_zero_in_the_2014_wording:
    why: III.13.7.2.2(a). -5 - 8 MW.
    given: &in_2014
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - parameter_set: {name: capacity.wording_2014, first_day: 2018-06-01, value: true}
    events: *drawing
    expect:
      - {line: capacity.performance, amount: -45500.00, status: final}
  negative_obligation:
    why: III.13.7.2.4. -10 MW counts as zero, so the score is the 4 MW provided.
    events: &oversold
      - resource_registered: {resource: G1}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: -10, price: 2, origin: bilateral}
      - meter_read: {resource: G1, start: "18:00", mw: [4 x 12]}
    expect:
      - {line: capacity.performance, amount: 14000.00, status: final}
      - {line: capacity.stop_loss, amount: 0, status: final}
  negative_obligation_in_the_2014_wording:
    why: III.13.7.2.4. 4 + 0.8 x 10 MW.
    given: *in_2014
    events: *oversold
    expect:
      - {line: capacity.performance, amount: 42000.00, status: final}
      - {line: capacity.stop_loss, amount: 0, status: final}
  transmission_limit:
    why: III.13.7.2.2(a). Half an hour at the dispatch point of 40 plus 10 of reserves, and half at 50 + 10. 55 MW on average.
    events: &limited
      - resource_registered: {resource: G1}
      - meter_read: {resource: G1, start: "18:00", mw: [50 x 12]}
      - reserve_designated: {resource: G1, start: "18:00", mw: [10 x 12]}
      - dispatch_instructed: {resource: G1, start: "18:00", mw: [40 x 12]}
      - output_limited_by_transmission: {resource: G1, start: "18:00", end: "18:30"}
    expect:
      - {line: capacity.performance, amount: 192500.00, status: final}
  transmission_limit_in_the_2014_wording:
    why: III.13.7.2.2(a). Half an hour at 40, and half at 60. 50 MW on average.
    given: *in_2014
    events: *limited
    expect:
      - {line: capacity.performance, amount: 175000.00, status: final}
  transmission_limit_without_dispatch:
    why: The 50 MW metered cannot be capped.
    events:
      - resource_registered: {resource: G1}
      - meter_read: {resource: G1, start: "18:00", mw: [50 x 12]}
      - output_limited_by_transmission: {resource: G1, start: "18:00", end: "18:30"}
    expect:
      - {line: capacity.performance, amount: 175000.00, status: incomplete, missing: dispatch_instructed of G1}
  external_sales:
    why: III.13.7.2.2(a). 50 - 20 - 5 MW.
    events:
      - resource_registered: {resource: G1}
      - meter_read: {resource: G1, start: "18:00", mw: [50 x 12]}
      - capacity_backed_sale_delivered: {resource: G1, sale: s1, start: "17:00", mw: [45, 20]}
      - capacity_backed_sale_delivered: {resource: G1, sale: s2, start: "18:00", mw: [5]}
    expect:
      - {line: capacity.performance, amount: 87500.00, status: final}
  several_assets_behind_one_resource:
    why: III.13.7.2.2(a). 60 + 32 - 2 - 0.8 x 100 = 10 MW for the station. U4's mapping has ended, so its 1 MW is its own.
    events:
      - resource_registered: {resource: station, kind: generating_capacity}
      - capacity_obligation_acquired: {resource: station, obligation: a, month: 2023-07, mw: 100, price: 2}
      - resource_registered: {resource: U1}
      - resource_registered: {resource: U2}
      - resource_registered: {resource: U3}
      - resource_registered: {resource: U4}
      - capacity_asset_mapped: {resource: U1, capacity_resource: station, first_day: 2023-06-01}
      - capacity_asset_mapped: {resource: U2, capacity_resource: station, first_day: 2023-06-01}
      - capacity_asset_mapped: {resource: U3, capacity_resource: station, first_day: 2023-06-01}
      - capacity_asset_mapped: {resource: U4, capacity_resource: station, first_day: 2023-06-01, last_day: 2023-07-04}
      - meter_read: {resource: U1, start: "18:00", mw: [60 x 12]}
      - meter_read: {resource: U2, start: "18:00", mw: [32 x 12]}
      - meter_read: {resource: U3, start: "18:00", mw: [-2 x 12]}
      - meter_read: {resource: U4, start: "18:00", mw: [1 x 12]}
    expect:
      - {resource: station, line: capacity.performance, amount: 35000.00, status: final}
      - {resource: U4, line: capacity.performance, amount: 3500.00, status: final}
      - {line: capacity.performance, amount: 38500.00, status: final}
  one_of_several_assets_is_unread:
    why: Only the half hour with both readings is scored. (60 + 30 - 80) MW / 2.
    events:
      - resource_registered: {resource: U1}
      - resource_registered: {resource: U2}
      - capacity_obligation_acquired: {resource: U1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - capacity_asset_mapped: {resource: U2, capacity_resource: U1, first_day: 2023-06-01}
      - meter_read: {resource: U1, start: "18:00", mw: [60 x 12]}
      - meter_read: {resource: U2, start: "18:00", mw: [30 x 6]}
    expect:
      - {resource: U1, line: capacity.performance, amount: 17500.00, status: incomplete, missing: meter_read of U2}
  imports_of_one_participant_are_pooled:
    why: >
      III.13.7.2.2(b). P1 delivers 360 MW against 400, and the 40 short are shared 1 to 3. I1 scores 90 - 80 and
      I2 270 - 240. P2's I3 exports, so it provides 0 and scores -8.
    events:
      - resource_registered: {resource: I1, kind: import_capacity}
      - resource_registered: {resource: I2, kind: import_capacity}
      - resource_registered: {resource: I3, kind: import_capacity, participant: P2}
      - capacity_obligation_acquired: {resource: I1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: I2, obligation: a, month: 2023-07, mw: 300, price: 2}
      - capacity_obligation_acquired: {resource: I3, obligation: a, month: 2023-07, mw: 10, price: 2}
      - meter_read: {resource: I1, start: "18:00", mw: [0 x 12]}
      - meter_read: {resource: I2, start: "18:00", mw: [360 x 12]}
      - meter_read: {resource: I3, start: "18:00", mw: [-30 x 12]}
    expect:
      - {resource: I1, line: capacity.performance, amount: 35000.00, status: final}
      - {resource: I2, line: capacity.performance, amount: 105000.00, status: final}
      - {resource: I3, line: capacity.performance, amount: -28000.00, status: final}
  pooled_import_is_unread:
    why: I1's share depends on I2's delivery. I3 is another participant's, so its 5 MW stand alone.
    events:
      - resource_registered: {resource: I1, kind: import_capacity}
      - resource_registered: {resource: I2, kind: import_capacity}
      - resource_registered: {resource: I3, kind: import_capacity, participant: P2}
      - capacity_obligation_acquired: {resource: I1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: I2, obligation: a, month: 2023-07, mw: 300, price: 2}
      - meter_read: {resource: I1, start: "18:00", mw: [0 x 12]}
      - meter_read: {resource: I3, start: "18:00", mw: [5 x 12]}
    expect:
      - {resource: I1, line: capacity.performance, amount: 0, status: incomplete, missing: meter_read of I2}
      - {resource: I3, line: capacity.performance, amount: 17500.00, status: final}
  import_without_an_obligation_joins_the_pool:
    why: III.13.7.2.2(b). I2's 100 MW cover I1's obligation, so I1 scores 100 - 80 MW and I2 nothing.
    events:
      - resource_registered: {resource: I1, kind: import_capacity}
      - resource_registered: {resource: I2, kind: import_capacity}
      - capacity_obligation_acquired: {resource: I1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - meter_read: {resource: I1, start: "18:00", mw: [0 x 12]}
      - meter_read: {resource: I2, start: "18:00", mw: [100 x 12]}
    expect:
      - {resource: I1, line: capacity.performance, amount: 70000.00, status: final}
      - {resource: I2, line: capacity.performance, amount: 0, status: final}
  demand_response:
    why: III.13.7.2.2(d)(i) of 2018. (10 MW + 5 MW of reserves) x 1.08 - 0.8 x 10 = 8.2 MW.
    events: &reducing
      - resource_registered: {resource: D1, kind: demand_response}
      - capacity_obligation_acquired: {resource: D1, obligation: a, month: 2023-07, mw: 10, price: 2}
      - meter_read: {resource: D1, start: "18:00", mw: [10 x 12]}
      - reserve_designated: {resource: D1, start: "18:00", mw: [5 x 12]}
    expect:
      - {line: capacity.performance, amount: 28700.00, status: final}
  demand_response_without_losses_on_reserves:
    why: As in ISO-NE's training. 10 MW x 1.08 + 5 - 8 = 7.8 MW.
    given:
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 0.8}
      - parameter_set: {name: capacity.losses_on_demand_reserves, first_day: 2018-06-01, value: false}
    events: *reducing
    expect:
      - {line: capacity.performance, amount: 27300.00, status: final}
  active_demand_sums_its_resources:
    why: >
      III.13.7.2.2(f). D1 gives 6 x 1.08 + 4 of Net Supply = 10.48 MW. D2 used more than its baseline, and gives 0.
      D3 is held to its dispatch of 5 MW, x 1.08. 15.88 - 0.8 x 10 = 7.88 MW.
    events:
      - resource_registered: {resource: A1, kind: active_demand_capacity}
      - capacity_obligation_acquired: {resource: A1, obligation: a, month: 2023-07, mw: 10, price: 2}
      - resource_registered: {resource: D1, kind: demand_response}
      - resource_registered: {resource: D2, kind: demand_response}
      - resource_registered: {resource: D3, kind: demand_response}
      - capacity_asset_mapped: {resource: D1, capacity_resource: A1, first_day: 2023-06-01}
      - capacity_asset_mapped: {resource: D2, capacity_resource: A1, first_day: 2023-06-01}
      - capacity_asset_mapped: {resource: D3, capacity_resource: A1, first_day: 2023-06-01}
      - meter_read: {resource: D1, start: "18:00", mw: [10 x 12]}
      - net_supply_read: {resource: D1, start: "18:00", mw: [4 x 12]}
      - meter_read: {resource: D2, start: "18:00", mw: [-3 x 12]}
      - meter_read: {resource: D3, start: "18:00", mw: [7 x 12]}
      - dispatch_instructed: {resource: D3, start: "18:00", mw: [5 x 12]}
      - output_limited_by_transmission: {resource: D3, start: "18:00", end: "19:00"}
    expect:
      - {resource: A1, line: capacity.performance, amount: 27580.00, status: final}
  passive_demand:
    why: III.13.7.2.2(c) and (d). 10 MW x 1.08, and 20 MW x 1.08.
    events:
      - resource_registered: {resource: O1, kind: on_peak_demand}
      - resource_registered: {resource: S1, kind: seasonal_peak_demand}
      - meter_read: {resource: O1, start: "18:00", mw: [10], minutes: 60}
      - meter_read: {resource: S1, start: "18:00", mw: [20], minutes: 60}
    expect:
      - {resource: O1, line: capacity.performance, amount: 37800.00, status: final}
      - {resource: S1, line: capacity.performance, amount: 75600.00, status: final}
