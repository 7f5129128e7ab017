"""III.13.7.2.4 to III.13.7.2.6: Capacity Performance Scores, and what they are paid."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import INTERVALS_PER_HOUR, Instant
from tallywatt.tariff.capacity.performers import Performer
from tallywatt.tariff.capacity.ratios import ZoneRatios
from tallywatt.tariff.capacity.scarcity import Scarcity
from tallywatt.tariff.capacity.transfers import Transfers
from tallywatt.tariff.capacity.wordings import Wording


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


DayScores: TypeAlias = dict[str, dict[Instant, Score]]  # By the performer's key.


class Earned(NamedTuple):
    amount: Dollars
    within_obligation: Dollars  # Without the payments for capacity above the obligation. The stop-loss limits this.


def earned(one: Performer, scores: Mapping[Instant, Score], rate: Price) -> Earned:
    """III.13.7.2.6, III.13.7.3.1: a day's payment, rounded once. A transaction has no obligation, so no stop-loss."""
    exact = payment((each.score_mw for each in scores.values()), rate)
    above = exact if one.trade else payment((each.above_obligation_mw for each in scores.values()), rate)
    return Earned(cents(exact), cents(exact - above))


@dataclass(frozen=True)
class Scoring:
    """All that a day's scores follow from. `dataclasses.replace` gives the day under a proposed rule."""

    scarcity: Scarcity
    everyone: Sequence[Performer]
    ratios: Mapping[str, ZoneRatios]
    wording: Wording
    rate: Price
    bilaterals_ended: bool
    highest_ratio: Decimal | None = None

    def scores(self, sheet: Sheet, evidence: Mapping[str, Evidence]) -> DayScores:
        """After bilaterals, for each performer whose key is in `evidence`."""
        refusal = "score bilaterals have ended" if self.bilaterals_ended else ""
        if not self.wording.has_score_bilaterals:
            refusal = f"the {self.wording.year} wording has no score bilaterals"
        transfers = Transfers(sheet, self.scarcity, self.everyone, evidence, refusal)
        transfers.apply(lambda one: {at: own.score_mw for at, own in self._scores(one, {}).items()})
        scored = (one for one in self.everyone if one.key in evidence)
        return {one.key: self._scores(one, transfers.mw.get(one.key, {})) for one in scored}

    def _scores(self, one: Performer, transferred_mw: Mapping[Instant, MW]) -> dict[Instant, Score]:
        """An interval that lacks a reading or a ratio has no score: it is neither paid nor charged."""
        with_mw, without_mw = _obligations_mw(one, self.wording)
        in_zone, with_efficiency = self.ratios[one.zone].intervals, one.efficiency.scored
        scores = {}
        for at in one.intervals:
            provided, ratio = one.provided.get(at), in_zone[at].value
            if ratio and self.highest_ratio:
                ratio = min(ratio, self.highest_ratio)
            obligation_mw = with_mw if at in with_efficiency else without_mw
            if provided is not None and (ratio is not None or not obligation_mw):
                scores[at] = score(provided.total_mw, obligation_mw, ratio or ZERO, transferred_mw.get(at, ZERO))
        return scores


def needs_ratio(one: Performer, wording: Wording) -> bool:
    with_mw, without_mw = _obligations_mw(one, wording)
    return bool(without_mw or (with_mw and any(at in one.efficiency.scored for at in one.intervals)))


def _obligations_mw(one: Performer, wording: Wording) -> tuple[MW, MW]:
    """The obligation that is scored with the resource's energy efficiency, and without it."""
    whole_mw = one.supplier.obligation_mw
    with_mw = scored_obligation(whole_mw, ZERO, wording)
    return with_mw, scored_obligation(whole_mw, one.efficiency.obligation_mw, wording)
