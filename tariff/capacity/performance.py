"""III.13.7.2.4 to III.13.7.2.6: a day's Capacity Performance Payments."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Part
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.engine.units import Board
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Instant, eastern, hour_ending, hour_of
from tallywatt.events.catalog.capacity import SCARCITY_SHELF, Condition
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.facts import Wanted
from tallywatt.tariff.capacity.lines import PERFORMANCE
from tallywatt.tariff.capacity.performers import Performer, performers, pool_imports
from tallywatt.tariff.capacity.provided import CAPACITY_PROVIDED
from tallywatt.tariff.capacity.ratios import Ratios, ZoneRatios
from tallywatt.tariff.capacity.scarcity import due_scarcity
from tallywatt.tariff.capacity.suppliers import by_hour, open_until
from tallywatt.tariff.capacity.transfers import Transfers
from tallywatt.tariff.capacity.wordings import Wording, wording_on
from tallywatt.tariff.market.parameters import number


class Score(Struct, frozen=True, gc=False):
    """One resource's five-minute interval."""

    obligation_mw: MW
    owed_mw: MW
    transferred_mw: MW  # Received, or given if negative.
    score_mw: MW
    above_obligation_mw: MW  # The part of the score that the stop-loss leaves out.


def scored_obligation(obligation_mw: MW, excluded_efficiency_mw: MW, wording: Wording) -> MW:
    """III.13.7.2.4: the obligation without excluded energy efficiency and, as amended, not less than zero."""
    scored_mw = obligation_mw - excluded_efficiency_mw
    return max(scored_mw, ZERO) if wording.floors_obligation else scored_mw


def score(provided_mw: MW, obligation_mw: MW, ratio: Decimal, transferred_mw: MW = ZERO) -> Score:
    """III.13.7.2.4: capacity provided less the obligation times the balancing ratio, moved by any bilaterals."""
    owed_mw = obligation_mw * ratio
    credited_mw = provided_mw + transferred_mw
    above_mw = max(credited_mw - max(obligation_mw, ZERO), ZERO)
    return Score(obligation_mw, owed_mw, transferred_mw, credited_mw - owed_mw, above_mw)


def payment(scores_mw: Iterable[MW], rate: Price) -> Dollars:
    """III.13.7.2.6: each five-minute score times the rate of III.13.7.2.5, unrounded."""
    return sum(scores_mw, ZERO) * rate / INTERVALS_PER_HOUR


class DayPayments(Struct, frozen=True, array_like=True):
    resource: str
    amount: Dollars
    within_obligation: Dollars  # Without the payments for capacity above the obligation.


class Duration(Struct, frozen=True, array_like=True):
    zone: str
    intervals: dict[Condition, int]


PERFORMANCE_PAYMENTS = Board("capacity.payments", DayPayments)  # By month.
SCARCITY_DURATIONS = Board("capacity.durations", Duration)  # By month.


class _Scored(NamedTuple):
    performer: Performer
    scores: Mapping[Instant, Score]
    ratios: ZoneRatios
    rate: Price


@pool_step(
    "capacity.performance",
    each_day(SCARCITY_SHELF),
    reads=[CAPACITY_PROVIDED],
    posts=[PERFORMANCE_PAYMENTS, SCARCITY_DURATIONS],
    enters=[PERFORMANCE],
)
def settle_performance(sheet: Sheet) -> None:
    day = sheet.day
    scarcity = due_scarcity(sheet, day)
    if not scarcity.intervals:
        return
    common = open_until(sheet, day.end)
    wording = wording_on(sheet, day, common)
    rate = number(sheet, "capacity.performance_rate", day, common)
    if rate is None:
        words = f"a Capacity Performance Payment Rate for {day}, before Pay-for-Performance began"
        common.miss(Wanted(ParameterSet, "capacity.performance_rate", words), day)
    everyone = performers(sheet, scarcity, wording)
    zones = {one.zone for one in everyone}
    zones |= {one.zone for declared in scarcity.intervals.values() for one in declared if one.zone}
    find = Ratios(sheet, scarcity, everyone, wording)
    ratios = {zone: find.of_zone(zone) for zone in sorted(zones or {""})}
    conditions = {zone: Evidence(common, scarcity.evidence(zone)) for zone in ratios}
    for zone in ratios:
        sheet.post(SCARCITY_DURATIONS, day.month, Duration(zone, scarcity.durations(zone)), conditions[zone])
    sheet.tabulate("scarcity_intervals", partial(_scarcity_rows, ratios, rate))

    # An unregistered resource may be in any zone.
    scored = {one.supplier.resource: one for one in everyone if one.intervals or not one.zone}
    evidence = {name: one.readings() for name, one in scored.items()}
    pool_imports(scored.values(), evidence)
    for name, one in scored.items():
        evidence[name].include(conditions[one.zone])
        if _needs_ratio(one, wording):
            evidence[name].include(ratios[one.zone].evidence)
    scores_of = partial(_scores, ratios, wording)
    transfers = Transfers(sheet, scarcity, everyone, evidence, wording)
    transfers.apply(lambda one: {at: own.score_mw for at, own in scores_of(one, {}).items()})
    for name, one in scored.items():
        scores = scores_of(one, transfers.mw.get(name, {}))
        _enter(sheet, _Scored(one, scores, ratios[one.zone], rate or ZERO), evidence[name])


def _obligations_mw(one: Performer, wording: Wording) -> tuple[MW, MW]:
    """The obligation that is scored with the resource's energy efficiency, and without it."""
    whole_mw = one.supplier.obligation_mw
    with_mw = scored_obligation(whole_mw, ZERO, wording)
    return with_mw, scored_obligation(whole_mw, one.efficiency.obligation_mw, wording)


def _needs_ratio(one: Performer, wording: Wording) -> bool:
    with_mw, without_mw = _obligations_mw(one, wording)
    return bool(without_mw or (with_mw and one.efficiency.scored))


def _scores(
    ratios: Mapping[str, ZoneRatios], wording: Wording, one: Performer, transferred_mw: Mapping[Instant, MW]
) -> dict[Instant, Score]:
    """An interval that lacks a reading or a ratio has no score: it is neither paid nor charged."""
    with_mw, without_mw = _obligations_mw(one, wording)
    in_zone, with_efficiency = ratios[one.zone].intervals, one.efficiency.scored
    scores = {}
    for at in one.intervals:
        provided, ratio = one.provided.get(at), in_zone[at].value
        obligation_mw = with_mw if at in with_efficiency else without_mw
        if provided is not None and (ratio is not None or not obligation_mw):
            scores[at] = score(provided.total_mw, obligation_mw, ratio or ZERO, transferred_mw.get(at, ZERO))
    return scores


def _enter(sheet: Sheet, scored: _Scored, evidence: Evidence) -> None:
    supplier, scores, rate = scored.performer.supplier, scored.scores, scored.rate
    hourly = _hourly_payments(scores, rate)
    exact = sum(hourly.values(), ZERO)
    above = payment((one.above_obligation_mw for one in scores.values()), rate)
    amount, parts = cents(exact), [Part(hour, part) for hour, part in by_hour(hourly).items()]
    working = partial(_working, scored, amount, parts, above)
    supplier.enter(sheet, PERFORMANCE, amount, evidence, working, parts)
    sheet.tabulate("performance", partial(_performance_rows, scored, evidence))
    posted = DayPayments(supplier.resource, amount, cents(exact - above))
    sheet.post(PERFORMANCE_PAYMENTS, sheet.month, posted, evidence)


def _hourly_payments(scores: Mapping[Instant, Score], rate: Price) -> dict[Instant, Dollars]:
    hours: dict[Instant, list[MW]] = {}
    for at, one in scores.items():
        hours.setdefault(at - at % HOUR, []).append(one.score_mw)
    return {hour: payment(scores_mw, rate) for hour, scores_mw in hours.items()}


def _working(scored: _Scored, amount: Dollars, parts: Sequence[Part], above: Dollars) -> Working:
    one = scored.performer
    formula = _formula(scored, list(scored.scores))
    if unscored := len(one.intervals) - len(scored.scores):
        formula += f"; {unscored} of {len(one.intervals)} intervals lack an input, and are neither paid nor charged"
    inputs = [
        Working("Capacity Supply Obligation, MW", one.supplier.obligation_mw, "III.13.7.2.4"),
        Working("Capacity Performance Payment Rate, $/MWh", scored.rate, "III.13.7.2.5"),
        Working("Paid for capacity above the obligation", cents(above), "III.13.7.3.1", "Outside the stop-loss"),
    ]
    if one.efficiency.obligation_mw:
        inputs.append(Working("Obligation of energy efficiency, MW", one.efficiency.obligation_mw, "III.13.7.2.4"))
    if list(one.assets) not in ([], [one.supplier.resource]):
        inputs.append(Working("Assets", None, "III.13.7.2.2", ", ".join(one.assets)))
    if terms := list(_computed_ratios(scored)):
        ratio = "(load + reserve requirement) / total obligation"
        inputs.append(Working("Computed Capacity Balancing Ratios", None, "III.13.7.2.3", ratio, rows=terms))
    hours = [_hour_working(scored, part) for part in parts]
    return Working("Capacity Performance Payment", amount, "III.13.7.2.6", formula, hours, inputs)


def _performance_rows(scored: _Scored, evidence: Evidence) -> Iterator[Row]:
    one, status = scored.performer, evidence.quality().status
    for at in one.intervals:
        score, provided = scored.scores.get(at), one.provided.get(at)
        yield {
            "participant": one.supplier.participant,
            "resource": one.supplier.resource,
            "start": eastern(at),
            "provided_mw": provided.total_mw if provided else None,
            "obligation_mw": score.obligation_mw if score else one.supplier.obligation_mw,
            "owed_mw": score.owed_mw if score else None,
            "score_mw": score.score_mw if score else None,
            "amount": cents(payment([score.score_mw], scored.rate)) if score else None,
            "status": status,
        }


def _scarcity_rows(ratios: Mapping[str, ZoneRatios], rate: Price | None) -> Iterator[Row]:
    """The unnamed zone, of unregistered resources, is shown only where no zone is known."""
    zones = [zone for zone in ratios if zone] or ratios
    for at, zone in sorted((at, name) for name in zones for at in ratios[name].intervals):
        ratio = ratios[zone].intervals[at]
        yield {
            "start": eastern(at),
            "capacity_zone": zone,
            "condition": ratio.condition,
            "balancing_ratio": ratio.value,
            "rate": rate,
        }


def _formula(scored: _Scored, slots: Sequence[Instant]) -> str:
    total_mw = sum((scored.scores[at].score_mw for at in slots), ZERO)
    return f"{figure(total_mw)} MW of five-minute scores × ${figure(scored.rate)}/MWh / {INTERVALS_PER_HOUR}"


def _hour_working(scored: _Scored, part: Part) -> Working:
    slots = [at for at in scored.scores if hour_of(at) == part.hour]
    rows = [_interval_row(scored, at) for at in slots]
    return Working(
        f"Hour ending {hour_ending(part.hour)}", part.amount, "III.13.7.2.4", _formula(scored, slots), rows=rows
    )


def _interval_row(scored: _Scored, at: Instant) -> Row:
    provided, score, ratio = scored.performer.provided[at], scored.scores[at], scored.ratios.intervals[at]
    return {
        "start": eastern(at),
        "condition": ratio.condition,
        "metered_mw": provided.metered_mw,
        "reserve_mw": provided.reserve_mw,
        "provided_mw": provided.total_mw,
        "obligation_mw": score.obligation_mw,
        "balancing_ratio": ratio.value,
        "owed_mw": score.owed_mw,
        "transferred_mw": score.transferred_mw or None,
        "score_mw": score.score_mw,
    }


def _computed_ratios(scored: _Scored) -> Iterator[Row]:
    for at, score in scored.scores.items():
        ratio = scored.ratios.intervals[at]
        if ratio.terms is not None and score.obligation_mw:
            yield {"start": eastern(at), **ratio.terms._asdict(), "balancing_ratio": ratio.value}
