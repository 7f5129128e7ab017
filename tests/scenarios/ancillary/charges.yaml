day: 2025-07-09
given:
  - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [0 x 14, 75, 0 x 9]}
scenarios:
  the_pools_balance:
    why: >
      TMSR earns 10 MW x $8 = 80. EIR earns 20 x $2 = 40, and cleared energy 100 x $2 = 200. Both awards are closed out
      at $5, for 150. L1 and L2 share each pool 75 to 25. The pump and the load at an External Node take no part.
    scope: market
    events:
      - resource_registered: {resource: G1}
      - ancillary_awarded: {resource: G1, product: tmsr, start: "14:00", mw: [10]}
      - ancillary_awarded: {resource: G1, product: eir, start: "14:00", mw: [20]}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
      - ancillary_price_posted: {product: tmsr, start: "14:00", price: [8]}
      - ancillary_price_posted: {product: fer, start: "14:00", price: [2]}
      - strike_price_posted: {start: "14:00", price: [65]}
      - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [70 x 12]}
      - load_obligation_reported: {participant: L2, location: "4001", market: real_time, subaccount: A, start: "00:00", mw: [0 x 14, 25, 0 x 9]}
      - load_obligation_reported: {participant: T1, location: "4010", market: real_time, start: "00:00", mw: [0 x 14, 500, 0 x 9]}
      - resource_registered: {resource: U1, kind: binary_storage_dard, participant: P2}
      - day_ahead_cleared: {resource: U1, start: "14:00", mw: [80]}
      - meter_read: {resource: U1, start: "14:00", mw: [80 x 12]}
    expect:
      - {line: ancillary.forecast_energy, amount: 200.00, status: final}
      - {line: ancillary_charge.flexible_response, participant: L1, amount: -60.00, status: final}
      - {line: ancillary_charge.flexible_response, participant: L2, subaccount: A, amount: -20.00}
      - {line: ancillary_charge.forecast_energy, participant: L1, amount: -180.00, status: final}
      - {line: ancillary_charge.forecast_energy, participant: L2, amount: -60.00}
      - {line: ancillary_charge.close_out, participant: L1, amount: 112.50, status: final}
      - {line: ancillary_charge.close_out, participant: L2, amount: 37.50}
  by_published_totals:
    why: >
      L1 has 75 of 15,000 MW, or 0.5%. That is 10 + 5 + 1 of the three products, and 150 of the forecast energy.
      The close-outs are not published.
    events:
      - pool_total_published: {line: ancillary_charge.flexible_response, part: tmsr, start: "14:00", dollars: [-2000], mw: [15000]}
      - pool_total_published: {line: ancillary_charge.flexible_response, part: tmnsr, start: "14:00", dollars: [-1000], mw: [15000]}
      - pool_total_published: {line: ancillary_charge.flexible_response, part: tmor, start: "14:00", dollars: [-200], mw: [15000]}
      - pool_total_published: {line: ancillary_charge.forecast_energy, start: "14:00", dollars: [-30000], mw: [15000]}
    expect:
      - {line: ancillary_charge.flexible_response, amount: -16.00, status: final}
      - {line: ancillary_charge.forecast_energy, amount: -150.00, status: final}
      - {line: ancillary_charge.close_out, amount: 0, status: incomplete, missing: pool_total_published}
  before_the_market_began:
    why: Neither load nor a generator waits for the figures of a market that did not exist.
    day: 2025-02-28
    events:
      - family_switched: {family: ancillary}
      - resource_registered: {resource: G1}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
    expect:
      - {line: ancillary.forecast_energy, amount: 0, status: final}
      - {line: ancillary_charge.forecast_energy, amount: 0, status: final}
