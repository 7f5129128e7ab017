"""Alerts about a past day's final amount that moves."""

import hashlib
import time
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import msgspec
import zstandard
from msgspec import Struct

from tallywatt.engine.lines import Line, LineKey, Status
from tallywatt.engine.money import ZERO, cents
from tallywatt.events.calendar import HOUR, Day, period_named
from tallywatt.events.errors import BadInput
from tallywatt.projections.log import ALERT_FINALS, Log
from tallywatt.web.alerts.message import Message
from tallywatt.web.alerts.outbox import Outbox
from tallywatt.web.alerts.topic import Look, Topic, counted, dollars, listed, plain

FORMAT = 1
_LOADING_SECONDS = 3  # A day that has changed more recently may still be loading, so its lines are not noted yet.
_DAYS_AT_ONCE = 7  # After a start every day is compared, and that must not hold up other alerts.
_MOST_ROWS = 200  # In a webhook's facts.


class _Noted(Struct):
    """A day's final amounts as last told or first seen. The journal holds these, compressed. A day's last counts."""

    format: int
    day: str
    since: int  # When the day was first noted.
    serial: int
    amounts: list[tuple[LineKey, Decimal]]


class _Move(NamedTuple):
    key: LineKey
    before: Decimal
    after: Decimal
    status: Status


class FinalAlerts(Topic):
    def __init__(self, least_move: Decimal) -> None:
        self._least_move = least_move
        self._noted: dict[str, bytes] = {}
        self._first_seen: dict[str, tuple[object, float]] = {}  # Each day's present version, and since when.
        self._done: dict[str, object] = {}  # The version at which each day was last compared and noted.
        self._unsaved: dict[str, tuple[object, bytes | None]] = {}

    async def resume(self, log: Log) -> None:
        self._noted = {_unpacked(record).day: record for record in await log.kept(ALERT_FINALS)}
        self._done = {}

    def messages(self, look: Look) -> Iterator[tuple[Outbox, Message]]:
        self._unsaved, moves, serials = {}, [], []
        for day, version, loaded in self._changed_days(look)[:_DAYS_AT_ONCE]:
            old = _unpacked(self._noted[day]) if day in self._noted else _Noted(FORMAT, day, int(time.time()), 0, [])
            lines = look.view.positions.periods([day])[day].lines
            moved = [move for move in _moves(old, lines) if abs(move.after - move.before) >= self._least_move]
            final = {line.key: line.amount for line in lines if loaded and line.quality.status == "final"}
            amounts = final | dict(old.amounts) | {move.key: move.after for move in moved}
            new = _Noted(FORMAT, day, old.since, old.serial + 1, sorted(amounts.items()))
            record = zstandard.compress(msgspec.json.encode(new)) if new.amounts != old.amounts else None
            self._unsaved[day] = (version if loaded else None, record)
            moves += moved
            serials += [(day, old.serial)] if moved else []
        for outbox in look.outboxes:
            if own := [move for move in moves if outbox.address.hears_of(move.key[0])]:
                yield outbox, _message(look, outbox, own, serials)

    async def queued(self, log: Log) -> None:
        for day, (version, record) in self._unsaved.items():
            if record:
                await log.keep(ALERT_FINALS, record)
                self._noted[day] = record
            self._done[day] = version

    def _changed_days(self, look: Look) -> list[tuple[str, object, bool]]:
        """The past days to compare, last changed first, each with its version and whether it has come to rest."""
        changed: list[tuple[str, object, bool]] = []
        for name, count in sorted(look.view.positions.versions().items(), key=lambda item: -item[1]):
            period, version = period_named(name), (look.view.generation.number, count)
            if not isinstance(period, Day) or period.end > look.now or self._done.get(name) == version:
                continue
            if self._first_seen.get(name, (None,))[0] != version:
                self._first_seen[name] = (version, time.monotonic())
            loaded = time.monotonic() - self._first_seen[name][1] >= _LOADING_SECONDS
            if loaded or name in self._noted:
                changed.append((name, version, loaded))
        return changed


def _moves(noted: _Noted, lines: Sequence[Line]) -> Iterator[_Move]:
    """A final zero is not listed, so a new line may be a move or more history.

    It counts as a move if its resource had other final lines, on a day that was noted over an hour ago.
    """
    before, now = dict(noted.amounts), {line.key: line for line in lines}
    known = {key[:2] for key in before} if time.time() - noted.since > HOUR else set()
    for key in sorted(before.keys() | now.keys()):
        line = now.get(key) or Line(*key[:4], cents(ZERO), subaccount=key[4])
        if key in before or (key[:2] in known and line.quality.status == "final"):
            yield _Move(key, before.get(key, cents(ZERO)), line.amount, line.quality.status)


def _message(look: Look, outbox: Outbox, moves: list[_Move], serials: Sequence[tuple[str, int]]) -> Message:
    moves.sort(key=lambda move: -abs(move.after - move.before))
    net = sum((move.after - move.before for move in moves), ZERO)
    text = [
        f"{' '.join(filter(None, key[:4]))}: {dollars(before)} became {dollars(after)} ({status})"
        for key, before, after, status in moves
    ]
    names = ("participant", "resource", "line", "period", "subaccount", "before", "after", "status")
    rows = [dict(zip(names, (*move.key, *move[1:]), strict=True)) for move in moves[:_MOST_ROWS]]
    return Message(
        "final_amount_moved",
        hashlib.sha256(msgspec.json.encode([sorted(serials), moves])).hexdigest(),
        f"{counted(len(moves), 'final amount')} moved by {dollars(net)}",
        "\n".join(listed(text)),
        look.link(outbox, "portfolio", day=moves[0].key[3]),
        facts=plain(change=net, rows=rows),
    )


def _unpacked(record: bytes) -> _Noted:
    fields = msgspec.json.decode(zstandard.decompress(record))
    if fields["format"] > FORMAT:
        raise BadInput("the journal of final amounts is in the format of a later release")
    return msgspec.convert(fields, _Noted)
