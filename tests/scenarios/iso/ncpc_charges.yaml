# ISO-NE's own examples of NCPC charges and of a transaction's credit. The dates are invented.
day: 2023-07-05
scenarios:
  charges:
    why: >-
      The sample reports SR_DANCPCSTLMNTSUM and SR_RTNCPCSTLMNTSUM. They give a day's totals, put here into one hour.
      Day-ahead economic is 5,551,576.62 x 7,567 / 79,283.1 = 529,857.94. Storage leaves out the pumps:
      460,956.68 x 6,013 / 68,433.1 = 40,502.81, where the report prints a cent less. The two regional pools are shared
      on 746.472683 of 40,193.226 MWh, and the last four on 3,146.472683 of 81,166.134417 MWh.
    events:
      - load_obligation_reported: {participant: P1, location: "4001", market: day_ahead, start: "00:00", mw: [6013, 0 x 23]}
      - load_obligation_reported: {participant: P1, location: "4001", market: day_ahead, start: "00:00", mw: [1554, 0 x 23], kind: storage_dard}
      - load_obligation_reported: {participant: P1, location: "4004", market: day_ahead, start: "00:00", mw: [0, 0 x 23]}
      - load_obligation_reported: {participant: P1, location: "4001", market: real_time, start: "00:00", mw: [746.472683, 0 x 23]}
      - load_obligation_reported: {participant: P1, location: "4001", market: real_time, start: "00:00", mw: [1105.6074, 0 x 23], kind: storage_dard}
      - load_obligation_reported: {participant: P1, location: "4004", market: real_time, start: "00:00", mw: [2400, 0 x 23]}
      - pool_figure_published: {figure: day_ahead_economic, period: 2023-07-05, credits: 5551576.62, quantity: 79283.1}
      - pool_figure_published: {figure: day_ahead_storage, period: 2023-07-05, credits: 460956.68, quantity: 68433.1}
      - pool_figure_published: {figure: day_ahead_second_contingency, period: 2023-07-05, credits: 221100.94, quantity: 40193.22642, region: "4001"}
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-07-05, credits: 57183.85, quantity: 40193.226417, region: "4001"}
      - pool_figure_published: {figure: day_ahead_second_contingency, period: 2023-07-05, credits: 0}
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-07-05, credits: 0}
      - pool_figure_published: {figure: audit, period: 2023-07-05, credits: 810752.62, quantity: 81166.134417}
      - pool_figure_published: {figure: posturing, period: 2023-07-05, credits: 456993.76, quantity: 81166.134417}
      - pool_figure_published: {figure: rapid_response, period: 2023-07-05, credits: 873161.03, quantity: 81166.134417}
      - pool_figure_published: {figure: lost_opportunity, period: 2023-07-05, credits: 1386109.32, quantity: 81166.134417}
    expect:
      - {line: ncpc_charge.day_ahead_economic, amount: -529857.94, status: final}
      - {line: ncpc_charge.day_ahead_storage, amount: -40502.81, status: final}
      - {line: ncpc_charge.day_ahead_second_contingency, amount: -4106.31, status: final}
      - {line: ncpc_charge.real_time_second_contingency, amount: -1062.02, status: final}
      - {line: ncpc_charge.audit, amount: -31429.50, status: final}
      - {line: ncpc_charge.posturing, amount: -17715.74, status: final}
      - {line: ncpc_charge.rapid_response, amount: -33848.81, status: final}
      - {line: ncpc_charge.lost_opportunity, amount: -53733.68, status: final}

  external_node_charges:
    why: >-
      The External Node section of the sample SR_DANCPCSTLMNTSUM. Each hour is rounded by itself. The importer bears
      4,600 x 15 / 135 = 511.11 of the exports' credits in 11 hours, 5,622.21. The exporter bears 800 x 35 / 180 = 155.56
      of the imports' in 10 hours and 1,350 x 35 / 130 = 363.46 in one, 1,919.06.
    events:
      - transaction_scheduled: {participant: P1, transaction: in, kind: import, location: "4010", market: day_ahead, start: "01:00", mw: [15 x 11]}
      - transaction_scheduled: {participant: P1, transaction: in, kind: import, location: "4010", market: real_time, start: "01:00", mw: [15 x 11]}
      - transaction_scheduled: {participant: P1, transaction: out, kind: export, location: "4010", market: day_ahead, start: "12:00", mw: [35, 0, 35 x 10]}
      - transaction_scheduled: {participant: P1, transaction: out, kind: export, location: "4010", market: real_time, start: "12:00", mw: [35, 0, 35 x 10]}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "01:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "02:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "03:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "04:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "05:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "06:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "07:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "08:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "09:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "10:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_export, period: 2023-07-05, location: "4010", hour: "11:00", credits: 4600, quantity: 135}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "12:00", credits: 800, quantity: 180}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "14:00", credits: 1350, quantity: 130}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "15:00", credits: 800, quantity: 180}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "16:00", credits: 800, quantity: 180}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "17:00", credits: 800, quantity: 180}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "18:00", credits: 800, quantity: 180}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "19:00", credits: 800, quantity: 180}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "20:00", credits: 800, quantity: 180}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "21:00", credits: 800, quantity: 180}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "22:00", credits: 800, quantity: 180}
      - pool_figure_published: {figure: day_ahead_import, period: 2023-07-05, location: "4010", hour: "23:00", credits: 800, quantity: 180}
    expect:
      - {line: ncpc_charge.day_ahead_export, amount: -5622.21, status: final}
      - {line: ncpc_charge.day_ahead_import, amount: -1919.06, status: final}

  generation_deviation:
    why: >-
      ISO-NE's settlements forum of 2013-12-11, page 27. One unit is 30 MWh short of its award and the other 10 over, and
      the two do not offset: 40 MWh. The slide has no dead band, so it is switched off. The offers and the rate of
      $10/MWh are supplied here: 400.
    events:
      - resource_registered: {resource: short}
      - offer_submitted: {resource: short, market: day_ahead, start: "00:00", end: "01:00", self_scheduled: true,
          min_run_minutes: 60, eco_min_mw: 300, eco_max_mw: 400, blocks: [{mw: 400, price: 50}]}
      - offer_submitted: {resource: short, market: real_time, start: "00:00", end: "01:00", self_scheduled: true,
          min_run_minutes: 60, eco_min_mw: 300, eco_max_mw: 400, blocks: [{mw: 400, price: 50}]}
      - day_ahead_cleared: {resource: short, start: "00:00", mw: [300]}
      - dispatch_instructed: {resource: short, start: "00:00", mw: [300 x 12]}
      - meter_read: {resource: short, start: "00:00", mw: [270 x 12]}
      - resource_registered: {resource: over}
      - offer_submitted: {resource: over, market: day_ahead, start: "00:00", end: "01:00", self_scheduled: true,
          min_run_minutes: 60, eco_min_mw: 200, eco_max_mw: 300, blocks: [{mw: 300, price: 50}]}
      - offer_submitted: {resource: over, market: real_time, start: "00:00", end: "01:00", self_scheduled: true,
          min_run_minutes: 60, eco_min_mw: 200, eco_max_mw: 300, blocks: [{mw: 300, price: 50}]}
      - day_ahead_cleared: {resource: over, start: "00:00", mw: [200]}
      - dispatch_instructed: {resource: over, start: "00:00", mw: [200 x 12]}
      - meter_read: {resource: over, start: "00:00", mw: [210 x 12]}
      - price_posted: {location: "4000", market: day_ahead, start: "00:00", lmp: [50]}
      - price_posted: {location: "4000", market: real_time, start: "00:00", lmp: [50 x 12]}
      - parameter_set: {name: ncpc_charge.dead_band.share, first_day: 2023-07-05, value: 0}
      - pool_figure_published: {figure: real_time_economic, period: 2023-07-05, credits: 10000, quantity: 1000}
    expect:
      - {line: ncpc_charge.real_time_economic, amount: -400.00, status: final}

  subaccount_deviation:
    why: >-
      The same forum, pages 27 to 29. Load deviations of +30 and -10 MWh net to 20, which the subaccounts bear as 30 to
      10: 15 and 5 MWh. At an invented $10/MWh, that is 150 and 50.
    events:
      - load_obligation_reported: {participant: P1, location: "4008", market: day_ahead, start: "00:00", mw: [200, 0 x 23], subaccount: S1}
      - load_obligation_reported: {participant: P1, location: "4008", market: real_time, start: "00:00", mw: [230, 0 x 23], subaccount: S1}
      - load_obligation_reported: {participant: P1, location: "4006", market: day_ahead, start: "00:00", mw: [100, 0 x 23], subaccount: S2}
      - load_obligation_reported: {participant: P1, location: "4006", market: real_time, start: "00:00", mw: [90, 0 x 23], subaccount: S2}
      - pool_figure_published: {figure: real_time_economic, period: 2023-07-05, credits: 10000, quantity: 1000}
    expect:
      - {line: ncpc_charge.real_time_economic, subaccount: S1, amount: -150.00, status: final}
      - {line: ncpc_charge.real_time_economic, subaccount: S2, amount: -50.00, status: final}

  import:
    why: >-
      The last section of the sample SD_RTNCPCPYMT, which pays 15,400 over eight hours. It shows only dollars, so the MW
      and prices are rebuilt to fit them: 2,200 MWh x ($40 offered - $33).
    events:
      - transaction_scheduled: {participant: P1, transaction: T1, kind: import, location: "4010", market: real_time,
          start: "06:00", mw: [450, 400, 350, 300, 250, 200, 150, 100], price: 40}
      - price_posted: {location: "4010", market: real_time, start: "06:00", lmp: [33 x 96]}
    expect:
      - {line: ncpc.real_time_import, resource: T1, amount: 15400.00, status: final,
         hours: {"07": 3150, "08": 2800, "09": 2450, "10": 2100, "11": 1750, "12": 1400, "13": 1050, "14": 700}}
