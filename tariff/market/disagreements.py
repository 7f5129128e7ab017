"""The table in which a rule notes that a participant's own data replaced a report's copy, for `reconcile`."""

from collections.abc import Iterator
from typing import NamedTuple

from tallywatt.engine.money import Dollars, MWh
from tallywatt.engine.working import Row
from tallywatt.events.calendar import Instant

TABLE = "replaced_copies"


class Replaced(NamedTuple):
    participant: str
    report: str
    line: str
    quantity: str  # What it is, in words.
    hour: Instant | None  # None for the whole day.
    own: MWh
    stated: MWh
    effect: Dollars | None  # On `line`: its amount by `own`, less that by `stated`. None if a price or pool is lacking.
    source: str = "data"  # What the participant would call its own figure.
    resource: str = ""  # If the MWh are those of a whole resource, and not the participant's share.

    def rows(self) -> Iterator[Row]:
        if self.own != self.stated:
            yield self._asdict()
