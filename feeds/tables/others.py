"""The columns that no heading explains. Their cells may say how to read a row, or they may be a field misspelt."""

import re
from collections.abc import Collection, Sequence
from difflib import SequenceMatcher

from msgspec import inspect

from tallywatt.events.base import ENVELOPE
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.tables.fields import parse_field
from tallywatt.feeds.tables.fit import Fit
from tallywatt.feeds.tables.layouts import Layout
from tallywatt.feeds.tables.slots import Slot, item_types
from tallywatt.feeds.tables.titles import PROVISIONAL, zone_named
from tallywatt.feeds.tables.words import numbered, words_of
from tallywatt.feeds.units import unit_named

IS_PROVISIONAL = re.compile(rf"(?:{PROVISIONAL}|estimate)\b.*", re.IGNORECASE)
_EDGES = {"he": "ending", "hb": "beginning"} | {
    f"{span}{edge}": edge for span in ("", "hour", "interval", "period") for edge in ("ending", "beginning")
}
_FEE = "fee|cost|charge|price|payment|dollar"
# By field: what in an unknown heading suggests it, besides a near spelling.
_HINTS = {
    "start_up_fee": f"start|^(dollar)?su|commit|{_FEE}",
    "no_load_fee": f"load|^nl|idle|fixed|running|{_FEE}",
    "min_run_minutes": "run",
    "notification_minutes": "notif",
    "balancing_ratio": "ratio|balanc",
    "economic_mw": "econ",
    "fast_start": "fast|quick",
    "self_scheduled": "self|mustrun",
    "starting_price": "start",
    "sloped": "slop",
}
_NO_FEE = re.compile("fuel|gas|oil|vom|heat|total|emission|co2|cent(er|re)|code|lmp|time|count|starts$|mmbtu")
_NEAR, _DOLLARS = 0.8, unit_named("$")
_HARMLESS = {*ENVELOPE, "name", "citation"} - {"retracted", "revision"}


def role_of(fit: Fit, heading: str, texts: Sequence[str]) -> str | None:
    """What a column's cells give: `unit`, `zone`, `provisional`, `final`, `ending`, `beginning`, or a field."""
    key = cells.key(heading)
    if not texts:
        return None
    if re.fullmatch("uom|units?ofmeasure(ment)?|engunits", key) or (
        key in ("unit", "units") and any(map(unit_named, texts))
    ):
        return "unit"
    if all(unit_named(text) for text in texts):
        return "unit"
    if re.fullmatch("timezone|tz|utcoffset", key) or all(zone_named(text) and text != "CT" for text in texts):
        return "zone"
    if len(edges := {_EDGES.get(cells.key(text)) for text in texts}) == 1 and None not in edges:
        return edges.pop()
    for slot in fit.layout.slots.values():
        if _is_choice(slot) and not fit.has(slot.name) and all(_parses(slot, text) is not None for text in texts):
            return slot.name
    if re.fullmatch("(is)?(final|finalized|verified|validated)", key) and all(map(_is_flag, texts)):
        return "final"
    is_flag = IS_PROVISIONAL.fullmatch(heading.removeprefix("is_")) and all(map(_is_flag, texts))
    return "provisional" if is_flag or any(map(IS_PROVISIONAL.fullmatch, texts)) else None


def suspected(layout: Layout, heading: str, texts: Sequence[str], present: Collection[str]) -> str | None:
    """The field, now left at its default, that an unused column may be meant for."""
    words, likely = words_of(heading), []
    stem = numbered(words.stem)[0]
    for slot in layout.slots.values():
        is_absent = bool(slot.path) and ("#" in slot.name or (slot.path[0] not in present and not slot.required))
        if not is_absent or slot.name in _HARMLESS or not slot.takes(words.unit):
            continue
        name = slot.name.replace("#", "1")
        likeness = SequenceMatcher(None, stem, numbered(words_of(name).stem)[0]).ratio()
        is_near = likeness >= _NEAR and ("#" in stem) == ("#" in slot.name)
        is_hinted = re.search(_HINTS.get(name, "-"), "dollar" * (words.unit == _DOLLARS) + stem)
        is_likely = is_near or (is_hinted and not _NO_FEE.search(words.key))
        if is_likely and any(_parses(slot, text) not in (None, slot.default) for text in texts):
            likely.append((likeness, name))
    return max(likely)[1] if likely else None


def _is_flag(text: str) -> bool:
    return _parses(Slot("flag", (inspect.BoolType(),)), text) is not None


def _is_choice(slot: Slot) -> bool:
    kind = (item_types(slot.types[0]) or slot.types)[0]
    return len(slot.path) == 1 and isinstance(kind, inspect.LiteralType) and isinstance(kind.values[0], str)


def _parses(slot: Slot, text: str) -> object:
    if text == cells.UNSAVED:
        return text if slot.is_number else None
    try:
        if slot.is_time:
            return cells.parse_datetime(text, "month_first")
        return parse_field(slot.types, text, lambda one: cells.parse_number(one.rstrip("%")), lambda: "month_first")
    except BadInput:
        return None
