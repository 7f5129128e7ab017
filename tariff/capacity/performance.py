"""A day's Capacity Performance Payments."""

from collections.abc import Mapping
from functools import partial

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Part
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Board
from tallywatt.events.calendar import HOUR, Instant
from tallywatt.events.catalog.capacity import Condition
from tallywatt.tariff.capacity import performance_working as shown
from tallywatt.tariff.capacity.formulas.performance import Score, by_hour, payment, score, scored_obligation
from tallywatt.tariff.capacity.imports import pool_imports
from tallywatt.tariff.capacity.performers import Performer, performers
from tallywatt.tariff.capacity.ratios import Ratios, ZoneRatios
from tallywatt.tariff.capacity.scarcity import due_scarcity
from tallywatt.tariff.capacity.suppliers import open_until
from tallywatt.tariff.capacity.transfers import Transfers
from tallywatt.tariff.market.parameters import number, switch


class DayPayments(Struct, frozen=True, array_like=True):
    resource: str
    amount: Dollars
    within_obligation: Dollars  # Without the payments for capacity above the obligation.


class Duration(Struct, frozen=True, array_like=True):
    zone: str
    intervals: dict[Condition, int]


PERFORMANCE_PAYMENTS = Board("capacity.payments", DayPayments)  # By month.
SCARCITY_DURATIONS = Board("capacity.durations", Duration)  # By month.


def settle_performance(sheet: Sheet) -> None:
    day = sheet.day
    scarcity = due_scarcity(sheet, day)
    if not scarcity.intervals:
        return
    common = open_until(sheet, day.end)
    wording_2014 = switch(sheet, "capacity.wording_2014", day, common)
    rate = number(sheet, "capacity.performance_rate", day, common)
    if rate is None:
        common.legacy_miss(f"a Capacity Performance Payment Rate for {day.name}, before Pay-for-Performance began")
    everyone = performers(sheet, scarcity, wording_2014)
    zones = {one.zone for one in everyone}
    zones |= {one.zone for declared in scarcity.intervals.values() for one in declared if one.zone}
    find = Ratios(sheet, scarcity, everyone, wording_2014)
    ratios = {zone: find.of_zone(zone) for zone in sorted(zones or {""})}
    conditions = {zone: Evidence(common, scarcity.evidence(zone)) for zone in ratios}
    for zone in ratios:
        sheet.post(SCARCITY_DURATIONS, day.month, Duration(zone, scarcity.durations(zone)), conditions[zone])
    sheet.tabulate("scarcity_intervals", partial(shown.scarcity_rows, ratios, rate))

    # An unregistered resource may be in any zone.
    scored = {one.supplier.resource: one for one in everyone if one.intervals or not one.zone}
    evidence = {name: one.readings() for name, one in scored.items()}
    pool_imports(scored.values(), evidence)
    for name, one in scored.items():
        evidence[name].include(conditions[one.zone])
        if _needs_ratio(one, wording_2014):
            evidence[name].include(ratios[one.zone].evidence)
    scores_of = partial(_scores, ratios, wording_2014)
    transfers = Transfers(sheet, scarcity, everyone, evidence, wording_2014)
    transfers.apply(lambda one: {at: own.score_mw for at, own in scores_of(one, {}).items()})
    for name, one in scored.items():
        scores = scores_of(one, transfers.mw.get(name, {}))
        _enter(sheet, shown.Scored(one, scores, ratios[one.zone], rate or ZERO), evidence[name])


def _obligations_mw(one: Performer, wording_2014: bool) -> tuple[MW, MW]:
    """The obligation that is scored with the resource's energy efficiency, and without it."""
    whole_mw = one.supplier.obligation_mw
    with_mw = scored_obligation(whole_mw, ZERO, wording_2014)
    return with_mw, scored_obligation(whole_mw, one.efficiency.obligation_mw, wording_2014)


def _needs_ratio(one: Performer, wording_2014: bool) -> bool:
    with_mw, without_mw = _obligations_mw(one, wording_2014)
    return bool(without_mw or (with_mw and one.efficiency.scored))


def _scores(
    ratios: Mapping[str, ZoneRatios], wording_2014: bool, one: Performer, transferred_mw: Mapping[Instant, MW]
) -> dict[Instant, Score]:
    """An interval that lacks a reading or a ratio has no score: it is neither paid nor charged."""
    with_mw, without_mw = _obligations_mw(one, wording_2014)
    in_zone, with_efficiency = ratios[one.zone].intervals, one.efficiency.scored
    scores = {}
    for at in one.intervals:
        provided, ratio = one.provided.get(at), in_zone[at].value
        obligation_mw = with_mw if at in with_efficiency else without_mw
        if provided is not None and (ratio is not None or not obligation_mw):
            scores[at] = score(provided.total_mw, obligation_mw, ratio or ZERO, transferred_mw.get(at, ZERO))
    return scores


def _enter(sheet: Sheet, scored: shown.Scored, evidence: Evidence) -> None:
    supplier, scores, rate = scored.performer.supplier, scored.scores, scored.rate
    hourly = _hourly_payments(scores, rate)
    exact = sum(hourly.values(), ZERO)
    above = payment((one.above_obligation_mw for one in scores.values()), rate)
    amount, parts = cents(exact), [Part(hour, part) for hour, part in by_hour(hourly).items()]
    working = partial(shown.working, scored, amount, parts, above)
    supplier.enter(sheet, "capacity.performance", amount, evidence, working, parts)
    sheet.tabulate("performance", partial(shown.performance_rows, scored, evidence))
    sheet.post(
        PERFORMANCE_PAYMENTS,
        sheet.day.month.name,
        DayPayments(supplier.resource, amount, cents(exact - above)),
        evidence,
    )


def _hourly_payments(scores: Mapping[Instant, Score], rate: Price) -> dict[Instant, Dollars]:
    hours: dict[Instant, list[MW]] = {}
    for at, one in scores.items():
        hours.setdefault(at - at % HOUR, []).append(one.score_mw)
    return {hour: payment(scores_mw, rate) for hour, scores_mw in hours.items()}
