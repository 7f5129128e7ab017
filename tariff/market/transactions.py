"""A day's transactions, each with its schedules in both markets."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence, general_notice
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, hour_of, intervals_of
from tallywatt.events.catalog.transactions import TRANSACTIONS_SHELF, Scheduled, TransactionScheduled
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market.nodes import ExternalNodes

_HOURLY_FILLS_GAPS = general_notice("An hourly schedule stands for the intervals that have no five-minute one.")


def supplies(schedule: Scheduled) -> bool:
    return schedule.kind in ("import", "increment")


def excluded(schedule: Scheduled) -> bool:
    """III.F.1(g): a Coordinated External Transaction takes no part in NCPC, as a credit or as a charge."""
    return schedule.coordinated


class Flowed(NamedTuple):
    """Intervals of one hour that share a real-time schedule."""

    intervals: range
    schedule: Scheduled


@dataclass(frozen=True)
class Transaction:
    participant: str
    name: str
    day_ahead: Series[Scheduled]
    hourly: Series[Scheduled]
    five_minute: Series[Scheduled]

    def hours(self) -> list[Instant]:
        """The hours with a schedule in either market."""
        return sorted({*self.day_ahead.values, *self.hourly.values, *map(hour_of, self.five_minute.values)})

    def flowed(self, hour: Instant, due: Instant) -> list[Flowed]:
        """The hour's real-time schedule up to `due`: by five minutes where that is known, or else by the hour."""
        intervals = intervals_of(hour)[: max(due - hour, 0) // INTERVAL]
        flat = self.hourly.values.get(hour)
        if not self.five_minute.values:
            return [Flowed(intervals, flat)] if flat and intervals else []
        found = ((at, self.five_minute.values.get(at, flat)) for at in intervals)
        return [Flowed(range(at, at + INTERVAL, INTERVAL), schedule) for at, schedule in found if schedule]

    def cite_day_ahead(self, hours: Collection[Instant], evidence: Evidence) -> None:
        evidence.note(self.day_ahead, hours, self._wanted("day-ahead"))

    def cite_real_time(self, hours: Collection[Instant], due: Instant, evidence: Evidence) -> None:
        """What cleared day-ahead needs a real-time schedule. Anything else has none unless one was sent."""
        wanted = self._wanted("real-time")
        evidence.note(self.hourly, hours, wanted)
        unscheduled = [hour for hour in hours if hour not in self.hourly.values and self.must_flow(hour)]
        evidence.need(self.five_minute, _due_intervals(unscheduled, due), wanted)
        if self.five_minute.values:
            evidence.note(self.five_minute, _due_intervals(hours, due), wanted)
            for hour in hours:
                self._cite_gaps(hour, due, evidence)

    def _cite_gaps(self, hour: Instant, due: Instant, evidence: Evidence) -> None:
        """Of an hour that has five-minute schedules for only some of its intervals."""
        given = [at for at in intervals_of(hour) if at in self.five_minute.values]
        if hour not in self.hourly.values:
            between = range(given[0], min(given[-1], due), INTERVAL) if given else ()
            evidence.lack(self.five_minute, between, self._wanted("real-time"))
        elif given and not set(given).issuperset(_due_intervals([hour], due)):
            evidence.notice(_HOURLY_FILLS_GAPS)

    def must_flow(self, hour: Instant) -> bool:
        cleared = self.day_ahead.values.get(hour)
        return bool(cleared and cleared.mw and cleared.kind in ("import", "export") and not excluded(cleared))

    def _wanted(self, market: str) -> Wanted:
        return Wanted(TransactionScheduled, self.name, f"{market} transaction_scheduled of {self.name}")


def transactions(sheet: Sheet) -> list[Transaction]:
    """The day's transactions, by participant and name."""
    found = sheet.series(TransactionScheduled, TRANSACTIONS_SHELF.book("", sheet.day))
    return [
        Transaction(
            participant,
            name,
            found.get((participant, name, "day_ahead", 60)) or Series(Wanted(TransactionScheduled, name), HOUR),
            found.get((participant, name, "real_time", 60)) or Series(Wanted(TransactionScheduled, name), HOUR),
            found.get((participant, name, "real_time", 5)) or Series(Wanted(TransactionScheduled, name), INTERVAL),
        )
        for participant, name in sorted({(str(identity[0]), str(identity[1])) for identity in found})
    ]


def at_external_node(sheet: Sheet, schedule: Scheduled, evidence: Evidence) -> bool:
    return schedule.kind in ("import", "export") or sheet.get(ExternalNodes).includes(schedule.location, evidence)


def _due_intervals(hours: Collection[Instant], due: Instant) -> list[Instant]:
    return [at for hour in hours for at in intervals_of(hour) if at + INTERVAL <= due]
