"""A day's Capacity Performance Bilaterals, III.13.5.3."""

from collections.abc import Callable, Iterable, Mapping

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.capacity_performance import SCORE_TRANSFERS_SHELF, PerformanceScoreTransferred
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.capacity.performers import Performer
from tallywatt.tariff.capacity.scarcity import Scarcity


def allowed_transfers(score_mw: MW, requested_mw: Mapping[str, MW]) -> dict[str, MW]:
    """III.13.5.3.1: a resource can give away no more than its positive score. Its bilaterals are cut alike."""
    available_mw, total_mw = max(score_mw, ZERO), sum(requested_mw.values(), ZERO)
    if total_mw <= available_mw:
        return dict(requested_mw)
    return {receiver: mw * available_mw / total_mw for receiver, mw in requested_mw.items()}


class Transfers:
    """The MW of score that each resource received, or gave if negative.

    A portfolio need not hold the other party. Its side is then taken as ISO-NE confirmed it.
    """

    def __init__(
        self,
        sheet: Sheet,
        scarcity: Scarcity,
        everyone: Iterable[Performer],
        evidence: Mapping[str, Evidence],
        refusal: str,
    ) -> None:
        """`evidence` is that of each resource with a score. `refusal` says why no bilateral counts, if none does."""
        self._unit, self._scarcity, self._evidence = sheet.unit, scarcity, evidence
        self._everyone = {one.key: one for one in everyone}
        self._requested: dict[str, dict[str, Series[MW]]] = {}
        self.mw: dict[str, dict[Instant, MW]] = {}
        listed = sheet.series(PerformanceScoreTransferred, SCORE_TRANSFERS_SHELF.book("", sheet.day))
        for giver, receiver in sorted((str(giver), str(receiver)) for giver, receiver in listed):
            series = listed[giver, receiver]
            slots = [at for at in scarcity.intervals if at in series.values]
            if not slots:
                continue
            if refusal:
                self._notice(f"{refusal}, so one is left out", giver, receiver)
                continue
            self._requested.setdefault(giver, {})[receiver] = series
            between = f"from {giver} to {receiver}"
            wanted = Wanted(PerformanceScoreTransferred, giver, f"performance_score_transferred {between}")
            for party in evidence.keys() & {giver, receiver}:
                evidence[party].note(series, slots, wanted)
                if self._everyone.keys() >= {giver, receiver}:
                    continue
                if sheet.scope != "market":
                    evidence[party].notice(f"assumes that the outsider's score allows the bilateral {between}")
                else:
                    evidence[party].miss(Wanted(None, "", f"a score for the other party to the bilateral {between}"))

    def apply(self, own_scores: Callable[[Performer], Mapping[Instant, MW]]) -> None:
        """`own_scores` gives a resource's known scores before any bilateral."""
        statuses = {name: self._evidence[name].quality().status for name in self._evidence.keys() & self._requested}
        for giver, requested in self._requested.items():
            scores = own_scores(self._everyone[giver]) if giver in self._everyone else None
            for at in self._scarcity.intervals:
                wanted = {receiver: series.values[at] for receiver, series in requested.items() if at in series.values}
                self._move(giver, wanted, at, scores)
            for receiver in self._evidence.keys() & requested:
                if giver in self._evidence:
                    self._evidence[receiver].cite(self._unit, [self._evidence[giver]])
                    self._evidence[giver].cite(self._unit, [self._everyone[receiver].basis])
                if statuses.get(giver) == "incomplete":
                    words = f"a complete score of {giver}, which transfers some of it"
                    self._evidence[receiver].miss(Wanted(None, giver, words))
                elif statuses.get(giver) == "provisional":
                    self._evidence[receiver].mark_provisional()

    def _move(self, giver: str, wanted: dict[str, MW], at: Instant, scores: Mapping[Instant, MW] | None) -> None:
        allowed = {receiver: mw for receiver, mw in wanted.items() if self._same_condition(at, giver, receiver)}
        if scores is not None:
            allowed = allowed_transfers(scores.get(at, ZERO), allowed)
        for receiver, wanted_mw in wanted.items():
            mw = allowed.get(receiver, ZERO)
            if mw != wanted_mw:
                cause = "to the giver's positive score" if receiver in allowed else "where the two share no condition"
                self._notice(f"the score bilateral from {giver} to {receiver} is cut {cause}", giver, receiver)
            for party, signed_mw in ((giver, -mw), (receiver, mw)):
                moved = self.mw.setdefault(party, {})
                moved[at] = moved.get(at, ZERO) + signed_mw

    def _same_condition(self, at: Instant, *parties: str) -> bool:
        """III.13.5.3.1: one condition covers both."""
        known = [self._everyone[party] for party in parties if party in self._everyone]
        declared = self._scarcity.intervals[at]
        under = [
            {
                (one.condition, party.zone if one.condition == "zonal" else None)
                for one in declared
                if one.zone in (None, party.zone) and at in party.intervals
            }
            for party in known
        ]
        return bool(under and set.intersection(*under))

    def _notice(self, text: str, *parties: str) -> None:
        for party in self._evidence.keys() & parties:
            self._evidence[party].notice(text)
