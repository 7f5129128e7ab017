"""`python rigged.py FOLDER ...` is `tallywatt ...` with one more rule, which files in FOLDER switch on.

The rule runs last for the probe's resource, so the other rules have read their inputs and nothing is written yet.
Another file holds a worker that has found its topics, just before Faust's consumer connects.
"""

import os
import sys
import time
from pathlib import Path

from tallywatt.cli.main import main
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.tariff.rules import RULES

PROBE = "PROBE"
RAISE, HOLD, HOLD_START = "raise", "hold", "hold-start"
COMPLAINT = "a rule broke on purpose"
_LONGEST_HOLD_SECONDS = 120


def held_sign(switches: Path, pid: int) -> Path:
    """This file exists while that process is held. Deleting it lets the process go on."""
    return switches / f"held-{pid}"


def _hold(switch: Path) -> None:
    try:
        switch.rename(held := held_sign(switch.parent, os.getpid()))  # Only one process gets it.
    except FileNotFoundError:
        return
    deadline = time.monotonic() + _LONGEST_HOLD_SECONDS
    while held.exists() and time.monotonic() < deadline:
        time.sleep(0.02)


def _rig_start(switches: Path) -> None:
    from faust.transport.drivers.aiokafka import AIOKafkaConsumerThread  # Slow, and only a worker needs it.

    connect = AIOKafkaConsumerThread.on_start

    async def on_start(self: AIOKafkaConsumerThread) -> None:
        _hold(switches / HOLD_START)
        await connect(self)

    AIOKafkaConsumerThread.on_start = on_start  # type: ignore[method-assign]


def _run(switches: Path) -> None:
    def rule(sheet: Sheet) -> None:
        if sheet.unit.subject != PROBE:
            return
        if (switches / RAISE).exists():
            raise ZeroDivisionError(COMPLAINT)
        _hold(switches / HOLD)

    RULES.resource_rules.append(resource_rule()(rule))
    if sys.argv[1:2] == ["worker"]:
        _rig_start(switches)
    main(prog_name="tallywatt")


if __name__ == "__main__":
    _run(Path(sys.argv.pop(1)))
