day: 2018-02-01
given:  # The strike price is 22 x $10 = $220. One hour is above it, at $1,232.50, with load at 0.8 of the peak.
  - resource_registered: {resource: G1}
  - capacity_auction_cleared: {period: 2017-18, capacity_zone: "8500", clearing_price: 7, peak_load_mw: 25000}
  - capacity_auction_cleared: {period: 2018-19, capacity_zone: "8500", clearing_price: 9}
  - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2018-06, mw: 120, price: 9}
  - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [1232.50, 30 x 671]}
  - system_load_measured: {start: "00:00", mw: [20000]}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2017-06, monthly: 0}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2017-07, monthly: 0}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2017-08, monthly: 0}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2017-09, monthly: 0}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2017-10, monthly: 0}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2017-11, monthly: 0}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2017-12, monthly: 0}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-01, monthly: 0}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-03, monthly: 0}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-04, monthly: 0}
  - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-05, monthly: 0}
  - proxy_fuel_priced: {day: 2018-02-01, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-02, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-03, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-04, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-05, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-06, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-07, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-08, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-09, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-10, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-11, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-12, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-13, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-14, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-15, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-16, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-17, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-18, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-19, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-20, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-21, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-22, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-23, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-24, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-25, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-26, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-27, oil: 5, gas: 10}
  - proxy_fuel_priced: {day: 2018-02-28, oil: 5, gas: 10}
scenarios:
  raised_by_reserve_prices:
    why: >
      III.13.7.1.2.1(a) of 2018. The thirty-minute price is $500 over for half the hour, and the ten-minute one $650 over
      for a quarter, so the strike rises by $412.50. $600 x 0.8 x 0.95 = $0.456/kW, and June deducts 120,000 kW x 0.456 / 12.
    events:
      - reserve_price_posted: {location: "4000", product: TMOR, start: "00:00", price: [1000 x 6, 300 x 6]}
      - reserve_price_posted: {location: "4000", product: TMNSR, start: "00:00", price: [2500 x 3, 1000 x 3, 300 x 6]}
    expect:
      - {line: capacity.peak_energy_rent, amount: -4560.00, status: final}
  reserve_prices_of_the_rest_of_the_system:
    why: The same prices, under the id of the Hub's reserve zone.
    events:
      - reserve_price_posted: {location: "7000", product: TMOR, start: "00:00", price: [1000 x 6, 300 x 6]}
      - reserve_price_posted: {location: "7000", product: TMNSR, start: "00:00", price: [2500 x 3, 1000 x 3, 300 x 6]}
    expect:
      - {line: capacity.peak_energy_rent, amount: -4560.00, status: final}
  without_reserve_prices:
    why: At most $1,012.50 x 0.8 x 0.95 = $0.7695/kW, or 7,695.
    expect:
      - {line: capacity.peak_energy_rent, amount: -7695.00, status: incomplete, missing: reserve_price_posted at 4000}
