"""Events about the settlement itself: the clock, the parameters and rejected messages."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import ClassVar

from tallywatt.events.base import BookKey, Identity, Record, Shelf
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Text, Time

CLOCK = Shelf("clock").book()
PARAMETERS = Shelf("parameters").book()
DISMISSED = Shelf("dismissed").book()


class ClockTicked(Record, tag="clock_ticked", kw_only=True, frozen=True):
    """The latest of these is "now". An interval that ends after it is not yet due."""

    public: ClassVar[bool] = True
    at: Time

    def identity(self) -> Identity:
        return (self.at,)

    def books(self) -> Sequence[BookKey]:
        return (CLOCK,)


class ParameterSet(Record, tag="parameter_set", kw_only=True, frozen=True):
    """Overrides a tariff parameter from `first_day` through `last_day`, or from then on."""

    public: ClassVar[bool] = True
    name: Identifier
    first_day: date
    value: Decimal | bool
    last_day: date | None = None
    citation: Text | None = None

    def check(self) -> None:
        if self.last_day is not None and self.last_day < self.first_day:
            raise invalid("last_day", f"{self.last_day} is before `first_day`")

    def identity(self) -> Identity:
        return (self.name, self.first_day)

    def books(self) -> Sequence[BookKey]:
        return (PARAMETERS,)


class MessageRejected(Record, tag="message_rejected", kw_only=True, frozen=True):
    """How `export` carries a message that was no valid event, in base64, so that a backup loses nothing."""

    message: bytes
    reason: Text

    def identity(self) -> Identity:
        return (self.message,)

    def books(self) -> Sequence[BookKey]:
        return ()


class RejectDismissed(Record, tag="reject_dismissed", kw_only=True, frozen=True):
    """Takes a rejected message, named by its id, off the list of those that need attention."""

    reject: Identifier

    def identity(self) -> Identity:
        return (self.reject,)

    def books(self) -> Sequence[BookKey]:
        return (DISMISSED,)


EVENTS = (ClockTicked, ParameterSet, MessageRejected, RejectDismissed)
