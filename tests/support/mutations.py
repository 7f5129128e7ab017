"""One slip in one input of a scenario, and the amounts that it changes in silence."""

from dataclasses import dataclass
from decimal import Decimal

from msgspec import Struct, structs

from tallywatt.analysis.reports import demand_values
from tallywatt.analysis.unused import unused_in
from tallywatt.analysis.visibility import names_a_party
from tallywatt.engine.batch import Batch
from tallywatt.engine.lines import UNALLOCATED
from tallywatt.engine.money import CENT
from tallywatt.events.base import Readings
from tallywatt.events.calendar import day_of, instant
from tallywatt.events.catalog.demand import DemandResourceEnrolled
from tallywatt.events.catalog.instructions import CommitmentIssued, DayAheadCleared, DispatchInstructed
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.errors import InvalidEvent
from tallywatt.events.places import place_fields
from tallywatt.tariff.intake import check
from tallywatt.tariff.rules import RULES


@dataclass(frozen=True)
class Slip:
    kind: str  # "delete", "misspell" or "duplicate".
    event: Struct
    field: str
    instead: tuple


def slips(event):
    yield Slip("delete", event, "", ())
    for field in event.__struct_fields__:
        value = getattr(event, field)
        if isinstance(value, str) and (names_a_party(field) or field in place_fields(type(event))):
            yield from _slip("misspell", event, field, value.swapcase() if value != value.swapcase() else f"{value}x")
    # An exact repeat changes nothing, which `test_order_and_repeats_change_nothing` shows. This one disagrees.
    numeric = (field for field in event.__struct_fields__ if _doubled(getattr(event, field)) is not None)
    if field := next(numeric, None):
        yield from _slip("duplicate", event, field, _doubled(getattr(event, field)))


def _slip(kind, event, field, value):
    try:
        check(changed := structs.replace(event, **{field: value}))
        changed.check()
    except InvalidEvent:
        return  # It would be refused.
    yield Slip(kind, event, field, (changed, event) if kind == "duplicate" else (changed,))


def _doubled(value):
    if isinstance(value, tuple) and value and isinstance(value[0], Decimal):
        return tuple(map(_doubled, value))
    return (value * 2 or Decimal(1)) if isinstance(value, Decimal) else None


class Outcome:
    def __init__(self, events, scope):
        batch = Batch(RULES, events, scope)
        self.warnings = set(unused_in(batch.shelves, scope))
        self.figures = {line.key: (line.amount, line.quality.status, line.quality.notices) for line in batch.lines()}
        if any(isinstance(event, DemandResourceEnrolled) for event in events):
            for row in demand_values(batch, (), (), ()):
                key = (row["participant"], row["resource"], "demand value", row["period"], "")
                self.figures[key] = (row["capacity_value_mw"], row["status"], ())


def silent_changes(scenario, before, slip):
    """The figures that the slip changes, and that are final with no new notice or warning."""
    others = [event for event in scenario.events if event is not slip.event]
    after = Outcome([*others, *slip.instead], scenario.scope)
    if after.warnings - before.warnings:
        return []
    figures = after.figures
    if slip.kind == "misspell":  # A participant's only name, however it is spelled, gets the same amounts.
        meant = {getattr(slip.instead[0], slip.field): getattr(slip.event, slip.field)}
        figures = {(meant.get(key[0], key[0]), *key[1:]): figure for key, figure in figures.items()}
    if slip.kind == "delete" and is_only_sign_of_running(slip.event, scenario.events):
        figures = figures | {key: old for key, old in before.figures.items() if _follows_energy(key)}
    zero, silent = (0, "final", ()), []
    for key in sorted(before.figures.keys() | figures.keys()):
        (old, _, known), (new, status, notices) = before.figures.get(key, zero), figures.get(key, zero)
        # What is unallocated is nobody's amount, but only what the others' leave of a pool.
        rounding = slip.kind != "delete" and abs((old or 0) - (new or 0)) <= CENT  # Odd cents go by name and order.
        if old != new and not rounding and status == "final" and set(notices) <= set(known) and key[0] != UNALLOCATED:
            silent.append((key, old, new))
    return silent


def _follows_energy(key):
    """A resource that nothing shows to have run is idle, and has no load. Other lines must miss its readings."""
    return key[2].startswith(("energy", "ncpc_charge"))


def replaces_another(event, events):
    """Whether it is a correction, a re-offer or a finer reading: without it, another event gives the same fact."""
    alike = (other for other in events if other is not event and type(other) is type(event))
    if isinstance(event, ResourceRegistered):
        return any(other.resource == event.resource for other in alike)
    if not isinstance(event, Readings):
        return any(other.identity() == event.identity() for other in alike)
    start, end = _covered(event)
    same = (other for other in alike if other.identity()[0] == event.identity()[0])
    return any(_covered(other)[0] < end and start < _covered(other)[1] and _stands_in(other, event) for other in same)


def is_optional_offer(event, events):
    """The two absent offers that the manual excuses: with no commitment or award, and after a midnight."""
    if not isinstance(event, OfferSubmitted):
        return False
    retracted = {other.identity() for other in events if other.retracted}
    own = [
        one for one in events if getattr(one, "resource", None) == event.resource and one.identity() not in retracted
    ]
    at_midnight = day_of(instant(event.start)).start == instant(event.start)
    carried = at_midnight and any(isinstance(other, OfferSubmitted) and other.end == event.start for other in own)
    return carried or not any(isinstance(other, CommitmentIssued | DayAheadCleared) for other in own)


def is_only_sign_of_running(event, events):
    """The absent meter reads that the manual excuses: all of a day's, with no award or dispatch."""
    if not isinstance(event, MeterRead):
        return False
    signs = (other for other in events if isinstance(other, MeterRead | DayAheadCleared | DispatchInstructed))
    own = (other for other in signs if other is not event and other.resource == event.resource)
    return all(set(other.books()).isdisjoint(event.books()) for other in own)


def _covered(event):
    return instant(event.start), instant(event.start) + event.step() * len(event.values())


def _stands_in(other, event):
    """Of all types, only offers carry over from the day-ahead market."""
    return isinstance(event, OfferSubmitted) or getattr(other, "market", "") == getattr(event, "market", "")
