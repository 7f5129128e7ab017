# The zone requires 1.2 MW for each MW of peak contribution, at $5 a kW-month.
day: 2021-09-01
given:
  - capacity_charges_published: {capacity_zone: 8500, month: 2021-09, requirement_mw: 12000, peak_mw: 10000,
      net_regional_price: 5, transfer_fund_rate: 0.01}
  - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2021-09, mw: 100}
scenarios:
  net_charge:
    why: >
      III.13.7.5, III.13.7.5.4. 120 MW x $5 x 1,000 = 600,000, less 120 x 0.01 x 1,000 = 1,200 from the fund.
    expect:
      - {line: capacity_charge.load_obligation, participant: L1, period: 2021-09, amount: -600000.00, status: final}
      - {line: capacity_charge.transfer_fund, amount: 1200.00, status: final}
      - {line: capacity_charge.export_credit, amount: 0, status: final}
  open_month:
    why: III.13.7.5. The obligation is that at the month's end. October has not begun.
    now: "+10 00:00"
    events:
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2021-10, mw: 100}
    expect:
      - {line: capacity_charge.load_obligation, amount: -600000.00, status: provisional}
  no_published_figures:
    why: III.13.7.5. October's requirement and price are not known.
    events:
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2021-10, mw: 100}
    expect:
      - {line: capacity_charge.load_obligation, period: 2021-10, amount: 0, status: incomplete, missing: requirement_mw}
      - {line: capacity_charge.transfer_fund, period: 2021-10, amount: 0, status: incomplete, missing: fund_rate}
  exempt_loads:
    why: III.13.7.5.1. Pumping and station service add nothing to the 600,000.
    events:
      - peak_contribution_assigned: {participant: L1, load: B, capacity_zone: 8500, month: 2021-09, mw: 50,
          exempt: pumping}
      - peak_contribution_assigned: {participant: L1, load: C, capacity_zone: 8500, month: 2021-09, mw: 5,
          exempt: station_service}
    expect:
      - {line: capacity_charge.load_obligation, amount: -600000.00, status: final}
  dard:
    why: III.13.7.5.1.3. B and C each count their limit of 10 MW, whatever they drew. 120 x 1.2 x 5,000 = 720,000.
    events:
      - peak_contribution_assigned: {participant: L1, load: B, capacity_zone: 8500, month: 2021-09, mw: 50,
          consumption_limit_mw: 10}
      - peak_contribution_assigned: {participant: L1, load: C, capacity_zone: 8500, month: 2021-09, mw: 5,
          consumption_limit_mw: 10}
    expect:
      - {line: capacity_charge.load_obligation, amount: -720000.00, status: final}
  load_shift:
    why: III.13.7.5.1. 30 MW for 10 of 30 days are 10 MW. 110 x 1.2 x 5,000 = 660,000.
    events:
      - peak_contribution_assigned: {participant: L1, load: B, capacity_zone: 8500, month: 2021-09, mw: 30,
          first_day: 2021-09-21}
    expect:
      - {line: capacity_charge.load_obligation, amount: -660000.00, status: final}
  overlapping_days:
    why: III.13.7.5.1. One load is never counted twice on a day.
    events:
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2021-09, mw: 100,
          first_day: 2021-09-21}
    expect:
      - {line: capacity_charge.load_obligation, amount: -600000.00, status: incomplete, missing: do not overlap}
  adjustments:
    why: >
      III.13.7.5.1, III.13.7.5.1.1, III.13.7.5.1.2. L1 has 120 + 10 - 20 - 30 = 80 MW: 400,000.
      H1 serves no load, and is paid for its 40 MW of HQICCs: 200,000.
    events:
      - load_obligation_adjusted: {participant: L1, adjustment: a, capacity_zone: 8500, month: 2021-09, mw: 10}
      - load_obligation_adjusted: {participant: L1, adjustment: b, capacity_zone: 8500, month: 2021-09, mw: -20,
          origin: hqicc}
      - load_obligation_adjusted: {participant: L1, adjustment: c, capacity_zone: 8500, month: 2021-09, mw: -30,
          origin: self_supply}
      - load_obligation_adjusted: {participant: H1, adjustment: d, capacity_zone: 8500, month: 2021-09, mw: -40,
          origin: hqicc}
    expect:
      - {line: capacity_charge.load_obligation, participant: L1, amount: -400000.00, status: final}
      - {line: capacity_charge.load_obligation, participant: H1, amount: 200000.00, status: final}
  export_credit:
    why: III.13.7.1.3. 120 MW x $0.02 x 1,000 = 2,400.
    events:
      - capacity_charges_published: {capacity_zone: 8500, month: 2021-09, requirement_mw: 12000, peak_mw: 10000,
          export_credit_rate: 0.02, revision: 1}
    expect:
      - {line: capacity_charge.export_credit, amount: 2400.00, status: final}
  published_peak_too_small:
    why: III.13.7.5.1. A zone's 10 MW cannot hold a participant's 100.
    events:
      - capacity_charges_published: {capacity_zone: 8500, month: 2021-09, requirement_mw: 12000, peak_mw: 10,
          net_regional_price: 5, revision: 1}
    expect:
      - {line: capacity_charge.load_obligation, amount: 0, status: incomplete, missing: peak_mw no less than}
  subaccounts:
    why: >
      III.13.7.5.3.2. 120 MW with no subaccount and 60 in `retail` cost 180 x 5,000 = 900,000. Rights of 150 MW are netted
      from all 180, though they exceed either part, and leave 30 MW x 0.01 x 1,000 = 300 from the fund.
    events:
      - peak_contribution_assigned: {participant: L1, load: B, capacity_zone: 8500, month: 2021-09, mw: 50,
          subaccount: retail}
      - transfer_right_allocated: {participant: L1, right: r, month: 2021-09, from_zone: 8503, to_zone: 8500,
          utility: Hull, mw: 150, subaccount: rights}
    expect:
      - {line: capacity_charge.load_obligation, amount: -900000.00, status: final}
      - {line: capacity_charge.transfer_fund, amount: 300.00, status: final}
  one_load_in_two_zones:
    why: III.13.7.5.1. A load that is also assigned in another zone from the 21st counts once, for 600,000.
    events:
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8505, month: 2021-09, mw: 100,
          first_day: 2021-09-21}
    expect:
      - {line: capacity_charge.load_obligation, amount: -600000.00, status: incomplete, missing: do not overlap}
