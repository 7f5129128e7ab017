"""The events of a what-if: those of the log, with others laid over them."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal, InvalidOperation

from msgspec import structs

from tallywatt.events import limits
from tallywatt.events.base import Event
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.codec import build
from tallywatt.events.errors import BadInput, InvalidEvent
from tallywatt.tariff.intake import check

SOURCE = "what-if"


def setting(name: str, text: str) -> Event:
    """The event that gives a parameter one value on every day."""
    value: Decimal | bool | None = {"true": True, "on": True, "false": False, "off": False}.get(text.strip().lower())
    try:
        value = Decimal(text) if value is None else value
        if isinstance(value, Decimal) and not (value.is_finite() and text.isascii() and "_" not in text):
            raise InvalidOperation
        event = build(
            {"type": "parameter_set", "name": name, "first_day": date(limits.FIRST_YEAR, 1, 1), "value": value}
        )
        check(event)
    except InvalidOperation:
        raise BadInput(f"{name}={text}: the value must be a plain number, true or false") from None
    except InvalidEvent as error:
        raise BadInput(f"{name}={text}: {error}") from None
    return event


def supposing(logged: Sequence[Event], extra: Sequence[Event], settings: Mapping[str, str]) -> list[Event]:
    """Extra events outrank every logged revision. A setting replaces every logged override of its parameter."""
    supposed = [*extra, *(setting(name, text) for name, text in settings.items())]
    kept = [event for event in logged if not (type(event) is ParameterSet and event.name in settings)]
    above = max((event.revision for event in logged), default=0) + 1
    return kept + [
        structs.replace(event, revision=min(event.revision + above, limits.REVISION), source=SOURCE)
        for event in supposed
    ]
