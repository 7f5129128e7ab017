"""Where the analyst's commands work: on files and a folder of runs if either is named, or else on a server."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import wraps
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from tallywatt.analysis.render import Format
from tallywatt.analysis.runs import differences
from tallywatt.analysis.runs.differences import Difference
from tallywatt.analysis.runs.folder import Folder
from tallywatt.analysis.runs.replayer import Replayer
from tallywatt.analysis.statement import Selection
from tallywatt.cli import options, tables
from tallywatt.cli.files import events_in
from tallywatt.cli.options import option
from tallywatt.cli.output import warn, write_json, write_rows, write_text
from tallywatt.client.http import Connection
from tallywatt.client.positions import filter_warnings
from tallywatt.client.replayer import RemoteReplayer
from tallywatt.engine.lines import Scope
from tallywatt.events.errors import BadInput, Unavailable

AnyReplayer = Replayer | RemoteReplayer

files = click.argument("files", nargs=-1, type=options.FILE)
run = option("--run", help="Use this stored run's events.")
_runs_dir = option(
    "--runs-dir", type=click.Path(file_okay=False, path_type=Path), help="The folder of stored runs, with no server."
)


def replayer(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the options that say where to work, and passes on one argument, `replayer`. Put `files` above it."""

    @options.server
    @_runs_dir
    @wraps(command)
    def with_choice(
        url: str,
        token: str | None,
        runs_dir: Path | None,
        files: Sequence[Path] = (),
        scope: Scope = "portfolio",
        families: Sequence[str] = (),
        now: datetime | None = None,
        **arguments: Any,
    ) -> None:
        selection = arguments.get("selection", Selection())
        if not files:
            _refuse(["families"], "without files: a run keeps its own, and `tallywatt families` sets a server's")
        if files or (runs_dir and not _typed("url")):
            _refuse(["url"], "with files")
            local = Replayer(Folder(runs_dir, events_in(files, families) if files else None, scope), now)
            warn(*(local.warnings(selection) if files else ()))
            command(replayer=local, **arguments)
        else:
            _refuse(["scope", "now", "runs_dir"], "on a server, which has its own")
            connection = Connection(url, token)
            command(replayer=RemoteReplayer(connection), **arguments)
            with suppress(Unavailable):  # A replay needs no live positions, and has answered.
                warn(*filter_warnings(connection, selection))

    return with_choice


def files_or_server(command: Callable[..., None]) -> Callable[..., None]:
    """`replayer`, for a command that also takes FILES of events."""
    return files(options.scope(options.families(options.now(tables.mapping(replayer(command))))))


def _typed(name: str) -> bool:
    """The environment may hold settings for both ways of working; only the command line can contradict itself."""
    return click.get_current_context().get_parameter_source(name) == ParameterSource.COMMANDLINE


def _refuse(names: Iterable[str], where: str) -> None:
    for name in filter(_typed, names):
        raise BadInput(f"--{name.replace('_', '-')} does not apply {where}")


def write_differences(found: Sequence[Difference], form: Format, output: Path | None) -> None:
    if form == "table":
        write_text(differences.as_text(found), output)
    elif form == "json":
        write_json(found, output)
    else:
        write_rows(differences.COLUMNS, differences.rows(found), form, output, "Differences")
