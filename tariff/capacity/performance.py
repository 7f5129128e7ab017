"""III.13.7.2.6: a day's Capacity Performance Payments, with their explanations and tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Part
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents, figure
from tallywatt.engine.sheet import Figure, Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.engine.units import Board
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import (
    HOUR,
    INTERVAL,
    INTERVALS_PER_HOUR,
    Instant,
    describe,
    eastern,
    hour_ending,
    hour_of,
)
from tallywatt.events.catalog.capacity import SCARCITY_SHELF, Condition
from tallywatt.events.catalog.capacity_performance import SCORE_TRANSFERS_SHELF, PerformanceScoreTransferred
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.facts import Wanted
from tallywatt.tariff.capacity.imports import pool_imports
from tallywatt.tariff.capacity.lines import PERFORMANCE
from tallywatt.tariff.capacity.performers import Performer, performers
from tallywatt.tariff.capacity.proposals import (
    BILATERALS_ENDED,
    CUT_RATE,
    EXPORTS_CHARGED,
    PROPOSALS,
    RATE_CUT,
    RATIO_CAPPED,
)
from tallywatt.tariff.capacity.provided import CAPACITY_PROVIDED, TRADES_PROVIDED, Trade
from tallywatt.tariff.capacity.ratios import Ratios, ZoneRatios
from tallywatt.tariff.capacity.scarcity import due_scarcity
from tallywatt.tariff.capacity.scores import DayScores, Earned, Score, Scoring, earned, needs_ratio, payment
from tallywatt.tariff.capacity.suppliers import by_hour, open_until
from tallywatt.tariff.capacity.wordings import wording_on
from tallywatt.tariff.market.parameters import number


class DayPayments(Struct, frozen=True, array_like=True):
    key: str
    earned: Earned
    supposed: dict[str, Earned]  # By the parameter of each pending proposal that would change it.
    trade: Trade | None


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
    reads=[CAPACITY_PROVIDED, TRADES_PROVIDED],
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
    elif RATE_CUT.applies(sheet, common):
        rate = CUT_RATE
    everyone, spared = _without_pending_exports(sheet, performers(sheet, scarcity, wording))
    zones = {one.zone for one in everyone}
    zones |= {one.zone for declared in scarcity.intervals.values() for one in declared if one.zone}
    find = Ratios(sheet, scarcity, everyone, wording)
    ratios = {zone: find.of_zone(zone) for zone in sorted(zones or {""})}
    conditions = {zone: Evidence(common, scarcity.evidence(zone)) for zone in ratios}
    for zone in ratios:
        sheet.post(SCARCITY_DURATIONS, day.month, Duration(zone, scarcity.durations(zone)), conditions[zone])
    sheet.tabulate("scarcity_intervals", partial(_scarcity_rows, ratios, rate))

    # An unregistered resource may be in any zone.
    scored = {one.key: one for one in everyone if one.intervals or not one.zone}
    evidence = {key: one.readings() for key, one in scored.items()}
    pool_imports(scored.values(), evidence)
    for key, one in scored.items():
        evidence[key].include(conditions[one.zone])
        if needs_ratio(one, wording):
            evidence[key].include(ratios[one.zone].evidence)
            if spared:
                evidence[key].notice(EXPORTS_CHARGED.notice("the ratio would be adjusted by a rule not yet known"))
    scoring = Scoring(scarcity, everyone, ratios, wording, rate or ZERO, BILATERALS_ENDED.applies(sheet, common))
    scores = scoring.scores(sheet, evidence)
    supposed = _under_proposals(sheet, scoring, scores)
    for key, one in scored.items():
        _enter(sheet, _Scored(one, scores[key], ratios[one.zone], scoring.rate), supposed[key], evidence[key])
    for one in spared:
        _enter_spared_export(sheet, one, scoring.rate, Evidence(common, scarcity.evidence(one.zone), one.basis))


def _without_pending_exports(sheet: Sheet, everyone: list[Performer]) -> tuple[list[Performer], list[Performer]]:
    """Those that count, and the exports that only a pending proposal would charge."""
    if not EXPORTS_CHARGED.is_pending(sheet):
        return everyone, []
    exports = {one.key: one for one in everyone if one.trade and one.trade.is_export}
    return [one for one in everyone if one.key not in exports], list(exports.values())


def _under_proposals(sheet: Sheet, scoring: Scoring, scores: DayScores) -> dict[str, dict[str, Earned]]:
    """What each performer would earn under each pending proposal, taken singly."""
    changed = {RATE_CUT: replace(scoring, rate=CUT_RATE)}
    if any((ratio.value or ZERO) > 1 for zone in scoring.ratios.values() for ratio in zone.intervals.values()):
        changed[RATIO_CAPPED] = replace(scoring, highest_ratio=Decimal(1))
    if sheet.series(PerformanceScoreTransferred, SCORE_TRANSFERS_SHELF.book("", sheet.day)):
        changed[BILATERALS_ENDED] = replace(scoring, bilaterals_ended=True)
    supposed: dict[str, dict[str, Earned]] = {key: {} for key in scores}
    for proposal, other in changed.items():
        if proposal.is_pending(sheet):
            rescored = scores if proposal is RATE_CUT else other.scores(sheet, {key: Evidence() for key in scores})
            for one in (one for one in scoring.everyone if one.key in scores):
                supposed[one.key][proposal.parameter] = earned(one, rescored[one.key], other.rate)
    return supposed


def _enter(sheet: Sheet, scored: _Scored, supposed: dict[str, Earned], evidence: Evidence) -> None:
    one, supplier = scored.performer, scored.performer.supplier
    own = earned(one, scored.scores, scored.rate)
    supposed = {parameter: other for parameter, other in supposed.items() if other != own}
    of_line = Evidence(evidence)  # These notices speak of this amount, so the month's lines do not inherit them.
    for parameter, other in supposed.items():
        PROPOSALS[parameter].compare(own.amount, other.amount, of_line)
    if own.amount and not (supplier.obligations or supplier.forgotten or one.trade):
        of_line.notice(f"assumes that {one.key} has no obligation in {sheet.month}, and serves no other resource's")
    parts = [Part(hour, part) for hour, part in by_hour(_hourly_payments(scored.scores, scored.rate)).items()]
    working = partial(_working, scored, own.amount, parts, own.amount - own.within_obligation)
    supplier.enter(sheet, PERFORMANCE, own.amount, of_line, working, parts)
    sheet.tabulate("performance", partial(_performance_rows, scored, evidence))
    sheet.offer(partial(_interval_payments, scored, evidence))
    sheet.post(PERFORMANCE_PAYMENTS, sheet.month, DayPayments(one.key, own, supposed, one.trade), evidence)


def _enter_spared_export(sheet: Sheet, one: Performer, rate: Price, evidence: Evidence) -> None:
    EXPORTS_CHARGED.compare(ZERO, cents(payment((one.provided[at].total_mw for at in one.intervals), rate)), evidence)
    working = partial(Working, "Capacity Performance Payment", ZERO, "III.13.7.2.2", "An export is not scored")
    one.supplier.enter(sheet, PERFORMANCE, ZERO, evidence, working)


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
    if list(one.assets) not in ([], [one.key]):
        inputs.append(Working("Assets", None, "III.13.7.2.2", ", ".join(one.assets)))
    if terms := list(_computed_ratios(scored)):
        ratio = "(load + reserve requirement) / total obligation"
        inputs.append(Working("Terms of the Capacity Balancing Ratios", None, "III.13.7.2.3", ratio, rows=terms))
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
            "capacity_zone": one.zone,
            "transferred_mw": score.transferred_mw if score else None,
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
            "ratio_source": ratio.source,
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


def _interval_payments(scored: _Scored, evidence: Evidence) -> Iterator[Figure]:
    """Each is named by its interval's start."""
    supplier = scored.performer.supplier
    for at, score in scored.scores.items():
        label, amount = f"The payment for {describe(at, at + INTERVAL)}", cents(payment([score.score_mw], scored.rate))
        formula = f"a score of {figure(score.score_mw)} MW × ${figure(scored.rate)}/MWh / {INTERVALS_PER_HOUR}"
        working = Working(label, amount, "III.13.7.2.6", formula, rows=[_interval_row(scored, at)])
        yield Figure(eastern(at).isoformat(), PERFORMANCE, supplier.participant, supplier.resource, evidence, working)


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
        "ratio_source": ratio.source,
        "owed_mw": score.owed_mw,
        "transferred_mw": score.transferred_mw or None,
        "score_mw": score.score_mw,
    }


def _computed_ratios(scored: _Scored) -> Iterator[Row]:
    for at, score in scored.scores.items():
        ratio = scored.ratios.intervals[at]
        if ratio.terms is not None and score.obligation_mw:
            yield {"start": eastern(at), **ratio.terms._asdict(), "balancing_ratio": ratio.value}
