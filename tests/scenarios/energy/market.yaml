day: 2023-07-05
given:
  - family_switched: {family: energy}
  - resource_registered: {resource: G1}
  - day_ahead_cleared: {resource: G1, start: "14:00", mw: [102]}
  - meter_read: {resource: G1, start: "13:55", mw: [0, 102 x 12, 0]}
  - load_obligation_reported: {participant: L1, location: "4008", market: day_ahead, start: "00:00", mw: [0 x 14, 75, 0 x 9]}
  - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [0 x 14, 75, 0 x 9]}
  - load_obligation_reported: {participant: L2, location: "4008", market: day_ahead, start: "00:00", mw: [0 x 14, 25, 0 x 9]}
  - load_obligation_reported: {participant: L2, location: "4008", market: real_time, start: "00:00", mw: [0 x 14, 25, 0 x 9]}
scenarios:
  the_pools_balance:
    why: >
      Load pays 100 x $57 and the generator gets 102 x $50. III.3.2.1(i). Congestion is 100 x $4 = 400. III.3.2.1(j).
      Loss revenue is 100 x $53 - 102 x $50 = 200. III.3.2.1(o). 1 MW came in unscheduled at $60, which leaves 140 of it,
      shared 75 to 25. III.3.2.1(h). 10 MW x 1.055 x $120 = 1,266, shared the same way. III.3.2.1(p). The $60 are shared
      by 75 + 25 + 102 + 10.55 = 212.55 MWh, so L1 gets 21.17, L2 7.06 and P1, with 112.55, 31.77.
    scope: market
    events:
      - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [50], congestion_component: [0], loss_component: [0]}
      - price_posted: {location: "4008", market: day_ahead, start: "14:00", lmp: [57], congestion_component: [4], loss_component: [3]}
      - price_posted: {location: "4011", market: real_time, start: "14:00", lmp: [60 x 12]}
      - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [120 x 12]}
      - inadvertent_metered: {location: "4011", minutes: 60, start: "00:00", mw: [0 x 14, 1, 0 x 9]}
      - resource_registered: {resource: D1, kind: demand_response}
      - dispatch_instructed: {resource: D1, start: "14:00", mw: [10 x 12]}
      - meter_read: {resource: D1, start: "14:00", mw: [10 x 12]}
    expect:
      - {line: energy.day_ahead, amount: -600.00, status: final}
      - {line: energy_charge.congestion_revenue, participant: unallocated, amount: 400.00, status: final}
      - {line: energy_charge.loss_revenue, participant: L1, amount: 105.00, status: final}
      - {line: energy_charge.loss_revenue, participant: L2, amount: 35.00}
      - {line: energy.demand_reduction, amount: 1266.00, status: final}
      - {line: energy_charge.demand_reduction, participant: L1, amount: -949.50, status: final}
      - {line: energy_charge.demand_reduction, participant: L2, amount: -316.50}
      - {line: energy_charge.inadvertent, participant: L1, amount: 21.17, status: final}
      - {line: energy_charge.inadvertent, participant: L2, amount: 7.06}
      - {line: energy_charge.inadvertent, participant: P1, amount: 31.77}
  prices_without_components:
    why: The 600 that load pays above the generator's 5,100 cannot be divided, so load's loss revenue is not known.
    scope: market
    events:
      - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [50]}
      - price_posted: {location: "4008", market: day_ahead, start: "14:00", lmp: [57]}
    expect:
      - {line: energy_charge.undivided_revenue, participant: unallocated, amount: 600.00, status: final}
      - {line: energy_charge.loss_revenue, participant: L1, amount: 0, status: incomplete, missing: components}
  half_a_bilateral:
    why: L1's purchase of 2 MW x $50 has no seller, and would pass for 100 less of loss revenue. 100 x 75 / 100 = 75.
    scope: market
    events:
      - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [50], congestion_component: [0], loss_component: [0]}
      - price_posted: {location: "4008", market: day_ahead, start: "14:00", lmp: [57], congestion_component: [4], loss_component: [3]}
      - bilateral_scheduled: {participant: L1, bilateral: B, side: purchase, location: "4000", market: day_ahead, start: "14:00", mw: [2]}
    expect:
      - {line: energy_charge.loss_revenue, participant: L1, amount: 75.00, status: incomplete, missing: the other side}
