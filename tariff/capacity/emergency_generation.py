"""III.13.7.1.5: emergency generation's energy payment, and its effect on demand response at the same site."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED, Part
from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.working import Row, Working
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import INTERVAL, INTERVALS_PER_HOUR, Instant, eastern, hour_ending, hour_of
from tallywatt.events.catalog.capacity_2014 import EmergencyGenerationDispatched, SharedBaselineReported
from tallywatt.events.catalog.operations import NetSupplyRead
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.capacity.gaps import taken_as_zero
from tallywatt.tariff.capacity.lines import EMERGENCY_ENERGY
from tallywatt.tariff.capacity.suppliers import by_hour, lead_registration, no_registration, open_until
from tallywatt.tariff.capacity.wordings import wording_on
from tallywatt.tariff.market.meter import metered_quantity
from tallywatt.tariff.market.parameters import number, switch
from tallywatt.tariff.market.prices import real_time_prices
from tallywatt.tariff.market.registrations import registrations


class Delivery(NamedTuple):
    metered_mw: MW
    paid_mw: MW
    lmp: Price


def paid_mw(metered_mw: MW, net_supply_mw: MW, shared_baseline_mw: MW | None, losses: Decimal) -> MW:
    """III.13.7.1.5: the metered MW, with avoided losses on the part that reduces demand.

    III.13.7.1.5.1: output above the baseline of demand response at the same delivery point is not paid. That output
    is the Net Supply, so all that is left reduces demand.
    """
    if shared_baseline_mw is not None and metered_mw > shared_baseline_mw:
        return shared_baseline_mw * (1 + losses)
    return metered_mw + (metered_mw - net_supply_mw) * losses


def energy_payment(deliveries: Iterable[Delivery]) -> Dollars:
    """III.13.7.1.5: paid, or charged, at the real-time price. Unrounded."""
    return sum((delivery.paid_mw * delivery.lmp for delivery in deliveries), ZERO) / INTERVALS_PER_HOUR


def emergency_part_of_net_supply(net_supply_mw: MW, emergency_output_mw: MW, baseline_mw: MW) -> MW:
    """III.13.7.2.2(f): emergency generation above the baseline at the same delivery point comes off Net Supply."""
    return min(net_supply_mw, max(emergency_output_mw - baseline_mw, ZERO))


@resource_rule(enters=[EMERGENCY_ENERGY])
def enter_emergency_energy(sheet: Sheet) -> None:
    resource, day = sheet.unit.subject, sheet.day
    dispatched = sheet.readings(EmergencyGenerationDispatched, resource, day)
    slots = sorted(at for at in dispatched.values if sheet.is_past(at + INTERVAL))
    if not slots:
        return
    evidence = open_until(sheet, day.end)
    evidence.note(dispatched, slots)
    require_emergency_generation(sheet, evidence)
    hours: dict[Instant, dict[Instant, Delivery]] = {}
    for at, delivery in _deliveries(sheet, slots, evidence):
        hours.setdefault(hour_of(at), {})[at] = delivery
    amounts = by_hour({hour: energy_payment(deliveries.values()) for hour, deliveries in hours.items()})
    lead = evidence.use(fact) if (fact := lead_registration(sheet.get(registrations, resource), day.month)) else None
    sheet.add(
        EMERGENCY_ENERGY,
        participant=lead.participant if lead else UNREGISTERED,
        resource=resource,
        subaccount=lead.subaccount if lead else None,
        amount=sum(amounts.values(), ZERO),
        evidence=evidence,
        working=partial(_working, amounts, hours),
        parts=[Part(hour, amount) for hour, amount in amounts.items()],
    )


def require_emergency_generation(sheet: Sheet, evidence: Evidence) -> None:
    if not wording_on(sheet, sheet.day, evidence).has_emergency_generation:
        evidence.miss(Wanted(None, "", "a rule for emergency generation, which only capacity.wording_2014 has"))


def net_supply_mw(sheet: Sheet, slots: Sequence[Instant], evidence: Evidence) -> dict[Instant, MW]:
    """The part of the unit's own meter reads that was Net Supply, where any is reported."""
    series = sheet.readings(NetSupplyRead, sheet.unit.subject, sheet.day)
    evidence.note(series, slots)
    gaps = [at for at in slots if at not in series.values]
    if gaps and any(series.values.get(at) for at in slots):
        evidence.notice(taken_as_zero(series.wanted, gaps))
    return {at: series.values[at] for at in slots if at in series.values}


def emergency_share_of_net_supply(
    sheet: Sheet, net_supply: Mapping[Instant, MW], evidence: Evidence
) -> dict[Instant, MW]:
    """The MW of a demand response resource's Net Supply that emergency generators at its sites produced."""
    shares: dict[Instant, MW] = {}
    for generator, baseline in _baselines(sheet, "demand_resource"):
        slots = [at for at, mw in net_supply.items() if mw and at in baseline.values]
        output = sheet.get(metered_quantity, generator, sheet.day)
        evidence.note(baseline, slots)
        evidence.need(output, slots)
        for at in filter(output.values.__contains__, slots):
            taken_mw = shares.get(at, ZERO)
            part_mw = emergency_part_of_net_supply(net_supply[at] - taken_mw, output.values[at], baseline.values[at])
            shares[at] = taken_mw + part_mw
    return shares


def _baselines(sheet: Sheet, role: str) -> list[tuple[str, Series[MW]]]:
    """The baselines in which the unit's resource has this role, each with its emergency generator."""
    resource, index = sheet.unit.subject, ("resource", "demand_resource").index(role)
    shared = sheet.series(SharedBaselineReported, RESOURCE_SHELF.book(resource, sheet.day))
    return [(str(key[0]), shared[key]) for key in sorted(shared, key=str) if key[index] == resource]


def _deliveries(sheet: Sheet, slots: Sequence[Instant], evidence: Evidence) -> Iterator[tuple[Instant, Delivery]]:
    resource, day = sheet.unit.subject, sheet.day
    during = sheet.get(registrations, resource).during(slots[0], slots[-1] + INTERVAL)
    if not during or during[0].value.kind != "emergency_generation":
        evidence.miss(no_registration(resource, f"as emergency_generation on {day}"), day)
        return
    registered = evidence.use(during[0])
    by_dispatch_zone = switch(sheet, "capacity.emergency_dispatch_zones", day, evidence)
    location = registered.location if by_dispatch_zone else registered.load_zone
    metered, prices = sheet.get(metered_quantity, resource, day), sheet.get(real_time_prices, location, day)
    evidence.need(metered, slots)
    evidence.need(prices, slots)
    losses = number(sheet, "capacity.emergency_distribution_losses", day, evidence) or ZERO
    net_supply = net_supply_mw(sheet, slots, evidence)
    baselines = [series for _, series in _baselines(sheet, "resource")] if by_dispatch_zone else []
    for baseline in baselines:
        evidence.note(baseline, slots)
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
