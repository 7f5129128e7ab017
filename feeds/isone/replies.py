"""The frame of a reply from ISO-NE's web services: one named list of records."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from tallywatt.events.calendar import Instant
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.drafts import located
from tallywatt.feeds.table import identifier

T = TypeVar("T")

_WRAPPER = "isone_web_services"  # Around the replies of the newer paths, whose lists also say their `market_day`.


@dataclass(frozen=True, slots=True)
class Item:
    """One record. Its numbers are still text, so that they are read exactly."""

    place: str
    number: int
    fields: object

    def get(self, *path: str) -> object:
        value = self.fields
        for name in path:
            value = value.get(name) if isinstance(value, dict) else None
        return None if value == "" else value

    def read(self, parse: Callable[[str], T], *path: str) -> T:
        with located(f"{self.place}, field `{'.'.join(path)}`"):
            if not isinstance(text := self.get(*path), str):
                raise BadInput("it is missing" if text is None else "it is not a single value")
            return parse(text.strip())

    def decimal(self, name: str) -> Decimal:
        return self.read(lambda text: cells.parse_number(text, "." if "," not in text else None), name)

    def time(self, name: str) -> Instant:
        return self.read(cells.parse_instant, name)

    def name(self, *path: str) -> str:
        return self.read(identifier, *path)

    def children(self, *path: str) -> list["Item"]:
        return [Item(self.place, self.number, fields) for fields in _listed(self.get(*path))]


@dataclass(frozen=True, slots=True)
class Reply:
    name: str  # Of a file, or the path that was asked for.
    titles: list[str]  # That path. Only it, or the file's name, tells preliminary prices from final ones.
    kind: str  # The name of one record, such as FiveMinLmp.
    records: list[Item]

    def place(self, number: int) -> str:
        return f"{self.name}, record {number}"

    def __iter__(self) -> Iterator[Item]:
        return iter(self.records)


def parse_reply(name: str, text: str, asked: bool = False) -> Reply:
    titles = [name] if asked else []
    try:
        document = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise BadInput(f"{name}: it is not valid JSON ({error})") from None
    if isinstance(document, dict) and list(document) == [_WRAPPER]:
        document = document[_WRAPPER]
    if document in ("", {}):
        return Reply(name, titles, "", [])
    if not isinstance(document, dict) or len(document) > 1:
        raise BadInput(f"{name}: a reply from ISO-NE's web services is an object with one member")
    [(root, content)] = document.items()
    kind = root.removesuffix("s")
    if isinstance(content, dict) and kind != root:
        if strays := [
            member for member in content if member not in (kind, "market_day") and not member.startswith("@")
        ]:
            raise BadInput(f"{name}: {cells.quoted(root)} holds {cells.quoted(strays[0])}, not {cells.quoted(kind)}")
        content = content.get(kind)
    records = [Item(f"{name}, record {number}", number, one) for number, one in enumerate(_listed(content), 1)]
    return Reply(name, titles, kind, records)


def _listed(content: object) -> list[object]:
    """One record arrives as an object, and none as an empty string."""
    if isinstance(content, list):
        return content
    return [content] if content else []
