"""III.3.2.1(h) to (p): the pools of the energy market, and who shares in them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.layers import Layered
from tallywatt.engine.lines import UNALLOCATED, LineKind, Part
from tallywatt.engine.money import ZERO, Dollars
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, describe
from tallywatt.events.catalog.energy import BILATERALS_SHELF, INADVERTENT_SHELF, BilateralScheduled, InadvertentMetered
from tallywatt.events.catalog.readings import PricePosted
from tallywatt.events.facts import Wanted
from tallywatt.tariff.energy import lines
from tallywatt.tariff.energy.entries import SETTLED
from tallywatt.tariff.energy.netting import ALLOCATORS
from tallywatt.tariff.energy.pricing import Amounts, priced, summed
from tallywatt.tariff.market.delivery import RESOURCE_POSITIONS
from tallywatt.tariff.market.hours import ended_hours, profiles, scaled
from tallywatt.tariff.market.load import LOAD, Load, load_holdings
from tallywatt.tariff.market.position import Position
from tallywatt.tariff.market.positions import SHELVES
from tallywatt.tariff.market.shares import Holding, Pool, share_out

_DEMAND_REDUCTION_FROM = date(2018, 6, 1)
_DAYS = each_day(*SHELVES, INADVERTENT_SHELF)
_SUPPLY = {"generation": "generation", "import": "generation", "reduction": "reduction"}


def loss_revenue(settled: Amounts, inadvertent: Dollars) -> Dollars:
    """III.3.2.1(j) and (l): what the energy and loss components collect above what they pay, after inadvertent flow."""
    return -(settled.energy + settled.loss + inadvertent)


def pays_for_reductions(load: Load) -> bool:
    """III.3.2.1(h)."""
    return not load.external and load.measure != "storage_dard"


def shares_in_losses(load: Load) -> bool:
    """III.3.2.1(b)(v) and (p)."""
    return load.measure != "coordinated_export"


class _Revenue(NamedTuple):
    """What a pool's holders receive in each hour, by the log."""

    dollars: Mapping[Instant, Dollars] = {}
    evidence: Evidence | None = None


@pool_step(
    "energy.charges",
    _DAYS,
    reads=[LOAD, ALLOCATORS, SETTLED],
    enters=[lines.REDUCTION_CHARGE, lines.LOSS_REVENUE, lines.CONGESTION_REVENUE, lines.UNDIVIDED_REVENUE],
)
def settle_charges(sheet: Sheet) -> None:
    reductions = losses = _Revenue()
    if sheet.scope == "market":
        paid, evidence = _settled(sheet, reduction=True)
        reductions = _Revenue({hour: -amounts.total for hour, amounts in paid.items()}, evidence)
        losses = _losses(sheet, _inadvertent(sheet))
    if sheet.day.date >= _DEMAND_REDUCTION_FROM or reductions.dollars:
        share_out(sheet, lines.REDUCTION_CHARGE, Pool(load_holdings(sheet, pays_for_reductions), *reductions))
    # III.3.2.1(b)(v): a bilateral that its parties flagged moves loss revenue from the buyer to the seller.
    moved = _holdings(sheet, sheet.read(ALLOCATORS, sheet.day), {"loss_share": "load"})
    share_out(
        sheet, lines.LOSS_REVENUE, Pool([*load_holdings(sheet, shares_in_losses), *moved], *losses, by_interval=True)
    )


@pool_step("energy.inadvertent", _DAYS, reads=[LOAD, ALLOCATORS, RESOURCE_POSITIONS], enters=[lines.INADVERTENT])
def settle_inadvertent(sheet: Sheet) -> None:
    """III.3.2.1(p). It is a step of its own because supply shares in it, and changes far more often than load."""
    postings = [*sheet.read(RESOURCE_POSITIONS, sheet.day), *sheet.read(ALLOCATORS, sheet.day)]
    holdings = [*load_holdings(sheet, shares_in_losses), *_holdings(sheet, postings, _SUPPLY)]
    revenue = _inadvertent(sheet) if sheet.scope == "market" else _Revenue()
    share_out(sheet, lines.INADVERTENT, Pool(holdings, *revenue, absolute=True))


def _holdings(sheet: Sheet, postings: Iterable[Posting[Position]], terms: Mapping[str, str]) -> Iterator[Holding]:
    """The real-time positions whose measures have a term."""
    ended = ended_hours(sheet)
    for posting in postings:
        position = posting.value
        if position.market == "real_time" and (term := terms.get(position.measure)):
            mw = position.mw
            if position.origin != "resource":
                mw = {hour: scaled(one, -1 if term == "load" else 1) for hour, one in mw.items() if hour in ended}
            yield Holding(position.account, position.label, mw, posting, position.origin == "report", term)


def _settled(sheet: Sheet, reduction: bool) -> tuple[dict[Instant, Amounts], Evidence]:
    postings = [posting for posting in sheet.read(SETTLED, sheet.day) if posting.value.reduction == reduction]
    evidence = Evidence()
    evidence.inherit_pool("the pool's demand reduction" if reduction else "the pool's energy", postings)
    hourly: dict[Instant, list[Amounts]] = defaultdict(list)
    for posting in postings:
        for hour, amounts in posting.value.hourly:
            hourly[hour].append(amounts)
    return {hour: summed(hourly[hour]) for hour in sorted(hourly)}, evidence


def _inadvertent(sheet: Sheet) -> _Revenue:
    """III.3.2.1(o): the unscheduled MW at each External Node, at its whole real-time price."""
    found = sheet.series(InadvertentMetered, INADVERTENT_SHELF.book("", sheet.day))
    evidence = Evidence()
    dollars: dict[Instant, Dollars] = defaultdict(Dollars)
    for node in sorted({str(identity[0]) for identity in found}):
        layers = [(found.get((node, minutes)), True) for minutes in (5, 60)]
        flow = Layered(Wanted(InadvertentMetered, node), INTERVAL).of(layers)
        evidence.lack(flow, range(sheet.day.start, ended_hours(sheet).stop, INTERVAL) if flow.values else ())
        evidence.note(flow, sheet.day.intervals)
        hours = [(hour, (profile, ZERO, 1)) for hour, profile in profiles(flow).items()]
        for one in priced(sheet, lines.INADVERTENT, "", node, hours, evidence):
            dollars[one.part.hour] += one.part.amount
    return _Revenue(dollars, evidence)


def _losses(sheet: Sheet, inadvertent: _Revenue) -> _Revenue:
    """Enters the revenue that is not handed back to load, and gives the rest."""
    settled, energy = _settled(sheet, reduction=False)
    evidence = Evidence(energy, inadvertent.evidence or Evidence())
    _check_bilaterals(sheet, evidence)
    _retain(sheet, lines.CONGESTION_REVENUE, {hour: -each.congestion for hour, each in settled.items()}, evidence)
    losses, undivided = {}, {}
    for hour in sorted({*settled, *inadvertent.dollars}):
        amounts = settled.get(hour, Amounts())
        revenue = loss_revenue(amounts, inadvertent.dollars.get(hour, ZERO))
        if amounts.whole:  # Without components, nobody can tell the hour's losses from its congestion.
            undivided[hour] = revenue - amounts.whole
        else:
            losses[hour] = revenue
    _retain(sheet, lines.UNDIVIDED_REVENUE, undivided, evidence)
    evidence = Evidence(evidence)
    if undivided:
        words = "the congestion and loss components of every price_posted that settles"
        evidence.miss(Wanted(PricePosted, "", words), (min(undivided), max(undivided) + HOUR))
    return _Revenue(losses, evidence)


def _check_bilaterals(sheet: Sheet, evidence: Evidence) -> None:
    """One side without the other would pass for loss revenue."""
    net: dict[tuple[object, ...], Dollars] = defaultdict(Dollars)
    for identity, series in sheet.series(BilateralScheduled, BILATERALS_SHELF.book("", sheet.day)).items():
        for hour, traded in series.values.items():
            net[identity[2], traded.kind, traded.location, hour] += traded.mw * (1 if traded.side == "purchase" else -1)
    if any(net.values()):
        evidence.miss(Wanted(BilateralScheduled, "", "the other side of a bilateral_scheduled"), sheet.day)


def _retain(sheet: Sheet, line: LineKind, hourly: Mapping[Instant, Dollars], pool: Evidence) -> None:
    if not hourly:
        return
    evidence, amount = Evidence(pool), sum(hourly.values(), ZERO)
    if not sheet.is_past(sheet.day.end):
        evidence.mark_provisional()
    parts = [Part(hour, dollars) for hour, dollars in hourly.items()]
    working = partial(_retained, line, amount, hourly)
    sheet.add(line, participant=UNALLOCATED, amount=amount, parts=parts, evidence=evidence, working=working)


def _retained(line: LineKind, amount: Dollars, hourly: Mapping[Instant, Dollars]) -> Working:
    hours = [Working(describe(hour, hour + HOUR), dollars) for hour, dollars in hourly.items()]
    return Working(line.title, amount, line.section, "What all participants paid, less what they were paid", hours)
