"""Tables that are no statement: the NCPC reports of III.F.4, the figures behind the charges, and demand values."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import localcontext
from functools import partial
from typing import Literal, TypeAlias

from tallywatt.analysis.statement import Selection
from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Status, weakest
from tallywatt.engine.money import EXACT, ZERO, Dollars, cents
from tallywatt.engine.settled import Settled
from tallywatt.engine.sheet import Sheet, scratch_sheet
from tallywatt.engine.units import RESOURCE_STEP, Unit
from tallywatt.engine.working import Row
from tallywatt.events.base import RESOURCE_SHELF, Event
from tallywatt.events.calendar import Day, Period, day_of, eastern, hour_of, instant, period_named
from tallywatt.events.catalog.instructions import CommitmentCancelled, CommitmentIssued, commitment_book
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.codec import build
from tallywatt.events.errors import BadInput
from tallywatt.events.facts import Fact
from tallywatt.tariff.demand.values import TABLE, tabulate_values
from tallywatt.tariff.market.boards import NCPC_CREDITS
from tallywatt.tariff.market.effective_offer import in_place
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.registrations import registrations
from tallywatt.tariff.ncpc_charges.daily import settle_day
from tallywatt.tariff.ncpc_charges.monthly import settle_month
from tallywatt.tariff.ncpc_charges.pools import designated_resource_credits

ReportName: TypeAlias = Literal["zonal", "resources", "commitments", "charges", "pool-figures", "energy", "shares"]

_HOLDER = ("participant", "subaccount", "line", "period")
_PLACES = ("region", "location", "resource", "hour")
_ENERGY = ("mwh", "energy", "congestion", "loss", "whole", "amount")
_SHARE = ("pool_dollars", "mw", "pool_mw", "amount")


@dataclass(frozen=True)
class Report:
    columns: tuple[str, ...]
    rows: Callable[[Settled, list[Period]], Iterable[Row]]


def report(settled: Settled, name: ReportName, periods: Collection[str] = ()) -> list[Row]:
    """The rows of a report for these days and months, or for all."""
    selected = filter(Selection(periods=periods).takes_period, settled.periods())
    with localcontext(EXACT):
        return list(REPORTS[name].rows(settled, list(map(period_named, sorted(selected)))))


def figure_events(rows: Iterable[Row]) -> list[Event]:
    """The rows of `pool-figures` as events, on which one participant's portfolio can be settled."""
    given = ({name: row[name] for name in REPORTS["pool-figures"].columns if row[name] is not None} for row in rows)
    return [build({"type": "pool_figure_published", "balanced": True, **fields}) for fields in given]


def zonal(settled: Settled, periods: list[Period]) -> Iterator[Row]:
    """III.F.4.1: each day's credits by category, for the resources of each Load Zone."""
    for sheet in _days(settled, periods):
        totals: dict[tuple[str, str], _Total] = defaultdict(_Total)
        for each in designated_resource_credits(sheet):
            totals[each.posting.value.load_zone, each.pool.figure].add(each.amount, each.posting.quality.status)
        for (zone, category), total in sorted(totals.items()):
            if total.listed:
                yield {"day": sheet.day.name, "load_zone": zone, "category": category, **total.cells}


def resource_specific(settled: Settled, periods: list[Period]) -> Iterator[Row]:
    """III.F.4.2: each resource's credits for the month. A day stands for its whole month."""
    months = {period.month for period in periods}
    periods = [period for period in map(period_named, settled.periods()) if period.month in months]
    totals: dict[tuple[str, str], _Total] = defaultdict(_Total)
    names: dict[tuple[str, str], str] = {}
    for sheet in _days(settled, periods):
        day = sheet.day
        for posting in sheet.read(NCPC_CREDITS, day):
            key = (day.month.name, posting.value.resource)
            amount = sum((part.amount for part in posting.value.parts), ZERO)
            totals[key].add(
                amount, weakest((posting.quality.status, "final" if sheet.is_over(day.month) else "provisional"))
            )
            for fact in sheet.get(registrations, key[1]).during(day.start, day.end):
                names[key] = fact.value.name or key[1]
    for key, total in sorted(totals.items()):
        if total.listed:
            yield {"month": key[0], "resource": key[1], "name": names.get(key, key[1]), **total.cells}


def operator_initiated(settled: Settled, periods: list[Period]) -> Iterator[Row]:
    """III.F.4.3: the commitments made in real time, for any reason but least cost."""
    for sheet in _days(settled, periods):
        day = sheet.day
        begun = [
            fact
            for unit in settled.units(day.name)
            if unit.step == RESOURCE_STEP
            for fact in sheet.records(CommitmentIssued, RESOURCE_SHELF.book(unit.subject, day))
            if fact.value.market == "real_time"
            and instant(fact.value.start) >= day.start
            and set(fact.value.reasons) - {"first_contingency"}
        ]
        for fact in sorted(begun, key=lambda fact: (fact.value.start, fact.value.identity())):
            yield _commitment_row(settled, sheet, fact)


def charges(settled: Settled, periods: list[Period]) -> Iterator[Row]:
    """Each account's share of each pool, with the three figures that it follows from."""
    for period in periods:
        yield from ({"period": period.name, **row} for row in _offered(settled, "ncpc_charges", period))


def pool_figures(settled: Settled, periods: list[Period]) -> Iterator[Row]:
    if settled.scope != "market":
        raise BadInput("pool figures are computed in market scope only; add --scope market")
    for period in periods:
        yield from _offered(settled, "pool_figures", period)


def demand_values(
    settled: Settled, periods: Collection[str], participants: Collection[str], resources: Collection[str]
) -> list[Row]:
    """An empty filter selects everything, and a day stands for its month."""
    months = sorted({period_named(period).month for period in periods or settled.periods()})
    sheets = (evaluate(Unit(tabulate_values.name, "", month.name), settled) for month in months)
    return [
        row
        for sheet in sheets
        for row in sheet.rows(TABLE)
        if (not participants or row["participant"] in participants) and (not resources or row["resource"] in resources)
    ]


@dataclass
class _Total:
    credits: Dollars = ZERO
    status: Status = "final"

    def add(self, amount: Dollars, status: Status) -> None:
        self.credits += amount
        self.status = weakest((self.status, status))

    @property
    def listed(self) -> bool:
        return bool(self.credits) or self.status == "incomplete"

    @property
    def cells(self) -> Row:
        return {"credits": cents(self.credits), "status": self.status}


def _days(settled: Settled, periods: Iterable[Period]) -> Iterator[Sheet]:
    """Blank sheets to read each day's books and boards through. No resource is settled again."""
    return (scratch_sheet(settled, period) for period in periods if isinstance(period, Day))


def _offered(settled: Settled, table: str, period: Period) -> list[Row]:
    unit = Unit((settle_day if isinstance(period, Day) else settle_month).name, "", period.name)
    return evaluate(unit, settled).rows(table) if unit in settled.units(period.name) else []


def _everyones(table: str, settled: Settled, periods: list[Period]) -> Iterator[Row]:
    """A table that any unit of a day may add to."""
    for day in (period for period in periods if isinstance(period, Day)):
        for unit in sorted(settled.units(day.name)):
            yield from ({"period": day.name, **row} for row in evaluate(unit, settled).rows(table))


def _commitment_row(settled: Settled, sheet: Sheet, fact: Fact[CommitmentIssued]) -> Row:
    evidence = Evidence()
    commitment = evidence.use(fact)
    resource, start = commitment.resource, instant(commitment.start)
    registered = sheet.get(registrations, resource).at(start)
    registration = evidence.use(registered) if registered else None
    offer = _offer_committed_on(settled, commitment, evidence)
    cancellations = sheet.records(CommitmentCancelled, commitment_book(resource, commitment.commitment))
    return {
        "start": eastern(start),
        "resource": resource,
        "name": (registration and registration.name) or resource,
        "commitment": commitment.commitment,
        "maximum_mw": offer.eco_max_mw if offer else None,
        "load_zone": registration.load_zone if registration else None,
        "reason": " ".join(sorted(set(commitment.reasons))),
        "cancelled_at": eastern(instant(evidence.use(cancellations[0]).at)) if cancellations else None,
        "status": evidence.quality().status if offer and registration else "incomplete",
    }


def _offer_committed_on(settled: Settled, commitment: CommitmentIssued, evidence: Evidence) -> OfferSubmitted | None:
    start = instant(commitment.start)
    book = OfferBook(scratch_sheet(settled, day_of(start), commitment.resource))
    book.need(evidence, "real_time", [hour_of(start)])
    offers = book.real_time(start)
    return in_place(offers, instant(commitment.issued_at or commitment.start)).terms if offers else None


REPORTS: Mapping[ReportName, Report] = {
    "zonal": Report(("day", "load_zone", "category", "credits", "status"), zonal),
    "resources": Report(("month", "resource", "name", "credits", "status"), resource_specific),
    "commitments": Report(
        ("start", "resource", "name", "commitment", "maximum_mw", "load_zone", "reason", "cancelled_at", "status"),
        operator_initiated,
    ),
    "charges": Report(
        (*_HOLDER, *_PLACES, "pool_credits", "quantity", "pool_quantity", "charge", "status"),
        charges,
    ),
    "pool-figures": Report(("figure", "period", *_PLACES, "credits", "quantity", "status"), pool_figures),
    "energy": Report(
        (*_HOLDER, "resource", "location", "hour_start", *_ENERGY, "status"), partial(_everyones, "energy")
    ),
    "shares": Report((*_HOLDER, "part", "start", *_SHARE, "status"), partial(_everyones, "shares")),
}
NUMBER_COLUMNS = ("credits", "maximum_mw", "pool_credits", "quantity", "pool_quantity", "charge", *_ENERGY, *_SHARE)
