"""NCPC credits of resources: III.F.1 and III.F.2."""

from functools import partial

from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import Rule, Step, each_day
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
    posturing,
    tables,
)


def _settle(sheet: Sheet) -> None:
    sheet.tabulate("intervals", partial(tables.intervals, sheet))
    if _was_scheduled(sheet) and sheet.shared(Asset).kind in NCPC_KINDS:
        sheet.apply(day_ahead.settle)
        commitment.settle(sheet)
        dispatch.settle(sheet)
        sheet.apply(_settle_rare_credits)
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


RESOURCE_RULES: tuple[Rule, ...] = (_settle,)
POOL_STEPS: tuple[Step, ...] = (Step("ncpc.shared_fuel", 10, each_day("resource"), limited_energy.settle_shared_fuel),)
