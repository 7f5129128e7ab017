"""The clock, the registry, and what has changed when."""

from collections.abc import Mapping
from dataclasses import dataclass

from tallywatt.analysis.visibility import registry
from tallywatt.engine.clock import wall_clock
from tallywatt.engine.lines import Status
from tallywatt.events.calendar import Instant, Month, Period, period_named
from tallywatt.events.catalog.control import CLOCK
from tallywatt.events.catalog.resources import REGISTRY, ResourceRegistered
from tallywatt.projections.live import View
from tallywatt.tariff.market.registrations import Registrations
from tallywatt.web.access import Access
from tallywatt.web.figures.memo import Memo


@dataclass(frozen=True)
class Reference:
    now: Instant | None
    registry: Mapping[str, Registrations]
    registry_version: int
    versions: Mapping[str, int]  # Of each period's lines.

    def versions_in(self, month: Month) -> dict[str, int]:
        return {name: version for name, version in self.versions.items() if period_named(name).month == month}

    def registration(self, access: Access, resource: str, start: Instant, end: Instant) -> ResourceRegistered | None:
        """The last of this span that the caller may see."""
        held = self.registry[resource].during(start, end) if resource in self.registry else []
        return next((fact.value for fact in reversed(held) if access.sees(fact.value.participant)), None)

    def name(self, access: Access, resource: str, start: Instant, end: Instant) -> str:
        registered = self.registration(access, resource, start, end)
        return (registered.name or "") if registered else ""

    def best_status(self, period: Period) -> Status:
        """While a period is open, more lines may join a total."""
        return "provisional" if (self.now or wall_clock()) < period.end else "final"


_CLOCKS: Memo[Instant | None] = Memo(1)
_REGISTRIES: Memo[Mapping[str, Registrations]] = Memo(1)


def reference(view: View) -> Reference:
    def now() -> Instant | None:
        with view.glance() as books:
            return books.now()

    def registered() -> Mapping[str, Registrations]:
        with view.glance() as books:
            return registry(books)

    (clock_version, registry_version), versions = view.changed_at(CLOCK, REGISTRY)
    return Reference(
        _CLOCKS.get(view, "", clock_version, now),
        _REGISTRIES.get(view, "", registry_version, registered),
        registry_version,
        versions,
    )
