"""Lists that move to a temporary file as they grow, so that a large table takes little memory."""

import pickle
import tempfile
import weakref
from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import IO, Generic, TypeVar

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")

_MOST_HELD = 200_000


class Spool(Generic[K, T]):
    """A list for each key. Fill it first, then read it as often as needed."""

    def __init__(self) -> None:
        self.offsets: dict[K, list[int]] = {}  # Every key, in the order of arrival.
        self._held: defaultdict[K, list[T]] = defaultdict(list)
        self._size = 0

    def add(self, key: K, item: T, size: int) -> None:
        """`size` is the number of values in the item."""
        if key not in self.offsets:
            self.offsets[key] = []
        self._held[key].append(item)
        self._size += size
        if self._size > _MOST_HELD:
            for held_key, items in self._held.items():
                self.offsets[held_key].append(self._file.tell())
                pickle.dump(items, self._file, pickle.HIGHEST_PROTOCOL)
            self._held.clear()
            self._size = 0

    def items(self, key: K) -> Iterator[T]:
        for offset in self.offsets.get(key, ()):
            self._file.seek(offset)
            yield from pickle.load(self._file)
        yield from self._held.get(key, ())

    @cached_property
    def _file(self) -> IO[bytes]:
        file = tempfile.TemporaryFile()  # noqa: SIM115 - It lives as long as the spool.
        weakref.finalize(self, file.close)
        return file
