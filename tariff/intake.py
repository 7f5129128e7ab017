"""The one gate that every event passes, from a file or from a log."""

from tallywatt.events.base import Event
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.codec import decode
from tallywatt.tariff.market.parameters import check_override


def check(event: Event) -> None:
    """The checks that need the tariff's data, on top of the event's own."""
    if type(event) is ParameterSet:
        check_override(event)


def admit(raw: bytes) -> Event:
    """Decode and check a message, or raise `InvalidEvent`."""
    event = decode(raw)
    check(event)
    return event
