"""What scarcity costs while it runs, and what a trip, more scarcity or a trade of score would change."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from msgspec import Meta, Struct

from tallywatt.analysis.runs.differences import Difference
from tallywatt.analysis.scarcity.condition import Condition
from tallywatt.analysis.scarcity.exposure import Cost, ResourceExposure
from tallywatt.analysis.scarcity.further import RATIO_RANGE, ZoneRatio
from tallywatt.analysis.scarcity.outlook import quick_what_if
from tallywatt.analysis.scarcity.plan import Plan
from tallywatt.analysis.statement import Selection
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import weakest
from tallywatt.engine.money import ZERO, cents
from tallywatt.engine.sheet import scratch_sheet
from tallywatt.events.calendar import day_on
from tallywatt.projections.live import View
from tallywatt.tariff.capacity.stand_ins import ASSUMED_RATIO, TOTAL_OBLIGATION
from tallywatt.tariff.market.parameters import number
from tallywatt.web.access import Access
from tallywatt.web.figures.exposure import live_exposure
from tallywatt.web.figures.queries import Holdings, Words, operating_day
from tallywatt.web.figures.reference import reference
from tallywatt.web.figures.tallies import Amount
from tallywatt.web.routing import Call, Route


class ExposureQuery(Holdings, kw_only=True):
    day: Annotated[date | None, Meta(description="By default today.")] = None  # type: ignore[assignment]


class ExposureReply(Struct):
    """`at` is the present. For another day it is null, and so are the figures that look ahead.

    `portfolio` adds up what is known of the selected resources, of which `lacking_readings` lack some.
    The two parameters are as set for the day.
    """

    at: datetime | None
    days: list[date]
    condition: Condition | None
    ratios: list[ZoneRatio]
    ratio_range: tuple[Decimal, Decimal]
    assumed_balancing_ratio: Decimal | None
    total_obligation_mw: Decimal | None
    portfolio: Cost
    lacking_readings: int
    rows: list[ResourceExposure]
    total: int


class WhoseQuery(Struct, forbid_unknown_fields=True):
    participant: Words = ""
    subaccount: Words = ""


class QuickOutcome(Struct):
    """`net` adds up the changes, with the price of the trades, which is listed as `capacity.score_trade`."""

    differences: list[Difference]
    net: Amount
    notes: list[str]


async def get_exposure(call: Call, query: ExposureQuery) -> ExposureReply:
    """Dollars so far, and what more scarcity would cost at the present output. The dearest resources come first."""
    return await call.ask(lambda view: _exposure(view, call.access, query))


async def post_quick_what_if(call: Call, query: WhoseQuery, body: Plan) -> QuickOutcome:
    """What trips, a scarcity and trades of score would change in performance payments and stop-losses.

    It starts from the live positions, so its time does not grow with the log. Nothing is written.
    """
    selection = Selection(
        participants=[query.participant] if query.participant else (),
        subaccounts=[query.subaccount] if query.subaccount else (),
    )

    def answer(view: View) -> QuickOutcome:
        with view.settled() as settled:
            outcome = quick_what_if(settled, body, selection, call.access.participants)
        found = outcome.differences
        status = weakest(status for one in found for status in (one.status_before, one.status_after))
        return QuickOutcome(found, Amount(cents(sum((one.change for one in found), ZERO)), status), outcome.notes)

    return await call.ask(answer)


def _exposure(view: View, access: Access, query: ExposureQuery) -> ExposureReply:
    found, known = live_exposure(view, operating_day(query.day) if query.day else None), reference(view)
    day = day_on(found.days[-1]) if found.days else None

    def is_selected(row: ResourceExposure) -> bool:
        registered = known.registration(access, row.resource, day.month.start, day.month.end) if day else None
        subaccount, name = (registered.subaccount, registered.name) if registered else ("", "")
        taken = query.takes(access, row.participant, subaccount or "")
        return taken and query.finds(row.participant, row.resource, name or "")

    rows = sorted(filter(is_selected, found.rows), key=_dearest_first)
    with view.glance() as books:
        assumed, total_mw = (
            number(scratch_sheet(books), name, day, Evidence()) if day else None
            for name in (ASSUMED_RATIO, TOTAL_OBLIGATION)
        )
    return ExposureReply(
        found.at,
        found.days,
        found.condition,
        found.ratios,
        RATIO_RANGE,
        assumed,
        total_mw,
        found.total(rows),
        sum(row.lacks_reading for row in rows),
        query.page(rows),
        len(rows),
    )


def _dearest_first(row: ResourceExposure) -> list[Decimal]:
    return [figure.middle if figure else ZERO for figure in (row.so_far, row.per_interval)]


ROUTES = (Route("GET", "/api/exposure", get_exposure), Route("POST", "/api/exposure/what-if", post_quick_what_if))
