"""What stands in for a Capacity Balancing Ratio until ISO-NE publishes it: an estimate, or else an assumption."""

from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.capacity import Condition
from tallywatt.events.catalog.ratio_terms import (
    RATIO_TERMS_SHELF,
    TOTAL_OBLIGATIONS,
    ReserveRequirementPosted,
    SystemLoadPosted,
    TotalObligationPublished,
)
from tallywatt.events.facts import Series
from tallywatt.tariff.market.parameters import number

ASSUMED_RATIO = "capacity.assumed_balancing_ratio"
TOTAL_OBLIGATION = "capacity.total_obligation_mw"


class Terms(NamedTuple):
    load_mw: MW
    reserve_requirement_mw: MW
    total_obligation_mw: MW


class StandIns:
    """Whatever is taken from here makes the evidence provisional, and says so in a notice."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._book = sheet, RATIO_TERMS_SHELF.book("", sheet.day)

    def estimate(self, condition: Condition, at: Instant, flagged_mw: MW | None, evidence: Evidence) -> Terms | None:
        """III.13.7.2.3(a) and (b) on public figures. `flagged_mw` is the requirement that came with the condition.

        The public load is New England's, so a zonal ratio has no estimate.
        """
        if condition == "zonal":
            return None
        load = self._sheet.readings(SystemLoadPosted, "", self._sheet.day)
        posted = self._requirement(condition, at) if flagged_mw is None else None
        requirement_mw = posted.values[at] if posted else flagged_mw
        if at not in load.values or requirement_mw is None or self._total_obligation is None:
            return None
        total_mw, basis = self._total_obligation
        evidence.include(basis)
        for series in filter(None, (load, posted)):
            evidence.note(series, (at,))
        return Terms(load.values[at], requirement_mw, total_mw)

    def assumption(self, evidence: Evidence) -> Decimal | None:
        ratio = number(self._sheet, ASSUMED_RATIO, self._sheet.day, evidence)
        if ratio is not None:
            _stands_in(evidence, f"assumed to be {figure(ratio)}")
        return ratio

    def _requirement(self, condition: Condition, at: Instant) -> Series[MW] | None:
        posted = self._sheet.series(ReserveRequirementPosted, self._book)
        best_first = (posted.get((condition, quality)) for quality in ("final", "preliminary"))
        return next((series for series in best_first if series and at in series.values), None)

    @cached_property
    def _total_obligation(self) -> tuple[MW, Evidence] | None:
        """The parameter, or else the figure of the latest month up to this one."""
        sheet, evidence = self._sheet, Evidence()
        total_mw, origin = number(sheet, TOTAL_OBLIGATION, sheet.day, evidence), "as set"
        if total_mw is None:
            published = sheet.records(TotalObligationPublished, TOTAL_OBLIGATIONS)
            earlier = [fact for fact in published if fact.value.month <= sheet.month.name]
            if not earlier:
                return None
            latest = evidence.use(max(earlier, key=lambda fact: fact.value.month))
            total_mw, origin = latest.mw, f"as published for {latest.month}"
        _stands_in(evidence, f"estimated from the public load and a total obligation of {figure(total_mw)} MW {origin}")
        return total_mw, evidence


def _stands_in(evidence: Evidence, how: str) -> None:
    evidence.mark_provisional()
    evidence.notice(f"the balancing ratio is not published yet, and is {how}")
