"""The lines of the inventoried energy program."""

from functools import partial

from tallywatt.engine.lines import Family, LineKind
from tallywatt.tariff.inventoried_energy.boards import BASE_PAID, SPOT_PAID
from tallywatt.tariff.market.deadlines import LOAD_DATA, METER_DATA

IEP = Family("iep", "Inventoried energy", METER_DATA)
IEP_CHARGE = Family("iep_charge", "Inventoried energy charges", LOAD_DATA)
_payment = partial(LineKind, IEP, payee="participant", open_working=True)

BASE = _payment("base", title="Base Payment", section="III.K.2", pool=BASE_PAID)
SPOT = _payment("spot", title="Spot Payment", section="III.K.3.2", pool=SPOT_PAID)
BASE_CHARGE = LineKind(IEP_CHARGE, "base", title="Base Charge", section="III.K.4", payee="participant")
SPOT_CHARGE = LineKind(IEP_CHARGE, "spot", title="Spot Charge", section="III.K.4", payee="participant")
