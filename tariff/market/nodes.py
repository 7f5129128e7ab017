"""The Hub, the Load Zones, and the External Nodes of a day with the regions that they are tied to."""

from collections.abc import Mapping

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.events.catalog.transactions import EXTERNAL_NODES, ExternalNodeMapped, Tie

HUB = "4000"
MAINE, NEW_HAMPSHIRE, VERMONT, CONNECTICUT, RHODE_ISLAND, SEMA, WCMA, NEMA = LOAD_ZONES = tuple(
    str(zone) for zone in range(4001, 4009)
)
RESERVE_ZONES = ("7000", "7001", "7002", "7003")

# The table of III.F.3.3(b). A Reliability Region goes by the id of its Load Zone.
EXTERNAL_NODE_TIES: Mapping[str, tuple[Tie, ...]] = {
    "4010": (Tie(MAINE),),  # New Brunswick
    "4011": (Tie(VERMONT), Tie(WCMA), Tie(CONNECTICUT)),  # New York Northern AC. The tariff gives no limits.
    "4012": (Tie(WCMA),),  # Hydro-Quebec Phase I/II
    "4013": (Tie(VERMONT),),  # Highgate
    "4014": (Tie(CONNECTICUT),),  # Cross Sound Cable
    "4017": (Tie(CONNECTICUT),),  # Northport-Norwalk
    "4018": (),  # Newer than the table, so its ties must be sent.
}


class ExternalNodes:
    def __init__(self, sheet: Sheet) -> None:
        begun = [f for f in sheet.records(ExternalNodeMapped, EXTERNAL_NODES) if f.value.first_day <= sheet.day.date]
        self._mapped = {fact.value.location: fact for fact in sorted(begun, key=lambda fact: fact.value.first_day)}

    def includes(self, location: str, evidence: Evidence) -> bool:
        if location in EXTERNAL_NODE_TIES:
            return True
        if fact := self._mapped.get(location):
            evidence.use(fact)
        return fact is not None

    def ties(self, location: str, evidence: Evidence) -> tuple[Tie, ...]:
        """Empty for a location that is no known External Node."""
        fact = self._mapped.get(location)
        return EXTERNAL_NODE_TIES.get(location, ()) if fact is None else evidence.use(fact).ties
