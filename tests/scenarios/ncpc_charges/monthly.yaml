day: 2023-06-01
scope: market
# Connecticut has 75 + 25 MW of load at $50 for all of June, worth 100 x 720 x 50 = 3,600,000. 6% of that is 216,000.
# Its one second-contingency pool is published, and two Transmission Customers have 600 and 400 MW of network load.
given:
  - load_obligation_reported: {participant: L1, location: "4004", market: real_time, start: "00:00", mw: [75 x 720]}
  - load_obligation_reported: {participant: L2, location: "4004", market: real_time, start: "00:00", mw: [25 x 720]}
  - price_posted: {location: "4004", market: real_time, minutes: 60, start: "00:00", lmp: [50 x 720]}
  - network_load_reported: {participant: N1, region: "4004", month: 2023-06, mw: 600}
  - network_load_reported: {participant: N2, region: "4004", month: 2023-06, mw: 400}
  - pool_figure_published: {figure: second_contingency_history, period: 2022-06, credits: 0}
  - pool_figure_published: {figure: second_contingency_history, period: 2022-07, credits: 0}
  - pool_figure_published: {figure: second_contingency_history, period: 2022-08, credits: 0}
  - pool_figure_published: {figure: second_contingency_history, period: 2022-09, credits: 0}
  - pool_figure_published: {figure: second_contingency_history, period: 2022-10, credits: 0}
  - pool_figure_published: {figure: second_contingency_history, period: 2022-11, credits: 0}
  - pool_figure_published: {figure: second_contingency_history, period: 2022-12, credits: 0}
  - pool_figure_published: {figure: second_contingency_history, period: 2023-01, credits: 0}
  - pool_figure_published: {figure: second_contingency_history, period: 2023-02, credits: 0}
  - pool_figure_published: {figure: second_contingency_history, period: 2023-03, credits: 0}
  - pool_figure_published: {figure: second_contingency_history, period: 2023-04, credits: 0}
scenarios:
  condition_1_sets_the_amount:
    why: >
      III.F.3.3(c). With no charges in the year before, the average counts as 0.001. The excesses are 300,000 - 216,000
      = 84,000 and 300,000 - 2 x 0.001 x 3,600,000 = 292,800. Load gets the lesser back 75 to 25, and network load pays it.
    events:
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-06-01, region: "4004", credits: 200000, quantity: 2400}
      - pool_figure_published: {figure: day_ahead_second_contingency, period: 2023-06-09, region: "4004", credits: 100000, quantity: 2400}
      - pool_figure_published: {figure: second_contingency_history, period: 2023-05, credits: 0}
    expect:
      - {participant: L1, period: 2023-06, line: ncpc_charge.second_contingency_refund, amount: 63000.00, status: final}
      - {participant: L2, line: ncpc_charge.second_contingency_refund, amount: 21000.00}
      - {participant: N1, line: ncpc_charge.second_contingency_network, amount: -50400.00, status: final}
      - {participant: N2, line: ncpc_charge.second_contingency_network, amount: -33600.00}
      - {table: pool_figures, period: 2023-06, row: {figure: second_contingency_history, region: "4004", credits: 300000, quantity: 3600000}}

  condition_2_sets_the_amount:
    why: III.F.3.3(c)(ii). May's 42% makes the average 3.5%. 300,000 - 2 x 0.035 x 3,600,000 = 48,000, less than 84,000.
    events:
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-06-01, region: "4004", credits: 300000, quantity: 2400}
      - pool_figure_published: {figure: second_contingency_history, period: 2023-05, region: "4004", credits: 420, quantity: 1000}
    expect:
      - {line: ncpc_charge.second_contingency_refund, amount: 48000.00, status: final}
      - {line: ncpc_charge.second_contingency_network, amount: -48000.00}

  history_from_the_log:
    why: >
      III.F.3.3(c)(i). May is in the log, with 15,624 of charges on 10 x 744 x 5 = 37,200 of load, or 42% again.
      So June moves 48,000.
    events:
      - load_obligation_reported: {participant: L1, location: "4004", market: real_time, start: "-31 00:00", mw: [10 x 744]}
      - price_posted: {location: "4004", market: real_time, minutes: 60, start: "-31 00:00", lmp: [5 x 744]}
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-05-02, region: "4004", credits: 15624, quantity: 240}
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-06-01, region: "4004", credits: 300000, quantity: 2400}
    expect:
      - {period: 2023-06, line: ncpc_charge.second_contingency_refund, amount: 48000.00, status: final}

  condition_1_fails:
    why: III.F.3.3(c)(i). 216,000 is not more than 6%, so May's missing history does not matter.
    events:
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-06-01, region: "4004", credits: 216000, quantity: 2400}
    expect:
      - {line: ncpc_charge.second_contingency_refund, amount: 0, status: final}

  condition_2_fails:
    why: III.F.3.3(c)(i). May's 60% makes the average 5%. 300,000 is 8.3%, which is not more than twice that.
    events:
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-06-01, region: "4004", credits: 300000, quantity: 2400}
      - pool_figure_published: {figure: second_contingency_history, period: 2023-05, region: "4004", credits: 600, quantity: 1000}
    expect:
      - {line: ncpc_charge.second_contingency_refund, amount: 0, status: final}

  missing_history:
    why: May is not known. The other months give 84,000.
    events:
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-06-01, region: "4004", credits: 300000, quantity: 2400}
    expect:
      - {line: ncpc_charge.second_contingency_refund, amount: 84000.00, status: incomplete, missing: "4004 for 2023-05"}

  open_month:
    why: After ten days the load is worth 1,200,000, so 300,000 - 72,000 = 228,000 would move.
    now: "+10 00:00"
    events:
      - pool_figure_published: {figure: real_time_second_contingency, period: 2023-06-01, region: "4004", credits: 300000, quantity: 2400}
      - pool_figure_published: {figure: second_contingency_history, period: 2023-05, credits: 0}
    expect:
      - {line: ncpc_charge.second_contingency_refund, amount: 228000.00, status: provisional}

  from_published_figures:
    why: III.F.3.3(c)(iii). L1 gets 90,000 x 54,000 / 540,000 = 9,000, and N1 pays 90,000 x 600 / 6,000 = 9,000.
    scope: portfolio
    events:
      - pool_figure_published: {figure: second_contingency_refund, period: 2023-06, region: "4004", credits: 90000, quantity: 540000}
      - pool_figure_published: {figure: second_contingency_network, period: 2023-06, region: "4004", credits: 90000, quantity: 6000}
    expect:
      - {participant: L1, line: ncpc_charge.second_contingency_refund, amount: 9000.00, status: final}
      - {participant: N1, line: ncpc_charge.second_contingency_network, amount: -9000.00, status: final}

  part_of_a_month:
    why: One day's 1,800 MWh give 90,000 x 1,800 / 540,000 = 300, and N1's voltage charges lack the other days.
    scope: portfolio
    given:
      - load_obligation_reported: {participant: L1, location: "4004", market: real_time, start: "00:00", mw: [75 x 24]}
      - network_load_reported: {participant: N1, region: "4004", month: 2023-06, mw: 600}
      - pool_figure_published: {figure: second_contingency_refund, period: 2023-06, region: "4004", credits: 90000, quantity: 540000}
    expect:
      - {line: ncpc_charge.second_contingency_refund, amount: 300.00, status: incomplete, missing: "29 days from 2023-06-02"}
      - {participant: N1, period: 2023-06, line: ncpc_charge.real_time_voltage, amount: 0, status: incomplete, missing: "29 days"}
