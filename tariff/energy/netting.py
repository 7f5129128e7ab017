"""III.3.2.1(a)(v), (d) and (e): the net positions and deviations of all that is no registered resource."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind
from tallywatt.engine.money import ZERO, MWh
from tallywatt.engine.reuse import while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.engine.units import Board
from tallywatt.events.calendar import HOUR, Instant, runs
from tallywatt.events.catalog.load import GenerationObligationReported, LoadObligationReported
from tallywatt.events.catalog.stated import PositionStated
from tallywatt.events.facts import Wanted
from tallywatt.tariff.energy import lines
from tallywatt.tariff.market.delivery import RESOURCE_POSITIONS
from tallywatt.tariff.market.hours import Profile, added, ended_hours, mwh, scaled
from tallywatt.tariff.market.owners import Owner
from tallywatt.tariff.market.position import Position, Sourced
from tallywatt.tariff.market.positions import SHELVES, of_accounts, of_resources

_VIRTUAL = ("increment", "decrement")
_IMPLIED = ("implied_position", "implied_reduction")
_PHYSICAL = ("generation", "import", "load", "export", "reduction")
_ALLOCATORS = ("generation", "import", "reduction", "loss_share")


class Net(Struct, frozen=True, array_like=True):
    """The MW of one line, by location and hour."""

    line: str
    account: Owner
    name: str  # Of the transaction, or "".
    mw: dict[str, dict[Instant, Profile]]
    terms: list[tuple[str, MWh]]  # What they are the sum of.


NET = Board("energy.net", Net)  # By day.
ALLOCATORS = Board(
    "energy.allocators", Position
)  # By day: what, besides load and resources, a pool of energy is shared by.


class _Key(NamedTuple):
    line: LineKind
    account: Owner
    name: str


@dataclass
class _Sum:
    evidence: Evidence = field(default_factory=Evidence)
    mw: dict[str, dict[Instant, Profile]] = field(default_factory=lambda: defaultdict(dict))
    terms: list[tuple[str, MWh]] = field(default_factory=list)

    def add(self, each: Sourced, hours: Iterable[Instant], sign: int = 1) -> None:
        position, total = each.position, ZERO
        self.evidence.include(each.evidence)
        hourly = self.mw[position.location]
        for hour in hours:
            profile = scaled(position.mw[hour], sign)
            hourly[hour] = added((hourly[hour], profile)) if hour in hourly else profile
            total += mwh(profile)
        if total:
            self.terms.append((f"{'less day-ahead ' if sign < 0 else ''}{position.label}", total))


@pool_step("energy.net", each_day(*SHELVES), reads=[RESOURCE_POSITIONS], posts=[NET, ALLOCATORS])
def post_net_positions(sheet: Sheet) -> None:
    by_participant: dict[str, list[Sourced]] = defaultdict(list)
    ended = ended_hours(sheet)
    for each in sheet.get(of_accounts):
        position = each.position
        by_participant[position.account[0]].append(each)
        if position.market == "real_time" and position.measure in _ALLOCATORS:
            sheet.post(ALLOCATORS, sheet.day, position, each.evidence)
    for participant, held in sorted(by_participant.items()):
        if any(position.origin == "report" for position, _ in held):  # A report also covers the resources.
            held += (each for each in sheet.get(of_resources) if each.position.account[0] == participant)
        for (line, account, name), net in sheet.get(_sums, participant, held, ended).items():
            sheet.post(NET, sheet.day, Net(line.name, account, name, net.mw, net.terms), net.evidence)


@while_equal
def _sums(held: Sequence[Sourced], ended: range) -> dict[_Key, _Sum]:
    sums = _Participant(held, ended).sums()
    return {key: replace(one, evidence=one.evidence.condensed()) for key, one in sums.items()}


class _Participant:
    """Sets one participant's real-time positions against its day-ahead ones. An absent side is never taken for zero."""

    def __init__(self, held: Sequence[Sourced], ended: range) -> None:
        self._held, self._ended = held, ended
        self._sums: dict[_Key, _Sum] = defaultdict(_Sum)
        self._given = {key for position, _ in held for key in _keys(position)}
        reports = [position for position, _ in held if position.origin == "report"]
        # A real-time summary has every position that the participant held, and implies each day-ahead one.
        self._summarised = {hour for position in reports if position.measure in _IMPLIED for hour in position.mw}
        self._day_ahead_reports = {position.name for position in reports if position.market == "day_ahead"}

    def sums(self) -> dict[_Key, _Sum]:
        for each in self._held:
            position = each.position
            if position.measure in _IMPLIED:
                self._reverse_implied(each)
            elif position.market == "day_ahead":
                self._clear(each)
            elif position.origin != "resource" and position.measure != "loss_share":
                self._sum(position, _real_time_line(position)).add(each, position.mw)
                self._check_cleared(position)
        return self._sums

    def _clear(self, each: Sourced) -> None:
        position, line = each.position, _real_time_line(each.position)
        if position.origin != "resource":
            self._sum(position, lines.DAY_AHEAD).add(each, position.mw)
        if position.measure == "bilateral":
            return  # It is part of the real-time position too, so it never deviates.
        hours = [hour for hour, profile in position.mw.items() if any(profile)]
        if position.measure in _VIRTUAL:
            self._sum(position, line).add(each, hours, -1)
        elif position.origin in ("resource", "transaction"):
            self._reverse_named(each, hours)
        elif hours:
            known = [hour for hour in hours if hour in self._summarised or self._has(position, "real_time", hour)]
            self._sum(position, line).add(each, known, -1)
            self._miss(position, "real_time", [hour for hour in hours if hour not in known], line)

    def _reverse_named(self, each: Sourced, hours: Sequence[Instant]) -> None:
        """A resource or transaction has a line of its own, except in hours for which only a report has real time."""
        position, line = each.position, _real_time_line(each.position)
        where = ("real_time", position.whole, position.location)
        stated = [
            hour
            for hour in hours
            if ("own", *where, hour) not in self._given
            and (hour in self._summarised or ("report", *where, hour) in self._given)
        ]
        if stated:
            self._sums[_Key(line, position.account, "")].add(each, stated, -1)
        if position.origin == "transaction":
            flowed = [hour for hour in hours if ("flowed", position.name, hour) in self._given and hour not in stated]
            self._sum(position, line).add(each, flowed, -1)

    def _reverse_implied(self, each: Sourced) -> None:
        position = each.position
        if "SR_DALOCSUM" not in self._day_ahead_reports:
            line = _real_time_line(position)
            hours = [hour for hour in position.mw if ("cleared", line, position.location, hour) not in self._given]
            self._sum(position, line).add(each, [hour for hour in hours if hour in self._ended], -1)

    def _check_cleared(self, position: Position) -> None:
        if position.origin != "transaction" and position.whole in _PHYSICAL and not self._day_ahead_reports:
            unknown = [hour for hour in position.mw if not self._has(position, "day_ahead", hour)]
            self._miss(position, "day_ahead", unknown, lines.DAY_AHEAD, _real_time_line(position))

    def _has(self, position: Position, market: str, hour: Instant) -> bool:
        """Whether the other market has its counterpart. Load can clear at one location and be metered at another."""
        anywhere, here = ("anywhere", market, position.whole, hour), ("own", market, position.whole, position.location)
        return anywhere in self._given or (*here, hour) in self._given

    def _miss(self, position: Position, market: str, hours: Iterable[Instant], *kinds: LineKind) -> None:
        wanted = _wanted(position, market)
        for span in runs([hour for hour in hours if hour in self._ended], HOUR):
            for line in kinds:
                self._sum(position, line).evidence.miss(wanted, (span.start, span.stop))

    def _sum(self, position: Position, line: LineKind) -> _Sum:
        return self._sums[_Key(line, position.account, position.name if position.origin == "transaction" else "")]


def _keys(position: Position) -> Iterator[tuple[object, ...]]:
    """Each way in which `_Participant` looks a position up."""
    whose = "report" if position.origin == "report" else "own"
    for hour in position.mw:
        yield whose, position.market, position.whole, position.location, hour
        if position.origin in ("obligation", "report"):
            yield "anywhere", position.market, position.whole, hour
        if position.origin == "transaction" and position.market == "real_time":
            yield "flowed", position.name, hour
        if position.market == "day_ahead" and position.measure not in (*_IMPLIED, "bilateral"):
            yield "cleared", _real_time_line(position), position.location, hour


def _real_time_line(position: Position) -> LineKind:
    return lines.DEMAND_REDUCTION if position.measure in ("reduction", "implied_reduction") else lines.REAL_TIME


def _wanted(position: Position, market: str) -> Wanted:
    participant, words = position.account[0], market.replace("_", "-")
    if position.origin == "report":
        report = "SR_DALOCSUM" if market == "day_ahead" else "SR_RTLOCSUM5MIN"
        return Wanted(PositionStated, participant, f"the {words} position, from the report {report}")
    event = GenerationObligationReported if position.whole in ("generation", "import") else LoadObligationReported
    return Wanted(event, participant, f"{words} {event.type_name()} (zeros if there was none)")
