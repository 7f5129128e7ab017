"""What a topic is given, and the wording that all share."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

import msgspec

from tallywatt.events.calendar import INTERVAL, Instant
from tallywatt.projections.live import View
from tallywatt.projections.log import Log
from tallywatt.web.alerts.message import Message
from tallywatt.web.alerts.outbox import Outbox
from tallywatt.web.alerts.settings import Settings
from tallywatt.web.figures.reference import reference

_MOST_LISTED = 10


@dataclass(frozen=True)
class Look:
    """One look at positions that have caught up with the log."""

    view: View
    settings: Settings
    outboxes: Sequence[Outbox]

    @cached_property
    def now(self) -> Instant:
        """The log's clock. Between a live clock's ticks, and where there is no clock, the machine's."""
        ticked, real = reference(self.view).now, int(time.time())
        return real if ticked is None or ticked <= real < ticked + INTERVAL else ticked

    def link(self, outbox: Outbox, view: str, **query: str) -> str:
        own = {"participant": outbox.address.participant} if outbox.address.participant else {}
        return f"{(self.settings.link or '').rstrip('/')}/{view}?{urlencode(query | own)}".rstrip("?")


class Topic:
    """It may offer a message any number of times: an outbox takes each kind and key once."""

    async def resume(self, log: Log) -> None:
        """This server has taken charge of the alerts."""

    def messages(self, look: Look) -> Iterator[tuple[Outbox, Message]]:
        """Runs in a thread, about twice a second, so it must be quick when there is nothing to say."""
        raise NotImplementedError

    async def queued(self, log: Log) -> None:
        """The messages of the last look are safe."""


def dollars(amount: Decimal) -> str:
    return f"{'-' if amount < 0 else ''}${abs(amount):,.2f}"


def listed(lines: Sequence[str]) -> list[str]:
    more = len(lines) - _MOST_LISTED
    return [f"- {line}" for line in lines[:_MOST_LISTED]] + ([f"and {more:,} more"] if more > 0 else [])


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def plain(**facts: object) -> dict[str, Any]:
    """As the journal will give them back: decimals and times are text."""
    builtins: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(facts))
    return builtins
