"""III.10.3: the Real-Time Reserve Charge. Each product has a pool in each Load Zone."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.events.calendar import HOUR, Instant
from tallywatt.events.catalog.stated import PoolTotal, ShareStated
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market.customers import copies
from tallywatt.tariff.market.hours import Profile, ended_hours, mwh
from tallywatt.tariff.market.load import LOAD
from tallywatt.tariff.market.nodes import HUB
from tallywatt.tariff.market.position import inherited
from tallywatt.tariff.market.positions import SHELVES
from tallywatt.tariff.market.products import reliefs
from tallywatt.tariff.market.reserves import PRODUCTS
from tallywatt.tariff.market.shares import Holding, Pool, share_out, wanted_total
from tallywatt.tariff.market.transactions import transactions
from tallywatt.tariff.reserve import zones
from tallywatt.tariff.reserve.credit import DARD_RESERVES, SUPPLIED, Held
from tallywatt.tariff.reserve.lines import CHARGE
from tallywatt.tariff.reserve.zones import Divided

Holdings: TypeAlias = Mapping[str, Sequence[Holding]]  # By Load Zone, or "" where that is not known.


@pool_step("reserve.charges", each_day(*SHELVES), reads=[LOAD, SUPPLIED, DARD_RESERVES], enters=[CHARGE])
def charge_reserves(sheet: Sheet) -> None:
    holdings, divided = _holdings(sheet), dict[str, Divided]()
    pools = list((_by_log if sheet.scope == "market" else _by_published)(sheet, holdings, divided))
    share_out(sheet, CHARGE, *pools, basis=partial(zones.working, divided))


def _by_published(sheet: Sheet, holdings: Holdings, divided: dict[str, Divided]) -> Iterator[Pool]:
    """A participant pays its MW at the zone's rate, which ISO-NE rounds."""
    for product in PRODUCTS:
        evidence = Evidence()
        divided[product] = zones.as_published(sheet, product, evidence)
        for zone, held in holdings.items():
            totals = {hour: PoolTotal(ZERO, ZERO) for hour in divided[product]}
            own = Evidence(evidence)
            for hour, charges in divided[product].items():
                if charge := charges.get(zone):
                    totals[hour] = PoolTotal(-charge.rate * charge.mw, charge.mw)
                elif charges and zone:
                    words = f"reserve_load_published of {zone} for {product}"
                    own.miss(Wanted(None, zone, words), (hour, hour + HOUR))
            published = Series(wanted_total(CHARGE, product), HOUR, totals)
            yield Pool(held, evidence=own, part=f"{product} {zone}".strip(), published=published)


def _by_log(sheet: Sheet, holdings: Holdings, divided: dict[str, Divided]) -> Iterator[Pool]:
    postings, credits = sheet.read(SUPPLIED, sheet.day), Evidence()
    credits.inherit_pool("the pool's reserve credits", postings)
    dollars: dict[str, dict[Instant, Dollars]] = {name: {} for one in postings for name in one.value.products}
    supplied: dict[tuple[str, Instant], list[Held]] = defaultdict(list)
    for posting in postings:
        for part in posting.value.credits:
            dollars[part.reason][part.hour] = dollars[part.reason].get(part.hour, ZERO) - part.amount
        for one in posting.value.held:
            supplied[one.product, one.hour].append(one)
    if any(dollars.values()):  # One zone's load moves every other zone's rate.
        _inherit_load(sheet, holdings, credits)
    for product, hourly in sorted(dollars.items()):
        evidence, by_hour = Evidence(credits), {}
        for hour, amount in sorted(hourly.items()):
            mw = {zone: _mwh(held, hour) for zone, held in holdings.items() if zone}
            mw = {zone: own for zone, own in mw.items() if own}
            loads = zones.zone_loads(sheet, product, hour, mw, supplied[product, hour], evidence)
            by_hour[hour] = zones.zone_charges(amount, loads)
        divided[product] = by_hour
        for zone, held in holdings.items():
            own = {hour: charges[zone].dollars for hour, charges in by_hour.items() if zone in charges}
            # Load with no zone is in doubt in the hours that have a cost, though it is charged nothing.
            yield Pool(held, own, evidence, f"{product} {zone}".strip(), matters=bool(hourly))
        left = {hour: hourly[hour] - sum(one.dollars for one in charges.values()) for hour, charges in by_hour.items()}
        yield Pool([], {hour: rest for hour, rest in left.items() if rest}, evidence, product)


def _inherit_load(sheet: Sheet, holdings: Holdings, evidence: Evidence) -> None:
    sources = [each.source for held in holdings.values() for each in held]
    evidence.inherit_pool("the pool's quantity", [one for one in sources if not isinstance(one, Evidence)])
    direct = [one for one in sources if isinstance(one, Evidence)]
    evidence.cite(sheet.unit, direct)
    statuses = {one.quality().status for one in direct}
    if "provisional" in statuses:
        evidence.mark_provisional()
    if holdings.get(""):
        evidence.miss(Wanted(None, "", "the load_zone of some of the pool's load"))
    elif "incomplete" in statuses:
        evidence.miss(Wanted(None, "", "a complete schedule of the pool's capacity-backed exports"))


def _mwh(held: Sequence[Holding], hour: Instant) -> Decimal:
    return sum((mwh(each.mw[hour]) for each in held if hour in each.mw), ZERO)


def _holdings(sheet: Sheet) -> Holdings:
    """The Reserve Charge Allocation MW. Load at the Hub or an External Node is in no Load Zone."""
    stated = [copy for copy in sheet.get(copies, ShareStated) if copy.event.line == CHARGE.name]
    found: dict[str, list[Holding]] = {(copy.event.part or "").partition(" ")[2]: [] for copy in stated}
    for posting in sheet.read(LOAD, sheet.day):
        load = posting.value
        holding = Holding(load.account, load.label, load.mw, posting, load.stated)
        if load.external or (load.location == HUB and not load.load_zone):
            continue
        if not load.load_zone:
            in_report = load.stated and any(copy.account[0] == load.account[0] for copy in stated)
            if in_report or not any(map(any, load.mw.values())):
                continue
            evidence = inherited(posting)
            evidence.miss(Wanted(None, load.account[0], f"the load_zone of {load.label}"), sheet.day)
            holding = holding._replace(source=evidence)
        found.setdefault(load.load_zone, []).append(holding)
    for zone, holding in (*reliefs(sheet, DARD_RESERVES), *_capacity_exports(sheet)):
        found.setdefault(zone, []).append(holding)
    return dict(sorted(found.items()))


def _capacity_exports(sheet: Sheet) -> Iterator[tuple[str, Holding]]:
    """An export that is backed by capacity counts as load in the zone that it leaves."""
    ended = ended_hours(sheet)
    for transaction in sheet.get(transactions):
        alike: dict[tuple[str, str], dict[Instant, Profile]] = defaultdict(dict)
        hours = [hour for hour in transaction.hours() if hour in ended]
        for hour in hours:
            if (cleared := transaction.day_ahead.values.get(hour)) and cleared.capacity_export_region:
                alike.setdefault((cleared.capacity_export_region, cleared.subaccount or ""), {})  # It must flow.
            for intervals, schedule in transaction.flowed(hour, ended.stop):
                if schedule.capacity_export_region:
                    mw = alike[schedule.capacity_export_region, schedule.subaccount or ""]
                    mw[hour] = (mwh(mw.get(hour, (ZERO,))) + schedule.mw * (intervals.stop - intervals.start) / HOUR,)
        for (zone, subaccount), hourly in alike.items():
            evidence = Evidence()
            transaction.cite_real_time(hours, ended.stop, evidence)
            account = (transaction.participant, subaccount)
            yield zone, Holding(account, f"capacity export ({transaction.name})", hourly, evidence)
