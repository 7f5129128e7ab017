"""Alerts about a scarcity: its start and end, shortfalls, stop-losses and dollar thresholds."""

import time
from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Literal

from tallywatt.analysis.scarcity.condition import FLAG_DELAY, Condition, conditions
from tallywatt.analysis.scarcity.exposure import Exposure, Figure, ResourceExposure
from tallywatt.analysis.scarcity.further import RATIO_RANGE
from tallywatt.engine.money import figure
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, day_of, describe, eastern, instant
from tallywatt.events.fields import years_of
from tallywatt.web.alerts.message import Message
from tallywatt.web.alerts.outbox import Outbox, Told
from tallywatt.web.alerts.topic import Look, Topic, counted, dollars, listed, plain
from tallywatt.web.figures.exposure import live_exposure

_NEWS_SECONDS = HOUR  # A condition that ended longer ago is history.
_GATHER_SECONDS = 1  # How long a shortfall waits for the readings of other resources.
_FOLLOW_UP_SECONDS = 30  # Between messages about the shortfalls of one interval, if readings trickle in.
_MOST_ROWS = 200  # In a webhook's facts.
_KINDS = {"minimum_total": "minimum total reserves", "ten_minute": "ten-minute reserves", "zonal": "zonal reserves"}


class ScarcityAlerts(Topic):
    def __init__(self) -> None:
        self._gathering: dict[str, float] = {}  # By address: since when a shortfall has been waiting.
        self._warmed_in = 0  # The interval.

    def messages(self, look: Look) -> Iterator[tuple[Outbox, Message]]:
        now = look.now  # It takes a glance of its own, which cannot be inside this one.
        with look.view.glance() as books:
            recent = conditions(books, day_of(now), now)
        for condition in recent:
            for outbox in look.outboxes:
                story = _Story(look, outbox, condition)
                if story.is_news() and story.concerns_address():
                    yield from ((outbox, one) for one in self._of(story, latest=condition is recent[-1]))
        if self._warmed_in != now // INTERVAL and not any(condition.running for condition in recent):
            # The first exposure of a day loads every resource's readings. That must not be left until a flag comes.
            self._warmed_in = now // INTERVAL
            live_exposure(look.view, day_of(now))

    def _of(self, story: "_Story", latest: bool) -> Iterator[Message]:
        if not story.started:
            yield story.start()
        if latest and story.is_fresh:
            shortfall, address = story.shortfall(), story.outbox.address.id
            since = self._gathering.setdefault(address, time.monotonic())
            if shortfall is None:
                del self._gathering[address]
            elif not any(row.lacks_reading for row in story.rows) or time.monotonic() - since >= _GATHER_SECONDS:
                del self._gathering[address]
                yield shortfall
            yield from story.stop_losses()
            yield from story.thresholds()
        if story.is_over():
            yield story.end()


class _Story:
    """One condition, as one address has heard of it. Flags can move both its ends, so it is known by overlap."""

    def __init__(self, look: Look, outbox: Outbox, condition: Condition) -> None:
        self._look, self.outbox, self._condition = look, outbox, condition
        self._start, self._end = instant(condition.start), instant(condition.end)
        self._day = day_of(min(look.now, self._end - 1))
        self.started = self._told("scarcity_started")
        self.is_fresh = look.now - self._end <= _NEWS_SECONDS
        self.rows: list[ResourceExposure] = []
        self._exposure: Exposure

    def is_news(self) -> bool:
        """Whoever heard of the start hears of the end, however late."""
        return self.is_fresh or bool(self.started and not self._told("scarcity_ended"))

    def concerns_address(self) -> bool:
        self._exposure = live_exposure(self._look.view, self._day)
        own = [row for row in self._exposure.rows if self.outbox.address.hears_of(row.participant)]
        self.rows = sorted(own, key=lambda row: [one.middle if one else 0 for one in (row.so_far, row.per_hour)])
        exposed = any(row.per_hour or row.lacks_reading or (row.so_far and row.so_far.value != 0) for row in own)
        return exposed or bool(self.started) or self.outbox.address.participant is None

    def is_over(self) -> bool:
        """An end that was flagged ahead of time is the end. Any other may only be as far as the feed has come."""
        if any(_time(told, "end") >= self._end for told in self._told("scarcity_ended")):
            return False
        foretold = any(_time(told, "end") == self._end > _time(told, "now") + INTERVAL for told in self.started)
        return self._look.now >= self._end + (0 if foretold else FLAG_DELAY)

    def start(self) -> Message:
        zones = self._condition.capacity_zones
        where = f"in zone {', '.join(zones)}" if zones else "in New England"
        short_of = " and ".join(_KINDS[kind] for kind in self._condition.kinds)
        opening = f"Scarcity of {short_of} began {where} at {describe(self._start)}."
        title = f"Scarcity since {describe(self._start)}"
        return self._message("scarcity_started", str(self._start), title, [opening, *self._summary()], self.rows)

    def end(self) -> Message:
        title = f"Scarcity ended: {describe(self._start, self._end)}"
        text = [f"Scarcity lasted {(self._end - self._start) // 60} minutes.", *self._summary(ahead=False)]
        return self._message("scarcity_ended", str(self._end), title, text, self.rows, "info")

    def shortfall(self) -> Message | None:
        """Of the resources that no message about this condition has named yet."""
        earlier = self._told("resources_short")
        named = {name for told in earlier for name in told.message.facts["names"]}
        rows = [row for row in self.rows if row.fell_short and row.resource not in named]
        same_interval = [told for told in earlier if _time(told, "now") // INTERVAL == self._look.now // INTERVAL]
        if not rows or any(time.time() - told.at < _FOLLOW_UP_SECONDS for told in same_interval):
            return None
        title = f"{counted(len(rows), 'resource')} fell short in scarcity"
        text = [*listed([_resource_line(row) for row in rows]), *self._totals()]
        return self._message("resources_short", f"{self._start} {len(named)}", title, text, rows)

    def stop_losses(self) -> Iterator[Message]:
        month = self._day.month
        for limit, period in (("monthly", month.name), ("annual", years_of(month))):
            kind = f"{limit}_stop_loss_reached"
            earlier = (told.message for told in self.outbox.told(kind) if told.message.key.startswith(f"{period} "))
            named = {name for message in earlier for name in message.facts["names"]}
            rooms = ((row, row.monthly_room if limit == "monthly" else row.annual_room) for row in self.rows)
            reached = [row for row, room in rooms if room and room.high == 0 and (row.obligation_mw or 0) > 0]
            if rows := [row for row in reached if row.resource not in named]:
                title = f"{counted(len(rows), 'resource')} reached the {limit} stop-loss"
                text = listed([f"{row.resource}: {_so_far(row.so_far)}, before the stop-loss" for row in rows])
                if limit == "annual" and any(row.room_status == "incomplete" for row in rows):
                    text.append("Some earlier months are not known in full.")
                yield self._message(kind, f"{period} {len(named)}", title, [*text, *self._totals()], rows, "failure")

    def thresholds(self) -> Iterator[Message]:
        for threshold in self._look.settings.thresholds:
            participant, resource = threshold.participant, threshold.resource
            key = f"{self._day} {threshold.loss.normalize()} {participant!r} {resource!r}"
            if self.outbox.has("loss_threshold_passed", key):
                continue
            rows = [row for row in self.rows if participant in (None, row.participant)]
            rows = [row for row in rows if resource in (None, row.resource)]
            so_far = self._exposure.total(rows).so_far
            if so_far and so_far.middle <= -threshold.loss:
                whose = resource or participant or self.outbox.address.participant or "The portfolio"
                text = [f"{whose}: {_so_far(so_far)}.", *self._totals()]
                title = f"Scarcity charges passed {dollars(threshold.loss)}"
                yield self._message("loss_threshold_passed", key, title, text, rows, "failure")

    def _told(self, kind: str) -> list[Told]:
        told = self.outbox.told(kind)
        return [one for one in told if _time(one, "start") <= self._end and self._start <= _time(one, "end")]

    def _summary(self, ahead: bool = True) -> list[str]:
        dearest = [row for row in self.rows if any(one and one.low < 0 for one in (row.so_far, ahead and row.per_hour))]
        lines = [_resource_line(row) if ahead else f"{row.resource}: {_so_far(row.so_far)}" for row in dearest]
        return [*self._totals(ahead), *listed(lines)]

    def _totals(self, ahead: bool = True) -> list[str]:
        total = self._exposure.total(self.rows)
        text = []
        if self._look.now >= self._start + INTERVAL:
            text.append(f"All resources: {_so_far(total.so_far)}, before stop-losses ({total.status}).")
        if ahead and total.per_interval and total.per_hour and self._look.now < self._end + FLAG_DELAY:
            each, hour = _dollars(total.per_interval), _dollars(total.per_hour)
            text.append(f"At the present output: {each} every five minutes, and {hour} for a further hour.")
        if lacking := sum(row.lacks_reading for row in self.rows):
            text.append(f"Meter reads are missing for {counted(lacking, 'resource')}, so the amounts are not whole.")
        return [*text, self._ratio()]

    def _ratio(self) -> str:
        known = {(one.balancing_ratio, one.ratio_source) for one in self._exposure.ratios}
        unknown = f"not known, so amounts span {RATIO_RANGE[0]} to {RATIO_RANGE[1]}"
        words = {unknown if ratio is None else f"{ratio:.3f} ({source})" for ratio, source in known}
        return f"Balancing ratio: {'; '.join(sorted(words)) or 'not known'}."

    def _message(
        self,
        kind: str,
        key: str,
        title: str,
        text: Sequence[str],
        rows: Sequence[ResourceExposure],
        severity: Literal["info", "warning", "failure"] = "warning",
    ) -> Message:
        facts = plain(
            start=self._condition.start,
            end=self._condition.end,
            now=eastern(self._look.now),
            ratios=self._exposure.ratios,
            total=self._exposure.total(rows),
            names=[row.resource for row in rows],
            rows=rows[:_MOST_ROWS],
        )
        link = self._look.link(self.outbox, "scarcity", day=self._day.name)
        return Message(kind, key, title, "\n".join(text), link, severity, facts)


def _time(told: Told, name: str) -> Instant:
    return instant(datetime.fromisoformat(told.message.facts[name]))


def _resource_line(row: ResourceExposure) -> str:
    words = [] if row.so_far and row.so_far.value == 0 else [_so_far(row.so_far)]
    if row.provided_mw is not None and row.obligation_mw is not None:
        words.insert(0, f"{_mw(row.provided_mw)} of {_mw(row.obligation_mw)} MW")
    if row.per_hour:
        words.append(f"{_dollars(row.per_hour)} for a further hour")
    return f"{row.resource}: {', '.join(words)}"


def _so_far(amount: Figure | None) -> str:
    return f"{_dollars(amount)} so far" if amount else "not known so far"


def _dollars(amount: Figure) -> str:
    return (
        dollars(amount.low)
        if amount.high in (None, amount.low)
        else f"{dollars(amount.low)} to {dollars(amount.high or Decimal(0))}"
    )


def _mw(mw: Decimal) -> str:
    return figure(round(mw, 1))
