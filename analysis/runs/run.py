"""A stored settlement run. Its JSON is a lasting format, which docs/resettlement.md describes."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import TypeAlias

import msgspec
from msgspec import Struct

from tallywatt.analysis.daily import selected
from tallywatt.analysis.statement import Selection
from tallywatt.engine.lines import Line, Missing, Part, Quality, Scope, Status
from tallywatt.events.calendar import eastern, instant, period_named
from tallywatt.events.errors import BadInput

FORMAT = 1
NAME_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$"

# For each partition of the log, the offset of the first message that was not read.
Positions: TypeAlias = dict[str, int]


class NoSuchRun(BadInput):
    pass


class NameTaken(BadInput):
    def __init__(self, name: str) -> None:
        super().__init__(f"a run named {name!r} is already stored, and a run never changes; choose another name")


class ParameterInForce(Struct, frozen=True):
    name: str
    first_day: date
    last_day: date
    value: Decimal | bool
    overridden: bool  # By a `parameter_set` event.


class Run(Struct, frozen=True, kw_only=True):
    """All of a run but its lines."""

    format: int
    name: str
    stored_at: datetime
    scope: Scope
    periods: tuple[str, ...]
    positions: Positions
    as_of: datetime | None
    now: datetime | None
    # If there was no clock: the real time, before which a period had to end to be final. Older runs have none.
    wall_clock: datetime | None = None
    rules: str
    software: str
    parameters: tuple[ParameterInForce, ...]
    line_count: int
    incomplete_count: int
    digest: str

    def covers(self, period: str) -> bool:
        """Whether the run was for this period, and the period had begun."""
        begun = self.now is None or period_named(period).start < instant(self.now)
        return begun and Selection(periods=self.periods).takes_period(period)


class StoredPart(Struct, frozen=True, omit_defaults=True):
    hour_start: datetime
    amount: Decimal
    reason: str = ""


class StoredLine(Struct, frozen=True, omit_defaults=True):
    """A `Line` with named fields, so that the engine's own struct can change and old runs still load."""

    participant: str
    resource: str
    line: str
    period: str
    subaccount: str
    amount: Decimal
    status: Status
    missing: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    parts: tuple[StoredPart, ...] = ()
    days: tuple[Decimal, ...] = ()

    @classmethod
    def of(cls, line: Line) -> "StoredLine":
        parts = tuple(StoredPart(eastern(part.hour), part.amount, part.reason) for part in line.parts)
        quality = line.quality
        return cls(*line.key, line.amount, quality.status, quality.missing_texts, quality.notices, parts, line.days)

    def restored(self) -> Line:
        parts = tuple(Part(instant(part.hour_start), part.amount, part.reason) for part in self.parts)
        quality = Quality(self.status, tuple(map(Missing, self.missing)), self.notices)
        named = self.participant, self.resource, self.line, self.period
        return Line(*named, self.amount, quality, self.subaccount, parts, self.days)


class Resettlement(Struct, frozen=True):
    """A run with its lines. If it was not stored, it has no name."""

    run: Run
    lines: list[StoredLine]

    def selected(self, selection: Selection, daily: bool = False) -> "Resettlement":
        lines = selected((line.restored() for line in self.lines), selection, daily)
        return Resettlement(self.run, list(map(StoredLine.of, lines)))


class _Stamp(Struct):
    format: int


def check_name(name: str) -> None:
    if not re.fullmatch(NAME_PATTERN, name):
        raise BadInput(f"{name!r} cannot name a run: use up to 64 letters, digits, dots, hyphens and underscores")


def digest(lines: Iterable[Line]) -> str:
    """SHA-256 of one tab-separated row for each line, in order. Names cannot hold a tab."""
    rows = sorted("\t".join((*line.key, f"{line.amount:.2f}", line.quality.status)) + "\n" for line in lines)
    return hashlib.sha256("".join(rows).encode()).hexdigest()


def decode_run(record: bytes, place: str) -> Run:
    try:
        stamp = msgspec.json.decode(record, type=_Stamp)
        if stamp.format != FORMAT:
            raise BadInput(f"{place} is a run in format {stamp.format}, and this version reads only format {FORMAT}")
        return msgspec.json.decode(record, type=Run)
    except msgspec.DecodeError as error:
        raise BadInput(f"{place} is not a stored run: {error}") from None


def encode_lines(lines: Sequence[Line]) -> bytes:
    return msgspec.json.Encoder().encode_lines([StoredLine.of(line) for line in lines])


def decode_lines(content: bytes, run: Run) -> list[Line]:
    """A run's lines, which must still have its digest."""
    try:
        lines = [stored.restored() for stored in msgspec.json.Decoder(StoredLine).decode_lines(content)]
    except msgspec.DecodeError as error:
        raise BadInput(f"the stored lines of run {run.name!r} are damaged: {error}") from None
    if digest(lines) != run.digest:
        raise BadInput(f"the stored lines of run {run.name!r} are damaged: they no longer have its digest")
    return lines
