"""The texts of III.13.7, each with what sets it apart. Rules ask a `Wording` what it says, never which one it is."""

from dataclasses import dataclass

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Day
from tallywatt.tariff.market.parameters import switch


@dataclass(frozen=True, kw_only=True)
class Wording:
    """What a text provides. A provision that it does not name is one that it lacks."""

    year: int
    most_additional_periods: int  # III.13.7.1.1(a): how long a multi-year election can outlast its first period.
    has_emergency_generation: bool = False  # III.13.7.1.5, III.13.7.2.2(e).
    rent_spares_passive_demand: bool = False  # III.13.7.1.2: on-peak and seasonal peak resources pay no rent.
    floors_provided: bool = False  # III.13.7.2.2: no resource provides less than nothing.
    limit_caps_reserves: bool = False  # III.13.7.2.2(a): a transmission limit caps output and reserves together.
    limits_demand_response: bool = False  # III.13.7.2.2(f): a transmission limit caps a demand reduction too.
    raises_demand_reserves: bool = False  # III.13.7.2.2(f): avoided losses raise reserves, not only a reduction.
    efficiency_provides_off_peak: bool = False  # III.13.7.2.2(c): so it is in the ratio's load, even when unscored.
    zonal_ratio_outranks: bool = False  # III.13.7.2.3(d): the zonal ratio holds even if the system's is higher.
    floors_obligation: bool = False  # III.13.7.2.4: a negative obligation is scored as zero.
    has_score_bilaterals: bool = False  # III.13.5.3.


OF_2014 = Wording(
    year=2014,
    most_additional_periods=4,
    has_emergency_generation=True,
    limit_caps_reserves=True,
    efficiency_provides_off_peak=True,
    zonal_ratio_outranks=True,
)
OF_2018 = Wording(
    year=2018,
    most_additional_periods=6,
    rent_spares_passive_demand=True,
    floors_provided=True,
    limits_demand_response=True,
    raises_demand_reserves=True,
    floors_obligation=True,
    has_score_bilaterals=True,
)


def wording_on(sheet: Sheet, day: Day, evidence: Evidence) -> Wording:
    return OF_2014 if switch(sheet, "capacity.wording_2014", day, evidence) else OF_2018
