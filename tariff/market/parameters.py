"""Rates and switches as dated data with a citation. Each family has its own in `parameters.toml`.

    ["capacity.performance_rate"]
    description = "..."
    unit = "$/MWh"
    values = [{ first_day = 2018-06-01, value = 2000, citation = "III.13.7.2.5", basis = "checked" }]

A value holds until the next one, or through its `last_day`. Optional `minimum` and `maximum` bound overrides.
A number with no `values` has only those that users set.
"""

import tomllib
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Literal

import msgspec

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.reuse import common
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Day
from tallywatt.events.catalog.control import PARAMETERS, ParameterSet
from tallywatt.events.errors import invalid
from tallywatt.events.facts import Fact


class DatedValue(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    first_day: date
    value: Decimal | bool
    citation: str
    basis: Literal["checked", "reported", "unconfirmed"] = "checked"
    last_day: date | None = None


class Parameter(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    description: str
    values: tuple[DatedValue, ...]
    unit: str = ""
    minimum: Decimal | None = None
    maximum: Decimal | None = None
    public: bool = False  # Whether a caller who sees only some participants may suppose another value.

    @property
    def is_switch(self) -> bool:
        return any(isinstance(dated.value, bool) for dated in self.values)

    def on(self, day: date) -> DatedValue | None:
        begun = [dated for dated in self.values if dated.first_day <= day]
        latest = max(begun, key=lambda dated: dated.first_day, default=None)
        return latest if latest and day <= (latest.last_day or date.max) else None


@cache
def parameters() -> Mapping[str, Parameter]:
    found: dict[str, Parameter] = {}
    for path in sorted(Path(__file__).parents[1].glob("*/parameters.toml")):
        found |= msgspec.convert(tomllib.loads(path.read_text("utf-8"), parse_float=Decimal), dict[str, Parameter])
    return found


def is_open_to_supposition(name: str) -> bool:
    """An unknown name is let through, to be refused with its own message."""
    return name not in parameters() or parameters()[name].public


def check_override(event: ParameterSet) -> None:
    """An override that names nothing would change nothing, in silence; so it is refused."""
    parameter = parameters().get(event.name)
    if parameter is None:
        raise invalid("name", f"there is no parameter {event.name!r}; `tallywatt parameters` lists them")
    is_switch = parameter.is_switch
    if isinstance(event.value, bool) != is_switch:
        raise invalid("value", f"{event.name} takes {'true or false' if is_switch else 'a number'}")
    if parameter.minimum is not None and event.value < parameter.minimum:
        raise invalid("value", f"{event.name} is at least {parameter.minimum}")
    if parameter.maximum is not None and event.value > parameter.maximum:
        raise invalid("value", f"{event.name} is at most {parameter.maximum}")


def number(sheet: Sheet, name: str, day: Day, evidence: Evidence) -> Decimal | None:
    """The user's latest override that covers the day, or else the tariff's value. None if there is neither."""
    value = _value(sheet, name, day, evidence)
    return None if value is None else Decimal(value)


def switch(sheet: Sheet, name: str, day: Day, evidence: Evidence) -> bool:
    """Off on a day for which nobody has set a value."""
    return bool(_value(sheet, name, day, evidence))


def is_pending(sheet: Sheet, name: str, day: Day) -> bool:
    """Whether a switch is off on that day only because its change is unconfirmed. An override settles the doubt."""
    override, default = sheet.get(_setting, name, day)
    dated = parameters()[name].on(day.date)
    return override is None and default is False and dated is not None and dated.basis == "unconfirmed"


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
