"""Telling what merely lies in a folder from a damaged file of a kind that is read."""

import re
from pathlib import PurePath

from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.events.errors import BadInput, NotRead
from tallywatt.feeds.documents import is_reply
from tallywatt.feeds.source import ZIP, Source

_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"RIFF", b"II*\0", b"MM\0*")
_DATA = (".csv", ".tsv", ".xlsx", ".jsonl", ".zip", ".gz")
_PROSE = (
    ".md",
    ".log",
    ".py",
    ".js",
    ".css",
    ".sql",
    ".sh",
    ".ini",
    ".toml",
    ".yml",
    ".yaml",
    ".rtf",
    ".eml",
    ".ipynb",
)
_TYPE = re.compile(r'"type"\s*:\s*"(\w+)"')
_TYPES = {kind.type_name() for kind in EVENT_TYPES}


def refuse_stray(source: Source) -> None:
    """Raises `NotRead`. The name counts only here, where the content is of no kind: it says what the file once was."""
    suffix = PurePath(source.name).suffix.lower()
    if source.head.startswith(ZIP):
        return
    if source.head.startswith(_PICTURES):
        raise NotRead(f"{source.name}: it is a picture")
    if "\0" in source.opening[:1000]:
        if suffix in _DATA:
            raise BadInput(f"{source.name}: it is damaged, or not what its name says; save or fetch it again")
        raise NotRead(f"{source.name}: it is neither text nor a workbook")
    if suffix in _PROSE:
        raise NotRead(f"{source.name}: it is a {suffix} file; name it to have it read")
    text = source.opening
    if suffix in _DATA or text.startswith("<"):
        return
    if not text.startswith(("{", "[")):
        if sum(any(mark in line for mark in ",;\t|") for line in text.splitlines()) < 2:
            raise NotRead(f"{source.name}: it is text, but no table")
    elif not is_reply(source) and _TYPES.isdisjoint(_TYPE.findall(text)):
        raise NotRead(f"{source.name}: it holds neither events nor a reply from ISO-NE's web services")
