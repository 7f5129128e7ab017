"""docs/adding-a-line.md, followed in a copy of the source."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.docs import ROOT

pytestmark = pytest.mark.slow
FILES = re.compile(r"^`([\w/]+\.(?:py|yaml))`.*\n\n```\w+\n((?s:.*?))^```", re.MULTILINE)


def test_the_guides_files_are_all_that_a_line_needs(tmp_path):
    without = shutil.ignore_patterns("__pycache__", "*.yaml", "releases")
    for package in ("events", "tariff"):
        shutil.copytree(ROOT / package, tmp_path / "tallywatt" / package, ignore=without)
    shutil.copytree(ROOT / "tests", tmp_path / "tests", ignore=without)
    written = FILES.findall((ROOT / "docs" / "adding-a-line.md").read_text("utf-8"))
    assert len(written) == 5
    for name, text in written:
        path = tmp_path / name if name.startswith("tests/") else tmp_path / "tallywatt" / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, "utf-8")

    def run(*words):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        ran = subprocess.run([sys.executable, *words], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert ran.returncode == 0, ran.stdout + ran.stderr
        return ran.stdout

    assert "4 passed" in run("-m", "pytest", "--noconftest", "tests/tariff/test_scenarios.py")
    listed = run("-c", "from tallywatt.cli.main import main; main()", "lines", "--format", "csv")
    assert "standby.credit,Standby Credit,standby,day,III.X.1" in listed
