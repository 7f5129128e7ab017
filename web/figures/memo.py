"""Answers kept for as long as what they were made from has not changed."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from tallywatt.projections.live import View

T = TypeVar("T")


@dataclass
class _Slot(Generic[T]):
    held: tuple[object, T] | None = None
    making: threading.Lock = field(default_factory=threading.Lock)  # Many pages ask at the same change.


class Memo(Generic[T]):
    """Holds the `size` slots last used, for each generation. An answer must not be changed, nor refer to its view."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._slots: WeakKeyDictionary[View, OrderedDict[Hashable, _Slot[T]]] = WeakKeyDictionary()
        self._lock = threading.Lock()

    def get(self, view: View, name: Hashable, version: object, make: Callable[[], T]) -> T:
        """Read `version` before `make` reads anything, so that an answer is never older than its version."""
        with self._lock:
            slots = self._slots.setdefault(view, OrderedDict())
            slot = slots.setdefault(name, _Slot())
            slots.move_to_end(name)
            if len(slots) > self._size:
                slots.popitem(last=False)
        with slot.making:
            if slot.held is None or slot.held[0] != version:
                slot.held = (version, make())
            return slot.held[1]
