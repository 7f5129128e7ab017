"""Who may see and change what."""

import ipaddress
from dataclasses import dataclass

from aiohttp import web

from tallywatt.web.tokens import Tokens

TOKENS: web.AppKey[Tokens | None] = web.AppKey("tokens")


class Unauthorized(Exception):
    pass


class Forbidden(Exception):
    pass


@dataclass(frozen=True)
class Access:
    participants: frozenset[str] | None = None  # None: everyone.
    may_write: bool = True

    def sees(self, participant: str) -> bool:
        return self.participants is None or participant in self.participants


NOTHING = Access(frozenset(), may_write=False)


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def access_of(request: web.Request) -> Access:
    """With tokens, what the request's token allows.

    Without, anyone on this machine may do anything, but a web page from elsewhere may not do it through their browser.
    """
    if request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
        raise Forbidden("requests from other web pages are refused")
    if (tokens := request.app[TOKENS]) is not None:
        return _granted(request, tokens)
    check_host(request)
    if request.headers.get("Origin", f"http://{request.host}") != f"http://{request.host}":
        raise Forbidden("requests from other web pages are refused")
    return Access()


def check_host(request: web.Request) -> None:
    """A foreign name that resolves to this machine would make a foreign page count as our own."""
    if request.app[TOKENS] is not None:
        return
    try:
        host = request.url.host or ""
    except ValueError:
        host = ""
    if not is_loopback(host):
        raise Forbidden("without tokens, this server answers only to a loopback address")


def _granted(request: web.Request, tokens: Tokens) -> Access:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        raise Unauthorized("this server needs a token: pass --token, or the header `Authorization: Bearer TOKEN`")
    if (grant := tokens.grant_of(secret.strip())) is None:
        raise Unauthorized("the token is not known to this server")
    return Access(grant.participants, grant.may_write)
