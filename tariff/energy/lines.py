"""The lines of the energy market."""

from functools import partial

from tallywatt.engine.lines import Family, LineKind
from tallywatt.tariff.market.deadlines import LOAD_DATA, METER_DATA

ENERGY = Family("energy", "Energy", METER_DATA, switch="energy")
ENERGY_CHARGE = Family("energy_charge", "Energy charges", LOAD_DATA, switch="energy")

# For load, transactions and bilaterals, which are no resource, these go to the participant itself.
_energy = partial(LineKind, ENERGY, payee="owners")
DAY_AHEAD = _energy("day_ahead", title="Day-Ahead Energy", section="III.3.2.1(f)")
REAL_TIME = _energy("real_time", title="Real-Time Energy", section="III.3.2.1(g)")
DEMAND_REDUCTION = _energy("demand_reduction", title="Real-Time Demand Reduction Credit", section="III.3.2.1(h)")

_charge = partial(LineKind, ENERGY_CHARGE, payee="participant", open_working=True)
REDUCTION_CHARGE = _charge("demand_reduction", title="Real-Time Demand Reduction Charge", section="III.3.2.1(h)")
LOSS_REVENUE = _charge("loss_revenue", title="Marginal Loss Revenue Allocation", section="III.3.2.1(k), (m)")
INADVERTENT = _charge("inadvertent", title="Inadvertent Energy Distribution", section="III.3.2.1(p)")
# In market scope only, and always to `unallocated`.
CONGESTION_REVENUE = _charge("congestion_revenue", title="Congestion Revenue", section="III.3.2.1(i)")
UNDIVIDED_REVENUE = _charge("undivided_revenue", title="Undivided Congestion and Loss Revenue", section="III.3.2.1(j)")
