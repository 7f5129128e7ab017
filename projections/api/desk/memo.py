"""Answers kept for as long as what they were made from has not changed."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from tallywatt.projections.live import View

T = TypeVar("T")


class Memo(Generic[T]):
    """Holds the `size` slots last used, for each generation. An answer must not be changed, nor refer to its view."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._slots: WeakKeyDictionary[View, OrderedDict[Hashable, tuple[object, T]]] = WeakKeyDictionary()
        self._lock = threading.Lock()

    def get(self, view: View, slot: Hashable, version: object, make: Callable[[], T]) -> T:
        """Read `version` before `make` reads anything, so that an answer is never older than its version."""
        with self._lock:
            slots = self._slots.setdefault(view, OrderedDict())
            held = slots.get(slot)
        if held is None or held[0] != version:
            held = (version, make())
        with self._lock:
            slots[slot] = held
            slots.move_to_end(slot)
            if len(slots) > self._size:
                slots.popitem(last=False)
        return held[1]
