"""`python -m ops.kafka` runs the broker until it is interrupted."""

import signal
from contextlib import suppress
from pathlib import Path

import click

from ops.kafka.broker import Broker, missing_tools


@click.command()
@click.option("--port", default=9092, show_default=True)
@click.option("--data-dir", type=click.Path(path_type=Path), default="tallywatt-data/kafka", show_default=True)
def main(port: int, data_dir: Path) -> None:
    """Run a single-node Apache Kafka on loopback."""
    if missing := missing_tools():
        raise click.ClickException(f"install {' and '.join(missing)} first")
    broker = Broker(data_dir, port)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt):
            broker.start()
            click.echo(f"Kafka listens on {broker.address}")
            assert broker.process is not None
            broker.process.wait()
    finally:
        broker.stop()


main()
