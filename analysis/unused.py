"""Inputs that nothing can use, because a name in them joins nothing.

A log is full of data that no amount needs, such as an idle unit's readings and the prices of far-off nodes. So this
looks at names, not at which facts the rules read. It opens few of the books of resources and locations.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple, Protocol

from msgspec import Struct

from tallywatt.analysis.names import nearest, slip_of
from tallywatt.analysis.visibility import parties
from tallywatt.engine.lines import Scope
from tallywatt.engine.shelves import Shelves
from tallywatt.events.base import RESOURCE_SHELF, BookKey, Event
from tallywatt.events.book import Book
from tallywatt.events.catalog.control import CLOCK
from tallywatt.events.catalog.instructions import COMMITMENT_SHELF
from tallywatt.events.catalog.ncpc_stated import AssetStated
from tallywatt.events.catalog.operations import FUEL_SOURCE_SHELF
from tallywatt.events.catalog.readings import LOCATION_SHELF
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.places import CAPACITY_ZONE, LOAD_ZONE, LOCATION, place_fields, plain

_REGISTERED, _ENROLLED, _ELECTED = "resource_registered", "demand_resource_enrolled", "inventory_elected"
_DECLARING = (_REGISTERED, _ENROLLED, _ELECTED)
_TAKING_TRANSACTIONS = ("transaction_scheduled", "capacity_asset_mapped")  # Where one can stand for a resource.
# What must name the resource for an event to count. For any other type, any of those will do.
_NEEDS = {
    "inventory_reported": _ELECTED,
    **dict.fromkeys(("host_load_measured", "curtailment_dispatched"), _ENROLLED),
    **dict.fromkeys(("demand_value_estimated", "demand_resource_audited"), _ENROLLED),
}
_ZONES = {places.sort: places for places in (LOAD_ZONE, CAPACITY_ZONE)}
_ISO_LOCATIONS = (*LOCATION.ids, *(name for name in LOCATION.names if name.startswith(".")))
_NO_ASSET = "no resource has that iso_asset_id; `tallywatt template resources --from REPORT` drafts its registration"
_MOST_WARNINGS = 20
_FEW_BIDDERS = 10


class Unused(Struct, frozen=True):
    """The events that share a name that joins nothing."""

    sort: str  # Of the name, such as "resource" or "Capacity Zone".
    name: str
    cause: str
    nearest: str | None
    types: list[str]
    periods: list[str]  # The first and the last. Empty for undated events.
    text: str


class Books(Protocol):
    def book(self, key: BookKey) -> Book: ...


class _Mention(NamedTuple):
    sort: str
    name: str
    event: Event
    period: str


def names_nothing(key: BookKey) -> bool:
    """Whether a book can be passed over. A commitment is in its resource's books too."""
    return key == CLOCK or COMMITMENT_SHELF.holds(key)


def unused(
    books: Books, keys: Collection[BookKey], scope: Scope, visible: Callable[[Event], bool] = lambda _: True
) -> list[Unused]:
    """Among these books, which must include the undated ones. An event that is not `visible` counts as absent."""

    def mentions(chosen: Iterable[BookKey]) -> list[_Mention]:
        held = ((event, key.period) for key in chosen for event in _in_force(books.book(key)))
        return [_Mention(*named, event, period) for event, period in held if visible(event) for named in _names(event)]

    days = {key for key in keys if RESOURCE_SHELF.holds(key) and key.period}
    prices = {key for key in keys if LOCATION_SHELF.holds(key)}
    found = mentions(key for key in keys if not (key in days or key in prices or names_nothing(key)))
    priced = {key.subject for key in prices}
    known = _Known(found, scope, priced)
    fuel_days = {key.period for key in keys if FUEL_SOURCE_SHELF.holds(key)}
    registered = known.declared(_REGISTERED)
    found += mentions(key for key in days if key.subject not in registered or key.period in fuel_days)
    doubtful = {name for name in priced if known.meant_location(name)}
    found += mentions(key for key in prices if key.subject in doubtful)
    return _with_bidders_joined(_grouped(found, _Known(found, scope, priced)))


def unused_in(shelves: Shelves, scope: Scope) -> list[str]:
    """Warnings about a batch's events."""
    return warnings([one.text for one in unused(shelves, list(shelves.filed()), scope)])


def warnings(found: Collection[str]) -> list[str]:
    """The texts, cut to what a terminal can show."""
    more = len(found) - _MOST_WARNINGS
    return [*list(found)[:_MOST_WARNINGS], *([f"and {more:,} more names join nothing"] if more > 0 else [])]


def _in_force(book: Book) -> Iterator[Event]:
    """The events that hold a fact, and the retractions that find nothing to retract."""
    yield from book.standing()
    if retractions := [event for event in book.events if event.retracted]:
        claimed = {(type(event), event.identity()) for event in book.events if not event.retracted}
        yield from (event for event in retractions if (type(event), event.identity()) not in claimed)


def _names(event: Event) -> Iterator[tuple[str, str]]:
    for is_participant, name in parties(event):
        yield "participant" if is_participant else "resource", name
    for field, sort in (("storage_generator", "resource"), ("transaction", "resource"), ("fuel_source", "fuel source")):
        if other := getattr(event, field, None):
            yield sort, other
    if isinstance(event, AssetStated):
        yield "asset", event.asset
    for field, places in place_fields(type(event)).items():
        given = getattr(event, field) or ()
        for place in given if isinstance(given, tuple) else (given,):
            yield places.sort, place if isinstance(place, str) else place.region


class _Known:
    """Which types of event use each name."""

    def __init__(self, mentions: Iterable[_Mention], scope: Scope, priced: Collection[str]) -> None:
        self._scope, self._priced = scope, priced
        self._users: dict[str, dict[str, set[type[Event]]]] = defaultdict(lambda: defaultdict(set))
        self._spellings: dict[tuple[str, str], set[str]] = defaultdict(set)
        transactions = set()
        self._declared: dict[str | None, set[str]] = defaultdict(set)
        self._assets: set[str] = set()
        for sort, name, event, _ in mentions:
            if isinstance(event, ResourceRegistered):
                self._assets.add((event.iso_asset_id or event.resource).lstrip("0"))
            self._users[sort][name].add(type(event))
            self._spellings[sort, plain(name)].add(name)
            declares = event.type_name() in _DECLARING and not event.retracted
            if declares and sort == "resource" and name != getattr(event, "storage_generator", None):
                self._declared[event.type_name()].add(name)
                self._declared[None].add(name)
            if name == getattr(event, "transaction", None):
                transactions.add(name)
        self._resources_and_transactions = self._declared[None] | transactions
        self._held_locations = self._held("location")

    def declared(self, by: str | None) -> set[str]:
        return self._declared[by]

    def meant_location(self, name: str) -> str | None:
        """Prices where one has nothing are normal, unless the place looks like one where one has."""
        if name in self._held_locations or name.isdigit():
            return None
        return slip_of(name, [*self._held_locations, *_ISO_LOCATIONS])

    def fault(self, mention: _Mention) -> tuple[str, str | None] | None:
        """Why a name joins nothing, with the nearest that would."""
        sort, name, event, _ = mention
        if sort == "resource":
            return self._resource(name, event)
        if sort == "asset":
            return None if name.lstrip("0") in self._assets else (_NO_ASSET, None)
        if sort == "participant":
            return self._participant(name)
        if sort == "location":
            return self._location(name, event)
        users, places = self._users[sort], _ZONES.get(sort)
        if places is None:
            one_sided = {kind.type_name() for kind in users[name]} == {"fuel_source_measured"}
            return ("no resource_postured names it", nearest(name, users)) if one_sided else None
        # A zone of one's own is sound once both a holder and a published figure name it.
        if name in places.ids or len({kind.public for kind in users[name]}) == 2:
            return None
        return "ISO-NE has no such zone", nearest(name, [*users, *places.names, *places.ids])

    def _resource(self, name: str, event: Event) -> tuple[str, str | None] | None:
        needed = _NEEDS.get(event.type_name())
        known = self._declared[needed]
        if event.type_name() in _TAKING_TRANSACTIONS:
            known = self._resources_and_transactions
        if name in known:
            twin = self._commoner_spelling("resource", name)
            return ("it counts as a resource of its own", twin) if twin in known else None
        cause = f"no {needed or _REGISTERED} names it"
        # The other party to a transfer or a request is seldom in a portfolio's log.
        has_party = getattr(event, "requested_by", None) or any(other in known for _, other in parties(event))
        if event.public or (has_party and self._scope == "portfolio"):
            return (cause, meant) if (meant := slip_of(name, known)) else None
        return cause, nearest(name, known)

    def _location(self, name: str, event: Event) -> tuple[str, str | None] | None:
        if event.public:
            cause, meant = "nothing is registered or scheduled there", self.meant_location(name)
        elif name in self._priced or name.isdigit():
            return None
        else:
            cause, meant = "it has no prices", slip_of(name, [*self._priced, *_ISO_LOCATIONS])
        return (cause, meant) if meant else None

    def _participant(self, name: str) -> tuple[str, str | None] | None:
        users = self._users["participant"]
        if twin := self._commoner_spelling("participant", name):
            return "it counts as a participant of its own", twin
        if {kind.type_name() for kind in users[name]} == {"affiliation_declared"}:
            meant = nearest(name, users) if self._scope == "market" else slip_of(name, users)
            return ("nothing else names it", meant) if meant else None
        return None

    def _commoner_spelling(self, sort: str, name: str) -> str | None:
        """Of names that differ only in case or punctuation, the one that most types of event use is meant."""
        meant = max(self._spellings[sort, plain(name)], key=lambda other: (len(self._users[sort][other]), other))
        return None if meant == name else meant

    def _held(self, sort: str) -> set[str]:
        return {name for name, kinds in self._users[sort].items() if not all(kind.public for kind in kinds)}


def _grouped(mentions: Iterable[_Mention], known: _Known) -> list[Unused]:
    alike: dict[tuple[str, str, type[Event]], list[_Mention]] = defaultdict(list)
    for mention in mentions:
        alike[mention.sort, mention.name, type(mention.event)].append(mention)
    faults: dict[tuple[str, str, str, str], list[_Mention]] = defaultdict(list)
    for (sort, name, _), own in alike.items():
        # Only the other parties of an event can make its fault differ from that of the next.
        for mention in {tuple(parties(one.event)) if sort == "resource" else (): one for one in own}.values():
            if fault := known.fault(mention):
                faults[sort, name, fault[0], fault[1] or ""] += own
                break
    return [_described(*key, faults[key]) for key in sorted(faults)]


def _described(sort: str, name: str, cause: str, meant: str, mentions: list[_Mention]) -> Unused:
    types = sorted({mention.event.type_name() for mention in mentions})
    dated = sorted({mention.period for mention in mentions} - {""})
    periods = sorted({*dated[:1], *dated[-1:]})
    when = f" of {' to '.join(periods)}" if periods else ""
    text = f"the {sort} {name!r} in {', '.join(types)}{when} joins nothing: {cause}"
    return Unused(
        sort, name, cause, meant or None, types, periods, text + (f". The nearest is {meant!r}" if meant else "")
    )


def _with_bidders_joined(found: list[Unused]) -> list[Unused]:
    """ISO-NE's public offer files hold the whole fleet, by number. One report covers all who are not registered."""
    bidders = {one.name: one for one in found if one.name.isdigit() and one.types == ["offer_submitted"]}
    if len(bidders) <= _FEW_BIDDERS:
        return found
    first, periods = (
        next(iter(bidders.values())),
        sorted({period for one in bidders.values() for period in one.periods}),
    )
    name = f"{first.name} and {len(bidders) - 1:,} other numbers"
    text = f"the offers of the resources {name} are not used: no resource_registered names them"
    joined = Unused("resource", name, first.cause, None, first.types, sorted({periods[0], periods[-1]}), text)
    return [*(one for one in found if bidders.get(one.name) is not one), joined]
