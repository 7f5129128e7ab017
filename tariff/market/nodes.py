"""Which locations are External Nodes on a day, and which regions they are tied to."""

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.events.catalog.transactions import EXTERNAL_NODES, ExternalNodeMapped, Tie
from tallywatt.tariff.ncpc_charges.regions import EXTERNAL_NODE_TIES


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
