"""The operator's plan for a day: who is online in each interval, and who is held out of merit."""

from dataclasses import dataclass, field
from typing import NamedTuple

from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, Instant, eastern, intervals_of
from tallywatt.events.catalog.instructions import CommitmentIssued
from tallywatt.events.fields import Reason
from tallywatt.feeds.simulator.day_ahead import Schedule
from tallywatt.feeds.simulator.fleet import Fleet, Plant
from tallywatt.feeds.simulator.merit import Conditions, worth_starting
from tallywatt.feeds.simulator.offers import Offer
from tallywatt.feeds.simulator.outbox import Outbox

_LOOK_AHEAD = 15 * MINUTE


class Hold(NamedTuple):
    """An instruction to stay at one output, whatever the price."""

    mw: float
    reasons: tuple[Reason, ...] = ()


@dataclass
class Plan:
    fleet: Fleet
    schedule: Schedule
    offers: dict[Plant, list[Offer]]
    outbox: Outbox
    closes_at: Instant  # The end of the last simulated day. Nothing is committed past it.
    online: dict[Plant, set[Instant]] = field(default_factory=dict)
    holds: dict[Instant, dict[Plant, Hold]] = field(default_factory=dict)
    busy: dict[Plant, set[Instant]] = field(default_factory=dict)  # With an incident, which nothing else may disturb.
    lagging: dict[Plant, range] = field(default_factory=dict)
    special_constraints: list[tuple[Plant, Instant]] = field(default_factory=list)

    def begin(self, before: "Plan | None") -> None:
        """Start from the day-ahead schedule and the commitments that run over from the day before."""
        day = self.schedule.weather.day
        for plant, cleared_mw in self.schedule.cleared_mw.items():
            hours = [hour for hour, mw in zip(day.hours, cleared_mw, strict=True) if mw]
            self.online[plant] = {at for hour in hours for at in intervals_of(hour)}
            self.busy[plant] = set()
            if before:
                self.online[plant].update(at for at in before.online[plant] if at >= day.start)

    def hour(self, at: Instant) -> int:
        return (at - self.schedule.weather.day.start) // HOUR

    def offer(self, plant: Plant, at: Instant) -> Offer:
        return self.offers[plant][self.hour(at)]

    def running(self, at: Instant) -> dict[Plant, Offer]:
        """The offers of the plants that are online, with a held plant fixed at its output."""
        hour = self.hour(at)
        running = {plant: self.offers[plant][hour] for plant, online in self.online.items() if at in online}
        for plant, hold in self.holds.get(at, {}).items():
            running[plant] = self.offers[plant][hour]._replace(minimum_mw=hold.mw, steps=())
        return running

    def conditions(self, at: Instant) -> Conditions:
        weather, hour = self.schedule.weather, self.hour(at)
        load_mw = weather.load_mw[(at - weather.day.start) // INTERVAL]
        return Conditions(load_mw, self.fleet.firm_mw, weather.tie_factors[hour], weather.congestion[hour])

    def order(self, plant: Plant, span: range, reasons: tuple[Reason, ...] = ()) -> CommitmentIssued:
        """Issue a commitment, in time for the plant to start."""
        technology = plant.technology
        issued_at = eastern(span.start - (technology.notification_minutes + technology.start_up_minutes) * MINUTE)
        commitment = CommitmentIssued(
            resource=plant.resource,
            commitment=f"{eastern(span.start):%Y%m%dT%H%M%z}",
            start=eastern(span.start),
            end=eastern(span.stop),
            issued_at=issued_at,
            reasons=reasons,
            recorded_at=issued_at,
        )
        self.outbox.send(commitment)
        return commitment

    def commit(self, plant: Plant, span: range, reasons: tuple[Reason, ...] = ()) -> None:
        span = range(span.start, min(span.stop, self.closes_at), INTERVAL)
        self.order(plant, span, reasons)
        self.online[plant].update(span)

    def hold(self, plant: Plant, span: range, hold: Hold) -> None:
        for at in span:
            self.holds.setdefault(at, {})[plant] = hold


def commit_fast_starts(plan: Plan) -> None:
    """Start those that are in merit, every quarter of an hour, and all of them when reserves run short."""
    weather = plan.schedule.weather
    plants = [plant for plant in plan.fleet.plants if plant.technology.fast_start]
    for at in sorted({*range(weather.day.start, weather.day.end, _LOOK_AHEAD), *weather.scarcity}):
        clock_hour = weather.clock_hours[plan.hour(at)]
        idle = {
            plant: plan.offer(plant, at)
            for plant in plants
            if at not in plan.online[plant] and at not in plan.busy[plant] and clock_hour in plant.technology.hours
        }
        scarce = at in weather.scarcity
        for plant in idle if scarce else worth_starting(plan.conditions(at), plan.running(at), idle):
            run = range(at, at + plant.technology.min_run_hours * HOUR, INTERVAL)
            # A run that meets the day-ahead schedule, or an incident, ends there.
            end = min((t for t in run if t in plan.online[plant] or t in plan.busy[plant]), default=run.stop)
            plan.commit(plant, range(at, end, INTERVAL))
