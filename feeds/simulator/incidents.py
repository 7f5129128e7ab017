"""The departures from merit order that NCPC exists to pay for. Each happens daily, to a plant that suits it."""

from collections.abc import Callable
from random import Random

from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, eastern, runs
from tallywatt.events.catalog.instructions import CommitmentCancelled
from tallywatt.events.fields import Reason
from tallywatt.feeds.simulator import technologies
from tallywatt.feeds.simulator.fleet import Plant
from tallywatt.feeds.simulator.plan import Hold, Plan
from tallywatt.feeds.simulator.technologies import Technology

_RESOURCES_PER_ROUND = 400


def stage_incidents(plan: Plan, rng: Random) -> None:
    for _ in range(0, len(plan.fleet.plants), _RESOURCES_PER_ROUND):
        for incident in _INCIDENTS:
            incident(plan, rng)


def span_of(plan: Plan, clock_hour: int, hours: int) -> range:
    start = plan.schedule.weather.at(clock_hour)
    return range(start, start + hours * HOUR, INTERVAL)


def choose(plan: Plan, rng: Random, technology: Technology, suits: Callable[[Plant], bool]) -> Plant | None:
    """A plant that has no other incident today."""
    plants = [p for p in plan.fleet.plants if p.technology is technology and p not in plan.reserved and suits(p)]
    if not plants:
        return None
    plant = rng.choice(plants)
    plan.reserved.add(plant)
    return plant


def _commit_for_reliability(plan: Plan, rng: Random) -> None:
    """A steam plant runs over midnight to protect its area."""
    span = span_of(plan, 21, technologies.STEAM.min_run_hours)
    if plant := choose(plan, rng, technologies.STEAM, lambda plant: not plan.online[plant]):
        reasons: list[tuple[Reason, ...]] = [("second_contingency",), ("second_contingency", "voltage")]
        plan.commit(plant, span, rng.choice(reasons))


def _cancel_start(plan: Plan, rng: Random) -> None:
    """A steam plant is called for the afternoon, and stood down part of the way through its notice."""
    steam = technologies.STEAM
    span = span_of(plan, 13, steam.min_run_hours)
    if plant := choose(plan, rng, steam, lambda plant: plan.online[plant].isdisjoint(span)):
        commitment = plan.order(plant, span)
        at = eastern(span.start - (steam.start_up_minutes + rng.randrange(60, 300, 5)) * MINUTE)
        plan.outbox.send(
            CommitmentCancelled(resource=plant.resource, commitment=commitment.commitment, at=at, recorded_at=at)
        )


def _leave_undispatched(plan: Plan, rng: Random) -> None:
    """A fast-start plant that cleared day-ahead is not called for the last hour of its run."""
    scarcity = plan.schedule.weather.scarcity

    def last_hour(plant: Plant) -> range:
        return runs(plan.online[plant], INTERVAL)[-1][-12:]

    def suits(plant: Plant) -> bool:
        return any(plan.schedule.cleared_mw[plant]) and set(scarcity).isdisjoint(last_hour(plant))

    if plant := choose(plan, rng, technologies.HYDRO, suits):
        plan.online[plant].difference_update(last_hour(plant))


def _hold_up(plan: Plan, rng: Random) -> None:
    """A plant is kept at its maximum through the small hours, to hold up the voltage."""
    span = span_of(plan, 3, 2)
    if plant := choose(plan, rng, technologies.COMBINED_CYCLE, lambda plant: plan.online[plant].issuperset(span)):
        plan.hold(plant, span, Hold(plan.offer(plant, span.start).maximum_mw, ("voltage",)))


def _hold_down(plan: Plan, rng: Random) -> None:
    """A plant is kept at its minimum while a line is switched."""
    span = span_of(plan, 14, 1)
    if plant := choose(plan, rng, technologies.COMBINED_CYCLE, lambda plant: plan.online[plant].issuperset(span)):
        plan.hold(plant, span, Hold(plan.offer(plant, span.start).minimum_mw))


_INCIDENTS = (_commit_for_reliability, _cancel_start, _leave_undispatched, _hold_up, _hold_down)
