"""Requests to ISO-NE's web services, spaced out and retried."""

import base64
import logging
import random
import time
import urllib.request
from collections.abc import Callable
from email.message import Message
from email.utils import mktime_tz, parsedate_tz
from http import HTTPStatus
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.parse import urlsplit

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.feeds import limits

log = logging.getLogger(__name__)

ATTEMPTS = 6
_FIRST_WAIT_SECONDS = 2
_LONGEST_WAIT_SECONDS = 3600
_TIMEOUT_SECONDS = 60
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class PathFailed(Exception):
    """The service answers, but not for this path, so other paths are still worth asking for."""


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """Following a redirect would send the password on to wherever it points."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


class Service:
    def __init__(
        self, url: str, user: str, password: str, pause_seconds: float = 0, sleep: Callable[[float], None] = time.sleep
    ) -> None:
        local = _check_address(url)
        self.url, self._pause_seconds, self._sleep = url.rstrip("/"), pause_seconds, sleep
        self._headers = {
            "Accept": "application/json",
            "Authorization": "Basic " + base64.b64encode(f"{user}:{password}".encode()).decode(),
            "User-Agent": "tallywatt",
        }
        self._opener = urllib.request.build_opener(_NoRedirects, urllib.request.ProxyHandler({} if local else None))

    def get(self, path: str) -> bytes | None:
        """The reply, or None for 404. Raises `BadInput` for a refused password, which no retry can mend."""
        wait = self._pause_seconds
        for attempt in range(1, ATTEMPTS + 1):
            if wait:
                self._sleep(wait)
            # The spread keeps several pollers from coming back in step.
            wait = _FIRST_WAIT_SECONDS * 2 ** (attempt - 1) * random.uniform(1, 1.25)
            failure: Exception
            try:
                return self._request(path)
            except HTTPError as error:
                with error:
                    if error.code == HTTPStatus.NOT_FOUND:
                        return None
                    failure = self._passing_failure(path, error.code)
                    wait = max(wait, _retry_after(error.headers))
            except (OSError, HTTPException) as error:
                failure = Unavailable(f"cannot reach {self.url}: {getattr(error, 'reason', error)}")
            if attempt < ATTEMPTS:
                log.warning("%s; trying again in %.0f s", failure, wait)
        raise failure

    def _request(self, path: str) -> bytes:
        request = urllib.request.Request(self.url + path, headers=self._headers)
        with self._opener.open(request, timeout=_TIMEOUT_SECONDS) as response:
            body: bytes = response.read(limits.DOCUMENT_BYTES + 1)
        if len(body) > limits.DOCUMENT_BYTES:
            raise PathFailed(f"{path}: the reply is longer than the limit of {limits.DOCUMENT_BYTES:,} bytes")
        return body

    def _passing_failure(self, path: str, status: int) -> Exception:
        """What to raise if the status persists. One that waiting cannot change is raised at once."""
        if status == HTTPStatus.UNAUTHORIZED:
            raise BadInput(f"{self.url} refused the user name or the password") from None
        if status in (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.SERVICE_UNAVAILABLE):
            return Unavailable(f"{self.url} answers {status}: {HTTPStatus(status).phrase}")
        failure = PathFailed(f"{path}: the service answers {status}")
        if status < HTTPStatus.INTERNAL_SERVER_ERROR and status != HTTPStatus.REQUEST_TIMEOUT:
            raise failure from None
        return failure


def _check_address(url: str) -> bool:
    """Whether the address is on this machine."""
    try:
        parts = urlsplit(url)
        usable = parts.hostname and parts.port != 0 and url.isascii() and " " not in url
    except ValueError:
        usable = False
    if not usable or parts.scheme not in ("http", "https") or parts.username or parts.query:
        raise BadInput("the web services' address must be https://HOST/PATH, with no user name in it")
    if parts.scheme == "http" and parts.hostname not in _LOOPBACK:
        raise BadInput(f"{url} would carry the password unencrypted; use https")
    return parts.hostname in _LOOPBACK


def _retry_after(headers: Message) -> float:
    value = headers.get("Retry-After", "").strip()
    try:
        seconds = mktime_tz(date) - time.time() if (date := parsedate_tz(value)) else int(value)
    except (ValueError, OverflowError):
        return 0
    return min(seconds, _LONGEST_WAIT_SECONDS)
