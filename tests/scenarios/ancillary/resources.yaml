day: 2025-07-09
given:
  - resource_registered: {resource: G1}
  - ancillary_awarded: {resource: G1, product: tmsr, start: "14:00", mw: [40, 40]}
  - ancillary_price_posted: {product: tmsr, start: "14:00", price: [10, 12]}
  - strike_price_posted: {start: "14:00", price: [60, 60]}
scenarios:
  an_option_in_and_out_of_the_money:
    why: >
      40 MW x ($10 + $12) = 880. EIR takes the forecast energy price, 5 MW x $3 = 15, and so do 100 MW of energy, 300.
      The Hub's first hour averages $75 though half of it is below the strike, so 45 MW x $15 = 675 go back.
    events:
      - ancillary_awarded: {resource: G1, product: eir, start: "14:00", mw: [5]}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - ancillary_price_posted: {product: fer, start: "14:00", price: [3]}
      - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [50 x 6, 100 x 6, 59 x 12]}
    expect:
      - {line: ancillary.credit, amount: 895.00, status: final, reasons: {tmsr: 880.00, eir: 15.00}}
      - {line: ancillary.close_out, amount: -675.00, status: final, hours: {"15": -675.00}}
      - {line: ancillary.forecast_energy, amount: 300.00, status: final}
      - {line: ancillary_charge.forecast_energy, amount: 0, status: final}
  owners:
    why: A quarter and three quarters of 880, and of 40 MW x ($70 - $60) = 400.
    events:
      - ownership_assigned: {resource: G1, start: "00:00", owners: [{participant: P1, subaccount: A, share: 0.25}, {participant: P2, share: 0.75}]}
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "14:00", lmp: [70, 60]}
    expect:
      - {line: ancillary.credit, participant: P1, subaccount: A, amount: 220.00, status: final}
      - {line: ancillary.credit, participant: P2, amount: 660.00}
      - {line: ancillary.close_out, participant: P2, amount: -300.00, status: final}
  the_hub_price_has_a_gap:
    why: The first hour closes out at 40 MW x $10. The second has no mean.
    events:
      - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [70 x 23]}
    expect:
      - {line: ancillary.close_out, amount: -400.00, status: incomplete, missing: real-time price_posted at 4000}
  before_the_second_hour_ends:
    why: The credit is known a day ahead. Only the first hour is closed out, at 40 MW x $10.
    now: "15:30"
    events:
      - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [70 x 18]}
    expect:
      - {line: ancillary.credit, amount: 880.00}
      - {line: ancillary.close_out, amount: -400.00, status: provisional}
  no_forecast_energy_price:
    why: Cleared energy needs it.
    events:
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
    expect:
      - {line: ancillary.forecast_energy, amount: 0, status: incomplete, missing: ancillary_price_posted for fer}
  demand_response:
    why: 10 MW x $3, with no losses.
    events:
      - resource_registered: {resource: D1, kind: demand_response}
      - day_ahead_cleared: {resource: D1, start: "14:00", mw: [10]}
      - ancillary_price_posted: {product: fer, start: "14:00", price: [3]}
    expect:
      - {line: ancillary.forecast_energy, amount: 30.00, status: final, notice: losses are not added}
