"""III.13.7.5.3.6: municipal utilities' entitlements in Pool-Planned Units."""

import tomllib
from collections.abc import Collection
from decimal import Decimal
from functools import cache
from pathlib import Path

import msgspec

from tallywatt.engine.money import MW
from tallywatt.events.calendar import Month, month_in

LAST_MONTH = month_in(2040, 12)
_SUMMER_MONTHS = (6, 7, 8, 9)


class Entitlements(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    units: tuple[str, ...]
    summer_mw: tuple[MW, ...]
    winter_mw: tuple[MW, ...]
    percent: dict[str, tuple[Decimal, ...]]  # By utility.


@cache
def entitlements() -> Entitlements:
    text = Path(__file__).with_suffix(".toml").read_text("utf-8")
    return msgspec.convert(tomllib.loads(text, parse_float=Decimal), Entitlements)


def entitled_mw(utility: str, month: Month, units: Collection[str] = ()) -> dict[str, MW]:
    """III.13.7.5.3.6: by unit, the utility's share of the seasonal capability. All units, unless some are named."""
    table = entitlements()
    capability_mw = table.summer_mw if month.number in _SUMMER_MONTHS else table.winter_mw
    shares = zip(table.units, capability_mw, table.percent[utility], strict=True)
    return {unit: mw * percent / 100 for unit, mw, percent in shares if not units or unit in units}
