"""The files of one load, from files, folders and zip archives: which give inputs, and which are reports to compare."""

import io
import logging
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path, PurePath
from typing import Self, TypeAlias, TypeVar

from tallywatt.events.base import Event, Piece
from tallywatt.events.errors import BadInput, NotRead
from tallywatt.feeds.drafts import Check
from tallywatt.feeds.files import events_of, pieces_of
from tallywatt.feeds.folders import OWN_OUTPUT, File, PassedOver, Unpacker, found_in, reason_in_name
from tallywatt.feeds.grid import Grid, grids_of
from tallywatt.feeds.isone import emarket
from tallywatt.feeds.isone.report import Report, report_in
from tallywatt.feeds.kinds import recognised
from tallywatt.feeds.mapping import TableReading
from tallywatt.feeds.source import ZIP, Source
from tallywatt.feeds.strays import refuse_stray
from tallywatt.feeds.tables.batteries import find_batteries

log = logging.getLogger(__name__)

T = TypeVar("T")
# For each settlement report, by its code, customer, day and subaccount: its newest version, and the file of that.
Versions: TypeAlias = dict[tuple[str, ...], tuple[datetime, str]]

_SUBACCOUNT = re.compile(r"_\d{8,10}_\d{14}_(\w+)")
_OWN_HEADINGS = {"line", "period", "status", "missing"}


@dataclass
class Gathering:
    """Use it in a `with`: what it unpacks is deleted at the end."""

    tables: TableReading = field(default_factory=TableReading)
    versions: Versions = field(default_factory=dict)
    files: list[File] = field(default_factory=list)
    passed_over: list[PassedOver] = field(default_factory=list)
    _reports: set[File] = field(default_factory=set)
    _unpacker: Unpacker = field(default_factory=Unpacker)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._unpacker.close()

    def add(self, found: Iterable[File | PassedOver]) -> None:
        for given in found:
            for one in self._unpacker.unpacked(given) if isinstance(given, File) else [given]:
                if isinstance(one, File):
                    self.files.append(one)
                else:
                    self._pass_over(one)

    def add_content(self, name: str, content: bytes, named: bool = False) -> None:
        """An upload."""
        if not named and (reason := reason_in_name(name)):
            self._pass_over(PassedOver(name, reason))
            return
        path = self._unpacker.new_path()
        path.write_bytes(content)
        self.add([File(name, path, named)])

    def reports(self, named: bool = True) -> list[tuple[str, bytes]]:
        """The name and content of each file with amounts to compare. `reconcile` itself picks the newest versions.

        `named` says that the named files were given as reports, so that they are taken whatever they hold.
        """
        contents = []
        for file in self.files:
            if (named and file.named) or self.has_amounts(file):
                self._reports.add(file)
                with file.open() as source:
                    contents.append((file.name, source.read_all()))
        return contents

    def pass_over_all_but_reports(self) -> None:
        for file in self.files:
            if file not in self._reports:
                self._pass_over(PassedOver(file.name, "it is no report or table of amounts that is compared"))

    def events(self, check: Check | None = None) -> Iterator[Event]:
        for file in self.inputs():
            yield from self.read(file, lambda source: events_of(source, check))

    def pieces(self, check: Check | None = None) -> Iterator[Piece]:
        """`events`, in pieces. Those of JSON Lines raise their errors only when they are iterated."""
        for file in self.inputs():
            yield from self.read(file, lambda source: pieces_of(source, check))

    def inputs(self) -> list[File]:
        """The files to read events from: all but the older versions of settlement reports."""
        stamps = {file: stamp for file in self.files if (stamp := self._version(file))}
        for file, (report, version) in stamps.items():
            if report not in self.versions or self.versions[report][0] < version:
                self.versions[report] = (version, file.name)
        older = [file for file, (report, made) in stamps.items() if made < self.versions[report][0] and not file.named]
        for file in older:
            self._pass_over(PassedOver(file.name, f"{self.versions[stamps[file][0]][1]} is a newer version"), file)
        current = [file for file in self.files if file not in older]
        find_batteries(current, self.tables)
        for file in (file for file in current if file.path.is_file()):
            # Whatever is wrong with a file is told when it is read.
            with suppress(BadInput), file.open(self.tables) as source:
                if emarket.is_emarket(source):
                    emarket.look_ahead(source)
        return current

    def read(self, file: File, reader: Callable[[Source], Iterable[T]]) -> Iterator[T]:
        """Nothing, if the file is of no kind that is read and was only found. A damaged one is an error."""
        try:
            with file.open(self.tables) as source:
                if not file.named:
                    refuse_stray(source)
                    if any(map(_is_own_output, self._glance(file, workbooks=False))):
                        raise NotRead(OWN_OUTPUT)
                yield from reader(source)
        except NotRead as error:
            if not file.named:
                self._pass_over(PassedOver.because(file, error), file)
            elif file not in self._reports:
                raise

    def _pass_over(self, one: PassedOver, file: File | None = None) -> None:
        if file not in self._reports:
            self.passed_over.append(one)
            log.warning("%s is passed over: %s", *("".join(filter(str.isprintable, t)) for t in (one.file, one.reason)))

    def has_amounts(self, file: File) -> bool:
        for grid in self._glance(file):
            with suppress(NotRead):
                if recognised(grid, "amounts") and not _is_own_output(grid):
                    return True
        return False

    def _version(self, file: File) -> tuple[tuple[str, ...], datetime] | None:
        """A public report needs none: its events carry its stamp, so the newest wins value by value."""
        with suppress(BadInput):
            for report in filter(None, map(report_in, self._glance(file, workbooks=False))):
                day, version, customer, _ = report.stamp
                return (report.code, customer.lstrip("0"), day.name, _subaccount(report)), version
        return None

    def _glance(self, file: File, workbooks: bool = True) -> list[Grid]:
        """The first rows, which tell the kind. Whatever is wrong with the file is told when it is read."""
        if not file.path.is_file():
            return []
        with suppress(NotRead), file.open(self.tables) as source:
            refuse_stray(source)
            if source.head.startswith(ZIP):
                return grids_of(source) if workbooks else []
            if not source.opening.startswith(("{", "[", "<")):
                # Whole lines, in ASCII and with balanced quotes, so that the cut itself raises and warns of nothing.
                lines = (line for line in source.opening.splitlines()[:100] if line.count('"') % 2 == 0)
                text = "\n".join(lines).encode("ascii", "ignore")
                return grids_of(replace(source, head=text, stream=io.BytesIO(text)))
        return []


def _subaccount(report: Report) -> str:
    """A subaccount's report has its id at the end of its own file name."""
    names = (*report.comments, PurePath(report.grid.name).name)
    return next((found[1] for found in map(_SUBACCOUNT.search, names) if found), "")


def _is_own_output(grid: Grid) -> bool:
    """A statement that was saved beside its inputs would otherwise be compared with itself."""
    with suppress(BadInput, StopIteration):
        return set(next(iter(grid)).cells) >= _OWN_HEADINGS
    return False


@contextmanager
def gathered(paths: Iterable[Path], tables: TableReading | None = None) -> Iterator[Gathering]:
    """`tables` brings the mapping."""
    with Gathering(tables or TableReading()) as gathering:
        for path in paths:
            found = list(found_in(path))
            if not found:
                raise BadInput(f"{path} holds no file")
            gathering.add(found)
        yield gathering
