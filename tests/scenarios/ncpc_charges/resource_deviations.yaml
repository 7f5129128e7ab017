day: 2023-07-05
# Deviations cost $1 a MWh. G1 offers 40 to 200 MW, so it follows dispatch within 10%.
given:
  - pool_figure_published: {figure: real_time_economic, period: 2023-07-05, credits: 10000, quantity: 10000}
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: day_ahead, start: "14:00", end: "16:00", eco_min_mw: 40, eco_max_mw: 200, blocks: [{mw: 200, price: 30}]}
scenarios:
  within_ten_percent:
    why: III.F.1(i)(i). 135 MW is just within 10% of 150 in every interval.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [150 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [135 x 12]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: 0, status: final}

  one_interval_loses_the_hour:
    why: III.F.1(i)(i), III.F.3.2(d)(i). One interval of 123 MW breaks the band. The hour averages 134, and 150 - 134 = 16.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [150 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [135 x 11, 123]}
    expect:
      - {participant: P1, line: ncpc_charge.real_time_economic, amount: -16.00, status: final}

  dead_bands:
    why: III.F.3.2(d)(i). Neither hour follows, but 7.5 MWh is 5% of 150, and the other is off by just 5 MWh.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100, 100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [150 x 12, 60 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [150 x 11, 60, 60 x 11, 0]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: 0, status: final}

  a_small_resource_has_five_megawatts:
    why: III.F.1(i)(i). At a maximum of 50 MW, 5 MW off is following, and 6 MW off deviates by 6.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "16:00", eco_min_mw: 10, eco_max_mw: 50, blocks: [{mw: 50, price: 30}]}
      - parameter_set: {name: ncpc_charge.dead_band.energy, first_day: 2023-07-01, value: 0}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [20, 20]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [20 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [25 x 12, 26 x 12]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -6.00}

  do_not_exceed:
    why: III.F.1(i)(ii). Far below the limit of 100 MW is following. 8 MW above it deviates by 8.
    events:
      - resource_registered: {resource: G1, kind: dne_generator, revision: 1}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100, 100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [30 x 12, 108 x 12]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -8.00}

  regulation_is_following:
    why: III.F.1(i). A regulating resource follows another signal than its dispatch point.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [150 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [120 x 12]}
      - regulation_provided: {resource: G1, start: "14:00", end: "15:00"}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: 0, status: final}

  not_cleared_day_ahead:
    why: III.F.3.2(d) covers only a pool-scheduled resource that cleared.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "15:00"}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [150 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [60 x 12]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: 0, status: final}

  no_output:
    why: III.F.3.2(d)(ii). With no output the deviation is the 100 MWh cleared, not the 150 dispatched. The trip adds 80.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100, 80]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [150 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 12]}
      - resource_tripped: {resource: G1, start: "15:00", end: "16:00"}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -180.00, status: final}

  ordered_off_line:
    why: III.F.3.2(d)(ii). The ISO cancelled the start, so even a Self-Schedule does not deviate.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - commitment_issued: {resource: G1, commitment: C1, market: day_ahead, start: "14:00", end: "15:00", self_scheduled: true}
      - commitment_cancelled: {resource: G1, commitment: C1, at: "10:00"}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 12]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: 0, status: final}

  self_scheduled_at_the_same_minimum:
    why: III.F.3.2(a). The greater of |55 - 70| and |55 - 40| is 15, and of |44 - 40| and |44 - 40| is 4, in the dead band.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "16:00", eco_min_mw: 40, eco_max_mw: 200, blocks: [{mw: 200, price: 30}], self_scheduled: true}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [70, 40]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [40 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [55 x 12, 44 x 12]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -15.00, status: final}

  self_scheduled_at_a_new_minimum:
    why: III.F.3.2(b). The greatest of |90 - 80|, |90 - 90| and |90 - 40| is 50.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "15:00", eco_min_mw: 90, eco_max_mw: 200, blocks: [{mw: 200, price: 30}], self_scheduled: true}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [80]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -50.00, status: final}

  self_scheduled_and_spared_for_following:
    why: III.F.3.1.2(i), selected by its parameter. Hour 15 follows. Hour 16 does not, so the greatest of 10, 20 and |90 - 40| is 50.
    events:
      - parameter_set: {name: ncpc_charge.spare_following_self_schedules, first_day: 2023-07-01, value: true}
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "16:00", eco_min_mw: 90, eco_max_mw: 200, blocks: [{mw: 200, price: 30}], self_scheduled: true}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [80, 80]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12, 70 x 12]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -50.00, status: final}

  self_scheduled_and_dispatched_higher:
    why: III.F.3.2(c). It need not have cleared. Hour 15 follows, and hour 16 deviates by 150 - 120 = 30.
    events:
      - commitment_issued: {resource: G1, commitment: C1, start: "14:00", end: "16:00", self_scheduled: true}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [150 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [140 x 12, 120 x 12]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -30.00, status: final}

  kept_off_in_a_minimum_generation_emergency:
    why: III.F.3.1.3(a). The hour of the emergency is exempt. In the next, the Self-Schedule deviates by its 60 MWh.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "16:00", eco_min_mw: 40, eco_max_mw: 200, blocks: [{mw: 200, price: 30}], self_scheduled: true}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100, 60]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [0 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 24]}
      - minimum_generation_declared: {start: "14:00", end: "15:00"}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -60.00}

  demand_response:
    why: III.F.3.2(e). Hour 15 reduces 70 of 100 MW, so 30. In hour 16 it is unavailable, so the 45 that cleared.
    events:
      - resource_registered: {resource: G1, kind: demand_response, revision: 1}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60, 45]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [70 x 12]}
      - resource_tripped: {resource: G1, start: "15:00", end: "16:00"}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -75.00, status: final}

  demand_response_not_dispatched:
    why: III.F.3.1.3(b), III.F.3.2(e)(i). A resource that the ISO does not dispatch has no deviation.
    events:
      - resource_registered: {resource: G1, kind: demand_response, revision: 1}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [0 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 12]}
      - minimum_generation_declared: {start: "14:00", end: "15:00"}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: 0, status: final}

  a_dard_that_follows_and_then_does_not:
    why: >
      III.F.3.1.3(c). It cleared 100 MW and was dispatched to 150. Hour 15 follows. Hour 16 takes 120, which is 30 from
      its instruction. Its 200 MWh day-ahead pay 1,000 x 200 / 10,000 = 20, but storage is no real-time load.
    events:
      - resource_registered: {resource: G1, kind: binary_storage_dard, revision: 1}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100, 100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [150 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [145 x 12, 120 x 12]}
      - pool_figure_published: {figure: day_ahead_economic, period: 2023-07-05, credits: 1000, quantity: 10000}
      - pool_figure_published: {figure: audit, period: 2023-07-05, credits: 1000, quantity: 10000}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -30.00, status: final}
      - {line: ncpc_charge.day_ahead_economic, amount: -20.00, status: final}
      - {line: ncpc_charge.audit, amount: 0, status: final}

  a_dard_without_instructions:
    why: III.F.3.2(f). 12 MW against 10 cleared, all day, is 48 MWh. Its 288 MWh are load, so 1,000 x 288 / 10,000 = 28.80.
    events:
      - resource_registered: {resource: G1, kind: dard, revision: 1}
      - day_ahead_cleared: {resource: G1, start: "00:00", mw: [10 x 24]}
      - meter_read: {resource: G1, start: "00:00", minutes: 60, mw: [12 x 24]}
      - pool_figure_published: {figure: audit, period: 2023-07-05, credits: 1000, quantity: 10000}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -48.00, status: final}
      - {line: ncpc_charge.audit, amount: -28.80, status: final}

  owners_share_a_deviation:
    why: III.F.3.2(d)(i). 150 - 100 = 50 MWh, owned 70 to 30.
    events:
      - ownership_assigned: {resource: G1, start: "00:00", owners: [{participant: A, share: 0.7}, {participant: B, share: 0.3}]}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [150 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 12]}
    expect:
      - {participant: A, line: ncpc_charge.real_time_economic, amount: -35.00}
      - {participant: B, line: ncpc_charge.real_time_economic, amount: -15.00}

  missing_readings:
    why: Hour 16 has no readings, which is not an output of zero. Hour 15 gives 150 - 100 = 50.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100, 100]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [150 x 24]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 12]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -50.00, status: incomplete, missing: "meter_read of G1"}

  a_day_ahead_only_portfolio:
    why: With no load, transaction or figure, and no known deviation, there is no line.
    given:
      - resource_registered: {resource: G1}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: 0, status: final}

  a_deviation_without_its_figure:
    why: 100 MWh cleared and did not run, and the rate is not known.
    given:
      - resource_registered: {resource: G1}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - resource_tripped: {resource: G1, start: "14:00", end: "15:00"}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: 0, status: incomplete, missing: "pool_figure_published real_time_economic"}
