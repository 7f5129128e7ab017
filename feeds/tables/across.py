"""Tables that run across the page, turned into one row for each value."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.grid import Row
from tallywatt.feeds.tables.blocks import Block, check_width, is_remark
from tallywatt.feeds.tables.layouts import LAYOUTS, TIME_COLUMNS
from tallywatt.feeds.tables.totals import SUMMARY
from tallywatt.feeds.tables.words import aliased, unqualified, words_of
from tallywatt.feeds.units import unit_named

_TIMED = re.compile(
    r"(?P<before>.*?)[ _(]*(?P<edge>(?<![a-z])(?:he|hb|h|hr|hour(?:[ _]ending|[ _]beginning)?))?[ _-]*"
    r"(?P<label>(?<![\d:.])(?:[01]?\d|2[0-5])(?:(?::\d\d){0,2}(?: ?[ap]m)?|00|\.0) ?(?:[x*]|\(?dst\)?)?)\)?"
    r"(?P<after> ?[(_]?[km]wh?\)?)?",
    re.IGNORECASE,
)
_VALUE_WORDS = re.compile("|".join(["", *(one.words for one in LAYOUTS.values() if one.headings and one.words)]))
_Labels = dict[int, tuple[str, str]]  # By column: its label, and the heading of its values.


def turned(block: Block) -> Iterator[Block]:
    """The block as it would be if its headings were hours, times, dates, months or names, where they can be."""
    headings = dict(enumerate(block.header.cells))
    dates = {index: (text, "") for index, text in headings.items() if _is_date(text)}
    hours = {
        index: found for index, text in headings.items() if index not in dates and (found := _TIMED.fullmatch(text))
    }
    # A run of hours has the same words before each, as "Block 1" and "unit-2" side by side have not.
    runs = Counter(found["before"] for found in hours.values())
    hours = {at: found for at, found in hours.items() if runs[found["before"]] > 2 or found["edge"]}
    # Dates with more dates below them are a row of values, and no headings.
    if dates and block.sample and not any(re.search(r"\d[/-]\w+[/-]\d", block.sample[0].cell(at)) for at in dates):
        by_time = any(re.search(r"(?!00:00)\b\d\d?:\d\d(?<!:00:00)", text) for text, _ in dates.values())
        yield _turn(block, "time" if by_time else "date", dates)
    months = {index: (text, "MW") for index, text in headings.items() if _is_month(text)}
    if months and months.keys() >= dates.keys():
        yield _without_blanks(_turn(block, "month", months))
    if hours:
        edges = "".join({cells.key(found["edge"] or "") for found in hours.values()})
        by_hour = all(cells.parse_hour(found["label"]) for found in hours.values())
        axis = "hour_ending" if re.search("he|ending", edges) else "start" if re.search("hb|beg", edges) else ""
        labels: _Labels = {}
        for index, found in hours.items():
            label, values = found["label"], f"{found['before']} {found['after'] or ''}".strip(" _")
            labels[index] = (f"{label}X" if (label, values) in labels.values() else label, values)
        yield _turn(block, axis or ("hour" if by_hour else "time"), labels)
    names = {index: name for index, text in headings.items() if (name := _name(block, index, text))}
    if names:
        yield _turn(block, "resource", names)
        yield _turn(block, "location", names)


def _is_date(text: str) -> bool:
    for order in ("month_first", "day_first") if len(text) > 4 and re.search(r"\d\d", text) else ():
        with suppress(BadInput):
            return bool(cells.parse_datetime(text, order, needs_time=False))
    return False


def _is_month(text: str) -> bool:
    with suppress(BadInput):
        return bool(re.search(r"\d\d", text) and cells.parse_month(text))
    return False


def _without_blanks(block: Block) -> Block:
    """A record is listed only for the months that have one."""
    at = len(block.header.cells) - 1
    return replace(block, rows=lambda: (row for row in block.rows() if is_remark(row) or row.cell(at).strip("-–—")))


def _name(block: Block, index: int, heading: str) -> tuple[str, str] | None:
    """`unit-1 Metered (MW)` as the name and the heading, if it stands over numbers and is no column of ours."""
    if re.fullmatch(r"[-+]?\d*[.,]\d+", heading):
        return None
    stem = words_of(heading).stem
    if any(column in TIME_COLUMNS or column == "minutes" for _, column in aliased(stem)) or SUMMARY.search(heading):
        return None
    texts = [text for row in block.sample if (text := row.cell(index)) and not is_remark(row)]
    if not stem or not texts or not all(re.fullmatch(r"[-+−$(]*[\d.,' ]+\)?-?|-", text) for text in texts):
        return None
    for cut in (0, *(found.end() for found in re.finditer(r"[ _]+|(?=\()", heading))):
        if _VALUE_WORDS.fullmatch(unqualified(words_of(heading[cut:]).stem)[0]):
            is_values = unit_named(heading[cut:]) or words_of(heading[cut:]).stem
            if is_values:
                return (heading[:cut].strip(" _-:"), heading[cut:]) if cut else None
    return heading, ""


def _turn(block: Block, axis: str, labels: _Labels) -> Block:
    headings = block.header.cells
    measures = list(dict.fromkeys(values for _, values in labels.values()))
    totals = [index for index, text in enumerate(headings) if index not in labels and SUMMARY.search(text)]
    kept = [index for index in range(len(headings)) if index not in labels and index not in totals]
    columns: dict[str, list[int | None]] = {}
    for index, (label, values) in labels.items():
        columns.setdefault(label, [None] * len(measures))[measures.index(values)] = index
    if len(measures) == 1:
        columns |= {headings[index]: [index] for index in totals}

    def rows() -> Iterator[Row]:
        for row in block.rows():
            check_width(block.grid, block.header, row)
            shared = [row.cell(index) for index in kept]
            if is_remark(row):
                yield row
                continue
            for label, indexes in columns.items():
                yield Row(row.number, [*shared, label, *("" if at is None else row.cell(at) for at in indexes)])

    # A column of totals may be the only one to give the unit, as in "Total MWh".
    unit = next((words_of(headings[index]).unit for index in totals), None)
    bare = unit.name if unit and unit.name.startswith("k") else "value"
    header = Row(block.header.number, [*(headings[index] for index in kept), axis, *(one or bare for one in measures)])
    return replace(block, header=header, rows=rows, across=len(kept))
