day: 2023-07-05
given:
  - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [0 x 14, 100, 0 x 9]}
scenarios:
  each_pool_has_its_own_exclusions:
    why: >
      Load of 100, storage of 20, an export of 30, a coordinated export of 40 and generation of 50 MWh.
      III.3.2.1(h). -$500 x 100 / 10,000 = -5. III.3.2.1(k) and (m). $2,000 x 150 / 10,000 = 30.
      III.3.2.1(p). -$400 x (150 + 50) / 20,000 = -4.
    events:
      - load_obligation_reported: {participant: L1, kind: storage_dard, location: "4008", market: real_time, start: "00:00", mw: [0 x 14, 20, 0 x 9]}
      - generation_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [0 x 14, 50, 0 x 9]}
      - transaction_scheduled: {participant: L1, transaction: E, kind: export, location: "4011", market: real_time, start: "14:00", mw: [30]}
      - transaction_scheduled: {participant: L1, transaction: C, kind: export, coordinated: true, location: "4011", market: real_time, start: "14:00", mw: [40]}
      - pool_total_published: {line: energy_charge.demand_reduction, start: "14:00", dollars: [-500], mw: [10000]}
      - pool_total_published: {line: energy_charge.loss_revenue, start: "14:00", dollars: [2000], mw: [10000]}
      - pool_total_published: {line: energy_charge.inadvertent, start: "14:00", dollars: [-400], mw: [20000]}
    expect:
      - {line: energy_charge.demand_reduction, amount: -5.00, status: final}
      - {line: energy_charge.loss_revenue, amount: 30.00, status: final}
      - {line: energy_charge.inadvertent, amount: -4.00, status: final}
  by_five_minutes:
    why: >
      Loss revenue goes by interval, 6 x $100 x 100 / 10,000 + 6 x $100 x 100 / 5,000 = 18. Inadvertent energy goes by
      the hour, $1,200 x 100 / 7,500 = 16.
    events:
      - pool_total_published: {line: energy_charge.loss_revenue, minutes: 5, start: "14:00", dollars: [100 x 12], mw: [10000 x 6, 5000 x 6]}
      - pool_total_published: {line: energy_charge.inadvertent, minutes: 5, start: "14:00", dollars: [100 x 12], mw: [10000 x 6, 5000 x 6]}
    expect:
      - {line: energy_charge.loss_revenue, amount: 18.00, status: final}
      - {line: energy_charge.inadvertent, amount: 16.00, status: final}
      - {line: energy_charge.demand_reduction, amount: 0, status: incomplete, missing: pool_total_published energy_charge.demand_reduction}
  a_flagged_bilateral_moves_loss_revenue:
    why: III.3.2.1(b)(v). Only the flagged purchase counts. $2,000 x (100 - 40) / 10,000 = 12.
    events:
      - bilateral_scheduled: {participant: L1, bilateral: B1, side: purchase, moves_loss_share: true, location: "4000", market: day_ahead, start: "14:00", mw: [40]}
      - bilateral_scheduled: {participant: L1, bilateral: B2, side: purchase, location: "4000", market: day_ahead, start: "14:00", mw: [10]}
      - pool_total_published: {line: energy_charge.loss_revenue, start: "14:00", dollars: [2000], mw: [10000]}
    expect:
      - {line: energy_charge.loss_revenue, amount: 12.00, status: final}
  a_pool_smaller_than_the_holder:
    why: $20 x 100 / 10 cannot be right.
    events:
      - pool_total_published: {line: energy_charge.loss_revenue, start: "14:00", dollars: [20], mw: [10]}
    expect:
      - {line: energy_charge.loss_revenue, amount: 200.00, status: incomplete, missing: covers every holder}
  a_generator_shares_in_inadvertent_energy_once_it_is_published:
    why: III.3.2.1(p). -$400 x 50 / 20,000 = -1.
    given:
      - resource_registered: {resource: G1}
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [50]}
      - meter_read: {resource: G1, start: "13:55", mw: [0, 50 x 12, 0]}
      - pool_total_published: {line: energy_charge.inadvertent, start: "14:00", dollars: [-400], mw: [20000]}
    expect:
      - {line: energy_charge.inadvertent, amount: -1.00, status: final}
      - {line: energy_charge.loss_revenue, amount: 0, status: final}
