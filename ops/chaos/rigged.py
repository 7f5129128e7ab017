"""`python rigged.py FOLDER ...` is `tallywatt ...` with one more rule, which files in FOLDER switch on.

The rule runs last for the probe's resource, so the other rules have read their inputs and nothing is written yet.
"""

import os
import sys
import time
from pathlib import Path

from tallywatt.cli.main import main
from tallywatt.settlement import ncpc
from tallywatt.settlement.sheet import Sheet

PROBE = "PROBE"
RAISE, HOLD, HELD = "raise", "hold", "held"
COMPLAINT = "a rule broke on purpose"
_LONGEST_HOLD_SECONDS = 120


def _run(switches: Path) -> None:
    def rule(sheet: Sheet) -> None:
        if sheet.unit.subject != PROBE:
            return
        if (switches / RAISE).exists():
            raise ZeroDivisionError(COMPLAINT)
        try:
            (switches / HOLD).rename(held := switches / f"{HELD}-{os.getpid()}")  # Only one process gets it.
        except FileNotFoundError:
            return
        deadline = time.monotonic() + _LONGEST_HOLD_SECONDS
        while held.exists() and time.monotonic() < deadline:
            time.sleep(0.02)

    ncpc.RESOURCE_RULES = (*ncpc.RESOURCE_RULES, rule)
    main(prog_name="tallywatt")


if __name__ == "__main__":
    _run(Path(sys.argv.pop(1)))
