"""Alerts about a feed that has stopped. Its silence looks like a calm day."""

import time
from collections.abc import Iterator
from decimal import Decimal

from tallywatt.analysis.visibility import registry
from tallywatt.engine.units import Source
from tallywatt.events.base import Readings
from tallywatt.events.calendar import INTERVAL, MINUTE, Instant, day_of, describe, eastern, instant
from tallywatt.events.catalog import PUBLIC_EVENTS
from tallywatt.events.catalog.control import ClockTicked
from tallywatt.events.catalog.ratio_terms import SystemLoadPosted
from tallywatt.events.catalog.readings import MeterRead, PricePosted
from tallywatt.web.alerts.message import Message
from tallywatt.web.alerts.outbox import Outbox
from tallywatt.web.alerts.topic import Look, Topic, plain

_KIND = "feed_silent"
_STEADY: dict[str, type[Readings]] = {kind.type_name(): kind for kind in (MeterRead, PricePosted, SystemLoadPosted)}
_USUAL_MINUTES = dict.fromkeys([*_STEADY, ClockTicked.type_name()], Decimal(15))
_LIVE_SECONDS = 3 * INTERVAL  # A live feed's last interval is no further than this from when it was logged.


class SilenceAlerts(Topic):
    """A usual feed is watched only if it was live when it last spoke. One that the operator lists always is."""

    def __init__(self) -> None:
        self._was_live: dict[str, tuple[Instant, bool]] = {}

    def messages(self, look: Look) -> Iterator[tuple[Outbox, Message]]:
        heard, listed = look.view.heard(), look.settings.silent_minutes
        for name, minutes in (_USUAL_MINUTES | listed).items():
            if not minutes or name not in heard or time.time() - heard[name].timestamp() < minutes * MINUTE:
                continue
            last = instant(heard[name])
            if name not in listed and not self._spoke_live(look, name, last):
                continue
            text = f"The log has taken no {name} since {describe(last)}. Amounts that need it are incomplete or behind."
            facts = plain(feed=name, last_logged=eastern(last))
            for outbox in look.outboxes:
                # When others' own data arrives is not a participant's to know.
                if outbox.address.participant is None or name in PUBLIC_EVENTS - {"pool_figure_published"}:
                    key, link = f"{name} {last}", look.link(outbox, "data-health")
                    yield outbox, Message(_KIND, key, f"Silent feed: {name}", text, link, "failure", facts)

    def _spoke_live(self, look: Look, name: str, last: Instant) -> bool:
        if self._was_live.get(name, (None,))[0] != last:
            with look.view.books() as books:
                self._was_live[name] = (last, was_live(books, name, last))
        return self._was_live[name][1]


def was_live(source: Source, name: str, logged: Instant) -> bool:
    """Whether a type's latest five-minute data is of about the time when it was logged. A file of history is not."""
    if name not in _STEADY:
        return abs(logged - (source.now() or 0)) <= _LIVE_SECONDS
    kind, known = _STEADY[name], registry(source)
    locations = {fact.value.location for own in known.values() for _, _, fact in own.spans}
    days = {day_of(logged - _LIVE_SECONDS), day_of(logged)}
    books = (source.book(kind.shelf.book(subject, day)) for subject in {"", *known, *locations} for day in days)
    latest = (
        max(one.values, default=0) for book in books for one in book.series(kind).values() if one.step == INTERVAL
    )
    return any(abs(logged - (at + INTERVAL)) <= _LIVE_SECONDS for at in latest)
