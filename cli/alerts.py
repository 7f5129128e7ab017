"""The options that say who is alerted."""

from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any

import click

from tallywatt.cli.options import option
from tallywatt.web.alerts.settings import read_settings


def alerts(command: Callable[..., None]) -> Callable[..., None]:
    """Adds --notify and --alerts, and passes them on as one argument, `alerts`."""

    @option("--notify", "urls", multiple=True, metavar="URL", help="Send alerts to this Apprise address. Repeatable.")
    @option("--alerts", "path", type=click.Path(path_type=Path), help="A TOML file of more addresses and alerts.")
    @wraps(command)
    def with_alerts(urls: Sequence[str], path: Path | None, **arguments: Any) -> None:
        command(alerts=read_settings(urls, path), **arguments)

    return with_alerts
