"""Why a line differs between two settlements: the facts that it used in either, and that are not the same in both."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from tallywatt.analysis.provenance import Tracer
from tallywatt.analysis.runs.changes import Cause, Change, Link, as_causes
from tallywatt.analysis.visibility import Viewer
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKey
from tallywatt.engine.settled import Settled
from tallywatt.engine.units import BOARD_SHELF, RESOURCE_STEP, Posting, Source, Unit
from tallywatt.events.base import BookKey, Identity, Readings, Record
from tallywatt.events.book import Book
from tallywatt.events.calendar import Instant, day_of, describe
from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.events.facts import Fact, same_claim

_OTHERS = Cause("other participants' events", link="indirect")


class _Side:
    """One of the two settlements, with what has been learned about how it differs from the other."""

    def __init__(self, settled: Settled, other: Settled, visible: Collection[str] | None, is_after: bool) -> None:
        self.settled, self.other, self.is_after = settled, other, is_after
        self.tracer = Tracer(settled)
        self.viewer = Viewer(settled, visible)
        self._units: dict[str, tuple[Collection[Unit], dict[LineKey, list[Unit]]]] = {}
        self._changes: dict[int | BookKey, list[Change]] = {}

    def units(self, period: str) -> tuple[Collection[Unit], dict[LineKey, list[Unit]]]:
        """A period's units, and those that list each line."""
        if period not in self._units:
            units = self.settled.units(period)
            listing: dict[LineKey, list[Unit]] = {}
            for unit, lines in units.items():
                for line in lines:
                    listing.setdefault(line.key, []).append(unit)
            self._units[period] = (units.keys(), listing)
        return self._units[period]

    def has(self, unit: Unit) -> bool:
        return unit in self.units(unit.period)[0]

    def evidence(self, key: LineKey, units: Iterable[Unit]) -> list[Evidence]:
        """That of the line or, if it went to someone else here, of the same credit of the same resource."""
        entries = [entry for unit in units if self.has(unit) for entry in self.tracer.sheet(unit).entries]
        exact = [entry.evidence for entry in entries if entry.line.key == key]
        return exact or [entry.evidence for entry in entries if key[1] and entry.line.key[1:4] == key[1:4]]

    def differs(self, posting: Posting[Any]) -> bool:
        """A result that came out the same explains nothing, whatever changed behind it."""
        own = self.settled.board(posting.board)[posting.origin][posting.index]
        return own not in self.other.board(posting.board).get(posting.origin, ())

    def changes(self, evidence: Evidence) -> list[Change]:
        # The tracer keeps every evidence alive, so its id is its own.
        if id(evidence) not in self._changes:
            self._changes[id(evidence)] = list(self._changed(evidence.facts()))
        return self._changes[id(evidence)]

    def changes_in(self, key: BookKey) -> list[Change]:
        if key not in self._changes:
            self._changes[key] = list(self._changed(_facts_in(self.settled.book(key))))
        return self._changes[key]

    def _changed(self, facts: Iterable[Fact[Any]]) -> Iterator[Change]:
        for fact in facts:
            twin = _twin(fact, self.other)
            if twin is None or not _same(fact, twin):
                yield Change(twin, fact) if self.is_after else Change(fact, twin)


class Causes:
    def __init__(self, before: Settled, after: Settled, visible: Collection[str] | None = None) -> None:
        self._before = _Side(before, after, visible, is_after=False)
        self._after = _Side(after, before, visible, is_after=True)
        self._sides = (self._before, self._after)

    def of(self, key: LineKey) -> list[Cause]:
        period = key[3]
        own = Unit(RESOURCE_STEP, key[1], period)
        units = sorted({unit for side in self._sides for unit in side.units(period)[1].get(key, ())})
        found: dict[Identity, tuple[Link, str, Change]] = {}
        hidden: list[Unit] = []
        trails = {side: self._trail(side, side.evidence(key, units), own, hidden) for side in self._sides}
        self._follow_silenced(trails)
        for side, trail in trails.items():
            for unit, link, evidence in trail:
                for change in side.changes(evidence):
                    if change.key not in found or link == "direct":
                        found[change.key] = (link, unit.period, change)
        clock = self._clock(units, sole=not (found or hidden))
        if not (found or hidden or clock):
            found = {change.key: ("possible", period, change) for change in self._read_by(units, hidden)}
        shown = [(link, self._shown(change, dated)) for link, dated, change in found.values()]
        used = (fact for _, _, evidence in trails[self._before] for fact in evidence.facts())
        seen = (fact for fact in used if self._before.viewer.sees_fact(fact, period))
        causes = as_causes([(link, change) for link, change in shown if change], seen, period)
        others = [_OTHERS] if hidden or not all(change for _, change in shown) else []
        return [*causes, *clock, *others]

    def _trail(
        self, side: _Side, roots: Sequence[Evidence], own: Unit, hidden: list[Unit]
    ) -> list[tuple[Unit, Link, Evidence]]:
        def follows(posting: Posting[Any]) -> bool:
            if not side.differs(posting):
                return False
            if not side.viewer.sees_unit(posting.origin):
                hidden.append(posting.origin)
                return False
            return True

        reached = (*((own, root) for root in roots), *side.tracer.upstream(roots, follows))
        return [(unit, "direct" if unit == own else "indirect", evidence) for unit, evidence in reached]

    def _follow_silenced(self, trails: dict[_Side, list[tuple[Unit, Link, Evidence]]]) -> None:
        """A resource whose credit is zero on one side posts nothing there, yet that side may hold the reason."""
        reached = {
            side: {unit for unit, link, _ in trail if unit.step == RESOURCE_STEP and link == "indirect"}
            for side, trail in trails.items()
        }
        for side, opposite in (self._sides, self._sides[::-1]):
            for unit in sorted(reached[opposite] - reached[side]):
                if side.has(unit) and side.viewer.sees_unit(unit):
                    listed = opposite.units(unit.period)[1]
                    entries = (entry for entry in side.tracer.sheet(unit).entries if entry.line.key in listed)
                    trails[side] += [(unit, "indirect", entry.evidence) for entry in entries if not entry.line.listed]

    def _clock(self, units: Sequence[Unit], sole: bool) -> list[Cause]:
        nows = [side.settled.now() for side in self._sides]
        if nows[0] == nows[1]:
            return []
        earlier = min(now for now in nows if now is not None)
        open_then = any(
            side.tracer.sheet(unit).horizon > earlier for side in self._sides for unit in units if side.has(unit)
        )
        if not (open_then or sole):
            return []
        old, new = (_time(now) for now in nows)
        return [Cause("clock_ticked", old=old, new=new, link="direct" if open_then else "possible")]

    def _read_by(self, units: Sequence[Unit], hidden: list[Unit]) -> Iterator[Change]:
        """The last resort: what changed in the books that these units read, or that changed units before them did."""
        waiting, reached, books = list(units), set(units), set()
        while waiting:
            unit = waiting.pop()
            reads = {key for side in self._sides if side.has(unit) for key in side.tracer.sheet(unit).reads}
            books |= {key for key in reads if not BOARD_SHELF.holds(key)}
            for key in reads - books:
                old, new = (side.settled.board(key) for side in self._sides)
                changed = {origin for origin in {*old, *new} - reached if old.get(origin) != new.get(origin)}
                reached |= changed
                for origin in changed:
                    seen = all(side.viewer.sees_unit(origin) for side in self._sides)
                    (waiting if seen else hidden).append(origin)
        for side in self._sides:
            for key in sorted(books):
                yield from side.changes_in(key)

    def _shown(self, change: Change, period: str) -> Change | None:
        old = change.old if change.old and self._before.viewer.sees_fact(change.old, period) else None
        new = change.new if change.new and self._after.viewer.sees_fact(change.new, period) else None
        return Change(old, new, partly_hidden=(old, new) != (change.old, change.new)) if old or new else None


def _facts_in(book: Book) -> Iterator[Fact[Any]]:
    for kind in EVENT_TYPES:
        if issubclass(kind, Record):
            yield from book.records(kind).values()
        elif issubclass(kind, Readings):
            for series in book.series(kind).values():
                yield from (fact for at in series.winners for fact in series.facts(at))


def _twin(fact: Fact[Any], other: Source) -> Fact[Any] | None:
    """The fact with the same identity in the other settlement."""
    event = fact.event
    if isinstance(event, Record):
        return other.book(event.books()[0]).records(type(event)).get(event.identity())
    assert isinstance(event, Readings) and fact.at is not None
    book = other.book(event.books()[0]._replace(period=day_of(fact.at).name))
    series = book.series(type(event)).get(event.identity())
    return None if series is None else next(iter(series.facts(fact.at)), None)


def _same(fact: Fact[Any], twin: Fact[Any]) -> bool:
    if fact.conflict != twin.conflict:
        return False
    return fact.event == twin.event or same_claim(fact.event, fact.value, twin.event, twin.value)


def _time(now: Instant | None) -> str:
    return "everything is past" if now is None else describe(now)
