"""The parts of a query that several routes share."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, TypeVar

from msgspec import Meta, Struct

from tallywatt.events.calendar import Day, day_on
from tallywatt.events.errors import BadInput
from tallywatt.web.access import Access

T = TypeVar("T")

Words = Annotated[str, Meta(max_length=200)]


class Paged(Struct, kw_only=True, forbid_unknown_fields=True):
    offset: Annotated[int, Meta(ge=0)] = 0
    limit: Annotated[int, Meta(ge=0, description="The most rows to give. 0 gives all.")] = 100

    def page(self, rows: Sequence[T]) -> list[T]:
        return list(rows[self.offset : self.offset + self.limit if self.limit else None])


class Holdings(Paged, kw_only=True):
    """Whose figures to give, for which Operating Day."""

    day: date
    participant: Words = ""
    subaccount: Words = ""
    search: Annotated[Words, Meta(description="Words that the resource, its name or its participant must hold.")] = ""

    def takes(self, access: Access, participant: str, subaccount: str) -> bool:
        return (
            access.sees(participant) and self.participant in ("", participant) and self.subaccount in ("", subaccount)
        )

    def finds(self, *texts: str) -> bool:
        if not self.search:
            return True
        searched = " ".join(texts).casefold()
        return all(word in searched for word in self.search.casefold().split())


def operating_day(day: date) -> Day:
    if not 2000 <= day.year < 2100:
        raise BadInput(f"query: {day} is not between 2000 and 2099")
    return day_on(day)
