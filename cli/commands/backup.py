import asyncio
from pathlib import Path

import click

from tallywatt.cli import servers
from tallywatt.cli.progress import Progress
from tallywatt.events.errors import BadInput
from tallywatt.projections.log import Log, closing
from tallywatt.streams.backup import Manifest, back_up
from tallywatt.streams.embedded import LOG_FILE
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import KafkaLog
from tallywatt.streams.sqlite_log import SqliteLog


@click.command("backup")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@servers.data_dir
@servers.cluster
def command(file: Path, data_dir: Path, cluster: Cluster | None) -> None:
    """Copy the log, with its stamps, stored runs and other journals, to a new FILE.

    It reads the embedded log in --data-dir, or the topics at --kafka. The servers may be running or stopped.
    """
    if file.exists():
        raise BadInput(f"{file} already exists, and a backup replaces nothing; choose another name")
    progress = Progress()

    async def main() -> Manifest:
        async with closing(await _existing_log(data_dir, cluster)) as log:
            return await back_up(log, file, lambda count: progress.show(f"{count:,} messages copied"))

    click.echo(f"{file} holds {asyncio.run(main())}", err=True)


async def _existing_log(data_dir: Path, cluster: Cluster | None) -> Log:
    """A mistyped folder or prefix must not give an empty backup."""
    if cluster is None:
        if not (data_dir / LOG_FILE).exists():
            raise BadInput(f"there is no log in {data_dir}; give the server's --data-dir, or --kafka")
        return SqliteLog(data_dir / LOG_FILE, read_only=True)
    if "events" not in await cluster.topics():
        raise BadInput(f"there is no topic {cluster.topic('events')} at {cluster.servers}; check --prefix")
    return KafkaLog(cluster)
