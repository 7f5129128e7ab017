"""The program's terms on one day: the rate, the weather and the published figures."""

from dataclasses import dataclass
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Price, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.catalog.inventoried_energy import (
    DAY_SHELF,
    PUBLISHED_SHELF,
    WINTER_SHELF,
    GasFuturesQuoted,
    InventoriedEnergyPublished,
    TemperatureMeasured,
)
from tallywatt.events.facts import Fact
from tallywatt.events.years import years_of
from tallywatt.tariff.inventoried_energy import base_payment
from tallywatt.tariff.inventoried_energy.spot_payment import is_inventoried_energy_day
from tallywatt.tariff.market.parameters import number, switch


@dataclass(frozen=True, slots=True)
class BaseRate:
    value: Price
    evidence: Evidence
    working: Working


@dataclass(frozen=True, slots=True)
class Weather:
    cold: bool | None  # Whether this is an Inventoried Energy Day; None while nobody knows.
    evidence: Evidence
    reason: str


def winter_of(sheet: Sheet) -> str:
    return years_of(sheet.day.month.name)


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
    value = number(sheet, f"inventoried_energy.{name}", sheet.day, evidence)
    if value is None:
        evidence.legacy_miss(f"parameter inventoried_energy.{name} for {sheet.day.name}")
    return value or ZERO


def futures(sheet: Sheet) -> list[Fact[GasFuturesQuoted]]:
    return sheet.records(GasFuturesQuoted, (WINTER_SHELF.name, winter_of(sheet), ""))


def published(sheet: Sheet, field: str, evidence: Evidence) -> Decimal | None:
    """One of the day's pool figures, if the ISO's is there."""
    for fact in sheet.records(InventoriedEnergyPublished, (PUBLISHED_SHELF.name, "", sheet.day.name)):
        value: Decimal | None = getattr(fact.value, field)
        if value is not None:
            evidence.use(fact)
            return value
    return None


def miss_published(sheet: Sheet, field: str, evidence: Evidence) -> None:
    if has_ended(sheet):
        evidence.legacy_miss(f"inventoried_energy_published with {field} for {sheet.day.name}")


def base_rate(sheet: Sheet) -> BaseRate:
    """The user's override, or else the formula on a full set of July's futures, or else the posted rate."""
    evidence = Evidence()
    if not switch(sheet, "inventoried_energy.in_force", sheet.day, evidence):
        evidence.legacy_miss(
            f"an inventoried energy program in {winter_of(sheet)}: see parameter inventoried_energy.in_force"
        )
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
            f"{base_payment.COMMODITY_MMBTU_PER_MWH} × ${figure(formula.commodity_price)} − "
            f"{base_payment.LIQUIDATION_MMBTU_PER_MWH} × ${figure(formula.liquidation_price)} + "
            f"${base_payment.FIXED_RATE}"
        )
    cap = term(sheet, "base_rate_cap", evidence)
    rate = base_payment.capped_rate(rate, cap)
    return BaseRate(rate, evidence, Working("Base payment rate", rate, "III.K.2", f"{text}, at most ${figure(cap)}"))


def weather(sheet: Sheet) -> Weather:
    evidence = day_evidence(sheet)
    for fact in sheet.records(TemperatureMeasured, (DAY_SHELF.name, "", sheet.day.name)):
        measured = evidence.use(fact)
        threshold_f = term(sheet, "cold_day_temperature", evidence)
        cold = is_inventoried_energy_day(measured.high_f, measured.low_f, threshold_f)
        mean = f"the mean of {figure(measured.high_f)} °F and {figure(measured.low_f)} °F"
        return Weather(cold, evidence, f"{mean} is {'at most' if cold else 'above'} {figure(threshold_f)} °F")
    if has_ended(sheet):
        evidence.legacy_miss(f"temperature_measured for {sheet.day.name}")
    return Weather(None, evidence, "the day's temperatures are not known")


def _formula_rate(sheet: Sheet, evidence: Evidence) -> base_payment.FormulaRate | None:
    days = base_payment.pricing_days(winter_of(sheet))
    facts = [fact for fact in futures(sheet) if fact.value.day in days and fact.value.algonquin is not None]
    if len(facts) < len(days):
        if facts:
            evidence.notice(f"only {len(facts)} of July's {len(days)} days have futures, so they do not set the rate")
        return None
    quotes = [evidence.use(fact) for fact in facts]
    return base_payment.formula_rate(
        [price for quote in quotes for price in quote.dutch_ttf], [quote.algonquin or ZERO for quote in quotes]
    )
