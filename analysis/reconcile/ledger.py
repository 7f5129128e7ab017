"""Our side of a reconciliation: lines, registrations and determinants, as far as the caller may see them."""

from collections.abc import Collection, Sequence
from datetime import datetime
from decimal import Decimal

from tallywatt.analysis.daily import selected
from tallywatt.analysis.provenance import Tracer
from tallywatt.analysis.reconcile.result import Basis
from tallywatt.analysis.statement import Selection
from tallywatt.analysis.visibility import bounds, registry
from tallywatt.engine.families import switched_on
from tallywatt.engine.lines import Line, merged
from tallywatt.engine.settled import Settled
from tallywatt.engine.sheet import Sheet, scratch_sheet
from tallywatt.engine.units import RESOURCE_STEP
from tallywatt.engine.working import Row
from tallywatt.events.base import Readings
from tallywatt.events.calendar import instant, period_named
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.catalog.stated import CUSTOMERS, STATED_SHELF, Copied, CustomerIdentified, Stated
from tallywatt.events.facts import Fact
from tallywatt.events.places import LOAD_ZONE
from tallywatt.events.statements import Determinant, Measure
from tallywatt.tariff.market.registrations import is_asset

# The `source` of a `customer_identified` that a reconciliation adds by its own reasoning. It confirms nothing.
ASSUMED = "assumed by reconcile"


class Ledger:
    def __init__(self, settled: Settled, visible: Collection[str] | None) -> None:
        self.switched_on = switched_on(scratch_sheet(settled))
        self._visible = visible
        self._settled = settled
        self._tracer = Tracer(settled)
        self._registry = registry(settled)
        self._lines: dict[str, list[Line]] = {}
        self._registrations: dict[str, list[ResourceRegistered]] = {}

    def lines(self, period: str) -> list[Line]:
        """Those of a month and its days, or of a day with its part of the monthly lines that are billed daily."""
        if period not in self._lines:
            units = [self._settled.units(within) for within in self._periods(period)]
            listed = merged(line for settled in units for lines in settled.values() for line in lines)
            if (month := period_named(period).month.name) != period:
                monthly = merged(line for lines in self._settled.units(month).values() for line in lines)
                listed += selected(monthly, Selection(periods=[period]), daily=True)
            self._lines[period] = [line for line in listed if self.sees(line.participant)]
        return self._lines[period]

    def lines_of(self, participant: str, period: str) -> list[Line]:
        return [line for line in self.lines(period) if line.participant == participant]

    def sees(self, participant: str) -> bool:
        return self._visible is None or participant in self._visible

    def registrations(self, period: str) -> list[ResourceRegistered]:
        """Of the resources that the caller leads or has a line for."""
        if period not in self._registrations:
            owned, held = {line.resource for line in self.lines(period)}, (fact.value for fact in self._held(period))
            self._registrations[period] = [one for one in held if self.sees(one.participant) or one.resource in owned]
        return self._registrations[period]

    def looked_at(self, measure: Measure, period: str, participant: str, resources: Collection[str]) -> bool:
        """Whether the rules of the measure's family had events to work on. If not, our zero says nothing."""
        family = Selection([participant], resources, {line.split(".")[0] for line in measure.lines})
        if any(map(family.takes, self.lines_of(participant, period))):
            return True
        owners_lines = (line for line in self._settled.rules.lines.values() if line.payee == "owners")
        paid_to_owners = any(line.family.name in family.lines for line in owners_lines)
        led = resources or {one.resource for one in self.registrations(period) if one.participant == participant}
        units = (unit for within in self._periods(period) for unit in self._settled.units(within))
        relevant = (unit for unit in units if unit.step != RESOURCE_STEP or unit.subject in led)
        for unit in relevant:
            # A rule enters nothing for a resource that gave it no cause, such as one that was never committed.
            if unit.step == RESOURCE_STEP and paid_to_owners:
                return True
            if any(family.takes(entry.line) for entry in self._tracer.sheet(unit).entries):
                return True
        return False

    def rows(self, measure: Measure, period: str, participant: str, resources: Collection[str]) -> list[Row]:
        """The rows of the measure's table that are about these resources, or else about the participant."""
        paid = (line for line in self.lines_of(participant, period) if line.line in measure.lines)
        subjects = resources or {line.resource for line in paid}
        units = [u for u in self._settled.units(period) if u.step != RESOURCE_STEP or u.subject in subjects]
        return [
            row
            for unit in sorted(units)
            for row in self._tracer.sheet(unit).rows(measure.table)
            if row.get("line", measure.lines[0]) in measure.lines
            and (not resources or row.get("resource") in resources)
            and row.get("participant") == participant
        ]

    def sheet(self, day: str, resource: str = "") -> Sheet:
        return scratch_sheet(self._settled, period_named(day), resource)

    def identified(self, customer_id: str) -> str:
        """The participant that a `customer_identified` names."""
        facts = scratch_sheet(self._settled).records(CustomerIdentified, CUSTOMERS)
        same = (fact.value for fact in facts if fact.value.identity() == (customer_id.lstrip("0"),))
        return next((one.participant for one in same if one.source != ASSUMED), "")

    def hides_asset(self, asset: str, period: str) -> bool:
        """Whether it is a resource that the caller may not see."""
        if self._visible is None or not asset:
            return False
        held = (fact.value for fact in self._held(period))
        return any(is_asset(one, asset) and one not in self.registrations(period) for one in held)

    def leads(self, resource: str, period: str) -> bool:
        """Whether the caller may see the whole resource's quantities. True for none."""
        return all(self.sees(fact.value.participant) for fact in self._held(period) if fact.value.resource == resource)

    def has_copies(self, period: str) -> bool:
        """Whether any report's quantities are among the events of a day, or of a month's days."""
        return any(self._settled.book(STATED_SHELF.book("", day)).events for day in period_named(period).days)

    def pool_rows(self, table: str, day: str) -> list[Row]:
        units = sorted(unit for unit in self._settled.units(day) if unit.step != RESOURCE_STEP)
        return [row for unit in units for row in self._tracer.sheet(unit).rows(table)]

    def basis(self, lines: Sequence[Line]) -> Basis:
        """Whose quantities these lines were worked out from. Prices and pools are ISO-NE's either way."""
        keys, periods = {line.key for line in lines}, {line.period for line in lines}
        if not any(map(self.has_copies, periods)):
            return "own data"
        units = (item for period in periods for item in self._settled.units(period).items())
        sheets = (self._tracer.sheet(unit) for unit, listed in units if any(line.key in keys for line in listed))
        roots = [entry.evidence for sheet in sheets for entry in sheet.entries if entry.line.key in keys]
        used = [*roots, *(evidence for _, evidence in self._tracer.upstream(roots, lambda _: True))]
        kinds = {type(fact.event) for evidence in used for fact in evidence.facts()}
        if not any(issubclass(kind, Stated) for kind in kinds):
            return "own data"
        own = any(issubclass(kind, Readings) and not (kind.public or issubclass(kind, Copied)) for kind in kinds)
        return "both" if own else "report"

    def _held(self, period: str) -> list[Fact[ResourceRegistered]]:
        return [fact for known in self._registry.values() for fact in known.during(*bounds(period))]

    def _periods(self, period: str) -> list[str]:
        return list(filter(Selection(periods=[period]).takes_period, self._settled.periods()))


def our_value(rows: Sequence[Row], determinant: Determinant) -> Decimal | None:
    """The sum over the rows that the determinant is about. A pool's figure is the same in all of them."""
    values = [
        Decimal(value)
        for row in rows
        if isinstance(value := row.get(determinant.column), Decimal | int)
        and all(row.get(column) == LOAD_ZONE.id_of(cell) for column, cell in determinant.where.items())
        and (determinant.hour is None or _hour(row) == determinant.hour)
    ]
    if not values:
        return None
    return values[0] if determinant.column.startswith("pool_") else sum(values, Decimal(0))


def _hour(row: Row) -> int | None:
    start = row.get("hour_start") or row.get("hour")
    return instant(start) if isinstance(start, datetime) else None
