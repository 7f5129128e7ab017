"""What docs/events.md and docs/files.md promise."""

import re

from tallywatt.client import settle
from tallywatt.feeds.tables.layouts import LAYOUTS
from tests.support.walkthrough import DOCS


def test_the_four_events_earn_their_credit(tmp_path):
    example = re.search(r"```jsonl\n(.*?)```", (DOCS / "events.md").read_text("utf-8"), re.DOTALL)[1]
    (path := tmp_path / "events.jsonl").write_text(example)
    # Start-up 1,000 + no-load 100 + 50 MW x (60 - 40).
    assert [(row.amount, row.status) for row in settle(path) if row.line == "ncpc.day_ahead"] == [(2100, "final")]


def test_every_table_is_listed_with_its_event():
    page = (DOCS / "files.md").read_text("utf-8")
    listed = {
        name: f"| `{name}` | `{layout.event.type_name()}` |" for name, layout in LAYOUTS.items() if layout.headings
    }
    assert [name for name, row in listed.items() if row not in page] == []
