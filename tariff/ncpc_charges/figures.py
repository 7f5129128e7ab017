"""The pool figures that were published for a unit's period, or for another."""

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import instant
from tallywatt.events.catalog.pool_figures import Figure, PoolFigurePublished
from tallywatt.tariff.ncpc_charges.pools import Pool


class Published:
    def __init__(self, sheet: Sheet, period: str | None = None) -> None:
        facts = sheet.records(PoolFigurePublished, ("pool_figures", "", period or sheet.unit.period))
        self._facts = {_pool_of(fact.value): fact for fact in facts}

    def __bool__(self) -> bool:
        return bool(self._facts)

    def pools(self, figure: Figure) -> list[Pool]:
        """Those that have credits."""
        return [pool for pool, fact in self._facts.items() if pool.figure == figure and fact.value.credits]

    def get(self, pool: Pool, evidence: Evidence) -> PoolFigurePublished | None:
        """The pool's own figure, or else the one that says that all the others of its name were empty."""
        fact = self._facts.get(pool) or self._facts.get(Pool(pool.figure))
        if fact is None:
            return None
        if fact.value.status == "provisional":
            evidence.mark_provisional()
        elif fact.value.status == "incomplete":
            evidence.legacy_miss(f"a complete pool_figure_published {pool.figure}")
        return evidence.use(fact)


def _pool_of(event: PoolFigurePublished) -> Pool:
    place = event.region or event.location or event.resource or ""
    return Pool(event.figure, place, instant(event.hour) if event.hour else 0)
