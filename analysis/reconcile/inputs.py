"""A settlement with the inputs that the reports being compared hold. Nothing is stored."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from tallywatt.analysis.reconcile.ledger import ASSUMED, Ledger
from tallywatt.analysis.reconcile.matching import customer_of, newest
from tallywatt.engine.batch import Inputs
from tallywatt.engine.lines import Line, merged
from tallywatt.engine.settled import Settled
from tallywatt.engine.shelves import MemoryShelves
from tallywatt.engine.units import Posted, Unit
from tallywatt.events.base import BookKey, Event
from tallywatt.events.book import Book
from tallywatt.events.calendar import period_named
from tallywatt.events.catalog.stated import CustomerIdentified
from tallywatt.events.statements import Statement
from tallywatt.tariff.market import customers


def with_inputs(
    settled: Settled, statements: Sequence[Statement], participant: str | None, visible: Collection[str] | None = None
) -> Settled:
    """A report's inputs are copies, so they fill only what the user's own events leave open.

    A market's log leaves nothing open.
    """
    if settled.scope == "market":
        return settled
    used = newest(statements)
    lacking = [one for one in used if not _holds(settled, one.inputs)]
    ledger = Ledger(settled, visible)
    extra = list(_inputs(ledger, lacking, participant, used))
    # A report that is already loaded can still be waiting to be told whose it is.
    waiting = [one for one in used if participant and one.inputs and one not in lacking and _is_unplaced(ledger, one)]
    if participant and ledger.sees(participant) and len({one.customer_id.lstrip("0") for one in waiting}) == 1:
        extra.append(CustomerIdentified(customer_id=waiting[0].customer_id, participant=participant, source=ASSUMED))
    return _Added(settled, extra, {one.day for one in (*lacking, *waiting)}) if extra else settled


def _is_unplaced(ledger: Ledger, statement: Statement) -> bool:
    name = statement.customer_name or statement.customer_id
    return not customers.customer(ledger.sheet(statement.day), statement.customer_id, name).known


def _holds(settled: Settled, events: Sequence[Event]) -> bool:
    """A report is loaded whole, so its first and last events stand for it."""

    def stamp(event: Event) -> object:
        return type(event), event.identity(), event.recorded_at

    ends = (*events[:1], *events[-1:])
    return all(stamp(event) in map(stamp, settled.book(event.books()[0]).events) for event in ends)


def _inputs(
    ledger: Ledger, some: Sequence[Statement], chosen: str | None, used: Sequence[Statement]
) -> Iterator[Event]:
    ids: dict[str, set[str]] = {}
    for statement in some:
        customer = customer_of(ledger, statement, chosen, used)
        whose = customer.participant or statement.customer_name or statement.customer_id
        if not customer.foreign and ledger.sees(whose):
            yield from (
                one for one in statement.inputs if not ledger.hides_asset(getattr(one, "name", ""), statement.day)
            )
            ids.setdefault(whose, set()).add(statement.customer_id.lstrip("0") or "0")
    for whose, (first, *others) in ids.items():
        # Two customers cannot both be one participant. Their lines then ask which is.
        if not others and not ledger.identified(first):
            yield CustomerIdentified(customer_id=first, participant=whose, source=ASSUMED)


class _Shelves(MemoryShelves):
    def __init__(self, settled: Settled, extra: Sequence[Event]) -> None:
        super().__init__(extra)
        self._settled, own = settled, super().book
        self._joined = {key: Book(key, [*settled.book(key).events, *own(key).events]) for key in self.filed()}

    def book(self, key: BookKey) -> Book:
        return self._joined.get(key) or self._settled.book(key)


class _Added(Inputs):
    """A `Settled` in which some days, and their months, are settled again with more events."""

    def __init__(self, settled: Settled, extra: Sequence[Event], days: Collection[str]) -> None:
        shelves = _Shelves(settled, extra)
        super().__init__(settled.rules, shelves, settled.scope, settled.now(), settled.wall_clock())
        self._settled = settled
        periods = {*days, *(period_named(day).month.name for day in days)}
        self._lines: dict[str, dict[Unit, Sequence[Line]]] = {period: {} for period in periods}
        opened = {unit for key in shelves.filed() for unit in self.rules.units_opened_by(key) if unit.period in periods}
        for unit in sorted(opened.union(*map(settled.units, periods)), key=self.rules.settling_order):
            self._lines[unit.period][unit], postings = self.result(unit)
            for key, posted in postings.items():
                self._boards.setdefault(key, {})[unit] = posted

    def board(self, key: BookKey) -> Mapping[Unit, Sequence[Posted]]:
        kept = {unit: posted for unit, posted in self._settled.board(key).items() if unit.period not in self._lines}
        return {**kept, **super().board(key)}

    def periods(self) -> list[str]:
        return sorted({*self._settled.periods(), *filter(self._lines.get, self._lines)})

    def units(self, period: str) -> Mapping[Unit, Sequence[Line]]:
        return self._lines[period] if period in self._lines else self._settled.units(period)

    def lines(self) -> list[Line]:
        return merged(line for period in self.periods() for lines in self.units(period).values() for line in lines)
