"""Values that are well formed but cannot be meant, such as a ratio of 85 or load with ISO-NE's negative sign.

These are not among an event's own checks, because logs already hold such events and must still open. A new one is
refused on its way in. One that is in a log sets its facts, and each line that uses them is incomplete.

The bounds are far outside anything that has happened. They catch a wrong unit or sign, not an unusual day.
"""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from msgspec import Struct, inspect

from tallywatt.events.base import Event


class Bounds(NamedTuple):
    low: Decimal
    high: Decimal
    advice: str


def _bounds(low: int, high: int, advice: str) -> Bounds:
    return Bounds(Decimal(low), Decimal(high), advice)


_MW = _bounds(-50_000, 50_000, "that is more than all of New England has; give MW, not kW")
_POSITIVE_MW = _bounds(0, 50_000, "give MW, not kW, and no negative sign")
_STORED_MWH = _bounds(0, 100_000_000, "give MWh, with no negative sign")
_ENERGY_PRICE = _bounds(-100_000, 100_000, "give $/MWh")
_CAPACITY_PRICE = _bounds(-100, 100, "give $/kW-month, not $/MW-month")
_FUEL_PRICE = _bounds(-100, 1000, "give $/MMBtu")
_FAHRENHEIT = _bounds(-60, 130, "give degrees Fahrenheit")
_CAPACITY_PRICES = (
    *("starting_price", "clearing_price", "net_regional_price", "transfer_fund_rate", "export_credit_rate"),
    *("charge_rates", "peak_energy_rent_published.monthly", "peak_energy_rent_published.average"),
    *("capacity_obligation_acquired.price", "capacity_obligation_acquired.bid_price"),
    *("annual_reconfiguration_transacted.price", "failure_to_cover_rate_published.rate"),
)
_NEVER_NEGATIVE_MW = (
    *("claim_10_mw", "claim_30_mw", "host_load_mw"),
    *("host_load_measured.mw", "system_load_measured.mw"),
)

# By "type.field", or else by field, or else by the field's last word. So a new type's `mw` has bounds at once.
BOUNDS: Mapping[str, Bounds] = {
    "mw": _MW,
    **dict.fromkeys(("lmp", "price", "component"), _ENERGY_PRICE),
    **dict.fromkeys(_CAPACITY_PRICES, _CAPACITY_PRICE),
    **dict.fromkeys(_NEVER_NEGATIVE_MW, _POSITIVE_MW),
    **dict.fromkeys(("oil", "gas", "dutch_ttf", "algonquin", "strike_price"), _FUEL_PRICE),
    **dict.fromkeys(("high_f", "low_f"), _FAHRENHEIT),
    "base_credit": _bounds(0, 10**9, "give the dollars paid, with no negative sign"),
    "reserve_constraint_priced.price": _bounds(0, 100_000, "give $/MWh, with no negative sign"),
    "max_daily_energy_mwh": _STORED_MWH,
    "pool_total_published.mw": _bounds(0, 200_000, "give MW, not kW"),  # A pool can count both load and generation.
    "balancing_ratio": _bounds(0, 2, "a ratio is a fraction, such as 0.85 for 85%"),
    "loss_percent": _bounds(0, 50, "give a percentage, such as 8"),
    "index_percent": _bounds(10, 10_000, "give a percentage, such as 110"),
}


def _load_with_the_isos_sign(event: Any) -> str | None:
    # Generation behind the meter can turn some real-time hours negative, but not all, and nothing that cleared.
    if min(event.mw) < 0 and (event.market == "day_ahead" or max(event.mw) <= 0):
        return (
            f"field `mw`: {min(event.mw)} is negative, as in ISO-NE's reports; here consumption is positive. "
            "Send a real-time hour of net supply in one event with hours of consumption"
        )
    return None


def _cleared_below_zero(event: Any) -> str | None:
    negative = event.market == "day_ahead" and min(event.mw) < 0
    return f"field `mw`: {min(event.mw)} is negative, and supply that cleared is positive" if negative else None


def _losses_as_a_fraction(event: Any) -> str | None:
    fraction = 0 < event.loss_percent < 1
    return f"field `loss_percent`: {event.loss_percent} is a fraction; give 8 for 8%" if fraction else None


def _prices_swapped(event: Any) -> str | None:
    if event.starting_price is not None and event.clearing_price > event.starting_price:
        return f"field `clearing_price`: {event.clearing_price} is above `starting_price`, where the auction began"
    return None


def _auction_price_below_zero(event: Any) -> str | None:
    negative = event.origin == "fca" and event.price < 0
    return f"field `price`: {event.price} is negative, and a Forward Capacity Auction's never is" if negative else None


def _rates_with_the_isos_sign(event: Any) -> str | None:
    auction_rate = getattr(event.charge_rates, "forward_auction", event.charge_rates)
    for field, rate in (("net_regional_price", event.net_regional_price), ("charge_rates", auction_rate)):
        if rate is not None and rate < 0:
            return f"field `{field}`: {rate} is negative, as in ISO-NE's reports; here a cost to load is positive"
    return None


def _decided_afterwards(event: Any) -> str | None:
    if event.issued_at is not None and event.issued_at > event.end:
        return f"field `issued_at`: {event.issued_at.isoformat()} is after `end`; give the time of the decision"
    return None


# What no bounds of a single field can tell.
_CONTRADICTIONS: Mapping[str, Callable[[Any], str | None]] = {
    "load_obligation_reported": _load_with_the_isos_sign,
    "generation_obligation_reported": _cleared_below_zero,
    "demand_resource_enrolled": _losses_as_a_fraction,
    "capacity_auction_cleared": _prices_swapped,
    "capacity_obligation_acquired": _auction_price_below_zero,
    "capacity_charges_published": _rates_with_the_isos_sign,
    "commitment_issued": _decided_afterwards,
    "resource_postured": _decided_afterwards,
}


def nonsense(event: Event) -> str | None:
    """Words that name the field whose value cannot be meant, if there is one. A retraction claims no value."""
    return _TESTS[type(event)](event)


class _Tests(dict[type[Struct], Callable[[Any], str | None]]):
    def __missing__(self, kind: type[Struct]) -> Callable[[Any], str | None]:
        test = self[kind] = _test_of(kind)
        return test


def _test_of(kind: type[Struct]) -> Callable[[Any], str | None]:
    tag = str(kind.__struct_config__.tag)
    described: Any = inspect.type_info(kind)
    fields = [
        (field.name, bounds)
        for field in described.fields
        if (bounds := _bounds_of(tag, field.name)) or "StructType" in repr(field.type)
    ]
    contradiction = _CONTRADICTIONS.get(tag)

    def test(event: Any) -> str | None:
        for name, bounds in fields:
            value = getattr(event, name)
            if bounds and type(value) is tuple and len(value) == 1:
                value = value[0]
                if type(value) is Decimal and bounds[0] <= value <= bounds[1]:
                    continue  # Nearly every event of a log holds one reading, within its bounds.
            if value is not None and (words := _outside(name, value, bounds)):
                return None if getattr(event, "retracted", False) else words
        return contradiction(event) if contradiction and not event.retracted else None

    return test


def _bounds_of(tag: str, field: str) -> Bounds | None:
    return BOUNDS.get(f"{tag}.{field}") or BOUNDS.get(field) or BOUNDS.get(field.rpartition("_")[2])


def _outside(field: str, value: object, bounds: Bounds | None) -> str | None:
    if isinstance(value, tuple):
        return next(filter(None, (_outside(field, item, bounds) for item in value)), None)
    if isinstance(value, Struct):
        parts = tuple(getattr(value, name) for name in value.__struct_fields__)
        return _outside(field, parts, bounds) if bounds else _TESTS[type(value)](value)
    if bounds and isinstance(value, Decimal) and not bounds.low <= value <= bounds.high:
        return f"field `{field}`: {value} is not between {bounds.low:,} and {bounds.high:,}; {bounds.advice}"
    return None


_TESTS = _Tests()
