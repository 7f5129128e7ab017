"""Where a row, as analysts keep it, is not quite an event."""

from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise
from typing import TYPE_CHECKING, Any, get_args

from msgspec import inspect

from tallywatt.events.calendar import INTERVAL, describe, eastern, instant
from tallywatt.events.catalog.resources import Kind
from tallywatt.events.fields import Reason

if TYPE_CHECKING:
    from tallywatt.feeds.tables.entries import Entry
    from tallywatt.feeds.tables.sheet import FittedTable

_Fields = dict[str, Any]
STORAGE = ("continuous_storage", "binary_storage")
_SIGNED = ("meter-reads", "dispatch", "schedules")
# By table and column: the choices that a cell has beyond those of the event.
OTHER_CHOICES: dict[tuple[str, str], tuple[inspect.Type, ...]] = {
    ("resources", "kind"): (inspect.LiteralType((*get_args(Kind), *STORAGE)),),
    ("offers", "status"): (inspect.LiteralType(("economic", "must_run", "unavailable")),),
    ("commitments", "reasons"): (inspect.VarTupleType(inspect.LiteralType((*get_args(Reason), "self_schedule"))),),
}


def adjusted(table: "FittedTable", fields: _Fields, line: int) -> list[_Fields]:
    adjust = _BY_TABLE.get(table.layout.name)
    return adjust(table, fields, line) if adjust else [fields]


def _offer(table: "FittedTable", fields: _Fields, line: int) -> list[_Fields]:
    fields.pop("block", None)
    if status := fields.pop("status", None):
        fields = {"self_scheduled": status == "must_run", "available": status != "unavailable"} | fields
    if isinstance(fees := fields.get("start_up_fee"), dict) and set(fees) == {"cold"}:
        table.warn("it gives only the cold Start-Up Fee, which is taken for every start", line)
        fields["start_up_fee"] = fees["cold"]
    blocks = fields.setdefault("blocks", [])
    if len(blocks) == 1 and not table.fit.has("block_#_mw"):
        blocks[0]["mw"] = fields["eco_max_mw"]
    sizes = [block["mw"] for block in blocks if "mw" in block]
    matches = [match for match in table.matches.values() if match.slot.name == "block_#_mw"]
    is_said = any("cumulative" in table.fit.words(match).key for match in matches)
    is_said = is_said or table.block.titles.say("cumulative")
    looks_so = len(sizes) > 1 and sizes[-1] == fields["eco_max_mw"] and all(a < b for a, b in pairwise(sizes))
    if looks_so and not is_said:
        table.warn(
            "its blocks rise to the Economic Maximum, yet each is read as a width; "
            "if each is the level that it reaches, put 'cumulative' in the title",
            line,
        )
    if is_said and len(sizes) == len(blocks):
        fields["blocks"] = [
            block | {"mw": block["mw"] - below} for block, below in zip(blocks, [0, *sizes], strict=False)
        ]
    return [fields]


def _commitment(table: "FittedTable", fields: _Fields, line: int) -> list[_Fields]:
    start, end = instant(fields["start"]), instant(fields["end"])
    if (start % INTERVAL or end % INTERVAL) and start < end:
        table.warn("a commitment that begins or ends within a five-minute interval is taken to cover all of it", line)
        fields |= {"start": eastern(start - start % INTERVAL), "end": eastern(end + -end % INTERVAL)}
    if "self_schedule" in fields.get("reasons", ()):
        fields |= {"self_scheduled": True, "reasons": [one for one in fields["reasons"] if one != "self_schedule"]}
    return [{"commitment": describe(start)} | fields]


def _resource(table: "FittedTable", fields: _Fields, line: int) -> list[_Fields]:
    """ISO-NE settles storage as two assets: a generator, and a Dispatchable Asset Related Demand (DARD)."""
    if (kind := fields["kind"]) not in STORAGE:
        return [fields]
    name = fields["resource"]
    table.grid.tables.batteries.add(name)
    dard = {"resource": _dard_of(name), "kind": f"{kind}_dard", "storage_generator": name, "iso_asset_id": None}
    return [fields | {"kind": f"{kind}_generator"}, fields | dard]


def by_asset(table: "FittedTable", shared: _Fields, values: _Fields) -> list[tuple[_Fields, _Fields]]:
    """A battery's MW above zero are its generator's, and those below are its DARD's consumption."""
    if shared.get("resource") not in table.grid.tables.batteries or table.layout.name not in _SIGNED:
        return [(shared, values)]
    dard = shared | {"resource": _dard_of(shared["resource"])}
    sides = ((shared, 1), (dard, -1))
    return [(side, {name: max(Decimal(0), mw * sign) for name, mw in values.items()}) for side, sign in sides]


def warn_if_battery(table: "FittedTable", entries: "list[Entry]") -> None:
    """A plant's own use is small beside its output. A battery draws about as much as it gives."""
    if (
        entries
        and table.layout.name in _SIGNED
        and (name := entries[0].shared["resource"]) not in table.grid.tables.batteries
    ):
        mw = [entry.values["mw"] for entry in entries]
        if -min(mw) * 2 > max(mw) > 0:
            table.warn(f"the MW of {name!r} go far below zero; if it is a battery, load its registration with them")


def _dard_of(battery: str) -> str:
    return f"{battery} DARD"


_BY_TABLE: dict[str, Callable[["FittedTable", _Fields, int], list[_Fields]]] = {
    "offers": _offer,
    "commitments": _commitment,
    "resources": _resource,
}
