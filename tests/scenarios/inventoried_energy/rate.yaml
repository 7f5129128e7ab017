# 90 MWh over the 90 days of 2024-25 earn the base rate each day.
day: 2025-01-21
given:
  - inventory_elected: {participant: P1, winter: 2024-25, forward_mwh: 90,
      assets: [{resource: G1, fuels: [oil], output_mw: 200, stored_mwh: 10000}]}
scenarios:
  from_futures:
    why: >
      III.K.2. Dutch TTF averages (10 x 12 + 23) / 11 = 13 over the eleven days; 16 July is outside them.
      3.25 x 13 - 0.59 x 10 + 45.98 = 82.33.
    events:
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-16, dutch_ttf: [50, 50, 50], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-17, dutch_ttf: [11, 12, 13], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-18, dutch_ttf: [11, 12, 13], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-19, dutch_ttf: [11, 12, 13], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-22, dutch_ttf: [11, 12, 13], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-23, dutch_ttf: [11, 12, 13], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-24, dutch_ttf: [11, 12, 13], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-25, dutch_ttf: [11, 12, 13], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-26, dutch_ttf: [11, 12, 13], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-29, dutch_ttf: [11, 12, 13], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-30, dutch_ttf: [11, 12, 13], algonquin: 10}
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-31, dutch_ttf: [23, 23, 23], algonquin: 10}
    expect:
      - {line: iep.base, period: 2025-01-21, amount: 82.33, status: final}
  too_few_futures:
    why: III.K.2. One day's futures are no average, so the posted $79.00 holds.
    events:
      - gas_futures_quoted: {winter: 2024-25, day: 2024-07-17, dutch_ttf: [50, 50, 50], algonquin: 10}
    expect:
      - {line: iep.base, period: 2025-01-21, amount: 79.00, notice: only 1 of July's 11 days}
  capped:
    why: III.K.2. A rate of $300 is held to $288.
    events:
      - parameter_set: {name: inventoried_energy.base_rate, first_day: 2024-12-01, value: 300}
    expect:
      - {line: iep.base, period: 2025-01-21, amount: 288.00, status: final}
