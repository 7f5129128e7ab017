"""What the rows of one run share: the sizes, the broker and the amounts to expect."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from pathlib import Path
from tempfile import mkdtemp

from ops.bench import inputs
from ops.bench.meters import Run, run
from ops.bench.rig import Rig
from ops.kafka.broker import Broker
from ops.stack import TALLYWATT


class WrongAmounts(Exception):
    """A run gave another statement than `settle`, so its speed means nothing."""


@dataclass
class Bench:
    folder: Path
    cleanup: ExitStack
    resources: int = inputs.REFERENCE_RESOURCES
    full: bool = False
    workers: int = 1
    cache: Path = inputs.CACHE
    families: str = ""
    _statements: dict[tuple[Path, ...], bytes] = field(default_factory=dict)

    def fleet(self, divisor: int) -> int:
        """The fleet for a row that would take too long at full size."""
        return self.resources if self.full else max(self.resources // divisor, 1)

    def market(self, resources: int, days: int = 1, first_day: int = 0) -> Path:
        return inputs.market(resources, days, self.cache, first_day, self.families)

    def settle(self, *files: Path, processes: int | None = None, memory: bool = False) -> Run:
        """Run `tallywatt settle`. The first statement from one process is the one that all others must equal."""
        options = () if processes is None else ("--processes", processes)
        settled = run(TALLYWATT, "settle", *files, "--format", "csv", *options, memory=memory)
        if processes == 1:
            self._statements.setdefault(files, settled.output)
        self.check(settled.output, *files)
        return settled

    def statement(self, *files: Path) -> bytes:
        if files not in self._statements:
            self.settle(*files, processes=1)
        return self._statements[files]

    def check(self, statement: bytes, *files: Path) -> None:
        """Every row must be the same: amount, status and notices."""
        expected = self.statement(*files).splitlines()
        if len(expected) < 2:
            raise WrongAmounts("`settle` gave no lines to compare with")
        for number, (row, wanted) in enumerate(zip_longest(statement.splitlines(), expected), 1):
            if row != wanted:
                raise WrongAmounts(f"row {number} is {row!r}, and `settle` gives {wanted!r}")

    @contextmanager
    def rig(self, workers: int) -> Iterator[Rig]:
        with Rig(Path(mkdtemp(dir=self.folder)), self._kafka, workers) as rig:
            yield rig

    @cached_property
    def _kafka(self) -> str:
        broker = Broker(self.folder / "kafka")
        self.cleanup.callback(broker.kill)
        broker.start()
        return broker.address
