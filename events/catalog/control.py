"""Events about the settlement itself: the clock, the parameters and rejected messages."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from tallywatt.events.base import BookKey, Identity, Record, Shelf
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Text, Time

CLOCK = Shelf("clock").book()
PARAMETERS = Shelf("parameters").book()
DISMISSED = Shelf("dismissed").book()


class ClockTicked(Record, tag="clock_ticked", kw_only=True, frozen=True):
    """The latest of these is "now". An interval that ends after it is not yet due."""

    public = True
    at: Time

    def identity(self) -> Identity:
        return (self.at,)

    def books(self) -> Sequence[BookKey]:
        return (CLOCK,)


class ParameterSet(Record, tag="parameter_set", kw_only=True, frozen=True):
    """Overrides a tariff parameter from `first_day` through `last_day`, or from then on."""

    identified_by = ("name", "first_day")
    book = PARAMETERS
    public = True
    name: Identifier
    first_day: date
    value: Decimal | bool
    last_day: date | None = None
    citation: Text | None = None

    def check(self) -> None:
        if self.last_day is not None and self.last_day < self.first_day:
            raise invalid("last_day", f"{self.last_day} is before `first_day`")


class MessageRejected(Record, tag="message_rejected", kw_only=True, frozen=True):
    """How `export` carries a message that was no valid event, in base64, so that a backup loses nothing."""

    identified_by = ("message",)
    message: bytes
    reason: Text

    def books(self) -> Sequence[BookKey]:
        return ()


class RejectDismissed(Record, tag="reject_dismissed", kw_only=True, frozen=True):
    """Takes a rejected message, named by its id, off the list of those that need attention."""

    identified_by = ("reject",)
    book = DISMISSED
    reject: Identifier
