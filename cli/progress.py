"""Progress on standard error, for work that takes long enough to need it."""

import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

import click

T = TypeVar("T")

_EVERY_SECONDS = 2


class Progress:
    def __init__(self) -> None:
        self._shown_at = time.monotonic()

    def show(self, text: str) -> None:
        if time.monotonic() - self._shown_at > _EVERY_SECONDS:
            self._shown_at = time.monotonic()
            click.echo(text, err=True)

    def counting(self, verb: str, items: Iterable[T]) -> Iterator[T]:
        for count, item in enumerate(items, 1):
            if not count % 10_000:
                self.show(f"{verb} {count:,} events")
            yield item
