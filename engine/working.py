"""The arithmetic behind an amount, as a tree."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import TypeAlias

from msgspec import Struct

Cell: TypeAlias = Decimal | int | bool | str | datetime | None
Row: TypeAlias = Mapping[str, Cell]


class Working(Struct, frozen=True, omit_defaults=True):
    """One step of a calculation. It holds numbers that the rule computed, and never computes them again."""

    label: str
    value: Decimal | None = None
    section: str = ""  # Of the tariff: "III.F.2.1.6(a)".
    formula: str = ""  # With the user's numbers in it, or the reason why the value is zero.
    parts: Sequence["Working"] = ()  # Their values add up to `value`, to within the rounding of a cent each.
    inputs: Sequence["Working"] = ()  # What the formula uses.
    rows: Sequence[Row] = ()  # Determinants by interval or hour.
    # For an input in an open working: the resource whose offers or readings it shows. Only its lead sees this step.
    private_to: str = ""
