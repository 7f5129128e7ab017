"""What reserves, ancillary services and regulation have in common: an asset is paid by the product, and load pays."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind, Part
from tallywatt.engine.money import ZERO, Dollars, shown
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Board
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import HOUR, Instant, eastern, hour_of
from tallywatt.tariff.market.delivery import owned_evidence, stakes
from tallywatt.tariff.market.hours import Profile, Profiles, ended_hours, scaled
from tallywatt.tariff.market.owners import Credit, Owner, pay_owners
from tallywatt.tariff.market.shares import Holding


class Priced(NamedTuple):
    """One product in one interval or hour. ISO-NE rounds each to the cent."""

    at: Instant
    product: str
    figures: Mapping[str, Decimal]
    amount: Dollars


class Earnings(NamedTuple):
    """A whole asset's amounts of one line. A charge is negative."""

    priced: Sequence[Priced]
    hours: Sequence[Instant]  # All that they were worked out for.
    evidence: Evidence


class Pooled(Struct, frozen=True, array_like=True):
    """Amounts that load pays for. Each part's `reason` is its product."""

    line: str
    parts: Sequence[Part]


class Relief(Struct, frozen=True, array_like=True):
    """An owner's MW of a Dispatchable Asset Related Demand that do not count as load in a charge."""

    account: Owner
    load_zone: str
    label: str
    mw: dict[Instant, Profile]  # Negative.


def joined(some: Sequence[Earnings], *more: Evidence) -> Earnings:
    priced, hours = [one for each in some for one in each.priced], [hour for each in some for hour in each.hours]
    return Earnings(priced, hours, Evidence(*(each.evidence for each in some), *more))


def credit_of(line: LineKind, earnings: Earnings, formula: str) -> Credit:
    pieces: dict[tuple[Instant, str], list[Dollars]] = defaultdict(list)
    for at, product, _, amount in earnings.priced:
        if amount:
            pieces[hour_of(at), product].append(amount)
    parts = [Part(hour, sum(amounts, ZERO), product) for (hour, product), amounts in sorted(pieces.items())]
    explained = partial(working, line, earnings.priced, formula)
    return Credit(line, parts, earnings.hours, earnings.evidence, explained, pieces)


def pay(sheet: Sheet, line: LineKind, earnings: Earnings, formula: str, board: Board[Pooled] | None = None) -> Credit:
    """Pay the owners of the resource being settled and, in market scope, post the amounts for load to pay."""
    credit = credit_of(line, earnings, formula)
    pay_owners(sheet, sheet.unit.subject, credit, line.section)
    if board:
        post_pooled(sheet, board, line, credit.parts, credit.evidence)
    return credit


def post_pooled(sheet: Sheet, board: Board[Pooled], line: LineKind, parts: Sequence[Part], evidence: Evidence) -> None:
    """Only the hours that have ended, so that a pool is shared again once an hour and not at every interval."""
    if sheet.scope == "market":
        ended = ended_hours(sheet)
        sheet.post(board, sheet.day, Pooled(line.name, [part for part in parts if part.hour in ended]), evidence)


def pooled(
    sheet: Sheet, board: Board[Pooled], lines: Iterable[LineKind], takes: Callable[[str], bool] = lambda _: True
) -> tuple[Mapping[Instant, Dollars], Evidence]:
    """What load receives in each hour for some products of these lines: the opposite of what the assets did."""
    names, evidence = {line.name for line in lines}, Evidence()
    postings = [posting for posting in sheet.read(board, sheet.day) if posting.value.line in names]
    evidence.inherit_pool(f"the pool's {' and '.join(sorted({one.value.line for one in postings}))}", postings)
    dollars: dict[Instant, Dollars] = defaultdict(Decimal)
    for part in (part for posting in postings for part in posting.value.parts if takes(part.reason)):
        dollars[part.hour] -= part.amount
    return dict(dollars), evidence


def post_relief(sheet: Sheet, board: Board[Relief], what: str, mw: Profiles, whole: Evidence) -> None:
    """`mw` is positive, and for the whole of the DARD being settled."""
    for account, held in sheet.get(stakes).items():
        for _, zone, shares in held:
            own = {hour: scaled(profile, shares[hour]) for hour, profile in mw.items() if hour in shares}
            relief = Relief(account, zone, f"{what} ({sheet.unit.subject})", own)
            sheet.post(board, sheet.day, relief, owned_evidence(sheet, account, whole))


def reliefs(sheet: Sheet, board: Board[Relief]) -> list[tuple[str, Holding]]:
    """Each with its Load Zone."""
    found = ((posting.value, posting) for posting in sheet.read(board, sheet.day))
    return [(one.load_zone, Holding(one.account, one.label, one.mw, posting)) for one, posting in found]


def hour_stretch(_: Sheet, hour: Instant) -> tuple[Instant, Instant]:
    """For `kept(within=…)`, of an input whose argument is an hour."""
    return hour, hour + HOUR


def working(line: LineKind, priced: Sequence[Priced], formula: str) -> Working:
    by_product: dict[str, list[Priced]] = defaultdict(list)
    for one in priced:
        by_product[one.product].append(one)
    if not any(by_product):
        return Working(line.title, _total(priced), line.section, formula, rows=list(map(_row, priced)))
    products = [
        Working(product.upper() or "No product named", _total(own), rows=list(map(_row, own)))
        for product, own in by_product.items()
    ]
    return Working(line.title, _total(priced), line.section, formula, products)


def _total(priced: Iterable[Priced]) -> Dollars:
    return sum((one.amount for one in priced), ZERO)


def _row(one: Priced) -> Row:
    figures = {name: shown(value) for name, value in one.figures.items()}
    return {"start": eastern(one.at), **figures, "amount": one.amount}
