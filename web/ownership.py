"""Which events a token that is limited to participants may send, and may take away."""

from collections.abc import Mapping
from dataclasses import dataclass

from tallywatt.analysis.visibility import ALWAYS, parties
from tallywatt.events.base import Event, Readings
from tallywatt.events.calendar import INTERVAL, Instant, instant
from tallywatt.tariff.market.registrations import Registrations
from tallywatt.web.access import Access, Forbidden
from tallywatt.web.figures.reference import reference
from tallywatt.web.routing import Call
from tallywatt.web.waiting import recorded_up_to_now

# Each of these sets facts of the resources that it names, and of nobody else. A new type is refused until it is listed.
# Left out on purpose: whatever says whose a resource is, who owns it, who pays for it, or whose fuel it shares.
SENDABLE_EVENTS = frozenset(
    {
        "audit_conducted",
        "capacity_backed_sale_delivered",
        "capacity_obligation_acquired",
        "commitment_cancelled",
        "commitment_issued",
        "condensing_instructed",
        "curtailment_dispatched",
        "day_ahead_cleared",
        "demand_resource_audited",
        "demand_value_estimated",
        "dispatch_instructed",
        "emergency_generation_dispatched",
        "energy_efficiency_reported",
        "host_load_measured",
        "inventory_reported",
        "meter_read",
        "net_supply_read",
        "offer_adjusted",
        "offer_submitted",
        "output_limited_by_transmission",
        "performance_score_transferred",
        "regulation_provided",
        "reserve_designated",
        "resource_started",
        "resource_tripped",
        "stop_loss_balance_opened",
    }
)


@dataclass(frozen=True)
class Ownership:
    """A resource is its Lead Market Participant's. A joint owner has its own lines, and none of the events."""

    access: Access
    registry: Mapping[str, Registrations]

    def check_sendable(self, event: Event, place: str) -> None:
        if event.type_name() not in SENDABLE_EVENTS:
            cause = f"{event.type_name()} needs a token that is not limited to participants"
        elif not self._names_only_own(event):
            # The same words whether the resource is someone else's or unknown.
            cause = "this token may send events only about resources that are registered to its participants"
        else:
            return
        raise Forbidden(f"{place}: {cause}. Nothing was logged")

    def may_read(self, event: Event) -> bool:
        named = list(parties(event))
        if not named:
            return event.public
        if "participant" in event.__struct_fields__:  # Its own word, such as a registration of what it later sold.
            return all(self.access.sees(name) for is_participant, name in named if is_participant)
        return self._names_only_own(event)

    def leads(self, resource: str, start: Instant, end: Instant) -> bool:
        """Whether the resource was the caller's at some time in this span, and nobody else's."""
        return bool(self._leads(resource, start, end)) and not self.is_led_by_another(resource, start, end)

    def is_led_by_another(self, resource: str, start: Instant, end: Instant) -> bool:
        """Whether it was someone else's at any time in this span."""
        return not all(map(self.access.sees, self._leads(resource, start, end)))

    def _leads(self, resource: str, start: Instant, end: Instant) -> list[str]:
        held = self.registry[resource].during(start, end) if resource in self.registry else []
        return [fact.value.participant for fact in held]

    def _names_only_own(self, event: Event) -> bool:
        # A record can be revised to any time, so it is safe only where the resource was never anyone else's.
        start, end = ALWAYS
        if isinstance(event, Readings):
            start = instant(event.start)
            end = start + event.step() * len(event.values())
        return all(
            self.access.sees(name) if is_participant else self._holds(name, start, end)
            for is_participant, name in parties(event)
        )

    def _holds(self, resource: str, start: Instant, end: Instant) -> bool:
        if self.leads(resource, *ALWAYS):
            return True
        # Of a resource that changed hands, a time with no registration could be either's.
        return self.leads(resource, start, end) and all(map(self.registry[resource].at, range(start, end, INTERVAL)))


async def ownership_of(call: Call) -> Ownership | None:
    """By every registration that the log holds now. None if the caller is not limited."""
    if call.access.participants is None:
        return None
    await recorded_up_to_now(call)
    return Ownership(call.access, (await call.ask(reference)).registry)
