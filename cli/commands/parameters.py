from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

import click

from tallywatt.analysis.render import Format
from tallywatt.cli import options
from tallywatt.cli.output import write_rows
from tallywatt.engine.working import Row
from tallywatt.events.errors import BadInput
from tallywatt.tariff.market.parameters import Parameter, parameters

COLUMNS = ("name", "first_day", "last_day", "value", "unit", "basis", "citation", "description")


@click.command("parameters")
@click.argument("names", nargs=-1)
@options.written
def command(names: tuple[str, ...], form: Format, output: Path | None) -> None:
    """List the tariff's rates and switches, with their dated values.

    NAMES picks parameters, or families of them such as capacity. These are the built-in values: a parameter_set event
    overrides one. The basis is `checked` in ISO-NE's own document, `reported` elsewhere, or `unconfirmed`.
    """
    known = parameters()
    chosen = set() if names else set(known)
    for wanted in names:
        matching = {name for name in known if f"{name}.".startswith(f"{wanted}.")}
        if not matching:
            raise BadInput(f"there is no parameter {wanted!r}; `tallywatt parameters` lists them")
        chosen |= matching
    rows = (row for name in sorted(chosen) for row in _rows(name, known[name]))
    write_rows(COLUMNS, rows, form, output, "Parameters")


def _rows(name: str, parameter: Parameter) -> Iterator[Row]:
    if not parameter.values:
        yield {**dict.fromkeys(COLUMNS), "name": name, "unit": parameter.unit, "description": parameter.description}
        return
    values = sorted(parameter.values, key=lambda dated: dated.first_day)
    eves = [dated.first_day - timedelta(days=1) for dated in values[1:]]
    for dated, eve in zip(values, [*eves, None], strict=True):
        last_day = min(filter(None, (dated.last_day, eve)), default=None)
        yield {
            "name": name,
            "first_day": dated.first_day.isoformat(),
            "last_day": last_day.isoformat() if last_day else None,
            "value": dated.value,
            "unit": parameter.unit,
            "basis": dated.basis,
            "citation": dated.citation,
            "description": parameter.description,
        }
