"""Real Tallywatt processes on this machine, for tests, fault runs and benchmarks."""

import itertools
import os
import secrets
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from redis import Redis, RedisError

from ops.kafka.broker import free_port
from tallywatt.client import Client, Unavailable
from tallywatt.client.http import Connection
from tallywatt.streams.valkey import server_program

TALLYWATT = str(Path(sys.executable).with_name("tallywatt"))
REDIS_SERVER = shutil.which("redis-server") or server_program()  # For a cluster. It must be version 7 or later.
_START_SECONDS = 90


def wait_for(condition: Callable[[], object], what: str, seconds: float = _START_SECONDS) -> None:
    deadline = time.monotonic() + seconds
    while True:
        with suppress(Unavailable, RedisError):
            if condition():
                return
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s for {what}")
        time.sleep(0.05)


class Process:
    """A command that can be stopped and started again. Its output goes to a file."""

    def __init__(self, command: Sequence[str], output: Path) -> None:
        self.command, self.output = list(command), output
        self.start()

    def start(self) -> None:
        environment = {name: value for name, value in os.environ.items() if not name.startswith("TALLYWATT_")}
        with self.output.open("ab") as written:
            self.popen = subprocess.Popen(self.command, stdout=written, stderr=written, env=environment)

    def said(self) -> str:
        return self.output.read_text(errors="replace")

    def stop(self) -> int:
        self.popen.terminate()
        return self.popen.wait(60)

    def kill(self) -> None:
        self.popen.kill()
        self.popen.wait()


class Stack:
    """`tallywatt serve`, embedded, or with `kafka` in front of its own Redis, topics and workers."""

    def __init__(
        self,
        folder: Path,
        kafka: str | None = None,
        workers: int = 2,
        options: Sequence[str] = ("--no-clock",),
        program: Sequence[str] = (TALLYWATT,),
    ) -> None:
        """`options` go to both `serve` and `worker`, which `program` runs."""
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.kafka, self.options = folder, kafka, list(options)
        self.program = list(program)
        self.prefix = f"t{secrets.token_hex(4)}"
        self.port, self.redis_port = free_port(), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.client, self.connection = Client(self.url), Connection(self.url)
        self.workers: list[Process] = []
        self._worker_numbers = itertools.count()
        self._worker_count = workers if kafka else 0
        self._processes: list[Process] = []

    def __enter__(self) -> Self:
        try:
            if self.kafka:
                self.redis_server = self.spawn("redis", self.redis_command(self.redis_port))
                wait_for(self.redis().ping, "Redis")
            for _ in range(self._worker_count):
                self.add_worker()
            where = self.cluster_options() if self.kafka else self.log_options()
            self.server = self.spawn("serve", [*self.program, "serve", "--port", str(self.port), *where, *self.options])
            self.wait_until_ready()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        for process in reversed(self._processes):
            process.kill()

    def spawn(self, name: str, command: Sequence[str]) -> Process:
        self._processes.append(Process(command, self.folder / f"{name}.log"))
        return self._processes[-1]

    def wait_until_ready(self) -> None:
        def ready() -> object:
            if self.server.popen.poll() is not None:
                raise RuntimeError(f"serve has ended:\n{self.server.said()}")
            return self.connection.json("/ready")

        wait_for(ready, "serve")

    def redis_command(self, port: int) -> list[str]:
        settings = ["--port", str(port), "--bind", "127.0.0.1", "--dir", str(self.folder), "--save", ""]
        settings += ["--enable-debug-command", "local"]  # DEBUG RELOAD restores a snapshot.
        return [REDIS_SERVER, *settings, "--repl-diskless-sync-delay", "0"]

    def log_options(self) -> list[str]:
        """For a command that opens the log itself."""
        if self.kafka:
            return ["--kafka", self.kafka, "--prefix", self.prefix]
        return ["--data-dir", str(self.folder / "data")]

    def cluster_options(self) -> list[str]:
        return [*self.log_options(), "--redis", f"redis://127.0.0.1:{self.redis_port}"]

    def add_worker(self, *options: str) -> Process:
        command = [*self.program, "worker", *self.cluster_options(), *self.options, *options]
        self.workers.append(self.spawn(f"worker-{next(self._worker_numbers)}", command))
        return self.workers[-1]

    def redis(self) -> Redis:
        return Redis(port=self.redis_port, host="127.0.0.1")

    def run(self, command: str, *arguments: object) -> subprocess.CompletedProcess[str]:
        """A client command against this stack."""
        words = [TALLYWATT, command, *map(str, arguments), "--url", self.url]
        return subprocess.run(words, capture_output=True, text=True, check=False)
