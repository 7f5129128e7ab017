"""Merit order: the cheapest offers, after losses and congestion, meet the load, and the last one sets the price."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

from tallywatt.feeds.simulator.fleet import Plant
from tallywatt.feeds.simulator.grid import Congestion
from tallywatt.feeds.simulator.offers import Offer

# Neighbouring systems buy below the first few prices and sell above them, in equal steps. They keep a fleet of any
# size in balance.
_TIE_PRICES = (4, 12, 17, 20, 23, 25, 27, 29, 31, 33, 35, 38, 41, 44, 48, 53, 59, 66, 75, 88, 105, 130, 170, 240, 380)
_TIE_STEP = 0.011  # Of the fleet's firm capacity.
_LEAST_TIE_STEP_MW = 18  # So that one plant of a tiny fleet cannot swing the price from end to end.
_EXPORT_STEPS = 10


class Clearing(NamedTuple):
    energy_price: float
    mw: dict[Plant, float]


@dataclass(frozen=True)
class Conditions:
    """What one hour or interval must clear against."""

    load_mw: float
    firm_mw: float
    tie_factor: float
    congestion: Congestion


def dispatch(
    conditions: Conditions, online: Mapping[Plant, Offer], optional: Mapping[Plant, Offer] | None = None
) -> Clearing:
    """Online plants run at least at their minimum. Optional ones take any amount, at a price that covers their fees."""
    tie_mw = max(conditions.firm_mw * _TIE_STEP, _LEAST_TIE_STEP_MW)
    wanted_mw = conditions.load_mw + tie_mw * _EXPORT_STEPS
    stack: list[tuple[float, float, Plant | None]] = [
        (price * conditions.tie_factor, tie_mw, None) for price in _TIE_PRICES
    ]
    mw: dict[Plant, float] = {}
    for plants, steps_of in ((online, _steps), (optional or {}, _steps_with_fees)):
        for plant, offer in plants.items():
            floor_mw, steps = steps_of(plant, offer)
            # A consumer starts from its maximum, and supplies the market by giving up its bids.
            mw[plant] = offer.maximum_mw if plant.technology.consumes else floor_mw
            wanted_mw += mw[plant] if plant.technology.consumes else -floor_mw
            stack += [(plant.node.energy_price(price, conditions.congestion), width, plant) for width, price in steps]
    stack.sort(key=itemgetter(0))
    energy_price = stack[0][0]
    for price, width_mw, supplier in stack:
        if wanted_mw <= 0:
            break
        energy_price, taken_mw = price, min(width_mw, wanted_mw)
        wanted_mw -= taken_mw
        if supplier is not None:
            mw[supplier] += -taken_mw if supplier.technology.consumes else taken_mw
    return Clearing(energy_price, mw)


def worth_starting(
    conditions: Conditions, online: Mapping[Plant, Offer], optional: Mapping[Plant, Offer]
) -> list[Plant]:
    """The optional plants of which the market wants at least half of the minimum."""
    wanted = dispatch(conditions, online, optional).mw
    return [plant for plant, offer in optional.items() if wanted[plant] > offer.minimum_mw / 2 + 0.05]


def _steps(_: Plant, offer: Offer) -> tuple[float, Iterable[tuple[float, float]]]:
    return offer.minimum_mw, offer.steps


def _steps_with_fees(plant: Plant, offer: Offer) -> tuple[float, Iterable[tuple[float, float]]]:
    steps = [(offer.minimum_mw, offer.minimum_price), *offer.steps]
    if plant.technology.consumes:
        return 0, steps
    entry_price = offer.entry_price(plant.technology.min_run_hours)
    return 0, [(width, max(price, entry_price)) for width, price in steps]
