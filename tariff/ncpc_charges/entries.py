"""Allocations as statement lines, with their workings and tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNALLOCATED, Part, Status
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Cell, Row, Working
from tallywatt.events.calendar import Period, eastern, month_in
from tallywatt.events.catalog.pool_figures import DIVIDED_BY, Figure
from tallywatt.tariff.ncpc_charges.allocation import Allocation, HeldQuantity
from tallywatt.tariff.ncpc_charges.boards import Account, Term
from tallywatt.tariff.ncpc_charges.flows import summed
from tallywatt.tariff.ncpc_charges.lines import ChargeLine
from tallywatt.tariff.ncpc_charges.pools import Pool, place_field

_TEXT_IN_FORCE_FROM = month_in(2020, 5)


class _Share(NamedTuple):
    allocation: Allocation
    holding: HeldQuantity | None  # None for what is unallocated.
    amount: Dollars  # As on the statement.


def enter(sheet: Sheet, line: ChargeLine, allocations: Sequence[Allocation], gaps: Evidence | None = None) -> None:
    """Enter each account's total over the line's pools. `gaps` names missing inputs that affect every quantity."""
    by_account: dict[Account, list[_Share]] = defaultdict(list)
    for allocation in allocations:
        for account, holding in allocation.holdings.items():
            amount = line.sign * allocation.amounts.get(account, ZERO)
            by_account[account].append(_Share(allocation, holding, cents(amount)))
        if allocation.cost:
            left = allocation.cost.amount - sum(allocation.amounts.values(), ZERO)
            if left or not allocation.holdings:
                by_account[UNALLOCATED, ""].append(_Share(allocation, None, cents(line.sign * left)))
    for (participant, subaccount), shares in by_account.items():
        amount = sum((share.amount for share in shares), ZERO)
        hourly = all(share.allocation.pool.hour for share in shares if share.amount)
        sheet.add(
            line,
            participant=participant,
            subaccount=subaccount,
            amount=amount,
            parts=_hours(shares) if hourly else (),
            evidence=_evidence(sheet, shares, gaps),
            working=partial(_working, line, amount, shares),
        )
    sheet.tabulate("ncpc_charges", lambda: _charge_rows(sheet, line, by_account, gaps))


def offer_figures(sheet: Sheet, name: Figure, allocations: Sequence[Allocation], rest: Status) -> None:
    """A market run's figures, as `pool_figure_published` has them. `rest` is the status of the pools that are empty."""
    if sheet.scope == "market":
        sheet.tabulate("pool_figures", lambda: _figure_rows(sheet.period, name, allocations, rest))


def figure_row(period: Period, pool: Pool, credits: Dollars, quantity: Decimal, status: Status) -> Row:
    totals = {"credits": cents(credits), "quantity": quantity}
    return {"figure": pool.figure, "period": period.name, **_where(pool), **totals, "status": status}


def _hours(shares: Sequence[_Share]) -> list[Part]:
    by_hour = summed({share.allocation.pool.hour: share.amount} for share in shares)
    return [Part(hour, amount) for hour, amount in sorted(by_hour.items())]


def _evidence(sheet: Sheet, shares: Sequence[_Share], gaps: Evidence | None) -> Evidence:
    evidence = Evidence()
    if sheet.month < _TEXT_IN_FORCE_FROM:
        evidence.notice("An earlier text of Appendix F applied before 2020-05-01.")
    for share in shares:
        allocation = share.allocation
        evidence.include(allocation.evidence)
        if share.holding is None and allocation.cost:
            evidence.include(allocation.cost.evidence)
        if allocation.credits == 0:
            continue  # A share of nothing is nothing, whatever the quantities.
        if gaps:
            evidence.include(gaps)
        if share.holding is None:
            evidence.include(allocation.pool_wide())
        for posting in share.holding.postings if share.holding else ():
            evidence.inherit(posting)
    return evidence


def _working(line: ChargeLine, amount: Dollars, shares: Sequence[_Share]) -> Working:
    return Working(line.name, amount, line.section, parts=[_share_working(line, share) for share in shares])


def _share_working(line: ChargeLine, share: _Share) -> Working:
    allocation, holding = share.allocation, share.holding
    pool, section = allocation.pool, line.section
    derived = allocation.cost.working if allocation.cost and not allocation.published else None
    inputs = [derived] if derived else []
    if holding is None:
        cost, shared = allocation.cost.amount if allocation.cost else ZERO, sum(allocation.amounts.values(), ZERO)
        differs = allocation.published and allocation.holdings
        cause = "the published figures differ from the log" if differs else "nobody has a quantity in this pool"
        formula = f"{figure(cost)} to share, less {figure(shared)} shared: {cause}"
        return Working(pool.name, share.amount, section, formula, inputs=inputs)
    terms = [_term_working(pool, term) for posting in holding.postings for term in posting.value.terms]
    own = Working(line.basis.title, holding.quantity, inputs=[term for term in terms if term.rows])
    if allocation.credits is None:
        return Working(pool.name, share.amount, section, "the pool's figures are not published", inputs=[own])
    origin = "published" if allocation.published else "from the log"
    inputs += [
        Working("The pool's dollars", allocation.credits, formula=origin),
        own,
        Working("The pool's quantity", allocation.pool_quantity, formula=origin),
    ]
    formula = f"{figure(line.sign * allocation.credits)} × {figure(holding.quantity)}"
    formula = f"{formula} / {figure(allocation.pool_quantity)}" if allocation.credits else "the pool is empty"
    return Working(pool.name, share.amount, section, formula, inputs=inputs)


def _term_working(pool: Pool, term: Term) -> Working:
    hourly = {hour: mwh for hour, mwh in sorted(term.hourly.items()) if pool.hour in (0, hour)}
    rows: list[Row] = [{"hour": eastern(hour), "mwh": mwh} for hour, mwh in hourly.items()]
    why: list[Row] = [{"hour": eastern(hour), "why": term.notes[hour]} for hour in hourly if hour in term.notes]
    inputs = [Working("The whole resource's MWh", rows=why, private_to=term.resource)] if why else []
    return Working(term.label, sum(hourly.values(), ZERO), inputs=inputs, rows=rows)


def _where(pool: Pool) -> dict[str, Cell]:
    where: dict[str, Cell] = dict.fromkeys(("region", "location", "resource"))
    if pool.place:
        where[place_field(pool.figure)] = pool.place
    return where | {"hour": eastern(pool.hour) if pool.hour else None}


def _charge_rows(
    sheet: Sheet, line: ChargeLine, by_account: dict[Account, list[_Share]], gaps: Evidence | None
) -> Iterator[Row]:
    for (participant, subaccount), shares in sorted(by_account.items()):
        for share in shares:
            allocation = share.allocation
            yield {
                "participant": participant,
                "subaccount": subaccount,
                "line": line.name,
                **_where(allocation.pool),
                "pool_credits": allocation.credits,
                "quantity": share.holding.quantity if share.holding else None,
                "pool_quantity": None if allocation.credits is None else allocation.pool_quantity,
                "charge": share.amount,
                "status": _evidence(sheet, [share], gaps).quality().status,
            }


def _figure_rows(period: Period, name: Figure, allocations: Sequence[Allocation], rest: Status) -> Iterator[Row]:
    for allocation in allocations:
        pool = allocation.pool
        if place_field(name) and not pool.place:
            rest = "incomplete"  # An unregistered resource's credits could belong to any region.
            continue
        status = allocation.evidence.quality().status
        row = figure_row(period, pool, allocation.credits or ZERO, allocation.pool_quantity, status)
        if place_field(name) == "resource":
            # One resource's hourly credit is no public figure.
            row = {**row, "participant": next(iter(allocation.quantities), UNALLOCATED)}
        yield row
    if name in DIVIDED_BY or not allocations:
        yield figure_row(period, Pool(name), ZERO, ZERO, rest)
