# III.F.1(h) and III.F.2.2 for demand response, whose energy costs and revenues rise by 5.5%. The usual offer is 60 MW
# at $50 and 60 MW more at $80.
day: 2023-07-05
given:
  - resource_registered: {resource: G1, kind: demand_response}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
      blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], start_up_fee: 1200, start_up_minutes: 30, notification_minutes: 60, min_run_minutes: 120}
  - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "15:00"}
  - price_posted: {location: 4000, market: real_time, minutes: 60, start: "13:00", lmp: [40, 40, 40]}
scenarios:
  losses_on_energy_alone:
    why: >-
      III.F.2.2.2.3(b). 600 x 1.055 + the Interruption Cost of 1,200. Dispatch: 30 x $40 x 1.055.
    events:
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 1833.00, status: final}
      - {line: ncpc.dispatch, amount: 1266.00, status: final}

  net_supply_has_no_losses:
    why: >-
      III.F.1(h). Half is Net Supply: 300 x 1.055 + 300 + 1,200.
    events:
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
      - net_supply_read: {resource: G1, start: "14:00", mw: [30 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 1816.50}

  negative_reduction:
    why: >-
      III.F.2.2.2.3(b) and III.F.2.2.2.4.2. The second half hour has no cost and no revenue: 300 x 1.055 + 600.
    events:
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [60 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 6, -5 x 6]}
    expect:
      - {line: ncpc.commitment, amount: 916.50}

  revenue_in_its_start_up_time:
    why: >-
      III.F.2.2.2.4 and III.F.2.2.2.3.1(b). Only the 30 minutes of its Start-Up Time count: 1,833 - 30 x $40 / 2 x
      1.055.
    events:
      - meter_read: {resource: G1, start: "13:00", mw: [30 x 12, 60 x 12]}
    expect:
      - {line: ncpc.commitment, amount: 1200.00}

  late_to_reduce:
    why: >-
      III.F.2.2.2.3.2(b)(i). 45 minutes late is 15 over, of 60: 1,200 x 3/4 + 150 x 1.055.
    events:
      - resource_started: {resource: G1, scheduled_at: "14:00", released_at: "14:45"}
      - meter_read: {resource: G1, start: "14:45", mw: [60 x 3]}
    expect:
      - {line: ncpc.commitment, amount: 1058.25}

  becomes_unavailable:
    why: >-
      III.F.2.2.2.3.2(b)(ii). Half of 1,833, whatever the cause.
    events:
      - resource_tripped: {resource: G1, start: "14:30", end: "15:00", transmission_related: true}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 6]}
    expect:
      - {line: ncpc.commitment, amount: 916.50, status: final}

  stopped_early:
    why: >-
      III.F.2.2.2.3.2(b)(iii). The whole 1,200 + 300 x 1.055.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "14:30"}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 6]}
    expect:
      - {line: ncpc.commitment, amount: 1516.50, status: final}

  interruption_cost_over_midnight:
    why: >-
      III.F.2.2.2.3.2(b)(iv). Half of 1,200 on each day; the energy breaks even.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "23:00", end: "+1 01:00", revision: 1}
      - offer_submitted: {resource: G1, market: real_time, start: "+1 00:00", end: "+1 24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "23:00", lmp: [50, 50]}
      - meter_read: {resource: G1, start: "23:00", mw: [60 x 24]}
    expect:
      - {line: ncpc.commitment, amount: 600.00, period: 2023-07-05}
      - {line: ncpc.commitment, amount: 600.00, period: 2023-07-06}

  held_down:
    why: >-
      III.F.2.2.5. 30 MW x ($100 - $80) x 1.055.
    events:
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100], revision: 1}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc.lost_opportunity, amount: 633.00}

  cancelled_in_its_notification_time:
    why: >-
      III.F.2.3.6. Notification runs from 12:30 to 13:30: 1,200 x 45/60.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "13:15"}
    expect:
      - {line: ncpc.cancelled_start, amount: 900.00, status: final}

  cancelled_after_its_notification_time:
    why: >-
      III.F.2.3.6.1. Too late to be a cancelled start, so the commitment credit pays the 1,200.
    events:
      - commitment_cancelled: {resource: G1, commitment: c1, at: "13:45"}
      - meter_read: {resource: G1, start: "13:30", mw: [0 x 3]}
    expect:
      - {line: ncpc.cancelled_start, amount: 0, status: final}
      - {line: ncpc.commitment, amount: 1200.00, status: final}

  no_second_interruption_cost:
    why: >-
      III.F.2.2.2.3.2(b) has no re-start, so its two quarter hours earn half of 1,833.
    events:
      - resource_tripped: {resource: G1, start: "14:15", end: "14:45", restart_requested: true}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 3, 0 x 6, 60 x 3]}
    expect:
      - {line: ncpc.commitment, amount: 916.50, status: final}
