"""Requests to a running server, with the standard library alone, so that they work wherever Python does."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from http.client import HTTPException, HTTPResponse
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import msgspec

from tallywatt.events.errors import BadInput, Unavailable

CATCH_UP_SECONDS = 90  # How long a question waits for the positions to hold all of the log.
_TIMEOUT_SECONDS = 3700  # Above the longest wait that a request may ask for.


class Refused(BadInput):
    """The token is missing, unknown or not allowed to do this."""


class Connection:
    def __init__(self, url: str, token: str | None = None) -> None:
        try:
            address = urlsplit(url)
            # Reading the port checks it. The socket would wrap one above 65535 round to another.
            sound = address.scheme in ("http", "https") and address.hostname and address.port != 0
        except ValueError:
            sound = False
        if not (sound and address.path.isascii()):
            raise BadInput(f"{url!r} is not an address such as http://127.0.0.1:8750")
        self.url = url.rstrip("/")
        self._token = (token or "").strip()  # A file of settings from Windows leaves a carriage return on it.
        if not (self._token.isascii() and self._token.isprintable()):
            raise BadInput("the token holds a character that no token has; copy it again")
        local = address.hostname in ("127.0.0.1", "localhost", "::1")
        self._opener = build_opener(ProxyHandler({} if local else None))

    def json(self, path: str, query: Mapping[str, object] | None = None, body: bytes | None = None) -> Any:
        with self.open(path, query, body) as response:
            try:
                return msgspec.json.decode(response.read())
            except msgspec.DecodeError:
                raise Unavailable(f"{self.url} does not answer like a Tallywatt server") from None

    @contextmanager
    def open(
        self, path: str, query: Mapping[str, object] | None = None, body: bytes | None = None
    ) -> Iterator[HTTPResponse]:
        """A GET, or a POST if there is a body. A query's None values are left out, and its lists repeat."""
        given = {name: value for name, value in (query or {}).items() if value is not None}
        request = Request(f"{self.url}{path}?{urlencode(given, doseq=True)}".rstrip("?"), body)
        request.add_header("Content-Type", "application/octet-stream")
        if self._token:
            request.add_unredirected_header("Authorization", f"Bearer {self._token}")
        try:
            with self._opener.open(request, timeout=_TIMEOUT_SECONDS) as response:
                yield response
        except HTTPError as error:
            raise _problem(error) from None
        except (OSError, HTTPException) as error:
            cause = getattr(error, "reason", None) or repr(error)
            raise Unavailable(f"no answer from {self.url}: {cause}. Is `tallywatt serve` running there?") from None

    def chunks(self, path: str) -> Iterator[bytes]:
        with self.open(path) as response:
            while chunk := response.read(1 << 20):
                yield chunk


def _problem(error: HTTPError) -> Exception:
    try:
        text = str(msgspec.json.decode(error.read())["error"])
    except (msgspec.DecodeError, KeyError, TypeError):
        text = f"{error.url} answered {error.code} {error.reason}"
    if text == f"{error.code}: {error.reason}":  # No route took the request, so the address is the likely fault.
        text = f"{error.url.partition('?')[0]} answered {text}; check the server's address"
    if error.code in (401, 403):
        return Refused(text)
    return Unavailable(text) if error.code >= 500 else BadInput(text)
