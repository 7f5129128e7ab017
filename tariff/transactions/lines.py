"""The NCPC credits of transactions."""

from functools import partial

from tallywatt.engine.lines import LineKind
from tallywatt.tariff.market.boards import TRANSACTION_CREDITS
from tallywatt.tariff.ncpc.lines import NCPC

_credit = partial(LineKind, NCPC, payee="participant", pool=TRANSACTION_CREDITS, open_working=True)

DAY_AHEAD_IMPORT = _credit("day_ahead_import", title="Day-Ahead Import Credit", section="III.F.2.3.1")
DAY_AHEAD_EXPORT = _credit("day_ahead_export", title="Day-Ahead Export Credit", section="III.F.2.3.2")
REAL_TIME_IMPORT = _credit("real_time_import", title="Real-Time Import Credit", section="III.F.2.3.3")
REAL_TIME_EXPORT = _credit("real_time_export", title="Real-Time Export Credit", section="III.F.2.3.3")
IMPORTS, EXPORTS = (DAY_AHEAD_IMPORT, REAL_TIME_IMPORT), (DAY_AHEAD_EXPORT, REAL_TIME_EXPORT)
