"""Events filed in their books: in memory, or in a temporary folder if there are too many."""

import os
import shutil
import tempfile
import weakref
from array import array
from collections import OrderedDict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Protocol, TypeAlias, TypeVar

from tallywatt.events.base import BookKey, Event
from tallywatt.events.book import Book
from tallywatt.events.catalog.families import implied_switches
from tallywatt.events.codec import Decoded, decode_filed
from tallywatt.events.errors import BadInput

T = TypeVar("T")

# For each book: the number of a file, an offset and a length.
Places: TypeAlias = Mapping[BookKey, tuple[int, int, int]]

_EVENTS_OPEN = 60_000  # A resource's day reads about 3,000.


class Shelves(Protocol):
    def filed(self) -> Iterable[BookKey]: ...

    def book(self, key: BookKey) -> Book: ...


class MemoryShelves:
    def __init__(self, events: Iterable[Event]) -> None:
        events = list(events)
        events += implied_switches(events)
        self._books = {key: Book(key, filed) for key, filed in _by_book((event, event) for event in events).items()}

    def filed(self) -> Iterable[BookKey]:
        return self._books

    def book(self, key: BookKey) -> Book:
        return self._books.get(key) or Book(key)


class DiskShelves:
    """Keeps only the most recently read books open. A copy in another process reads the same folder."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="tallywatt-"))
        weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)
        self._places: dict[BookKey, array[int]] = {}
        self._open: OrderedDict[BookKey, tuple[Book, int]] = OrderedDict()
        self._events_open = 0

    def add(self, places: Places) -> None:
        for key, place in places.items():
            try:
                self._places[key].extend(place)
            except KeyError:
                self._places[key] = array("Q", place)

    def filed(self) -> Iterable[BookKey]:
        return self._places

    def book(self, key: BookKey) -> Book:
        if key in self._open:
            self._open.move_to_end(key)
            return self._open[key][0]
        if key not in self._places:
            return Book(key)
        book = Book(key, decode_filed(self._lines(self._places[key])))
        while self._events_open > _EVENTS_OPEN:
            self._events_open -= self._open.popitem(last=False)[1][1]
        self._open[key] = (book, len(book.events))
        self._events_open += len(book.events)
        return book

    def _lines(self, places: "array[int]") -> bytes:
        pieces = []
        for number in set(places[::3]):
            with (self.folder / str(number)).open("rb", buffering=0) as file:
                for index in range(0, len(places), 3):
                    if places[index] == number:
                        file.seek(places[index + 1])
                        pieces.append(file.read(places[index + 2]))
        return b"".join(pieces)


def shelve(events: Iterable[tuple[Event, bytes]], folder: Path) -> Places:
    """Append the JSON of events, book by book, to this process's own file in the folder."""
    books, number, places = _by_book(_with_switches(events)), os.getpid(), {}
    try:
        with (folder / str(number)).open("ab") as file:
            offset = file.tell()
            for key, filed in books.items():
                length = file.write(b"\n".join(filed) + b"\n")
                places[key] = (number, offset, length)
                offset += length
    except OSError as error:
        raise BadInput(f"cannot write to {folder}: {error.strerror}. Set TMPDIR to a disk with room") from None
    return places


def _with_switches(events: Iterable[tuple[Event, bytes]]) -> Iterator[tuple[Event, bytes]]:
    switching = {}
    for pair in events:
        if family := pair[0].switches_on:
            switching[family] = pair[0]
        yield pair
    yield from Decoded(implied_switches(switching.values())).spelled()


def _by_book(entries: Iterable[tuple[Event, T]]) -> dict[BookKey, list[T]]:
    books: dict[BookKey, list[T]] = {}
    for event, entry in entries:
        for key in event.books():
            try:
                books[key].append(entry)
            except KeyError:
                books[key] = [entry]
    return books
