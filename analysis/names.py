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
    """Case and punctuation count for nothing."""
    by_spelling = {plain(other): other for other in sorted(known, reverse=True) if other != name}
    return next((by_spelling[close] for close in get_close_matches(plain(name), by_spelling, 1, likeness)), None)


def slip_of(name: str, known: Iterable[str]) -> str | None:
    """The known name that this one is a misspelling of. `unit-2` is not one of `unit-1`."""
    digits = re.findall(r"\d", name)
    return nearest(name, (other for other in known if re.findall(r"\d", other) == digits), 0.85)


def registrations(books: Shelves | Source) -> list[ResourceRegistered]:
    return [fact.value for fact in books.book(REGISTRY).records(ResourceRegistered).values()]


def unknown_names(selection: Selection, holders: Collection[Line | ResourceRegistered]) -> Iterator[str]:
    """A sentence for each name in a filter that none of these lines and registrations has."""
    yield from filter(None, map(RULES.unknown_line, selection.lines))
    for sort, names in zip(_SORTS, (selection.participants, selection.resources, selection.subaccounts), strict=True):
        known = {getattr(holder, sort) or "" for holder in holders} if names else set()
        for name in names:
            if name not in known:
                close = nearest(name, known - {""})
                yield f"no line or registration has the {sort} {name!r}" + (
                    f"; the nearest is {close!r}" if close else ""
                )
