"""The nearest known name to one that nobody has."""

import re
from collections.abc import Collection, Iterable, Iterator
from difflib import get_close_matches

from tallywatt.analysis.statement import Selection
from tallywatt.engine.lines import Line
from tallywatt.engine.shelves import Shelves
from tallywatt.engine.units import Source
from tallywatt.events.catalog.resources import REGISTRY, ResourceRegistered
from tallywatt.events.places import plain
from tallywatt.tariff.rules import RULES

_SORTS = ("participant", "resource", "subaccount")


def nearest(name: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """Case and punctuation count for nothing. Any two numbers look somewhat alike, so they must be closer."""
    likeness = max(likeness, 0.75) if name.isdigit() else likeness
    by_spelling = {plain(other): other for other in sorted(known, reverse=True) if other != name}
    return next((by_spelling[close] for close in get_close_matches(plain(name), by_spelling, 1, likeness)), None)


def slip_of(name: str, known: Iterable[str]) -> str | None:
    """The known name that this one is a misspelling of. `unit-2` is not one of `unit-1`."""
    digits = re.findall(r"\d", name)
    return nearest(name, (other for other in known if re.findall(r"\d", other) == digits), 0.85)


def registrations(books: Shelves | Source) -> list[ResourceRegistered]:
    return [fact.value for fact in books.book(REGISTRY).records(ResourceRegistered).values()]


def unknown_names(
    selection: Selection, holders: Collection[Line | ResourceRegistered], visible: Collection[str] | None = None
) -> Iterator[str]:
    """A sentence for each name in a filter that none of these lines and registrations has.

    A caller who sees only some participants gets the same words for someone else's name as for one that does not exist.
    """
    yield from filter(None, map(RULES.unknown_line, selection.lines))
    own = [holder for holder in holders if visible is None or holder.participant in visible]
    for sort, names in zip(_SORTS, (selection.participants, selection.resources, selection.subaccounts), strict=True):
        known = {getattr(holder, sort) or "" for holder in own} if names else set()
        for name in (name for name in names if name not in known):
            close, named = nearest(name, known - {""}), repr(name) if visible is None else "of yours by that name"
            yield f"no {sort} {named} is registered or has a line" + (f"; the nearest is {close!r}" if close else "")
