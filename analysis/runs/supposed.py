"""Making a supposed event win over every other source of its quantity."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from msgspec import structs

from tallywatt.engine.money import ZERO
from tallywatt.engine.sheet import Sheet, scratch_sheet
from tallywatt.engine.units import Source
from tallywatt.events import limits
from tallywatt.events.base import Event, Identity, Readings
from tallywatt.events.calendar import INTERVAL, INTERVALS_PER_HOUR, Day, days_between, eastern, instant
from tallywatt.events.catalog.capacity import ScarcityFlagged
from tallywatt.events.catalog.capacity_performance import ASSET_MAP, CapacityAssetMapped
from tallywatt.events.catalog.control import PARAMETERS, ParameterSet
from tallywatt.events.catalog.instructions import ReserveDesignated
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.catalog.operations import NetSupplyRead, ResourceTripped
from tallywatt.events.catalog.pricing import ReservePricePosted
from tallywatt.events.catalog.readings import MeterRead, PricePosted

SOURCE = "what-if"
# What an asset's capacity provided is made of.
OUTPUT_READINGS = (MeterRead, ReserveDesignated, NetSupplyRead)


class Supposed(NamedTuple):
    given: Event
    laid: list[Event]  # What is added to the log for it.


def outranking(given: Sequence[Event], logged: Source) -> list[Supposed]:
    """Each event, with whatever it takes for the rules to prefer it to the log's."""
    sheet = scratch_sheet(logged)
    forms = [Supposed(event, list(_forms(event, sheet))) for event in given]
    books = {key for one in forms for event in one.laid for key in event.books()}
    above = max((event.revision for key in books for event in logged.book(key).events), default=0) + 1

    def lifted(event: Event, origin: Event) -> Event:
        # Among supposed events, one that came in the best form beats one that was put into it, and a trip beats both.
        revision = above + 2 * origin.revision + (event is origin)
        if isinstance(origin, ResourceTripped) and event is not origin:
            revision = limits.REVISION
        return structs.replace(event, revision=min(revision, limits.REVISION), source=SOURCE)

    return [Supposed(one.given, [lifted(event, one.given) for event in one.laid]) for one in forms]


def _forms(event: Event, sheet: Sheet) -> Iterator[Event]:
    yield event
    if event.retracted:
        return
    match event:
        case MeterRead() | PricePosted() | ReservePricePosted() if _has_rival(event, sheet):
            yield from _in_best_quality(event)
        case ResourceTripped():
            yield from _nothing_provided(event, sheet)
        case ReserveDesignated() | OfferSubmitted():
            yield from _rivals_retracted(event, sheet)
        case ScarcityFlagged(balancing_ratio=ratio) if ratio is not None:
            yield from _same_ratio_elsewhere(event, sheet)
        case ParameterSet():
            yield from _later_overrides_cut(event, sheet)


def _has_rival(event: MeterRead | PricePosted | ReservePricePosted, sheet: Sheet) -> bool:
    """Whether the log has the same quantity in another quality or length of interval."""
    own, shared = event.identity(), 1 if isinstance(event, MeterRead) else 2  # The subject, and a market or product.
    logged = (identity for book in event.books() for identity in sheet.series(type(event), book))
    return any(identity != own and identity[:shared] == own[:shared] for identity in logged)


def _in_best_quality(event: MeterRead | PricePosted | ReservePricePosted) -> Iterator[Event]:
    """Rules take final five-minute data before any other, so the values are repeated in that form."""
    best: Readings = structs.replace(event, quality="revenue" if isinstance(event, MeterRead) else "final")
    if event.step() == INTERVAL or (isinstance(event, PricePosted) and event.market == "day_ahead"):
        yield from [best] if best != event else []
        return
    lists = {name: hourly for name, hourly in structs.asdict(event).items() if isinstance(hourly, tuple)}
    for index in range(len(event.values())):
        flat = {name: (hourly[index],) * INTERVALS_PER_HOUR for name, hourly in lists.items()}
        yield structs.replace(best, minutes=5, start=eastern(instant(event.start) + index * event.step()), **flat)


def _nothing_provided(trip: ResourceTripped, sheet: Sheet) -> Iterator[Event]:
    """A tripped resource has no output and no reserves, nor have the assets behind it."""
    start, end = instant(trip.start), instant(trip.end)
    for day in days_between(start, end):
        first = max(start, day.start)
        at, zeros = eastern(first), (ZERO,) * ((min(end, day.end) - first) // INTERVAL)
        for asset in [trip.resource, *_assets(sheet, trip.resource, day)]:
            book = MeterRead.shelf.book(asset, day)
            yield MeterRead(resource=asset, start=at, mw=zeros)
            if sheet.series(NetSupplyRead, book):
                yield NetSupplyRead(resource=asset, start=at, mw=zeros)
            for _, product in sheet.series(ReserveDesignated, book):
                yield ReserveDesignated(resource=asset, start=at, mw=zeros, product=str(product) if product else None)


def _assets(sheet: Sheet, resource: str, day: Day) -> list[str]:
    mappings = (fact.value for fact in sheet.records(CapacityAssetMapped, ASSET_MAP))
    latest = {one.resource: one for one in sorted(mappings, key=lambda one: one.first_day) if one.first_day <= day.date}
    return [
        asset
        for asset, one in latest.items()
        if one.capacity_resource == resource and day.date <= (one.last_day or date.max)
    ]


def _rivals_retracted(event: ReserveDesignated | OfferSubmitted, sheet: Sheet) -> Iterator[Event]:
    """Reserves with no product are the sum of all products. An offer would give way to a later re-offer."""
    logged: dict[Identity, None] = {}
    for book in event.books():
        logged |= dict.fromkeys(sheet.series(type(event), book))
    for *shared, variant in logged.keys() - {event.identity()}:
        if isinstance(event, ReserveDesignated):
            if None in (variant, event.product):
                yield structs.replace(event, product=variant, retracted=True)
        elif shared == [event.resource, event.market] and variant is not None:
            rival = structs.replace(event, submitted_at=variant, retracted=True)
            if event.submitted_at is None or (rival.submitted_at or event.submitted_at) > event.submitted_at:
                yield rival


def _same_ratio_elsewhere(flag: ScarcityFlagged, sheet: Sheet) -> Iterator[Event]:
    """A flag for one zone, or of another condition, could set the ratio in place of this one. So it gets the same."""
    logged = {fact.key: fact.value for book in flag.books() for fact in sheet.records(ScarcityFlagged, book)}
    for other in logged.values():
        start, end = max(other.start, flag.start), min(other.end, flag.end)
        apart = None not in (other.capacity_zone, flag.capacity_zone) and other.capacity_zone != flag.capacity_zone
        if start >= end or apart or other.identity()[:2] == flag.identity()[:2]:
            continue
        zone = flag.capacity_zone or other.capacity_zone
        yield structs.replace(other, start=start, end=end, capacity_zone=zone, balancing_ratio=flag.balancing_ratio)
        if (start, zone) == (other.start, other.capacity_zone) and end < other.end:  # That replaced the whole flag.
            yield structs.replace(other, start=end)


def _later_overrides_cut(event: ParameterSet, sheet: Sheet) -> Iterator[Event]:
    """Of two overrides that cover a day, the one that begins later holds."""
    last_day = event.last_day or date.max
    for fact in sheet.records(ParameterSet, PARAMETERS):
        other = fact.value
        if other.name == event.name and event.first_day < other.first_day <= last_day:
            yield structs.replace(other, retracted=True)
            if (other.last_day or date.max) > last_day:
                yield structs.replace(other, first_day=last_day + timedelta(days=1))
