import click

from tallywatt.cli import options, servers
from tallywatt.engine.lines import Scope
from tallywatt.projections.store import Store
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.worker import Worker


@click.command("worker")
@options.scope
@servers.clock
@servers.log_format
@servers.redis
@servers.cluster
def command(scope: Scope, clock: bool, redis: str | None, cluster: Cluster | None) -> None:
    """Run one Faust worker. Several share the work."""
    if cluster is None or redis is None:
        raise click.UsageError("a worker needs --kafka and --redis")

    async def main() -> None:
        await Worker(cluster, Store(redis, cluster.prefix), scope, clock).run()

    servers.run_until_stopped(main())
