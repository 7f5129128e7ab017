"""III.3.2.1(f) to (h): MW at a location's prices, component by component."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.layers import layered
from tallywatt.engine.lines import LineKind, Part
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents
from tallywatt.engine.reuse import while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, intervals_of
from tallywatt.events.catalog.readings import LOCATION_SHELF, Components, PricePosted
from tallywatt.events.facts import Series, Wanted
from tallywatt.events.fields import Market
from tallywatt.tariff.energy import lines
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


def summed(amounts: Iterable[Sequence[Dollars]]) -> Amounts:
    return Amounts(*[sum(column, ZERO) for column in zip(*amounts, strict=True)])


def amounts_of(mw: MW, lmp: Price, components: Components | None, per_hour: int) -> tuple[Dollars, ...]:
    """III.3.2.1(f) and (g): one interval's `Amounts`, which are the MW at each component. ISO-NE rounds each."""
    if components is None:
        return ZERO, ZERO, ZERO, cents(mw * lmp / per_hour)
    _, energy, congestion, loss = components
    congested = cents(mw * congestion / per_hour) if congestion else ZERO
    return cents(mw * energy / per_hour), congested, cents(mw * loss / per_hour), ZERO


def _divide(components: Components, lmp: Price | None) -> bool:
    """Whether they belong to this price, and not to one that it has revised, and add up to it."""
    own, energy, congestion, loss = components
    return own == lmp and abs(energy + congestion + loss - own) <= _PUBLISHED_ROUNDING


class HourInputs(NamedTuple):
    hour: Instant
    held: Held
    lmps: Sequence[Price | None]
    components: Sequence[Components | None]
    due: int  # How many of its intervals have ended.

    def intervals(self) -> list[tuple[Instant, MW, Price | None, Components | None]]:
        """Those with MW to settle, each with its price and the components that divide it."""
        hour, (profile, scheduled, share), lmps, components, due = self
        profile = (by_interval(profile) if len(lmps) > 1 else profile)[:due]
        return [
            (at, mw, lmp, parts if parts and _divide(parts, lmp) else None)
            for at, given, lmp, parts in zip(intervals_of(hour), profile, lmps, components, strict=False)
            if given is not None and (mw := (given - scheduled) * share)
        ]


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
    used, unpriced, settled, misfit, per_hour = [], [], [], False, len(inputs.lmps)
    for at, mw, lmp, components in inputs.intervals():
        used.append(at)
        if lmp is None:
            unpriced.append(at)
            continue
        settled.append(amounts_of(mw, lmp, components, per_hour))
        if not components and inputs.components[(at - inputs.hour) // INTERVAL]:
            misfit = True
    amounts = summed(settled)
    return PricedHour(inputs, amounts, Part(inputs.hour, amounts.total), used, unpriced, misfit)


def priced(
    sheet: Sheet,
    line: LineKind,
    name: object,
    location: str,
    hours: Sequence[tuple[Instant, Held]],
    evidence: Evidence,
) -> list[PricedHour]:
    """Of these hours, in order, those with MW to settle so far. `name` tells a line's calls apart, for reuse."""
    if not hours:
        return []
    market: Market = "day_ahead" if line is lines.DAY_AHEAD else "real_time"
    whole = line not in (lines.DAY_AHEAD, lines.REAL_TIME)  # III.3.2.1(h) and (o) take the price undivided.
    if market == "day_ahead":
        lmps, until = sheet.get(prices.day_ahead_prices, location, sheet.day), sheet.day.end
    else:
        lmps, until = sheet.get(prices.real_time_prices, location, sheet.day), sheet.due_until(hours[-1][0] + HOUR)
    components = Series(lmps.wanted, lmps.step) if whole else sheet.get(_components, market, location)
    lmps_of, components_of, step = lmps.by_hour(), components.by_hour(), lmps.step
    found, used, unpriced = [], [], []
    for hour, held in hours:
        due = (HOUR if until - hour > HOUR else until - hour) // step
        if due > 0:
            one = sheet.get(
                _priced_hour, (line, name, location, hour), hour, held, lmps_of[hour], components_of[hour], due
            )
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
    identities = [(location, market, quality, minutes) for quality, minutes in prices.PRECEDENCE[market]]
    layers = [(series, True) for series in sheet.details(PricePosted, book, identities)]
    return sheet.get(layered, (book, market, "components"), prices.wanted_price(market, location), step).of(layers)
