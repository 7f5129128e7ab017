from datetime import datetime
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

import click

from tallywatt.analysis.render import Format, printable
from tallywatt.analysis.runs.what_if import Question
from tallywatt.analysis.scarcity.plan import Plan, Trade
from tallywatt.analysis.statement import Selection
from tallywatt.cli import options
from tallywatt.cli.files import events_in
from tallywatt.cli.options import option
from tallywatt.cli.output import warn
from tallywatt.cli.replayer import AnyReplayer, files_or_server, write_differences
from tallywatt.events.errors import BadInput


class _Number(click.ParamType):
    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Decimal:
        try:
            if (number := Decimal(value)).is_finite() and number >= 0:
                return number
        except InvalidOperation:
            pass
        self.fail(f"{value!r} is not a plain number of zero or more", param, ctx)


_TIME = options.TimeType()
_TRADE: dict[str, Any] = {"type": (str, _Number(), _Number()), "multiple": True, "metavar": "RESOURCE MW PRICE"}
_Trades = tuple[tuple[str, Decimal, Decimal], ...]


@click.command("whatif")
@files_or_server
@option("--set", "assignments", multiple=True, metavar="NAME=VALUE", help="Give a parameter this value. Repeatable.")
@option("--with", "extra", type=options.FILE, multiple=True, help="Add this file's events; they win over all others.")
@option("--trip", "trips", multiple=True, metavar="RESOURCE", help="This resource provides nothing. Repeatable.")
@option("--from", "start", type=_TIME, help="When the trips, the scarcity and the trades begin. By default now.")
@option("--until", type=_TIME, help="When the trips end. By default with the scarcity.")
@option("--scarcity", "scarcity_minutes", type=int, metavar="MINUTES", help="A system-wide scarcity of this length.")
@option("--scarcity-from", "scarcity_start", type=_TIME, help="When it begins, if not at --from.")
@option("--ratio", "balancing_ratio", type=_Number(), help="Its balancing ratio.")
@option("--buy", "bought", **_TRADE, help="Buy MW of score in each scarce interval, at a price in $/MWh. Repeatable.")
@option("--sell", "sold", **_TRADE, help="Sell score likewise.")
@options.as_of
@options.written
@options.selection
def command(
    replayer: AnyReplayer,
    assignments: tuple[str, ...],
    extra: tuple[Path, ...],
    bought: _Trades,
    sold: _Trades,
    as_of: datetime | None,
    form: Format,
    output: Path | None,
    selection: Selection,
    **planned: Any,
) -> None:
    """Show how the statement of FILES, or of a server's log, would change. Nothing is written to the log.

    In hours that have not come, resources keep their present output.
    """
    trades = [*(Trade(*trade) for trade in bought), *(Trade(name, -mw, price) for name, mw, price in sold)]
    question = Question(list(events_in(extra)), _settings(assignments), Plan(**planned, trades=tuple(trades)))
    outcome = replayer.what_if(question, selection, as_of)
    write_differences(outcome.differences, form, output)
    for note in outcome.notes:
        click.echo(f"note: {printable(note)}", err=True)
    for event in outcome.unused:
        warn(f"no amount uses the supposed {printable(event)}")


def _settings(assignments: tuple[str, ...]) -> dict[str, str]:
    settings: dict[str, str] = {}
    for assignment in assignments:
        name, equals, value = map(str.strip, assignment.partition("="))
        if not equals or settings.setdefault(name, value) != value:
            raise BadInput(f"--set {assignment}: give each parameter once, as in capacity.performance_rate=3500")
    return settings
