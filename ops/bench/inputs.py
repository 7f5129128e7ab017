"""What is slow to make and is kept between runs: synthetic markets, and an environment for Quix Streams."""

import hashlib
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator
from datetime import timedelta
from pathlib import Path

from ops.stack import TALLYWATT
from tallywatt.engine.families import switches_named
from tallywatt.feeds.simulator import DEFAULT_START
from tallywatt.tariff.rules import RULES

REFERENCE_RESOURCES = 400
ROOT = Path(__file__).parents[2]
CACHE = ROOT / ".cache" / "bench"
_LOCK = Path(__file__).with_name("requirements.lock")


def market(resources: int, days: int = 1, cache: Path = CACHE, first_day: int = 0, families: str = "") -> Path:
    """The output of `tallywatt simulate`, from so many days after its usual start.

    It is made again when the simulator or the events' definitions change.
    """
    sources = sorted(path for folder in ("feeds/simulator", "events") for path in (ROOT / folder).rglob("*.py"))
    name = f"market-{resources}x{days}" + (f"+{first_day}" if first_day else "")
    name += "".join(f"+{family}" for family in switches_named(RULES, families))
    path = cache / f"{name}-{_digest(sources)}.jsonl"
    if not path.exists():
        cache.mkdir(parents=True, exist_ok=True)
        for outdated in set(cache.glob(f"{name}-*.jsonl")) - {path}:
            outdated.unlink(missing_ok=True)
        partial = path.with_suffix(f".{os.getpid()}.partial")
        with partial.open("wb") as written:
            command = [TALLYWATT, "simulate", "--resources", str(resources), "--days", str(days)]
            command += ["--start", str(DEFAULT_START + timedelta(first_day)), "--families", families]
            subprocess.run(command, stdout=written, env=plain_environment(), check=True)
        partial.rename(path)
    return path


def bursts(path: Path) -> Iterator[list[bytes]]:
    """The messages up to and including each tick. Burst n of a day ends 5n minutes in; the last closes the month."""
    burst = []
    with path.open("rb") as lines:
        for line in lines:
            burst.append(line.rstrip())
            if line.startswith(b'{"type":"clock_ticked"'):
                yield burst
                burst = []
    if burst:
        yield burst


def quix_python() -> Path:
    """Quix Streams has its own environment, so that the product's holds only what the product needs."""
    folder = CACHE / f"quix-{_digest([_LOCK])}"
    if not (folder / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
        subprocess.run([folder / "bin/pip", "install", "--quiet", "-r", _LOCK], stdout=sys.stderr, check=True)
        (folder / "installed").touch()
    return folder / "bin/python"


def plain_environment() -> dict[str, str]:
    """Without the variables that would change a command's options."""
    return {name: value for name, value in os.environ.items() if not name.startswith("TALLYWATT_")}


def _digest(files: Iterable[Path]) -> str:
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in files)).hexdigest()[:12]
