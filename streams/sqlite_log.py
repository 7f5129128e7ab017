"""The embedded log: one SQLite file, synced before any append is acknowledged."""

import asyncio
import shutil
import sqlite3
import threading
from collections.abc import AsyncIterator, Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.log import Message, Positions, Trimmed, now_ms

FORMAT = 1  # In SQLite's `user_version`.
BATCH = 20_000

_DURABLE = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;"
_SCHEMA = f"""
BEGIN;
CREATE TABLE messages (position INTEGER PRIMARY KEY AUTOINCREMENT, logged_ms INTEGER NOT NULL, raw BLOB NOT NULL);
CREATE TABLE journals (id INTEGER PRIMARY KEY, journal TEXT NOT NULL, record BLOB NOT NULL);
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_BATCH_BYTES = 32_000_000
_LEAST_FREE_BYTES = 64_000_000  # The largest request, which SQLite writes twice.
# SQLite remembers the highest position, so a log whose every row was deleted does not pass for a new one.
_END = "SELECT coalesce(max(seq) + 1, 0) FROM sqlite_sequence WHERE name = 'messages'"


class SqliteLog:
    def __init__(self, path: Path, appended: Callable[[], None] = lambda: None, read_only: bool = False) -> None:
        self._path = path
        self._appended = appended
        self._lock = threading.Lock()
        self._write_failed = False
        try:
            address = f"{path.resolve().as_uri()}?mode={'ro' if read_only else 'rwc'}"
            self._database = sqlite3.connect(address, uri=True, check_same_thread=False)
            (version,) = self._database.execute("PRAGMA user_version").fetchone()
            if version > FORMAT:
                raise BadInput(f"{path} is in format {version}, from a later release; this one reads {FORMAT}")
            if not read_only:
                self._database.executescript(_DURABLE if version else _DURABLE + _SCHEMA)
        except sqlite3.Error as error:
            raise BadInput(f"cannot open the log {path}: {error}") from None
        self._file = path.stat().st_ino

    async def append(self, messages: Sequence[bytes]) -> None:
        def insert(database: sqlite3.Connection) -> None:
            last = database.execute("SELECT logged_ms FROM messages ORDER BY position DESC LIMIT 1").fetchone()
            # Stamps never go back, even if the machine's clock does, so an as-of cut is always a start of the log.
            logged_ms = max(*(last or (0,)), now_ms())
            _insert(database, ((logged_ms, raw) for raw in messages))

        await self._write(insert)
        self._appended()

    async def put(self, messages: Sequence[Message]) -> None:
        await self._write(lambda database: _insert(database, ((one.logged_ms, one.raw) for one in messages)))

    async def ends(self) -> Positions:
        ((end,),) = await self._query(_END)
        return {0: end}

    async def read(self, until: Positions, start: Positions | None = None) -> AsyncIterator[Sequence[Message]]:
        offset = start.get(0, 0) if start else 0
        while offset < until.get(0, 0):
            messages = await self.fetch(offset, until[0])
            yield messages
            offset += len(messages)

    async def at(self, partition: int, offset: int) -> Message:
        return (await self.fetch(offset, offset + 1))[0]

    async def fetch(self, start: int, end: int) -> list[Message]:
        """The first batch of the messages from `start` to `end`, which must not be past the log's end."""

        def select(database: sqlite3.Connection) -> list[Message]:
            query = "SELECT position, logged_ms, raw FROM messages WHERE position >= ? AND position < ?"
            messages, size = [], 0
            for position, logged_ms, raw in database.execute(query, (start, min(end, start + BATCH))):
                messages.append(Message(0, position, logged_ms, raw))
                if (size := size + len(raw)) > _BATCH_BYTES:
                    break
            return messages

        messages: list[Message] = await self._transaction(select)
        if not messages or messages[-1].offset != start + len(messages) - 1:
            raise Trimmed(f"the log {self._path} has been trimmed: messages from {start} on are missing")
        return messages

    async def keep(self, journal: str, record: bytes) -> None:
        statement = "INSERT INTO journals (journal, record) VALUES (?, ?)"
        await self._write(lambda database: database.execute(statement, (journal, record)))

    async def kept(self, journal: str) -> list[bytes]:
        return [
            row[0] for row in await self._query("SELECT record FROM journals WHERE journal = ? ORDER BY id", journal)
        ]

    async def journals(self) -> list[str]:
        return [name for (name,) in await self._query("SELECT DISTINCT journal FROM journals ORDER BY journal")]

    async def check(self) -> None:
        if (await self.ends())[0]:
            await self.fetch(0, 1)
        if (free := shutil.disk_usage(self._path).free) < _LEAST_FREE_BYTES:
            raise Unavailable(f"the disk of the log {self._path} is all but full: {free // 10**6} MB are free")
        if self._write_failed:  # A quota or a failing disk does not show in the free space. This write changes nothing.
            await self._write(lambda database: database.execute(f"PRAGMA user_version = {FORMAT}"))

    async def make_one_file(self) -> None:
        """Fold the write-ahead log in, so that the file can be moved alone, and read from a read-only disk."""
        await self._query("PRAGMA journal_mode = DELETE")

    async def close(self) -> None:
        with self._lock:
            self._database.close()

    async def _query(self, statement: str, *arguments: object) -> Any:
        return await self._transaction(lambda database: database.execute(statement, arguments).fetchall())

    async def _write(self, work: Callable[[sqlite3.Connection], object]) -> None:
        def alone(database: sqlite3.Connection) -> None:
            database.execute("BEGIN IMMEDIATE")  # A restore writes from another process.
            work(database)

        try:
            await self._transaction(alone)
        except Unavailable:
            self._write_failed = True
            raise
        self._write_failed = False

    async def _transaction(self, work: Callable[[sqlite3.Connection], Any]) -> Any:
        def locked() -> Any:
            try:
                # SQLite would go on with the file that it has open, and all that it wrote there would be lost.
                if not self._path.exists() or self._path.stat().st_ino != self._file:
                    raise Unavailable(f"the log {self._path} was deleted or replaced while in use; stop this server")
                with self._lock, self._database:
                    return work(self._database)
            except (sqlite3.Error, OSError) as error:
                raise Unavailable(f"the log {self._path} cannot be used: {error}") from None

        return await asyncio.to_thread(locked)


def _insert(database: sqlite3.Connection, stamped: Iterable[tuple[int, bytes]]) -> None:
    (end,) = database.execute(_END).fetchone()
    rows = ((offset, logged_ms, raw) for offset, (logged_ms, raw) in enumerate(stamped, end))
    database.executemany("INSERT INTO messages VALUES (?, ?, ?)", rows)
