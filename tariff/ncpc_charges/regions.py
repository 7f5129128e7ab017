"""Reliability Regions and the External Nodes tied to them, III.F.3.3(b). A region goes by its Load Zone's id."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from tallywatt.engine.money import ZERO
from tallywatt.events.catalog.transactions import Tie

HUB = "4000"
MAINE, NEW_HAMPSHIRE, VERMONT, CONNECTICUT, RHODE_ISLAND, SEMA, WCMA, NEMA = LOAD_ZONES = tuple(
    str(zone) for zone in range(4001, 4009)
)

EXTERNAL_NODE_TIES: Mapping[str, tuple[Tie, ...]] = {
    "4010": (Tie(MAINE),),  # New Brunswick
    "4011": (Tie(VERMONT), Tie(WCMA), Tie(CONNECTICUT)),  # New York Northern AC. The tariff gives no limits.
    "4012": (Tie(WCMA),),  # Hydro-Quebec Phase I/II
    "4013": (Tie(VERMONT),),  # Highgate
    "4014": (Tie(CONNECTICUT),),  # Cross Sound Cable
    "4017": (Tie(CONNECTICUT),),  # Northport-Norwalk
}


def emergency_sale_shares(ties: Sequence[Tie]) -> dict[str, Decimal] | None:
    """III.F.3.3(b): each region's part of an Emergency energy sale, by Normal Limits. None if they are not known."""
    if len(ties) == 1:
        return {ties[0].region: Decimal(1)}
    limits = {tie.region: tie.limit_mw for tie in ties if tie.limit_mw}
    if not limits or len(limits) < len(ties):
        return None
    return {region: limit / sum(limits.values(), ZERO) for region, limit in limits.items()}
