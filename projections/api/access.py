"""Who may see and change what."""

import ipaddress
from dataclasses import dataclass

from aiohttp import web


class Forbidden(Exception):
    pass


@dataclass(frozen=True)
class Access:
    participants: frozenset[str] | None = None  # None: everyone.
    may_write: bool = True

    def sees(self, participant: str) -> bool:
        return self.participants is None or participant in self.participants


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def access_of(request: web.Request) -> Access:
    """Anyone on this machine may do anything, but a web page from elsewhere may not do it through their browser."""
    if not is_loopback(request.url.host or ""):
        raise Forbidden("this server answers only to a loopback address")
    if request.headers.get("Origin", f"http://{request.host}") != f"http://{request.host}":
        raise Forbidden("requests from other web pages are refused")
    return Access()
