"""III.13.7.2.3: the Capacity Balancing Ratio of each zone and interval: published, computed, estimated or assumed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Literal, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Unit
from tallywatt.events.calendar import INTERVAL, Instant
from tallywatt.events.catalog.capacity import ONE_KW, Condition, ScarcityFlagged
from tallywatt.events.facts import Series, Wanted, rank
from tallywatt.tariff.capacity.performers import Performer
from tallywatt.tariff.capacity.scarcity import Declared, Scarcity
from tallywatt.tariff.capacity.stand_ins import StandIns, Terms
from tallywatt.tariff.capacity.wordings import Wording
from tallywatt.tariff.market.parameters import switch

RatioSource: TypeAlias = Literal["published", "computed", "estimated", "assumed"]  # The best first.


def balancing_ratio(terms: Terms) -> Decimal:
    """III.13.7.2.3, (a) and (b): load plus reserve requirement, over a total obligation that is above zero."""
    return (terms.load_mw + terms.reserve_requirement_mw) / terms.total_obligation_mw


def zonal_terms(provided_mw: MW, net_import_mw: MW, requirement_mw: MW, support_mw: MW, obligation_mw: MW) -> Terms:
    """III.13.7.2.3(c): imports from outside New England add to load, and reserve support lowers the requirement."""
    return Terms(provided_mw + max(net_import_mw, ZERO), requirement_mw - support_mw, obligation_mw)


def governing_conditions(present: Collection[Condition], wording: Wording) -> list[Condition]:
    """III.13.7.2.3(d): the conditions whose ratios count when several apply in a zone.

    The minimum total requirement outranks the ten-minute one. In some wordings the zonal one outranks both.
    """
    zonal: list[Condition] = ["zonal"] if "zonal" in present else []
    if zonal and wording.zonal_ratio_outranks:
        return zonal
    system_wide: tuple[Condition, ...] = ("minimum_total", "ten_minute")
    return [condition for condition in system_wide if condition in present][:1] + zonal


def applicable_ratio(governing: Mapping[Condition, Decimal], capped: bool) -> tuple[Condition, Decimal]:
    """III.13.7.2.3(d), as amended: the higher of the governing ratios, and at most one where the cap applies."""
    condition = max(governing, key=governing.__getitem__)
    return condition, min(governing[condition], Decimal(1)) if capped else governing[condition]


@dataclass(frozen=True, slots=True)
class Ratio:
    condition: Condition  # The one that sets it.
    value: Decimal | None
    source: RatioSource | None = None
    terms: Terms | None = None  # Of a computed or estimated ratio.


@dataclass(frozen=True, slots=True)
class ZoneRatios:
    intervals: dict[Instant, Ratio]
    evidence: Evidence


class Ratios:
    def __init__(self, sheet: Sheet, scarcity: Scarcity, everyone: Sequence[Performer], wording: Wording) -> None:
        self._sheet, self._scarcity, self._everyone, self._wording = sheet, scarcity, everyone, wording
        self._areas: dict[str | None, _Area] = {}
        self._stand_ins = StandIns(sheet)

    def of_zone(self, zone: str) -> ZoneRatios:
        evidence = Evidence()
        capped = switch(self._sheet, "capacity.balancing_ratio_capped", self._sheet.day, evidence)
        intervals: dict[Instant, Ratio] = {}
        unknown: dict[Condition, list[Instant]] = {}
        computed: dict[_Area, list[Instant]] = {}
        for at, declared in self._scarcity.in_zone(zone).items():
            governing = governing_conditions({one.condition for one in declared}, self._wording)
            found = {condition: self._ratio(condition, declared, zone, at, evidence) for condition in governing}
            for condition, ratio in found.items():
                if ratio.value is None:
                    unknown.setdefault(condition, []).append(at)
                elif ratio.source == "computed":
                    computed.setdefault(self._area(condition, zone), []).append(at)
            intervals[at] = Ratio(governing[0], None)
            if known := {condition: ratio.value for condition, ratio in found.items() if ratio.value is not None}:
                condition, value = applicable_ratio(known, capped)
                intervals[at] = Ratio(condition, value, found[condition].source, found[condition].terms)
        wanted = "balancing_ratio" + (" or reserve_requirement_mw" if self._sheet.scope == "market" else "")
        for condition, slots in unknown.items():
            words = f"{wanted} of the {condition} scarcity condition"
            evidence.need(Series(Wanted(ScarcityFlagged, zone, words), INTERVAL), slots)
        for area, slots in computed.items():
            evidence.include(area.evidence(self._sheet.unit, tuple(slots)))
        return ZoneRatios(intervals, evidence)

    def _ratio(
        self, condition: Condition, declared: Sequence[Declared], zone: str, at: Instant, evidence: Evidence
    ) -> Ratio:
        alike = [one for one in declared if one.condition == condition]
        if published := _best(alike, "balancing_ratio", evidence):
            return Ratio(condition, published.figures.balancing_ratio, "published")
        required = _best(alike, "reserve_requirement_mw", evidence)
        if required and self._sheet.scope == "market" and (terms := self._market_terms(required, zone, at)):
            return Ratio(condition, balancing_ratio(terms), "computed", terms)
        requirement_mw = required.figures.reserve_requirement_mw if required else None
        if terms := self._stand_ins.estimate(condition, at, requirement_mw, evidence):
            return Ratio(condition, balancing_ratio(terms), "estimated", terms)
        assumed = self._stand_ins.assumption(evidence)
        return Ratio(condition, assumed, None if assumed is None else "assumed")

    def _market_terms(self, required: Declared, zone: str, at: Instant) -> Terms | None:
        area, figures = self._area(required.condition, zone), required.figures
        if area.obligation_mw < ONE_KW:
            return None
        internal_mw, imported_mw = area.load_mw(at)
        requirement_mw = figures.reserve_requirement_mw or ZERO
        if required.condition != "zonal":
            return Terms(internal_mw + imported_mw, requirement_mw, area.obligation_mw)
        net_import_mw = imported_mw if figures.net_import_mw is None else figures.net_import_mw
        support_mw = figures.reserve_support_mw or ZERO
        return zonal_terms(internal_mw, net_import_mw, requirement_mw, support_mw, area.obligation_mw)

    def _area(self, condition: Condition, zone: str) -> "_Area":
        within = zone if condition == "zonal" else None
        if within not in self._areas:
            self._areas[within] = _Area(self._everyone, within)
        return self._areas[within]


class _Area:
    """The totals of New England, or of one zone."""

    def __init__(self, everyone: Sequence[Performer], zone: str | None) -> None:
        self._members = [one for one in everyone if zone in (None, one.zone)]
        self._unplaced = 0 if zone in (None, "") else sum(not one.zone for one in everyone)
        self._loads: dict[Instant, tuple[MW, MW]] = {}
        self._evidence: dict[tuple[Instant, ...], Evidence] = {}
        self.obligation_mw = sum(
            (one.supplier.obligation_mw - one.efficiency.outside_ratio_mw for one in self._members), ZERO
        )

    def load_mw(self, at: Instant) -> tuple[MW, MW]:
        """Capacity provided without reserves: by the area's own resources, and by its imports."""
        if at not in self._loads:
            internal_mw = imported_mw = ZERO
            for one in self._members:
                if (provided := one.provided.get(at)) is None:
                    continue
                if one.kind == "import_capacity":
                    imported_mw += provided.energy_mw
                else:
                    internal_mw += provided.energy_mw
                if at not in one.efficiency.scored:
                    internal_mw += one.efficiency.off_peak_mw
            self._loads[at] = internal_mw, imported_mw
        return self._loads[at]

    def evidence(self, unit: Unit, slots: tuple[Instant, ...]) -> Evidence:
        """What others lack is counted, not named."""
        if slots not in self._evidence:
            evidence = self._evidence[slots] = Evidence()
            wanted = set(slots)
            postings = (posting for one in self._members for own in one.assets.values() for posting in own)
            name = "the load in the balancing ratio"
            evidence.inherit_pool(name, (one for one in postings if not wanted.isdisjoint(one.value.intervals)))
            evidence.cite(unit, [one.basis for one in self._members])
            statuses = [one.basis.quality().status for one in self._members]
            lacking = self._unplaced + sum(
                status == "incomplete"
                or one.efficiency.provided is None
                or not wanted.intersection(one.present) <= one.provided.keys()
                for one, status in zip(self._members, statuses, strict=True)
            )
            if lacking:
                words = f"the balancing ratio: {lacking} of its resources lack a meter read or another input"
                evidence.miss(Wanted(None, "", words))
            if "provisional" in statuses:
                evidence.mark_provisional()
        return self._evidence[slots]


def _best(alike: Sequence[Declared], figure: str, evidence: Evidence) -> Declared | None:
    """Where several events declare one condition in an interval, the one whose `figure` counts."""
    giving = [one for one in alike if getattr(one.figures, figure) is not None]
    if len(giving) < 2:
        return giving[0] if giving else None
    top = max(map(_precedence, giving))
    tied = [one for one in giving if _precedence(one) == top]
    if len({getattr(one.figures, figure) for one in tied}) > 1:
        words = f"{figure} of overlapping {tied[0].condition} scarcity flags"
        evidence.miss(Wanted(ScarcityFlagged, tied[0].zone or "", words), conflict=True)
    return tied[-1]


def _precedence(declared: Declared) -> tuple[bool, bool, int, datetime]:
    """A flag before a reserve price, one zone's before every zone's, and then the later revision."""
    return (isinstance(declared.figures, ScarcityFlagged), declared.zone is not None, *rank(declared.fact.event))
