day: 2019-02-01
given:
  - resource_registered: {resource: G1}
  - capacity_auction_cleared: {period: 2018-19, capacity_zone: "8500", starting_price: 17, clearing_price: 9, peak_load_mw: 25000}
  - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2019-03, mw: 100, price: 9}
scenarios:
  from_prices:
    why: >
      III.13.7.1.2.1. On February 1 oil is the dearer fuel, so the strike is 22 x $10 x 1.07 = $235.40, and one hour gives
      ($1,235.40 - $235.40) x 20,000 / 25,000 x 0.95 = $0.76/kW. On February 2 gas is, so the strike is $440. One hour
      at $400 gives nothing, and one that averages $1,440 gives $1,000 x 1 x 0.95 = $0.95/kW, with its load above the peak.
      III.13.7.1.2.2. With March 2018's $0.69, (0.76 + 0.95 + 0.69) / 12 x 100,000 kW = 20,000.
    events:
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [1235.40, 30 x 23, 400, 30 x 647]}
      - price_posted: {location: "4000", market: real_time, start: "+1 01:00", lmp: [440 x 6, 2440 x 6]}
      - system_load_measured: {start: "00:00", mw: [20000]}
      - system_load_measured: {start: "+1 01:00", mw: [26000]}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-03, monthly: 0.69}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-04, monthly: 0}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-05, monthly: 0}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-06, monthly: 0}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-07, monthly: 0}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-08, monthly: 0}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-09, monthly: 0}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-10, monthly: 0}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-11, monthly: 0}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2018-12, monthly: 0}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2019-01, monthly: 0}
      - proxy_fuel_priced: {day: 2019-02-01, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-02, oil: 10, gas: 20}
      - proxy_fuel_priced: {day: 2019-02-03, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-04, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-05, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-06, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-07, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-08, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-09, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-10, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-11, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-12, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-13, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-14, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-15, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-16, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-17, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-18, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-19, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-20, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-21, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-22, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-23, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-24, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-25, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-26, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-27, oil: 10, gas: 5}
      - proxy_fuel_priced: {day: 2019-02-28, oil: 10, gas: 5}
    expect:
      - {line: capacity.peak_energy_rent, period: 2019-03, amount: -20000.00, status: final}
      - {line: capacity.base, period: 2019-03, amount: 900000.00, status: final}
  from_a_part_of_the_prices:
    why: The one known hour gives $1,000 x 0.96 x 0.95 = $0.912/kW; / 12 x 100,000 kW = 7,600.
    events:
      - proxy_fuel_priced: {day: 2019-02-01, oil: 10, gas: 5}
      - price_posted: {location: "4000", market: real_time, minutes: 60, start: "00:00", lmp: [1235.40, 1235.40]}
      - system_load_measured: {start: "00:00", mw: [24000]}
    expect:
      - {line: capacity.peak_energy_rent, amount: -7600.00, status: incomplete, missing: proxy_fuel_priced for 27 days}
      - {line: capacity.peak_energy_rent, amount: -7600.00, missing: system_load_measured}
      - {line: capacity.peak_energy_rent, amount: -7600.00, missing: real-time price_posted at 4000}
      - {line: capacity.peak_energy_rent, amount: -7600.00, missing: 11 months from 2018-03 to 2019-01}
  published_average_spares_self_supply:
    why: III.13.7.1.2.2. $0.25 x (140 - 40) MW x 1,000.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: b, month: 2019-03, mw: 40, price: 9, self_supplied_for: L1}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2019-03, average: 0.25}
    expect:
      - {line: capacity.peak_energy_rent, amount: -25000.00, status: final}
  no_more_than_the_clearing_price:
    why: III.13.7.1.2.2. An average of $12 is limited to 100 MW x $9.
    events:
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2019-03, average: 12}
    expect:
      - {line: capacity.peak_energy_rent, amount: -900000.00, status: final}
  never_a_credit:
    why: III.13.7.1.2.2. A net obligation of -20 MW has no deduction, and needs no average.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: b, month: 2019-03, mw: -120, price: 9, origin: bilateral}
    expect:
      - {line: capacity.peak_energy_rent, amount: 0, status: final}
  waiting_for_transmission:
    why: III.13.7.1.2 exempts the resource.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2019-03, mw: 100, price: 9, audited_mw: 100, revision: 1}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2019-03, average: 0.25}
    expect:
      - {line: capacity.peak_energy_rent, amount: 0, status: final}
  ends_in_june_2019:
    why: May has $0.25 x 100,000 kW deducted, and June nothing. March has no average.
    events:
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2019-05, mw: 100, price: 9}
      - capacity_obligation_acquired: {resource: G1, obligation: a, month: 2019-06, mw: 100, price: 9}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2019-05, average: 0.25}
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2019-06, average: 0.25}
    expect:
      - {line: capacity.peak_energy_rent, period: 2019-03, amount: 0, status: incomplete, missing: peak_energy_rent_published}
      - {line: capacity.peak_energy_rent, period: 2019-05, amount: -25000.00, status: final}
      - {line: capacity.peak_energy_rent, period: 2019-06, amount: 0, status: final}
  passive_demand_is_spared:
    why: III.13.7.1.2 of 2018. Only the generator's 100,000 kW x $0.05 are deducted.
    events: &passive
      - peak_energy_rent_published: {capacity_zone: "8500", month: 2019-03, average: 0.05}
      - resource_registered: {resource: O1, kind: on_peak_demand}
      - resource_registered: {resource: S1, kind: seasonal_peak_demand}
      - capacity_obligation_acquired: {resource: O1, obligation: a, month: 2019-03, mw: 10, price: 9}
      - capacity_obligation_acquired: {resource: S1, obligation: a, month: 2019-03, mw: 10, price: 9}
    expect:
      - {line: capacity.peak_energy_rent, amount: -5000.00, status: final}
  passive_demand_pays_in_the_2014_wording:
    why: III.13.7.1.2. 20,000 kW x $0.05.
    given:
      - capacity_auction_cleared: {period: 2018-19, capacity_zone: "8500", starting_price: 17, clearing_price: 9}
      - parameter_set: {name: capacity.wording_2014, first_day: 2018-06-01, value: true}
    events: *passive
    expect:
      - {line: capacity.peak_energy_rent, amount: -1000.00, status: final}
