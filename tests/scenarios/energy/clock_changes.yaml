day: 2023-11-05
scenarios:
  the_long_day:
    why: >
      Each of 25 hours. G1 clears 102 MW x $50 = 5,100, and makes 1 MW more at $60. L1 clears 100 MW x $57 = 5,700, and
      takes 1 MW more at $72. Congestion is 100 x $4 + 1 x $12 = 412. D1 earns 10 MW x 1.055 x $120 = 1,266, which L1 pays.
      1 MW comes in unscheduled at $60, of which L1 gets 101 / (101 + 103 + 10.55) = 28.25. Loss revenue is
      100 x $53 - 5,100 - 60 = 140.
    day: 2023-11-05
    scope: market
    events:
      - resource_registered: {resource: G1}
      - resource_registered: {resource: D1, kind: demand_response, location: "4001"}
      - day_ahead_cleared: {resource: G1, start: "00:00", mw: [102 x 25]}
      - meter_read: {resource: G1, minutes: 60, start: "00:00", mw: [103 x 25]}
      - dispatch_instructed: {resource: D1, start: "00:00", mw: [10 x 300]}
      - meter_read: {resource: D1, minutes: 60, start: "00:00", mw: [10 x 25]}
      - load_obligation_reported: {participant: L1, location: "4008", market: day_ahead, start: "00:00", mw: [100 x 25]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [101 x 25]}
      - inadvertent_metered: {location: "4000", minutes: 60, start: "00:00", mw: [1 x 25]}
      - price_posted: {location: "4000", market: day_ahead, start: "00:00", lmp: [50 x 25], congestion_component: [0 x 25], loss_component: [0 x 25]}
      - price_posted: {location: "4008", market: day_ahead, start: "00:00", lmp: [57 x 25], congestion_component: [4 x 25], loss_component: [3 x 25]}
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [60 x 25], congestion_component: [0 x 25], loss_component: [0 x 25]}
      - price_posted: {location: "4008", market: real_time, minutes: 60, start: "00:00", lmp: [72 x 25], congestion_component: [12 x 25], loss_component: [0 x 25]}
      - price_posted: {location: "4001", market: real_time, minutes: 60, start: "00:00", lmp: [120 x 25]}
    expect:
      - {line: energy.day_ahead, resource: G1, amount: 127500.00, status: final}
      - {line: energy.day_ahead, participant: L1, amount: -142500.00, status: final}
      - {line: energy.real_time, resource: G1, amount: 1500.00, status: final}
      - {line: energy.real_time, participant: L1, amount: -1800.00, status: final}
      - {line: energy.demand_reduction, amount: 31650.00, status: final}
      - {line: energy_charge.demand_reduction, participant: L1, amount: -31650.00, status: final}
      - {line: energy_charge.congestion_revenue, amount: 10300.00, status: final}
      - {line: energy_charge.inadvertent, participant: L1, amount: 706.25, status: final}
      - {line: energy_charge.loss_revenue, participant: L1, amount: 3500.00, status: final}
  the_long_day_without_components:
    why: An Increment Offer of 1 MW is paid $50 and pays $60 in each of 25 hours, which leaves $10 an hour.
    day: 2023-11-05
    scope: market
    events:
      - family_switched: {family: energy}
      - transaction_scheduled: {participant: T1, transaction: INC, kind: increment, location: "4000", market: day_ahead, start: "00:00", mw: [1 x 25]}
      - price_posted: {location: "4000", market: day_ahead, start: "00:00", lmp: [50 x 25]}
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [60 x 25]}
    expect:
      - {line: energy_charge.undivided_revenue, amount: 250.00, status: final}
  the_short_day:
    why: >
      Each of 23 hours. G1 clears 102 MW x $50 = 5,100, and makes 1 MW more at $60. L1 clears 100 MW x $57 = 5,700, and
      takes 1 MW more at $72. Congestion is 100 x $4 + 1 x $12 = 412. D1 earns 10 MW x 1.055 x $120 = 1,266, which L1 pays.
      1 MW comes in unscheduled at $60, of which L1 gets 101 / (101 + 103 + 10.55) = 28.25. Loss revenue is
      100 x $53 - 5,100 - 60 = 140.
    day: 2023-03-12
    scope: market
    events:
      - resource_registered: {resource: G1}
      - resource_registered: {resource: D1, kind: demand_response, location: "4001"}
      - day_ahead_cleared: {resource: G1, start: "00:00", mw: [102 x 23]}
      - meter_read: {resource: G1, minutes: 60, start: "00:00", mw: [103 x 23]}
      - dispatch_instructed: {resource: D1, start: "00:00", mw: [10 x 276]}
      - meter_read: {resource: D1, minutes: 60, start: "00:00", mw: [10 x 23]}
      - load_obligation_reported: {participant: L1, location: "4008", market: day_ahead, start: "00:00", mw: [100 x 23]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [101 x 23]}
      - inadvertent_metered: {location: "4000", minutes: 60, start: "00:00", mw: [1 x 23]}
      - price_posted: {location: "4000", market: day_ahead, start: "00:00", lmp: [50 x 23], congestion_component: [0 x 23], loss_component: [0 x 23]}
      - price_posted: {location: "4008", market: day_ahead, start: "00:00", lmp: [57 x 23], congestion_component: [4 x 23], loss_component: [3 x 23]}
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [60 x 23], congestion_component: [0 x 23], loss_component: [0 x 23]}
      - price_posted: {location: "4008", market: real_time, minutes: 60, start: "00:00", lmp: [72 x 23], congestion_component: [12 x 23], loss_component: [0 x 23]}
      - price_posted: {location: "4001", market: real_time, minutes: 60, start: "00:00", lmp: [120 x 23]}
    expect:
      - {line: energy.day_ahead, resource: G1, amount: 117300.00, status: final}
      - {line: energy.day_ahead, participant: L1, amount: -131100.00, status: final}
      - {line: energy.real_time, resource: G1, amount: 1380.00, status: final}
      - {line: energy.real_time, participant: L1, amount: -1656.00, status: final}
      - {line: energy.demand_reduction, amount: 29118.00, status: final}
      - {line: energy_charge.demand_reduction, participant: L1, amount: -29118.00, status: final}
      - {line: energy_charge.congestion_revenue, amount: 9476.00, status: final}
      - {line: energy_charge.inadvertent, participant: L1, amount: 649.75, status: final}
      - {line: energy_charge.loss_revenue, participant: L1, amount: 3220.00, status: final}
  the_short_day_without_components:
    why: An Increment Offer of 1 MW is paid $50 and pays $60 in each of 23 hours, which leaves $10 an hour.
    day: 2023-03-12
    scope: market
    events:
      - family_switched: {family: energy}
      - transaction_scheduled: {participant: T1, transaction: INC, kind: increment, location: "4000", market: day_ahead, start: "00:00", mw: [1 x 23]}
      - price_posted: {location: "4000", market: day_ahead, start: "00:00", lmp: [50 x 23]}
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [60 x 23]}
    expect:
      - {line: energy_charge.undivided_revenue, amount: 230.00, status: final}
