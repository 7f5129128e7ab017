"""The gates that events pass: one on the way in, and a wider one for what a log already holds."""

from tallywatt.events.base import Event
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.codec import decode
from tallywatt.events.errors import Senseless
from tallywatt.events.sense import nonsense
from tallywatt.tariff.market.parameters import check_override


def check(event: Event) -> None:
    """What a new event must pass, on top of its own checks. Raises `InvalidEvent`."""
    if type(event) is ParameterSet:
        check_override(event)
    # One with `logged_at` comes from the export of a log, which must load again whole.
    elif (words := nonsense(event)) and event.logged_at is None:
        raise Senseless(words)


def accept(raw: bytes) -> Event:
    """Decode and check a new message, or raise `InvalidEvent`."""
    event = decode(raw)
    check(event)
    return event


def admit(raw: bytes) -> Event:
    """Decode a message of a log, or raise `InvalidEvent`. A value that cannot be meant stays, and marks its lines."""
    event = decode(raw)
    if type(event) is ParameterSet:
        check_override(event)
    return event
