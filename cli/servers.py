"""What the long-running commands share: their options, their logs and their way of stopping."""

import asyncio
import signal
import sys
from collections.abc import Callable, Coroutine
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any

import click

from tallywatt.cli.logs import start_logging
from tallywatt.cli.options import option
from tallywatt.engine.garbage import collect_rarely, collect_when_idle
from tallywatt.projections.store import DEFAULT_PREFIX
from tallywatt.streams.kafka_cluster import Cluster

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_MECHANISMS = click.Choice(["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"])

data_dir = option(
    "--data-dir", type=click.Path(path_type=Path), default="tallywatt-data", help="Where embedded mode keeps its log."
)
redis = option("--redis", metavar="URL", help="redis://HOST:PORT, or rediss://:PASSWORD@HOST:PORT for TLS.")
clock = option("--clock/--no-clock", default=True, help="Log the time every five minutes. Turn it off for a replay.")
log_format = option(
    "--log-format",
    type=click.Choice(["text", "json"]),
    default="text",
    expose_value=False,
    callback=lambda context, _, value: context.meta.update(log_format=value),
    help="json writes one object for each line of the log on standard error.",
)

_CLUSTER: dict[str, Callable[[Any], Any]] = {
    "servers": option("--kafka", "servers", metavar="HOST:PORT", help="Kafka brokers, separated by commas."),
    "prefix": option("--prefix", default=DEFAULT_PREFIX, help="Starts the names of topics, groups and Redis keys."),
    "tls": option("--kafka-tls", "tls", is_flag=True, help="Use TLS, trusting the system's authorities."),
    "ca_file": option("--kafka-ca-file", "ca_file", type=_FILE, help="Use TLS, trusting this authority."),
    "cert_file": option("--kafka-cert-file", "cert_file", type=_FILE, help="A client certificate."),
    "key_file": option("--kafka-key-file", "key_file", type=_FILE, help="Its key."),
    "username": option("--kafka-username", "username", help="Use SASL."),
    "password": option("--kafka-password", "password", help="Better given as TALLYWATT_KAFKA_PASSWORD."),
    "sasl_mechanism": option("--kafka-sasl-mechanism", "sasl_mechanism", type=_MECHANISMS, default="PLAIN"),
}


def cluster(command: Callable[..., None]) -> Callable[..., None]:
    """Adds Kafka's options, and passes them on as one argument, `cluster`, which is None without --kafka."""

    @wraps(command)
    def with_cluster(**arguments: Any) -> None:
        settings = {name: arguments.pop(name) for name in _CLUSTER}
        if not settings["prefix"].replace("-", "").replace("_", "").isalnum() or not settings["prefix"].isascii():
            raise click.BadParameter("use letters, digits, - and _", param_hint="--prefix")
        command(cluster=Cluster(**settings) if settings["servers"] else None, **arguments)

    for add in reversed(_CLUSTER.values()):
        add(with_cluster)
    return with_cluster


def run_until_stopped(main: Coroutine[Any, Any, None]) -> None:
    """Ctrl-C and SIGTERM both cancel `main`, so that it cleans up."""
    start_logging(click.get_current_context().meta.get("log_format", "text"))
    collect_rarely()

    async def run() -> None:
        task = asyncio.ensure_future(main)
        if sys.platform != "win32":
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
        collecting = asyncio.create_task(collect_when_idle())
        try:
            await task
        finally:
            collecting.cancel()

    with suppress(KeyboardInterrupt, asyncio.CancelledError):
        asyncio.run(run())
