# III.F.2.3.8. Postured at 21:00, it can make 60 to 120 MW. The last three hours' prices are $50, $20 and $100, and it
# makes nothing in them.
day: 2023-07-05
given:
  - resource_registered: {resource: G1, fast_start: true}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
      blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], max_daily_energy_mwh: 1000}
  - price_posted: {location: 4000, market: real_time, minutes: 60, start: "21:00", lmp: [50, 20, 100]}
  - meter_read: {resource: G1, start: "21:00", mw: [0 x 36]}
scenarios:
  fast_start_takes_the_dearest_hours:
    why: >-
      III.F.2.3.8.5. 120 x $100 + 80 x $50. Its energy has no replacement cost.
    events:
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true, available_mwh: 200}
    expect:
      - {line: ncpc.posturing, amount: 16000.00, status: final, hours: {"22": 16000.00}}

  minimum_limit_binds:
    why: >-
      III.F.2.3.8.5(a). 150 MWh make 120 x $100, or 90 x $100 + 60 x $50, which is no more.
    events:
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true, available_mwh: 150}
    expect:
      - {line: ncpc.posturing, amount: 12000.00}

  slow_start_runs_without_a_break:
    why: >-
      III.F.2.3.8.5(c). 60 x $50 + 60 x $20 + 80 x $100.
    events:
      - resource_registered: {resource: G1, revision: 1}
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true, available_mwh: 200}
    expect:
      - {line: ncpc.posturing, amount: 12200.00}

  actual_revenue_counts:
    why: >-
      III.F.2.3.8.7. 16,000 - 120 x $100.
    events:
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true, available_mwh: 200}
      - meter_read: {resource: G1, start: "23:00", mw: [120 x 12], revision: 1}
    expect:
      - {line: ncpc.posturing, amount: 4000.00}

  storage_replaces_at_night:
    why: >-
      III.F.2.3.8.4(i). Energy is worth $60, so only the last hour runs: 12,000 + (80 + 40 replenished) x $60 - 230
      left x $60.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_generator, fast_start: true, revision: 1}
      - price_posted: {location: 4000, market: day_ahead, start: "+1 02:00", lmp: [50, 60, 70]}
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true, available_mwh: 200,
          replenished_mwh: 40, remaining_mwh: 230}
    expect:
      - {line: ncpc.posturing, amount: 5400.00, status: final}

  storage_without_the_next_days_prices:
    why: >-
      The replacement cost is unknown.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_generator, fast_start: true, revision: 1}
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true, available_mwh: 200}
    expect:
      - {line: ncpc.posturing, amount: 0, status: incomplete, missing: day-ahead price_posted at 4000}

  oil_replaces_at_its_offer:
    why: >-
      III.F.2.3.8.4(ii). Energy is worth ($50 + $80) / 2, and all 200 MWh are left: 120 x ($100 - $65).
    events:
      - resource_registered: {resource: G1, oil_fired: true, fast_start: true, revision: 1}
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true, available_mwh: 200}
    expect:
      - {line: ncpc.posturing, amount: 4200.00}

  no_request_to_minimize_cost:
    why: >-
      III.F.2.3.8.1.
    events:
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true, available_mwh: 200,
          cost_minimization_requested: false}
    expect:
      - {line: ncpc.posturing, amount: 0, status: final}

  available_energy_missing:
    why: >-
      Its offer limits its energy, but nothing says how much was left.
    events:
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true}
    expect:
      - {line: ncpc.posturing, amount: 0, status: incomplete, missing: available_mwh}

  shared_fuel:
    why: >-
      III.F.2.3.8.3. 300 MWh go 2 to 1 by the estimates: 16,000 for 200 MWh, and 100 x $100.
    events:
      - resource_registered: {resource: G2, fast_start: true}
      - offer_submitted: {market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
          blocks: *usual, resource: G2}
      - meter_read: {start: "21:00", mw: [0 x 36], resource: G2}
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true, available_mwh: 400,
          fuel_source: pond}
      - resource_postured: {start: "21:00", end: "22:00", resource: G2, offline: true, available_mwh: 200,
          fuel_source: pond}
      - fuel_source_measured: {fuel_source: pond, at: "21:00", available_mwh: 300}
    expect:
      - {line: ncpc.posturing, amount: 16000.00, status: final, resource: G1}
      - {line: ncpc.posturing, amount: 10000.00, status: final, resource: G2}

  day_still_open:
    why: >-
      At 23:00 two hours have ended: 120 x $50 + 80 x $20.
    now: "23:00"
    events:
      - resource_postured: {resource: G1, start: "21:00", end: "22:00", offline: true, available_mwh: 200}
    expect:
      - {line: ncpc.posturing, amount: 7600.00, status: provisional}
