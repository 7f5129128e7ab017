"""What the steps of the inventoried energy program pass on, all by day."""

from decimal import Decimal

from msgspec import Struct

from tallywatt.engine.units import Board


class ForwardLng(Struct, frozen=True, array_like=True):
    """One Forward LNG Inventory Election. One that is `approved` has been prorated already."""

    mwh: Decimal
    approved: bool


class HeldLng(Struct, frozen=True, array_like=True):
    """One participant's LNG on an Inventoried Energy Day, before proration."""

    mwh: Decimal
    guaranteed_mwh: Decimal


FORWARD_LNG = Board("iep.forward_lng", ForwardLng)
HELD_LNG = Board("iep.lng", HeldLng)
BASE_PAID = Board("iep.base", Decimal)  # A posting for each statement line.
SPOT_PAID = Board("iep.spot", Decimal)
