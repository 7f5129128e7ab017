"""Finding facts on which two events tie."""

from collections.abc import Iterator
from typing import Any

from tallywatt.events.base import BookKey
from tallywatt.events.facts import Fact
from tallywatt.projections.books import Books
from tallywatt.projections.generation import Generation, book_named

_BOOKS_AT_ONCE = 200


def books_since(generation: Generation, count: int) -> tuple[int, list[BookKey]]:
    """The count of the latest write, and the books that have changed since the write with this count."""
    latest, (changed,) = generation.read([("ZRANGEBYSCORE", generation.key("changed-books"), f"({count}", "+inf")])
    return latest, sorted(map(book_named, changed))


def conflicts_since(generation: Generation, count: int) -> Iterator[Fact[Any]]:
    """The conflicts in every book that has changed since the write with this count."""
    _, keys = books_since(generation, count)
    for start in range(0, len(keys), _BOOKS_AT_ONCE):
        books, batch = Books(generation), keys[start : start + _BOOKS_AT_ONCE]
        books.fetch(batch)
        for key in batch:
            yield from books.get(key).conflicts()
