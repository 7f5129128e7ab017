"""A position: one account's MW of one sort, at one location and in one market (III.3.2.1(a) to (c))."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.units import Posting
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.stated import Measure
from tallywatt.events.fields import Market
from tallywatt.tariff.market.hours import Profile
from tallywatt.tariff.market.owners import Owner

Origin: TypeAlias = Literal["resource", "transaction", "obligation", "bilateral", "report"]

# III.3.2.1(b)(i): what a Real-Time Load Obligation is made of.
LOAD_MEASURES = frozenset({"load", "dard", "storage_dard", "export", "coordinated_export", "load_bilateral"})
# A report can divide these otherwise than a participant does, so they are compared as one.
_WHOLES: Mapping[Measure, Measure] = {
    "dard": "load",
    "storage_dard": "load",
    "coordinated_import": "import",
    "coordinated_export": "export",
}


class Position(Struct, frozen=True, array_like=True):
    account: Owner
    location: str
    load_zone: str  # "" where nobody said.
    market: Market
    measure: Measure
    origin: Origin
    name: str  # Of the resource, transaction, bilateral or report.
    mw: dict[Instant, Profile]  # Supply is positive, and load negative. An hour that nobody gave is absent.

    @property
    def whole(self) -> Measure:
        return _WHOLES.get(self.measure, self.measure)

    @property
    def label(self) -> str:
        what = f"{self.measure.replace('_', ' ').replace('dard', 'DARD')} at {self.location or 'no known location'}"
        return f"{what} ({self.name})" if self.name else what


def inherited(posting: Posting[Any]) -> Evidence:
    evidence = Evidence()
    evidence.inherit(posting)
    return evidence


class Sourced(NamedTuple):
    position: Position
    evidence: Evidence
