"""The monthly move of second-contingency charges from load to Transmission Customers, III.F.3.3(c).

The tariff compares rates in $/MWh. Both sides are divided by the same load, so these formulas compare dollars.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Working
from tallywatt.events.calendar import INTERVALS_PER_HOUR, Day, Period, Stretch, intervals_of
from tallywatt.events.catalog.load import NETWORK_LOAD_SHELF, LoadObligationReported
from tallywatt.events.catalog.pool_figures import Figure, PoolFigurePublished
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market.prices import real_time_prices
from tallywatt.tariff.ncpc_charges import bases, lines
from tallywatt.tariff.ncpc_charges.allocation import allocate
from tallywatt.tariff.ncpc_charges.boards import SECOND_CONTINGENCY, SHELVES, Quantity, RegionTotal
from tallywatt.tariff.ncpc_charges.entries import enter, figure_row, offer_figures
from tallywatt.tariff.ncpc_charges.flows import summed
from tallywatt.tariff.ncpc_charges.parameters import numbers
from tallywatt.tariff.ncpc_charges.pools import Cost, Pool, Published

ROLLING_MONTHS = 12
_SECTION = "III.F.3.3(c)"
_HISTORY: Figure = "second_contingency_history"
_Loads = dict[Day, list[Posting[Quantity]]]


class Thresholds(NamedTuple):
    price_share: Decimal
    average_multiple: Decimal
    least_average: Decimal


def above_price_share(month: RegionTotal, thresholds: Thresholds) -> Dollars:
    """III.F.3.3(c)(i): the Condition 1 Rate x the load. Condition 1 holds if this is positive."""
    return month.charges - thresholds.price_share * month.load_value


def rolling_average(earlier: Iterable[RegionTotal], thresholds: Thresholds) -> Decimal:
    """III.F.3.3(c)(i): the mean charge percentage of the twelve months before, or a small stand-in for zero."""
    shares = (month.charges / month.load_value for month in earlier if month.load_value > 0)
    return sum(shares, ZERO) / ROLLING_MONTHS or thresholds.least_average


def above_average(month: RegionTotal, average: Decimal, thresholds: Thresholds) -> Dollars:
    """III.F.3.3(c)(i): the Condition 2 Rate x the load. Condition 2 holds if this is positive."""
    return month.charges - thresholds.average_multiple * average * month.load_value


def reallocation(month: RegionTotal, first_excess: Dollars, second_excess: Dollars) -> Dollars:
    """III.F.3.3(c)(ii): the lesser of the two excesses, if both conditions hold."""
    lesser = min(first_excess, second_excess)
    return cents(lesser) if month.load_value > 0 and lesser > 0 else ZERO


@pool_step(
    "ncpc_charges.month",
    each_month(*SHELVES, NETWORK_LOAD_SHELF),
    reads=[lines.REFUND.basis, lines.NETWORK.basis, bases.NETWORK_LOAD, SECOND_CONTINGENCY],
    enters=[lines.REFUND, lines.NETWORK, lines.REAL_TIME_VOLTAGE],
    posts=[SECOND_CONTINGENCY],
)
def settle_month(sheet: Sheet) -> None:
    loads = {day: sheet.read(lines.REFUND.basis, day) for day in sheet.month.days}
    ended = [day for day in loads if sheet.is_past(day.end)]
    is_open = len(ended) < len(loads)
    gaps = Evidence()
    if is_open:
        gaps.mark_provisional()
    if empty := [day for day in ended if not loads[day]]:
        gaps.miss(Wanted(LoadObligationReported, words=f"real-time load for {_named(empty)}"), _stretch(empty))
    reallocated = _reallocated(sheet, loads, gaps) if sheet.scope == "market" else {}
    load = [posting for postings in loads.values() for posting in postings]
    network_load = sheet.read(lines.NETWORK.basis, sheet.month)
    for line, postings in ((lines.REFUND, load), (lines.NETWORK, network_load)):
        costs = {Pool(line.figure, region): cost for region, cost in reallocated.items()}
        allocations = allocate(sheet, line.figure, costs, postings, is_open)
        enter(sheet, line, allocations, gaps if line is lines.REFUND else None)
        offer_figures(sheet, line.figure, allocations, gaps.quality().status)
    if sheet.scope == "portfolio" and network_load:
        _name_unsettled_days(sheet, ended, network_load)


def _reallocated(sheet: Sheet, loads: _Loads, gaps: Evidence) -> dict[str, Cost]:
    """What is reallocated in each region that had charges. Also posts what later months' rolling averages need."""
    charged: dict[str, list[Posting[RegionTotal]]] = defaultdict(list)
    for day in loads:
        for posting in sheet.read(SECOND_CONTINGENCY, day):
            charged[posting.value.region].append(posting)
    _record(sheet, RegionTotal("", ZERO), gaps)
    found = {}
    for region, postings in sorted(charged.items()):
        evidence = Evidence(gaps)
        evidence.inherit_pool("the month's second-contingency charges", postings)
        charges = sum((posting.value.charges for posting in postings), ZERO)
        month = RegionTotal(region, charges, _load_value(sheet, region, loads, evidence) if charges else ZERO)
        _record(sheet, month, evidence)
        if charges:
            found[region] = _test_conditions(sheet, month, Evidence(evidence))
    return found


def _record(sheet: Sheet, month: RegionTotal, evidence: Evidence) -> None:
    period, pool = sheet.month, Pool(_HISTORY, month.region)
    sheet.post(SECOND_CONTINGENCY, period, month, evidence)
    value, status = cents(max(month.load_value, ZERO)), evidence.quality().status
    sheet.tabulate("pool_figures", lambda: [figure_row(period, pool, month.charges, value, status)])


def _load_value(sheet: Sheet, region: str, loads: _Loads, evidence: Evidence) -> Dollars:
    rates, everyone = ZERO, []
    for day, postings in loads.items():
        own = [posting for posting in postings if posting.value.place == region]
        everyone += own
        if hourly := summed(term.hourly for posting in own for term in posting.value.terms):
            prices = sheet.get(real_time_prices, region, day)
            evidence.need(prices, [at for hour in hourly for at in intervals_of(hour)])
            for hour, mwh in hourly.items():
                rates += mwh * sum((prices.values.get(at, ZERO) for at in intervals_of(hour)), ZERO)
    evidence.inherit_pool("the month's load", everyone)
    return rates / INTERVALS_PER_HOUR


def _test_conditions(sheet: Sheet, month: RegionTotal, evidence: Evidence) -> Cost:
    limits = Thresholds(*numbers(sheet, evidence, "reallocation", *Thresholds._fields))
    charges, value = figure(month.charges), figure(month.load_value)
    excess = above_price_share(month, limits)
    first = Working("Condition 1", excess, _SECTION, f"{charges} − {figure(limits.price_share)} × {value}")
    label = "Charges to reallocate"
    if excess <= 0:
        return Cost(ZERO, evidence, Working(label, ZERO, _SECTION, "Condition 1 is not met", inputs=[first]))
    average = rolling_average(_history(sheet, month.region, evidence), limits)
    second_excess = above_average(month, average, limits)
    amount = reallocation(month, excess, second_excess)
    formula = f"{charges} − {figure(limits.average_multiple)} × {figure(average)} × {value}"
    second = Working("Condition 2", second_excess, _SECTION, formula)
    formula = "the lesser of the two, if both are above zero"
    return Cost(amount, evidence, Working(label, amount, _SECTION, formula, inputs=[first, second]))


def _history(sheet: Sheet, region: str, evidence: Evidence) -> list[RegionTotal]:
    """Each of the twelve months before: its published figure, or else what the log gives."""
    months, unknown, postings = [], [], []
    for back in range(ROLLING_MONTHS, 0, -1):
        period = sheet.month.plus(-back)
        if published := sheet.get(Published, period).get(Pool(_HISTORY, region), evidence):
            months.append(RegionTotal(region, published.credits, published.quantity))
            continue
        by_region = {posting.value.region: posting for posting in sheet.read(SECOND_CONTINGENCY, period)}
        if posting := by_region.get(region) or by_region.get(""):
            postings.append(posting)
            months.append(posting.value)
        else:
            unknown.append(period)
    evidence.inherit_pool("the twelve months before", postings)
    if unknown:
        words = f"pool_figure_published {_HISTORY} {region} for {', '.join(map(str, unknown))}"
        evidence.miss(Wanted(PoolFigurePublished, _HISTORY, words), _stretch(unknown))
    return months


def _name_unsettled_days(sheet: Sheet, ended: Iterable[Day], network_load: Sequence[Posting[Quantity]]) -> None:
    """Network load pays for voltage support on every day, but a day with no events at all has no lines to say so."""
    if silent := [day for day in ended if not sheet.read(bases.NETWORK_LOAD, day)]:
        line, evidence = lines.REAL_TIME_VOLTAGE, Evidence()
        words = f"pool_figure_published of voltage support for {_named(silent)}"
        evidence.miss(Wanted(PoolFigurePublished, line.figure, words), _stretch(silent))
        working = Working(line.name, ZERO, line.section, f"there are no events for {_named(silent)}")
        for participant, subaccount in sorted({each.value.account for each in network_load if each.value.total}):
            sheet.add(
                line,
                participant=participant,
                subaccount=subaccount,
                amount=ZERO,
                evidence=evidence,
                working=lambda: working,
            )


def _stretch(periods: Sequence[Period]) -> Stretch:
    return periods[0].start, periods[-1].end


def _named(days: Sequence[Day]) -> str:
    return days[0].name if len(days) == 1 else f"{len(days)} days from {days[0].name} to {days[-1].name}"
