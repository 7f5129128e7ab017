# III.F.2.3.9. The offer is 60 MW at $50 and 60 MW more at $80. At $100 it would make 120 MW and a margin of 4,200 an
# hour.
day: 2023-07-05
given:
  - resource_registered: {resource: G1}
  - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 60, eco_max_mw: 120,
      blocks: &usual [{mw: 60, price: 50}, {mw: 60, price: 80}], start_up_fee: 1000, no_load_fee: 100, min_run_minutes: 120}
  - commitment_issued: {resource: G1, commitment: c1, start: "14:00", end: "16:00"}
  - price_posted: {location: 4000, market: real_time, minutes: 60, start: "14:00", lmp: [100, 100]}
scenarios:
  held_down:
    why: >-
      III.F.2.3.9.8. 4,200 less the 3,000 that it made at 60 MW; the fees are the same in both. It has no lost
      opportunity credit.
    events:
      - resource_postured: {resource: G1, start: "15:00", end: "16:00"}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [120 x 12, 60 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [120 x 12, 60 x 12]}
    expect:
      - {line: ncpc.posturing, amount: 1200.00, status: final, hours: {"16": 1200.00}}
      - {line: ncpc.lost_opportunity, amount: 0, status: final}

  would_have_run_no_higher:
    why: >-
      III.F.2.3.9.4(a). At $70 it would have stayed at 60 MW.
    events:
      - resource_postured: {resource: G1, start: "15:00", end: "16:00"}
      - price_posted: {location: 4000, market: real_time, minutes: 60, start: "15:00", lmp: [70], revision: 1}
      - meter_read: {resource: G1, start: "14:00", mw: [120 x 12, 60 x 12]}
    expect:
      - {line: ncpc.posturing, amount: 0, status: final}

  higher_of_two_offers:
    why: >-
      III.F.2.3.9.3(a)(i). It raised its second block to $90 after the decision: 60 x $10.
    events:
      - resource_postured: {resource: G1, start: "15:00", end: "16:00", issued_at: "14:00"}
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "16:00", eco_min_mw: 60,
          eco_max_mw: 120, submitted_at: "14:30", blocks: [{mw: 60, price: 50}, {mw: 60, price: 90}]}
      - meter_read: {resource: G1, start: "14:00", mw: [120 x 12, 60 x 12]}
    expect:
      - {line: ncpc.posturing, amount: 600.00}

  held_offline:
    why: >-
      III.F.2.3.9.5(a)(ii). The fee is spread over its two hours as if it had run: 2 x (4,200 - 100 - 500).
    events:
      - resource_postured: {resource: G1, start: "14:00", end: "16:00", offline: true}
      - commitment_cancelled: {resource: G1, commitment: c1, at: "10:00"}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 24]}
    expect:
      - {line: ncpc.posturing, amount: 7200.00, status: final}
      - {line: ncpc.commitment, amount: 0, status: final}

  fast_start_held_offline:
    why: >-
      III.F.2.3.9.5(a)(i). The whole fee in each hour: 2 x (4,200 - 100 - 1,000).
    events:
      - resource_registered: {resource: G1, fast_start: true, revision: 1}
      - resource_postured: {resource: G1, start: "14:00", end: "16:00", offline: true}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 24]}
    expect:
      - {line: ncpc.posturing, amount: 6200.00, status: final}

  fast_start_only_since_the_decision:
    why: >-
      III.F.2.3.9.5(c). It was no fast start when Postured, so the fee is spread: 7,200.
    events:
      - resource_registered: {resource: G1, fast_start: true, start: "13:00"}
      - resource_postured: {resource: G1, start: "14:00", end: "16:00", offline: true, issued_at: "12:00"}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 24]}
    expect:
      - {line: ncpc.posturing, amount: 7200.00}

  demand_response_held_down:
    why: >-
      III.F.2.3.9.8 and III.F.1(h). 1,200 x 1.055.
    events:
      - resource_registered: {resource: G1, kind: demand_response, revision: 1}
      - resource_postured: {resource: G1, start: "15:00", end: "16:00"}
      - meter_read: {resource: G1, start: "14:00", mw: [120 x 12, 60 x 12]}
    expect:
      - {line: ncpc.posturing, amount: 1266.00}

  fast_start_demand_response_held_at_zero:
    why: >-
      III.F.2.3.9.5(b)(i). 2 x (4,200 x 1.055 - 1,000).
    events:
      - resource_registered: {resource: G1, kind: demand_response, fast_start: true, revision: 1}
      - resource_postured: {resource: G1, start: "14:00", end: "16:00", offline: true}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 24]}
    expect:
      - {line: ncpc.posturing, amount: 6862.00}

  readings_missing:
    why: >-
      The Postured hour cannot be worked out.
    events:
      - resource_postured: {resource: G1, start: "15:00", end: "16:00"}
    expect:
      - {line: ncpc.posturing, amount: 0, status: incomplete, missing: meter_read of G1}

  unavailable_while_held_offline:
    why: >-
      III.F.2.3.9.4(a). It could not have run in the second hour, which leaves the first: 4,200 - 100 - 500.
    events:
      - resource_postured: {resource: G1, start: "14:00", end: "16:00", offline: true}
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "16:00", eco_min_mw: 60,
          eco_max_mw: 120, blocks: *usual, submitted_at: "14:30", available: false}
      - meter_read: {resource: G1, start: "14:00", mw: [0 x 24]}
    expect:
      - {line: ncpc.posturing, amount: 3600.00, status: final}
