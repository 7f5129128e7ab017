day: 2022-06-01
given:
  - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2022-06, mw: 100}
scenarios:
  total_rate:
    why: 120 MW x $3.90 x 1,000 = 468,000, and there is no fund.
    events:
      - capacity_charges_published: {capacity_zone: 8500, month: 2022-06, requirement_mw: 12000, peak_mw: 10000,
          charge_rates: 3.9, transfer_fund_rate: 0.01}
    expect:
      - {line: capacity_charge.load_obligation, amount: -468000.00, status: final}
      - {line: capacity_charge.transfer_fund, amount: 0, status: final}
  daily_shares:
    why: 120 MW on 15 days and 150 MW on 15. 135 MW x $4 x 1,000 = 540,000.
    events:
      - capacity_charges_published: {capacity_zone: 8500, month: 2022-06, requirement_mw: 12000,
          peak_mw: [10000 x 15, 8000 x 15], charge_rates: 4}
    expect:
      - {line: capacity_charge.load_obligation, amount: -540000.00, status: final}
  components:
    why: >
      The rates add up to $4.00, so 120 MW cost 480,000. 20 MW of Pool-Planned Unit rights are spared that rate of
      $0.05: 1,000 less.
    events:
      - capacity_charges_published: {capacity_zone: 8500, month: 2022-06, requirement_mw: 12000, peak_mw: 10000,
          charge_rates: {forward_auction: 3.8, annual_reconfiguration: -0.1, monthly_reconfiguration: 0, hqicc: 0.1,
            self_supply: 0.01, intermittent: 0.02, multi_year: 0.1, transmission_upgrade: 0.02, pool_planned_unit: 0.05}}
      - transfer_right_allocated: {participant: L1, right: r, month: 2022-06, from_zone: 8503, to_zone: 8500,
          utility: Hull, mw: 20}
    expect:
      - {line: capacity_charge.load_obligation, amount: -479000.00, status: final}
  never_by_the_old_method:
    why: From June 2022 neither a Net Regional Clearing Price nor the table's MW will do.
    scope: market
    events:
      - capacity_charges_published: {capacity_zone: 8500, month: 2022-06, requirement_mw: 12000, peak_mw: 10000,
          net_regional_price: 5}
      - transfer_right_allocated: {participant: M1, right: r, month: 2022-06, from_zone: 8503, to_zone: 8500,
          utility: Hull}
    expect:
      - {line: capacity_charge.load_obligation, amount: 0, status: incomplete, missing: charge_rates}
      - {line: capacity_charge.transfer_right, amount: 0, status: incomplete, missing: auction results}
