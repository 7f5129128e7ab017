day: 2023-07-05
given:
  - resource_registered: {resource: G1}
scenarios:
  auction_reconfiguration_and_bilateral:
    why: III.13.7.1.1. 100 MW x $2 + 10 MW x $1.50 - 20 MW x $3 = 155, x 1,000 kW. A calm month needs no auction.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G1, obligation: b, month: 2023-07, mw: 10, price: 1.5, origin: reconfiguration}
      - capacity_obligation_acquired: {resource: G1, obligation: c, month: 2023-07, mw: -20, price: 3, origin: bilateral}
    expect:
      - {resource: G1, line: capacity.base, period: 2023-07, amount: 155000.00, status: final}
      - {line: capacity.stop_loss, amount: 0, status: final}
      - {line: capacity.reallocation, amount: 0, status: final}
      - {line: capacity.peak_energy_rent, amount: 0, status: final}
  shed_in_a_substitution_auction:
    why: III.13.7.1.1(d). 10 MW shed at the bid of $1, not the clearing price of $3; 5 MW shed at $3, below a bid of $4.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: -10, price: 3, origin: substitution, bid_price: 1}
      - capacity_obligation_acquired: {resource: G1, obligation: b, month: 2023-07, mw: -5, price: 3, origin: substitution, bid_price: 4}
    expect:
      - {line: capacity.base, amount: -25000.00, status: final}
  self_supply_is_unpaid_but_must_perform:
    why: III.13.7.1.1. Only 60 MW x $2 is paid. All 100 MW are owed, so (90 - 100) MW x $3,500 for an hour = -35,000.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 60, price: 2}
      - capacity_obligation_acquired: {resource: G1, obligation: b, month: 2023-07, mw: 40, price: 2, self_supplied_for: L1}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "18:00", mw: [90 x 12]}
    expect:
      - {line: capacity.base, amount: 120000.00, status: final}
      - {line: capacity.performance, amount: -35000.00, status: final}
  waiting_for_transmission:
    why: III.13.7.1.1(a). The lesser of obligation and audit, so 80 MW x $2 in July and 100 MW x $2 in August.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2, audited_mw: 80}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-08, mw: 100, price: 2, audited_mw: 120}
    expect:
      - {line: capacity.base, period: 2023-07, amount: 160000.00}
      - {line: capacity.base, period: 2023-08, amount: 200000.00}
  multi_year_price_is_indexed:
    why: III.13.7.1.1(a). May 2022 is in the first period, at $5. For 2023-24, $5 x 880 / 800 = $5.50. Each is for 10 MW.
    events:
      - construction_index_published: {year: 2020, index: 800}
      - construction_index_published: {year: 2022, index: 880}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2022-05, mw: 10, price: 5, first_period: 2021-22}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2024-01, mw: 10, price: 5, first_period: 2021-22}
    expect:
      - {line: capacity.base, period: 2022-05, amount: 50000.00, status: final}
      - {line: capacity.base, period: 2024-01, amount: 55000.00, status: final}
  multi_year_price_without_its_index:
    why: The unindexed 10 MW x $5 is what the known inputs give.
    events:
      - construction_index_published: {year: 2020, index: 800}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 10, price: 5, first_period: 2021-22}
    expect:
      - {line: capacity.base, amount: 50000.00, status: incomplete, missing: construction_index_published for 2022}
  multi_year_election_has_run_out:
    why: III.13.7.1.1(a). 2023-24 is the sixth period after 2017-18, and 2024-25 the seventh. 10 MW x $5 x 1.1 each.
    events:
      - construction_index_published: {year: 2016, index: 800}
      - construction_index_published: {year: 2022, index: 880}
      - construction_index_published: {year: 2023, index: 880}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 10, price: 5, first_period: 2017-18}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2024-07, mw: 10, price: 5, first_period: 2017-18}
    expect:
      - {line: capacity.base, period: 2023-07, amount: 55000.00, status: final}
      - {line: capacity.base, period: 2024-07, amount: 55000.00, status: incomplete, missing: ends after 6 more periods}
  open_month:
    why: The whole month's 100 MW x $2 is shown, and is provisional until the month ends.
    now: "12:00"
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-06, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
    expect:
      - {line: capacity.base, period: 2023-06, amount: 200000.00, status: final}
      - {line: capacity.base, period: 2023-07, amount: 200000.00, status: provisional}
  new_lead_participant_mid_month:
    why: III.13.7. P1 led G1 on July 1, so July's 100 MW x $2 and the hour's (110 - 100) MW x $3,500 are P1's. August is P2's.
    events:
      - resource_registered: {resource: G1, participant: P2, start: "-2 00:00"}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-08, mw: 50, price: 2}
      - scarcity_flagged: {condition: minimum_total, start: "18:00", end: "19:00", balancing_ratio: 1}
      - meter_read: {resource: G1, start: "18:00", mw: [110 x 12]}
    expect:
      - {participant: P1, line: capacity.base, amount: 200000.00}
      - {participant: P1, line: capacity.performance, amount: 35000.00, status: final}
      - {participant: P2, line: capacity.base, amount: 100000.00}
      - {participant: P2, line: capacity.performance, amount: 0}
  unregistered_resource:
    why: 10 MW x $2 is owed to someone, and nobody is known.
    events:
      - capacity_obligation_acquired: {resource: X, obligation: a, month: 2023-07, mw: 10, price: 2}
      - scarcity_flagged: {condition: zonal, capacity_zone: "8506", start: "18:00", end: "19:00", balancing_ratio: 1}
    expect:
      - {participant: unregistered, line: capacity.base, amount: 20000.00, status: incomplete, missing: resource_registered for X}
      - {participant: unregistered, line: capacity.performance, amount: 0, status: incomplete, missing: resource_registered for X}
  export_to_a_dearer_zone:
    why: III.13.7.1.3. ($3.50 - $2) x 1,000 x 20 MW = 30,000. Toward the cheaper zone 8505 nothing is due.
    events:
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 10, clearing_price: 2}
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8505", starting_price: 10, clearing_price: 1}
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8506", starting_price: 10, clearing_price: 3.5}
      - capacity_export_cleared: {resource: G1, month: 2023-07, interface_zone: "8506", mw: 20}
      - capacity_export_cleared: {resource: G1, month: 2023-08, interface_zone: "8505", mw: 20}
    expect:
      - {resource: G1, line: capacity.export, period: 2023-07, amount: -30000.00, status: final}
      - {resource: G1, line: capacity.export, period: 2023-08, amount: 0, status: final}
  export_without_the_interface_price:
    why: Nothing can be charged without both clearing prices.
    events:
      - capacity_auction_cleared: {period: 2023-24, capacity_zone: "8500", starting_price: 10, clearing_price: 2}
      - capacity_export_cleared: {resource: G1, month: 2023-07, interface_zone: "8506", mw: 20}
    expect:
      - {resource: G1, line: capacity.export, amount: 0, status: incomplete, missing: capacity_auction_cleared for zone 8506}
