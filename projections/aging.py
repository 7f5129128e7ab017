"""A cache that forgets what went unused for a whole age."""

from collections.abc import Iterator
from typing import Generic, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class Aging(Generic[K, V]):
    """Unlike a size limit, this never evicts a working set that is merely large, such as 4,000 open days."""

    def __init__(self) -> None:
        self._young: dict[K, V] = {}
        self._old: dict[K, V] = {}

    def get(self, key: K) -> V | None:
        value = self._young.get(key)
        if value is None and (value := self._old.pop(key, None)) is not None:
            self._young[key] = value
        return value

    def peek(self, key: K) -> V | None:
        """`get`, without counting as a use."""
        return self._young.get(key) or self._old.get(key)

    def put(self, key: K, value: V) -> V:
        self._young[key] = value
        return value

    def forget(self, key: K) -> None:
        self._young.pop(key, None)
        self._old.pop(key, None)

    def __iter__(self) -> Iterator[K]:
        yield from self._young
        yield from self._old

    def values(self) -> Iterator[V]:
        yield from self._young.values()
        yield from self._old.values()

    def age(self) -> None:
        self._young, self._old = {}, self._young
