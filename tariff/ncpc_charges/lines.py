"""The lines of the NCPC charges."""

from tallywatt.engine.lines import Family, LineKind
from tallywatt.events.calendar import Day, Month
from tallywatt.tariff.market.deadlines import LOAD_DATA
from tallywatt.tariff.ncpc_charges.categories import ALLOCATORS

NCPC_CHARGE = Family("ncpc_charge", "NCPC charges", LOAD_DATA)
# LEGACY: declare each with its title
CHARGES = {
    name: LineKind(NCPC_CHARGE, name, title=name, section="III.F.3", payee="participant", period=(Day, Month))
    for name in (*ALLOCATORS, "scarcity_relief")
}
