"""Who is told, and of what. This comes from the operator's options and file alone."""

import hashlib
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from pathlib import Path

import msgspec
from msgspec import Struct

from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.events.errors import BadInput
from tallywatt.web.alerts.delivery import is_address


@dataclass(frozen=True)
class Address:
    url: str = field(repr=False)  # It holds secrets. Show `name`.
    name: str
    participant: str | None = None

    @cached_property
    def id(self) -> str:
        """For the journal. The hash is a slow one, since the address may hold a weak password."""
        salt = f"tallywatt alerts {self.participant or ''}".encode()
        return hashlib.pbkdf2_hmac("sha256", self.url.encode(), salt, 100_000, 12).hex()

    def hears_of(self, participant: str) -> bool:
        return self.participant in (None, participant)


class Threshold(Struct, frozen=True, forbid_unknown_fields=True):
    """A day's performance charge, in positive dollars, over all that the address hears of or a part of it."""

    loss: Decimal
    participant: str | None = None
    resource: str | None = None


class _Listed(Struct, forbid_unknown_fields=True):
    url: str
    participant: str | None = None


class _File(Struct, forbid_unknown_fields=True):
    link: str | None = None
    final_moves_by: Decimal | None = None
    silent_minutes: dict[str, Decimal] = {}
    threshold: list[Threshold] = []
    address: list[_Listed] = []


@dataclass(frozen=True)
class Settings:
    addresses: Sequence[Address] = ()
    link: str | None = None  # Where readers reach the dashboard.
    thresholds: Sequence[Threshold] = ()
    final_moves_by: Decimal | None = None
    silent_minutes: dict[str, Decimal] = field(default_factory=dict)


def read_settings(urls: Sequence[str], path: Path | None) -> Settings:
    """No error repeats an address."""
    given = _read(path) if path else _File()
    listed = [
        *((f"--notify {number}", _Listed(url)) for number, url in enumerate(urls, 1)),
        *((f"[[address]] {number}", one) for number, one in enumerate(given.address, 1)),
    ]
    addresses: dict[str, Address] = {}
    for place, one in listed:
        if not is_address(one.url):
            raise BadInput(f"{place}: this is no address that Apprise takes, such as json://HOST/PATH")
        name = f"{one.url.partition('://')[0]} ({place}{f', for {one.participant}' if one.participant else ''})"
        address = Address(one.url, name, one.participant)
        addresses.setdefault(address.id, address)
    if path and not addresses:
        raise BadInput(f"{path}: there is nobody to tell; add an [[address]], or --notify")
    return Settings(list(addresses.values()), given.link, given.threshold, given.final_moves_by, given.silent_minutes)


def _read(path: Path) -> _File:
    try:
        given = msgspec.convert(tomllib.loads(path.read_text("utf-8-sig"), parse_float=Decimal), _File)
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None
    except UnicodeError:
        raise BadInput(f"{path}: it is not UTF-8 text") from None
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"\(at .*\)$", str(error))
        raise BadInput(f"{path}: it is not valid TOML {place[0] if place else ''}") from None
    except msgspec.ValidationError as error:
        raise BadInput(f"{path}: {re.sub(r'`[^`]*://[^`]*`', 'that is an address', str(error))}") from None
    amounts = [("final_moves_by", given.final_moves_by), *(("loss", one.loss) for one in given.threshold)]
    for name, amount in amounts:
        if amount is not None and not (amount.is_finite() and amount > 0):
            raise BadInput(f"{path}: `{name}` is dollars above zero, not {amount}")
    for name, minutes in given.silent_minutes.items():
        if name not in {kind.type_name() for kind in EVENT_TYPES} or not (minutes.is_finite() and minutes >= 0):
            raise BadInput(f"{path}: [silent_minutes] takes types of event, each with minutes from 0")
    if given.link and not re.fullmatch(r"https?://[^\s@?#]+", given.link):
        raise BadInput(f"{path}: `link` is where the dashboard is reached, such as https://tallywatt.example.com")
    return given
