"""Emergency generation: its energy payment, and its effect on demand response at the same site."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED, Part
from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import INTERVAL, INTERVALS_PER_HOUR, Instant, eastern, hour_ending, hour_of
from tallywatt.events.catalog.capacity_2014 import EmergencyGenerationDispatched, SharedBaselineReported
from tallywatt.events.catalog.operations import NetSupplyRead
from tallywatt.events.facts import Series
from tallywatt.tariff.capacity.formulas.emergency_generation import Delivery, energy_payment, paid_mw
from tallywatt.tariff.capacity.formulas.performance import by_hour
from tallywatt.tariff.capacity.formulas.provided import emergency_part_of_net_supply
from tallywatt.tariff.capacity.suppliers import first_day, lead_registration, month_end, open_until
from tallywatt.tariff.market.meter import metered_quantity
from tallywatt.tariff.market.parameters import number, switch
from tallywatt.tariff.market.prices import real_time_prices
from tallywatt.tariff.market.registrations import registrations


def enter_emergency_energy(sheet: Sheet) -> None:
    resource, day = sheet.unit.subject, sheet.day
    dispatched = sheet.series(EmergencyGenerationDispatched, ("resource", resource, day.name)).get((resource,))
    if dispatched is None:
        return
    slots = sorted(at for at in dispatched.values if sheet.is_past(at + INTERVAL))
    if not slots:
        return
    evidence = open_until(sheet, day.end)
    evidence.legacy_note(f"emergency_generation_dispatched of {resource}", dispatched, slots)
    require_2014_wording(sheet, evidence)
    hours: dict[Instant, dict[Instant, Delivery]] = {}
    for at, delivery in _deliveries(sheet, slots, evidence):
        hours.setdefault(hour_of(at), {})[at] = delivery
    amounts = by_hour({hour: energy_payment(deliveries.values()) for hour, deliveries in hours.items()})
    of_month = sheet.get(registrations, resource).during(first_day(day.month.name).start, month_end(day.month.name))
    lead = evidence.use(fact) if (fact := lead_registration(of_month)) else None
    sheet.add(
        "capacity.emergency_energy",
        participant=lead.participant if lead else UNREGISTERED,
        resource=resource,
        subaccount=lead.subaccount if lead else None,
        amount=sum(amounts.values(), ZERO),
        evidence=evidence,
        working=partial(_working, amounts, hours),
        parts=[Part(hour, amount) for hour, amount in amounts.items()],
    )


def require_2014_wording(sheet: Sheet, evidence: Evidence) -> None:
    if not switch(sheet, "capacity.wording_2014", sheet.day, evidence):
        evidence.legacy_miss("a rule for emergency generation, which only capacity.wording_2014 has")


def net_supply_mw(sheet: Sheet, slots: Sequence[Instant], evidence: Evidence) -> dict[Instant, MW]:
    """The part of the unit's own meter reads that was Net Supply, where any is reported."""
    resource = sheet.unit.subject
    series = sheet.series(NetSupplyRead, ("resource", resource, sheet.unit.period)).get((resource,))
    if series is None:
        return {}
    evidence.legacy_note(f"net_supply_read of {resource}", series, slots)
    return {at: series.values[at] for at in slots if at in series.values}


def emergency_share_of_net_supply(
    sheet: Sheet, net_supply: Mapping[Instant, MW], evidence: Evidence
) -> dict[Instant, MW]:
    """The MW of a demand response resource's Net Supply that emergency generators at its sites produced."""
    shares: dict[Instant, MW] = {}
    for generator, baseline in _baselines(sheet, "demand_resource"):
        slots = [at for at, mw in net_supply.items() if mw and at in baseline.values]
        output = sheet.get(metered_quantity, generator, sheet.day)
        evidence.legacy_note(f"shared_baseline_reported of {generator}", baseline, slots)
        evidence.legacy_need(f"meter_read of {generator}", output, slots)
        for at in filter(output.values.__contains__, slots):
            taken_mw = shares.get(at, ZERO)
            part_mw = emergency_part_of_net_supply(net_supply[at] - taken_mw, output.values[at], baseline.values[at])
            shares[at] = taken_mw + part_mw
    return shares


def _baselines(sheet: Sheet, role: str) -> list[tuple[str, Series[MW]]]:
    """The baselines in which the unit's resource has this role, each with its emergency generator."""
    resource, index = sheet.unit.subject, ("resource", "demand_resource").index(role)
    shared = sheet.series(SharedBaselineReported, ("resource", resource, sheet.unit.period))
    return [(str(key[0]), shared[key]) for key in sorted(shared, key=str) if key[index] == resource]


def _deliveries(sheet: Sheet, slots: Sequence[Instant], evidence: Evidence) -> Iterator[tuple[Instant, Delivery]]:
    resource, day = sheet.unit.subject, sheet.day
    during = sheet.get(registrations, resource).during(slots[0], slots[-1] + INTERVAL)
    if not during or during[0].value.kind != "emergency_generation":
        evidence.legacy_miss(f"resource_registered for {resource} as emergency_generation on {day.name}")
        return
    registered = evidence.use(during[0])
    by_dispatch_zone = switch(sheet, "capacity.emergency_dispatch_zones", day, evidence)
    location = registered.location if by_dispatch_zone else registered.load_zone
    metered, prices = sheet.get(metered_quantity, resource, day), sheet.get(real_time_prices, location, day)
    evidence.legacy_need(f"meter_read of {resource}", metered, slots)
    evidence.legacy_need(f"real-time price_posted at {location}", prices, slots)
    losses = number(sheet, "capacity.emergency_distribution_losses", day, evidence) or ZERO
    net_supply = net_supply_mw(sheet, slots, evidence)
    baselines = [series for _, series in _baselines(sheet, "resource")] if by_dispatch_zone else []
    for baseline in baselines:
        evidence.legacy_note(f"shared_baseline_reported of {resource}", baseline, slots)
    for at in slots:
        if at in metered.values and at in prices.values:
            shared = [baseline.values[at] for baseline in baselines if at in baseline.values]
            mw = paid_mw(metered.values[at], net_supply.get(at, ZERO), sum(shared, ZERO) if shared else None, losses)
            yield at, Delivery(metered.values[at], mw, prices.values[at])


def _working(amounts: Mapping[Instant, Dollars], hours: Mapping[Instant, Mapping[Instant, Delivery]]) -> Working:
    parts = []
    for hour, amount in amounts.items():
        rows: list[Row] = [{"start": eastern(at), **delivery._asdict()} for at, delivery in hours[hour].items()]
        parts.append(Working(f"Hour ending {hour_ending(hour)}", amount, "III.13.7.1.5", rows=rows))
    formula = f"The sum of paid MW × the real-time price / {INTERVALS_PER_HOUR}"
    return Working("Emergency generation energy", sum(amounts.values(), ZERO), "III.13.7.1.5", formula, parts)
