"""docs/coverage.md names only what exists, and leaves out no section."""

import pkgutil
import re

import pytest

from tests.support.docs import ROOT
from tests.support.scenarios import scenarios

TARIFF = ROOT.parent / "shared" / "tariff"
PAGE = (ROOT / "docs" / "coverage.md").read_text("utf-8")
ROWS = [
    [cell.strip() for cell in line.strip().strip("|").split("|")]
    for line in PAGE.splitlines()
    if line.startswith("| ") and not line.startswith("| Paragraph")
]


def test_every_row_names_a_function_and_a_scenario_that_exist():
    assert len(ROWS) > 300
    for paragraph, functions, examples in ROWS:
        if functions.startswith("No calculation: "):
            continue
        assert "`" in functions and "`" in examples, paragraph
        for name in re.findall("`(.+?)`", functions):
            assert callable(pkgutil.resolve_name(f"tallywatt.{name}")), paragraph
        for name in re.findall("`(.+?)`", examples):
            assert name in scenarios(), paragraph


@pytest.mark.skipif(not TARIFF.exists(), reason="the tariff's text is not part of the project")
@pytest.mark.parametrize("text", ["appendix-f-ncpc", "section-13-7-capacity", "appendix-k-inventoried-energy"])
def test_every_numbered_section_has_a_row(text):
    number = r"III\.(?:F|K|13\.7)(?:\.\d+A?)*(?:\.A)?"
    headings = set(
        re.findall(rf"^(?:- )?\**({number})(?![\d(])", (TARIFF / f"{text}.txt").read_text("utf-8"), re.MULTILINE)
    )
    mapped = {found.replace(".A", "A") for row in ROWS for found in re.findall(number, row[0])}
    assert len(headings) > 10
    assert not [h for h in sorted(headings) if not any(f"{m}.".startswith(h.replace(".A", "A") + ".") for m in mapped)]
