"""What the steps of load's capacity charges pass on, all by month."""

from decimal import Decimal

from msgspec import Struct

from tallywatt.engine.units import Board


class AccountLoad(Struct, frozen=True, array_like=True):
    """One account's load in one Capacity Zone. HQICCs and self-supply are positive."""

    participant: str
    subaccount: str  # "" for none.
    capacity_zone: str
    daily_peak_mw: tuple[Decimal, ...]
    bilateral_mw: Decimal
    hqicc_mw: Decimal
    self_supply_mw: Decimal


class EarlierPeak(Struct, frozen=True, array_like=True):
    """An account's contribution to the peak of two years before the period."""

    capacity_zone: str
    mw: Decimal


class Right(Struct, frozen=True, array_like=True):
    """A specifically allocated Capacity Transfer Right, and what it was paid."""

    participant: str
    from_zone: str
    to_zone: str
    amount: Decimal


class PoolPlanned(Struct, frozen=True, array_like=True):
    """The MW of a Pool-Planned Unit right, which are known even where its price is not."""

    participant: str
    to_zone: str
    mw: Decimal


ACCOUNT_LOADS = Board("capacity_load.positions", AccountLoad)
EARLIER_PEAKS = Board("capacity_load.earlier_peaks", EarlierPeak)
RIGHTS = Board("capacity_load.rights", Right)
POOL_PLANNED = Board("capacity_load.pool_planned", PoolPlanned)
