"""The lines of the NCPC charges."""

from dataclasses import dataclass, replace
from functools import partial

from tallywatt.engine.lines import Family, LineKind
from tallywatt.events.calendar import Day, Month
from tallywatt.events.catalog.pool_figures import MONTHLY, Figure
from tallywatt.tariff.market.deadlines import LOAD_DATA
from tallywatt.tariff.ncpc_charges import bases

NCPC_CHARGE = Family("ncpc_charge", "NCPC charges", LOAD_DATA)


@dataclass(frozen=True, eq=False, kw_only=True)
class ChargeLine(LineKind):
    figure: Figure  # The name of the pools that it shares out, as `pool_figure_published` has it.
    basis: bases.Basis
    sign: int  # -1 for a charge, and 1 where the pool is paid out.


def _line(figure: Figure, title: str, section: str, basis: bases.Basis, sign: int = -1) -> ChargeLine:
    line = partial(ChargeLine, NCPC_CHARGE, figure, title=title, section=section, payee="participant", figure=figure)
    return line(period=Month if figure in MONTHLY else Day, open_working=True, basis=basis, sign=sign)


REAL_TIME_ECONOMIC = _line(
    "real_time_economic", "Real-Time Economic Charge", "III.F.3.1.2(i), III.F.3.2", bases.DEVIATIONS
)
# The month's step enters this line too, to name the days for which there are no events at all.
REAL_TIME_VOLTAGE = replace(
    _line("real_time_voltage", "Real-Time Voltage Charge", "III.F.3.1.2(a)", bases.NETWORK_LOAD), period=Day | Month
)
DAY_AHEAD_SECOND_CONTINGENCY = _line(
    "day_ahead_second_contingency",
    "Day-Ahead Second Contingency Charge",
    "III.F.3.1.1(c), III.F.3.3",
    bases.REGIONAL_LOAD,
)
REAL_TIME_SECOND_CONTINGENCY = _line(
    "real_time_second_contingency",
    "Real-Time Second Contingency Charge",
    "III.F.3.1.2(f), III.F.3.3",
    bases.REGIONAL_LOAD_AND_SALES,
)
# The lines that recover a day's credits, in the tariff's order.
RECOVERING = (
    _line("day_ahead_voltage", "Day-Ahead Voltage Charge", "III.F.3.1.1(a)", bases.NETWORK_LOAD),
    _line("day_ahead_high_voltage", "Day-Ahead High Voltage Charge", "III.F.3.1.1(a)", bases.REGIONAL_NETWORK_LOAD),
    _line("day_ahead_special_constraint", "Day-Ahead Special Constraint Charge", "III.F.3.1.1(b)", bases.REQUESTS),
    DAY_AHEAD_SECOND_CONTINGENCY,
    _line("day_ahead_import", "Day-Ahead Import Charge", "III.F.3.1.1(d)", bases.LOAD_AT_NODE),
    _line("day_ahead_export", "Day-Ahead Export Charge", "III.F.3.1.1(e)", bases.GENERATION_AT_NODE),
    _line("day_ahead_economic", "Day-Ahead Economic Charge", "III.F.3.1.1(f)", bases.DAY_AHEAD_LOAD),
    _line("day_ahead_storage", "Day-Ahead Storage Charge", "III.F.3.1.1(g)", bases.DAY_AHEAD_NO_STORAGE),
    REAL_TIME_VOLTAGE,
    _line("real_time_high_voltage", "Real-Time High Voltage Charge", "III.F.3.1.2(a)", bases.REGIONAL_NETWORK_LOAD),
    _line("real_time_special_constraint", "Real-Time Special Constraint Charge", "III.F.3.1.2(b)", bases.REQUESTS),
    _line("audit", "Audit Charge", "III.F.3.1.2(c)", bases.REAL_TIME_LOAD),
    _line("posturing", "Posturing Charge", "III.F.3.1.2(d)", bases.REAL_TIME_LOAD),
    _line("rapid_response", "Rapid Response Pricing Charge", "III.F.3.1.2(e)", bases.REAL_TIME_LOAD),
    REAL_TIME_SECOND_CONTINGENCY,
    _line("minimum_generation", "Minimum Generation Emergency Charge", "III.F.3.1.2(g)", bases.GENERATION),
    _line("lost_opportunity", "Lost Opportunity Cost Charge", "III.F.3.1.2(h)", bases.REAL_TIME_LOAD),
    REAL_TIME_ECONOMIC,
)
SCARCITY_RELIEF = replace(  # It has no figure of its own: it is paid at the rate of the economic pool.
    _line("real_time_economic", "Scarcity Relief", "III.F.3.1.3(d)", bases.RELIEVED_DEVIATIONS, sign=1),
    suffix="scarcity_relief",
)
SCARCITY_REALLOCATION = _line("scarcity_reallocation", "Scarcity Reallocation", "III.F.3.1.3(d)", bases.SCARCITY_LOAD)
DAILY = (*RECOVERING, SCARCITY_RELIEF, SCARCITY_REALLOCATION)

REFUND = _line(
    "second_contingency_refund", "Second Contingency Refund", "III.F.3.3(c)(iii)", bases.REGIONAL_LOAD_AND_SALES, sign=1
)
NETWORK = _line(
    "second_contingency_network", "Second Contingency Network Charge", "III.F.3.3(c)(iii)", bases.REGIONAL_NETWORK_LOAD
)
