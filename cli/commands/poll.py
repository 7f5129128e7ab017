import logging
import os
import signal
import time
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import click

from tallywatt.cli import options
from tallywatt.cli.logs import start_logging
from tallywatt.cli.options import option
from tallywatt.client import Client
from tallywatt.events import limits
from tallywatt.events.calendar import day_of, day_on
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.feeds.poller.poller import Poller
from tallywatt.feeds.poller.service import Service
from tallywatt.feeds.poller.streams import FEEDS, streams_for

log = logging.getLogger(__name__)

_FILE = click.Path(dir_okay=False, path_type=Path)

_USUAL_FEEDS = ["prices", "reserves", "scarcity", "ncpc"]  # The others serve families that are off until switched on.


@click.command("poll")
@option("--location", "locations", multiple=True, default=["4000"], help="A location id to get prices for. Repeatable.")
@option("--feed", "feeds", type=click.Choice(list(FEEDS)), multiple=True, default=_USUAL_FEEDS, help="Repeatable.")
@option("--since", type=click.DateTime(["%Y-%m-%d"]), metavar="DAY", help="Backfill from this Operating Day.")
@option("--once", is_flag=True, help="Make one pass and stop.")
@option("--every", type=click.IntRange(1, 86_400), default=300, help="Seconds between passes.")
@option("--pause", type=click.FloatRange(0, 3_600), default=1.0, help="Seconds between requests.")
@option("--state", type=_FILE, default="tallywatt-data/poller.json", help="Where the watermarks are kept.")
@option("--iso-url", default="https://webservices.iso-ne.com/api/v1.1", help="ISO-NE's web services.")
@options.server
def command(
    locations: tuple[str, ...],
    feeds: tuple[str, ...],
    since: datetime | None,
    once: bool,
    every: int,
    pause: float,
    state: Path,
    iso_url: str,
    url: str,
    token: str | None,
) -> None:
    """Follow ISO-NE's web services, and append what they publish to the log.

    The credentials of an ISO Express account come from TALLYWATT_ISO_USER and TALLYWATT_ISO_PASSWORD.
    """
    user, password = os.environ.get("TALLYWATT_ISO_USER"), os.environ.get("TALLYWATT_ISO_PASSWORD")
    if not user or not password:
        raise BadInput("set TALLYWATT_ISO_USER and TALLYWATT_ISO_PASSWORD to the credentials of an ISO Express account")
    if since and not (since.year >= limits.FIRST_YEAR and since.date() <= day_of(int(time.time())).date):
        raise BadInput(f"--since must be a day from {limits.FIRST_YEAR} through today")
    if strays := [location for location in locations if not location.isdecimal()]:
        raise BadInput(f"--location takes one id, such as 4000, not {strays[0]!r}")
    start_logging("text")
    service, first = Service(iso_url, user, password, pause), day_on(since.date()) if since else None
    poller = Poller(service, streams_for(feeds, locations), Client(url, token).publish, state, first)
    if not once:
        _poll_until_stopped(poller, every)
    elif failures := poller.poll():
        raise Unavailable(f"{len(failures)} of the requests failed, and the next run tries them again: {failures[0]}")


def _poll_until_stopped(poller: Poller, every: int) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        while True:
            try:
                poller.poll()
            except Unavailable as error:
                log.warning("%s; the next pass is in %d s", error, every)
            time.sleep(every)
