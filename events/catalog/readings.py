"""Meter reads and prices. They make up nearly all of a log, so they check and file themselves by short cuts."""

from collections.abc import Sequence
from decimal import Decimal
from operator import sub
from typing import Literal, NamedTuple

from tallywatt.events.base import RESOURCE_SHELF, BookKey, Identity, Readings, Shelf, series_books
from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE
from tallywatt.events.errors import invalid
from tallywatt.events.fields import CHECKED, Market, Name, Numbers, check_name, check_numbers, check_readings
from tallywatt.events.places import LOCATION

LOCATION_SHELF = Shelf("location")
_location_id = LOCATION.id_of

_DUST_MW, _NEGATIVE_DUST_MW = Decimal("1e-6"), Decimal("-1e-6")


def without_dust(mw: Sequence[Decimal]) -> Sequence[Decimal]:
    """Less than a watt, such as 5.6e-17 MW, is what a sender's floating point left of zero."""
    for each in mw:
        if each and _NEGATIVE_DUST_MW < each < _DUST_MW:
            return [one if abs(one) >= _DUST_MW else Decimal(0) for one in mw]
    return mw


class MeterRead(Readings, tag="meter_read", kw_only=True, frozen=True):
    """Average MW by interval: output, demand reduction or, for a DARD, consumption as a positive number."""

    resource: Name
    mw: Numbers
    minutes: Literal[5, 60] = 5
    quality: Literal["telemetry", "revenue"] = "revenue"

    def __post_init__(self) -> None:
        if CHECKED.get():
            return
        check_name(self.resource, "resource")
        check_readings(self.start, self.minutes * MINUTE, "mw", self.mw)

    def books(self) -> Sequence[BookKey]:
        return series_books(RESOURCE_SHELF, self.resource, self.start, self.minutes * MINUTE, len(self.mw))

    def step(self) -> int:
        return self.minutes * MINUTE

    def identity(self) -> Identity:
        return (self.resource, self.quality, self.minutes)

    def values(self) -> Sequence[Decimal]:
        return without_dust(self.mw)


class Components(NamedTuple):
    """The parts of one interval's price."""

    lmp: Decimal
    energy: Decimal
    congestion: Decimal
    loss: Decimal


class PricePosted(Readings, tag="price_posted", kw_only=True, frozen=True):
    """Locational Marginal Prices in $/MWh, by interval.

    Give `congestion_component` and `loss_component` together or not at all; `energy_component` defaults to the rest of
    `lmp`. The same price without them is no conflict. `stated` marks a settlement report's copy of a price, which
    counts only where there is no `final` one.
    """

    public = True
    shelf = LOCATION_SHELF
    location: Name
    market: Market
    lmp: Numbers
    minutes: Literal[5, 60] | None = None
    quality: Literal["preliminary", "final", "stated"] = "final"
    energy_component: Numbers | None = None
    congestion_component: Numbers | None = None
    loss_component: Numbers | None = None

    def __post_init__(self) -> None:
        if not CHECKED.get():
            if self.minutes == 5 and self.market == "day_ahead":
                raise invalid("minutes", "day-ahead prices are hourly")
            check_name(self.location, "location")
            check_readings(self.start, self.step(), "lmp", self.lmp)
            if self.congestion_component or self.loss_component or self.energy_component:
                self._check_components()
        if _location_id(self.location) != self.location:
            self.name_places_by_id()

    def books(self) -> Sequence[BookKey]:
        return series_books(self.shelf, self.location, self.start, self.step(), len(self.lmp))

    def step(self) -> int:
        return HOUR if self.minutes == 60 or self.market == "day_ahead" else INTERVAL

    def identity(self) -> Identity:
        return (self.location, self.market, self.quality, self.step() // MINUTE)

    def values(self) -> Sequence[Decimal]:
        return self.lmp

    def details(self) -> Sequence[Components]:
        if not (self.congestion_component and self.loss_component):
            return ()
        congestion, loss = self.congestion_component, self.loss_component
        energy = self.energy_component or map(sub, map(sub, self.lmp, congestion), loss)
        return list(map(Components, self.lmp, energy, congestion, loss))

    def _check_components(self) -> None:
        for field in ("congestion_component", "loss_component", "energy_component"):
            if given := getattr(self, field):
                if len(given) != len(self.lmp):
                    raise invalid(field, f"it has {len(given)} values, but `lmp` has {len(self.lmp)}")
                check_numbers(field, given)
            elif field != "energy_component":
                raise invalid(field, "it is needed beside the other components")
