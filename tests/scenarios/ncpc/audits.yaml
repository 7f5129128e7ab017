# III.F.1(f) and III.F.2.2.2.8(c). Without an audit, each hour here earns a commitment credit of 60 x $10 = 600 and a
# dispatch credit of 30 x $40 = 1,200.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
      blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], min_run_minutes: 120}
  - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00", issued_at: "10:00"}
  - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [40, 40]}
  - dispatch_instructed: {resource: G1, start: "14:00", mw: [90 x 24]}
  - meter_read: {resource: G1, start: "14:00", mw: [90 x 24]}
scenarios:
  iso_initiated:
    why: >-
      III.F.1(f). Nothing is lost.
    events:
      - audit_conducted: {resource: G1, start: "15:00", end: "16:00"}
    expect:
      - {line: ncpc.commitment, amount: 1200.00}
      - {line: ncpc.dispatch, amount: 2400.00}

  within_a_commitment:
    why: >-
      III.F.1(f)(i). The minimum raised for the audit is ignored, so each hour costs 3,000. The audited
      hour has no dispatch credit, so all its output counts as revenue: 3,600 - 3,000 cancels the first hour's loss.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "16:00", eco_max_mw: 120,
          blocks: *usual, submitted_at: "12:00", eco_min_mw: 90}
      - audit_conducted: {resource: G1, start: "15:00", end: "16:00", kind: within_commitment}
    expect:
      - {line: ncpc.dispatch, amount: 1200.00, hours: {"15": 1200.00}}
      - {line: ncpc.commitment, amount: 0, status: final}

  self_scheduled:
    why: >-
      III.F.1(f)(ii). No commitment credit for the Self-Schedule, and no dispatch credit in the audited hour.
    events:
      - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00", self_scheduled: true,
          revision: 1}
      - audit_conducted: {resource: G1, start: "15:00", end: "16:00", kind: self_scheduled}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}
      - {line: ncpc.dispatch, amount: 1200.00}

  unannounced:
    why: >-
      III.F.1(f)(iii). No commitment credit for the whole commitment, and no dispatch credit in the audited hour.
    events:
      - audit_conducted: {resource: G1, start: "15:00", end: "16:00", kind: unannounced}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}
      - {line: ncpc.dispatch, amount: 1200.00}

  first_capability_audit:
    why: >-
      III.F.1(f)(iv). Only the audited hour loses both credits.
    events:
      - audit_conducted: {resource: G1, start: "15:00", end: "16:00", kind: first_capability}
    expect:
      - {line: ncpc.commitment, amount: 600.00, hours: {"15": 600.00}}
      - {line: ncpc.dispatch, amount: 1200.00}

  testing_when_pool_scheduled:
    why: >-
      III.F.1(f)(v). At $10 the tested hour costs 3,000 at the old minimum and earns 90 x $10: 2,100, plus the first
      hour's 600.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "16:00", eco_max_mw: 120,
          blocks: *usual, submitted_at: "12:00", eco_min_mw: 90}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "15:00", lmp: [10], revision: 1}
      - audit_conducted: {resource: G1, start: "15:00", end: "16:00", kind: testing}
    expect:
      - {line: ncpc.commitment, amount: 2700.00}
      - {line: ncpc.dispatch, amount: 1200.00}

  testing_when_self_scheduled:
    why: >-
      III.F.1(f)(vi). The tested hour is a Self-Schedule, so the whole commitment loses its credit.
    events:
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "16:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, submitted_at: "12:00", self_scheduled: true}
      - audit_conducted: {resource: G1, start: "15:00", end: "16:00", kind: testing}
    expect:
      - {line: ncpc.commitment, amount: 0, status: final}
      - {line: ncpc.dispatch, amount: 1200.00}

  higher_priced_fuel:
    why: >-
      III.F.2.2.2.8(c). In the cleared hour, 60 MW x ($90 - the Reference Level of $55) + (250 - 100) of no-load + 700
      for a start = 2,950. The day-ahead commitment leaves no other loss.
    events:
      - offer_submitted: {resource: G1, market: day_ahead, start: "00:00", end: "24:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, no_load_fee: 100}
      - day_ahead_cleared: {resource: G1, start: "14:00", mw: [60, 60]}
      - audit_conducted: {resource: G1, start: "15:00", end: "16:00", fuel: {blocks: [{mw: 120, price: 90}],
          no_load_fee: 250, reference_blocks: [{mw: 120, price: 55}], additional_start_up_fee: 700}}
    expect:
      - {line: ncpc.commitment, amount: 2950.00, reasons: {audit: 2950.00}}

  higher_priced_fuel_without_an_award:
    why: >-
      III.F.2.2.2.8(c). It covers only cleared hours, so the credit stays 2 x 600.
    events:
      - audit_conducted: {resource: G1, start: "15:00", end: "16:00", fuel: {blocks: [{mw: 120, price: 90}]}}
    expect:
      - {line: ncpc.commitment, amount: 1200.00}
