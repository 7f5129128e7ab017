"""The program's terms on one day: the rate, the weather and the published figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Price, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import Day, day_on, month_in
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.catalog.inventoried_energy import (
    DAY_SHELF,
    ELECTIONS_SHELF,
    PUBLISHED_SHELF,
    WINTER_SHELF,
    GasFuturesQuoted,
    InventoriedEnergyPublished,
    TemperatureMeasured,
)
from tallywatt.events.facts import Fact, Wanted
from tallywatt.events.fields import years_of
from tallywatt.tariff.demand.peak_hours import is_working_day
from tallywatt.tariff.market.parameters import number, switch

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
    return [day for later in range(3) for day in month_in(int(winter[:4]), 12).plus(later).days]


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


def spot_rate(base_rate: Price) -> Price:
    """III.K.3.2: a tenth of the base payment rate."""
    return base_rate / 10


def is_inventoried_energy_day(high_f: Decimal, low_f: Decimal, threshold_f: Decimal) -> bool:
    """III.K.3.1, for a day in December, January or February."""
    return (high_f + low_f) / 2 <= threshold_f


@dataclass(frozen=True, slots=True)
class BaseRate:
    value: Price
    evidence: Evidence
    working: Working


@dataclass(frozen=True, slots=True)
class DayWeather:
    cold: bool | None  # Whether this is an Inventoried Energy Day; None while nobody knows.
    evidence: Evidence
    reason: str


def elected_days(book: BookKey) -> Sequence[Day]:
    """An election opens every day of its winter."""
    return winter_days(book.subject) if ELECTIONS_SHELF.holds(book) else []


def winter_of(sheet: Sheet) -> str:
    return years_of(sheet.month)


def has_begun(sheet: Sheet) -> bool:
    return sheet.is_past(sheet.day.start + 1)


def has_ended(sheet: Sheet) -> bool:
    return sheet.is_past(sheet.day.end)


def day_evidence(sheet: Sheet, *included: Evidence) -> Evidence:
    evidence = Evidence(*included)
    if not has_ended(sheet):
        evidence.mark_provisional()
    return evidence


def term(sheet: Sheet, name: str, evidence: Evidence) -> Decimal:
    parameter = f"inventoried_energy.{name}"
    value = number(sheet, parameter, sheet.day, evidence)
    if value is None:
        evidence.miss(Wanted(ParameterSet, parameter, f"parameter {parameter} for {sheet.day}"), sheet.day)
    return value or ZERO


def futures(sheet: Sheet) -> list[Fact[GasFuturesQuoted]]:
    return sheet.records(GasFuturesQuoted, WINTER_SHELF.book(winter_of(sheet)))


def published(sheet: Sheet, field: str, evidence: Evidence) -> Decimal | None:
    """One of the day's pool figures, if the ISO's is there."""
    for fact in sheet.records(InventoriedEnergyPublished, PUBLISHED_SHELF.book("", sheet.day)):
        value: Decimal | None = getattr(fact.value, field)
        if value is not None:
            evidence.use(fact)
            return value
    return None


def miss_published(sheet: Sheet, field: str, evidence: Evidence) -> None:
    if has_ended(sheet):
        words = f"inventoried_energy_published with {field} for {sheet.day}"
        evidence.miss(Wanted(InventoriedEnergyPublished, "", words), sheet.day)


def base_rate(sheet: Sheet) -> BaseRate:
    """The user's override, or else the formula on a full set of July's futures, or else the posted rate."""
    evidence = Evidence()
    if not switch(sheet, "inventoried_energy.in_force", sheet.day, evidence):
        words = f"an inventoried energy program in {winter_of(sheet)}: see parameter inventoried_energy.in_force"
        evidence.miss(Wanted(ParameterSet, "inventoried_energy.in_force", words), sheet.day)
        return BaseRate(ZERO, evidence, Working("Base payment rate", ZERO, "III.K", "the program does not run"))
    posted_evidence = Evidence()
    rate = term(sheet, "base_rate", posted_evidence)
    overridden = any(posted_evidence.facts())
    formula = None if overridden else _formula_rate(sheet, evidence)
    if formula is None:
        evidence.include(posted_evidence)
        text = f"${figure(rate)} as {'set by parameter_set' if overridden else 'posted'}"
    else:
        rate = formula.rate
        text = (
            f"{COMMODITY_MMBTU_PER_MWH} × ${figure(formula.commodity_price)} − "
            f"{LIQUIDATION_MMBTU_PER_MWH} × ${figure(formula.liquidation_price)} + ${FIXED_RATE}"
        )
    cap = term(sheet, "base_rate_cap", evidence)
    rate = capped_rate(rate, cap)
    return BaseRate(rate, evidence, Working("Base payment rate", rate, "III.K.2", f"{text}, at most ${figure(cap)}"))


def weather(sheet: Sheet) -> DayWeather:
    evidence = day_evidence(sheet)
    for fact in sheet.records(TemperatureMeasured, DAY_SHELF.book("", sheet.day)):
        measured = evidence.use(fact)
        threshold_f = term(sheet, "cold_day_temperature", evidence)
        cold = is_inventoried_energy_day(measured.high_f, measured.low_f, threshold_f)
        mean = f"the mean of {figure(measured.high_f)} °F and {figure(measured.low_f)} °F"
        return DayWeather(cold, evidence, f"{mean} is {'at most' if cold else 'above'} {figure(threshold_f)} °F")
    if has_ended(sheet):
        evidence.miss(Wanted(TemperatureMeasured, "", f"temperature_measured for {sheet.day}"), sheet.day)
    return DayWeather(None, evidence, "the day's temperatures are not known")


def _formula_rate(sheet: Sheet, evidence: Evidence) -> FormulaRate | None:
    days = pricing_days(winter_of(sheet))
    facts = [fact for fact in futures(sheet) if fact.value.day in days and fact.value.algonquin is not None]
    if len(facts) < len(days):
        if facts:
            evidence.notice(f"only {len(facts)} of July's {len(days)} days have futures, so they do not set the rate")
        return None
    quotes = [evidence.use(fact) for fact in facts]
    dutch_ttf = [price for quote in quotes for price in quote.dutch_ttf]
    return formula_rate(dutch_ttf, [quote.algonquin or ZERO for quote in quotes])
