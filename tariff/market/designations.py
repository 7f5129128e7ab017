"""Which credits, and which form of each, a kind of resource gets."""

from typing import NamedTuple

from tallywatt.events.catalog.resources import Kind

GENERATORS = frozenset({"generator", "dne_generator", "binary_storage_generator", "continuous_storage_generator"})
STORAGE_DARDS = frozenset({"binary_storage_dard", "continuous_storage_dard"})
DARDS = STORAGE_DARDS | {"dard"}
CONTINUOUS_STORAGE = frozenset({"continuous_storage_generator", "continuous_storage_dard"})
STORAGE_GENERATORS = frozenset({"binary_storage_generator", "continuous_storage_generator"})
SUPPLIERS = GENERATORS | {"demand_response"}
NCPC_KINDS = SUPPLIERS | DARDS


class Designation(NamedTuple):
    """A change in this starts a new settlement period (III.F.2.1.2, III.F.2.2.2.1(b), III.F.2.3.7.2)."""

    kind: Kind
    fast_start: bool = False
    flexible: bool = False

    @property
    def starts_on_dispatch(self) -> bool:
        """III.F.2.3.7.1(2): a day-ahead award does not start this resource; a real-time dispatch does."""
        return self.fast_start or self.flexible or self.kind == "binary_storage_dard"


def earns_day_ahead_credit(kind: Kind) -> bool:
    """III.F.2.1.1: every kind but a DARD that is not storage."""
    return kind != "dard"


def earns_commitment_credit(kind: Kind) -> bool:
    """III.F.2.2.1(a). The ISO does not commit continuous storage: it is always on line."""
    return kind != "dard" and kind not in CONTINUOUS_STORAGE


def earns_dispatch_credit(kind: Kind, regulating: bool) -> bool:
    """III.F.2.2.1(b). Where continuous storage regulates, its ATRR does so, and the credit stays."""
    return kind != "dard" and not (regulating and kind in GENERATORS and kind not in CONTINUOUS_STORAGE)


def day_ahead_covers_minimum(designation: Designation) -> bool:
    """III.F.2.2.2.8: whether a day-ahead commitment takes the cost of being on line out of real time."""
    return not designation.fast_start and designation.kind != "binary_storage_dard"
