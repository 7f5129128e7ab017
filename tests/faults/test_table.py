"""docs/guarantees.md names every fault test, and no other."""

import ast
import re
from pathlib import Path

from ops.chaos.__main__ import MODES, rounds
from tests.support.docs import ROOT

FAULTS = {f"test_{mode}.py": faults for mode, faults in MODES.items()}


def names_in(path):
    for node in ast.parse(path.read_text("utf-8")).body:
        if getattr(node, "name", "").startswith("test_"):
            cases = [f"[{fault.__name__}]" for fault in FAULTS.get(path.name, ()) if node.name == "test_survives"]
            yield from (f"{path.name}::{node.name}{case}" for case in cases or [""])


def test_the_tables_name_the_tests_that_exist():
    this = Path(__file__)
    existing = {name for path in this.parent.glob("test_*.py") if path != this for name in names_in(path)}
    assert set(re.findall(r"`(test_\w+\.py::[^`]+)`", (ROOT / "docs" / "guarantees.md").read_text("utf-8"))) == existing


def test_a_chaos_run_strikes_every_fault_and_as_many_as_asked():
    struck = [(mode, fault) for mode, faults in rounds(100, seed=1) for fault in faults]
    assert len(struck) == 100
    assert set(struck) == {(mode, fault) for mode, faults in MODES.items() for fault in faults}
