"""The bytes of a file or a pipe: read once, unpacked, and bounded."""

import codecs
import gzip
import io
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

from tallywatt.events.errors import BadInput, NotRead
from tallywatt.feeds import limits
from tallywatt.feeds.mapping import TableReading

# Called with the number of bytes just read from the file as it is stored, so that the calls add up to its size.
Progress: TypeAlias = Callable[[int], None]

_HEAD_BYTES = 65_536
ZIP = (b"PK\x03\x04", b"PK\x05\x06")  # A workbook is one too. The second is an archive of nothing.
_GZIP = b"\x1f\x8b"
# The UTF-32 marks come first, because one of them begins with a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password; save it as .xlsx or CSV",
    b"%PDF-": "a PDF; download the report as CSV",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first, or use gzip",
    b"\xfd7zXZ": "packed with xz; unpack it first, or use gzip",
    b"BZh91AY": "packed with bzip2; unpack it first, or use gzip",
    _GZIP: "gzipped twice; unpack it first",
}


@dataclass(frozen=True, slots=True)
class Source:
    """An open file. `head` is its beginning, to recognise it by; `stream` still starts at the first byte."""

    name: str
    head: bytes
    stream: BinaryIO
    tables: TableReading = field(default_factory=TableReading)
    gzipped: bool = False

    @property
    def encoding(self) -> str:
        """The Unicode encoding that the file marks, or else UTF-8."""
        for mark, encoding in _MARKS:
            if self.head.startswith(mark):
                return encoding
        sample = self.head[:64]
        for encoding, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
            if len(sample) / 3 < high_bytes.count(0) == sample.count(0):
                return encoding
        return "utf-8"

    @property
    def opening(self) -> str:
        return self.head.decode(self.encoding, "replace").lstrip("\ufeff \t\r\n")

    def undecodable(self) -> BadInput:
        return BadInput(f"{self.name}: it is not valid {self.encoding.upper()}; save it as UTF-8")

    def read_all(self) -> bytes:
        content = self.stream.read(limits.DOCUMENT_BYTES + 1)
        if len(content) > limits.DOCUMENT_BYTES:
            raise too_large(self.name)
        return content


def too_large(name: str, limit: int | None = None) -> BadInput:
    return BadInput(
        f"{name}: it unpacks to more than {limit or limits.DOCUMENT_BYTES:,} bytes, the limit for its kind of file; "
        "split it into smaller files"
    )


@contextmanager
def open_source(
    path: Path, progress: Progress | None = None, tables: TableReading | None = None, name: str = ""
) -> Iterator[Source]:
    """`-` is standard input. `name` is what to call the file, if not by its path."""
    with ExitStack() as stack:
        if str(path) == "-":
            yield source_of("standard input", sys.stdin.buffer, progress, tables)
            return
        try:
            stored = stack.enter_context(path.open("rb"))
        except OSError as error:
            raise BadInput(f"cannot read {path}: {error.strerror}") from None
        yield source_of(name or str(path), stored, progress, tables)


def source_of(
    name: str, stored: BinaryIO, progress: Progress | None = None, tables: TableReading | None = None
) -> Source:
    """A source from a stream that is already open, such as an upload."""
    packed = _Reader(name, stored.read, progress)
    reader = packed
    if packed.head.startswith(_GZIP):
        reader = _Reader(name, gzip.GzipFile(fileobj=io.BufferedReader(packed)).read, packed=packed)
    for magic, what in _UNREADABLE.items():
        if reader.head.startswith(magic):
            raise NotRead(f"{name}: it is {what}")
    return Source(name, reader.head, io.BufferedReader(reader), tables or TableReading(), reader is not packed)


class _Reader(io.RawIOBase):
    """Looks ahead without seeking, counts what passes, and turns every failure to read into `BadInput`."""

    def __init__(
        self, name: str, read: Callable[[int], bytes], progress: Progress | None = None, packed: "_Reader | None" = None
    ) -> None:
        self._name, self._read, self._progress, self._packed = name, read, progress, packed
        self.count, self._unchecked = 0, limits.SMALL_BYTES
        self.head = self._ahead = self._take(_HEAD_BYTES)
        if b"{" in self.head[:16]:
            self._unchecked = limits.DOCUMENT_BYTES

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = len(buffer)
        piece, self._ahead = self._ahead[:size] or self._take(size), self._ahead[size:]
        buffer[: len(piece)] = piece
        return len(piece)

    def _take(self, size: int) -> bytes:
        try:
            piece = self._read(size)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise BadInput(f"{self._name}: the gzip data is damaged or cut short ({error})") from None
        except OSError as error:
            raise BadInput(f"cannot read {self._name}: {error.strerror}") from None
        self.count += len(piece)
        if self._progress:
            self._progress(len(piece))
        if self._packed and self.count > min(self._unchecked, limits.DOCUMENT_BYTES):
            if self.count > limits.UNPACKED_BYTES:
                raise BadInput(f"{self._name}: it unpacks to more than the limit of {limits.UNPACKED_BYTES:,} bytes")
            if self.count > limits.PACKING_RATIO * self._packed.count:
                raise BadInput(
                    f"{self._name}: it unpacks to more than {limits.PACKING_RATIO} times its size, the limit"
                )
        return piece
