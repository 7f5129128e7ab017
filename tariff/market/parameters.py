"""A parameter's value on a day: the user's latest override that covers it, or else the tariff's."""

from datetime import date
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.reuse import common
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Day
from tallywatt.events.catalog.control import PARAMETERS, ParameterSet
from tallywatt.events.facts import Fact
from tallywatt.tariff.parameters import parameters


def number(sheet: Sheet, name: str, day: Day, evidence: Evidence) -> Decimal | None:
    """None on a day for which nobody has set a value. The caller decides whether that is a missing input."""
    value = _value(sheet, name, day, evidence)
    return None if value is None else Decimal(value)


def switch(sheet: Sheet, name: str, day: Day, evidence: Evidence) -> bool:
    """Off on a day for which nobody has set a value."""
    return bool(_value(sheet, name, day, evidence))


def _value(sheet: Sheet, name: str, day: Day, evidence: Evidence) -> Decimal | bool | None:
    override, default = sheet.get(_setting, name, day)
    return evidence.use(override).value if override else default


@common
def _setting(sheet: Sheet, name: str, day: Day) -> tuple[Fact[ParameterSet] | None, Decimal | bool | None]:
    overrides = [
        fact
        for fact in sheet.records(ParameterSet, PARAMETERS)
        if fact.value.name == name and fact.value.first_day <= day.date <= (fact.value.last_day or date.max)
    ]
    dated = parameters()[name].on(day.date)
    return max(overrides, key=lambda fact: fact.value.first_day, default=None), None if dated is None else dated.value
