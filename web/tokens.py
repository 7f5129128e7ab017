"""Access tokens. The server holds only their digests.

An entry is `NAME:read-only|read-write:SHA256[:PARTICIPANT,...]`, with the participants percent-encoded. Entries are
separated by white space, so the same text serves as a file and as an environment variable.
"""

import hashlib
import hmac
import logging
import re
import secrets
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote

from tallywatt.events.errors import BadInput, Unavailable

logger = logging.getLogger(__name__)

NAME_PATTERN = r"[A-Za-z0-9_.@-]{1,64}"
_ENTRY = re.compile(rf"({NAME_PATTERN}):(read-only|read-write):([0-9a-f]{{64}})(?::([^:,]+(?:,[^:,]+)*))?")


@dataclass(frozen=True)
class Grant:
    """What one token allows."""

    name: str
    may_write: bool
    digest: str
    participants: frozenset[str] | None = None

    @property
    def entry(self) -> str:
        fields = [self.name, "read-write" if self.may_write else "read-only", self.digest]
        if self.participants is not None:
            fields.append(",".join(quote(name, safe="") for name in sorted(self.participants)))
        return ":".join(fields)


def issue(name: str, may_write: bool, participants: Collection[str] = ()) -> tuple[str, Grant]:
    """A new secret, and the grant that recognises it. With no participants it is not limited."""
    if not re.fullmatch(NAME_PATTERN, name):
        raise BadInput(f"{name!r} cannot name a token: use up to 64 letters, digits and _ . @ -")
    if "" in participants:
        raise BadInput("a participant's name cannot be empty")
    secret = f"tw_{secrets.token_urlsafe(32)}"
    return secret, Grant(name, may_write, _digest(secret), frozenset(participants) or None)


def parse(text: str, place: str) -> list[Grant]:
    """A line that starts with # is a comment. An error never quotes an entry, which might be a secret by mistake."""
    grants = []
    for number, line in enumerate(text.splitlines(), 1):
        for entry in () if line.lstrip().startswith("#") else line.split():
            if not (found := _ENTRY.fullmatch(entry)):
                raise BadInput(f"{place}, line {number}: not an entry as `tallywatt token` makes them")
            name, mode, digest, names = found.groups()
            participants = frozenset(map(unquote, names.split(","))) if names else None
            grants.append(Grant(name, mode == "read-write", digest, participants))
    return grants


def read(file: Path) -> list[Grant]:
    try:
        return parse(file.read_text("utf-8-sig", errors="replace"), str(file))
    except OSError as error:
        raise BadInput(f"cannot read {file}: {error.strerror}") from None


class Tokens:
    """The file is read again when it changes, so a token can be added or revoked while the server runs."""

    def __init__(self, entries: str = "", file: Path | None = None) -> None:
        self._fixed, self._file = parse(entries, "--tokens"), file
        self._stamp = self._file_stamp()
        self._filed: list[Grant] | None = read(file) if file else []
        if not self._fixed and not self._filed:
            raise BadInput(f"{file or '--tokens'} holds no token; make one with `tallywatt token`")

    def grant_of(self, secret: str) -> Grant | None:
        digest = _digest(secret)
        matches = [grant for grant in self._current() if hmac.compare_digest(grant.digest, digest)]
        return matches[0] if matches else None

    def _current(self) -> list[Grant]:
        if self._file and (stamp := self._file_stamp()) != self._stamp:
            self._stamp = stamp
            try:
                self._filed = read(self._file)
            except BadInput as error:
                logger.error("nobody is let in until this is put right: %s", error)
                self._filed = None  # The edit may have been a revocation, so the old entries cannot stand.
        if self._filed is None:
            raise Unavailable("the server cannot read its tokens; its log says why")
        return self._fixed + self._filed

    def _file_stamp(self) -> tuple[int, ...]:
        try:
            stat = self._file.stat() if self._file else None
        except OSError:
            stat = None
        return (stat.st_ino, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_size) if stat else ()


def _digest(secret: str) -> str:
    """A secret has 256 random bits, so it needs neither salt nor a slow hash."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
