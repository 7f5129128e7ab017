"""The faults. Each strikes, and does only what a supervisor would: start a dead process, or give back the disk."""

import asyncio
import os
import re
import signal
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path

from aiokafka import AIOKafkaProducer

from ops.chaos import disk, rigged
from ops.chaos.failovers import fail_redis_over, kill_log_leader, kill_positions_leader
from ops.chaos.rig import Rig
from ops.stack import Process, wait_for
from tallywatt.client import Unavailable

Fault = Callable[[Rig], None]

_STOPPED = (0, -signal.SIGTERM)  # The second if an earlier fault has only just started the process.
_POISON = (
    b"\xff\xfe\x00 not text",
    b"\x00count",
    b'{"type": "meter_read"}',
    b'{"type": "no_such_event"}',
    b'{"type":"clock_ticked","at":"9999-12-31T23:59:59-23:59"}',
    b'{"type":"meter_read","resource":"PROBE","start":"2023-07-05T14:00:00-04:00","mw":[1e999999999],"revision":9}',
    b'{"type":"meter_read","resource":"PRO\\u001fBE","start":"2023-07-05T14:00:00-04:00","mw":[1]}',
    b'{"type":"meter_read","resource":"\\ud800","start":"2023-07-05T14:00:00-04:00","mw":[1]}',
    b'{"type":"meter_read","resource":"PROBE","start":"2023-07-05T14:00:00-04:00","mw":[1',
    b"[" * 50_000,
)


def kill_worker(rig: Rig) -> None:
    """Any worker, at any moment."""
    _kill_and_start(rig, rig.random.choice(rig.stack.workers))


def kill_mid_pass(rig: Rig) -> None:
    with rig.held_mid_pass() as process:
        _kill_and_start(rig, process)


def add_and_remove_workers(rig: Rig) -> None:
    added = rig.stack.add_worker()
    _wait_until_started(rig, added)
    rig.flow()
    leaving = rig.stack.workers.pop(rig.random.randrange(len(rig.stack.workers) - 1))
    assert leaving.stop() in _STOPPED


def kill_during_recovery(rig: Rig) -> None:
    """The held worker's shards keep the rebuild from finishing before it dies."""
    with rig.held_mid_pass() as worker:
        rig.redis().flushall()
        rig.wait_for(lambda: any(rig.redis().scan_iter("*:book:*", count=5000)), "the rebuild to begin")
        _kill_and_start(rig, worker)


def pause_worker(rig: Rig) -> None:
    """It wakes up holding old results for shards that another worker has settled since."""
    with rig.held_mid_pass() as worker:
        worker.popen.send_signal(signal.SIGSTOP)
    try:
        rig.flow()
        rig.catch_up()
    finally:
        worker.popen.send_signal(signal.SIGCONT)


def pause_every_worker(rig: Rig) -> None:
    """So the owner of the pools and of the position changes is among them. A new worker takes all their work."""
    paused = list(rig.stack.workers)
    for worker in paused:
        worker.popen.send_signal(signal.SIGSTOP)
    try:
        rig.stack.add_worker()
        rig.flow()
        rig.catch_up()
    finally:
        for worker in paused:
            worker.popen.send_signal(signal.SIGCONT)
    rig.flow()
    assert rig.stack.workers.pop().stop() == 0


def restart_broker(rig: Rig) -> None:
    assert rig.broker is not None
    rig.broker.kill()
    rig.broker.start()


def kill_broker_as_worker_starts(rig: Rig) -> None:
    """The new worker has found its topics, and Faust then fails to connect. It goes on to do all the work alone."""
    assert rig.broker is not None
    others = list(rig.stack.workers)
    for other in others:
        assert other.stop() in _STOPPED
    rig.stack.workers.clear()
    with rig.switched_on(rigged.HOLD_START):
        worker = rig.stack.add_worker()
        held = rigged.held_sign(rig.stack.folder, worker.popen.pid)
        rig.wait_for(held.exists, "Faust to begin starting")
    rig.broker.kill()
    held.unlink()
    rig.wait_for(lambda: "Crashed" in worker.said(), "Faust to fail")
    rig.broker.start()
    rig.flow()
    rig.catch_up()
    for _ in others[1:]:
        rig.stack.add_worker()


def long_broker_outage(rig: Rig) -> None:
    """Long enough for requests to time out, and for the clients to be given up. One worker is restarted in it."""
    assert rig.broker is not None
    rig.broker.stop()
    (worker := rig.random.choice(rig.stack.workers)).popen.terminate()
    wait_for(lambda: _refusal(rig, "/health"), "the outage to be reported")
    assert worker.popen.wait(60) in _STOPPED
    worker.start()
    rig.broker.start()


def stop_redis(rig: Rig) -> None:
    """The log takes events meanwhile. Redis comes back empty."""
    rig.stack.redis_server.kill()
    rig.flow()
    assert _refusal(rig, "/api/statement")
    (rig.stack.folder / "dump.rdb").unlink(missing_ok=True)
    _start_redis(rig)


def empty_redis(rig: Rig) -> None:
    rig.redis().flushall()


def fill_redis(rig: Rig) -> None:
    rig.catch_up()
    rig.redis().config_set("maxmemory", 1)
    try:
        rig.wait_for(lambda: "maxmemory" in rig.faults(), "the fault to be listed")
    finally:
        rig.redis().config_set("maxmemory", 0)


def evict_from_redis(rig: Rig) -> None:
    """The policy alone is a fault. Then a limit takes keys, and nothing is served until they have been made again."""
    rig.catch_up()
    redis = rig.redis()
    redis.config_set("maxmemory-policy", "allkeys-lru")
    try:
        assert "noeviction" in _refusal(rig, "/health")
        evicted = redis.info("stats")["evicted_keys"]
        redis.config_set("maxmemory", redis.info("memory")["used_memory"] - 100_000)
        rig.wait_for(lambda: redis.info("stats")["evicted_keys"] > evicted, "keys to be evicted")
        redis.config_set("maxmemory", 0)
        assert _refusal(rig, "/api/statement")
    finally:
        redis.config_set("maxmemory", 0)
        redis.config_set("maxmemory-policy", "noeviction")


def restore_redis(rig: Rig) -> None:
    """An old snapshot, loaded into the running server."""
    _take_snapshot_and_go_on(rig)
    rig.redis().execute_command("DEBUG", "RELOAD", "NOSAVE")  # type: ignore[no-untyped-call]


def restart_redis_from_snapshot(rig: Rig) -> None:
    _take_snapshot_and_go_on(rig)
    rig.stack.redis_server.kill()
    _start_redis(rig)


def rebuild(rig: Rig) -> None:
    rig.wait_for(lambda: rig.stack.connection.json("/api/rebuild", body=b""), "a rebuild to begin")


def kill_server(rig: Rig) -> None:
    _kill_and_start(rig, rig.stack.server)


def restart_server(rig: Rig) -> None:
    assert rig.stack.server.stop() == 0
    rig.stack.server.start()
    rig.stack.wait_until_ready()


def kill_embedded_valkey(rig: Rig) -> None:
    rig.catch_up()
    (tether,) = _children(rig.stack.server.popen.pid)
    (valkey,) = (pid for pid in _children(tether) if "valkey" in Path(f"/proc/{pid}/comm").read_text())
    os.kill(valkey, signal.SIGKILL)


def fill_disk(rig: Rig) -> None:
    data = rig.stack.folder / "data"
    if data.is_mount():
        _outlast(rig, disk.filled(data))
    else:
        refuse_writes(rig)


def refuse_writes(rig: Rig) -> None:
    _outlast(rig, disk.writes_refused(rig.stack.server.popen.pid))


def poison(rig: Rig) -> None:
    """On Kafka, straight to the topic, with a tombstone and an empty message too."""
    if rig.broker:
        asyncio.run(_produce(rig.broker.address, f"{rig.stack.prefix}.events", [*_POISON, b"", None]))
    else:
        rig.stack.connection.json("/api/events", body=b"\n".join(_POISON))

    def listed() -> float:
        metric = re.search(rb"^tallywatt_rejects (.*)", b"".join(rig.stack.connection.chunks("/metrics")), re.M)
        return float(metric[1]) if metric else 0

    rig.wait_for(lambda: listed() >= len(_POISON), "the rejects to be listed")


def break_a_rule(rig: Rig) -> None:
    """While it raises, the fault is named and nobody is told that the positions have caught up."""
    with rig.switched_on(rigged.RAISE):
        named = f"{rigged.COMPLAINT} while settling resource {rigged.PROBE}"
        rig.wait_for(lambda: named in rig.faults(), "the fault to be listed")
        rig.flow()
        assert _refusal(rig, "/api/statement", wait=1, format="csv")


def kill_worker_with_a_fault(rig: Rig) -> None:
    """It never gets to say that its fault is over."""
    with rig.switched_on(rigged.RAISE):
        said = {worker: worker.said().count(rigged.COMPLAINT) for worker in rig.stack.workers}

        def failing() -> list[Process]:
            return [worker for worker, times in said.items() if worker.said().count(rigged.COMPLAINT) > times]

        rig.wait_for(lambda: rigged.COMPLAINT in rig.faults() and failing(), "the fault to be listed")
        (worker := failing()[0]).kill()
    worker.start()


def _kill_and_start(rig: Rig, process: Process) -> None:
    process.kill()
    process.start()
    if process is rig.stack.server:
        rig.stack.wait_until_ready()


def _wait_until_started(rig: Rig, worker: Process) -> None:
    rig.wait_for(lambda: "worker started" in worker.said(), "a worker to start")


def _start_redis(rig: Rig) -> None:
    rig.stack.redis_server.start()
    wait_for(lambda: rig.redis().ping(), "Redis")


def _take_snapshot_and_go_on(rig: Rig) -> None:
    rig.catch_up()
    rig.redis().save()
    rig.flow()
    rig.catch_up()


def _outlast(rig: Rig, full_disk: AbstractContextManager[None]) -> None:
    """SQLite reuses the space of its write-ahead log, so large messages go first to use that up."""
    rig.catch_up()
    with full_disk:
        refusals = (_refusal(rig, "/api/events", b"x" * 900_000) for _ in range(20))
        assert "log.sqlite3" in next(filter(None, refusals), "")
        assert "log.sqlite3" in _refusal(rig, "/health")
        assert rig.stack.client.positions()


def _refusal(rig: Rig, path: str, body: bytes | None = None, **query: object) -> str:
    """Why the server answers 503, or nothing if it does not."""
    try:
        with rig.stack.connection.open(path, query, body):
            return ""
    except Unavailable as error:
        return str(error)


def _children(pid: int) -> list[int]:
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return [int(child) for task in tasks for child in (task / "children").read_text().split()]


async def _produce(servers: str, topic: str, messages: list[bytes | None]) -> None:
    async with AIOKafkaProducer(bootstrap_servers=servers, enable_idempotence=True) as producer:
        for number, message in enumerate(messages):
            await producer.send_and_wait(topic, message, key=b"%d" % number)


_ANYWHERE: tuple[Fault, ...] = (kill_mid_pass, kill_server, rebuild, poison, break_a_rule)
EMBEDDED: tuple[Fault, ...] = (*_ANYWHERE, restart_server, kill_embedded_valkey, fill_disk, refuse_writes)
CLUSTER: tuple[Fault, ...] = (
    *_ANYWHERE,
    kill_worker,
    add_and_remove_workers,
    kill_during_recovery,
    kill_worker_with_a_fault,
    pause_worker,
    pause_every_worker,
    restart_broker,
    kill_broker_as_worker_starts,
    long_broker_outage,
    stop_redis,
    empty_redis,
    fill_redis,
    restore_redis,
    restart_redis_from_snapshot,
    evict_from_redis,
    fail_redis_over,
)
REPLICATED: tuple[Fault, ...] = (kill_log_leader, kill_positions_leader)  # On three brokers.
