"""Which tables a block of rows holds."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.tables.across import turned
from tallywatt.feeds.tables.blocks import Block
from tallywatt.feeds.tables.fit import BARE, GIVEN, LOOSE, Fit, likely_columns
from tallywatt.feeds.tables.layouts import LAYOUTS, TIME_COLUMNS, Layout, layout_named

_SUBJECTS = ("resource", "location", "participant", "capacity_zone")
# Columns that so many tables have that they point to none.
_COMMON = {
    *(*_SUBJECTS, *TIME_COLUMNS, "day", "month", "year", "period", "first_day", "last_day", "at", "minutes"),
    *("market", "mw", "mwh", "price", "value", "amount", "name", "kind", "source", "status", "reasons", "quality"),
}
# A list of obligations that lacks its prices has this heading too, so alone it points to no other table.
_ALSO_USUAL = {"obligation_mw"}


class Choice(NamedTuple):
    fits: list[Fit]
    fault: str = ""  # Why the block cannot be read, though it is plainly meant as a table.


def chosen(block: Block) -> Choice | None:
    told = block.grid.mapping.table
    if told and not layout_named(told):
        raise BadInput(f"the mapping names the table {told!r}; `tallywatt template` lists the tables")
    layout = layout_named(told) if told else typed(block)
    meant: list[Fit] = []
    for fits in fits_by_shape(block, layout):
        whole = [fit for fit in fits if not fit.lacking]
        if found := whole if layout else _by_name(whole) or _by_signs(whole) or _by_rare_columns(whole):
            return Choice(found)
        if choice := _by_marks(whole):
            return choice
        meant += [fit for fit in fits if len(fit.used) > max(len(fit.lacking), 2) and (layout or _is_meant(fit))]
    return Choice([best := max(meant, key=nearness)], lacks(best)) if meant else None


def fits_by_shape(block: Block, layout: Layout | None = None) -> Iterator[list[Fit]]:
    """How it fits each table as it stands, and then turned in each way that it can be."""
    headings = block.header.cells
    if len(set(filter(None, headings))) > 1 and likely_columns(block):
        given = [*block.grid.mapping.values.items(), *block.titles.given()]
        for shape in chain([block], turned(block)):
            likely = likely_columns(shape)
            fits = (Fit(one, shape, given, likely) for one in ([layout] if layout else LAYOUTS.values()))
            yield [fit for fit in fits if fit.used]


def nearness(fit: Fit) -> tuple[float, bool]:
    named = bool(fit.layout.mark and fit.block.titles.choice({"it": fit.layout.mark}))
    used = len(fit.used) - 2 * (fit.block.across is not None)  # Turning it adds two columns that always fit.
    return used + named + _is_signed(fit) + bool(fit.layout.headings) - len(fit.lacking) / 2, not fit.layout.values


def lacks(fit: Fit) -> str:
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


def type_column(block: Block) -> int | None:
    keys = map(cells.key, block.header.cells)
    return next((at for at, key in enumerate(keys) if key in ("type", "event", "eventtype", "table")), None)


def typed(block: Block) -> Layout | None:
    """The table that a column of types names."""
    at = type_column(block)
    return layout_named(block.sample[0].cell(at)) if at is not None and block.sample else None


def _by_name(fits: list[Fit]) -> list[Fit]:
    # A sheet's name has at most 31 characters.
    named = [fit for fit in fits if not fit.layout.headings and fit.block.titles.names(fit.layout.name[:31])]
    return sorted(named, key=lambda fit: len(fit.layout.name))[-1:]


def _is_signed(fit: Fit) -> bool:
    layout = fit.layout
    return bool(layout.headings) and fit.rank(*layout.signs, *[layout.values.name] if layout.values else []) < LOOSE


def _is_meant(fit: Fit) -> bool:
    return _is_signed(fit) and (fit.rank(*_SUBJECTS, "condition") < GIVEN or bool(fit.layout.values))


def _by_signs(fits: list[Fit]) -> list[Fit]:
    """One sheet may hold several series side by side, such as a schedule, its dispatch and its meter."""
    signed = [fit for fit in fits if _is_signed(fit)]
    if series := [fit for fit in signed if fit.layout.values]:
        return series + [fit for fit in signed if fit.layout.name == "offers"]
    return [max([*signed, *_by_rare_columns(fits)], key=lambda fit: len(fit.used))] if signed else []


def _by_rare_columns(fits: list[Fit]) -> list[Fit]:
    """The one generated table that uses the most headings, if some of them are its own."""

    def is_own(fit: Fit) -> bool:
        matches = [match for match in fit.matches.values() if match.rank < LOOSE]
        rare = [one for one in matches if one.slot.name not in _COMMON or one.slot is fit.layout.values]
        return len(rare) > 1 or any(one.slot.required and one.slot.name not in _ALSO_USUAL for one in rare)

    most = max((len(fit.used) for fit in fits), default=0)
    best = [fit for fit in fits if len(fit.used) == most and not fit.layout.headings and is_own(fit)]
    return best if len(best) == 1 and most > 1 else []


def _by_marks(fits: list[Fit]) -> Choice | None:
    """A bare `MW` could head meter reads, dispatch or a schedule. The title or the file's name may say which."""
    if not (marked := {fit.layout.name: fit for fit in fits if fit.layout.mark}):
        return None
    block = fits[0].block
    if name := block.titles.choice({name: fit.layout.mark for name, fit in marked.items()}):
        return Choice([marked[name]])
    if not (series := [fit for fit in marked.values() if fit.layout.values]):
        fit, headings = marked["commitments"], " ".join(block.header.cells).lower()
        return Choice([fit]) if fit.has("temperature") or fit.has("reasons") or fit.layout.mark in headings else None
    if len(loose := [fit for fit in series if fit.rank("mw", "lmp") < BARE]) == 1:
        return Choice(loose)
    if block.across is not None and block.header.cells[block.across] in _SUBJECTS:
        return None  # Any columns of numbers could be names across the page, so only a title makes them so.
    named = ", ".join(f"{word}_mw" for word in ("cleared", "dispatch", "metered", "reserve", "load"))
    return Choice(series[:1], f"nothing says what its values are; head them with one of {named}, or say it in a title")
