"""The lines of load's capacity charges."""

from functools import partial

from tallywatt.engine.lines import Family, LineKind
from tallywatt.events.calendar import Month
from tallywatt.tariff.capacity.lines import DAILY_BILLING
from tallywatt.tariff.market.deadlines import LOAD_DATA

CAPACITY_CHARGE = Family("capacity_charge", "Capacity charges", LOAD_DATA)
_line = partial(LineKind, CAPACITY_CHARGE, payee="participant", period=Month)

LOAD_OBLIGATION = _line(
    "load_obligation", title="Capacity Load Obligation Charge", section="III.13.7.5", daily_from=DAILY_BILLING
)
EXPORT_CREDIT = _line("export_credit", title="Export Capacity Credit", section="III.13.7.1.3")
TRANSFER_FUND = _line("transfer_fund", title="Capacity Transfer Fund Credit", section="III.13.7.5.3.2")
TRANSFER_RIGHT = _line(
    "transfer_right", title="Capacity Transfer Right Credit", section="III.13.7.5.3.1", daily_from=DAILY_BILLING
)
REMAINDER = _line("remainder", title="Capacity Remainder", section="III.13.7.5.2")
