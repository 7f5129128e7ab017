"""Messages that were no valid events. The log holds them whole; this is the list, with reasons."""

import hashlib

import msgspec

from tallywatt.events.book import Book
from tallywatt.events.catalog.control import RejectDismissed
from tallywatt.projections.generation import Command, Generation
from tallywatt.projections.log import Message

_SHOWN_BYTES = 16_000


class Reject(msgspec.Struct, frozen=True):
    id: str  # A digest of the message, so that it is the same in a rebuilt or moved log.
    reason: str
    text: str
    size: int  # In bytes. `text` is only the start of a large message.
    partition: int
    offset: int
    logged_ms: int


def reject_id(raw: bytes) -> str:
    return hashlib.sha256(raw).hexdigest()[:20]


def rejecting(generation: Generation, message: Message, reason: str) -> Command:
    raw = message.raw
    text = raw[:_SHOWN_BYTES].decode(errors="replace")
    reject = Reject(reject_id(raw), reason, text, len(raw), message.partition, message.offset, message.logged_ms)
    return "HSET", generation.key("rejects"), reject.id, msgspec.msgpack.encode(reject)


def dismissed_ids(book: Book) -> set[str]:
    """From the book `DISMISSED`."""
    return {fact.value.reject for fact in book.records(RejectDismissed).values() if not fact.event.retracted}


def read_rejects(generation: Generation) -> list[Reject]:
    """Newest first, dismissed or not."""
    _, (stored,) = generation.read([("HVALS", generation.key("rejects"))])
    rejects = [msgspec.msgpack.decode(encoded, type=Reject) for encoded in stored]
    return sorted(rejects, key=lambda reject: (reject.logged_ms, reject.offset), reverse=True)
