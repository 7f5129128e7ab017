"""Time and memory of a process and its descendants."""

import math
import re
import subprocess
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile

from ops.bench.inputs import plain_environment

MB = 1_000_000
LONGEST_SECONDS = 3600
_SAMPLE_SECONDS = 0.1


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: bytes


def run(*command: object, folder: Path | None = None, memory: bool = False, timeout: float = LONGEST_SECONDS) -> Run:
    """Wall time from start to exit. With `memory`, the highest `tree_bytes` of ten samples a second."""
    words, peak, ended = [str(word) for word in command], 0, threading.Event()

    def sample(pid: int) -> None:
        nonlocal peak
        while memory and not ended.wait(_SAMPLE_SECONDS):
            peak = max(peak, tree_bytes(pid))

    with TemporaryFile() as errors:
        began = time.monotonic()
        with subprocess.Popen(
            words, stdout=subprocess.PIPE, stderr=errors, cwd=folder, env=plain_environment()
        ) as child:
            threading.Thread(target=sample, args=[child.pid]).start()
            try:
                output, _ = child.communicate(timeout=timeout)
            finally:
                ended.set()
                child.kill()
        seconds = time.monotonic() - began
        if child.returncode:
            errors.seek(0)
            raise RuntimeError(f"{' '.join(words)} failed:\n{errors.read().decode(errors='replace')[-2000:]}")
    return Run(seconds, peak, output)


def tree_bytes(pid: int) -> int:
    """Proportional set size, summed over a process and its descendants, so that a shared page counts once."""
    total = 0
    with suppress(FileNotFoundError, ProcessLookupError):  # It has just ended.
        if found := re.search(r"^Pss: +(\d+) kB", Path(f"/proc/{pid}/smaps_rollup").read_text(), re.MULTILINE):
            total += int(found[1]) * 1024
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(tree_bytes(int(child)) for child in children.read_text().split())
    return total


def percentile(samples: Sequence[float], percent: int) -> float:
    """By nearest rank: always one of the samples, and the 99th is the largest unless there are 100 or more."""
    return sorted(samples)[math.ceil(len(samples) * percent / 100) - 1]
