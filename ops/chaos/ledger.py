"""A ledger that follows the topic of position changes."""

import asyncio
from decimal import Decimal

import msgspec

from tallywatt.events.changes import PositionChanged
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import KafkaLog

LineName = tuple[str, str, str, str, str]


class Ledger:
    def __init__(self, cluster: Cluster) -> None:
        self.lines: dict[LineName, PositionChanged] = {}
        self._cluster = cluster
        self._offset = 0

    def balances(self) -> dict[LineName, Decimal]:
        """Read what is new, and give the lines that are not zero."""
        asyncio.run(self._follow())
        return {name: change.amount for name, change in self.lines.items() if change.amount}

    async def _follow(self) -> None:
        log = KafkaLog(self._cluster)
        try:
            topic = await log.topic("positions")
            async for records in log.records(topic, await log.ends_of(topic), self._offset):
                for record in records:
                    self.post(msgspec.json.decode(record.value, type=PositionChanged))
                    self._offset = record.offset + 1
        finally:
            await log.close()

    def post(self, change: PositionChanged) -> None:
        name = (change.participant, change.resource, change.line, change.period, change.subaccount)
        before = self.lines.get(name)
        amount, version = (before.amount, before.version) if before else (Decimal(0), "")
        assert change.version > version, f"a version went back: {before}, then {change}"
        assert amount + change.increment == change.amount, f"increments do not add up: {before}, then {change}"
        self.lines[name] = change
