day: 2025-07-09
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 20, eco_max_mw: 150, blocks: [{mw: 150, price: 50}]}
  - day_ahead_cleared: {resource: G1, start: "14:00", mw: [100]}
  - price_posted: {location: "4000", market: day_ahead, start: "14:00", lmp: [40]}
  - ancillary_price_posted: {product: fer, start: "14:00", price: [3]}
  - ancillary_price_posted: {product: tmsr, start: "14:00", price: [10]}
scenarios:
  prices_alone_change_nothing:
    why: III.F.2.1.6. 100 MW x ($50 - $40) = 1,000.
    events: []
    expect:
      - {line: ncpc.day_ahead, amount: 1000.00, status: final, notice: their awards are not counted}
      - {line: ancillary.forecast_energy, amount: 0}
  the_notice_gives_the_other_amount:
    why: The reading would take off 100 MW x $3 and 20 MW x ($10 - $4), which leaves 580.
    events:
      - ancillary_awarded: {resource: G1, product: tmsr, start: "14:00", mw: [20], offer_price: [4]}
    expect:
      - {line: ncpc.day_ahead, amount: 1000.00, status: final, notice: credit is 580.00}
  switched_on:
    why: 1,000 - 300 - 120 = 580.
    events:
      - ancillary_awarded: {resource: G1, product: tmsr, start: "14:00", mw: [20], offer_price: [4]}
      - parameter_set: {name: ncpc.day_ahead_counts_ancillary, value: true, first_day: "2025-03-01"}
    expect:
      - {line: ncpc.day_ahead, amount: 580.00, status: final}
  an_award_with_no_offer:
    why: Its cost is not known. 1,000 - 300 - 200 = 500.
    events:
      - ancillary_awarded: {resource: G1, product: tmsr, start: "14:00", mw: [20]}
      - parameter_set: {name: ncpc.day_ahead_counts_ancillary, value: true, first_day: "2025-03-01"}
    expect:
      - {line: ncpc.day_ahead, amount: 500.00, status: incomplete, missing: offer_price}
