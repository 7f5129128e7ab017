"""JSON that is not one event to a line: a list of events, indented events, or a reply from ISO-NE's web services."""

import json
import re
from collections.abc import Iterator

import msgspec

from tallywatt.events.errors import BadInput
from tallywatt.feeds.drafts import Draft, Encoded
from tallywatt.feeds.isone.replies import parse_reply
from tallywatt.feeds.isone.webservices import read_reply
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.source import Source

_REPLY = re.compile(r'\{\s*"(?:[A-Z]\w*|isone_web_services)"\s*:\s*([{\[]|""|null)|""\s*$')
_LIST_OR_INDENTED = re.compile(r"\[\s*[{\]]|\{[ \t]*[\r\n]")
_NO_DATA = re.compile(r"no data exists for this period\.*\s*$", re.IGNORECASE)
_CONTENT = re.compile(r"[^\s\x1a]")


def is_reply(source: Source) -> bool:
    return bool(_REPLY.match(source.opening))


def is_document(source: Source) -> bool:
    return bool(is_reply(source) or _LIST_OR_INDENTED.match(source.opening))


def _read(source: Source) -> Iterator[Draft | Encoded]:
    try:
        text = source.read_all().decode(source.encoding).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeError:
        raise source.undecodable() from None
    return read_reply(parse_reply(source.name, text)) if is_reply(source) else _pieces(source.name, text)


def _pieces(name: str, text: str) -> Iterator[Encoded]:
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
            yield Encoded(f"{name}, line {line}", piece)
        else:
            yield from (Encoded(f"{name}, event {n}", bytes(item)) for n, item in enumerate(items, 1))
        line += piece.count(b"\n")


DOCUMENT = Kind("JSON events, or a reply from ISO-NE's web services", Source, is_document, events=_read)
NO_DATA = Kind(
    "ISO-NE's word that it has no data", Source, lambda file: bool(_NO_DATA.match(file.opening)), lambda _: ()
)
