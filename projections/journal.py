"""The journal of generations: one record for each that was ever begun, and for each end of a restore.

A record's place is its generation's number, so that numbers, and the versions made from them, keep rising when Redis
is lost. Each record also carries the log's eras so far.
"""

import asyncio
import secrets
from collections.abc import Sequence

import msgspec

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.eras import NEW_LOG, OLD_LOG, Era, Eras
from tallywatt.projections.generation import Generation
from tallywatt.projections.log import Log, now_ms
from tallywatt.projections.progress import read_progress
from tallywatt.projections.store import Origin

JOURNAL = "generations"
FORMAT = 2  # A record in format 1 is `v1:` and a random token.


class Entry(msgspec.Struct, frozen=True, omit_defaults=True):
    format: int
    token: str
    eras: Eras
    begins_restore: bool = False
    ends_restore: str = ""  # The token of the entry that began it.

    @classmethod
    def new(cls, eras: Eras, begins_restore: bool = False, ends_restore: str = "") -> "Entry":
        return cls(FORMAT, secrets.token_hex(8), eras, begins_restore, ends_restore)

    async def keep(self, log: Log) -> None:
        await log.keep(JOURNAL, msgspec.json.encode(self))


class Journal:
    def __init__(self, records: Sequence[bytes]) -> None:
        self.entries = list(map(_decoded, records))

    @property
    def eras(self) -> Eras:
        """An earlier release may write a record during an upgrade, which changes nothing."""
        stated = (entry.eras for entry in reversed(self.entries) if entry.eras)
        return next(stated, OLD_LOG if self.entries else NEW_LOG)

    def eras_with(self, live_clock: bool | None) -> Eras:
        """The eras, if the clock is to run this way from now on. None leaves it as it is."""
        last = self.eras[-1]
        live_clock = last.live_clock if live_clock is None else live_clock
        if not self.entries:  # Nothing has been settled yet, so there is no past to keep.
            return (Era(0, live_clock),)
        if last == Era(last.since_ms, live_clock):
            return self.eras
        return (*self.eras, Era(max(now_ms(), last.since_ms), live_clock))

    def number_of(self, token: str) -> int:
        """The generation's number, or 0 if it is not of this log."""
        return next((number for number, entry in enumerate(self.entries, 1) if entry.token == token), 0)

    def vouches_for(self, number: int, origin: Origin) -> bool:
        """Whether that generation was begun on this log, and reads it as every other reader does."""
        restored_since = self.restoring or any(entry.ends_restore for entry in self.entries[number:])
        return self.number_of(origin.token) == number and origin.eras == self.eras and not restored_since

    @property
    def restoring(self) -> bool:
        begun = {entry.token for entry in self.entries if entry.begins_restore}
        return bool(begun - {entry.ends_restore for entry in self.entries})

    def require_whole(self) -> None:
        if self.restoring:
            raise Unavailable(
                "a restore into this log has not finished. If it has failed, restore again into an empty log"
            )


async def read_journal(log: Log) -> Journal:
    return Journal(await log.kept(JOURNAL))


async def require_vouched(generation: Generation, log: Log) -> None:
    """Condemn the generation, which raises `Stale`, unless the log's journal vouches for it."""
    origin = (await asyncio.to_thread(read_progress, generation)).origin
    if not (await read_journal(log)).vouches_for(generation.number, origin):
        await asyncio.to_thread(generation.condemn, "the positions were begun on another log, or before a restore")


def _decoded(record: bytes) -> Entry:
    if record.startswith(b"v1:"):
        return Entry(1, record.decode(), ())
    try:
        entry = msgspec.json.decode(record, type=Entry)
    except msgspec.DecodeError:
        entry = None
    if entry is None or entry.format != FORMAT:
        raise BadInput(f"the journal of generations has a record that is not in format {FORMAT}; use a later release")
    return entry
