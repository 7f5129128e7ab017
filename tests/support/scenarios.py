"""Reads the YAML scenarios; tests/scenarios/README.md describes them."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from pathlib import Path

import msgspec
import yaml

from tallywatt.engine.batch import Batch
from tallywatt.events.calendar import EASTERN, instant
from tallywatt.events.codec import ANY_EVENT
from tallywatt.tariff.intake import check
from tallywatt.tariff.rules import RULES

FOLDER = Path(__file__).parent.parent / "scenarios"
REGISTRATION = {
    "participant": "P1",
    "kind": "generator",
    "location": "4000",
    "load_zone": "4008",
    "capacity_zone": "8500",
    "start": "2018-01-01T00:00:00-05:00",
}


@dataclass(frozen=True)
class Scenario:
    name: str
    why: str
    scope: str
    events: list
    expect: list

    def settle(self):
        return Batch(RULES, self.events, self.scope)


def moment(text, day="2023-07-05"):
    short = re.fullmatch(r"(?:([+-]\d+) )?(\d\d):(\d\d)", text)
    if not short:
        return datetime.fromisoformat(text)
    midnight = datetime.combine(date.fromisoformat(day), time(), EASTERN)
    local = midnight + timedelta(days=int(short[1] or 0), hours=int(short[2]), minutes=int(short[3]))
    return datetime.fromisoformat(local.isoformat())


def at(text, day="2023-07-05"):
    return instant(moment(text, day))


def event(kind, /, on="2023-07-05", **fields):
    """An event in the scenarios' short notation."""
    defaults = REGISTRATION if kind == "resource_registered" else {}
    return msgspec.convert({"type": kind, **defaults, **_expanded(fields, on)}, ANY_EVENT, strict=False)


def _expanded(value, day):
    if isinstance(value, dict):
        return {name: _expanded(inner, day) for name, inner in value.items()}
    if isinstance(value, list):
        repeats = [(item, isinstance(item, str) and re.fullmatch(r"(\S+) x (\d+)", item)) for item in value]
        return [_expanded(one, day) for item, many in repeats for one in ([many[1]] * int(many[2]) if many else [item])]
    if isinstance(value, str) and re.fullmatch(r"([+-]\d+ )?\d\d:\d\d", value):
        return moment(value, day).isoformat()
    return {"true": True, "false": False, "null": None}.get(value, value) if isinstance(value, str) else value


@cache
def scenarios():
    found = {}
    for path in sorted(FOLDER.rglob("*.yaml")):
        # The base loader keeps every scalar a string, so that no number passes through a float.
        file = yaml.load(path.read_text("utf-8"), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        for title, own in file["scenarios"].items():
            name = f"{path.relative_to(FOLDER).with_suffix('').as_posix()}::{title}"
            found[name] = _scenario(name, {**file, **own})
    return found


def _scenario(name, spec):
    assert set(spec) <= {"day", "given", "scenarios", "why", "scope", "now", "events", "expect"}, name
    assert spec["why"] and spec["expect"], name
    listed = [*spec.get("given", []), *spec.get("events", [])]
    if "now" in spec:
        listed.append({"clock_ticked": {"at": spec["now"]}})
    try:
        events = [event(kind, on=spec["day"], **fields) for item in listed for kind, fields in item.items()]
    except msgspec.ValidationError as error:
        raise AssertionError(f"{name}: {error}") from None
    for one in events:
        check(one)
    return Scenario(name, spec["why"], spec.get("scope", "portfolio"), events, spec["expect"])
