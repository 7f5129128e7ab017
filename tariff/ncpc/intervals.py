"""What is known of each five-minute interval on line. No credit is worked out here."""

from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from msgspec import Struct

from tallywatt.engine.layers import Derived
from tallywatt.engine.money import MW, ZERO, Price
from tallywatt.engine.reuse import while_equal
from tallywatt.events.calendar import INTERVAL, INTERVALS_PER_HOUR, Instant
from tallywatt.events.catalog.instructions import Dispatch
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market.designations import CONTINUOUS_STORAGE
from tallywatt.tariff.market.effective_offer import EffectiveOffer
from tallywatt.tariff.ncpc.conditions import NORMAL, Conditions
from tallywatt.tariff.ncpc.dispatch_point import EconomicPoint, economic_point
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc.stances import Stance, Traits, offer_for

T = TypeVar("T")

# Where the readings contradict what the other inputs imply.
Doubt: TypeAlias = Literal["stopped", "no_output", "below_minimum"]

_NO_LOSSES = Decimal(1)


class Reserve(NamedTuple):
    price: Price
    mw: MW


class OnLine(Struct, frozen=True, gc=False):
    """An interval on line, with its offer, reading and price known."""

    start: Instant
    traits: Traits
    stance: Stance
    conditions: Conditions
    offer: EffectiveOffer
    metered_mw: MW
    previous_mw: MW | None  # In the interval before, for a ramp rate.
    price: Price
    instruction: Dispatch | None
    point: EconomicPoint
    reserves: Sequence[Reserve]  # As designated, dearest first.
    rapid_response_pricing: bool
    factor: Decimal  # For the losses that demand response avoids.
    ordinary: bool  # At its economic point with nothing else to tell, so it earns no five-minute credit.


class HourInputs(Struct, frozen=True, gc=False):
    """Each sequence has a value, or None, for each interval of the hour. `stances` stops at the present."""

    stances: Sequence[Stance | None]
    meter: Sequence[MW | None] = ()
    prices: Sequence[Price | None] = ()
    dispatch: Sequence[Dispatch | None] = ()
    rapid_response_pricing: Collection[Instant] = ()
    reserves: Sequence[tuple[Sequence[MW | None], Sequence[Price | None]]] = ()  # For each product.
    conditions: Mapping[Instant, Conditions] | None = None
    # For a ramp rate: the output, and any expected level, in the interval before the hour.
    previous_mw: MW | None = None
    expected_mw: MW | None = None
    was_on_line: bool = False


class Intervals(Series[OnLine]):
    """It lasts from pass to pass, and works out again only the intervals whose inputs have changed."""

    values: dict[Instant, OnLine]

    def __init__(self, traits: Traits) -> None:
        super().__init__(Wanted(None), INTERVAL)
        self.traits = traits
        self.hours: dict[Instant, HourInputs] = {}
        self.untripped: set[Instant] = set()  # These need a reading and a price.
        self.unknown: set[Instant] = set()  # Those of them that lack one, or an offer.
        self.offline: set[Instant] = set()  # Tripped, or without output while unavailable or instructed to zero.
        self.doubts: dict[Instant, Doubt] = {}
        self._inputs: dict[Instant, tuple[Any, ...]] = {}
        self._last_offer: tuple[Stance, Conditions, EffectiveOffer] | None = None

    def update(self, hour: Instant, new: HourInputs) -> None:
        self.hours[hour], previous_mw, expected_mw = new, new.previous_mw, new.expected_mw
        was_on_line = new.was_on_line
        for index, stance in enumerate([*new.stances, *[None] * INTERVALS_PER_HOUR][:INTERVALS_PER_HOUR]):
            at, one = hour + index * INTERVAL, None
            if stance is not None:
                if index:
                    previous_mw = new.meter[index - 1]
                inputs = (
                    stance,
                    new.conditions[at] if new.conditions and at in new.conditions else NORMAL,
                    new.meter[index],
                    new.prices[index],
                    new.dispatch[index],
                    at in new.rapid_response_pricing,
                    [(prices[index], mw[index]) for mw, prices in new.reserves] if new.reserves else (),
                    previous_mw,
                    expected_mw,
                    was_on_line,
                )
                if at not in self._inputs or self._inputs[at] != inputs:
                    if at in self._inputs:
                        self._forget(at)
                    self._inputs[at] = inputs
                    self._add(at, *inputs)
                one = self.values[at] if at in self.values else None  # noqa: SIM401 (faster than `get`)
            elif at in self._inputs:
                self._forget(at)
            expected_mw, was_on_line = one.point.expected_mw if one else None, one is not None

    def _forget(self, at: Instant) -> None:
        del self._inputs[at]
        self.changes.append(at)
        self.values.pop(at, None)
        self.doubts.pop(at, None)
        for intervals in self.untripped, self.unknown, self.offline:
            intervals.discard(at)

    def _add(
        self,
        at: Instant,
        stance: Stance,
        conditions: Conditions,
        metered_mw: MW | None,
        price: Price | None,
        instruction: Dispatch | None,
        rapid_response_pricing: bool,
        products: Sequence[tuple[Price | None, MW | None]],
        previous_mw: MW | None,
        expected_mw: MW | None,
        was_on_line: bool,
    ) -> None:
        if conditions.tripped:
            return self.offline.add(at)
        self.untripped.add(at)
        if metered_mw is None or price is None or not stance.offers:
            return self.unknown.add(at)
        traits, last = self.traits, self._last_offer
        if last and last[0] is stance and last[1] is conditions and stance.offers[-1].submitted <= at:
            offer = last[2]
        else:
            offer = offer_for(stance, at, conditions, traits)
            # Once no re-offer is still to come, the same Effective Offer serves the intervals that follow.
            self._last_offer = (stance, conditions, offer) if stance.offers[-1].submitted <= at else None
        if not offer.terms.available and metered_mw <= ZERO:
            return self.offline.add(at)
        if metered_mw <= ZERO or conditions.emergency:
            doubt = _doubt(traits, offer, metered_mw, instruction, conditions, was_on_line)
            self.doubts.update({at: doubt} if doubt else {})
            if doubt == "stopped":
                return self.offline.add(at)
        given_mw = instruction.economic_mw if instruction else None
        point = economic_point(offer, -price if traits.consumes else price, given_mw, previous_mw, expected_mw)
        unusual = conditions is not NORMAL or rapid_response_pricing or products or given_mw is not None
        self.changes.append(at)
        self.values[at] = OnLine(
            start=at,
            traits=traits,
            stance=stance,
            conditions=conditions,
            offer=offer,
            metered_mw=metered_mw,
            previous_mw=previous_mw,
            price=price,
            instruction=instruction,
            point=point,
            reserves=sorted([Reserve(lmp or ZERO, mw) for lmp, mw in products if mw], reverse=True) if products else (),
            rapid_response_pricing=rapid_response_pricing,
            factor=loss_factor(traits.losses, metered_mw, conditions.net_supply_mw) if traits.losses else _NO_LOSSES,
            ordinary=metered_mw == point.mw and not unusual,
        )
        return None


def _doubt(
    traits: Traits, offer: EffectiveOffer, metered_mw: MW, ordered: Dispatch | None, now: Conditions, was_on_line: bool
) -> Doubt | None:
    if metered_mw > ZERO:
        assumed_minimum = ordered and ordered.mw < offer.min_mw and offer.terms.emergency_min_mw is None
        return "below_minimum" if assumed_minimum and not traits.consumes else None
    if traits.kind in CONTINUOUS_STORAGE or now.postured or now.regulating:
        return None
    if ordered and ordered.mw <= ZERO:
        # Only a resource with no minimum can stay on line at zero, and only once it has come on line.
        return None if was_on_line and not offer.min_mw else "stopped"
    return "no_output" if offer.min_mw and traits.kind != "demand_response" else None


class Followed(Derived[T]):
    """What a formula gives in each interval on line, where it gives anything."""

    def __init__(self, intervals: Intervals) -> None:
        super().__init__(Wanted(None), INTERVAL)
        self._intervals = intervals

    def update(self, formula: Callable[[OnLine], T | None]) -> Sequence[Instant]:
        """Apply it to the intervals that have changed since the last pass, and return those."""
        changed = self._cleared_where_changed((self._intervals,))
        for one in map(self._intervals.values.get, changed):
            if one and (value := formula(one)):
                self.values[one.start] = value
        return changed


followed: Any = while_equal(Followed)
