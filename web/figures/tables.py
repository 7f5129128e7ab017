"""Figures that are no statement line. They come from running rules again, so they are kept until the next write."""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.money import EXACT
from tallywatt.engine.units import RESOURCE_STEP, Unit
from tallywatt.projections.live import View
from tallywatt.web.figures.memo import Memo

Tables: TypeAlias = Mapping[str, Sequence[Mapping[str, Any]]]

_TABLES: Memo[Tables] = Memo(16)


def resource_tables(view: View, resource: str, day: str) -> Tables:
    return _tables(view, Unit(RESOURCE_STEP, resource, day), ("intervals", "commitment_periods", "ncpc_hours"))


def transaction_tables(view: View, day: str) -> Tables:
    return _tables(view, Unit("transactions", "", day), ("ncpc_hours",))


def scarcity_tables(view: View, day: str) -> Tables:
    return _tables(view, Unit("capacity.performance", "", day), ("scarcity_intervals", "performance"))


def stop_loss_tables(view: View, month: str) -> Tables:
    return _tables(view, Unit("capacity.month", "", month), ("stop_loss",))


def transferred_mw(performance: Mapping[str, Any]) -> Decimal | None:
    """The score that bilaterals moved to a resource, or from it if negative. None for an interval with no score."""
    if performance.get("score_mw") is None:
        return None
    return EXACT.subtract(EXACT.add(performance["score_mw"], performance["owed_mw"]), performance["provided_mw"])


def _tables(view: View, unit: Unit, names: Collection[str]) -> Tables:
    def run() -> Tables:
        with view.settled() as settled:
            sheet = evaluate(unit, settled)
            return {name: sheet.rows(name) for name in names}

    progress = view.progress()
    return _TABLES.get(view, unit, (progress.count, progress.settled), run)
