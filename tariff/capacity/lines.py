"""The lines of capacity suppliers."""

from functools import partial

from tallywatt.engine.lines import Family, LineKind
from tallywatt.events.calendar import Month, month_in
from tallywatt.tariff.market.deadlines import METER_DATA

CAPACITY = Family("capacity", "Capacity payments", METER_DATA)
_line = partial(LineKind, CAPACITY, payee="lead", open_working=True)
DAILY_BILLING = month_in(2022, 6)  # ISO-NE has billed most of capacity by the day since then.

BASE = _line("base", title="Base Payment", section="III.13.7.1.1", period=Month, daily_from=DAILY_BILLING)
PEAK_ENERGY_RENT = _line("peak_energy_rent", title="Peak Energy Rent", section="III.13.7.1.2", period=Month)
EXPORT = _line("export", title="Export Capacity Charge", section="III.13.7.1.3", period=Month)
EMERGENCY_ENERGY = _line("emergency_energy", title="Emergency Generation Energy", section="III.13.7.1.5")
PERFORMANCE = _line("performance", title="Performance Payment", section="III.13.7.2.6")
STOP_LOSS = _line("stop_loss", title="Stop-Loss", section="III.13.7.3", period=Month)
REALLOCATION = _line("reallocation", title="Performance Reallocation", section="III.13.7.4", period=Month)
FAILURE_TO_COVER = _line("failure_to_cover", title="Failure-to-Cover Charge", section="III.13.3.4(b)", period=Month)
RECONFIGURATION = _line(
    "reconfiguration_transaction",
    title="Annual Reconfiguration Transaction",
    section="III.13.5.4.3",
    period=Month,
    daily_from=DAILY_BILLING,
)
