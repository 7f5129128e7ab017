"""ISO-NE's names for its zones and nodes, and the one id that Tallywatt knows each by.

Every event passes through here as it is decoded, from a file or from a log of any age. The name of a field says what
sort of place it holds, because "Connecticut" is a Load Zone, a Capacity Zone and a Reserve Zone, with three ids.
"""

import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

from msgspec import Struct, structs

# A Reliability Region covers the same ground as a Load Zone, and goes by that zone's id.
_LOAD_ZONES = {
    "4001": (".Z.MAINE", ".R.MAINE", "9001", "Maine", "ME"),
    "4002": (".Z.NEWHAMPSHIRE", ".R.NEWHAMPSHIRE", "9002", "New Hampshire", "NH"),
    "4003": (".Z.VERMONT", ".R.VERMONT", "9003", "Vermont", "VT"),
    "4004": (".Z.CONNECTICUT", ".R.CONNECTICUT", "9004", "Connecticut", "CT"),
    "4005": (".Z.RHODEISLAND", ".R.RHODEISLAND", "9005", "Rhode Island", "RI"),
    "4006": (".Z.SEMASS", ".R.SEMASS", "9006", "Southeast Massachusetts", "SEMASS", "SEMA"),
    "4007": (".Z.WCMASS", ".R.WCMASS", "9007", "Western/Central Massachusetts", "WCMASS", "WCMA"),
    "4008": (".Z.NEMASSBOST", ".R.NEMASS&BOST", "9008", "Northeast Massachusetts", "NEMASSBOST", "NEMA", "NEMA-Boston"),
}
_NODES = {
    "4000": (".H.INTERNAL_HUB", "Internal Hub", "Hub"),
    "4010": (".I.SALBRYNB345 1",),
    "4011": (".I.ROSETON 345 1",),
    "4012": (".I.HQ_P1_P2345 5",),
    "4013": (".I.HQHIGATE120 2",),
    "4014": (".I.SHOREHAM138 99",),
    "4017": (".I.NRTHPORT138 5",),
    "4018": (".I.HQMRL_RD345 1",),
}
_RESERVE_ZONES = {
    "7000": ("ROS", "Rest of System"),
    "7001": ("SWCT", "Southwest Connecticut"),
    "7002": ("CT", "Connecticut"),
    "7003": ("NEMABSTN", "NEMA-Boston"),
}
_CAPACITY_ZONES = {
    "8500": ("Rest-of-Pool", "ROP"),
    "8501": ("Connecticut", "CT"),
    "8502": ("NEMA-Boston", "NEMA"),
    "8503": ("Maine", "ME"),
    "8504": ("SEMA-RI",),
    "8505": ("Northern New England", "NNE"),
    "8506": ("Southeast New England", "SENE"),
}


def plain(name: str) -> str:
    """Without the case and punctuation that differ from one file to the next. A number stays as it is."""
    return re.sub(r"[\W_]", "", name.casefold()) if any(map(str.isalpha, name)) else name


class Places:
    """The places of one sort. Where two tables have the same name, the later one counts."""

    def __init__(self, sort: str, *tables: Mapping[str, Iterable[str]]) -> None:
        self.sort = sort
        self.ids = frozenset(place for table in tables for place in table)
        self.names = {name: place for table in tables for place, names in table.items() for name in names}
        by_spelling = {plain(name): place for name, place in self.names.items()}
        # Any other name is its own id. Nearly every event of a log asks, so the answers are remembered.
        self.id_of = lru_cache(maxsize=16_384)(lambda name: by_spelling.get(plain(name), name))


LOAD_ZONE = Places("Load Zone", _LOAD_ZONES)
CAPACITY_ZONE = Places("Capacity Zone", _CAPACITY_ZONES)
LOCATION = Places("location", _CAPACITY_ZONES, _RESERVE_ZONES, _NODES, _LOAD_ZONES)
# A resource with no reserve zone takes the reserve prices of its location, so these can be posted anywhere.
RESERVE_ZONE = Places("location", _CAPACITY_ZONES, _NODES, _LOAD_ZONES, _RESERVE_ZONES)

_FIELDS = {
    **dict.fromkeys(("location", "price_location"), LOCATION),
    **dict.fromkeys(("load_zone", "region", "regions", "capacity_export_region", "ties"), LOAD_ZONE),
    **dict.fromkeys(("capacity_zone", "interface_zone", "from_zone", "to_zone", "adjacent_zone"), CAPACITY_ZONE),
    "reserve_zone": RESERVE_ZONE,
}


@cache
def place_fields(kind: type[Struct]) -> Mapping[str, Places]:
    """The fields of an event type that name places. The `location` of a reserve's type is a reserve zone."""
    fields = {field: _FIELDS[field] for field in kind.__struct_fields__ if field in _FIELDS}
    if "location" in fields and "reserve" in str(kind.__struct_config__.tag):
        fields["location"] = RESERVE_ZONE
    return fields


def translations(event: Struct) -> dict[str, Any]:
    """The new value of each field that names a place by something other than its id."""
    found = {}
    for field, places in place_fields(type(event)).items():
        given = getattr(event, field)
        if given and (ids := _ids(given, places)) != given:
            found[field] = ids
    if "location" in found and getattr(event, "reserve_zone", "") is None:
        # The location stands for the reserve zone too, and as that its name may have another id.
        zone = RESERVE_ZONE.id_of(event.location)  # type: ignore[attr-defined]
        found |= {} if zone == found["location"] else {"reserve_zone": zone}
    return found


def _ids(given: Any, places: Places) -> Any:
    if isinstance(given, str):
        return places.id_of(given)
    if isinstance(given, tuple):
        return tuple(_ids(item, places) for item in given)
    return structs.replace(given, **translations(given))
