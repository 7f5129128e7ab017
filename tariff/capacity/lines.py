"""The lines of capacity suppliers."""

from functools import partial

from tallywatt.engine.lines import Family, LineKind
from tallywatt.events.calendar import Month
from tallywatt.tariff.market.deadlines import METER_DATA

CAPACITY = Family("capacity", "Capacity payments", METER_DATA)
_line = partial(LineKind, CAPACITY, payee="lead", open_working=True)

BASE = _line("base", title="Base Payment", section="III.13.7.1.1", period=Month)
PEAK_ENERGY_RENT = _line("peak_energy_rent", title="Peak Energy Rent", section="III.13.7.1.2", period=Month)
EXPORT = _line("export", title="Export Capacity Charge", section="III.13.7.1.3", period=Month)
EMERGENCY_ENERGY = _line("emergency_energy", title="Emergency Generation Energy", section="III.13.7.1.5")
PERFORMANCE = _line("performance", title="Performance Payment", section="III.13.7.2.6")
STOP_LOSS = _line("stop_loss", title="Stop-Loss", section="III.13.7.3", period=Month)
REALLOCATION = _line("reallocation", title="Performance Reallocation", section="III.13.7.4", period=Month)
