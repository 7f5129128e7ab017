"""III.K.2: the base payment rate, and the daily base payment."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache

from tallywatt.engine.money import ZERO, Dollars, MWh, Price, cents
from tallywatt.events.calendar import Day, day_on, days_in, month_plus
from tallywatt.tariff.demand.formulas.peak_hours import is_working_day

COMMODITY_MMBTU_PER_MWH = Decimal("3.25")
LIQUIDATION_MMBTU_PER_MWH = Decimal("0.59")
FIXED_RATE = Decimal("45.98")


@dataclass(frozen=True, slots=True)
class FormulaRate:
    commodity_price: Decimal
    liquidation_price: Decimal
    rate: Price


@cache
def winter_days(winter: str) -> Sequence[Day]:
    """III.K.2: every day of December, January and February."""
    return [day for later in range(3) for day in days_in(month_plus(f"{winter[:4]}-12", later))]


def pricing_days(winter: str) -> list[date]:
    """III.K.2: the trading days from 17 to 31 July."""
    july = (day_on(date(int(winter[:4]), 7, number)) for number in range(17, 32))
    return [day.date for day in july if is_working_day(day)]


def formula_rate(dutch_ttf: Sequence[Decimal], algonquin: Sequence[Decimal]) -> FormulaRate:
    """III.K.2: the rate from the futures of the pricing days, in whole cents as it is posted."""
    commodity = sum(dutch_ttf, ZERO) / len(dutch_ttf)
    liquidation = sum(algonquin, ZERO) / len(algonquin)
    rate = COMMODITY_MMBTU_PER_MWH * commodity - LIQUIDATION_MMBTU_PER_MWH * liquidation + FIXED_RATE
    return FormulaRate(commodity, liquidation, cents(rate))


def capped_rate(rate: Price, cap: Price) -> Price:
    """III.K.2: the cap on the base payment rate."""
    return min(rate, cap)


def base_payment(forward_mwh: MWh, base_rate: Price, days_in_winter: int) -> Dollars:
    """III.K.2: one day's payment, unrounded."""
    return forward_mwh * base_rate / days_in_winter
