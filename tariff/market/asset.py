"""What the resource being settled is, by its registration. Its series are in `readings`."""

from collections.abc import Sequence
from itertools import groupby

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.resources import Kind, ResourceRegistered
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market import parameters
from tallywatt.tariff.market.designations import DARDS, Designation
from tallywatt.tariff.market.registrations import registrations

_DEFAULT_MIN_RUN_MINUTES = 60


@kept()
class Asset:
    """An unregistered resource is taken for a generator with no prices."""

    def __init__(self, sheet: Sheet) -> None:
        self.resource, self.day = sheet.unit.subject, sheet.day
        self.evidence = Evidence()  # What every credit of the asset rests on.
        self.registrations = sheet.get(registrations, self.resource)
        today = [self.evidence.use(fact) for fact in self.registrations.during(self.day.start, self.day.end)]
        self.registration = today[0] if today else None
        self.kind: Kind = today[0].kind if today else "generator"
        self.consumes = self.kind in DARDS
        self.sign = -1 if self.consumes else 1
        self.losses = ZERO  # The distribution losses that demand response avoids, as a share.
        if self.kind == "demand_response":
            self.losses = parameters.number(sheet, "ncpc.distribution_losses", self.day, self.evidence) or ZERO
        if not today:
            self.evidence.miss(Wanted(ResourceRegistered, self.resource), self.day)

    def registered(self, at: Instant) -> ResourceRegistered | None:
        fact = self.registrations.at(at)
        return None if fact is None else fact.value

    def designation(self, at: Instant) -> Designation:
        held = self.registered(at) or self.registration
        if held is None:
            return Designation(self.kind)
        return Designation(self.kind, held.fast_start, held.flexible and self.kind == "dne_generator")

    def by_designation(self, hours: range) -> list[tuple[Designation, Sequence[Instant]]]:
        """Contiguous hours, split wherever the designation changes."""
        if len(self.registrations.during(hours.start, hours.stop)) <= 1:
            return [(self.designation(hours.start), hours)]
        return [(designation, list(period)) for designation, period in groupby(hours, self.designation)]

    def min_run_minutes(self, at: Instant) -> int:
        held = self.registered(at) or self.registration
        return _DEFAULT_MIN_RUN_MINUTES if held is None else held.min_run_minutes
