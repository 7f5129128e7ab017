from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import click

from tallywatt.analysis.render import printable
from tallywatt.analysis.unused import warnings
from tallywatt.cli import options, tables
from tallywatt.cli.files import events_in
from tallywatt.cli.options import option
from tallywatt.cli.output import warn
from tallywatt.cli.progress import Progress
from tallywatt.cli.watching import Watcher
from tallywatt.client.http import Connection, Refused
from tallywatt.client.loading import load, registered_batteries
from tallywatt.engine.garbage import collect_rarely
from tallywatt.events.base import Event
from tallywatt.events.catalog.instructions import REUSED_ID_ADVICE
from tallywatt.events.errors import BadInput, Unavailable

_CONFLICTS_SHOWN = 10


@click.command("ingest")
@click.argument("files", nargs=-1, required=True, type=options.FILE)
@option("--check", is_flag=True, help="Only check the files, and say how each table is read. Needs no server.")
@option("--correct", is_flag=True, help="Raise the revisions so that these files win over what the log holds.")
@option("--watch", is_flag=True, help="Keep loading the files that appear or change in these folders, until stopped.")
@option(
    "--quiet-seconds",
    type=click.FloatRange(min=0.1),
    default=5,
    help="With --watch, how long a file must stay unchanged to count as written.",
)
@tables.mapping
@options.server
def command(
    files: tuple[Path, ...], check: bool, correct: bool, watch: bool, quiet_seconds: float, url: str, token: str | None
) -> None:
    """Append files, folders and zip archives to the log.

    Nothing is written unless every file is sound. Loading a file twice changes no amount,
    so an interrupted load is simply run again.
    """
    collect_rarely()
    send = _check if check else partial(_send, Connection(url, token), correct)
    if not watch:
        send(events_in(files))
    elif all(path.is_dir() for path in files):
        click.echo("watching; press Ctrl+C to stop", err=True)
        with suppress(KeyboardInterrupt):
            Watcher(files, tables.reading(), send, quiet_seconds).run()
    else:
        raise BadInput("--watch takes folders, not files")


def _check(events: Iterator[Event]) -> None:
    count = sum(1 for _ in Progress().counting("checked", events))
    for understood in tables.reading().understood:
        click.echo("\n".join(map(printable, tables.described(understood))), err=True)
    click.echo(f"{count:,} events are sound; nothing was written", err=True)


def _send(connection: Connection, correct: bool, events: Iterator[Event]) -> None:
    progress = Progress()
    events = progress.counting("checked", events)
    tables.reading().batteries.update(registered_batteries(connection))
    loaded = load(connection, events, correct, lambda sent, total: progress.show(f"logged {sent:,} of {total:,}"))
    click.echo(f"the log has taken {loaded.events:,} events", err=True)
    if loaded.restamped:
        warn("this log stamps the events anew; keep the export, since only it can answer --as-of an earlier time")
    if loaded.outranked:
        warn("some of these values do not win over the log's, as after a load was taken back; --correct makes them win")
    if loaded.marker:
        _warn_of_conflicts(connection, loaded.marker)
        _warn_of_unused(connection, loaded.marker)


def _warn_of_unused(connection: Connection, marker: str) -> None:
    try:
        rows = connection.json("/api/unused", {"since": marker, "limit": 0})["rows"]
    except (Unavailable, Refused) as error:
        warn(f"could not look for names that join nothing: {error}")
        return
    warn(*warnings([row["text"] for row in rows]))


def _warn_of_conflicts(connection: Connection, marker: str) -> None:
    try:
        conflicts = connection.json("/api/conflicts", {"since": marker})
    except (Unavailable, Refused) as error:
        warn(f"could not look for conflicts: {error}")
        return
    for fact in conflicts["facts"][:_CONFLICTS_SHOWN]:
        warn(f"conflict: two values tie for {fact}")
    if reused := conflicts.get("reused_ids"):
        for words in reused[:_CONFLICTS_SHOWN]:
            warn(f"conflict: {words}")
        warn(f"facts in conflict: {conflicts['total']:,}. {REUSED_ID_ADVICE}")
    elif conflicts["total"]:
        warn(f"facts in conflict: {conflicts['total']:,}. Load the right values with --correct, or a higher revision")
