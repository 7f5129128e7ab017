"""Results, and the Markdown that reports them."""

import os
import platform
import re
import subprocess
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from ops.bench.inputs import REFERENCE_RESOURCES, ROOT
from ops.stack import REDIS_SERVER
from tallywatt.tariff.rules import rules_fingerprint

HEADING = "| Measure | Resources | Baseline | Result | Target | Verdict |\n|---|---|---|---|---|---|"
_PACKAGES = ("tallywatt", "faust-streaming", "aiokafka", "msgspec", "redis")


@dataclass(frozen=True)
class Result:
    measure: str
    baseline: str
    result: str
    target: str
    met: bool
    resources: int

    def row(self) -> str:
        """A target that is met on a smaller fleet than it was set for is not shown as simply met."""
        reduced = self.resources < REFERENCE_RESOURCES
        verdict = ("met at this size" if reduced else "met") if self.met else "**missed**"
        return f"| {self.measure} | {self.resources:,} | {self.baseline} | {self.result} | {self.target} | {verdict} |"


def machine(load: float) -> str:
    """The hardware and versions. `load` is the load average from before the run."""
    processor = platform.machine()
    with suppress(IndexError):  # Not every architecture names its model.
        processor = _found(r"model name\s*: (.*)", Path("/proc/cpuinfo"))
    memory_gb = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    versions = [
        f"Python {platform.python_version()}",
        *(f"{name} {version(name)}" for name in _PACKAGES),
        f"Kafka {_found(r'<artifactId>kafka_.*?<version>(.*?)<', ROOT / 'ops/kafka/pom.xml')}",
        subprocess.check_output([REDIS_SERVER, "--version"], text=True).partition(" sha=")[0],
        f"quixstreams {_found(r'quixstreams==([0-9.]+)', ROOT / 'ops/bench/requirements.lock')}",
    ]
    return (
        f"{len(os.sched_getaffinity(0))} cores of {processor}, {memory_gb:.0f} GB, {platform.system()} "
        f"{platform.release()}; load average {load:.1f} at the start. Kafka, Redis and the benchmark share them.\n"
        f"{', '.join(versions)}; rules {rules_fingerprint()}. The market is synthetic."
    )


def _found(pattern: str, path: Path) -> str:
    return str(re.findall(pattern, path.read_text(), re.DOTALL)[0]).partition("\n")[0]
