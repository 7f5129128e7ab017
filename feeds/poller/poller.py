"""One pass over the streams: ask for what is due, publish what has changed, and only then move the watermark."""

import hashlib
import logging
import time
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from msgspec import structs

from tallywatt.events.base import Event, Readings
from tallywatt.events.calendar import HOUR, Day, Instant, day_of, day_on, eastern
from tallywatt.events.codec import encode
from tallywatt.events.errors import BadInput
from tallywatt.feeds.drafts import finished
from tallywatt.feeds.isone.replies import parse_reply
from tallywatt.feeds.isone.webservices import read_reply
from tallywatt.feeds.poller import state
from tallywatt.feeds.poller.service import PathFailed, Service
from tallywatt.feeds.poller.state import Asked, Progress
from tallywatt.feeds.poller.streams import Period, Stream

log = logging.getLogger(__name__)

GIVE_UP_DAYS = 45


class Poller:
    def __init__(
        self,
        service: Service,
        streams: Sequence[Stream],
        publish: Callable[[list[Event]], object],
        state_file: Path,
        since: Day | None = None,
        clock: Callable[[], float] = time.time,
    ) -> None:
        """`publish` must return only once the events are stored. A new stream starts at `since`, or else today."""
        self._service, self._streams, self._publish, self._clock = service, streams, publish, clock
        self._state_file, self._state = state_file, state.load(state_file)
        self._failed_at: dict[str, Instant] = {}
        self._has_answered = False  # Whether any path has given more than 404.
        first = (since or day_of(self._now())).date
        for stream in streams:
            known = self._state.get(stream.path)
            if known is None or (since and first < known.since):
                self._state[stream.path] = Progress(first, first)
        state.save(state_file, self._state)

    def poll(self) -> list[str]:
        """The failures of single paths, which a later pass tries again.

        Raises `Unavailable` if the service as a whole does not answer, and whatever `publish` raises.
        """
        failures = []
        for stream in self._streams:
            progress = self._state[stream.path]
            for period in stream.periods(day_on(progress.watermark), day_of(self._now())):
                asked = progress.asked.get(period.first.date)
                if not self._is_due(stream, period, asked):
                    continue
                try:
                    progress.asked[period.first.date] = self._ask(stream, period, asked or Asked(0))
                except PathFailed as error:
                    log.warning("%s", error)
                    failures.append(str(error))
                    self._failed_at[stream.path_for(period)] = self._now()
                    continue
                self._advance(stream, progress)
                state.save(self._state_file, self._state)
        return failures

    def _now(self) -> Instant:
        return int(self._clock())

    def _is_due(self, stream: Stream, period: Period, asked: Asked | None) -> bool:
        current = stream.live and self._now() < period.last.end + HOUR
        if not current and self._now() < self._failed_at.get(stream.path_for(period), 0) + HOUR:
            return False
        if asked is None or asked.closed:
            return asked is None
        if stream.live and asked.at < period.last.end + HOUR:
            return True
        waiting = stream.needed and not asked.facts
        return self._now() - asked.at >= (HOUR if waiting or asked.at < period.last.plus(1).end else 6 * HOUR)

    def _ask(self, stream: Stream, period: Period, before: Asked) -> Asked:
        path = stream.path_for(period)
        events = self._fetch(path, must_exist=self._must_exist(stream, period))
        # Each answer's stamp must be later than the last, even if the clock has been set back.
        now = max(self._now(), before.at + 1)
        digest = hashlib.sha256(b"\n".join(sorted(map(encode, events)))).hexdigest()[:32]
        facts = Counter[object]()
        for event in events:
            facts[event.identity()] += len(event.values()) if isinstance(event, Readings) else 1
        if facts.total() < before.facts:
            log.warning("%s: the reply holds less than before; what it dropped is not retracted", path)
        if events and digest != before.digest:
            # The service gives a corrected value no mark, so only the time of the answer can make it win.
            self._publish([structs.replace(event, recorded_at=eastern(now)) for event in events])
            log.info("%s: published %d events", path, len(events))
        return Asked(now, digest, facts.total(), self._closes(stream, period, facts))

    def _must_exist(self, stream: Stream, period: Period) -> bool:
        """A wrong address answers 404 to everything, and must not move the watermark past a day with scarcity."""
        if stream.rare and (self._has_answered or self._now() >= period.last.plus(GIVE_UP_DAYS).end):
            return False
        return self._now() >= period.last.plus(stream.open_days).end

    def _fetch(self, path: str, must_exist: bool) -> list[Event]:
        body = self._service.get(path)
        self._has_answered |= body is not None
        if body is None and must_exist:
            raise PathFailed(f"{path}: the service answers 404")
        if body is None:
            log.warning("%s: the service answers 404, which is taken as no data", path)
        if not body:
            return []
        try:
            return list(finished(read_reply(parse_reply(path, body.decode("utf-8-sig", "replace"), asked=True))))
        except BadInput as error:
            raise PathFailed(str(error)) from None

    def _closes(self, stream: Stream, period: Period, facts: Counter[object]) -> bool:
        now, last = self._now(), period.last
        if now < last.plus(stream.open_days).end:
            return False
        expected = (last.end - period.first.start) // stream.step if stream.step else 1
        if not stream.needed or min(facts.values(), default=0) >= expected:
            return True
        if now < last.plus(GIVE_UP_DAYS).end:
            return False
        log.warning(
            "%s: still not whole after %d days; it is not asked for again", stream.path_for(period), GIVE_UP_DAYS
        )
        return True

    def _advance(self, stream: Stream, progress: Progress) -> None:
        for period in stream.periods(day_on(progress.watermark), day_of(self._now())):
            asked = progress.asked.get(period.first.date)
            if not (asked and asked.closed):
                return
            del progress.asked[period.first.date]
            progress.watermark = period.last.plus(1).date
