"""The lines of real-time reserves."""

from tallywatt.engine.lines import Family, LineKind
from tallywatt.tariff.market.deadlines import LOAD_DATA, METER_DATA

RESERVE = Family("reserve", "Reserves", METER_DATA, switch="reserve")
RESERVE_CHARGE = Family("reserve_charge", "Reserve charges", LOAD_DATA, switch="reserve")

CREDIT = LineKind(RESERVE, "real_time", title="Real-Time Reserve Credit", section="III.10.2", payee="owners")
CHARGE = LineKind(
    RESERVE_CHARGE,
    "real_time",
    title="Real-Time Reserve Charge",
    section="III.10.3",
    payee="participant",
    open_working=True,
)
