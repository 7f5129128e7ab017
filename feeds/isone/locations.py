"""The ids of the Hub, the zones and the External Nodes, for files that give only their names."""

from tallywatt.events.places import LOCATION


def location_id(name: str) -> str | None:
    found = LOCATION.id_of(name)
    return None if found == name else found
