"""Redis as a whole: which generation is being written, and which is being served."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, cast

import msgspec
from redis import ReadOnlyError, Redis, RedisError, ResponseError, WatchError
from redis.backoff import NoBackoff
from redis.retry import Retry

from tallywatt.engine.lines import Scope
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.eras import OLD_LOG, Eras
from tallywatt.projections.generation import Generation, Overtaken, Stale
from tallywatt.tariff.rules import rules_fingerprint

# Of the keys and values in a generation. Another format is rebuilt from the log, like other rules.
FORMAT = 3
DEFAULT_PREFIX = "tallywatt"


class Stamp(msgspec.Struct, frozen=True):
    """What a generation's amounts depend on, apart from the log."""

    scope: Scope
    rules: str
    format: int

    @classmethod
    def own(cls, scope: Scope) -> "Stamp":
        return cls(scope, rules_fingerprint(), FORMAT)

    def __str__(self) -> str:
        return f"{self.scope} scope, rules {self.rules}, format {self.format}"


class Origin(msgspec.Struct, frozen=True):
    """How a generation began."""

    stamp: Stamp
    token: str  # Also in the log's journal, which ties the generation to that log.
    target: dict[int, int]  # Where the log ended. Nobody is served before it has been settled that far.
    eras: Eras = OLD_LOG  # As the journal had them. A change begins another generation.


class Head(NamedTuple):
    writing: int  # 0 if there is none.
    serving: int


class _Primary(Redis):
    """After a failover the address leads to the new primary, but open connections stay with the old one."""

    def parse_response(self, connection: Any, command_name: str, **options: Any) -> Any:
        try:
            return super().parse_response(connection, command_name, **options)  # type: ignore[no-untyped-call]
        except ResponseError as error:
            if isinstance(error, ReadOnlyError) or "READONLY" in str(error):  # Redis 6 wraps a script's errors.
                connection.disconnect()
                self.connection_pool.disconnect(inuse_connections=False)
            raise


class Store:
    def __init__(self, url: str, prefix: str = DEFAULT_PREFIX) -> None:
        try:
            # No retries by the client: a write whose reply was lost must be judged by its conditions, not sent again.
            self.redis = _Primary.from_url(
                url, protocol=2, socket_connect_timeout=3, socket_timeout=30, retry=Retry(NoBackoff(), 0)
            )
        except ValueError as error:
            raise BadInput(f"--redis: {error}") from None
        self.prefix = prefix
        self._head = f"{prefix}:head"

    def generation(self, number: int) -> Generation:
        return Generation(self.redis, self.prefix, number)

    def head(self) -> Head:
        return Head(*(int(number or 0) for number in cast(list[Any], self.redis.hmget(self._head, Head._fields))))

    def check_eviction(self) -> None:
        """An evicted book would read as an empty one, and give wrong amounts."""
        # A limit may be set at any moment, and a hosted Redis may not show its own, so the policy alone is judged.
        if (policy := self.redis.info("memory").get("maxmemory_policy", "noeviction")) != "noeviction":
            raise BadInput(f"Redis may evict keys ({policy}); set maxmemory-policy to noeviction")

    def server_state(self) -> dict[Any, Any]:
        """For a generation's `meta`. If either changes, Redis may have lost part of the generation."""
        server, stats = self.redis.info("server"), self.redis.info("stats")
        return {"server": str(server["run_id"]).zfill(40), "evicted": stats.get("evicted_keys", 0)}

    def vouch(self) -> None:
        """Keep the generations across a restart of the server, which the caller knows to have lost nothing."""
        for number in filter(None, self.head()):
            self.redis.hset(self.generation(number).key("meta"), mapping=self.server_state())

    def open(self, number: int, origin: Origin, replacing: int) -> None:
        """Start writing a new generation.

        The one being served stays so, unchanged, until `serve`; unless it is unsound or has another stamp.
        """
        meta = self.server_state() | {"count": 0, "origin": msgspec.json.encode(origin)}
        with self._head_unchanged(replacing) as transaction:
            if not self.servable(self.head().serving, origin.stamp):
                transaction.hdel(self._head, "serving")
            if replacing:
                transaction.hset(self.generation(replacing).key("meta"), "frozen", 1)
            transaction.hset(self.generation(number).key("meta"), mapping=meta)
            transaction.hset(self._head, "writing", number)

    def serve(self, number: int) -> None:
        """Switch every reader to this generation at once."""
        with self._head_unchanged(number) as transaction:
            transaction.hset(self._head, "serving", number)

    def delete_older(self, number: int, sparing: int = 0) -> None:
        """Delete the generations before this one: first their `meta`, so that nobody reads half of one."""
        for pattern in ("meta", "*"):
            keys = self.redis.scan_iter(f"{self.prefix}:[0-9]*:{pattern}", count=5000)
            old = [key for key in keys if sparing != int(key[len(self.prefix) + 1 :].partition(b":")[0]) < number]
            for start in range(0, len(old), 1000):
                self.redis.unlink(*old[start : start + 1000])

    def servable(self, number: int, stamp: Stamp) -> bool:
        """Whether a generation is sound and has this stamp."""
        generation = self.generation(number)
        try:
            _, (origin,) = generation.read([("HGET", generation.key("meta"), "origin")])
        except Stale:
            return False
        return msgspec.json.decode(origin, type=Origin).stamp == stamp

    @contextmanager
    def _head_unchanged(self, writing: int) -> Iterator[Any]:
        with self.redis.pipeline() as transaction:
            transaction.watch(self._head)  # type: ignore[no-untyped-call]
            if self.head().writing != writing:
                raise Overtaken
            transaction.multi()
            yield transaction
            try:
                transaction.execute()
            except WatchError:
                raise Overtaken from None


@contextmanager
def reaching_redis() -> Iterator[None]:
    try:
        yield
    except RedisError as error:
        raise Unavailable(f"Redis is not available: {error}") from None
