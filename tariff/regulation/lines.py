"""The lines of regulation."""

from functools import partial

from tallywatt.engine.lines import Family, LineKind
from tallywatt.engine.units import Board
from tallywatt.tariff.market.deadlines import LOAD_DATA, METER_DATA
from tallywatt.tariff.market.products import Pooled

REGULATION = Family("regulation", "Regulation", METER_DATA, switch="regulation")
REGULATION_CHARGE = Family("regulation_charge", "Regulation charges", LOAD_DATA, switch="regulation")

AMOUNTS = Board("regulation.amounts", Pooled)  # By day, in market scope.

_credit = partial(LineKind, REGULATION, payee="owners")
CAPACITY = _credit("capacity", title="Regulation Capacity Credit", section="III.14.8(b)(i)")
SERVICE = _credit("service", title="Regulation Service Credit", section="III.14.8(b)(ii)")
MAKE_WHOLE = _credit("make_whole", title="Regulation Make-Whole Payment", section="III.14.8(b)(iii)")
UP_RESERVE = _credit("up_reserve", title="Regulation Up Reserve Charge", section="III.14.8(c)")

_charge = partial(LineKind, REGULATION_CHARGE, payee="participant", open_working=True)
CHARGE = _charge("cost", title="Regulation Charge", section="III.14.8(d)")
UP_RESERVE_CREDIT = _charge("up_reserve", title="Regulation Up Reserve Charge Credit", section="III.14.8(c), (d)")
