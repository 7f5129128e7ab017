"""III.3.2.1(f) to (h): MW at a location's prices, component by component."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.layers import layered
from tallywatt.engine.lines import Part
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents
from tallywatt.engine.reuse import while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Instant
from tallywatt.events.catalog.readings import LOCATION_SHELF, Components, PricePosted
from tallywatt.events.facts import Series, Wanted
from tallywatt.events.fields import Market
from tallywatt.tariff.market import prices
from tallywatt.tariff.market.hours import Profile, by_interval

_PUBLISHED_ROUNDING = Decimal("0.02")  # ISO-NE rounds a price and each of its components on their own.

# Of one hour: the MW, the day-ahead MW that they deviate from, and the share of the difference that is settled.
Held: TypeAlias = tuple[Profile, MW, Decimal | int]


class Amounts(NamedTuple):
    energy: Dollars = ZERO
    congestion: Dollars = ZERO
    loss: Dollars = ZERO
    whole: Dollars = ZERO  # At a price that is not divided into components.

    @property
    def total(self) -> Dollars:
        return sum(self, ZERO)


def summed(amounts: Iterable[Amounts]) -> Amounts:
    return Amounts(*(sum(column, ZERO) for column in zip(*amounts, strict=True)))


def amounts_of(mw: MW, lmp: Price, components: Components | None, intervals_per_hour: int) -> Amounts:
    """III.3.2.1(f) and (g): the MW at each component, for one interval. ISO-NE rounds each of the three."""
    mwh = mw / intervals_per_hour
    if components is None:
        return Amounts(whole=cents(mwh * lmp))
    return Amounts(cents(mwh * components.energy), cents(mwh * components.congestion), cents(mwh * components.loss))


def _divide(components: Components, lmp: Price | None) -> bool:
    """Whether they belong to this price, and not to one that it has revised, and add up to it."""
    own, energy, congestion, loss = components
    return own == lmp and abs(energy + congestion + loss - own) <= _PUBLISHED_ROUNDING


class Interval(NamedTuple):
    at: Instant
    mw: MW
    lmp: Price | None
    components: Components | None
    amounts: Amounts


class HourInputs(NamedTuple):
    hour: Instant
    held: Held
    lmps: Sequence[Price | None]
    components: Sequence[Components | None]
    due: int  # How many of its intervals have ended.

    def intervals(self) -> Iterator[Interval]:
        """Those with MW to settle."""
        (profile, scheduled, share), count = self.held, len(self.lmps)
        for index, given in enumerate((by_interval(profile) if count > 1 else profile)[: self.due]):
            if given is not None and (mw := (given - scheduled) * share):
                lmp, components = self.lmps[index], self.components[index]
                if components and not _divide(components, lmp):
                    components = None
                amounts = Amounts() if lmp is None else amounts_of(mw, lmp, components, count)
                yield Interval(self.hour + index * INTERVAL, mw, lmp, components, amounts)


class PricedHour(NamedTuple):
    inputs: HourInputs
    amounts: Amounts
    part: Part
    used: list[Instant]  # The intervals whose price it needs.
    unpriced: list[Instant]
    misfit: bool  # Whether components were given, but do not divide their price.


@while_equal
def _priced_hour(*given: Any) -> PricedHour:
    inputs = HourInputs(*given)
    intervals = list(inputs.intervals())
    amounts = summed([each.amounts for each in intervals])
    unpriced = [each.at for each in intervals if each.lmp is None]
    unused = (inputs.components[(each.at - inputs.hour) // INTERVAL] for each in intervals if not each.components)
    used = [each.at for each in intervals]
    return PricedHour(inputs, amounts, Part(inputs.hour, amounts.total), used, unpriced, any(unused))


def priced(
    sheet: Sheet,
    name: object,
    market: Market,
    location: str,
    hours: Iterable[tuple[Instant, Held]],
    evidence: Evidence,
    *,
    whole: bool = False,
) -> list[PricedHour]:
    """The hours that have MW to settle so far. `name` tells this call from others of the unit, for reuse."""
    if market == "day_ahead":
        lmps, until = sheet.get(prices.day_ahead_prices, location, sheet.day), sheet.day.end
    else:
        lmps, until = sheet.get(prices.real_time_prices, location, sheet.day), sheet.due_until(sheet.day.end)
    components = Series(lmps.wanted, lmps.step) if whole else sheet.get(_components, market, location)
    lmps_of, components_of, step = lmps.by_hour(), components.by_hour(), lmps.step
    found, used, unpriced = [], [], []
    for hour, held in hours:
        due = (HOUR if until - hour > HOUR else until - hour) // step
        if due > 0:
            one = sheet.get(_priced_hour, (name, location, hour), hour, held, lmps_of[hour], components_of[hour], due)
            if one.used:
                found.append(one)
                used += one.used
                unpriced += one.unpriced
                if one.misfit:
                    evidence.notice(
                        f"Some components at {location} do not add up to their price, which is settled whole."
                    )
    evidence.lack(lmps, unpriced)
    evidence.note(lmps, used)
    if components.conflicts and not set(components.conflicts).isdisjoint(used):
        evidence.miss(Wanted(PricePosted, location, f"components of the {lmps.wanted}"), sheet.day, conflict=True)
    return found


def _components(sheet: Sheet, market: Market, location: str) -> Series[Any]:
    book, step = LOCATION_SHELF.book(location, sheet.day), HOUR if market == "day_ahead" else INTERVAL
    layers = [
        (sheet.details(PricePosted, book, (location, market, *which)), True) for which in prices.PRECEDENCE[market]
    ]
    return sheet.get(layered, (book, market, "components"), prices.wanted_price(market, location), step).of(layers)
