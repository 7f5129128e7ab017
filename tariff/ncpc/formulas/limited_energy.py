"""Real-Time Posturing NCPC Credits for Limited Energy Resources: III.F.2.3.8."""

from collections.abc import Sequence
from typing import NamedTuple

from tallywatt.engine.money import ZERO, Dollars, MWh, Price
from tallywatt.events.calendar import Instant
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.effective_offer import Offer

REPLACEMENT_HOURS_ENDING = ("03", "04", "05")


class Hour(NamedTuple):
    """An hour of the settlement period, with the least and the most energy that it can take if the resource runs."""

    start: Instant
    price: Price
    min_mwh: MWh
    max_mwh: MWh


class Credit(NamedTuple):
    output_mwh: Sequence[MWh]  # Optimized, for each hour.
    estimated_revenue: Dollars
    estimated_avoided_cost: Dollars
    actual_revenue: Dollars
    actual_avoided_cost: Dollars

    @property
    def amount(self) -> Dollars:
        """III.F.2.3.8.9."""
        estimated = self.estimated_revenue + self.estimated_avoided_cost
        return max(ZERO, estimated - (self.actual_revenue + self.actual_avoided_cost))


def share_of_fuel(source_mwh: MWh, estimate_mwh: MWh, all_estimates_mwh: MWh) -> MWh:
    """III.F.2.3.8.3: a shared source's energy goes to its Postured resources in proportion to their estimates."""
    return source_mwh * estimate_mwh / all_estimates_mwh if all_estimates_mwh else ZERO


def storage_replacement_price(next_night: Sequence[Price]) -> Price:
    """III.F.2.3.8.4(i): the average of the next day's Day-Ahead Prices for hours ending 3 to 5."""
    return sum(next_night, ZERO) / len(next_night)


def oil_replacement_price(offers: Sequence[Offer]) -> Price:
    """III.F.2.3.8.4(ii): the mean of the offer's average hourly prices at its minimum and at its maximum.

    The proxy heat rate is that price divided by the oil index, and is then multiplied by it: the index cancels out.
    """
    limits = ((offer.curve, mw) for offer in offers for mw in (offer.terms.eco_min_mw, offer.terms.eco_max_mw))
    return sum((curves.price_at(curve, mw) for curve, mw in limits), ZERO) / (2 * len(offers))


def optimized_output(hours: Sequence[Hour], available_mwh: MWh, replacement: Price, fast_start: bool) -> list[MWh]:
    """III.F.2.3.8.5: the use of the energy that earns the most above the cost of replacing it.

    A fast start may run in its dearest hours. Any other runs without a break from when it was Postured.
    """
    dearest = sorted(range(len(hours)), key=lambda index: -hours[index].price)
    order = [i for i in dearest if hours[i].min_mwh <= available_mwh] if fast_start else list(range(len(hours)))
    best, best_margin = [ZERO] * len(hours), ZERO
    for count in range(1, len(order) + 1):
        running = set(order[:count])
        output = [hour.min_mwh if index in running else ZERO for index, hour in enumerate(hours)]
        left = available_mwh - sum(output, ZERO)
        if left < 0:
            break
        for index in dearest:
            if index in running and hours[index].price > replacement:
                extra = min(left, hours[index].max_mwh - output[index])
                output[index] += extra
                left -= extra
        margin = sum((mwh * (hour.price - replacement) for mwh, hour in zip(output, hours, strict=True)), ZERO)
        if margin > best_margin:
            best, best_margin = output, margin
    return best


def credit(
    hours: Sequence[Hour],
    output_mwh: Sequence[MWh],
    supply_mwh: MWh,
    replacement: Price,
    actual_revenue: Dollars,
    remaining_mwh: MWh,
) -> Credit:
    """III.F.2.3.8.5 to III.F.2.3.8.8. `supply_mwh` is the energy available when Postured, plus what was added later."""
    revenue = sum((mwh * hour.price for mwh, hour in zip(output_mwh, hours, strict=True)), ZERO)
    unused_mwh = supply_mwh - sum(output_mwh, ZERO)
    return Credit(output_mwh, revenue, unused_mwh * replacement, actual_revenue, remaining_mwh * replacement)
