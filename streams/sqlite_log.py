"""The embedded log: one SQLite file, synced before any append is acknowledged."""

import asyncio
import sqlite3
import threading
import time
from collections.abc import AsyncIterator, Callable, Sequence
from pathlib import Path
from typing import Any

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.log import Message, Positions

FORMAT = 1  # In SQLite's `user_version`.
BATCH = 20_000

_SCHEMA = f"""
BEGIN;
CREATE TABLE messages (position INTEGER PRIMARY KEY AUTOINCREMENT, logged_ms INTEGER NOT NULL, raw BLOB NOT NULL);
CREATE TABLE journals (id INTEGER PRIMARY KEY, journal TEXT NOT NULL, record BLOB NOT NULL);
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_BATCH_BYTES = 32_000_000
# SQLite remembers the highest position, so a log whose every row was deleted does not pass for a new one.
_END = "SELECT coalesce(max(seq) + 1, 0) FROM sqlite_sequence WHERE name = 'messages'"


class SqliteLog:
    def __init__(self, path: Path, appended: Callable[[], None] = lambda: None) -> None:
        self._path = path
        self._appended = appended
        self._lock = threading.Lock()
        try:
            self._database = sqlite3.connect(path, check_same_thread=False)
            (version,) = self._database.execute("PRAGMA user_version").fetchone()
            if version > FORMAT:
                raise BadInput(f"{path} is in format {version}, from a later release; this one reads {FORMAT}")
            self._database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON")
            if not version:
                self._database.executescript(_SCHEMA)
        except sqlite3.Error as error:
            raise BadInput(f"cannot open the log {path}: {error}") from None

    async def append(self, messages: Sequence[bytes]) -> None:
        def insert(database: sqlite3.Connection) -> None:
            (end,) = database.execute(_END).fetchone()
            last = database.execute("SELECT logged_ms FROM messages ORDER BY position DESC LIMIT 1").fetchone()
            (logged_ms,) = last or (0,)
            # Stamps never go back, even if the machine's clock does, so an as-of cut is always a start of the log.
            logged_ms = max(logged_ms, time.time_ns() // 1_000_000)
            rows = ((offset, logged_ms, raw) for offset, raw in enumerate(messages, end))
            database.executemany("INSERT INTO messages VALUES (?, ?, ?)", rows)

        await self._transaction(insert)
        self._appended()

    async def ends(self) -> Positions:
        ((end,),) = await self._query(_END)
        return {0: end}

    async def read(self, until: Positions) -> AsyncIterator[Sequence[Message]]:
        start = 0
        while start < until.get(0, 0):
            messages = await self.fetch(start, until[0])
            yield messages
            start += len(messages)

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
            raise Unavailable(f"the log {self._path} has been trimmed: messages from {start} on are missing")
        return messages

    async def keep(self, journal: str, record: bytes) -> None:
        await self._query("INSERT INTO journals (journal, record) VALUES (?, ?)", journal, record)

    async def kept(self, journal: str) -> list[bytes]:
        return [
            row[0] for row in await self._query("SELECT record FROM journals WHERE journal = ? ORDER BY id", journal)
        ]

    async def close(self) -> None:
        with self._lock:
            self._database.close()

    async def _query(self, statement: str, *arguments: object) -> Any:
        return await self._transaction(lambda database: database.execute(statement, arguments).fetchall())

    async def _transaction(self, work: Callable[[sqlite3.Connection], Any]) -> Any:
        def locked() -> Any:
            try:
                with self._lock, self._database:
                    return work(self._database)
            except sqlite3.Error as error:
                raise Unavailable(f"the log {self._path} cannot be used: {error}") from None

        return await asyncio.to_thread(locked)
