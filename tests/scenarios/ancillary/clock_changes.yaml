day: 2025-11-02
scenarios:
  the_long_day:
    why: >
      Each of 25 hours. The award earns 10 MW x $8 = 80, and is closed out at 10 x ($70 - $65) = 50. At $2, 100 MW of energy
      earn 200 and an import of 20 MW 40, and an export of 5 MW pays 10. L1 is the other side of each.
    day: 2025-11-02
    scope: market
    events:
      - resource_registered: {resource: G1}
      - ancillary_awarded: {resource: G1, product: tmor, start: "00:00", mw: [10 x 25]}
      - day_ahead_cleared: {resource: G1, start: "00:00", mw: [100 x 25]}
      - transaction_scheduled: {participant: T1, transaction: I, kind: import, location: "4010", market: day_ahead, start: "00:00", mw: [20 x 25]}
      - transaction_scheduled: {participant: T1, transaction: X, kind: export, location: "4011", market: day_ahead, start: "00:00", mw: [5 x 25]}
      - ancillary_price_posted: {product: tmor, start: "00:00", price: [8 x 25]}
      - ancillary_price_posted: {product: fer, start: "00:00", price: [2 x 25]}
      - strike_price_posted: {start: "00:00", price: [65 x 25]}
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [70 x 25]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [100 x 25]}
    expect:
      - {line: ancillary.credit, amount: 2000.00, status: final}
      - {line: ancillary.close_out, amount: -1250.00, status: final}
      - {line: ancillary.forecast_energy, amount: 5000.00, status: final}
      - {line: ancillary.import, amount: 1000.00, status: final}
      - {line: ancillary_charge.export, amount: -250.00, status: final}
      - {line: ancillary_charge.flexible_response, amount: -2000.00, status: final}
      - {line: ancillary_charge.close_out, amount: 1250.00, status: final}
      - {line: ancillary_charge.forecast_energy, amount: -5750.00, status: final}
  the_short_day:
    why: >
      Each of 23 hours. The award earns 10 MW x $8 = 80, and is closed out at 10 x ($70 - $65) = 50. At $2, 100 MW of energy
      earn 200 and an import of 20 MW 40, and an export of 5 MW pays 10. L1 is the other side of each.
    day: 2025-03-09
    scope: market
    events:
      - resource_registered: {resource: G1}
      - ancillary_awarded: {resource: G1, product: tmor, start: "00:00", mw: [10 x 23]}
      - day_ahead_cleared: {resource: G1, start: "00:00", mw: [100 x 23]}
      - transaction_scheduled: {participant: T1, transaction: I, kind: import, location: "4010", market: day_ahead, start: "00:00", mw: [20 x 23]}
      - transaction_scheduled: {participant: T1, transaction: X, kind: export, location: "4011", market: day_ahead, start: "00:00", mw: [5 x 23]}
      - ancillary_price_posted: {product: tmor, start: "00:00", price: [8 x 23]}
      - ancillary_price_posted: {product: fer, start: "00:00", price: [2 x 23]}
      - strike_price_posted: {start: "00:00", price: [65 x 23]}
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [70 x 23]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [100 x 23]}
    expect:
      - {line: ancillary.credit, amount: 1840.00, status: final}
      - {line: ancillary.close_out, amount: -1150.00, status: final}
      - {line: ancillary.forecast_energy, amount: 4600.00, status: final}
      - {line: ancillary.import, amount: 920.00, status: final}
      - {line: ancillary_charge.export, amount: -230.00, status: final}
      - {line: ancillary_charge.flexible_response, amount: -1840.00, status: final}
      - {line: ancillary_charge.close_out, amount: 1150.00, status: final}
      - {line: ancillary_charge.forecast_energy, amount: -5290.00, status: final}
