# ISO-NE's own worked examples of NCPC credits. The amounts are ISO-NE's. Names, places and the date are invented.
day: 2023-07-05
scenarios:
  held_down_for_a_fast_start:
    why: >-
      Example 1 of the fast-start pricing filing (ER15-2716); inputs not rebuilt. The price is $38 and then $32 for
      half an hour each. FS earns 50 x (8 + 2) / 2 = 250, which just covers its fees of 150 + 100. N1 is held 20 MW
      under its $20 block: 20 x (18 + 12) / 2 = 300. N2 overruns by 5 MW, so 15 x 15 = 225. N3 underruns, and is paid
      from its instruction: 300. OLD is FS at the prices of the old design, $35 for five minutes and then $20: 250 +
      50 x (11 x 10 - 5) / 12 = 687.50.
    events:
      - resource_registered: {resource: FS, fast_start: true}
      - offer_submitted: {resource: FS, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 50,
          eco_max_mw: 50, blocks: [{mw: 50, price: 30}], start_up_fee: 150, no_load_fee: 100, min_run_minutes: 30}
      - commitment_issued: {resource: FS, commitment: c1, start: "14:00", end: "14:30"}
      - commitment_issued: {resource: FS, commitment: c2, start: "14:30", end: "15:00"}
      - dispatch_instructed: {resource: FS, start: "14:00", mw: [50 x 12]}
      - meter_read: {resource: FS, start: "14:00", mw: [50 x 12]}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [38 x 6, 32 x 6], minutes: 5}
      - rapid_response_flagged: {start: "14:00", end: "15:00"}
      - resource_registered: {resource: N1}
      - offer_submitted: {resource: N1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 100,
          eco_max_mw: 500, blocks: [{mw: 400, price: 20}, {mw: 100, price: 60}]}
      - commitment_issued: {resource: N1, commitment: c1, start: "14:00", end: "15:00"}
      - dispatch_instructed: {resource: N1, start: "14:00", mw: [380 x 12]}
      - meter_read: {resource: N1, start: "14:00", mw: [380 x 12]}
      - resource_registered: {resource: N2}
      - offer_submitted: {resource: N2, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 100,
          eco_max_mw: 500, blocks: [{mw: 400, price: 20}, {mw: 100, price: 60}]}
      - commitment_issued: {resource: N2, commitment: c1, start: "14:00", end: "15:00"}
      - dispatch_instructed: {resource: N2, start: "14:00", mw: [380 x 12]}
      - meter_read: {resource: N2, start: "14:00", mw: [385 x 12]}
      - resource_registered: {resource: N3}
      - offer_submitted: {resource: N3, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 100,
          eco_max_mw: 500, blocks: [{mw: 400, price: 20}, {mw: 100, price: 60}]}
      - commitment_issued: {resource: N3, commitment: c1, start: "14:00", end: "15:00"}
      - dispatch_instructed: {resource: N3, start: "14:00", mw: [380 x 12]}
      - meter_read: {resource: N3, start: "14:00", mw: [370 x 12]}
      - resource_registered: {resource: OLD, location: 4001, fast_start: true}
      - offer_submitted: {resource: OLD, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 50,
          eco_max_mw: 50, blocks: [{mw: 50, price: 30}], start_up_fee: 150, no_load_fee: 100, min_run_minutes: 30}
      - commitment_issued: {resource: OLD, commitment: c1, start: "14:00", end: "14:30"}
      - commitment_issued: {resource: OLD, commitment: c2, start: "14:30", end: "15:00"}
      - dispatch_instructed: {resource: OLD, start: "14:00", mw: [50 x 12]}
      - meter_read: {resource: OLD, start: "14:00", mw: [50 x 12]}
      - price_posted: {location: 4001, market: real_time, start: "14:00", lmp: [35, 20 x 11], minutes: 5}
    expect:
      - {resource: FS, line: ncpc.commitment, amount: 0.00, status: final}
      - {resource: N1, line: ncpc.rapid_response, amount: 300.00, status: final}
      - {resource: N1, line: ncpc.lost_opportunity, amount: 0.00, status: final}
      - {resource: N2, line: ncpc.rapid_response, amount: 225.00, status: final}
      - {resource: N2, line: ncpc.lost_opportunity, amount: 0.00, status: final}
      - {resource: N3, line: ncpc.rapid_response, amount: 300.00, status: final}
      - {resource: OLD, line: ncpc.commitment, amount: 687.50, status: final}

  price_falls_within_the_minimum_run:
    why: >-
      Example 2 of the same filing; inputs not rebuilt. The price is $38 and then $20 for a quarter of an hour each.
      FS loses 150 + 50 - 50 x (8 - 10) / 4 = 225. N1 forgoes 20 x 18 / 4 = 90. N2 is from the filing's testimony: 15
      x 80 / 2 = 600.
    events:
      - resource_registered: {resource: FS, fast_start: true}
      - offer_submitted: {resource: FS, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 50,
          eco_max_mw: 50, blocks: [{mw: 50, price: 30}], start_up_fee: 150, no_load_fee: 100, min_run_minutes: 30}
      - commitment_issued: {resource: FS, commitment: c1, start: "14:00", end: "14:30"}
      - dispatch_instructed: {resource: FS, start: "14:00", mw: [50 x 6]}
      - meter_read: {resource: FS, start: "14:00", mw: [50 x 6]}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [38 x 3, 20 x 9], minutes: 5}
      - rapid_response_flagged: {start: "14:00", end: "14:30"}
      - resource_registered: {resource: N1}
      - offer_submitted: {resource: N1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 100,
          eco_max_mw: 500, blocks: [{mw: 400, price: 20}, {mw: 100, price: 60}]}
      - commitment_issued: {resource: N1, commitment: c1, start: "14:00", end: "15:00"}
      - dispatch_instructed: {resource: N1, start: "14:00", mw: [380 x 3, 345 x 9]}
      - meter_read: {resource: N1, start: "14:00", mw: [380 x 3, 345 x 9]}
      - resource_registered: {resource: N2, location: 4001}
      - offer_submitted: {resource: N2, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 100,
          eco_max_mw: 400, blocks: [{mw: 400, price: 20}]}
      - commitment_issued: {resource: N2, commitment: c1, start: "14:00", end: "14:30"}
      - dispatch_instructed: {resource: N2, start: "14:00", mw: [385 x 6]}
      - meter_read: {resource: N2, start: "14:00", mw: [385 x 6]}
      - price_posted: {location: 4001, market: real_time, start: "14:00", lmp: [100 x 6], minutes: 5}
    expect:
      - {resource: FS, line: ncpc.commitment, amount: 225.00, status: final}
      - {resource: N1, line: ncpc.rapid_response, amount: 90.00, status: final}
      - {resource: N1, line: ncpc.lost_opportunity, amount: 0.00, status: final}
      - {resource: N2, line: ncpc.rapid_response, amount: 600.00, status: final}

  fast_start_with_a_range:
    why: >-
      Example A-1 of the same filing; inputs not rebuilt. At $31.25 FS loses 250 - 50 x 1.25 = 187.50, which ISO-NE
      shows as one sum. Appendix F makes 10 x 1.25 = 12.50 of it a rapid response credit, and leaves 175. N1 forgoes
      20 x 11.25 = 225.
    events:
      - resource_registered: {resource: FS, fast_start: true}
      - offer_submitted: {resource: FS, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 50,
          eco_max_mw: 200, blocks: [{mw: 60, price: 30}, {mw: 15, price: 40}, {mw: 125, price: 50}],
          start_up_fee: 250, min_run_minutes: 60}
      - commitment_issued: {resource: FS, commitment: c1, start: "14:00", end: "15:00"}
      - dispatch_instructed: {resource: FS, start: "14:00", mw: [50 x 12]}
      - meter_read: {resource: FS, start: "14:00", mw: [50 x 12]}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [31.25 x 12], minutes: 5}
      - rapid_response_flagged: {start: "14:00", end: "15:00"}
      - resource_registered: {resource: N1}
      - offer_submitted: {resource: N1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 100,
          eco_max_mw: 500, blocks: [{mw: 400, price: 20}, {mw: 100, price: 60}]}
      - commitment_issued: {resource: N1, commitment: c1, start: "14:00", end: "15:00"}
      - dispatch_instructed: {resource: N1, start: "14:00", mw: [380 x 12]}
      - meter_read: {resource: N1, start: "14:00", mw: [380 x 12]}
    expect:
      - {resource: FS, line: ncpc.commitment, amount: 175.00, status: final}
      - {resource: FS, line: ncpc.rapid_response, amount: 12.50, status: final}
      - {resource: N1, line: ncpc.rapid_response, amount: 225.00, status: final}

  fast_start_with_reserves:
    why: >-
      Example 3 of the same filing; inputs not rebuilt. Energy is $150 and reserve $135. A has room for 9 MW more
      beside its reserve: 9 x 130 = 1,170. B's last MW earns 135 either way. FS earns 20 x 50, which is its No-Load
      Fee.
    events:
      - resource_registered: {resource: FS, fast_start: true}
      - offer_submitted: {resource: FS, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 20,
          eco_max_mw: 20, blocks: [{mw: 20, price: 100}], no_load_fee: 1000}
      - commitment_issued: {resource: FS, commitment: c1, start: "14:00", end: "15:00"}
      - dispatch_instructed: {resource: FS, start: "14:00", mw: [20 x 12]}
      - meter_read: {resource: FS, start: "14:00", mw: [20 x 12]}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [150 x 12], minutes: 5}
      - rapid_response_flagged: {start: "14:00", end: "15:00"}
      - reserve_price_posted: {location: 4000, start: "14:00", price: [135 x 12]}
      - resource_registered: {resource: A}
      - offer_submitted: {resource: A, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 50,
          eco_max_mw: 100, blocks: [{mw: 100, price: 20}]}
      - commitment_issued: {resource: A, commitment: c1, start: "14:00", end: "15:00"}
      - dispatch_instructed: {resource: A, start: "14:00", mw: [76 x 12]}
      - meter_read: {resource: A, start: "14:00", mw: [76 x 12]}
      - reserve_designated: {resource: A, start: "14:00", mw: [15 x 12]}
      - resource_registered: {resource: B}
      - offer_submitted: {resource: B, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 50,
          eco_max_mw: 100, blocks: [{mw: 100, price: 15}]}
      - commitment_issued: {resource: B, commitment: c1, start: "14:00", end: "15:00"}
      - dispatch_instructed: {resource: B, start: "14:00", mw: [99 x 12]}
      - meter_read: {resource: B, start: "14:00", mw: [99 x 12]}
      - reserve_designated: {resource: B, start: "14:00", mw: [1 x 12]}
    expect:
      - {resource: FS, line: ncpc.commitment, amount: 0.00, status: final}
      - {resource: A, line: ncpc.rapid_response, amount: 1170.00, status: final}
      - {resource: A, line: ncpc.lost_opportunity, amount: 0.00, status: final}
      - {resource: B, line: ncpc.rapid_response, amount: 0.00, status: final}
      - {resource: B, line: ncpc.lost_opportunity, amount: 0.00, status: final}

  after_the_minimum_run:
    why: >-
      ISO-NE's settlements presentation of 2014-03-14, page 18. It gives only the hourly nets, so the offer and prices
      are rebuilt to fit them: +1,000, +500, -100 and -200. The best stop leaves 1,500 and the end 1,200, so 300.
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: real_time, start: "00:00", end: "24:00", eco_min_mw: 100,
          eco_max_mw: 100, blocks: [{mw: 100, price: 50}], min_run_minutes: 60}
      - commitment_issued: {resource: G1, commitment: c1, start: "08:00", end: "09:00"}
      - commitment_issued: {resource: G1, commitment: c2, start: "09:00", end: "13:00"}
      - price_posted: {location: 4000, market: real_time, start: "08:00",
          lmp: [50 x 12, 60 x 12, 55 x 12, 49 x 12, 48 x 12], minutes: 5}
      - dispatch_instructed: {resource: G1, start: "08:00", mw: [100 x 60]}
      - meter_read: {resource: G1, start: "08:00", mw: [100 x 60]}
    expect:
      - {resource: G1, line: ncpc.commitment, amount: 300.00, status: final}

  one_commitment_put_before_another:
    why: >-
      The same presentation, pages 22 to 25. Partly rebuilt: the re-offers' fees and prices up to the minimum are
      invented, and III.F.1(a)(i) must ignore them. The Minimum Run Time nets -445 - 445 - 550 + 450 = -990. The later
      hours peak at 3,670 and end at 170: 3,500 more. Two hours each have 5 MW at $1 out of merit: 10.
    events:
      - resource_registered: {resource: G1}
      - offer_submitted: {resource: G1, market: real_time, start: "06:00", end: "14:00", eco_min_mw: 100,
          eco_max_mw: 110, blocks: [{mw: 100, price: 54}, {mw: 10, price: 60}], submitted_at: "-1 14:00",
          start_up_fee: 2000, no_load_fee: 1000, min_run_minutes: 240}
      - offer_submitted: {resource: G1, market: real_time, start: "06:00", end: "10:00", eco_min_mw: 100,
          eco_max_mw: 110, blocks: [{mw: 100, price: 48}, {mw: 10, price: 60}], submitted_at: "01:00",
          start_up_fee: 1000, no_load_fee: 500, min_run_minutes: 240}
      - commitment_issued: {resource: G1, commitment: c1, start: "10:00", end: "14:00", issued_at: "-1 17:00",
          reasons: [voltage]}
      - commitment_issued: {resource: G1, commitment: c2, start: "06:00", end: "10:00", issued_at: "02:00"}
      - price_posted: {location: 4000, market: real_time, start: "06:00",
          lmp: [51 x 24, 50 x 12, 60 x 12, 85 x 12, 75 x 12, 44 x 12, 49 x 12], minutes: 5}
      - dispatch_instructed: {resource: G1, start: "06:00", mw: [110 x 24, 105 x 12, 100 x 12, 110 x 24, 100 x 24]}
      - meter_read: {resource: G1, start: "06:00", mw: [110 x 24, 105 x 12, 100 x 12, 110 x 24, 100 x 24]}
      - offer_submitted: {resource: G1, market: real_time, start: "06:00", end: "07:00", eco_min_mw: 100,
          eco_max_mw: 110, blocks: [{mw: 100, price: 50}, {mw: 5, price: 50}, {mw: 5, price: 52}],
          submitted_at: "05:30", start_up_fee: 2500, no_load_fee: 1200, min_run_minutes: 240}
      - offer_submitted: {resource: G1, market: real_time, start: "07:00", end: "08:00", eco_min_mw: 100,
          eco_max_mw: 110, blocks: [{mw: 100, price: 50}, {mw: 5, price: 50}, {mw: 5, price: 52}],
          submitted_at: "06:30", start_up_fee: 2500, no_load_fee: 1200, min_run_minutes: 240}
      - offer_submitted: {resource: G1, market: real_time, start: "08:00", end: "09:00", eco_min_mw: 100,
          eco_max_mw: 110, blocks: [{mw: 100, price: 50}, {mw: 5, price: 50}, {mw: 5, price: 52}],
          submitted_at: "07:30", start_up_fee: 2500, no_load_fee: 1200, min_run_minutes: 240}
      - offer_submitted: {resource: G1, market: real_time, start: "09:00", end: "10:00", eco_min_mw: 100,
          eco_max_mw: 110, blocks: [{mw: 100, price: 61}, {mw: 5, price: 61}, {mw: 5, price: 62}],
          submitted_at: "08:30", start_up_fee: 2500, no_load_fee: 1200, min_run_minutes: 240}
      - offer_submitted: {resource: G1, market: real_time, start: "10:00", end: "11:00", eco_min_mw: 100,
          eco_max_mw: 110, blocks: [{mw: 100, price: 55}, {mw: 5, price: 55}, {mw: 5, price: 58}],
          submitted_at: "09:30", start_up_fee: 2500, no_load_fee: 1200, min_run_minutes: 240}
      - offer_submitted: {resource: G1, market: real_time, start: "11:00", end: "12:00", eco_min_mw: 100,
          eco_max_mw: 110, blocks: [{mw: 100, price: 55}, {mw: 5, price: 55}, {mw: 5, price: 58}],
          submitted_at: "10:30", start_up_fee: 2500, no_load_fee: 1200, min_run_minutes: 240}
      - offer_submitted: {resource: G1, market: real_time, start: "12:00", end: "13:00", eco_min_mw: 100,
          eco_max_mw: 110, blocks: [{mw: 100, price: 56}, {mw: 5, price: 56}, {mw: 5, price: 59}],
          submitted_at: "11:30", start_up_fee: 2500, no_load_fee: 1200, min_run_minutes: 240}
      - offer_submitted: {resource: G1, market: real_time, start: "13:00", end: "14:00", eco_min_mw: 100,
          eco_max_mw: 110, blocks: [{mw: 100, price: 56}, {mw: 5, price: 56}, {mw: 5, price: 59}],
          submitted_at: "12:30", start_up_fee: 2500, no_load_fee: 1200, min_run_minutes: 240}
    expect:
      - {resource: G1, line: ncpc.commitment, amount: 4490.00, status: final}
      - {resource: G1, line: ncpc.dispatch, amount: 10.00, status: final}
      - {resource: G1, line: ncpc.lost_opportunity, amount: 0.00, status: final}

  a_third_of_each_hour:
    why: >-
      ISO-NE's sample real-time payment report, asset 101. It gives only dollars, so each hour is rebuilt to fit as
      100 MW out of merit. The 21 hours add up to 669,314.62. A share of 33.3333%, rounded for each hour, is
      223,104.64: a cent less than that share of the sum.
    events:
      - resource_registered: {resource: G1}
      - ownership_assigned: {resource: G1, start: "00:00", owners: [{participant: P1, share: 0.333333}]}
      - commitment_issued: {resource: G1, commitment: c1, start: "02:00", end: "23:00"}
      - dispatch_instructed: {resource: G1, start: "02:00", mw: [200 x 252], economic_mw: [100 x 252]}
      - meter_read: {resource: G1, start: "02:00", mw: [200 x 252]}
      - offer_submitted: {resource: G1, market: real_time, start: "02:00", end: "03:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 386.9332}]}
      - price_posted: {location: 4000, market: real_time, start: "02:00", lmp: [355.6143], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "03:00", end: "04:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 453.148}]}
      - price_posted: {location: 4000, market: real_time, start: "03:00", lmp: [391.09], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "04:00", end: "05:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 488.185}]}
      - price_posted: {location: 4000, market: real_time, start: "04:00", lmp: [396.125], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "05:00", end: "06:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 523.222}]}
      - price_posted: {location: 4000, market: real_time, start: "05:00", lmp: [401.16], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "06:00", end: "07:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 558.259}]}
      - price_posted: {location: 4000, market: real_time, start: "06:00", lmp: [406.195], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "07:00", end: "08:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 593.296}]}
      - price_posted: {location: 4000, market: real_time, start: "07:00", lmp: [411.23], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "08:00", end: "09:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 628.333}]}
      - price_posted: {location: 4000, market: real_time, start: "08:00", lmp: [416.265], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "09:00", end: "10:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 663.37}]}
      - price_posted: {location: 4000, market: real_time, start: "09:00", lmp: [421.3], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "10:00", end: "11:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 698.407}]}
      - price_posted: {location: 4000, market: real_time, start: "10:00", lmp: [426.335], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "11:00", end: "12:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 733.444}]}
      - price_posted: {location: 4000, market: real_time, start: "11:00", lmp: [431.37], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "12:00", end: "13:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 768.481}]}
      - price_posted: {location: 4000, market: real_time, start: "12:00", lmp: [436.405], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "13:00", end: "14:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 803.518}]}
      - price_posted: {location: 4000, market: real_time, start: "13:00", lmp: [441.44], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "14:00", end: "15:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 838.555}]}
      - price_posted: {location: 4000, market: real_time, start: "14:00", lmp: [446.475], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "15:00", end: "16:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 873.592}]}
      - price_posted: {location: 4000, market: real_time, start: "15:00", lmp: [451.51], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "16:00", end: "17:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 908.629}]}
      - price_posted: {location: 4000, market: real_time, start: "16:00", lmp: [456.545], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "17:00", end: "18:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 943.666}]}
      - price_posted: {location: 4000, market: real_time, start: "17:00", lmp: [461.58], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "18:00", end: "19:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 978.703}]}
      - price_posted: {location: 4000, market: real_time, start: "18:00", lmp: [466.615], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "19:00", end: "20:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 1013.74}]}
      - price_posted: {location: 4000, market: real_time, start: "19:00", lmp: [471.65], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "20:00", end: "21:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 1048.777}]}
      - price_posted: {location: 4000, market: real_time, start: "20:00", lmp: [476.685], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "21:00", end: "22:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 1083.814}]}
      - price_posted: {location: 4000, market: real_time, start: "21:00", lmp: [481.72], minutes: 60}
      - offer_submitted: {resource: G1, market: real_time, start: "22:00", end: "23:00", eco_min_mw: 100,
          eco_max_mw: 200, blocks: [{mw: 100, price: 0}, {mw: 100, price: 839.1383}]}
      - price_posted: {location: 4000, market: real_time, start: "22:00", lmp: [486.755], minutes: 60}
    expect:
      - {resource: G1, line: ncpc.dispatch, amount: 223104.64, status: final}
