# III.F.2.4, III.F.2.5 and Ownership Shares. Each of two hours earns a commitment credit of 60 x $10 = 600.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
      blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], min_run_minutes: 120}
  - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
  - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40]}
  - meter_read: {resource: G1, start: "14:00", mw: [60 x 24]}
scenarios:
  no_reason_given:
    why: >-
      III.F.2.5. First contingency.
    expect:
      - {line: ncpc.commitment, amount: 1200.00, participant: P1, reasons: {first_contingency: 1200.00}}

  two_reasons_share_equally:
    why: >-
      III.F.2.5.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00", revision: 1,
          reasons: [voltage, second_contingency]}
    expect:
      - {line: ncpc.commitment, amount: 1200.00, reasons: {voltage: 600.00, second_contingency: 600.00}}

  dispatch_has_its_own_reason:
    why: >-
      III.F.2.5. The 30 MW x $40 of the first hour were for distribution; the commitment was for voltage.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00", revision: 1, reasons: [voltage]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 12], reasons: [distribution]}
      - meter_read: {resource: G1, start: "14:00", mw: [90 x 12], revision: 1}
    expect:
      - {line: ncpc.dispatch, amount: 1200.00, reasons: {distribution: 1200.00}}
      - {line: ncpc.commitment, amount: 1200.00, reasons: {voltage: 1200.00}}

  joint_owners:
    why: >-
      Each hour's share is rounded: 600 x 0.33334 = 200.00, and 600 x 0.66666 = 400.00.
    events:
      - ownership_assigned: {resource: G1, start: "00:00", owners: [{participant: A, share: 0.33334}, {participant: B,
          share: 0.66666}]}
    expect:
      - {line: ncpc.commitment, amount: 400.00, status: final, participant: A}
      - {line: ncpc.commitment, amount: 800.00, participant: B}
      - {line: ncpc.commitment, amount: 0, participant: P1}

  sold_during_the_run:
    why: >-
      The lead participant has the first hour, and the buyer the second.
    events:
      - ownership_assigned: {resource: G1, start: "15:00", owners: [{participant: B, share: 1}]}
    expect:
      - {line: ncpc.commitment, amount: 600.00, participant: P1}
      - {line: ncpc.commitment, amount: 600.00, participant: B}

  portfolio_lists_its_own_share:
    why: >-
      A quarter of 1,200, and no line for the rest.
    events:
      - ownership_assigned: {resource: G1, start: "00:00", owners: [{participant: A, share: 0.25}]}
    expect:
      - {line: ncpc.commitment, amount: 300.00, status: final}

  market_needs_every_share:
    why: >-
      In market scope the other three quarters wait for their owner.
    scope: market
    events:
      - ownership_assigned: {resource: G1, start: "00:00", owners: [{participant: A, share: 0.25}]}
    expect:
      - {line: ncpc.commitment, amount: 300.00, status: final, participant: A}
      - {line: ncpc.commitment, amount: 900.00, status: incomplete, participant: unregistered,
          missing: ownership_assigned of G1}

  moved_during_the_run:
    why: >-
      The second hour is priced at the new location, and goes to the new lead participant: 60 x $20.
    events:
      - resource_registered: {resource: G1, start: "15:00", location: 4001, participant: P2}
      - price_posted: {market: real_time, minutes: 60, start: "14:00", lmp: [30, 30], location: 4001}
    expect:
      - {line: ncpc.commitment, amount: 600.00, participant: P1}
      - {line: ncpc.commitment, amount: 1200.00, participant: P2}
