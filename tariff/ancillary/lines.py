"""The lines of day-ahead ancillary services."""

from functools import partial

from tallywatt.engine.lines import Family, LineKind
from tallywatt.engine.units import Board
from tallywatt.tariff.market.deadlines import LOAD_DATA, METER_DATA
from tallywatt.tariff.market.products import Pooled

ANCILLARY = Family("ancillary", "Ancillary services", METER_DATA, switch="ancillary")
ANCILLARY_CHARGE = Family("ancillary_charge", "Ancillary service charges", LOAD_DATA, switch="ancillary")

AMOUNTS = Board("ancillary.amounts", Pooled)  # By day, in market scope.

_credit = partial(LineKind, ANCILLARY, section="III.3.2.1", payee="owners")
CREDIT = _credit("credit", title="Day-Ahead Ancillary Services Credit")
CLOSE_OUT = _credit("close_out", title="Day-Ahead Ancillary Services Close-Out Charge")
FORECAST_ENERGY = _credit("forecast_energy", title="Forecast Energy Requirement Credit")
IMPORT = _credit("import", title="Import Forecast Energy Requirement Credit", payee="participant", open_working=True)

_charge = partial(LineKind, ANCILLARY_CHARGE, section="III.3.2.1", payee="participant", open_working=True)
EXPORT = _charge("export", title="Export Forecast Energy Requirement Charge")
RESPONSE_CHARGE = _charge("flexible_response", title="Flexible Response Services Charge")
FORECAST_CHARGE = _charge("forecast_energy", title="Forecast Energy and Energy Imbalance Reserve Charge")
CLOSE_OUT_CREDIT = _charge("close_out", title="Day-Ahead Ancillary Services Close-Out Credit")
