import asyncio
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import click

from tallywatt.cli import options, servers
from tallywatt.cli.alerts import alerts
from tallywatt.cli.options import option
from tallywatt.engine.lines import Scope
from tallywatt.events.errors import BadInput
from tallywatt.projections.log import Log
from tallywatt.projections.store import Store
from tallywatt.streams.embedded import embedded
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import KafkaLog
from tallywatt.web.access import is_loopback
from tallywatt.web.alerts.service import alerting
from tallywatt.web.alerts.settings import Settings
from tallywatt.web.app import create_app, listening
from tallywatt.web.tokens import Tokens


@click.command("serve")
@servers.data_dir
@option("--host", default="127.0.0.1", help="The address to listen on. Any but loopback needs tokens.")
@option("--port", type=click.IntRange(0, 65535), default=options.DEFAULT_PORT)
@option("--tokens-file", type=click.Path(path_type=Path), help="Ask for one of this file's tokens. See `token`.")
@option("--tokens", "entries", metavar="ENTRIES", help="The same as text, with spaces between the entries.")
@options.scope
@servers.clock
@servers.log_format
@servers.redis
@servers.cluster
@alerts
def command(
    data_dir: Path,
    host: str,
    port: int,
    tokens_file: Path | None,
    entries: str | None,
    scope: Scope,
    clock: bool,
    redis: str | None,
    cluster: Cluster | None,
    alerts: Settings,
) -> None:
    """Serve the API and the dashboard.

    By default everything runs embedded. With --kafka and --redis it fronts a cluster, whose workers set the scope
    and log the clock.
    """
    if (cluster is None) != (redis is None):
        raise click.UsageError("--kafka and --redis go together")
    tokens = Tokens(entries or "", tokens_file) if entries or tokens_file else None
    if tokens is None and not is_loopback(host):
        raise BadInput(
            f"{host!r} is not a loopback address, so it needs tokens: make one with `tallywatt token`, "
            "and pass --tokens-file or set TALLYWATT_TOKENS"
        )

    async def main() -> None:
        backend = _fronting(cluster, redis) if cluster and redis else embedded(data_dir, scope, clock)
        async with backend as (log, store), listening(create_app(log, store, tokens), host, port) as address:
            click.echo(f"Tallywatt is at {address}", err=True)
            reached_at = address.replace("//0.0.0.0:", f"//{socket.gethostname()}:")
            async with alerting(log, store, alerts, reached_at):
                await asyncio.Event().wait()

    servers.run_until_stopped(main())


@asynccontextmanager
async def _fronting(cluster: Cluster, redis: str) -> AsyncIterator[tuple[Log, Store]]:
    log = KafkaLog(cluster)
    try:
        await log.ends()
        yield log, Store(redis, cluster.prefix)
    finally:
        await log.close()
