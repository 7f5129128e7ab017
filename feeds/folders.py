"""The files in folders and zip archives, as they were downloaded. What is not used is listed, with the reason."""

import os
import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from msgspec import Struct

from tallywatt.events.errors import BadInput, NotRead
from tallywatt.events.results import RESULT_KEYWORD
from tallywatt.feeds import limits
from tallywatt.feeds.mapping import TableReading
from tallywatt.feeds.source import ZIP, Source, open_source

_HIDDEN = re.compile(r"\.(?!\.?$)|~\$|__MACOSX$|(thumbs\.db|desktop\.ini)$", re.IGNORECASE)
_UNFINISHED = re.compile(r"\.(crdownload|part|partial|filepart|download|tmp)$", re.IGNORECASE)
_PROPERTIES = "docProps/core.xml"
OWN_OUTPUT = "it is a result that Tallywatt wrote"
_PIECE_BYTES = 2**20


@dataclass(frozen=True)
class File:
    name: str  # For people, such as downloads/june.zip/meter.csv.
    path: Path
    named: bool = False  # The user asked for this very file, so it is never passed over.

    def open(self, tables: TableReading | None = None) -> AbstractContextManager[Source]:
        return open_source(self.path, tables=tables, name=self.name)


class PassedOver(Struct, frozen=True):
    file: str
    reason: str

    @classmethod
    def because(cls, file: File, error: BadInput) -> "PassedOver":
        return cls(file.name, str(error).removeprefix(file.name).lstrip(":, "))


def found_in(path: Path) -> Iterator[File | PassedOver]:
    """The files of a folder, at any depth and in the order of their names. Any other path is a named file."""
    if str(path) == "-" or not path.is_dir():
        yield File("standard input" if str(path) == "-" else str(path), path, named=True)
        return
    for count, found in enumerate(_walk(path), 1):
        if count > limits.FILES:
            raise _too_many(str(path))
        yield found


def _walk(top: Path) -> Iterator[File | PassedOver]:
    def refuse(error: OSError) -> None:
        raise BadInput(f"cannot read {error.filename}: {error.strerror}")

    for folder, folders, files in os.walk(top, onerror=refuse):
        inner, folders[:] = set(folders), []
        for name in sorted([*inner, *files]):
            path = Path(folder, name)
            if reason := reason_in_name(name) or _reason_on_disk(path):
                yield PassedOver(str(path), reason)
            elif name in inner:
                folders.append(name)
            else:
                yield File(str(path), path)


def reason_in_name(name: str) -> str | None:
    if any(map(_HIDDEN.match, PurePosixPath(name).parts)):
        return "it is hidden, or a program's own"
    return "its download has not finished" if _UNFINISHED.search(name) else None


def _reason_on_disk(path: Path) -> str | None:
    if not path.is_dir():
        return None if path.is_file() else "it is no ordinary file"
    if path.is_symlink():
        return "it is a link to a folder; name it to have it read"
    return "it is a stored run, with a copy of earlier inputs" if (path / "run.json").exists() else None


def _too_many(name: str) -> BadInput:
    return BadInput(f"{name}: it holds more than {limits.FILES:,} files, the limit; give a part at a time")


class Unpacker:
    """Copies what archives hold to temporary files, under names of its own: a member's name may point anywhere."""

    def __init__(self) -> None:
        self._folder: Path | None = None
        self._copies = self._members = self._bytes = 0

    def close(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)

    def new_path(self) -> Path:
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="tallywatt-"))
        self._copies += 1
        return self._folder / str(self._copies)

    def unpacked(self, file: File) -> Iterator[File | PassedOver]:
        """The file itself or, if it is an archive, all that it holds."""
        if not file.path.is_file():  # A pipe can be read only once.
            return iter([file])
        allowed = max(limits.SMALL_BYTES, limits.PACKING_RATIO * file.path.stat().st_size)
        return self._unpacked(file, self._bytes + allowed, depth=1)

    def _unpacked(self, file: File, most_bytes: int, depth: int) -> Iterator[File | PassedOver]:
        try:
            members = self._members_of(file, most_bytes, depth)
        except NotRead as error:
            if file.named:
                raise
            yield PassedOver.because(file, error)
            return
        if members is None:
            yield file
        for member in members or ():
            yield from self._unpacked(member, most_bytes, depth + 1) if isinstance(member, File) else [member]

    def _members_of(self, file: File, most_bytes: int, depth: int) -> list[File | PassedOver] | None:
        with file.open() as source:
            if not source.head.startswith(ZIP):
                return None
            # A zip's directory is at its end, which cannot be sought through gzip.
            path = self._copied(file, source.stream, most_bytes) if source.gzipped else file.path
        try:
            with zipfile.ZipFile(path) as archive:
                if _is_workbook(file, archive):
                    return None
                if depth > limits.ZIP_DEPTH:
                    raise BadInput(f"{file.name}: zip archives may be nested {limits.ZIP_DEPTH} deep; unpack it first")
                members = [member for member in archive.infolist() if not member.is_dir()]
                self._members += len(members)
                if self._members > limits.FILES:
                    raise _too_many(file.name)
                return [self._member(file, archive, member, most_bytes) for member in members]
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError) as error:
            cause = f"the workbook or zip archive is damaged or cut short ({error}); save or fetch it again"
            raise BadInput(f"{file.name}: {cause}") from None
        except RuntimeError:
            cause = "the zip archive has a password, or is packed in a way that is not read; unpack it first"
            raise BadInput(f"{file.name}: {cause}") from None

    def _member(
        self, file: File, archive: zipfile.ZipFile, member: zipfile.ZipInfo, most_bytes: int
    ) -> File | PassedOver:
        inner = member.filename.replace("\\", "/")
        if reason := reason_in_name(inner):
            return PassedOver(f"{file.name}/{inner}", reason)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise NotImplementedError  # The other methods unpack a whole block at once, however large.
        with archive.open(member) as stream:
            return File(f"{file.name}/{inner}", self._copied(file, stream, most_bytes))

    def _copied(self, file: File, stream: IO[bytes], most_bytes: int) -> Path:
        path = self.new_path()
        with path.open("wb") as copy:
            while piece := stream.read(_PIECE_BYTES):
                self._bytes += len(piece)
                if self._bytes > most_bytes:
                    raise BadInput(
                        f"{file.name}: it unpacks to more than {limits.PACKING_RATIO} times its size, the limit"
                    )
                if self._bytes > limits.ZIP_BYTES:
                    raise BadInput(
                        f"{file.name}: the zip archives unpack to over {limits.ZIP_BYTES:,} bytes, the limit"
                    )
                copy.write(piece)
        return path


def _is_workbook(file: File, archive: zipfile.ZipFile) -> bool:
    """Office documents are zip archives too. Only a workbook is read."""
    names = archive.namelist()
    if "[Content_Types].xml" not in names and not {"mimetype", "content.xml"} <= set(names):
        return False
    if not file.named and _PROPERTIES in names:
        with archive.open(_PROPERTIES) as properties:
            if RESULT_KEYWORD.encode() in properties.read(_PIECE_BYTES):
                raise NotRead(f"{file.name}: {OWN_OUTPUT}")
    if any(name.endswith("/workbook.xml") for name in names) or file.name.lower().endswith(".xlsx"):
        return True
    raise NotRead(f"{file.name}: it is a document, but no xlsx workbook; save a spreadsheet as .xlsx or CSV")
