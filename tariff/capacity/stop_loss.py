"""III.13.7.3: one resource's month under the monthly and the annual stop-loss. Limits are positive dollars."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Figure, Sheet
from tallywatt.engine.units import Board, Posting
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import Month, month_in, month_named
from tallywatt.events.catalog.capacity_months import OPENING_BALANCES, StopLossBalanceOpened
from tallywatt.events.facts import Wanted
from tallywatt.events.fields import first_year
from tallywatt.tariff.capacity.gaps import named_months
from tallywatt.tariff.capacity.lines import STOP_LOSS
from tallywatt.tariff.capacity.performance import DayPayments
from tallywatt.tariff.capacity.suppliers import (
    KW_PER_MW,
    CapacityPrice,
    Supplier,
    auction,
    current_price,
    no_auction,
)
from tallywatt.tariff.market.parameters import switch

NINTH_AUCTION_PERIOD = "2018-19"


class StopLoss(NamedTuple):
    limit: Dollars  # The most that the month may take.
    not_charged: Dollars
    room: Dollars  # What the month may still take.


def monthly_limit(price: CapacityPrice, obligation_mw: MW) -> Dollars:
    """III.13.7.3.1: the starting price, or an early election's indexed clearing price, times the obligation."""
    return cents(max(price, ZERO) * KW_PER_MW * max(obligation_mw, ZERO))


def is_early_election(first_period: str | None) -> bool:
    """III.13.7.3.1: a multi-year election made before the ninth Forward Capacity Auction."""
    return first_period is not None and first_period < NINTH_AUCTION_PERIOD


def annual_limit(highest_obligation_mw: MW, clearing_price: CapacityPrice, starting_price: CapacityPrice) -> Dollars:
    """III.13.7.3.2(a): the stop-loss amount, with its sign turned."""
    per_kw = 3 * (clearing_price - starting_price) - 12 * clearing_price
    return cents(-per_kw * KW_PER_MW * max(highest_obligation_mw, ZERO))


def counted_toward_year(payments: Dollars, within_obligation: Dollars, month_limit: Dollars) -> Dollars:
    """III.13.7.3.2(b): a month's payments as the cumulative sum takes them, after the monthly stop-loss alone."""
    return payments + stop_loss(within_obligation, month_limit).not_charged


def annual_room(year_limit: Dollars, cumulative_payments: Dollars) -> Dollars:
    """III.13.7.3.2(c): what the earlier months left of the annual limit."""
    return max(cents(year_limit + cumulative_payments), ZERO)


def least_annual_room(
    year_limit: Dollars, known_payments: Dollars, unknown_months: int, highest_month_limit: Dollars
) -> Dollars:
    """The annual room if every unknown month lost all that it could.

    A higher obligation in those months would raise the annual limit and their losses in the same proportion. So it can
    do more harm only where those losses exceed the limit, and then it could use up any room.
    """
    losses = unknown_months * highest_month_limit
    return ZERO if losses > year_limit else annual_room(year_limit, known_payments - losses)


def stop_loss(within_obligation: Dollars, *limits: Dollars) -> StopLoss:
    """III.13.7.3.1 and III.13.7.3.2(c): the month's charge stops at the lowest limit.

    `within_obligation` is the month's payments without those for capacity above the obligation, which are paid on top.
    """
    limit = min(limits)
    left = limit + within_obligation
    return StopLoss(limit, max(-left, ZERO), max(left, ZERO))


class MonthCounted(Struct, frozen=True, array_like=True):
    resource: str
    has_obligations: bool
    obligation_mw: MW
    payments: Dollars  # After the monthly stop-loss.


MONTHS_COUNTED = Board("capacity.months", MonthCounted)  # By month.


@dataclass(slots=True)
class YearSoFar:
    evidence: Evidence
    payments: Dollars = ZERO
    highest_obligation_mw: MW = ZERO
    unknown_months: tuple[Month, ...] = ()


class History:
    """The earlier months of the Capacity Commitment Period, as the annual stop-loss needs them."""

    def __init__(self, sheet: Sheet) -> None:
        month, june = sheet.month, month_in(first_year(sheet.month), 6)
        self._months = {
            earlier: {posting.value.resource: posting for posting in sheet.read(MONTHS_COUNTED, earlier)}
            for earlier in map(june.plus, range(12))
            if earlier < month
        }
        # A market's log holds everyone, so a month that has obligations shows who had none.
        self._whole_months = {
            earlier
            for earlier, postings in self._months.items()
            if sheet.scope == "market" and any(posting.value.has_obligations for posting in postings.values())
        }
        opened = sorted(sheet.records(StopLossBalanceOpened, OPENING_BALANCES), key=lambda fact: fact.value.month)
        self._balances = {fact.value.resource: fact for fact in opened if june < month_named(fact.value.month) <= month}

    def of(self, resource: str) -> YearSoFar:
        year, since = YearSoFar(Evidence()), None
        if fact := self._balances.get(resource):
            balance = year.evidence.use(fact)
            since, year.highest_obligation_mw = month_named(balance.month), balance.highest_obligation_mw
            year.payments = balance.performance_payments
        for month, postings in self._months.items():
            if since and month < since:
                continue
            if posting := postings.get(resource):
                year.evidence.inherit(posting)
                year.payments += posting.value.payments
                year.highest_obligation_mw = max(year.highest_obligation_mw, posting.value.obligation_mw)
            if month not in self._whole_months and not (posting and posting.value.has_obligations):
                year.unknown_months += (month,)
        return year


@dataclass(frozen=True, slots=True)
class Limits:
    price: CapacityPrice  # Of the monthly limit.
    clearing_price: CapacityPrice
    starting_price: CapacityPrice
    highest_obligation_mw: MW
    year: YearSoFar
    monthly: Dollars
    annual: Dollars
    annual_room: Dollars  # Before this month.
    least_annual_room: Dollars  # Whatever the months that the log lacks turn out to hold.


class Standing:
    """A resource's month. Its limits are looked up only if an amount needs them, so a calm month needs no auction."""

    def __init__(
        self, sheet: Sheet, supplier: Supplier, days: Sequence[Posting[DayPayments]], supposing: str = ""
    ) -> None:
        """`supposing` is the parameter of a pending proposal, to see the month as that would have it."""
        self._sheet, self.supplier, self.days = sheet, supplier, days
        self.evidence = Evidence(supplier.evidence)  # Of the payments.
        self._prices = Evidence()
        self.payments = self.within_obligation = ZERO
        for day in days:
            self.evidence.inherit(day)
            earned = day.value.supposed.get(supposing, day.value.earned)
            self.payments += earned.amount
            self.within_obligation += earned.within_obligation
        self.proposals = {parameter for day in days for parameter in day.value.supposed}

    def supposing(self, parameter: str) -> "Standing":
        return Standing(self._sheet, self.supplier, self.days, parameter) if parameter in self.proposals else self

    @cached_property
    def limits(self) -> Limits | None:
        sheet, supplier = self._sheet, self.supplier
        cleared = auction(sheet, supplier.zone, sheet.month, self._prices)
        if cleared is None:
            return None
        clearing, starting = cleared.clearing_price, cleared.starting_price
        if starting is None:
            self._prices.miss(no_auction(supplier.zone, cleared.period, "starting_price"), sheet.month)
            return None
        year = sheet.get(History).of(supplier.resource)
        early_price = self._early_election_price()
        price = starting if early_price is None else early_price
        highest_mw = max(year.highest_obligation_mw, supplier.obligation_mw)
        annual = annual_limit(highest_mw, clearing, starting)
        worst_month = monthly_limit(max(price, starting), highest_mw)
        monthly, room = monthly_limit(price, supplier.obligation_mw), annual_room(annual, year.payments)
        least_room = least_annual_room(annual, year.payments, len(year.unknown_months), worst_month)
        return Limits(price, clearing, starting, highest_mw, year, monthly, annual, room, least_room)

    def stop_loss(self) -> StopLoss | None:
        """None while the limits are unknown."""
        if self.supplier.obligation_mw <= 0:
            return stop_loss(self.within_obligation, ZERO)
        limits = self.limits
        return stop_loss(self.within_obligation, limits.monthly, limits.annual_room) if limits else None

    @cached_property
    def not_charged(self) -> Dollars:
        limited = self.stop_loss() if self.within_obligation < 0 else None
        return limited.not_charged if limited else ZERO

    def limit_evidence(self, further_charge: Dollars = ZERO) -> Evidence:
        """What it takes to know how much of the month's charge, with a further one, the limits allow."""
        charge = further_charge - self.within_obligation
        if charge <= 0 or self.supplier.obligation_mw <= 0:
            return Evidence()
        limits = self.limits
        evidence = Evidence(self._prices)
        if limits is None:
            return evidence
        evidence.include(limits.year.evidence)
        unknown = named_months(limits.year.unknown_months)
        if unknown and min(charge, limits.monthly) > limits.least_annual_room:
            evidence.miss(self._earlier_months(unknown), self._sheet.month)
        elif unknown:
            evidence.notice(f"the log lacks {unknown}, which could not bring the annual stop-loss within reach")
        return evidence

    def post(self, reallocated: Dollars, of_reallocation: Evidence) -> None:
        """Post what later months count toward the annual limit."""
        supplier, payments, evidence = self.supplier, self.payments, Evidence(self.evidence)
        if self.within_obligation < 0:
            month_limit: Dollars | None = ZERO
            if supplier.obligation_mw > 0:
                month_limit = self.limits.monthly if self.limits else None
                evidence.include(self._prices)
            if month_limit is not None:
                payments = counted_toward_year(payments, self.within_obligation, month_limit)
        if switch(self._sheet, "capacity.annual_limit_counts_reallocation", self._sheet.month.first_day, evidence):
            payments += reallocated
            evidence.include(of_reallocation)
        counted = MonthCounted(supplier.resource, bool(supplier.obligations), supplier.obligation_mw, payments)
        self._sheet.post(MONTHS_COUNTED, self._sheet.month, counted, evidence)

    def working(self) -> Working:
        inputs = [self._payments_working()]
        if self.within_obligation >= 0:
            formula = "The month's performance payments are no charge, so there is nothing to limit"
        elif (limited := self.stop_loss()) is None:
            formula = "The limits are unknown"
        else:
            formula = f"max(${figure(-self.within_obligation)} charged − ${figure(limited.limit)} allowed, 0)"
            if self.supplier.obligation_mw > 0 and self.limits:
                inputs += _limit_workings(self.limits, self.supplier.obligation_mw)
        return Working("Not charged, because of the stop-loss", self.not_charged, "III.13.7.3", formula, inputs=inputs)

    def row(self, period: Evidence) -> Row:
        limits, evidence = self.limits, self._room_evidence(period)
        charged = self.within_obligation + self.not_charged
        return {
            "participant": self.supplier.participant,
            "resource": self.supplier.resource,
            "obligation_mw": self.supplier.obligation_mw,
            "monthly_limit": limits.monthly if limits else None,
            "monthly_room": stop_loss(charged, limits.monthly).room if limits else None,
            "annual_limit": limits.annual if limits else None,
            "annual_room": stop_loss(charged, limits.annual_room).room if limits else None,
            "status": evidence.quality().status,
        }

    def rooms(self, period: Evidence) -> Iterator[Figure]:
        """The two rooms of `row`, each with its working."""
        if self.limits is None:
            return
        supplier, evidence = self.supplier, self._room_evidence(period)
        charged = self.within_obligation + self.not_charged
        month = [self._payments_working()]
        if self.not_charged:
            month.append(Working("Not charged, because of the stop-loss", self.not_charged, "III.13.7.3"))
        for span, limit in zip(
            ("monthly", "annual"), _limit_workings(self.limits, supplier.obligation_mw), strict=True
        ):
            assert limit.value is not None
            room = stop_loss(charged, limit.value).room
            signed = f"{'−' if charged < 0 else '+'} ${cents(abs(charged)):,f}"
            formula = f"max(${cents(limit.value):,f} allowed {signed} of this month's performance payments, 0)"
            label = f"Room under the {span} stop-loss"
            working = Working(label, cents(room), limit.section, formula, inputs=[limit, *month])
            yield Figure(f"{span}_room", STOP_LOSS, supplier.participant, supplier.resource, evidence, working)

    def _room_evidence(self, period: Evidence) -> Evidence:
        limits = self.limits
        evidence = Evidence(period, self.evidence, self._prices)
        if limits is not None:
            evidence.include(limits.year.evidence)
            if unknown := named_months(limits.year.unknown_months):
                evidence.miss(self._earlier_months(unknown))
        return evidence

    def _earlier_months(self, unknown: str) -> Wanted:
        words = f"stop_loss_balance_opened for {self.supplier.resource}, or its obligations of {unknown}"
        return Wanted(StopLossBalanceOpened, self.supplier.resource, words)

    def _payments_working(self) -> Working:
        days: list[Row] = [{"day": day.origin.period, **day.value.earned._asdict()} for day in self.days]
        label = "Performance payments, without those above the obligation"
        return Working(label, self.within_obligation, "III.13.7.3.1", rows=days)

    def _early_election_price(self) -> CapacityPrice | None:
        """The indexed price of the resource's early multi-year elections, weighted by their MW."""
        early = [one for one in self.supplier.obligations if is_early_election(one.first_period) and one.mw > 0]
        if not early:
            return None
        value = sum((one.mw * current_price(self._sheet, one, self._prices) for one in early), ZERO)
        return value / sum(one.mw for one in early)


def _limit_workings(limits: Limits, obligation_mw: MW) -> list[Working]:
    clearing, starting = figure(limits.clearing_price), figure(limits.starting_price)
    monthly = f"{figure(obligation_mw)} MW × {KW_PER_MW:,} × ${figure(limits.price)}/kW-month"
    annual = (
        f"{figure(limits.highest_obligation_mw)} MW × {KW_PER_MW:,}"
        f" × (3 × (${starting} − ${clearing}) + 12 × ${clearing})"
    )
    year = [
        Working("Annual limit", limits.annual, "III.13.7.3.2(a)", annual),
        Working("Earlier months' payments, after their monthly stop-loss", limits.year.payments, "III.13.7.3.2(b)"),
    ]
    room = "max(annual limit + earlier months' payments, 0)"
    return [
        Working("Monthly limit", limits.monthly, "III.13.7.3.1", monthly),
        Working("Left under the annual limit", limits.annual_room, "III.13.7.3.2(c)", room, inputs=year),
    ]
