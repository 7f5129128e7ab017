"""The gates that events pass: one on the way in, and a wider one for what a log already holds."""

from tallywatt.engine.registry import rules_in
from tallywatt.events.base import Event
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.catalog.families import FamilySwitched
from tallywatt.events.catalog.stated import PoolTotalPublished, ShareStated
from tallywatt.events.codec import decode, decode_new
from tallywatt.events.errors import Senseless, invalid
from tallywatt.events.sense import nonsense
from tallywatt.tariff.market.parameters import check_override


def check(event: Event) -> None:
    """What a new event must pass, on top of its own checks. Raises `InvalidEvent`."""
    if type(event) is ParameterSet:
        check_override(event)
    elif event.switches_on or type(event) is FamilySwitched:
        _check_names(event)
    # One with `logged_at` comes from the export of a log, which must load again whole.
    if (words := nonsense(event)) and event.logged_at is None:
        raise Senseless(words)


def _check_names(event: Event) -> None:
    """A switch or a pool that names nothing would change nothing, in silence."""
    rules = rules_in(__package__)  # This module is among those that `RULES` is gathered from.
    if isinstance(event, FamilySwitched) and event.family not in rules.switches:
        raise invalid("family", f"{event.family!r} is none of the optional families: {', '.join(rules.switches)}")
    if isinstance(event, PoolTotalPublished | ShareStated) and event.line not in rules.lines:
        raise invalid("line", rules.unknown_line(event.line) or "name one line, not a family")


def accept(raw: bytes) -> Event:
    """Decode and check a new message, or raise `InvalidEvent`."""
    event = decode_new(raw)
    check(event)
    return event


def admit(raw: bytes) -> Event:
    """Decode a message of a log, or raise `InvalidEvent`. A value that cannot be meant stays, and marks its lines."""
    event = decode(raw)
    if type(event) is ParameterSet:
        check_override(event)
    return event
