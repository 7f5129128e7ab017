"""The kinds of statement lines, as the registry declares them."""

import re

from msgspec import Struct

from tallywatt.engine.lines import LineKind
from tallywatt.tariff.rules import RULES
from tallywatt.web.routing import Call, Route


class DeclaredFamily(Struct):
    name: str
    title: str


class DeclaredLine(Struct):
    """`period` lists what the line is settled by: "day", "month", or both. `section` is the tariff's."""

    name: str
    title: str
    family: str
    period: list[str]
    section: str


class Declared(Struct):
    """Lines come by family, and within it in the order of the tariff's sections."""

    families: list[DeclaredFamily]
    lines: list[DeclaredLine]


async def get_lines(call: Call) -> Declared:
    """List every family and kind of line that a statement can hold, with its title."""
    return Declared(
        [DeclaredFamily(family.name, family.title) for family in RULES.families.values()],
        [
            DeclaredLine(kind.name, kind.title, kind.family.name, kind.period_names, kind.section)
            for kind in sorted(RULES.lines.values(), key=_tariff_order)
        ],
    )


def _tariff_order(kind: LineKind) -> tuple[str, str]:
    """Numbers are padded, so that III.F.2.3.10 follows III.F.2.3.9."""
    return kind.family.name, re.sub(r"\d+", lambda number: number[0].zfill(3), kind.section)


ROUTES = (Route("GET", "/api/lines", get_lines),)
