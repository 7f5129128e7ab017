"""The departures from merit order that NCPC exists to pay for. Each happens daily, to a plant that suits it."""

from collections.abc import Callable
from random import Random

from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, eastern, intervals_of
from tallywatt.events.catalog.instructions import CommitmentCancelled
from tallywatt.events.catalog.load import NcpcCostAssigned
from tallywatt.events.catalog.operations import AuditConducted, CondensingInstructed, ResourcePostured, ResourceTripped
from tallywatt.feeds.simulator import technologies
from tallywatt.feeds.simulator.exact import thousandths
from tallywatt.feeds.simulator.fleet import Plant
from tallywatt.feeds.simulator.load import UTILITY
from tallywatt.feeds.simulator.plan import Hold, Plan, commit_fast_starts
from tallywatt.feeds.simulator.real_time import expected_prices
from tallywatt.feeds.simulator.technologies import COMBINED_CYCLE, HYDRO, JET, STEAM, Technology

_RESOURCES_PER_ROUND = 400


def stage_day(plan: Plan, rng: Random) -> None:
    """Fast starts cover for the incidents. A shortfall comes last, as it depends on the prices that they leave."""
    rounds = range(0, len(plan.fleet.plants), _RESOURCES_PER_ROUND)
    for _ in rounds:
        for incident in _INCIDENTS:
            incident(plan, rng)
    commit_fast_starts(plan)
    _leave_undispatched(plan, len(rounds))


def _span(plan: Plan, clock_hour: int, hours: int = 1) -> range:
    start = plan.schedule.weather.at(clock_hour)
    return range(start, start + hours * HOUR, INTERVAL)


def _choose(plan: Plan, rng: Random, technology: Technology, span: range, online: bool | None) -> Plant | None:
    """A plant that is online throughout the span, or offline, or either. One with no other incident comes first."""
    plants = [
        plant
        for plant in plan.fleet.plants
        if plant.technology is technology
        and plan.busy[plant].isdisjoint(span)
        and all(online in (None, at in plan.online[plant]) for at in span)
    ]
    if not plants:
        return None
    plant = rng.choice([plant for plant in plants if not plan.busy[plant]] or plants)
    plan.busy[plant].update(span)
    return plant


def _protect_an_area(plan: Plan, rng: Random) -> None:
    """A steam plant runs over midnight, for two reasons at once."""
    span = _span(plan, 21, STEAM.min_run_hours)
    if plant := _choose(plan, rng, STEAM, span, online=False):
        plan.commit(plant, span, ("second_contingency", "voltage"))


def _cancel_a_start(plan: Plan, rng: Random) -> None:
    """A steam plant, or else a jet, is called for noon and stood down part of the way through its notice."""
    for technology in (STEAM, JET):
        span = _span(plan, 12, technology.min_run_hours)
        if plant := _choose(plan, rng, technology, span, online=False):
            commitment = plan.order(plant, span).commitment
            early_minutes = technology.start_up_minutes + round(technology.notification_minutes * rng.uniform(0.2, 0.8))
            at = eastern(span.start - early_minutes * MINUTE)
            plan.outbox.send(CommitmentCancelled(resource=plant.resource, commitment=commitment, at=at, recorded_at=at))
            return


def _hold_up(plan: Plan, rng: Random) -> None:
    """One plant is kept at its maximum for the voltage, and storage is moved against the price."""
    span = _span(plan, 3, 2)
    if plant := _choose(plan, rng, COMBINED_CYCLE, span, online=True):
        plan.hold(plant, span, Hold(plan.offer(plant, span.start).maximum_mw, ("voltage",)))
    for technology, clock_hour in ((technologies.BATTERY, 6), (technologies.CHARGER, 16)):
        span = _span(plan, clock_hour)
        if plant := _choose(plan, rng, technology, span, online=False):
            plan.hold(plant, span, Hold(plan.offer(plant, span.start).maximum_mw))


def _hold_down(plan: Plan, rng: Random) -> None:
    """A plant is kept at its minimum while a line is switched, and wind is curtailed."""
    for technology, clock_hour in ((COMBINED_CYCLE, 8), (technologies.WIND, 3)):
        span = _span(plan, clock_hour)
        if plant := _choose(plan, rng, technology, span, online=True):
            offer = plan.offer(plant, span.start)
            plan.hold(plant, span, Hold(offer.minimum_mw or offer.maximum_mw / 2))


def _audit(plan: Plan, rng: Random) -> None:
    for technology, clock_hour in ((technologies.GAS_TURBINE, 4), (technologies.DEMAND_RESPONSE, 10)):
        span = _span(plan, clock_hour)
        if plant := _choose(plan, rng, technology, span, online=False):
            plan.commit(plant, span, ("audit",))
            start, end = eastern(span.start), eastern(span.stop)
            plan.outbox.send(AuditConducted(resource=plant.resource, start=start, end=end, recorded_at=start))


def _pump_for_the_operator(plan: Plan, rng: Random) -> None:
    span = _span(plan, 9)
    if plant := _choose(plan, rng, technologies.PUMP, span, online=False):
        plan.commit(plant, span)


def _serve_a_utility(plan: Plan, rng: Random) -> None:
    """A jet runs as a Special Constraint Resource, which the company that asked for it pays for."""
    span = _span(plan, 7)
    if plant := _choose(plan, rng, JET, span, online=False):
        plan.commit(plant, span, ("distribution",))
        plan.special_constraints.append((plant, span.start))
        start, end = eastern(span.start), eastern(span.stop)
        plan.outbox.send(
            NcpcCostAssigned(resource=plant.resource, start=start, end=end, requested_by=UTILITY, recorded_at=start)
        )


def _condense(plan: Plan, rng: Random) -> None:
    span = _span(plan, 0, 5)
    if plant := _choose(plan, rng, JET, span, online=False):
        start, end = eastern(span.start), eastern(span.stop)
        plan.outbox.send(
            CondensingInstructed(resource=plant.resource, start=start, end=end, reasons=("voltage",), recorded_at=start)
        )


def _posture(plan: Plan, rng: Random) -> None:
    """A gas plant is held down to keep reserves before the peak, and a pond is saved for tomorrow."""
    span = _span(plan, 15)
    if plant := _choose(plan, rng, COMBINED_CYCLE, span, online=True):
        plan.hold(plant, span, Hold(plan.offer(plant, span.start).minimum_mw))
        start, end = eastern(span.start), eastern(span.stop)
        plan.outbox.send(ResourcePostured(resource=plant.resource, start=start, end=end, recorded_at=start))
    span = _span(plan, 21, 3)
    if plant := _choose(plan, rng, HYDRO, span, online=None):
        plan.online[plant].difference_update(span)
        start, end, mwh = eastern(span.start), eastern(span.stop), thousandths(plant.size_mw * rng.uniform(1, 2))
        plan.outbox.send(
            ResourcePostured(
                resource=plant.resource, start=start, end=end, offline=True, available_mwh=mwh, recorded_at=start
            )
        )


def _trip(plan: Plan, rng: Random) -> None:
    """The loss of a large plant is what brings on the scarcity."""
    scarcity = plan.schedule.weather.scarcity
    span = range(scarcity.start, scarcity.stop + 6 * INTERVAL, INTERVAL)
    if scarcity and (plant := _choose(plan, rng, COMBINED_CYCLE, span, online=True)):
        plan.online[plant].difference_update(span)
        start, end = eastern(span.start), eastern(span.stop)
        plan.outbox.send(
            ResourceTripped(resource=plant.resource, start=start, end=end, restart_requested=True, recorded_at=start)
        )


def _lag(plan: Plan, rng: Random) -> None:
    """A plant falls short of its dispatch, which is a deviation."""
    span = _span(plan, 11, 2)
    if plant := _choose(plan, rng, COMBINED_CYCLE, span, online=True):
        plan.lagging[plant] = span


def _leave_undispatched(plan: Plan, count: int) -> None:
    """Hydro that cleared day-ahead is not called, in the hour when real time is dearest against day-ahead."""
    schedule = plan.schedule
    hours = zip(schedule.weather.day.hours, expected_prices(plan), schedule.energy_prices, strict=True)
    spreads = {hour: real - ahead for hour, real, ahead in hours if not schedule.weather.is_scarce(hour)}
    chances = [
        (plant, hour)
        for hour in sorted(spreads, key=spreads.__getitem__, reverse=True)
        for plant, cleared_mw in schedule.cleared_mw.items()
        if plant.technology is HYDRO and cleared_mw[plan.hour(hour)] and not plan.busy[plant]
    ]
    for plant, hour in chances[:count]:
        plan.online[plant].difference_update(intervals_of(hour))


_INCIDENTS: tuple[Callable[[Plan, Random], None], ...] = (
    _protect_an_area,
    _cancel_a_start,
    _hold_up,
    _hold_down,
    _audit,
    _pump_for_the_operator,
    _serve_a_utility,
    _condense,
    _posture,
    _trip,
    _lag,
)
