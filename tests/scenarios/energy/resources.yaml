day: 2023-07-05
given:
  - family_switched: {family: energy}
  - resource_registered: {resource: G1}
  - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [50], congestion_component: [3], loss_component: [2]}
  - price_posted:
      {location: "4000", market: real_time, start: "14:00", lmp: [60 x 6, 120 x 6], congestion_component: [0 x 6, 12 x 6], loss_component: [6 x 12]}
scenarios:
  a_generator:
    why: >
      III.3.2.1(f). 100 MW x ($45 + $3 + $2) = 5,000. III.3.2.1(g). 10 MW short at $60 for half an hour is -300, and
      20 MW over at $120 is 1,200. The hour's mean deviation at its mean price would give 5 x 90 = 450.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - meter_read: {resource: G1, start: "13:55", mw: [0, 90 x 6, 120 x 6, 0]}
    expect:
      - {line: energy.day_ahead, resource: G1, amount: 5000.00, status: final, hours: {"15": 5000.00}}
      - {line: energy.real_time, resource: G1, amount: 900.00, status: final, notice: "idle: 2023-07-05 00:00-13:55"}
      - {table: energy, period: 2023-07-05, row: {line: energy.day_ahead, energy: 4500, congestion: 300, loss: 200}}
      # Energy -5 x 54 + 10 x 102, congestion 10 x 12, loss 5 x 6.
      - {table: energy, period: 2023-07-05, row: {line: energy.real_time, mwh: 5, energy: 750, congestion: 120, loss: 30}}
      - {line: energy_charge.inadvertent, amount: 0, status: final}
      - {line: energy_charge.loss_revenue, amount: 0, status: final}
  each_component_is_rounded:
    why: 0.5 MW x $10.01, $0.01 and $0.01 are 5.01 + 0.01 + 0.01. At the whole $10.03, it is 5.015, or 5.02.
    events:
      - day_ahead_cleared: {resource: G1, start: "15:00", mw: [0.5, 0.5]}
      - price_posted: {location: "4000", market: day_ahead, start: "15:00", lmp: [10.03], congestion_component: [0.01], loss_component: [0.01]}
      - price_posted: {location: "4000", market: day_ahead, start: "16:00", lmp: [10.03]}
    expect:
      - {line: energy.day_ahead, amount: 10.05, status: final, hours: {"16": 5.03, "17": 5.02}}
      - {line: energy.real_time, amount: 0, status: incomplete, missing: meter_read of G1}
  each_interval_is_rounded:
    why: 1 MW x $50 / 12 is 4.17 twelve times, which is 50.04.
    events:
      - meter_read: {resource: G1, start: "14:55", mw: [0, 1 x 12, 0]}
      - price_posted: {location: "4000", market: real_time, start: "15:00", lmp: [50 x 12]}
    expect:
      - {line: energy.real_time, amount: 50.04, status: final}
  the_same_price_without_components_is_no_conflict:
    why: An old log has the bare price, and the components come later. 100 MW x $3 of congestion = 300.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [50]}
    expect:
      - {line: energy.day_ahead, amount: 5000.00, status: final}
      - {table: energy, period: 2023-07-05, row: {line: energy.day_ahead, congestion: 300}}
  a_revised_price_leaves_the_old_components_behind:
    why: 100 MW x $70, whole.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [70], revision: 1}
    expect:
      - {line: energy.day_ahead, amount: 7000.00, status: final, notice: settled whole}
  components_in_conflict:
    why: Both sets add up to $50, so 100 MW come to 5,000, but the line cannot be divided.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [50], congestion_component: [4], loss_component: [2]}
    expect:
      - {line: energy.day_ahead, amount: 5000.00, status: incomplete, missing: conflicting components}
  owners:
    why: III.3.2.1. Each owner's share of the MW. 60% and 40% of 5,000, and of 12 MW x ($60 + $120) / 2 = 1,080.
    events:
      - ownership_assigned: {resource: G1, start: "00:00", owners: [{participant: P1, share: 0.6}, {participant: P2, share: 0.4, subaccount: S}]}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - meter_read: {resource: G1, start: "13:55", mw: [0, 112 x 12, 0]}
    expect:
      - {line: energy.day_ahead, participant: P1, amount: 3000.00}
      - {line: energy.day_ahead, participant: P2, amount: 2000.00}
      - {line: energy.real_time, participant: P1, amount: 648.00}
      - {line: energy.real_time, participant: P2, amount: 432.00}
  a_battery_charging:
    why: It buys 10 MW at $50, and takes 2 MW more at a mean of $90. As load, it waits for the pools that it shares in.
    events:
      - resource_registered: {resource: B1, kind: continuous_storage_dard}
      - day_ahead_cleared: {resource: B1, start: "14:00", mw: [10]}
      - meter_read: {resource: B1, start: "13:55", mw: [0, 12 x 12, 0]}
    expect:
      - {line: energy.day_ahead, amount: -500.00, status: final}
      - {line: energy.real_time, amount: -180.00, status: final}
      - {line: energy_charge.loss_revenue, amount: 0, status: incomplete, missing: pool_total_published}
      - {line: energy_charge.demand_reduction, amount: 0, status: final}
  a_gap_in_the_meter:
    why: 12 MW for 25 minutes at $60 and 30 minutes at $120 = 300 + 720. The interval between is not taken for zero.
    events:
      - meter_read: {resource: G1, start: "13:55", mw: [0, 12 x 5]}
      - meter_read: {resource: G1, start: "14:30", mw: [12 x 6, 0]}
    expect:
      - {line: energy.real_time, amount: 1020.00, status: incomplete, missing: "meter_read of G1, 2023-07-05 14:25"}
  readings_that_stop_while_it_runs:
    why: 12 MW for half an hour at $60 = 360. Nothing says that it then stopped.
    events:
      - meter_read: {resource: G1, start: "13:55", mw: [0, 12 x 6]}
    expect:
      - {line: energy.real_time, amount: 360.00, status: incomplete, missing: "meter_read of G1, 2023-07-05 14:30-24:00"}
  while_the_hour_runs:
    why: Three intervals have ended. -10 MW x $60 x 3 / 12 = -150.
    now: "14:17"
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - meter_read: {resource: G1, start: "13:55", mw: [0, 90 x 4]}
    expect:
      - {line: energy.day_ahead, amount: 5000.00, status: provisional}
      - {line: energy.real_time, amount: -150.00, status: provisional}
  demand_reduction:
    why: >
      III.3.2.1(a)(iii). 20 MW x 1.055 = 21.1 MW, x $50 = 1,055. III.3.2.1(c) and (h). Of 30 MW delivered, 10 are Net Supply, so
      the obligation is 10 + 21.1, and 10 MW deviate at $60 for half an hour = 300. Without an instruction, a reduction
      does not count, so 21.1 MW are bought back at $120 for half an hour = -1,266.
    events:
      - resource_registered: {resource: D1, kind: demand_response}
      - day_ahead_cleared: {resource: D1, start: "14:00", mw: [20]}
      - dispatch_instructed: {resource: D1, start: "14:00", mw: [30 x 6, 0 x 6]}
      - meter_read: {resource: D1, start: "14:00", mw: [30 x 12]}
      - net_supply_read: {resource: D1, start: "14:00", mw: [10 x 12]}
    expect:
      - {line: energy.day_ahead, amount: 1055.00, status: final}
      - {line: energy.demand_reduction, amount: -966.00, status: final}
      - {line: energy.real_time, amount: 0}
  switched_off:
    why: A switch outranks the one that a bilateral implies.
    events:
      - family_switched: {family: energy, enabled: false, revision: 1}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - bilateral_scheduled: {participant: P1, bilateral: B, side: sale, location: "4000", market: day_ahead, start: "14:00", mw: [10]}
    expect:
      - {line: energy.day_ahead, amount: 0, status: final}
