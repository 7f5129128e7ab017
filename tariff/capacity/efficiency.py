"""The energy efficiency measures of a demand resource during a day's scarcity."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant, hour_of
from tallywatt.events.catalog.resources import Kind
from tallywatt.tariff.capacity.formulas.performance import efficiency_intervals
from tallywatt.tariff.capacity.formulas.provided import NOTHING, Provided, by_passive_demand
from tallywatt.tariff.capacity.provided import loss_factor
from tallywatt.tariff.capacity.suppliers import Supplier
from tallywatt.tariff.demand.peak_hours import is_on_peak, seasonal_peak_hours
from tallywatt.tariff.market.parameters import switch


@dataclass(frozen=True, slots=True)
class Efficiency:
    obligation_mw: MW = ZERO
    outside_ratio_mw: MW = ZERO  # The obligation that the balancing ratio leaves out.
    provided: Provided | None = NOTHING  # In every interval, scored or not. None if it was not reported.
    scored: Collection[Instant] = ()

    def in_score(self, intervals: Iterable[Instant]) -> dict[Instant, Provided]:
        """What the measures add to each interval's score, where that is known."""
        added = ((at, self.provided if at in self.scored else NOTHING) for at in intervals)
        return {at: provided for at, provided in added if provided is not None}


NO_EFFICIENCY = Efficiency()


def energy_efficiency(
    sheet: Sheet, supplier: Supplier, kind: Kind | None, intervals: Sequence[Instant], evidence: Evidence
) -> Efficiency:
    if supplier.efficiency is None:
        return NO_EFFICIENCY
    day, obligation_mw = sheet.day, supplier.efficiency_mw(evidence)
    if switch(sheet, "capacity.energy_efficiency_excluded", day, evidence):
        return Efficiency(obligation_mw, obligation_mw)
    hours = {hour_of(at) for at in intervals}
    peak = (
        set(filter(is_on_peak, hours)) if kind == "on_peak_demand" else seasonal_peak_hours(sheet, day, evidence, hours)
    )
    scored = efficiency_intervals(intervals, peak)
    reduction_mw = supplier.efficiency.value.reduction_mw
    if reduction_mw is None:
        if scored:
            evidence.legacy_miss(f"reduction_mw in energy_efficiency_reported for {supplier.resource}")
        return Efficiency(obligation_mw, ZERO, None, scored)
    return Efficiency(
        obligation_mw, ZERO, by_passive_demand(reduction_mw, ZERO, loss_factor(sheet, day, evidence)), scored
    )
