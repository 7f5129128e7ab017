"""The NCPC credits of resources."""

from functools import partial

from tallywatt.engine.lines import Family, LineKind
from tallywatt.tariff.market.boards import NCPC_CREDITS
from tallywatt.tariff.market.deadlines import METER_DATA

NCPC = Family("ncpc", "NCPC credits", METER_DATA)
_credit = partial(LineKind, NCPC, payee="owners", pool=NCPC_CREDITS)

DAY_AHEAD = _credit("day_ahead", title="Day-Ahead Credit", section="III.F.2.1")
COMMITMENT = _credit("commitment", title="Commitment Credit", section="III.F.2.2.2")
DISPATCH = _credit("dispatch", title="Dispatch Credit", section="III.F.2.2.3")
LOST_OPPORTUNITY = _credit("lost_opportunity", title="Lost Opportunity Cost Credit", section="III.F.2.2.5")
CONDENSING = _credit("condensing", title="Synchronous Condensing Credit", section="III.F.2.3.5")
CANCELLED_START = _credit("cancelled_start", title="Cancelled Start Credit", section="III.F.2.3.6")
HOURLY_SHORTFALL = _credit("hourly_shortfall", title="Hourly Shortfall Credit", section="III.F.2.3.7")
POSTURING = _credit("posturing", title="Posturing Credit", section="III.F.2.3.9")
RAPID_RESPONSE = _credit("rapid_response", title="Rapid Response Pricing Credit", section="III.F.2.3.10")
