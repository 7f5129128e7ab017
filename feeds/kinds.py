"""The kinds of file. Each is one `Kind`, declared beside its reader, and is recognised by its content."""

import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from tallywatt.events.errors import NotRead
from tallywatt.events.statements import Statement
from tallywatt.feeds import cells
from tallywatt.feeds.drafts import Draft, Encoded
from tallywatt.feeds.grid import Grid
from tallywatt.feeds.isone.report import Report, report_in
from tallywatt.feeds.source import Source
from tallywatt.feeds.table import Heading, headings_in

# What a kind is read from: a whole file, one of ISO-NE's C/H/D reports, or the rows under a row of headings.
Part = TypeVar("Part", Source, Report, Heading)
Gives: TypeAlias = Literal["events", "amounts"]
_PACKAGES = ("tallywatt.feeds", "tallywatt.feeds.isone", "tallywatt.feeds.statements", "tallywatt.feeds.tables")


@dataclass(frozen=True)
class Kind(Generic[Part]):
    name: str  # For people.
    part: type[Part]
    recognise: Callable[[Part], bool]
    events: Callable[[Part], Iterable[Draft | Encoded]] | None = None
    amounts: Callable[[Part], Statement] | None = None  # For `reconcile`.
    general: bool = False  # It is tried last, because it would also take the files of a narrower kind.


def settlement_report(
    *codes: str,
    name: str,
    events: Callable[[Report], Iterable[Draft]] | None = None,
    amounts: Callable[[Report], Statement] | None = None,
) -> Kind[Report]:
    """A kind that is known by the code in its own file name, such as SD_DANCPCPYMT."""
    return Kind(f"{name} ({', '.join(codes)})", Report, lambda report: report.code in codes, events, amounts)


@cache
def kinds(gives: Gives) -> list[Kind[Any]]:
    """The kinds that the modules declare, so that a new one needs no list to be added to."""
    listed = (module for name in _PACKAGES for module in pkgutil.iter_modules(import_module(name).__path__, f"{name}."))
    declared = (value for module in listed if not module.ispkg for value in vars(import_module(module.name)).values())
    found = dict.fromkeys(value for value in declared if isinstance(value, Kind) and getattr(value, gives))
    return sorted(found, key=lambda kind: kind.general)


def recognised(whole: Source | Grid, gives: Gives) -> tuple[Kind[Any], Any] | None:
    """The kind of a file or a sheet, and the part of it to read. A report of no such kind raises `NotRead`."""
    report = report_in(whole) if isinstance(whole, Grid) else None
    for part in [whole] if isinstance(whole, Source) else [report] if report else headings_in(whole):
        if kind := _kind_of(part, gives):
            return kind, part
    if report:
        raise NotRead(f"{whole.name}: {_not_read(report, gives)}")
    return None


def _kind_of(part: Source | Report | Heading, gives: Gives) -> Kind[Any] | None:
    return next((kind for kind in kinds(gives) if isinstance(part, kind.part) and kind.recognise(part)), None)


def _not_read(report: Report, gives: Gives) -> str:
    """It names another command only if that one does read the report."""
    what = f"a {report.code} report" if report.code else "one of ISO-NE's reports"
    if gives == "events" and _kind_of(report, "amounts"):
        return f"it is {what}, which gives no inputs; `tallywatt reconcile` compares its amounts"
    if gives == "amounts" and _kind_of(report, "events"):
        return f"it is {what}, which has inputs and no amounts to compare; give it among the files to settle"
    title = f" ({cells.quoted(report.comments[0])})" if report.comments and not report.code else ""
    return f"it is {what}{title}, which no command reads; the manual's page on files lists those that are read"
