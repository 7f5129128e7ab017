"""Explanations as JSON gives them: every number and time in a table is text."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from msgspec import Struct, structs

from tallywatt.analysis.explain import Explanation
from tallywatt.analysis.render import plain
from tallywatt.engine.working import Working


class WorkingAsText(Struct, frozen=True, omit_defaults=True):
    """One step of a calculation. Its `parts` add up to its `value`; its `inputs` are what its `formula` uses."""

    label: str
    value: Decimal | None = None
    section: str = ""
    formula: str = ""
    parts: list["WorkingAsText"] = []
    inputs: list["WorkingAsText"] = []
    rows: list[dict[str, str | int | bool | None]] = []


class Explanations(Struct, frozen=True):
    explanations: list[Explanation[WorkingAsText]]


def as_json(explanations: Iterable[Explanation[Working]]) -> Explanations:
    converted: list[Any] = [structs.replace(one, working=_as_text(one.working)) for one in explanations]
    return Explanations(converted)


def _as_text(working: Working) -> WorkingAsText:
    parts, inputs = list(map(_as_text, working.parts)), list(map(_as_text, working.inputs))
    rows = [{column: plain(cell) for column, cell in row.items()} for row in working.rows]
    return WorkingAsText(working.label, working.value, working.section, working.formula, parts, inputs, rows)
