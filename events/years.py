"""Periods that span a new year and are named like `2023-24`: a Capacity Commitment Period, or a winter."""

from typing import Annotated, TypeAlias

from msgspec import Meta

from tallywatt.events.calendar import Month, month_in
from tallywatt.events.errors import invalid

Years: TypeAlias = Annotated[str, Meta(pattern=r"^20\d\d-\d\d$(?!\n)")]


def first_year(month: Month) -> int:
    """The year of the last June up to a month."""
    return month.year - (month.number < 6)


def years_of(month: Month) -> str:
    """The period from June to May that holds a month. A winter has the name of the period that holds it."""
    first = first_year(month)
    return f"{first}-{(first + 1) % 100:02}"


def check_years(field: str, years: str) -> None:
    if years != years_of(month_in(int(years[:4]), 6)):
        raise invalid(field, f"{years!r} is not two consecutive years, such as 2023-24")
