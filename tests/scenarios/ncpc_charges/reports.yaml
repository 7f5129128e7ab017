day: 2023-07-05
scope: market
scenarios:
  four_runs_of_two_resources:
    why: >
      III.F.4. Each run is 100 MW for an hour, offered at $50 and paid $40, so 1,000. tests/cli/test_report.py
      checks every row of the three reports on these events.
    events:
      - resource_registered: {resource: G1, name: Harbor 1}
      - resource_registered: {resource: G2, load_zone: "4001"}
      - offer_submitted: {resource: G1, start: "14:00", end: "15:00", market: day_ahead, eco_min_mw: 100, eco_max_mw: 180, blocks: [{mw: 180, price: 50}]}
      - commitment_issued: {resource: G1, start: "14:00", end: "15:00", commitment: 2023-07-05, reasons: [second_contingency, voltage]}
      - dispatch_instructed: {resource: G1, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "14:00", mw: [100 x 12]}
      - offer_submitted: {resource: G1, start: "+1 14:00", end: "+1 15:00", market: day_ahead, eco_min_mw: 100, eco_max_mw: 180, blocks: [{mw: 180, price: 50}]}
      - commitment_issued: {resource: G1, start: "+1 14:00", end: "+1 15:00", commitment: 2023-07-06, reasons: []}
      - dispatch_instructed: {resource: G1, start: "+1 14:00", mw: [100 x 12]}
      - meter_read: {resource: G1, start: "+1 14:00", mw: [100 x 12]}
      - offer_submitted: {resource: G2, start: "14:00", end: "15:00", market: day_ahead, eco_min_mw: 100, eco_max_mw: 180, blocks: [{mw: 180, price: 50}]}
      - commitment_issued: {resource: G2, start: "14:00", end: "15:00", commitment: 2023-07-05, reasons: [first_contingency]}
      - dispatch_instructed: {resource: G2, start: "14:00", mw: [100 x 12]}
      - meter_read: {resource: G2, start: "14:00", mw: [100 x 12]}
      - offer_submitted: {resource: G2, start: "+27 14:00", end: "+27 15:00", market: day_ahead, eco_min_mw: 100, eco_max_mw: 180, blocks: [{mw: 180, price: 50}]}
      - commitment_issued: {resource: G2, start: "+27 14:00", end: "+27 15:00", commitment: 2023-08-01, reasons: [audit]}
      - dispatch_instructed: {resource: G2, start: "+27 14:00", mw: [100 x 12]}
      - meter_read: {resource: G2, start: "+27 14:00", mw: [100 x 12]}
      - price_posted: {location: "4000", market: real_time, start: "14:00", lmp: [40 x 12]}
      - price_posted: {location: "4000", market: real_time, start: "+1 14:00", lmp: [40 x 12]}
      - price_posted: {location: "4000", market: real_time, start: "+27 14:00", lmp: [40 x 12]}
      - load_obligation_reported: {participant: L1, location: "4008", market: day_ahead, start: "00:00", mw: [30 x 24]}
      - load_obligation_reported: {participant: L1, location: "4008", market: real_time, start: "00:00", mw: [30 x 24]}
      - load_obligation_reported: {participant: L2, location: "4008", market: day_ahead, start: "00:00", mw: [10 x 24]}
      - load_obligation_reported: {participant: L2, location: "4008", market: real_time, start: "00:00", mw: [10 x 24]}
    expect:
      - {resource: G1, line: ncpc.commitment, amount: 2000.00, reasons: {first_contingency: 1000.00, second_contingency: 500.00, voltage: 500.00}}
      - {resource: G2, line: ncpc.commitment, amount: 2000.00}
      - {participant: L1, line: ncpc_charge.real_time_second_contingency, amount: -375.00}
