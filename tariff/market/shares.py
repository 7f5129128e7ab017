"""A pool that is shared out pro rata each hour, in either scope.

In portfolio scope its dollars and its quantity are published. In market scope they come from the log, and every cent
goes to somebody, if only to `unallocated`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNALLOCATED, LineKind, Part
from tallywatt.engine.money import LEAST_DIVISOR, MW, ZERO, Dollars, cents, rounded_together, shown
from tallywatt.engine.reuse import while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, eastern, intervals_of
from tallywatt.events.catalog.stated import POOL_TOTALS_SHELF, PoolTotal, PoolTotalPublished, ShareStated
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market import disagreements
from tallywatt.tariff.market.customers import Copy, copies
from tallywatt.tariff.market.hours import Profile, Profiles, added, by_interval, ended_hours, mwh, profiles, scaled
from tallywatt.tariff.market.owners import Owner
from tallywatt.tariff.market.position import inherited

# ISO-NE publishes quantities rounded, so a sole holder's own can be a little above the pool's.
_PUBLISHED_ROUNDING = Decimal(1)

Quantities: TypeAlias = Mapping[Instant, Mapping[Owner, Profile]]  # One participant's, by hour and account.


class Holding(NamedTuple):
    """MW by which an account shares in a pool."""

    account: Owner
    label: str
    mw: Profiles  # Positive for the usual share.
    source: Posting[Any] | Evidence
    stated: bool = False  # A report's copy, and not the participant's own data.
    term: str = "load"  # Only load is kept waiting for a pool's totals. Others get a line once those are published.

    @property
    def evidence(self) -> Evidence:
        return self.source if isinstance(self.source, Evidence) else inherited(self.source)


class Pool(NamedTuple):
    holdings: Sequence[Holding]
    # These two are for market scope: what all holders receive together in each hour, in whole cents, and its evidence.
    dollars: Mapping[Instant, Dollars] = {}
    evidence: Evidence | None = None
    part: str = ""  # Tells apart the pools of one line, such as its products.
    by_interval: bool = False  # Whether it is shared by five minutes where its totals are published so.
    absolute: bool = False  # Whether each term of a participant's quantity counts by its size.
    # For portfolio scope: hourly totals that follow from other published figures, which `evidence` then cites.
    published: Series[PoolTotal] | None = None
    matters: bool = False  # Whether the holdings' flaws count even where the pool has no dollars.


class Share(NamedTuple):
    """One account's part of one hour or interval of a pool."""

    part: str
    at: Instant
    mw: MW
    total: PoolTotal
    amount: Dollars


@dataclass
class _Bill:
    """One account's line."""

    evidence: Evidence = field(default_factory=Evidence)
    shares: list[Share] = field(default_factory=list)
    holdings: list[Holding] = field(default_factory=list)


def pro_rata(dollars: Dollars, mw: MW, pool_mw: MW) -> Dollars:
    """The pool's dollars x the holder's quantity / the pool's quantity."""
    return dollars * mw / pool_mw if abs(pool_mw) >= LEAST_DIVISOR else ZERO


def wanted_total(line: LineKind, part: str) -> Wanted:
    return Wanted(PoolTotalPublished, line.name, f"pool_total_published {line.name} {part}".strip())


def share_out(sheet: Sheet, line: LineKind, *pools: Pool, basis: Callable[[], Sequence[Working]] = tuple) -> None:
    """Enter each account's share of a line's pools, for the hours that have ended. Who holds nothing gets no line.

    `basis` gives the workings of the pools' totals, if they have any.
    """
    bills: dict[Owner, _Bill] = defaultdict(_Bill)
    is_open = not sheet.is_past(sheet.day.end)
    for pool in pools:
        holdings = [*filter(_may_hold, _with_stated(sheet, line, pool))]
        quantities = _quantities(sheet, (line, pool.part), holdings, pool.absolute)
        if sheet.scope == "market":
            _by_log(pool, holdings, quantities, bills)
        else:
            _by_published(sheet, _Published(sheet, line, pool, is_open), holdings, quantities, bills)
            sheet.tabulate(disagreements.TABLE, partial(_replaced, sheet, line, pool))
    for (participant, subaccount), bill in sorted(bills.items()):
        hourly: dict[Instant, Dollars] = defaultdict(Decimal)
        for share in bill.shares:
            hourly[share.at - share.at % HOUR] += share.amount
        if is_open:
            bill.evidence.mark_provisional()
        amount = sum(hourly.values(), ZERO)
        sheet.add(
            line,
            participant=participant,
            subaccount=subaccount,
            amount=amount,
            parts=[Part(hour, dollars) for hour, dollars in sorted(hourly.items())],
            evidence=bill.evidence,
            working=partial(_working, line, amount, bill, basis),
        )
    sheet.tabulate("shares", partial(_table, line, bills))


def _may_hold(holding: Holding) -> bool:
    return any(map(any, holding.mw.values())) or holding.evidence.quality().status == "incomplete"


def _copies(sheet: Sheet, line: LineKind, pool: Pool) -> list[Copy[ShareStated]]:
    """Those that have the pool's own step come first."""
    stated = [c for c in sheet.get(copies, ShareStated) if (c.event.line, c.event.part or "") == (line.name, pool.part)]
    return sorted(stated, key=lambda copy: (copy.event.minutes == 5) != pool.by_interval)


def _replaced(sheet: Sheet, line: LineKind, pool: Pool) -> Iterator[Row]:
    alike: dict[tuple[str, str], list[Copy[ShareStated]]] = defaultdict(list)
    for copy in _copies(sheet, line, pool):
        alike[copy.account[0], copy.event.term].append(copy)
    published, used = _Published(sheet, line, pool, False), _with_stated(sheet, line, pool)
    for (participant, term), some in alike.items():
        report, words = some[0].event.report, f"{term} in the pool {pool.part}".removesuffix(" ")
        held = [each for each in used if (each.account[0], each.term) == (participant, term)]
        copied = [profiles(copy.series) for copy in some if copy.event.report == report]
        for hour in sorted({hour for each in held if not each.stated for hour in each.mw}):
            own, stated = (added(mw[hour] for mw in side if hour in mw) for side in ([one.mw for one in held], copied))
            if None not in (*own, *stated):
                effect = _effect(published.totals(hour), own, stated, pool.absolute)
                replaced = (participant, report, line.name, words, hour, mwh(own), mwh(stated), effect)
                yield from disagreements.Replaced(*replaced).rows()


def _effect(totals: Sequence[PoolTotal], own: Profile, stated: Profile, absolute: bool) -> Dollars | None:
    """The share by a participant's own quantity, less that by the report's."""

    def share(profile: Profile) -> Dollars:
        held = by_interval(profile) if len(totals) > 1 else (mwh(profile),)
        amount = sum((pro_rata(one.dollars, mw or ZERO, one.mw) for one, mw in zip(totals, held, strict=True)), ZERO)
        return -amount if absolute and mwh(profile) < 0 else amount

    return share(own) - share(stated) if totals else None


def _with_stated(sheet: Sheet, line: LineKind, pool: Pool) -> Sequence[Holding]:
    """A report's own figure for a share gives way to the participant's data, and outranks other reports' copies."""
    stated = _copies(sheet, line, pool)
    if not stated:
        return pool.holdings
    own = {(each.account[0], each.term, hour) for each in pool.holdings if not each.stated for hour in each.mw}
    reports: dict[tuple[str, str], str] = {}
    key: tuple[str, str]
    holdings = []
    for copy in stated:
        event, key = copy.event, (copy.account[0], copy.event.term)
        hours = [hour for hour in ended_hours(sheet) if (*key, hour) not in own]
        if hours and reports.setdefault(key, event.report) == event.report:
            evidence = Evidence(copy.customer.evidence)
            slots = [at for hour in hours for at in range(hour, hour + HOUR, copy.series.step)]
            evidence.need(copy.series, slots, Wanted(ShareStated, key[0], f"rows of {event.report}"))
            mw = {hour: one for hour, one in profiles(copy.series).items() if hour in hours and copy.customer.known}
            label = f"{event.term}{pool.part and f' for {pool.part}'} ({event.report})"
            holdings.append(Holding(copy.account, label, mw, evidence, True, event.term))
    for each in pool.holdings:
        key = (each.account[0], each.term)
        if not (each.stated and key in reports):
            holdings.append(each)
        elif beside_own := {hour: profile for hour, profile in each.mw.items() if (*key, hour) in own}:
            holdings.append(each._replace(mw=beside_own))
    return holdings


def _quantities(sheet: Sheet, slot: object, holdings: Sequence[Holding], absolute: bool) -> Mapping[str, Quantities]:
    """By participant."""
    held: dict[str, list[tuple[Owner, str, Profiles]]] = defaultdict(list)
    for each in holdings:
        held[each.account[0]].append((each.account, each.term, each.mw))
    return {name: sheet.get(_own_quantities, (slot, name), held[name], absolute) for name in sorted(held)}


@while_equal
def _own_quantities(held: Sequence[tuple[Owner, str, Profiles]], absolute: bool) -> Quantities:
    terms: dict[tuple[Instant, str], dict[Owner, list[Profile]]] = defaultdict(lambda: defaultdict(list))
    for account, term, hourly in held:
        for hour, profile in hourly.items():
            if any(profile):
                terms[hour, term][account].append(profile)
    found: dict[Instant, dict[Owner, Profile]] = defaultdict(dict)
    for (hour, _), accounts in sorted(terms.items()):
        sums = {account: _known_sum(accounts[account]) for account in sorted(accounts)}
        sign = -1 if absolute and sum(map(mwh, sums.values())) < 0 else 1
        for account, profile in sums.items():
            own, signed = found[hour], scaled(profile, sign)
            own[account] = _known_sum((own[account], signed)) if account in own else signed
    return found


def _known_sum(some: Sequence[Profile]) -> Profile:
    """An interval that one of them lacks leaves the line incomplete, but does not cancel the others."""
    aligned = map(by_interval, some) if max(map(len, some)) > 1 else some
    return tuple([sum(filter(None, column), ZERO) for column in zip(*aligned, strict=True)])


def _by_log(
    pool: Pool, holdings: Sequence[Holding], quantities: Mapping[str, Quantities], bills: dict[Owner, _Bill]
) -> None:
    evidence = Evidence(pool.evidence) if pool.evidence else Evidence()
    if shared := any(pool.dollars.values()):
        postings = (each.source for each in holdings if isinstance(each.source, Posting))
        evidence.inherit_pool("the pool's quantity", postings)
    evidence = evidence.condensed()
    for holding in holdings:
        _cite(bills[holding.account], holding, evidence, matters=shared or pool.matters)
    left = []
    for hour, dollars in sorted(pool.dollars.items()):
        holders = ((name, own[hour]) for name, own in quantities.items() if hour in own)
        held = {name: {account: mwh(mw) for account, mw in own.items()} for name, own in holders}
        mw = {name: sum(own.values(), ZERO) for name, own in held.items()}
        total = PoolTotal(dollars, sum(mw.values(), ZERO))
        amounts = rounded_together({name: pro_rata(dollars, own, total.mw) for name, own in mw.items()})
        for name, amount in amounts.items():
            for account, share in _split(Share(pool.part, hour, mw[name], total, amount), held[name]):
                bills[account].shares.append(share)
        if rest := dollars - sum(amounts.values(), ZERO):
            left.append(Share(pool.part, hour, ZERO, total, rest))
    if left:
        bills[UNALLOCATED, ""].shares += left
        bills[UNALLOCATED, ""].evidence.include(evidence)


class _Published:
    """One pool's published totals."""

    def __init__(self, sheet: Sheet, line: LineKind, pool: Pool, is_open: bool) -> None:
        self.line, self.pool, self._is_open = line, pool, is_open
        self._wanted = pool.published.wanted if pool.published else wanted_total(line, pool.part)
        book, identity = POOL_TOTALS_SHELF.book("", sheet.day), (line.name, pool.part or None)
        self._hourly, self._five_minute = (
            sheet.one_series(PoolTotalPublished, book, (*identity, step // 60)) or Series(self._wanted, step)
            for step in (HOUR, INTERVAL)
        )
        self._hourly = pool.published or self._hourly
        self.exists = bool(self._hourly.values or self._five_minute.values)

    def totals(self, hour: Instant) -> Sequence[PoolTotal]:
        """One for the hour or one for each interval, or none if they are not published."""
        if not self._from_intervals(hour):
            return [self._hourly.values[hour]] if hour in self._hourly.values else []
        totals = [self._five_minute.values[at] for at in intervals_of(hour)]
        if self.pool.by_interval:
            return totals
        return [PoolTotal(sum((each.dollars for each in totals), ZERO), mwh(tuple(each.mw for each in totals)))]

    def cite(self, hours: Sequence[Instant], evidence: Evidence) -> None:
        """ISO-NE publishes after the day, so until its end nothing is missing."""
        if hours and self.pool.published and self.pool.evidence:
            evidence.include(self.pool.evidence)
        fine = list(filter(self._from_intervals, hours))
        evidence.note(self._five_minute, [at for hour in fine for at in intervals_of(hour)], self._wanted)
        cite = evidence.note if self._is_open else evidence.need
        cite(self._hourly, [hour for hour in hours if hour not in fine], self._wanted)

    def doubt(self, hour: Instant, evidence: Evidence) -> None:
        words = f"a {self._wanted} whose quantity covers every holder's"
        evidence.miss(Wanted(PoolTotalPublished, self._wanted.subject, words), (hour, hour + HOUR))

    def _from_intervals(self, hour: Instant) -> bool:
        preferred = hour in self._five_minute.values and (self.pool.by_interval or hour not in self._hourly.values)
        return preferred and all(at in self._five_minute.values for at in intervals_of(hour))


def _by_published(
    sheet: Sheet,
    published: _Published,
    holdings: Sequence[Holding],
    quantities: Mapping[str, Quantities],
    bills: dict[Owner, _Bill],
) -> None:
    listed = {each.account[0]: Evidence() for each in holdings if published.exists or each.term == "load"}
    for holding in holdings:
        if holding.account[0] in listed:
            _cite(bills[holding.account], holding, listed[holding.account[0]])
    totals = {hour: published.totals(hour) for hour in ended_hours(sheet)}
    for participant, evidence in listed.items():
        published.cite(list(quantities[participant]), evidence)
        for hour, own in quantities[participant].items():
            slot = (published.line, published.pool.part, participant, hour)
            shares, covered = sheet.get(_published_shares, slot, published.pool.part, hour, own, totals.get(hour, ()))
            for account, share in shares:
                bills[account].shares.append(share)
            if not covered:
                published.doubt(hour, evidence)


@while_equal
def _published_shares(
    part: str, hour: Instant, own: Mapping[Owner, Profile], totals: Sequence[PoolTotal]
) -> tuple[list[tuple[Owner, Share]], bool]:
    """One participant's shares of an hour, and whether the pool's quantity covers its own."""
    shares: list[tuple[Owner, Share]] = []
    covered = True
    for index, total in enumerate(totals):
        held = {one: (by_interval(mw)[index] or ZERO) if len(totals) > 1 else mwh(mw) for one, mw in own.items()}
        mw = sum(held.values(), ZERO)
        if total.dollars and mw and (not total.mw or mw > total.mw + _PUBLISHED_ROUNDING):
            covered = False
        shares += _split(
            Share(part, hour + index * INTERVAL, mw, total, cents(pro_rata(total.dollars, mw, total.mw))), held
        )
    return shares, covered


def _cite(bill: _Bill, holding: Holding, pool: Evidence, matters: bool = True) -> None:
    """A share of nothing is nothing, so then the holder's quantity does not matter."""
    bill.holdings.append(holding)
    bill.evidence.include(pool)
    if matters:
        bill.evidence.include(holding.evidence)


def _split(share: Share, held: Mapping[Owner, MW]) -> Iterator[tuple[Owner, Share]]:
    """A participant's share is rounded once. Its last subaccount takes the odd cents."""
    *others, last = sorted(held)
    left = share.amount
    for account in others:
        amount = cents(pro_rata(share.total.dollars, held[account], share.total.mw))
        yield account, share._replace(mw=held[account], amount=amount)
        left -= amount
    yield last, share._replace(mw=held[last], amount=left) if others else share


def _working(line: LineKind, amount: Dollars, bill: _Bill, basis: Callable[[], Sequence[Working]]) -> Working:
    inputs = [
        Working(
            f"MWh of {holding.label}",
            shown(sum(map(mwh, holding.mw.values()), ZERO)),
            rows=[{"hour_start": eastern(hour), "mwh": shown(mwh(profile))} for hour, profile in holding.mw.items()],
        )
        # The pools of a line's products share their holdings.
        for holding in {id(each.mw): each for each in bill.holdings}.values()
    ]
    formula = "pool_dollars × mw / pool_mw, rounded and summed"
    if not bill.holdings:
        formula = "The pool's dollars in the hours in which nobody has a quantity"
    elif not bill.shares:
        formula = "The pool is empty, or its totals are not known"
    return Working(line.title, amount, line.section, formula, inputs=[*inputs, *basis()], rows=list(_rows(bill.shares)))


def _rows(shares: Iterable[Share]) -> Iterator[Row]:
    for part, at, mw, total, amount in shares:
        figures = {"pool_dollars": cents(total.dollars), "mw": shown(mw), "pool_mw": shown(total.mw), "amount": amount}
        yield {**({"part": part} if part else {}), "start": eastern(at), **figures}


def _table(line: LineKind, bills: Mapping[Owner, _Bill]) -> Iterator[Row]:
    for (participant, subaccount), bill in sorted(bills.items()):
        whose = {"participant": participant, "subaccount": subaccount, "line": line.name, "part": ""}
        status = bill.evidence.quality().status
        yield from ({**whose, **row, "status": status} for row in _rows(bill.shares))
