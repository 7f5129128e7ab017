"""Options that several commands share."""

import re
from collections.abc import Callable
from datetime import date, datetime
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, get_args

import click

from tallywatt.analysis.render import Format
from tallywatt.analysis.statement import By, Selection
from tallywatt.engine.lines import Scope, Status

F = TypeVar("F", bound=Callable[..., Any])

DEFAULT_PORT = 8750


def option(flag: str, *names: str, **settings: Any) -> Callable[[F], F]:
    """`click.option`, with the environment variable that every option has."""
    variable = "TALLYWATT_" + flag.split("/")[0].removeprefix("--").replace("-", "_").upper()
    return click.option(flag, *names, envvar=variable, show_default=True, **settings)


class TimeType(click.ParamType):
    name = "time"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> datetime:
        try:
            moment = value if isinstance(value, datetime) else datetime.fromisoformat(value)
        except ValueError:
            moment = None
        if moment is None or moment.tzinfo is None:
            self.fail(f"{value!r} is not a time with a UTC offset, such as 2025-06-24T18:00-04:00", param, ctx)
        return moment


class PeriodType(click.ParamType):
    name = "period"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        try:
            if re.fullmatch(r"20\d\d-\d\d(-\d\d)?", value) and date.fromisoformat(f"{value}-01"[:10]):
                return str(value)
        except ValueError:
            pass
        self.fail(f"{value!r} is not a day (2025-06-24) or a month (2025-06)", param, ctx)


def _format_from_suffix(ctx: click.Context, _: click.Parameter, path: Path | None) -> Path | None:
    """A text table in a file named .xlsx opens nowhere."""
    suffix = path.suffix.lower().removeprefix(".") if path else ""
    formats = next((option.type for option in ctx.command.params if option.name == "form"), None)
    if isinstance(formats, click.Choice) and suffix in formats.choices:
        ctx.default_map = {**(ctx.default_map or {}), "form": suffix}
    return path


FILE = click.Path(exists=True, allow_dash=True, path_type=Path)  # Or a folder, or a zip archive.

scope = option(
    "--scope",
    type=click.Choice(get_args(Scope)),
    default="portfolio",
    help="portfolio: pool figures come from published-figure events. market: the log holds everyone.",
)
form = option("--format", "form", type=click.Choice(get_args(Format)), default="table", help="How to write the result.")
output = option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, path_type=Path),
    is_eager=True,
    callback=_format_from_suffix,
    help="Write to this file. Without --format, its ending sets the format.",
)
by = option("--by", type=click.Choice(get_args(By)), default="day", help="One row for each day, hour or NCPC reason.")
daily = option("--daily", is_flag=True, help="List by day the monthly lines that ISO-NE bills by the day.")
now = option("--now", type=TimeType(), help="The time that counts as now, in place of the latest clock_ticked.")
families = option(
    "--families", multiple=True, help="Also settle these optional families of lines, such as energy,reserve or all."
)
as_of = option("--as-of", type=TimeType(), help="Use only the events that were logged by this time.")
url = option("--url", default=f"http://127.0.0.1:{DEFAULT_PORT}", help="Where `tallywatt serve` runs.")
token = option("--token", help="An access token, if the server asks for one.")

_FILTERS: dict[str, Callable[[Any], Any]] = {
    "participants": option("--participant", "participants", multiple=True, help="Only this participant. Repeatable."),
    "resources": option("--resource", "resources", multiple=True, help="Only this resource."),
    "lines": option("--line", "lines", multiple=True, help="Only this line, or this family of lines, such as ncpc."),
    "periods": option("--period", "periods", type=PeriodType(), multiple=True, help="Only this day or month."),
    "subaccounts": option("--subaccount", "subaccounts", multiple=True, help="Only this subaccount."),
    "statuses": option(
        "--status", "statuses", type=click.Choice(get_args(Status)), multiple=True, help="Only this status."
    ),
}


def written(command: F) -> F:
    return form(output(command))


def server(command: F) -> F:
    return url(token(command))


def selection(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the statement's filters, and passes them on as one argument, `selection`."""

    @wraps(command)
    def with_selection(**arguments: Any) -> None:
        filters = {name: arguments.pop(name) for name in _FILTERS}
        command(selection=Selection(**filters), **arguments)

    for add in reversed(_FILTERS.values()):
        add(with_selection)
    return with_selection
