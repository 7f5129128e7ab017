"""Backups. A backup is an embedded log with a manifest, so taking one and restoring one are the same copy.

Offsets change in a copy, and a stored run names the offsets that it read up to. So the messages are copied run by run,
and each run then takes the offsets at which the copy stood.
"""

import hashlib
import logging
import tempfile
from collections.abc import Callable, Mapping, Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

import msgspec

from tallywatt.analysis.runs.run import decode_run
from tallywatt.events.catalog.control import ClockTicked
from tallywatt.events.codec import decode
from tallywatt.events.errors import BadInput, InvalidEvent, Unavailable
from tallywatt.projections.journal import JOURNAL, Entry, Journal, read_journal
from tallywatt.projections.log import RUNS, Log, Positions, closing
from tallywatt.streams.sqlite_log import SqliteLog

logger = logging.getLogger(__name__)

FORMAT = 1
_MANIFEST = "backup"  # The journal that holds it.

Progress = Callable[[int], None]  # Is told how many messages have been copied.


class Manifest(msgspec.Struct, frozen=True):
    format: int
    taken_at: datetime
    software: str
    messages: int
    runs: int
    digest: str

    def __str__(self) -> str:
        runs = f"{self.runs:,} stored run{'' if self.runs == 1 else 's'}"
        return f"{self.messages:,} messages and {runs}, as of {self.taken_at:%Y-%m-%d %H:%M:%S} UTC"


class _Stamp(msgspec.Struct):
    format: int


async def back_up(log: Log, path: Path, progress: Progress = lambda _: None) -> Manifest:
    """The file appears only once it is whole."""
    taken_at, journals = datetime.now(UTC), await _journals(log)
    Journal(journals.get(JOURNAL, [])).require_whole()
    try:
        with tempfile.TemporaryDirectory(prefix=f".{path.name}-", dir=path.parent) as folder:
            async with closing(SqliteLog(partial := Path(folder) / "partial")) as copy:
                count = await _copy(log, journals, copy, progress)
                runs = len(journals.get(RUNS, []))
                manifest = Manifest(FORMAT, taken_at, version("tallywatt"), count, runs, await _digest(copy))
                await copy.keep(_MANIFEST, msgspec.json.encode(manifest))
                await copy.make_one_file()
            partial.chmod(0o600)
            partial.replace(path)
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None
    return manifest


async def check_backup(path: Path) -> Manifest:
    """Raises `BadInput` unless the file is a whole backup."""
    try:
        async with closing(SqliteLog(path, read_only=True)) as backup:
            if not (records := await backup.kept(_MANIFEST)):
                raise BadInput(f"{path} was not made by `tallywatt backup`")
            if (stamp := msgspec.json.decode(records[-1], type=_Stamp).format) != FORMAT:
                raise BadInput(f"{path} is a backup in format {stamp}, from a later release; this one reads {FORMAT}")
            manifest = msgspec.json.decode(records[-1], type=Manifest)
            if await _digest(backup) != manifest.digest:
                raise BadInput(f"the backup {path} is damaged: it no longer has its digest")
    except (Unavailable, msgspec.DecodeError, TypeError) as error:  # A damaged column may hold any type.
        raise BadInput(f"the backup {path} is damaged: {error}") from None
    return manifest


async def restore(path: Path, log: Log, progress: Progress = lambda _: None) -> None:
    """Copy a checked backup into a log that holds no events yet. Servers may be running on it."""
    if await _events_in(log) or any(name != JOURNAL for name in await _journals(log)):
        raise BadInput("the log already holds events or runs; restore into a new --data-dir or --prefix")
    before = await read_journal(log)
    before.require_whole()
    # From this entry until the one that ends it, no position is settled from what would be only part of the log.
    begun = Entry.new(before.eras, begins_restore=True)
    await begun.keep(log)
    async with closing(SqliteLog(path, read_only=True)) as backup:
        journals = await _journals(backup)
        await _copy(backup, journals, log, progress)
        if journals.get(RUNS) and await _events_in(log) != await _events_in(backup):
            raise Unavailable(
                "other events came in during the restore, and the stored runs would replay them. Stop the producers, "
                "save those events with `tallywatt export`, and restore again into an empty log"
            )
    live_clock = before.eras[-1].live_clock if before.entries else None
    await Entry.new(Journal(journals.get(JOURNAL, [])).eras_with(live_clock), ends_restore=begun.token).keep(log)


async def _journals(log: Log) -> dict[str, list[bytes]]:
    """The runs are read first, since all that a run refers to was written before it."""
    runs = await log.kept(RUNS) if RUNS in await log.journals() else []
    others = {name: await log.kept(name) for name in await log.journals() if name not in (RUNS, _MANIFEST)}
    return {name: records for name, records in (others | {RUNS: runs}).items() if records}


async def _copy(source: Log, journals: Mapping[str, Sequence[bytes]], target: Log, progress: Progress) -> int:
    """Returns the number of messages."""
    ends, count = await source.ends(), 0
    copied = dict.fromkeys(ends, 0)

    async def copy_until(until: Positions) -> None:
        nonlocal count
        until = {at: max(done, min(until.get(at, 0), ends[at])) for at, done in copied.items()}
        async for batch in source.read(until, dict(copied)):
            await target.put(batch)
            progress(count := count + len(batch))
        copied.update(until)

    records = list(journals.get(RUNS, []))
    runs = [decode_run(record, "a record in the journal of runs") for record in records]
    for index, run in sorted(enumerate(runs), key=lambda pair: sum(pair[1].positions.values())):
        await copy_until(read := {int(at): end for at, end in run.positions.items()})
        if any(read.get(at, 0) != copied.get(at, 0) for at in read.keys() | copied.keys()):
            logger.warning("run %s keeps its lines, but the events that it read cannot be told apart", run.name)
        positions = {str(at): end for at, end in sorted((await target.ends()).items())}
        # Only this field is decoded and changed, so that the rest stays exactly as its release wrote it.
        fields = msgspec.json.decode(records[index], type=dict[str, msgspec.Raw])
        records[index] = msgspec.json.encode({**fields, "positions": positions})
    await copy_until(ends)
    for name, kept in {**journals, RUNS: records}.items():
        for record in kept:
            await target.keep(name, record)
    return count


async def _events_in(log: Log) -> int:
    """Without the clock's ticks, which a running server logs by itself."""
    count = 0
    async for batch in log.read(await log.ends()):
        count += sum(not _is_tick(message.raw) for message in batch)
    return count


def _is_tick(raw: bytes) -> bool:
    try:
        return b"clock_ticked" in raw and type(decode(raw)) is ClockTicked
    except InvalidEvent:
        return False


async def _digest(log: SqliteLog) -> str:
    digest = hashlib.sha256()
    async for batch in log.read(await log.ends()):
        for message in batch:
            digest.update(b"%d %d %b" % (message.logged_ms, len(message.raw), message.raw))
    for name, records in sorted((await _journals(log)).items()):
        for record in records:
            digest.update(b"%b %d %b" % (name.encode(), len(record), record))
    return digest.hexdigest()
