"""NCPC credits of resources: III.F.1 and III.F.2."""

from functools import partial

from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step, resource_rule
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.catalog.instructions import (
    CommitmentCancelled,
    CommitmentIssued,
    DayAheadCleared,
    DispatchInstructed,
)
from tallywatt.events.catalog.operations import CondensingInstructed, ResourcePostured, ResourceStarted
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import NCPC_KINDS
from tallywatt.tariff.ncpc import (
    cancelled_start,
    commitment,
    condensing,
    day_ahead,
    dispatch,
    hourly_shortfall,
    limited_energy,
    lines,
    posturing,
    tables,
)


def _settle(sheet: Sheet) -> None:
    sheet.tabulate("intervals", partial(tables.intervals, sheet))
    if _was_scheduled(sheet) and sheet.get(Asset).kind in NCPC_KINDS:
        sheet.legacy_apply(day_ahead.settle)
        commitment.settle(sheet)
        dispatch.settle(sheet)
        sheet.legacy_apply(_settle_rare_credits)
        sheet.tabulate("commitment_periods", partial(tables.commitment_periods, sheet))


def _settle_rare_credits(sheet: Sheet) -> None:
    for credit in (cancelled_start, hourly_shortfall, condensing, posturing):
        credit.settle(sheet)


def _was_scheduled(sheet: Sheet) -> bool:
    """Offers and readings alone earn nothing."""
    book = ("resource", sheet.unit.subject, sheet.unit.period)
    records = (CommitmentIssued, CommitmentCancelled, ResourceStarted, CondensingInstructed, ResourcePostured)
    return any(sheet.series(kind, book) for kind in (DayAheadCleared, DispatchInstructed)) or any(
        sheet.records(kind, book) for kind in records
    )


# LEGACY: each of these belongs on its function, as a decorator.
CREDITS = resource_rule(
    enters=[one for one in vars(lines).values() if isinstance(one, lines.LineKind)], posts=[limited_energy.SHARED_FUEL]
)(_settle)
SHARED_FUEL = pool_step(
    "ncpc.shared_fuel", each_day(RESOURCE_SHELF), reads=[limited_energy.SHARED_FUEL], enters=[lines.POSTURING]
)(limited_energy.settle_shared_fuel)
