"""Changes to III.13.7 that were ordered or proposed, and whose dates cannot be confirmed."""

from decimal import Decimal

from tallywatt.tariff.market.proposals import Proposal

RATIO_CAPPED = Proposal("capacity.balancing_ratio_capped", "with the balancing ratio capped at 1.0")
BILATERALS_ENDED = Proposal("capacity.score_bilaterals_ended", "without score bilaterals")
RATE_CUT = Proposal("capacity.performance_rate_cut", "with the performance rate cut to $3,500/MWh")
EXPORTS_CHARGED = Proposal("capacity.exports_charged", "with system-backed exports charged in scarcity")
PROPOSALS = {one.parameter: one for one in (RATIO_CAPPED, BILATERALS_ENDED, RATE_CUT, EXPORTS_CHARGED)}
CUT_RATE = Decimal(3500)  # In $/MWh.
