import asyncio
from pathlib import Path

import click

from tallywatt.cli import servers
from tallywatt.cli.options import option
from tallywatt.cli.progress import Progress
from tallywatt.projections.log import closing
from tallywatt.streams.backup import Manifest, check_backup, restore
from tallywatt.streams.embedded import log_path
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import KafkaLog
from tallywatt.streams.sqlite_log import SqliteLog


@click.command("restore")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@option("--check", is_flag=True, help="Only check that the backup is whole.")
@servers.data_dir
@servers.cluster
def command(file: Path, check: bool, data_dir: Path, cluster: Cluster | None) -> None:
    """Load a backup into a log that holds no events yet: the embedded one in --data-dir, or the topics at --kafka.

    A backup of either kind of log goes into either. Servers may be running on the new log, but no producer.
    """
    progress = Progress()

    async def main() -> Manifest:
        manifest = await check_backup(file)
        if not check:
            async with closing(KafkaLog(cluster) if cluster else SqliteLog(log_path(data_dir))) as log:
                await restore(file, log, lambda count: progress.show(f"{count:,} of {manifest.messages:,} messages"))
        return manifest

    click.echo(f"{'the backup is whole, with' if check else 'restored'} {asyncio.run(main())}", err=True)
