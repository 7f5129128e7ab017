"""One more interval of scarcity: what each resource would provide in it, and at what ratio and rate."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from msgspec import Struct, structs

from tallywatt.analysis.scarcity.condition import Condition
from tallywatt.analysis.scarcity.overlay import Figures, Overlay
from tallywatt.analysis.scarcity.present import STALE_SECONDS, held_output, scarce_intervals
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.engine.settled import Settled
from tallywatt.engine.sheet import scratch_sheet
from tallywatt.engine.units import Source
from tallywatt.events import limits
from tallywatt.events.base import Event
from tallywatt.events.calendar import INTERVAL, Instant, day_of, eastern, instant
from tallywatt.events.catalog.capacity import ScarcityFlagged
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.catalog.ratio_terms import RATIO_TERMS_SHELF, ReserveRequirementPosted, SystemLoadPosted
from tallywatt.tariff.capacity.ratios import RatioSource
from tallywatt.tariff.capacity.scores import payment, score
from tallywatt.tariff.capacity.stand_ins import ASSUMED_RATIO
from tallywatt.tariff.market.parameters import number

RATIO_RANGE = (Decimal("0.65"), Decimal("1.05"))  # Past conditions averaged about 0.67 to 1.03.

Holder: TypeAlias = tuple[str, str]  # Participant and resource.


class ZoneRatio(Struct, frozen=True):
    """The latest ratio of a zone or, on a calm day, the one that scarcity would have now. Null if there is none."""

    capacity_zone: str
    balancing_ratio: Decimal | None
    ratio_source: RatioSource | None


class Earns(NamedTuple):
    score_mw: MW
    amount: Dollars
    within_obligation: Dollars


class Further(NamedTuple):
    obligation_mw: MW
    provided_mw: MW | None
    transferred_mw: MW
    read_at: Instant | None
    ratio: Decimal | None
    rate: Price | None

    def earns(self, fallback_ratio: Decimal) -> Earns | None:
        if self.provided_mw is None or self.rate is None:
            return None
        ratio = fallback_ratio if self.ratio is None else self.ratio
        own_mw = score(self.provided_mw, self.obligation_mw, ratio).score_mw
        scored = score(self.provided_mw, self.obligation_mw, ratio, max(self.transferred_mw, -max(own_mw, ZERO)))
        amount = payment([scored.score_mw], self.rate)
        return Earns(scored.score_mw, amount, amount - payment([scored.above_obligation_mw], self.rate))


def assuming(ratio: Decimal) -> list[Event]:
    """An assumed ratio that begins before any that a user set, and so yields to them."""
    return [ParameterSet(name=ASSUMED_RATIO, first_day=date(limits.FIRST_YEAR, 1, 1), value=ratio)]


def further_interval(
    settled: Settled,
    present: Instant | None,
    condition: Condition | None,
    scores: Sequence[Figures],
    intervals: Sequence[Figures],
) -> tuple[dict[Holder, Further], list[ZoneRatio]]:
    """`scores` and `intervals` are the tables of the intervals that have ended, under `assuming` the lower ratio."""
    if present is None:
        return {}, _ratios(settled, intervals)
    running = condition if condition and condition.running else None
    past = [row for row in intervals if running and row["start"] >= running.start]
    just_ended = eastern(present - INTERVAL)
    rows = [row for row in scores if row["start"] == just_ended]
    read_at = {row["resource"]: present - INTERVAL for row in rows}
    # Reading every resource's day is the slow way, and the interval that has just been scored usually spares it.
    if not rows or any(row["provided_mw"] is None for row in rows):
        rows, coming, held_at = _next_interval(settled, present, running)
        read_at = {row["resource"]: held_at.get(row["resource"], present) for row in rows}
        past = [*coming, *past]
    ratios = _ratios(settled, past)
    in_zone = {one.capacity_zone: one.balancing_ratio for one in ratios}
    further: dict[Holder, Further] = {}
    for row in rows:
        provided_mw, holder = row["provided_mw"], (row["participant"], row["resource"])
        if provided_mw is not None and (earlier := further.get(holder)):  # A participant's transactions share a line.
            provided_mw += earlier.provided_mw or ZERO
        at = None if provided_mw is None else read_at[row["resource"]]
        ratio, transferred_mw = in_zone.get(row["capacity_zone"]), row["transferred_mw"] or ZERO
        further[holder] = Further(row["obligation_mw"], provided_mw, transferred_mw, at, ratio, past[-1]["rate"])
    return further, ratios


def _ratios(source: Source, intervals: Sequence[Figures]) -> list[ZoneRatio]:
    """Each zone's last, unless that is only the end of the range and an earlier one is known."""
    found: dict[str, ZoneRatio] = {}
    sheet = scratch_sheet(source)
    for row in intervals:
        zone, day = row["capacity_zone"], day_of(instant(row["start"]))
        if row["ratio_source"] == "assumed" and number(sheet, ASSUMED_RATIO, day, Evidence()) is None:
            found.setdefault(zone, ZoneRatio(zone, None, None))
        else:
            found[zone] = ZoneRatio(zone, row["balancing_ratio"], row["ratio_source"])
    return [found[zone] for zone in sorted(found)]


def _next_interval(
    settled: Settled, present: Instant, running: Condition | None
) -> tuple[list[Figures], list[Figures], dict[str, Instant]]:
    """The rules' own tables for the running interval, if it is scarce and all goes on as it is."""
    held, day, start = held_output(settled, present, [present]), day_of(present), eastern(present)
    events = [*held.events, *_held_terms(settled, present), *_flags(settled, present, running)]
    overlay = Overlay(settled, [*events, *assuming(RATIO_RANGE[0])], present + INTERVAL, [day])
    scores, intervals = (
        [row for row in overlay.day_rows(table, day) if row["start"] == start]
        for table in ("performance", "scarcity_intervals")
    )
    return scores, intervals, held.read_at


def _flags(source: Source, present: Instant, running: Condition | None) -> Iterator[Event]:
    """The running condition goes on. On a calm day, the usual one begins."""
    scarce = scarce_intervals(source, present - STALE_SECONDS, present + 1)
    if present in scarce:
        return
    start, end = eastern(present), eastern(present + INTERVAL)
    declared = {(one.condition, one.zone) for one in scarce[instant(running.end) - INTERVAL]} if running else set()
    for condition, zone in declared or {("minimum_total", None)}:
        # The revision outranks a retraction of such a flag.
        yield ScarcityFlagged(condition=condition, capacity_zone=zone, start=start, end=end, revision=limits.REVISION)


def _held_terms(source: Source, present: Instant) -> Iterator[Event]:
    """The last load and reserve requirements, if they are recent, so that the rules can estimate a ratio."""
    sheet = scratch_sheet(source)
    for kind in (SystemLoadPosted, ReserveRequirementPosted):
        latest = {}
        for at in range(present - STALE_SECONDS, present + 1, INTERVAL):
            for identity, series in sheet.series(kind, RATIO_TERMS_SHELF.book("", day_of(at))).items():
                if at in series.values:
                    (latest[identity],) = series.facts(at)
        for fact in latest.values():
            yield structs.replace(fact.event, start=eastern(present), mw=(fact.value,))
