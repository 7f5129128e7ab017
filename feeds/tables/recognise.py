"""Which table a row of headings belongs to."""

import re
from collections.abc import Iterator
from itertools import chain

from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.grid import Grid, Row
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.mapping import Column, Understood
from tallywatt.feeds.table import Heading, headings_in
from tallywatt.feeds.tables.across import turned
from tallywatt.feeds.tables.blocks import Block, block_at, blocks_from
from tallywatt.feeds.tables.fit import BARE, GIVEN, LOOSE, Fit
from tallywatt.feeds.tables.layouts import LAYOUTS, TIME_COLUMNS, Layout, layout_named
from tallywatt.feeds.tables.records import read_records
from tallywatt.feeds.tables.series import read_series
from tallywatt.feeds.tables.sheet import FittedTable
from tallywatt.feeds.tables.words import unqualified, words_of

_TYPE_HEADINGS = ("type", "event", "eventtype", "table")
_SUBJECTS = ("resource", "location", "participant", "capacity_zone", "condition")
# Columns that so many tables have that they point to none.
_COMMON = {*_SUBJECTS[:-1], *TIME_COLUMNS, "day", "month", "period", "market", "mw", "mwh", "price", "minutes", "at"}
_COMMON |= {
    "name",
    "kind",
    "year",
    "value",
    "amount",
    "source",
    "status",
    "first_day",
    "last_day",
    "reasons",
    "quality",
}
_SHOWN_ROWS = 5


def nearest(grid: Grid) -> str:
    """What to tell the owner of a sheet that is no known table. It is also added to what was understood."""
    blocks = [_block(heading) for heading in headings_in(grid) if len(heading.keys) > 1]
    fits = [fit for block in blocks[:10] for shape in (block, *turned(block)) for fit in _fits(shape)]
    best = max(fits, key=_nearness, default=None)
    if best is None or len(best.used) < 2:
        if blocks:
            _understood(max(blocks[:10], key=lambda block: len(block.header.cells)))
        return "`tallywatt template` lists the tables"
    _understood(best.block, best)
    return f"{_lacks(best)}; see `tallywatt template {best.layout.name}`, or give your own headings with --mapping"


def _nearness(fit: Fit) -> tuple[float, bool]:
    named = bool(fit.layout.mark and fit.block.titles.choice({"it": fit.layout.mark}))
    used = len(fit.used) - 2 * (fit.block.across is not None)
    return used + named + _is_signed(fit) + bool(fit.layout.headings) - len(fit.lacking) / 2, not fit.layout.values


def _lacks(fit: Fit) -> str:
    name, values = fit.layout.name, fit.layout.values
    if not fit.lacking:
        return f"the nearest table is {name}; if it is that, add a column named type that says so"
    heading = next((one for one in fit.layout.template.split(",") if values and one.endswith(values.name)), "")
    in_order = sorted(fit.lacking, key=lambda one: one in TIME_COLUMNS)
    lacking = ", ".join(repr(heading if values and one == values.name else one) for one in in_order)
    advice = ""
    if "start" in fit.lacking and fit.is_series:
        advice = "; for the time, use interval_start, interval_end, or date with hour_ending"
    elif "market" in fit.lacking:
        advice = "; add a column named market, or say day-ahead or real-time in the title"
    return f"the nearest table is {name}, and the heading lacks {lacking}{advice}"


def _block(heading: Heading) -> Block:
    titles = ["\t".join(filter(None, row.cells)) for row in heading.grid.between(0, heading.row.number)]
    return block_at(heading.grid, heading.row, titles)


def _fits(block: Block, *layouts: Layout) -> list[Fit]:
    given = [*block.grid.mapping.values.items(), *block.titles.given()]
    return [Fit(layout, block, given) for layout in layouts or LAYOUTS.values()]


def _chosen(block: Block) -> list[Fit]:
    """The tables that a block holds. One that lacks a column is chosen only if it is plainly meant."""
    if len(set(filter(None, block.header.cells))) < 2 and not block.titles.names("holiday"):
        return []
    told = block.grid.mapping.table
    if told and not layout_named(told):
        raise BadInput(f"the mapping names the table {told!r}; `tallywatt template` lists the tables")
    layout = layout_named(told) if told else _typed(block)
    meant: list[Fit] = []
    for shape in chain([block], turned(block)):
        fits = [fit for fit in _fits(shape, *[layout] if layout else []) if fit.used]
        whole = [fit for fit in fits if not fit.lacking]
        if (
            found := whole
            if layout
            else _by_name(whole) or _by_signs(whole) or _by_rare_columns(whole) or _by_marks(whole)
        ):
            return found
        meant += [fit for fit in fits if len(fit.used) > max(len(fit.lacking), 2) and (layout or _is_meant(fit))]
    return sorted(meant, key=_nearness)[-1:]


def _type_column(block: Block) -> int | None:
    return next((at for at, text in enumerate(block.header.cells) if cells.key(text) in _TYPE_HEADINGS), None)


def _typed(block: Block) -> Layout | None:
    at = _type_column(block)
    return layout_named(block.sample[0].cell(at)) if at is not None and block.sample else None


def _by_name(fits: list[Fit]) -> list[Fit]:
    named = [fit for fit in fits if not fit.layout.headings and fit.block.titles.names(fit.layout.name[:31])]
    return sorted(named, key=lambda fit: len(fit.layout.name))[-1:]


def _is_signed(fit: Fit) -> bool:
    layout = fit.layout
    return bool(layout.headings) and fit.rank(*layout.signs, *[layout.values.name] if layout.values else []) < LOOSE


def _is_meant(fit: Fit) -> bool:
    return _is_signed(fit) and (fit.rank(*_SUBJECTS) < GIVEN or bool(fit.layout.values))


def _by_signs(fits: list[Fit]) -> list[Fit]:
    """One sheet may hold several series side by side, such as a schedule, its dispatch and its meter."""
    signed = [fit for fit in fits if _is_signed(fit)]
    if series := [fit for fit in signed if fit.layout.values]:
        return series + [fit for fit in signed if fit.layout.name == "offers"]
    best = max(signed, key=lambda fit: len(fit.used), default=None)
    rare = _by_rare_columns(fits)
    return [] if not best else rare if rare and len(rare[0].used) > len(best.used) else [best]


def _by_rare_columns(fits: list[Fit]) -> list[Fit]:
    """The one generated table that uses the most headings, if some of them are its own."""

    def is_own(fit: Fit) -> bool:
        matches = [match for match in fit.matches.values() if match.rank < LOOSE]
        rare = [one for one in matches if one.slot.name not in _COMMON or one.slot is fit.layout.values]
        return len(rare) > 1 or any(one.slot.required for one in rare)

    most = max((len(fit.used) for fit in fits), default=0)
    best = [fit for fit in fits if len(fit.used) == most and not fit.layout.headings and is_own(fit)]
    return best if len(best) == 1 and most > 1 else []


def _by_marks(fits: list[Fit]) -> list[Fit]:
    """A bare `MW` could head meter reads, dispatch or a schedule. The title or the file's name may say which."""
    marked = {fit.layout.name: fit for fit in fits if fit.layout.mark}
    if not marked:
        return []
    block = fits[0].block
    if name := block.titles.choice({name: fit.layout.mark for name, fit in marked.items()}):
        return [marked[name]]
    series = [fit for fit in marked.values() if fit.layout.values]
    loose = [fit for fit in series if fit.layout.values and fit.rank(fit.layout.values.name) < BARE]
    if len(loose) == 1:
        return loose
    if series and (block.across is None or block.header.cells[block.across] not in _SUBJECTS):
        return [fit for fit in series if fit.layout.name == "meter-reads"] * 2 or series[:1] * 2
    headings = " ".join(block.header.cells).lower()
    hinted = (
        fit for fit in marked.values() if fit.has("temperature") or fit.has("reasons") or fit.layout.mark in headings
    )
    return [] if series else list(hinted)[:1]


def _parts(block: Block) -> Iterator[Block]:
    """A column may say, row by row, which table it is or what its value is."""
    if (at := _type_column(block)) is not None and _typed(block):
        yield from (block.only(at, text, block.header) for text in dict.fromkeys(row.cell(at) for row in block.rows()))
        return
    for shape in chain([block], turned(block)):
        headings = shape.header.cells
        bare = [at for at, text in enumerate(headings) if words_of(text).stem in ("", "value") and text]
        for at in range(len(headings)) if len(bare) == 1 else ():
            if at != bare[0] and shape.sample and _heads_values(shape.sample[0].cell(at)):
                for text in shape.values([at])[at]:
                    heading = text if words_of(text).unit else f"{text} ({headings[bare[0]]})".removesuffix(" (value)")
                    renamed = [heading if n == bare[0] else "" if n == at else one for n, one in enumerate(headings)]
                    yield shape.only(at, text, Row(shape.header.number, renamed))
                return
    yield block


def _heads_values(text: str) -> bool:
    stem = unqualified(words_of(text).stem)[0]
    return any(one.headings and one.words and re.fullmatch(one.words, stem) for one in LAYOUTS.values())


def _understood(block: Block, *fits: Fit) -> Understood:
    rows = [row.cells for row in block.sample[:_SHOWN_ROWS]]
    understood = Understood(block.grid.name, "", [Column(heading) for heading in block.header.cells], rows)
    for fit in fits:
        names = (*fit.layout.template.split(","), *(name.replace("#", "1") for name in fit.layout.slots))
        understood.choices = list(dict.fromkeys([*understood.choices, *names]))
        for match in fit.matches.values():
            if match.at < fit.width:
                understood.columns[match.at].read_as = match.name
    block.grid.tables.understood.append(understood)
    return understood


def _read(heading: Heading) -> Iterator[Draft]:
    for whole in blocks_from(heading.grid, heading.row, lambda block: bool(_chosen(block))):
        for block in _parts(whole):
            fits, place = _chosen(block), block.grid.place(block.header.number)
            understood = _understood(fits[0].block if fits else block, *fits[:1] if _is_undecided(fits) else fits)
            if not fits:
                raise BadInput(f"{place}: the rows that begin {understood.rows[:1]} are of no known table; remove them")
            if _is_undecided(fits):
                headings = ", ".join(f"{word}_mw" for word in ("cleared", "dispatch", "metered", "reserve", "load"))
                raise BadInput(
                    f"{place}: nothing says what its values are; head them with one of {headings}, or say it in a title"
                )
            if fits[0].lacking:
                raise BadInput(f"{place}: {_lacks(fits[0])}")
            understood.table = " and ".join(fit.layout.name for fit in fits)
            elsewhere = {at for fit in fits for at in fit.used}
            at = _type_column(block)
            if at is not None and at not in elsewhere and (_typed(block) or not block.values([at])[at]):
                elsewhere.add(at)
                understood.columns[at].read_as = "type"
            tables = [FittedTable(fit, elsewhere, understood) for fit in fits]
            tables[0].warn_of_unused()
            for table in tables:
                yield from read_series(table) if table.fit.is_series else read_records(table)


def _is_undecided(fits: list[Fit]) -> bool:
    return len(fits) > 1 and fits[0] is fits[1]


TABLE = Kind("A table", Heading, lambda heading: bool(_chosen(_block(heading))), events=_read, general=True)
