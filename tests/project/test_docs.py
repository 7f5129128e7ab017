import os
import re
import subprocess
from pathlib import Path

import pytest

from ops import docs
from ops.stack import TALLYWATT
from tallywatt.tariff.rules import RULES
from tests.support.docs import ROOT, code_blocks

PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("ops/*.md"), *ROOT.glob("tests/**/*.md")]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("name", docs.GENERATED)
def test_a_generated_page_is_current(name):
    """`make docs` renews them."""
    assert (ROOT / "docs" / name).read_text("utf-8") == docs.GENERATED[name]()


def test_each_line_is_described_on_a_page_of_rules():
    written = "".join(page.read_text("utf-8") for page in PAGES if page.name not in docs.GENERATED)
    assert not [
        name for name, line in RULES.lines.items() if f"`{name}`" not in written and f"`{line.suffix}`" not in written
    ]


def test_the_readme_runs(embedded, tmp_path):
    lines = "".join(code_blocks("README.md", "sh")).splitlines()
    script = "\n".join(line for line in lines if line.startswith("tallywatt "))
    environment = {"PATH": f"{Path(TALLYWATT).parent}{os.pathsep}{os.defpath}", "TALLYWATT_URL": embedded.url}
    ran = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    assert all(part in ran.stdout for part in ("ncpc.commitment", "capacity.performance", "III.F.2.3.6"))
    assert (tmp_path / "statement.xlsx").stat().st_size
