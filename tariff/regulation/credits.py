"""III.14.8(b) and (c): a resource's regulation, hour by hour."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.layers import layered
from tallywatt.engine.lines import LineKind
from tallywatt.engine.money import ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.events.calendar import HOUR, INTERVAL, Instant
from tallywatt.events.catalog.operations import RegulationProvided
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.catalog.regulation import (
    REGULATION_PRICES_SHELF,
    Performance,
    RegulationOffered,
    RegulationPerformed,
    RegulationPricePosted,
    RegulationPrices,
)
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import CONTINUOUS_STORAGE, GENERATORS
from tallywatt.tariff.market.prices import reserve_prices
from tallywatt.tariff.market.products import Earnings, Priced, hour_stretch, joined, pay
from tallywatt.tariff.market.reserves import reserve_quantities, reserve_zone
from tallywatt.tariff.regulation import formulas, lines

Regulated: TypeAlias = Mapping[Instant, Performance]

_FORMULAS = {
    lines.CAPACITY: "capacity_mw × price × score × minutes / 60, rounded and summed",
    lines.SERVICE: "service_mw × price × score, rounded and summed",
    lines.MAKE_WHOLE: "max(0, capacity_cost + service_cost + opportunity_cost − credits) in each interval, summed",
    lines.UP_RESERVE: "−up_mw × max(0, min(reserve_price, lmp)) × minutes / 60, rounded and summed",
}
_TEN_MINUTE = ("tmsr", "tmnsr", None)  # A designation that names no product may be either.
_UNFLAGGED = "NCPC takes the resource not to have regulated in some of these intervals: send regulation_provided too."


def performance(sheet: Sheet, resource: str) -> Series[Performance]:
    return sheet.readings(RegulationPerformed, resource, sheet.day)


def flagged(sheet: Sheet, resource: str) -> Series[RegulationProvided]:
    return sheet.readings(RegulationProvided, resource, sheet.day)


def regulates(performed: Performance | None) -> bool:
    return performed is not None and bool(
        performed.service_mw or (performed.capacity_mw and formulas.minutes(performed))
    )


def has_regulation(sheet: Sheet) -> bool:
    """The two sides of a battery may both be flagged, but only the generator's is expected to have figures."""
    book = readings.book(sheet, sheet.day)
    if sheet.series(RegulationPerformed, book):
        return True
    return bool(sheet.series(RegulationProvided, book)) and not sheet.get(Asset).consumes


@resource_rule(enters=_FORMULAS, posts=[lines.AMOUNTS], when=has_regulation)
def pay_regulation(sheet: Sheet) -> None:
    resource, evidence = sheet.unit.subject, Evidence(sheet.get(Asset).evidence)
    if not sheet.is_past(sheet.day.end):
        evidence.mark_provisional()
    given = (performance(sheet, resource).by_hour(), flagged(sheet, resource).by_hour())
    begun = range(sheet.day.start, readings.ended_until(sheet, sheet.day.end), HOUR)
    hours = [sheet.get(_hour, hour) for hour in begun if any(given[0][hour]) or any(given[1][hour])]
    for line, formula in _FORMULAS.items():
        pay(sheet, line, joined([each[line] for each in hours], evidence), formula, lines.AMOUNTS)


@kept(within=hour_stretch)
def _hour(sheet: Sheet, hour: Instant) -> Mapping[LineKind, Earnings]:
    performed, due = Evidence(), range(hour, readings.ended_until(sheet, hour + HOUR), INTERVAL)
    regulated = _regulated(sheet, due, performed)
    credited = Evidence(performed)
    prices = credited.need(sheet.get(_prices), list(regulated))
    priced = {at: one for at, one in regulated.items() if at in prices}
    capacity = [_capacity(at, one, prices[at]) for at, one in priced.items()]
    service = [_service(at, one, prices[at]) for at, one in priced.items()]
    costed, reserved = Evidence(credited), Evidence(performed)
    found = {
        lines.CAPACITY: (capacity, credited),
        lines.SERVICE: (service, credited),
        lines.MAKE_WHOLE: (list(_make_whole(sheet, priced, capacity, service, costed)), costed),
        lines.UP_RESERVE: (list(_up_reserve(sheet, regulated, reserved)), reserved),
    }
    return {line: Earnings(amounts, [hour], evidence.condensed()) for line, (amounts, evidence) in found.items()}


def _regulated(sheet: Sheet, due: range, evidence: Evidence) -> Regulated:
    asset = sheet.get(Asset)
    given, flags = performance(sheet, asset.resource), flagged(sheet, asset.resource).values
    evidence.lack(given, [at for at in due if at in flags])
    evidence.note(given, due)
    regulated = {at: given.values[at] for at in due if regulates(given.values.get(at))}
    if asset.kind in GENERATORS and not all(map(flags.__contains__, regulated)):
        evidence.notice(_UNFLAGGED)
    return regulated


def _prices(sheet: Sheet) -> Series[Any]:
    book = REGULATION_PRICES_SHELF.book("", sheet.day)
    layers = [
        (sheet.one_series(RegulationPricePosted, book, (one,)), one == "final") for one in ("final", "preliminary")
    ]
    return sheet.get(layered, book, Wanted(RegulationPricePosted), INTERVAL).of(layers)


def _capacity(at: Instant, one: Performance, prices: RegulationPrices) -> Priced:
    figures = {"capacity_mw": one.capacity_mw, "price": prices.capacity, "score": one.score}
    return Priced(at, "", {**figures, "minutes": formulas.minutes(one)}, formulas.for_capacity(one, prices.capacity))


def _service(at: Instant, one: Performance, prices: RegulationPrices) -> Priced:
    figures = {"service_mw": one.service_mw, "price": prices.service, "score": one.score}
    return Priced(at, "", figures, formulas.for_service(one, prices.service))


def _make_whole(
    sheet: Sheet, regulated: Regulated, capacity: Sequence[Priced], service: Sequence[Priced], evidence: Evidence
) -> Iterator[Priced]:
    asset = sheet.get(Asset)
    offers = evidence.need(sheet.readings(RegulationOffered, asset.resource, sheet.day), list(regulated))
    displaced = [at for at, one in regulated.items() if formulas.displaced_mw(one)]
    lmps = evidence.need(sheet.get(readings.real_time_prices, sheet.day), displaced)
    if asset.registration and asset.registration.dispatchable and asset.kind not in CONTINUOUS_STORAGE:
        _need_field(sheet, "economic_mw", regulated, evidence)
    for (at, one), *credited in zip(regulated.items(), capacity, service, strict=True):
        if offer := offers.get(at):
            costs = {
                "capacity_cost": formulas.for_capacity(one, offer.capacity_price + offer.inter_temporal_price),
                "service_cost": formulas.for_service(one, offer.service_price),
                "opportunity_cost": formulas.opportunity_cost(one, lmps[at]) if at in lmps else ZERO,
            }
            credits = sum((each.amount for each in credited), ZERO)
            yield Priced(at, "", {**costs, "credits": credits}, formulas.make_whole(costs.values(), credits))


def _up_reserve(sheet: Sheet, regulated: Regulated, evidence: Evidence) -> Iterator[Priced]:
    asset = sheet.get(Asset)
    for at, quantities in reserve_quantities(sheet, list(regulated), evidence).items():
        products, one = [product for product in _TEN_MINUTE if quantities.get(product)], regulated[at]
        if not products:
            continue
        reserve = evidence.need(sheet.get(reserve_prices, reserve_zone(sheet, at), products[0], sheet.day), [at])
        if not reserve.get(at):
            continue
        lmps = evidence.need(sheet.get(readings.real_time_prices, sheet.day), [at])
        if not asset.consumes:  # A load's room is no distance below a high limit.
            _need_field(sheet, "high_limit_mw", {at: one}, evidence)
        outputs = [] if one.high_limit_mw is None or asset.consumes else _outputs(sheet, at, evidence)
        room_mw = [(one.high_limit_mw or ZERO) - mw for mw in outputs]
        mw = formulas.up_mw(one.capacity_mw, sum((quantities[product] for product in products), ZERO), room_mw)
        if at in lmps:
            figures = {"up_mw": mw, "reserve_price": reserve[at], "lmp": lmps[at], "minutes": formulas.minutes(one)}
            yield Priced(at, "", figures, formulas.up_reserve_charge(one, mw, reserve[at], lmps[at]))


def _outputs(sheet: Sheet, at: Instant, evidence: Evidence) -> list[Any]:
    """The metered MW, which the reserve quantity has already needed, and the telemetry if there is any."""
    found = [sheet.get(readings.meter, sheet.day).values[at]]
    telemetry = sheet.one_series(MeterRead, readings.book(sheet, sheet.day), (sheet.unit.subject, "telemetry", 5))
    if telemetry and at in telemetry.values:
        evidence.note(telemetry, [at])
        found.append(telemetry.values[at])
    return found


def _need_field(sheet: Sheet, field: str, regulated: Regulated, evidence: Evidence) -> None:
    if absent := [at for at, one in regulated.items() if getattr(one, field) is None]:
        resource = sheet.unit.subject
        wanted = Wanted(RegulationPerformed, resource, f"{field} in regulation_performed of {resource}")
        evidence.miss(wanted, (absent[0], absent[-1] + INTERVAL))
