"""XML files as a tree without namespaces. A document type is refused, since entities can read files or fill memory."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from tallywatt.events.calendar import Instant
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.drafts import located
from tallywatt.feeds.source import Source

T = TypeVar("T")


@dataclass(frozen=True)
class Node:
    element: Element
    place: str

    @property
    def tag(self) -> str:
        return self.element.tag.rpartition("}")[2]

    def all(self, tag: str = "*") -> Iterator["Node"]:
        """The elements of this name, at any depth."""
        for number, element in enumerate(self.element.iterfind(f".//{{*}}{tag}"), 1):
            yield Node(element, f"{self.place}, {element.tag.rpartition('}')[2]} {number}")

    def text(self, name: str) -> str:
        """An attribute, or else the text of an element. Empty if there is neither."""
        return (self.element.get(name) or self.element.findtext(f".//{{*}}{name}") or "").strip()

    def read(self, parse: Callable[[str], T], name: str) -> T:
        with located(f"{self.place}, `{name}`"):
            if not (text := self.text(name)):
                raise BadInput("it is missing")
            return parse(text)

    def number(self, name: str) -> Decimal:
        return self.read(cells.parse_number, name)

    def time(self, name: str) -> Instant:
        return self.read(cells.parse_instant, name)


def has_element(source: Source, pattern: str) -> bool:
    """Whether the file is XML with an element of such a name near its beginning."""
    return source.opening.startswith("<") and bool(re.search(rf"<([\w.-]+:)?({pattern})[\s/>]", source.opening))


def parsed(source: Source) -> Node:
    try:
        return Node(ElementTree.fromstring(source.read_all().lstrip(), forbid_dtd=True), source.name)
    except DefusedXmlException:
        raise BadInput(
            f"{source.name}: it declares a document type or an entity, which ISO-NE's XML never does"
        ) from None
    except (ParseError, LookupError, ValueError) as error:
        raise BadInput(f"{source.name}: it is not well-formed XML ({error})") from None


def own_name(source: Source, identifier: str) -> str:
    """A resource goes by ISO-NE's id, unless the mapping gives that a name."""
    return source.tables.mapping.of(source.name.rpartition("/")[2]).names.get(identifier, identifier)
