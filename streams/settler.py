"""The resource step and the pool step: settle again the units that a change touches, and store the results."""

import heapq
from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from tallywatt.engine.evaluation import evaluate, first_reads
from tallywatt.engine.lines import Scope
from tallywatt.engine.memory import END_OF_TIME, Memory
from tallywatt.engine.sheet import Common
from tallywatt.engine.units import BOARD_SHELF, Unit
from tallywatt.events.base import BookKey
from tallywatt.projections.aging import Aging
from tallywatt.projections.generation import COUNT, Command, Generation, joined
from tallywatt.projections.results import Trace, load_traces, update
from tallywatt.projections.source import RedisSource
from tallywatt.streams.backlog import Mark, Marks, catch_up, read_marks, readers, shard_key
from tallywatt.streams.shards import POOL_SHARD
from tallywatt.tariff.rules import RULES

_UNITS_PER_WRITE = 500


@dataclass(slots=True)
class _Running:
    """What a worker keeps of a unit between passes."""

    trace: Trace
    memory: Memory = field(default_factory=Memory)


class Settler:
    """Settles resource shards, or the pool shard. After any exception, discard it: its copies may be ahead of Redis."""

    def __init__(self, generation: Generation, scope: Scope, stopping: Callable[[], bool] = lambda: False) -> None:
        self.generation = generation
        self._stopping = stopping
        self._source = RedisSource(generation, scope)
        self._running: Aging[Unit, _Running] = Aging()
        self._common: Common = {}
        self._tokens: dict[int, str] = {}
        self._commands: list[Command] = []
        self._changed_boards: set[BookKey] = set()

    def settle(self, shards: Collection[int]) -> bool:
        """One pass over these shards. False if there was nothing to do."""
        marks = read_marks(self.generation)
        if not marks.have_work(shards):
            return False
        own = {shard: marks.shards[shard] for shard in shards}
        tokens = {shard: mark.token for shard, mark in own.items()}
        if not tokens.items() <= self._tokens.items():  # Another worker has settled one of them since.
            self._running = Aging()
            self._source.advance(self._source.count, (), None)
        self._tokens = tokens

        self._common = {}
        units = catch_up(self.generation, self._source, own)
        waiting = sorted(map(RULES.settling_order, units))
        while waiting:
            period = waiting[0][1]
            self._settle_next(waiting, units, pools=POOL_SHARD in own)
            if waiting and (len(self._commands) > _UNITS_PER_WRITE or self._source.grown):
                self._write_part(own, at_new_period=waiting[0][1] != period)
                if self._stopping():
                    return True
        self._write_last(own, marks)
        return True

    def _settle_next(self, waiting: list[tuple[int, str, Unit]], queued: set[Unit], pools: bool) -> None:
        """Settle the first units in line, all of one stage and period."""
        place = waiting[0][:2]
        group: list[Unit] = []
        while waiting and waiting[0][:2] == place and len(group) < _UNITS_PER_WRITE:
            group.append(heapq.heappop(waiting)[2])
        changed = {key for unit, running in self._prepared(group) for key in self._settle_unit(unit, running, pools)}
        self._changed_boards |= changed
        if pools:
            for reader in set(readers(self.generation, list(changed))) - queued:
                queued.add(reader)
                heapq.heappush(waiting, RULES.settling_order(reader))

    def _prepared(self, units: list[Unit]) -> list[tuple[Unit, _Running]]:
        """Load, in bulk, what these units stored and read last time."""
        known = {unit: running for unit in units if (running := self._running.get(unit))}
        if unknown := [unit for unit in units if unit not in known]:
            for unit, trace in zip(unknown, load_traces(self.generation, unknown), strict=True):
                known[unit] = self._running.put(unit, _Running(trace))
        reads = {key for running in known.values() for key in running.trace.reads if not BOARD_SHELF.holds(key)}
        reads.update(key for unit, running in known.items() if not running.trace.reads for key in first_reads(unit))
        self._source.books.fetch(reads)
        return [(unit, known[unit]) for unit in units]

    def _settle_unit(self, unit: Unit, running: _Running, pools: bool) -> list[BookKey]:
        try:
            sheet = evaluate(unit, self._source, running.memory, self._common)
        except Exception as error:
            error.add_note(f"while settling {' '.join(filter(None, unit))}")
            raise
        change = update(self.generation, sheet, running.trace)
        running.trace = change.trace
        self._commands += change.commands
        if pools:
            for key in change.changed_boards:
                self._source.repost(key, unit, [posted for posted, _ in sheet.postings.get(key, ())])
        sheet.discard()
        return change.changed_boards

    def _write_part(self, own: dict[int, Mark], at_new_period: bool) -> None:
        """Store what is done so far. The cursors stay, so a crash before the last write repeats the pass."""
        now = self._source.now() or END_OF_TIME
        self._write({shard: ("now", min(mark.now, now)) for shard, mark in own.items()})
        if at_new_period and self._source.grown:
            self._age()

    def _write_last(self, own: dict[int, Mark], marks: Marks) -> None:
        if POOL_SHARD in own:
            self._changed_boards.clear()  # Their only readers are pools, which this pass has settled.
            self._commands.append(("HSET", self.generation.key("meta"), "settled", marks.resources_reached))
        self._write(dict.fromkeys(own, ("cursor", self._source.count, "now", self._source.now() or END_OF_TIME)))
        if self._source.grown or self._source.dated:
            self._age()

    def _write(self, places: dict[int, Command]) -> None:
        generation, commands = self.generation, self._commands
        commands += [("ZADD", generation.key("changed-boards"), COUNT, joined(key)) for key in self._changed_boards]
        commands += [("HSET", shard_key(generation, shard), "token", COUNT, *place) for shard, place in places.items()]
        unchallenged = [("HGET", shard_key(generation, shard), "token", token) for shard, token in self._tokens.items()]
        self._tokens = dict.fromkeys(places, str(generation.write(commands, unchallenged)))
        self._commands, self._changed_boards = [], set()

    def _age(self) -> None:
        self._source.age()
        self._running.age()
        self._common = {}
