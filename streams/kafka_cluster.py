"""How to reach Kafka, and the topics that Tallywatt keeps there."""

import asyncio
import ssl
from collections.abc import AsyncIterator, Awaitable, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from aiokafka import AIOKafkaConsumer
from aiokafka.admin import AIOKafkaAdminClient
from aiokafka.errors import ConsumerStoppedError, KafkaError

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.store import DEFAULT_PREFIX
from tallywatt.streams import kafka_topics

_STOP_SECONDS = 3
_STOPPING: set[asyncio.Task[None]] = set()


@dataclass(frozen=True)
class Cluster:
    servers: str
    prefix: str = DEFAULT_PREFIX
    tls: bool = False
    ca_file: Path | None = None
    cert_file: Path | None = None
    key_file: Path | None = None
    sasl_mechanism: str = "PLAIN"
    username: str | None = None
    password: str | None = field(default=None, repr=False)

    def topic(self, name: str) -> str:
        return f"{self.prefix}.{name}"

    def ssl_context(self) -> ssl.SSLContext | None:
        if not (self.tls or self.ca_file or self.cert_file):
            return None
        try:
            context = ssl.create_default_context(cafile=self.ca_file)
            if self.cert_file:
                context.load_cert_chain(self.cert_file, self.key_file)
        except OSError as error:
            raise BadInput(f"cannot load Kafka's TLS files: {error}") from None
        return context

    def connection(self) -> dict[str, Any]:
        """Keyword arguments for any aiokafka client."""
        context = self.ssl_context()
        protocol = ("SASL_" if self.username else "") + ("SSL" if context else "PLAINTEXT")
        settings = {"bootstrap_servers": self.servers, "security_protocol": protocol, "ssl_context": context}
        if self.username:
            settings["sasl_mechanism"] = self.sasl_mechanism
            settings |= {"sasl_plain_username": self.username, "sasl_plain_password": self.password or ""}
        return settings

    def consumer(self, **settings: Any) -> AIOKafkaConsumer:
        """Reads committed records only, and fails rather than skip to another offset."""
        defaults = {"isolation_level": "read_committed", "enable_auto_commit": False, "auto_offset_reset": "none"}
        return AIOKafkaConsumer(**self.connection(), **(defaults | settings))

    @asynccontextmanager
    async def reaching(self, seconds: float | None = 20) -> AsyncIterator[None]:
        try:
            async with asyncio.timeout(seconds):
                yield
        except (KafkaError, ConsumerStoppedError, OSError) as error:
            raise Unavailable(f"Kafka at {self.servers} is not available: {str(error) or 'no answer'}") from None

    @asynccontextmanager
    async def admin(self) -> AsyncIterator[AIOKafkaAdminClient]:
        admin = AIOKafkaAdminClient(**self.connection())
        try:
            async with self.reaching():
                await admin.start()
                yield admin
        finally:
            await stopped(admin.close())

    async def topics(self) -> list[str]:
        """The names, after the prefix, of the topics that exist."""
        async with self.admin() as admin:
            topics: list[str] = await admin.list_topics()
        return sorted(topic.removeprefix(self.topic("")) for topic in topics if topic.startswith(self.topic("")))

    async def ensure_topic(self, name: str, partitions: int, settings: Mapping[str, str]) -> int:
        """Create a topic unless it exists, and return its number of partitions."""
        async with self.admin() as admin:
            return await kafka_topics.ensure(admin, self.topic(name), partitions, settings)


async def stopped(stopping: Awaitable[Any]) -> None:
    """Stopping a client blocks while its broker is gone, and half a stop leaves its tasks running. So it runs on."""

    async def stop() -> None:
        with suppress(Exception):  # It only repeats the failure for which the client is being stopped.
            await stopping

    _STOPPING.add(task := asyncio.create_task(stop()))
    task.add_done_callback(_STOPPING.discard)
    await asyncio.wait([task], timeout=_STOP_SECONDS)
