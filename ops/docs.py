"""`python -m ops.docs` writes the parts of the docs that follow from the code's declarations."""

import re
from collections.abc import Callable
from pathlib import Path

from tallywatt.engine.units import RESOURCE_STEP
from tallywatt.events import schema
from tallywatt.feeds.origins import ANY_OTHER, ORIGINS
from tallywatt.tariff.rules import RULES

_DOCS = Path(__file__).parents[1] / "docs"
_PAYEES = {"owners": "The resource's owners", "lead": "Its Lead Market Participant", "participant": "The participant"}


def lines() -> str:
    page = [
        "# Lines",
        "",
        "Every line that a statement can have, as `tallywatt lines` lists them. `make docs` writes this page.",
    ]
    for family in RULES.families.values():
        page += ["", f"## {family.title}", "", f"Corrections close with {family.deadline.data}.", ""]
        page += ["| Line | Title | Period | Section | For |", "|---|---|---|---|---|"]
        for line in RULES.lines.values():
            if line.family is family:
                period = " or ".join(line.period_names)
                page.append(f"| `{line.name}` | {line.title} | {period} | {line.section} | {_PAYEES[line.payee]} |")
    return "\n".join(page) + "\n"


def inputs() -> str:
    page = [
        "# Where each input comes from",
        "",
        "`tallywatt missing` lists the inputs that a statement lacks, and where to get each. With `-o needed.xlsx` it",
        "writes a workbook with a row for each resource and time that is lacking: fill it in, and load it like any",
        "other. A sheet that you leave untouched is left out. In any other, delete the rows that you cannot fill.",
        "The dashboard has the same under **Still needed**.",
        "",
        "[Files](files.md) says which of ISO-NE's files load as they are. Copy the others' figures into the",
        "[table](files.md#tables) of that [event](event-reference.md). `make docs` writes this page.",
        "",
        "| Input | Get it from | Events |",
        "|---|---|---|",
    ]
    page += [f"| {one.what} | {one.where} | {', '.join(f'`{name}`' for name in one.types)} |" for one in ORIGINS]
    return "\n".join([*page, f"| Any other | {ANY_OTHER} | |", ""])


def architecture() -> str:
    """The page as it stands, with its diagram of the steps drawn again."""
    rows = ["flowchart LR", f'  {RESOURCE_STEP}["each resource\'s day"]']
    for step, sources in RULES.sources.items():
        rows += [f"  {source} --> {step}" for source in sorted(sources)] or [f"  {step}"]
    page = (_DOCS / "architecture.md").read_text("utf-8")
    return re.sub(r"(?<=```mermaid\n).*?(?=```)", "\n".join(rows) + "\n", page, flags=re.DOTALL)


GENERATED: dict[str, Callable[[], str]] = {
    "architecture.md": architecture,
    "event-reference.md": schema.markdown,
    "inputs.md": inputs,
    "lines.md": lines,
}

if __name__ == "__main__":
    for name, write in GENERATED.items():
        (_DOCS / name).write_text(write(), "utf-8")
