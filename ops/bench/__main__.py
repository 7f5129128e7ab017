"""`python -m ops.bench [ROW...]` prints a Markdown table, a row as soon as it is measured."""

import os
import signal
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from ops.bench.alert_rows import alert
from ops.bench.batch_rows import replay, scale, settle
from ops.bench.bench import Bench
from ops.bench.history_rows import correction, memory, storage
from ops.bench.inputs import CACHE, REFERENCE_RESOURCES
from ops.bench.speed_rows import drain, latency, portfolio
from ops.bench.table import HEADING, Result, machine

_MEASURES: list[Callable[[Bench], Iterator[Result]]]
_MEASURES = [settle, replay, drain, latency, scale, memory, storage, correction, portfolio, alert]
ROWS = {measure.__name__: measure for measure in _MEASURES}


@click.command()
@click.argument("rows", nargs=-1, type=click.Choice(list(ROWS)))
@click.option("--resources", type=click.IntRange(1), default=REFERENCE_RESOURCES, show_default=True)
@click.option("--full", is_flag=True, help="No row takes a smaller fleet. This needs hours, and 40 GB of disk.")
@click.option("--workers", type=click.IntRange(1, 8), default=2, help="For the rows that time a cluster.")
@click.option("--families", default="", help="Optional families of lines to simulate and settle, such as all.")
def main(rows: tuple[str, ...], resources: int, full: bool, workers: int, families: str) -> None:
    """Measure the named rows, or all. A wrong amount or an error fails the run; a missed target does not."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    footer, failed = machine(os.getloadavg()[0]), []
    CACHE.mkdir(parents=True, exist_ok=True)
    click.echo(HEADING)
    with TemporaryDirectory(prefix="run-", dir=CACHE) as folder, ExitStack() as cleanup:
        bench = Bench(Path(folder), cleanup, resources, full, workers, families=families)
        for name in rows or ROWS:
            began = time.monotonic()
            try:
                for result in ROWS[name](bench):
                    click.echo(result.row())
            except Exception:  # The other rows are still worth having.
                traceback.print_exc()
                click.echo(f"| {name} | | | | | **failed** |")
                failed.append(name)
            click.echo(f"{name} took {time.monotonic() - began:.0f} s", err=True)
    click.echo(f"\n{footer}")
    if failed:
        raise click.ClickException(f"failed: {', '.join(failed)}")


main()
