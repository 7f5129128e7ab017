"""The lines of the inventoried energy program."""

from tallywatt.engine.lines import Family, LineKind
from tallywatt.tariff.market.deadlines import LOAD_DATA, METER_DATA

IEP = Family("iep", "Inventoried energy", METER_DATA)
IEP_CHARGE = Family("iep_charge", "Inventoried energy charges", LOAD_DATA)

BASE = LineKind(IEP, "base", title="Base Payment", section="III.K.2", payee="participant", open_working=True)
SPOT = LineKind(IEP, "spot", title="Spot Payment", section="III.K.3", payee="participant", open_working=True)
BASE_CHARGE = LineKind(IEP_CHARGE, "base", title="Base Charge", section="III.K.4", payee="participant")
SPOT_CHARGE = LineKind(IEP_CHARGE, "spot", title="Spot Charge", section="III.K.4", payee="participant")
