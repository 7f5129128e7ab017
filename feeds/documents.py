"""JSON that is not one event to a line: a list of events, indented events, or a reply from ISO-NE's web services."""

import json
import re
from collections.abc import Iterator

import msgspec

from tallywatt.events.base import Event
from tallywatt.events.codec import decode
from tallywatt.events.errors import BadInput
from tallywatt.feeds.drafts import Check, checked, finished
from tallywatt.feeds.isone.replies import parse_reply
from tallywatt.feeds.isone.webservices import read_reply
from tallywatt.feeds.source import Source

_REPLY = re.compile(r'\{\s*"[A-Z]\w*"\s*:\s*([{\[]|""|null)|""\s*$')
_LIST_OR_INDENTED = re.compile(r"\[\s*[{\]]|\{[ \t]*[\r\n]")
_CONTENT = re.compile(r"[^\s\x1a]")


def is_document(opening: str) -> bool:
    return bool(_REPLY.match(opening) or _LIST_OR_INDENTED.match(opening))


def read_document(source: Source, check: Check | None) -> Iterator[Event]:
    try:
        text = source.read_all().decode(source.encoding).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeError:
        raise source.undecodable() from None
    if _REPLY.match(source.opening):
        yield from finished(read_reply(parse_reply(source.name, text)), check)
        return
    for place, raw in _pieces(source.name, text):
        yield checked(f"{source.name}, {place}", decode, raw, check)


def _pieces(name: str, text: str) -> Iterator[tuple[str, bytes]]:
    """The text of each event, for the codec to read."""
    decoder, end, line = json.JSONDecoder(parse_int=str, parse_float=str), 0, 1
    while found := _CONTENT.search(text, end):
        line += text.count("\n", end, found.start())
        try:
            end = decoder.raw_decode(text, found.start())[1]
            piece = text[found.start() : end].encode()
            items = msgspec.json.decode(piece, type=list[msgspec.Raw]) if piece.startswith(b"[") else None
        except (ValueError, RecursionError, msgspec.DecodeError) as error:
            raise BadInput(f"{name}: it is not valid JSON ({error})") from None
        if items is None:
            yield f"line {line}", piece
        else:
            yield from ((f"event {number}", bytes(item)) for number, item in enumerate(items, 1))
        line += piece.count(b"\n")
