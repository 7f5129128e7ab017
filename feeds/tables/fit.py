"""How a row of headings fits one table: which column each heading is, and which columns are lacking."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from tallywatt.events.base import ENVELOPE
from tallywatt.feeds import cells
from tallywatt.feeds.tables.blocks import Block
from tallywatt.feeds.tables.layouts import LAYOUTS, TIME_COLUMNS, Layout
from tallywatt.feeds.tables.slots import Slot
from tallywatt.feeds.tables.words import ALIASES, Words, aliased, numbered, unqualified, words_of
from tallywatt.feeds.units import QUANTITIES, unit_named

# How well a heading names a column, from best to worst.
EXACT, STEM, ALIAS, INNER, LOOSE, BARE, GIVEN = 0, 1, 2, 10, 20, 30, 40
_BARE = re.compile("|value|values|quantity|qty|energy|net|netenergy|power")
_PAST_MIDNIGHT = re.compile(r"[ T](?!0?0:00|12:00(:00)? ?AM)\d\d?:\d\d|^\d{5}[.,]0*[1-9]")
_NEVER_GIVEN = {*ENVELOPE, "name", "status", "block", "kind", "interval", *TIME_COLUMNS} - {"date"}


class Match(NamedTuple):
    rank: int
    slot: Slot
    numbers: tuple[int, ...] = ()  # Those of `block_2_mw`. A list with none has a row for each of its items.
    fixed: tuple[tuple[str, str], ...] = ()  # The fields that the heading sets, as `da_lmp` does.
    at: int = 0  # Its column. One past the headings has the same value in every row.

    @property
    def name(self) -> str:
        return _name(self.slot.name, self.numbers, self.fixed)


@lru_cache(maxsize=4096)
def _name(slot: str, numbers: tuple[int, ...], fixed: tuple[tuple[str, str], ...]) -> str:
    name = slot.replace("#", "{}").format(*numbers, *["n"] * slot.count("#"))
    return " ".join([*(value for _, value in fixed), name])


class Fit:
    def __init__(self, layout: Layout, block: Block, given: list[tuple[str, str]], likely: Sequence[int]) -> None:
        """`given` are headings, each with its value in every row, that count where the table has no such column.

        `likely` are the block's `likely_columns`, which are the same for every table.
        """
        self._likely = likely
        self.layout, self.block, self.given = layout, block, given
        self.width = len(block.header.cells)
        self.headings = [*block.header.cells, *(heading for heading, _ in given)]
        self.matches: dict[str, Match] = {}
        self.rivals: list[tuple[Match, Match]] = []  # Headings that name one column equally well.
        taken = set()
        for match in sorted(self._candidates(), key=self._order):
            if match.at in taken:
                continue
            held = self.matches.setdefault(match.name, match)
            if held is match:
                taken.add(match.at)
            elif match.rank < GIVEN and self._order(held)[0] == self._order(match)[0]:
                self.rivals.append((held, match))
        if not self.is_series:
            self._keep_times_of_a_record()

    def _keep_times_of_a_record(self) -> None:
        """A lone time is a record's start. Whatever else only a series can use is left over, and named as unused."""
        if "time" in self.matches and "start" in self.layout.slots and not self.has("start"):
            self.matches["start"] = self.matches["time"]._replace(slot=self.layout.slots["start"])
        for name in ("time", "hour", "minutes", "interval"):
            if name in self.matches and not self.matches[name].slot.path:
                del self.matches[name]
        self.rivals = [(held, rival) for held, rival in self.rivals if held.name in self.matches]

    def words(self, match: Match) -> Words:
        return words_of(self.ours(self.headings[match.at]))

    def has(self, name: str) -> bool:
        return any(match.slot.name == name for match in self.matches.values())

    def rank(self, *names: str) -> int:
        return min((match.rank for match in self.matches.values() if match.slot.name in names), default=GIVEN)

    @cached_property
    def used(self) -> set[int]:
        return {match.at for match in self.matches.values() if match.at < self.width}

    @cached_property
    def is_series(self) -> bool:
        """Whether each row is one interval."""
        if self.layout.values:
            return True
        ends = self.has("end") or self.has("end_date") or self.has("last_hour_ending")
        stamped = any(map(self.has, ("hour_ending", "hour", "time", "minutes")))
        return self.layout.by_interval and stamped and not ends

    @cached_property
    def lacking(self) -> list[str]:
        slots, fixed = self.layout.slots, {field for match in self.matches.values() for field, _ in match.fixed}
        lacking = [
            name.replace("#", "1")
            for name, slot in slots.items()
            if (slot.required or slot is self.layout.values) and not self.has(name) and name not in fixed
        ]
        spared = {"commitment"} if self.layout.name == "commitments" else set()
        if "market" in lacking and self.block.titles.market():
            spared.add("market")
        if self.has("block_#_price"):
            spared.add("block_1_mw")
        if (
            self.layout.values
            and not slots[self.layout.values.name].required
            and any(m.slot.listed for m in self.matches.values())
        ):
            spared.add(self.layout.values.name)
        return [name for name in lacking if name not in spared | self._times_given()]

    def _times_given(self) -> set[str]:
        """Which of `start` and `end` other columns give."""
        if self.is_series:
            timed = self.dates_have_times or any(map(self.has, ("start", "end", "time", "hour", "hour_ending")))
            return {"start", "end"} if timed else set()
        if not (self.has("date") or self.has("start_date")):
            return set()
        whole_days = self.layout.by_interval and not self.has("start") and self.has("date")
        return {"start", "end"} if whole_days or self.has("end_date") or self.has("last_hour_ending") else {"start"}

    @cached_property
    def dates_have_times(self) -> bool:
        dated = self.matches.get("date") or self.matches.get("start_date")
        return dated is not None and any(_PAST_MIDNIGHT.search(row.cell(dated.at)) for row in self.block.sample)

    def _order(self, match: Match) -> tuple[int, int]:
        """Of two columns of times, the one in UTC has no repeated hour. An id is surer than a name."""
        words = self.words(match)
        is_utc = match.slot.name in ("start", "end", "time") and words.zone == cells.fixed_zone("utc")
        return -1 if (is_utc or words.key == "locationid") and match.rank < GIVEN else match.rank, match.at

    def ours(self, heading: str) -> str:
        """A heading as the mapping renames it. Empty for one to leave out."""
        mapped = self.block.grid.mapping.headings
        return next((ours for theirs, ours in mapped.items() if cells.key(theirs) == cells.key(heading)), heading)

    def _candidates(self) -> Iterator[Match]:
        told = self.block.grid.mapping.values
        for at in (*self._likely, *range(self.width, len(self.headings))):
            ours = self.ours(heading := self.headings[at])
            if cells.key(ours) == "interval" and any(":" in row.cell(at) for row in self.block.sample):
                ours = heading = "time"
            for match in _meanings(self.layout, ours) if ours else ():
                if at < self.width and not self._holds_units(at, ours):
                    yield match._replace(at=at, rank=match.rank - (ours != heading and match.rank < LOOSE) * INNER)
                elif at >= self.width and (heading in told or self._may_be_given(match, at)):
                    yield match._replace(at=at, rank=GIVEN)

    def _holds_units(self, at: int, heading: str) -> bool:
        """`Unit` heads a generating unit as often as a unit of measure."""
        return cells.key(heading) == "unit" and any(unit_named(row.cell(at)) for row in self.block.sample)

    def _may_be_given(self, match: Match, at: int) -> bool:
        is_unit = unit_named(self.given[at - self.width][1])
        return match.rank < INNER and match.slot.name not in _NEVER_GIVEN and not match.slot.listed and not is_unit


def likely_columns(block: Block) -> list[int]:
    mapped = {cells.key(theirs) for theirs in block.grid.mapping.headings}
    return [
        at
        for at, text in enumerate(block.header.cells)
        if _may_be_column(text) or (mapped and cells.key(text) in mapped)
    ]


@lru_cache(maxsize=16_384)
def _may_be_column(heading: str) -> bool:
    """A quick test that most other text fails, before a heading is tried against every table."""
    if not re.search(r"[^\W\d_]|[$%]", heading):
        return False
    words, (names, patterns) = words_of(heading), _every_name()
    stem = numbered(words.stem)[0]
    is_named = not names.isdisjoint((words.key, numbered(words.key)[0], f"~{words.stem}", f"~{stem}"))
    return is_named or bool(patterns.fullmatch(stem) or patterns.fullmatch(unqualified(words.stem)[0]))


@cache
def _every_name() -> tuple[set[str], re.Pattern[str]]:
    layouts = LAYOUTS.values()
    patterns = [pattern for one in layouts for pattern in (one.words, one.loose_words, *one.aliases.values())]
    patterns += [_BARE.pattern, *(pattern for others in ALIASES.values() for pattern in others)]
    return {name for one in layouts for name in _names(one)}, re.compile("|".join(patterns))


@lru_cache(maxsize=16_384)
def _meanings(layout: Layout, heading: str) -> list[Match]:
    words = words_of(heading)
    found = [*_by_name(layout, words), *_as_values(layout, words)]
    found = [
        one
        for one in found
        if one.slot.takes(words.unit) or (one.rank == EXACT and words.unit == words_of(one.slot.name).unit)
    ]
    # With no unit, "Startup" is a fee before it is a time.
    return [one._replace(rank=INNER) if one.slot.measure == "time" and not words.unit else one for one in found]


def _by_name(layout: Layout, words: Words) -> Iterator[Match]:
    known, (pattern, numbers) = _names(layout), numbered(words.stem)
    named = [(words.key, ()), numbered(words.key), (f"~{words.stem}", ()), (f"~{pattern}", numbers)]
    found = [Match(rank, slot, digits) for name, digits in named for rank, slot in known.get(name, ())]
    others = [*aliased(pattern), *((0, name) for name, one in layout.aliases.items() if re.fullmatch(one, words.stem))]
    found += [Match(ALIAS + place, layout.slots[name], numbers) for place, name in others if name in layout.slots]
    # Many tables have a column of `mw`, so that name alone tells nothing.
    yield from (match for match in found if match.slot is not layout.values or match.slot.name not in ("mw", "price"))


def _as_values(layout: Layout, words: Words) -> Iterator[Match]:
    if not (slot := layout.values):
        return
    stem, said = unqualified(words.stem)
    fixed = tuple((field, value) for field, value in said.items() if field in layout.slots)
    if "product" in said and "product" not in layout.slots:
        return
    if re.fullmatch(layout.words, stem) or re.fullmatch(layout.words, words.stem):
        if not (said.get("market") == "real_time" and layout.name == "schedules"):
            yield Match(ALIAS, slot, fixed=fixed)
    elif layout.loose_words and re.fullmatch(layout.loose_words, stem):
        yield Match(LOOSE, slot, fixed=fixed)
    elif stem == slot.name or (_BARE.fullmatch(stem) and (stem or words.unit or "product" in said)):
        # A heading of MWh alone is a quantity, though `lmp_mwh` is a price.
        is_quantity = words.unit is not None and words.unit.dimension in QUANTITIES and stem != slot.name
        if slot.measure in QUANTITIES or not is_quantity:
            yield Match(ALIAS if "product" in said else BARE, slot, fixed=fixed)


@cache
def _names(layout: Layout) -> dict[str, list[tuple[int, Slot]]]:
    """The columns by their keys and, after a `~`, by their stems."""
    names: dict[str, list[tuple[int, Slot]]] = {}
    for slot in layout.slots.values():
        spellings = {slot.name: EXACT}
        if slot.name.count("#") == 1 and slot.path[1] == "#":
            spellings[slot.name.partition("#_")[2]] = INNER
        for spelling, rank in spellings.items():
            words = words_of(spelling.replace("#", "999"))
            names.setdefault(words.key.replace("999", "#"), []).append((rank, slot))
            if words.stem:
                names.setdefault(f"~{words.stem.replace('999', '#')}", []).append((rank + STEM, slot))
            elif slot.is_number and not slot.listed:  # A field named `mw` may be headed `kW`.
                names.setdefault("~", []).append((rank + STEM, slot))
    return names
