"""Fetching, starting and stopping the broker."""

import fcntl
import shutil
import socket
import subprocess
import time
import uuid
from base64 import urlsafe_b64encode
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

_POM = Path(__file__).with_name("pom.xml")
_JARS = Path(__file__).parents[2] / ".cache" / "kafka"
_START_SECONDS = 120


def missing_tools() -> list[str]:
    return [tool for tool in ("java", *(() if _JARS.exists() else ("mvn",))) if not shutil.which(tool)]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _class_path() -> str:
    _JARS.parent.mkdir(exist_ok=True)
    with _JARS.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # Parallel test processes each start a broker.
        if not _JARS.exists():
            partial = _JARS.with_suffix(".partial")
            fetch = ["mvn", "-q", "-B", "-f", str(_POM), "dependency:copy-dependencies"]
            subprocess.run([*fetch, f"-DoutputDirectory={partial}"], check=True)
            partial.rename(_JARS)
    return f"{_JARS}/*"


def _new_cluster_id() -> str:
    return urlsafe_b64encode(b"\0" + uuid.uuid4().bytes[1:]).decode().rstrip("=")


class Broker:
    """Listens on loopback only. It can be stopped and started again with its data."""

    def __init__(self, data_dir: Path, port: int | None = None, settings: Mapping[str, object] | None = None) -> None:
        self.address = f"127.0.0.1:{port or free_port()}"
        self.controller = f"127.0.0.1:{free_port()}"
        self.cluster_id = _new_cluster_id()
        self._data_dir = data_dir.resolve()
        self.settings = dict(settings or {})
        self.process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        self._data_dir.mkdir(parents=True, exist_ok=True)
        properties, output = self._data_dir / "server.properties", self._data_dir / "broker.log"
        properties.write_text("".join(f"{name}={value}\n" for name, value in self._properties().items()))
        java = ["java", "-Xmx512m", "-XX:TieredStopAtLevel=1", "-cp", _class_path()]
        if not (self._data_dir / "log" / "meta.properties").exists():
            formatting = [*java, "kafka.tools.StorageTool", "format", "-t", self.cluster_id, "-c", str(properties)]
            subprocess.run(formatting, check=True, capture_output=True)
        with output.open("wb") as written:
            self.process = subprocess.Popen([*java, "kafka.Kafka", str(properties)], stdout=written, stderr=written)
        deadline = time.monotonic() + _START_SECONDS
        while b"Kafka Server started" not in output.read_bytes():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"Kafka did not start; see {output}")
            time.sleep(0.1)

    def stop(self) -> None:
        if self.process is not None:
            self.process.terminate()
            self.process.wait()

    def kill(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.wait()

    def _properties(self) -> dict[str, object]:
        settings = dict(self.settings)
        listeners = ",".join(filter(None, [f"PLAINTEXT://{self.address}", str(settings.pop("listeners", ""))]))
        return {
            "process.roles": "broker,controller",
            "node.id": 1,
            "controller.quorum.voters": f"1@{self.controller}",
            "controller.listener.names": "CONTROLLER",
            "listeners": f"{listeners},CONTROLLER://{self.controller}",
            "advertised.listeners": listeners,
            "log.dirs": self._data_dir / "log",
            "auto.create.topics.enable": "false",
            "offsets.topic.replication.factor": 1,
            "offsets.topic.num.partitions": 1,
            "transaction.state.log.replication.factor": 1,
            "transaction.state.log.min.isr": 1,
            "transaction.state.log.num.partitions": 1,
            "group.initial.rebalance.delay.ms": 0,
            "log.cleaner.dedupe.buffer.size": 16_000_000,
            **settings,
        }


class ThreeBrokers:
    """One cluster, which goes on without any one of its nodes."""

    def __init__(self, data_dir: Path) -> None:
        self.nodes = {number: Broker(data_dir / str(number)) for number in (1, 2, 3)}
        self.address = ",".join(node.address for node in self.nodes.values())
        voters = ",".join(f"{number}@{node.controller}" for number, node in self.nodes.items())
        for number, node in self.nodes.items():
            node.cluster_id = self.nodes[1].cluster_id
            node.settings = {
                "node.id": number,
                "controller.quorum.voters": voters,
                "offsets.topic.replication.factor": 3,
                "transaction.state.log.replication.factor": 3,
                "transaction.state.log.min.isr": 2,
            }

    def start(self) -> None:
        """All at once, since none is ready before a second has joined it."""
        with ThreadPoolExecutor(len(self.nodes)) as threads:
            list(threads.map(Broker.start, self.nodes.values()))

    def stop(self) -> None:
        for node in self.nodes.values():
            node.stop()

    def kill(self) -> None:
        for node in self.nodes.values():
            node.kill()
