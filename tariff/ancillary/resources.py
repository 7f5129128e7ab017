"""A resource's ancillary awards and its credit for forecast energy, from its own events."""

from collections.abc import Callable, Mapping

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind
from tallywatt.engine.money import MW
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.events.calendar import Instant
from tallywatt.tariff.ancillary import formulas, lines
from tallywatt.tariff.market import ancillary, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import SUPPLIERS
from tallywatt.tariff.market.products import Earnings, joined, pay

_NO_LOSSES = "Avoided distribution losses are not added, since the rule for demand response was not found."


@kept(compared=True)
def was_awarded(sheet: Sheet) -> bool:
    return bool(ancillary.awards(sheet, sheet.unit.subject))


@kept(compared=True)
def cleared_supply(sheet: Sheet) -> bool:
    cleared = sheet.get(readings.cleared, sheet.day).values
    return bool(cleared) and sheet.get(Asset).kind in SUPPLIERS and ancillary.has_begun(sheet)


@resource_rule(enters=[lines.CREDIT], posts=[lines.AMOUNTS], when=was_awarded)
@kept()
def pay_awards(sheet: Sheet) -> None:
    _pay(sheet, lines.CREDIT, _of_awards(sheet, formulas.credits))


@resource_rule(enters=[lines.CLOSE_OUT], posts=[lines.AMOUNTS], when=was_awarded)
@kept()
def close_awards_out(sheet: Sheet) -> None:
    _pay(sheet, lines.CLOSE_OUT, _of_awards(sheet, formulas.close_outs))


@resource_rule(enters=[lines.FORECAST_ENERGY], posts=[lines.AMOUNTS], when=cleared_supply)
@kept()
def pay_forecast_energy(sheet: Sheet) -> None:
    cleared = sheet.get(readings.cleared, sheet.day)
    earnings = formulas.credits(
        sheet, ancillary.FORECAST_ENERGY, {hour: one.mw for hour, one in cleared.values.items()}
    )
    earnings.evidence.note(cleared, sheet.day.hours)
    _pay(sheet, lines.FORECAST_ENERGY, earnings)


def _of_awards(sheet: Sheet, price: Callable[[Sheet, str, Mapping[Instant, MW]], Earnings]) -> Earnings:
    evidence, earned = Evidence(), []
    for product, awarded in ancillary.awards(sheet, sheet.unit.subject).items():
        evidence.note(awarded, sheet.day.hours)
        earned.append(price(sheet, product, {hour: award.mw for hour, award in awarded.values.items()}))
    return joined(earned, evidence)


def _pay(sheet: Sheet, line: LineKind, earnings: Earnings) -> None:
    asset = sheet.get(Asset)
    earnings.evidence.include(asset.evidence)
    if asset.losses and earnings.hours:
        earnings.evidence.notice(_NO_LOSSES)
    pay(sheet, line, earnings, formulas.FORMULAS[line], lines.AMOUNTS)
