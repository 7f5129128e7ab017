"""Stage 32: a month's reallocation of second-contingency charges, III.F.3.3(c)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Working
from tallywatt.events.calendar import INTERVALS_PER_HOUR, Day, days_in, intervals_of, month_plus
from tallywatt.events.catalog.pool_figures import Figure
from tallywatt.tariff.market.prices import real_time_prices
from tallywatt.tariff.ncpc_charges import reallocation as rule
from tallywatt.tariff.ncpc_charges.allocation import allocate
from tallywatt.tariff.ncpc_charges.boards import QUANTITIES, SECOND_CONTINGENCY, Quantity, RegionTotal
from tallywatt.tariff.ncpc_charges.categories import ALLOCATORS
from tallywatt.tariff.ncpc_charges.entries import Category, enter, figure_row, offer_figures
from tallywatt.tariff.ncpc_charges.figures import Published
from tallywatt.tariff.ncpc_charges.flows import summed
from tallywatt.tariff.ncpc_charges.parameters import numbers
from tallywatt.tariff.ncpc_charges.pools import Cost, Pool

_SECTION = "III.F.3.3(c)"
_Loads = dict[Day, list[Posting[Quantity]]]


def settle_month(sheet: Sheet) -> None:
    month = sheet.unit.period
    days = days_in(month)
    ended = [day for day in days if sheet.is_past(day.end)]
    is_open = len(ended) < len(days)
    loads = {day: sheet.read(QUANTITIES["regional_load_with_emergency_sales"], day.name) for day in days}
    gaps = Evidence()
    if is_open:
        gaps.mark_provisional()
    if empty := [day for day in ended if not loads[day]]:
        gaps.legacy_miss(f"real-time load for {_named(empty)}")
    reallocated = _reallocated(sheet, loads, gaps) if sheet.scope == "market" else {}
    workings = [(region, working) for region, (_, working) in reallocated.items()]
    network_load = sheet.read(QUANTITIES["regional_network_load"], month)
    sides: list[tuple[Figure, int, list[Posting[Quantity]]]] = [
        ("second_contingency_refund", 1, [posting for postings in loads.values() for posting in postings]),
        ("second_contingency_network", -1, network_load),
    ]
    for name, sign, postings in sides:
        costs = {Pool(name, region): cost for region, (cost, _) in reallocated.items()}
        allocations = allocate(sheet, name, costs, postings, is_open)
        enter(sheet, Category(name, ALLOCATORS[name], sign, workings), allocations, gaps if sign > 0 else None)
        offer_figures(sheet, name, allocations, gaps.quality().status)
    if sheet.scope == "portfolio" and network_load:
        _name_unsettled_days(sheet, ended, network_load)


def _reallocated(sheet: Sheet, loads: _Loads, gaps: Evidence) -> dict[str, tuple[Cost, Working]]:
    """By region, for those that had charges. It posts what later months need for their rolling average."""
    charged: dict[str, list[Posting[RegionTotal]]] = defaultdict(list)
    for day in loads:
        for posting in sheet.read(SECOND_CONTINGENCY, day):
            charged[posting.value.region].append(posting)
    _record(sheet, "", rule.Month(ZERO, ZERO), gaps)
    found = {}
    for region, postings in sorted(charged.items()):
        evidence = Evidence(gaps)
        evidence.inherit_pool("the month's second-contingency charges", postings)
        charges = sum((posting.value.charges for posting in postings), ZERO)
        month = rule.Month(charges, _load_value(sheet, region, loads, evidence) if charges else ZERO)
        _record(sheet, region, month, evidence)
        if charges:
            found[region] = _test_conditions(sheet, region, month, Evidence(evidence))
    return found


def _record(sheet: Sheet, region: str, month: rule.Month, evidence: Evidence) -> None:
    period, pool = sheet.unit.period, Pool("second_contingency_history", region)
    sheet.post(SECOND_CONTINGENCY, period, RegionTotal(region, *month), evidence)
    value, status = cents(max(month.load_value, ZERO)), evidence.quality().status
    sheet.tabulate("pool_figures", lambda: [figure_row(period, pool, month.charges, value, status)])


def _load_value(sheet: Sheet, region: str, loads: _Loads, evidence: Evidence) -> Dollars:
    rates = ZERO
    everyone = []
    for day, postings in loads.items():
        own = [posting for posting in postings if posting.value.place == region]
        everyone += own
        if hourly := summed(term.hourly for posting in own for term in posting.value.terms):
            prices = sheet.get(real_time_prices, region, day)
            intervals = [at for hour in hourly for at in intervals_of(hour)]
            evidence.legacy_need(f"real-time price_posted at {region}", prices, intervals)
            for hour, mwh in hourly.items():
                rates += mwh * sum((prices.values.get(at, ZERO) for at in intervals_of(hour)), ZERO)
    evidence.inherit_pool("the month's load", everyone)
    return rates / INTERVALS_PER_HOUR


def _test_conditions(sheet: Sheet, region: str, month: rule.Month, evidence: Evidence) -> tuple[Cost, Working]:
    limits = rule.Thresholds(*numbers(sheet, evidence, "reallocation", *rule.Thresholds._fields))
    charges, value = figure(month.charges), figure(month.load_value)
    excess = rule.above_price_share(month, limits)
    first = Working("Condition 1", excess, _SECTION, f"{charges} − {figure(limits.price_share)} × {value}")
    label = "Charges to reallocate"
    if excess <= 0:
        return Cost(ZERO, evidence), Working(label, ZERO, _SECTION, "Condition 1 is not met", inputs=[first])
    average = rule.rolling_average(_history(sheet, region, evidence), limits)
    result = rule.reallocation(month, average, limits)
    formula = f"{charges} − {figure(limits.average_multiple)} × {figure(average)} × {value}"
    second = Working("Condition 2", result.above_average, _SECTION, formula)
    formula = "the lesser of the two, if both are above zero"
    return Cost(result.amount, evidence), Working(label, result.amount, _SECTION, formula, inputs=[first, second])


def _history(sheet: Sheet, region: str, evidence: Evidence) -> list[rule.Month]:
    """Each of the twelve months before: its published figure, or else what the log gives."""
    months, unknown, postings = [], [], []
    for back in range(rule.ROLLING_MONTHS, 0, -1):
        period = month_plus(sheet.unit.period, -back)
        if published := sheet.get(Published, period).get(Pool("second_contingency_history", region), evidence):
            months.append(rule.Month(published.credits, published.quantity))
            continue
        by_region = {posting.value.region: posting for posting in sheet.read(SECOND_CONTINGENCY, period)}
        if posting := by_region.get(region) or by_region.get(""):
            postings.append(posting)
            months.append(rule.Month(posting.value.charges, posting.value.load_value))
        else:
            unknown.append(period)
    evidence.inherit_pool("the twelve months before", postings)
    if unknown:
        evidence.legacy_miss(f"pool_figure_published second_contingency_history {region} for {', '.join(unknown)}")
    return months


def _name_unsettled_days(sheet: Sheet, ended: Iterable[Day], network_load: Sequence[Posting[Quantity]]) -> None:
    """Network load pays for voltage support on every day, but a day with no events at all has no lines to say so."""
    if silent := [day for day in ended if not sheet.read(QUANTITIES["network_load"], day.name)]:
        evidence = Evidence()
        evidence.legacy_miss(f"pool_figure_published of voltage support for {_named(silent)}")
        line = "ncpc_charge.real_time_voltage"
        working = Working(line, ZERO, "III.F.3.1.2(a)", f"there are no events for {_named(silent)}")
        for participant, subaccount in sorted({each.value.account for each in network_load if each.value.total}):
            sheet.add(
                line,
                participant=participant,
                subaccount=subaccount,
                amount=ZERO,
                evidence=evidence,
                working=lambda: working,
            )


def _named(days: Sequence[Day]) -> str:
    return days[0].name if len(days) == 1 else f"{len(days)} days from {days[0].name} to {days[-1].name}"
