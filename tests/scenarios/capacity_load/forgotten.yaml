day: 2023-09-01
given:  # Each MW of peak contribution is charged 1.2 x 1,000 x $2 = 2,400.
  - capacity_charges_published: {capacity_zone: 8500, month: 2023-09, requirement_mw: 12000, peak_mw: 10000, charge_rates: 2}
scenarios:
  a_month_between_two_others:
    why: August and October have the load and the right.
    events:
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-08, mw: 100}
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-10, mw: 100}
      - transfer_right_allocated: {participant: L1, right: r, month: 2023-08, from_zone: 8500, to_zone: 8506, mw: 5}
      - transfer_right_allocated: {participant: L1, right: r, month: 2023-10, from_zone: 8500, to_zone: 8506, mw: 5}
    expect:
      - {line: capacity_charge.load_obligation, period: 2023-09, amount: 0, status: incomplete, missing: peak_contribution_assigned of L1 A in 2023-09}
      - {line: capacity_charge.transfer_right, period: 2023-09, amount: 0, status: incomplete}
  a_load_that_may_have_left:
    why: 100 MW x 2,400. B may have gone to another participant.
    events:
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-09, mw: 100}
      - peak_contribution_assigned: {participant: L1, load: B, capacity_zone: 8500, month: 2023-08, mw: 100}
    expect:
      - {line: capacity_charge.load_obligation, period: 2023-09, amount: -240000.00, status: final, notice: assumes no peak_contribution_assigned of L1 B}
  a_load_that_another_served:
    why: L2 has September's 100 MW, so L1 has none.
    events:
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-08, mw: 100}
      - peak_contribution_assigned: {participant: L2, load: A, capacity_zone: 8500, month: 2023-09, mw: 100}
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-10, mw: 100}
    expect:
      - {line: capacity_charge.load_obligation, period: 2023-09, amount: -240000.00, status: final}
  hqiccs:
    why: 100 MW x 2,400, without the credit that August and October have.
    events:
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-09, mw: 100}
      - load_obligation_adjusted: {participant: L1, adjustment: h, capacity_zone: 8500, month: 2023-08, mw: -10, origin: hqicc}
      - load_obligation_adjusted: {participant: L1, adjustment: h, capacity_zone: 8500, month: 2023-10, mw: -10, origin: hqicc}
    expect:
      - {line: capacity_charge.load_obligation, period: 2023-09, amount: -240000.00, status: incomplete, missing: with origin hqicc}
  exemption_left_blank:
    why: 100 MW x 2,400, though the load was exempt in August.
    events:
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-08, mw: 100, exempt: pumping}
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-09, mw: 100}
    expect:
      - {line: capacity_charge.load_obligation, period: 2023-09, amount: -240000.00, notice: "has no exempt, though it has in 2023-08"}
  days_between_two_rows:
    why: 90 MW on 20 of 30 days are 60 MW.
    events:
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-09, mw: 90, last_day: 2023-09-10}
      - peak_contribution_assigned: {participant: L1, load: A, capacity_zone: 8500, month: 2023-09, mw: 90, first_day: 2023-09-21}
    expect:
      - {line: capacity_charge.load_obligation, period: 2023-09, amount: -144000.00, notice: on the 10 days without a row}
