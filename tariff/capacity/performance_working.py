"""The explanation and the tables of a day's performance payments."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Part
from tallywatt.engine.money import ZERO, Dollars, Price, cents, figure
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import INTERVALS_PER_HOUR, Instant, eastern, hour_ending, hour_of
from tallywatt.tariff.capacity.formulas.performance import Score, payment
from tallywatt.tariff.capacity.performers import Performer
from tallywatt.tariff.capacity.ratios import ZoneRatios


class Scored(NamedTuple):
    performer: Performer
    scores: Mapping[Instant, Score]
    ratios: ZoneRatios
    rate: Price


def working(scored: Scored, amount: Dollars, parts: Sequence[Part], above: Dollars) -> Working:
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


def performance_rows(scored: Scored, evidence: Evidence) -> Iterator[Row]:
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


def scarcity_rows(ratios: Mapping[str, ZoneRatios], rate: Price | None) -> Iterator[Row]:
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


def _formula(scored: Scored, slots: Sequence[Instant]) -> str:
    total_mw = sum((scored.scores[at].score_mw for at in slots), ZERO)
    return f"{figure(total_mw)} MW of five-minute scores × ${figure(scored.rate)}/MWh / {INTERVALS_PER_HOUR}"


def _hour_working(scored: Scored, part: Part) -> Working:
    slots = [at for at in scored.scores if hour_of(at) == part.hour]
    rows = [_interval_row(scored, at) for at in slots]
    return Working(
        f"Hour ending {hour_ending(part.hour)}", part.amount, "III.13.7.2.4", _formula(scored, slots), rows=rows
    )


def _interval_row(scored: Scored, at: Instant) -> Row:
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


def _computed_ratios(scored: Scored) -> Iterator[Row]:
    for at, score in scored.scores.items():
        ratio = scored.ratios.intervals[at]
        if ratio.terms is not None and score.obligation_mw:
            yield {"start": eastern(at), **ratio.terms._asdict(), "balancing_ratio": ratio.value}
