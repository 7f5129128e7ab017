"""Shares each pool of a figure among the accounts that hold a quantity in it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, split
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.events.calendar import Period
from tallywatt.events.catalog.pool_figures import Figure, PoolFigurePublished
from tallywatt.events.facts import Wanted
from tallywatt.tariff.ncpc_charges import pro_rata
from tallywatt.tariff.ncpc_charges.boards import Account, Quantity
from tallywatt.tariff.ncpc_charges.pools import Cost, Pool, Published, is_hourly, place_field

# ISO-NE publishes quantities rounded, so a sole holder's own can be a little above the pool's.
_PUBLISHED_ROUNDING = Decimal(1)


@dataclass
class HeldQuantity:
    quantity: Decimal = ZERO
    postings: list[Posting[Quantity]] = field(default_factory=list)


@dataclass
class Allocation:
    """One pool. Its evidence covers the two pool figures, and names no participant."""

    pool: Pool
    holdings: dict[Account, HeldQuantity]
    evidence: Evidence = field(default_factory=Evidence)
    credits: Dollars | None = None  # None if nobody knows.
    pool_quantity: Decimal = ZERO
    published: bool = False
    rounding: pro_rata.Rounding = pro_rata.balanced_shares
    amounts: dict[Account, Dollars] = field(default_factory=dict)  # Positive.
    cost: Cost | None = None  # In market scope: what the amounts and `unallocated` must add up to.

    @property
    def quantities(self) -> dict[str, Decimal]:
        """By participant."""
        totals: dict[str, Decimal] = defaultdict(Decimal)
        for (participant, _), holding in self.holdings.items():
            totals[participant] += holding.quantity
        return totals

    def share_out(self, by_participant: Mapping[str, Dollars]) -> None:
        """A participant's share is rounded once, and then split among its subaccounts."""
        weights: dict[str, dict[Account, Decimal]] = defaultdict(dict)
        for account, holding in self.holdings.items():
            weights[account[0]][account] = holding.quantity
        for participant, amount in by_participant.items():
            own = weights[participant]
            self.amounts |= split(amount, own) if amount and len(own) > 1 else dict.fromkeys(own, amount)

    def pool_wide(self) -> Evidence:
        """The evidence of everyone's quantities."""
        return _pool_quantity(posting for holding in self.holdings.values() for posting in holding.postings)


def allocate(
    sheet: Sheet, figure: Figure, costs: Mapping[Pool, Cost], postings: Sequence[Posting[Quantity]], period_open: bool
) -> list[Allocation]:
    """A published figure comes first. Without one, market scope uses the log's totals and portfolio scope waits."""
    published = sheet.get(Published, sheet.period)
    at_place: dict[str, list[Posting[Quantity]]] = defaultdict(list)
    for posting in postings:
        at_place[posting.value.place].append(posting)
    logged = (pool for pool in costs if pool.figure == figure)
    pools = {*published.pools(figure), *(logged if sheet.scope == "market" else _held_pools(figure, postings))}
    allocations = []
    for pool in sorted(pools):
        allocation = Allocation(pool, holdings(pool, at_place[pool.place]))
        if sheet.scope == "market":
            allocation.cost = costs.get(pool) or Cost(ZERO, Evidence())
        if announced := published.get(pool, allocation.evidence):
            _by_published(allocation, announced, sheet.period)
        elif allocation.cost:
            _by_log(allocation, allocation.cost)
            if allocation.cost.amount:
                # Zeros are cited too: the events that keep an account out of a pool raise everyone else's share.
                allocation.evidence.cite(sheet.unit, [_pool_quantity(at_place[pool.place])])
        elif not period_open:
            where = f" {pool.place}" if pool.place else ""
            words = f"pool_figure_published {figure}{where} for {sheet.period}"
            allocation.evidence.miss(Wanted(PoolFigurePublished, figure, words), sheet.period)
        if place_field(figure) == "resource" and allocation.cost and allocation.credits and not allocation.holdings:
            allocation.evidence.notice("No ncpc_cost_assigned says who asked for a Special Constraint Resource.")
        if period_open:
            allocation.evidence.mark_provisional()
        allocations.append(allocation)
    _share(allocations)
    return allocations


def holdings(pool: Pool, postings: Iterable[Posting[Quantity]]) -> dict[Account, HeldQuantity]:
    """The accounts with a quantity in a pool, and those whose quantity is incomplete and so may not be zero."""
    found: dict[Account, HeldQuantity] = defaultdict(HeldQuantity)
    for posting in postings:
        held = posting.value
        quantity = held.total
        if pool.hour:
            quantity = pro_rata.chargeable(sum((term.hourly.get(pool.hour, ZERO) for term in held.terms), ZERO))
        if quantity or posting.quality.status == "incomplete":
            found[held.account].quantity += quantity
            found[held.account].postings.append(posting)
    return dict(sorted(found.items()))


def _held_pools(figure: Figure, postings: Iterable[Posting[Quantity]]) -> Iterator[Pool]:
    for posting in postings:
        hours = [hour for term in posting.value.terms for hour in term.hourly] if is_hourly(figure) else []
        yield from (Pool(figure, posting.value.place, hour) for hour in hours or [0])


def _by_published(allocation: Allocation, announced: PoolFigurePublished, period: Period) -> None:
    allocation.credits, allocation.pool_quantity, allocation.published = announced.credits, announced.quantity, True
    allocation.rounding = pro_rata.agreeing_shares if announced.balanced else pro_rata.separate_shares
    largest = max(allocation.quantities.values(), default=ZERO)
    if announced.credits and largest and (not announced.quantity or largest > announced.quantity + _PUBLISHED_ROUNDING):
        words = f"a pool_figure_published {allocation.pool.name} whose quantity covers every holder's"
        allocation.evidence.miss(Wanted(PoolFigurePublished, announced.figure, words), period)


def _by_log(allocation: Allocation, cost: Cost) -> None:
    allocation.credits, allocation.pool_quantity = cost.amount, sum(allocation.quantities.values(), ZERO)
    allocation.evidence.include(cost.evidence)
    if cost.amount:
        allocation.evidence.include(allocation.pool_wide())


def _pool_quantity(postings: Iterable[Posting[Quantity]]) -> Evidence:
    evidence = Evidence()
    evidence.inherit_pool("the pool's quantity", postings)
    return evidence


def _share(allocations: Sequence[Allocation]) -> None:
    """A line's pools are rounded together."""
    by_rounding: dict[pro_rata.Rounding, list[Allocation]] = defaultdict(list)
    for each in allocations:
        if each.credits:
            by_rounding[each.rounding].append(each)
    for rule, alike in by_rounding.items():
        pools = [pro_rata.Pooled(each.credits or ZERO, each.quantities, each.pool_quantity) for each in alike]
        for allocation, shares in zip(alike, rule(pools), strict=True):
            allocation.share_out(shares)
