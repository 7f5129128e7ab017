"""A stack under load, and the checks that must pass after any fault."""

import random
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from redis import Redis

from ops.chaos import rigged
from ops.chaos.disk import small_disk
from ops.chaos.ledger import Ledger
from ops.chaos.load import PATIENCE_SECONDS, Sender, Watcher
from ops.kafka.broker import Broker, ThreeBrokers
from ops.stack import Process, Stack, wait_for
from tallywatt.client import settle
from tallywatt.engine.lines import Scope
from tallywatt.streams.kafka_cluster import Cluster


class Rig:
    def __init__(self, stack: Stack, broker: Broker | ThreeBrokers | None, scope: Scope, seed: int) -> None:
        self.stack, self.broker, self.scope = stack, broker, scope
        self.random = random.Random(seed)
        self.sender, self.watcher = Sender(stack, scope, seed), Watcher(stack)
        self._ledger = Ledger(Cluster(broker.address, stack.prefix)) if broker else None

    def survive(self, *faults: Callable[["Rig"], None]) -> None:
        """Strike under load, one fault on the heels of another, and then check everything."""
        self.sender.start()
        self.watcher.start()
        try:
            for fault in faults:
                self.flow()
                fault(self)
            self.flow()
            self.sender.stop()
            self.check()
            self.watcher.stop()
        finally:
            self.sender.abandon()
            self.watcher.abandon()

    def flow(self) -> None:
        """Let the log take a few more batches."""
        wanted = self.sender.batches + self.random.randint(2, 4)
        self.wait_for(lambda: self.sender.batches >= wanted, "the log to take events")

    def catch_up(self) -> None:
        self.wait_for(lambda: self.stack.client.positions(resource=rigged.PROBE, wait_seconds=5), "the positions")

    def wait_for(self, condition: Callable[[], object], what: str) -> None:
        def met() -> object:
            self.sender.raise_failure()
            self.watcher.raise_failure()
            for process in (self.stack.server, *self.stack.workers):
                assert process.popen.poll() is None, f"a process ended by itself: see {process.output}"
            return condition()

        wait_for(met, f"{what}; the logs are in {self.stack.folder}", PATIENCE_SECONDS)

    def check(self) -> None:
        expected = settle(self.sender.acknowledged, scope=self.scope)
        self.catch_up()
        live = self.stack.client.positions()
        assert live == expected, f"the statement differs from settle: {sorted(map(str, set(live) ^ set(expected)))[:6]}"
        self.wait_for(lambda: self.watcher.credit == 1600 + self.sender.batches, "the probe's last credit")
        if ledger := self._ledger:
            owed = {(p.participant, p.resource, p.line, p.period, p.subaccount): p.amount for p in live if p.amount}
            self.wait_for(lambda: ledger.balances() == owed, "the position changes to add up to the statement")
            self.wait_for(lambda: len(self._generations_in_redis()) == 1, "old generations to be deleted")
        self.wait_for(lambda: self.stack.connection.json("/health"), "every fault to be cleared")

    def faults(self) -> str:
        return "; ".join(self.stack.connection.json("/api/generations")["faults"])

    def redis(self) -> Redis:
        """The stack's own server, and no other that has taken its port while it was down."""
        redis = self.stack.redis()
        assert redis.info("server")["process_id"] == self.stack.redis_server.popen.pid
        return redis

    @contextmanager
    def switched_on(self, switch: str) -> Iterator[None]:
        (self.stack.folder / switch).touch()
        try:
            yield
        finally:
            (self.stack.folder / switch).unlink(missing_ok=True)

    @contextmanager
    def held_mid_pass(self) -> Iterator[Process]:
        """The process that settles the probe, held between reading its inputs and writing its results."""
        folder, processes = self.stack.folder, self.stack.workers or [self.stack.server]
        signs = {rigged.held_sign(folder, process.popen.pid): process for process in processes}
        with self.switched_on(rigged.HOLD):
            self.wait_for(lambda: any(sign.exists() for sign in signs), "a pass to begin")
        (sign,) = filter(Path.exists, signs)
        try:
            yield signs[sign]
        finally:
            sign.unlink()

    def _generations_in_redis(self) -> set[bytes]:
        return {key.split(b":")[1] for key in self.redis().scan_iter(f"{self.stack.prefix}:[0-9]*", count=5000)}


@contextmanager
def rig_up(
    folder: Path, broker: Broker | ThreeBrokers | None, scope: Scope = "portfolio", seed: int = 0
) -> Iterator[Rig]:
    """Two workers on the broker, or embedded mode without one."""
    with ExitStack() as cleanup:
        if broker is None:
            cleanup.enter_context(small_disk(folder / "data"))
        program = [sys.executable, "-P", rigged.__file__, str(folder)]
        stack = Stack(folder, broker.address if broker else None, 2, ["--no-clock", "--scope", scope], program)
        rig = Rig(cleanup.enter_context(stack), broker, scope, seed)
        rig.sender.send_opening()
        rig.catch_up()
        yield rig
