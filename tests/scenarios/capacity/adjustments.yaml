day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2023-07, mw: 100, price: 2}
  - capacity_obligation_acquired: {resource: G1, obligation: m, month: 2023-07, mw: -10, price: 2, origin: reconfiguration}
scenarios:
  failure_to_cover:
    why: III.13.3.4(b). (90 - 70) MW x 1,000 x $1.50. A later month's output does not count.
    events:
      - maximum_output_demonstrated: {resource: G1, month: 2023-07, mw: 70}
      - maximum_output_demonstrated: {resource: G1, month: 2023-08, mw: 95}
      - failure_to_cover_rate_published: {period: 2023-24, capacity_zone: "8500", rate: 1.5}
    expect:
      - {line: capacity.failure_to_cover, amount: -30000.00, status: final}
  failure_to_cover_without_a_rate:
    why: 20 MW are uncovered, at a rate that is not known.
    events:
      - maximum_output_demonstrated: {resource: G1, month: 2023-07, mw: 70}
    expect:
      - {line: capacity.failure_to_cover, amount: 0, status: incomplete, missing: failure_to_cover_rate_published}
  covered_in_an_earlier_month:
    why: June's 90 MW still stand in July, so no charge is possible and no rate is needed.
    events:
      - maximum_output_demonstrated: {resource: G1, month: 2023-06, mw: 90}
    expect:
      - {line: capacity.failure_to_cover, amount: 0, status: final}
  uncovered_in_an_earlier_month:
    why: June's 70 MW give 30,000 at most, but July may have shown more.
    events:
      - maximum_output_demonstrated: {resource: G1, month: 2023-06, mw: 70}
      - failure_to_cover_rate_published: {period: 2023-24, capacity_zone: "8500", rate: 1.5}
    expect:
      - {line: capacity.failure_to_cover, amount: -30000.00, status: incomplete, missing: of G1 in 2023-07}
  failure_to_cover_goes_back_to_load:
    why: >
      III.13.7.5.1.1.10 of 2024. G1 is paid 180,000 and charged 22,500 for 15 MW. Load pays 90 MW x 1,000 x ($2 - $0.25)
      = 157,500, so nothing is left over.
    scope: market
    events:
      - maximum_output_demonstrated: {resource: G1, month: 2023-07, mw: 75}
      - failure_to_cover_rate_published: {period: 2023-24, capacity_zone: "8500", rate: 1.5}
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-07, mw: 80}
      - capacity_charges_published: {capacity_zone: 8500, month: 2023-07, requirement_mw: 90, charge_rates: {forward_auction: 2,
          annual_reconfiguration: 0, monthly_reconfiguration: 0, hqicc: 0, self_supply: 0, intermittent: 0, multi_year: 0,
          transmission_upgrade: 0, pool_planned_unit: 0, failure_to_cover: -0.25}}
    expect:
      - {line: capacity_charge.load_obligation, amount: -157500.00, status: final}
      - {line: capacity_charge.remainder, amount: 0, status: final}
  auction_clears_below_the_transaction:
    why: III.13.5.4.3. G1 transfers 10 MW at $3, and the auction clears at $2. So it pays G2 10,000 kW x $1.
    events:
      - resource_registered: {resource: G2, participant: P2}
      - annual_reconfiguration_transacted: {resource: G1, transaction: t, month: 2023-07, mw: -10, price: 3, clearing_price: 2}
      - annual_reconfiguration_transacted: {resource: G2, transaction: t, month: 2023-07, mw: 10, price: 3, clearing_price: 2}
    expect:
      - {participant: P1, line: capacity.reconfiguration_transaction, amount: -10000.00, status: final}
      - {participant: P2, line: capacity.reconfiguration_transaction, amount: 10000.00, status: final}
  transaction_forgotten_for_a_month:
    why: A transaction holds for its whole period, and June has it.
    events:
      - annual_reconfiguration_transacted: {resource: G1, transaction: t, month: 2023-06, mw: -10, price: 3, clearing_price: 2}
    expect:
      - {line: capacity.reconfiguration_transaction, period: 2023-07, amount: 0, status: incomplete, missing: of G1 t in 2023-07}
