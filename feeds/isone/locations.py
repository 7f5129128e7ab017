"""The ids of the Hub and the Load Zones, for files that give only their names."""

from tallywatt.feeds import cells

_NAMES = {
    "4000": (".H.INTERNAL_HUB", "Internal Hub"),
    "4001": (".Z.MAINE", "Maine"),
    "4002": (".Z.NEWHAMPSHIRE", "New Hampshire"),
    "4003": (".Z.VERMONT", "Vermont"),
    "4004": (".Z.CONNECTICUT", "Connecticut"),
    "4005": (".Z.RHODEISLAND", "Rhode Island"),
    "4006": (".Z.SEMASS", "Southeast Massachusetts"),
    "4007": (".Z.WCMASS", "Western/Central Massachusetts"),
    "4008": (".Z.NEMASSBOST", "Northeast Massachusetts"),
}
_IDS = {cells.key(name): location for location, names in _NAMES.items() for name in names}


def location_id(name: str) -> str | None:
    return _IDS.get(cells.key(name))
