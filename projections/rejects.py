"""Messages that were no valid events. The log holds them whole; this is the list, with reasons."""

import hashlib
from collections.abc import Iterator

import msgspec

from tallywatt.events.book import Book
from tallywatt.events.catalog.control import RejectDismissed
from tallywatt.projections.generation import Command, Generation, pairs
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


def rejecting(generation: Generation, message: Message, reason: str) -> Iterator[Command]:
    raw = message.raw
    text = raw[:_SHOWN_BYTES].decode(errors="replace")
    reject = Reject(reject_id(raw), reason, text, len(raw), message.partition, message.offset, message.logged_ms)
    yield "HSET", generation.key("rejects"), reject.id, msgspec.msgpack.encode(reject)
    yield "ZADD", generation.key("rejected-at"), "GT", message.logged_ms, reject.id


def dismissing(generation: Generation, message: Message, dismissal: RejectDismissed) -> Command:
    return "ZADD", generation.key("dismissed-at"), "GT", message.logged_ms, dismissal.reject


def dismissed_ids(generation: Generation, book: Book) -> set[str]:
    """From the book `DISMISSED`. A dismissal does not cover a copy of the message that was logged after it."""
    _, replies = generation.read(
        ("ZRANGE", generation.key(name), 0, -1, "WITHSCORES") for name in ("rejected-at", "dismissed-at")
    )
    rejected_ms, dismissed_ms = ({name.decode(): float(ms) for name, ms in pairs(reply)} for reply in replies)
    standing = (fact.value.reject for fact in book.records(RejectDismissed).values() if not fact.event.retracted)
    return {name for name in standing if rejected_ms.get(name, 0) <= dismissed_ms.get(name, 0)}


def last_rejected(generation: Generation) -> tuple[bytes, ...]:
    """It differs after each reject, a repeated one too."""
    _, (newest,) = generation.read([("ZRANGE", generation.key("rejected-at"), -1, -1, "WITHSCORES")])
    return tuple(newest)


def read_rejects(generation: Generation) -> list[Reject]:
    """Newest first, dismissed or not."""
    _, (stored,) = generation.read([("HVALS", generation.key("rejects"))])
    rejects = [msgspec.msgpack.decode(encoded, type=Reject) for encoded in stored]
    return sorted(rejects, key=lambda reject: (reject.logged_ms, reject.offset), reverse=True)
