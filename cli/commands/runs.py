from pathlib import Path
from typing import Any

import click

from tallywatt.analysis.render import Format
from tallywatt.analysis.statement import By, Selection
from tallywatt.cli import options
from tallywatt.cli.output import warn, write_json, write_rows, write_statement, write_text
from tallywatt.cli.replayer import AnyReplayer, replayer, write_differences

_LISTED = ("name", "stored_at", "periods", "as_of", "scope", "line_count", "incomplete_count", "rules", "digest")


@click.group("runs")
def command() -> None:
    """List, show and verify stored settlement runs, on a server or in --runs-dir."""


@command.command("list")
@replayer
@options.written
def list_runs(replayer: AnyReplayer, form: Format, output: Path | None) -> None:
    """List the runs, oldest first. JSON gives all that a run records."""
    runs = replayer.runs()
    if form == "json":
        write_json(runs, output)
    else:
        rows: list[dict[str, Any]] = [
            {name: getattr(run, name) for name in _LISTED}
            | {"periods": " ".join(run.periods), "stored_at": run.stored_at.replace(microsecond=0)}
            for run in runs
        ]
        write_rows(_LISTED, rows, form, output, "Runs")


@command.command("show")
@click.argument("name")
@replayer
@options.by
@options.daily
@options.written
@options.selection
def show(
    name: str, replayer: AnyReplayer, form: Format, by: By, daily: bool, output: Path | None, selection: Selection
) -> None:
    """Print a run's statement as it was stored."""
    write_statement(
        [line.restored() for line in replayer.stored(name).selected(selection, daily).lines], by, form, output
    )


@command.command("verify")
@click.argument("name")
@replayer
def verify(name: str, replayer: AnyReplayer) -> None:
    """Replay a run's events under today's rules. Exits 1, and lists the lines, if that gives another digest."""
    checked = replayer.verify(name)
    if checked.rules_changed:
        warn(f"the rules have changed since run {name} was stored")
    if checked.verified:
        write_text([f"run {name} is verified: the replay gives its digest, {checked.digest}"], None)
        return
    write_text([f"run {name} is NOT verified: stored {checked.digest}, replayed {checked.replayed_digest}"], None)
    write_differences(checked.differences, "table", None)
    raise SystemExit(1)
