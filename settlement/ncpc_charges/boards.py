"""What the steps of the NCPC charges pass on."""

from decimal import Decimal

from msgspec import Struct

from tallywatt.settlement.units import Board


class RealTimeLoad(Struct, frozen=True, array_like=True):
    """One account's Real-Time Load Obligation for a day, without Storage DARDs or Coordinated External Transactions."""

    participant: str
    subaccount: str  # "" for none.
    mwh: Decimal  # Consumption is positive.


REAL_TIME_LOAD = Board("ncpc_charges.real_time_load", RealTimeLoad)  # By day, by stage 30; a posting for each account.
