"""One resource's month under the monthly and the annual stop-loss."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Row, Working
from tallywatt.tariff.capacity.formulas import stop_loss as rules
from tallywatt.tariff.capacity.formulas.base import KW_PER_MW, CapacityPrice
from tallywatt.tariff.capacity.formulas.stop_loss import StopLoss
from tallywatt.tariff.capacity.history import MONTHS_COUNTED, History, MonthCounted, YearSoFar
from tallywatt.tariff.capacity.performance import DayPayments
from tallywatt.tariff.capacity.suppliers import Supplier, auction, current_price, named_months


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
    """The limits are looked up only when an amount depends on them, so that a calm month needs no auction."""

    def __init__(self, sheet: Sheet, supplier: Supplier, days: Sequence[Posting[DayPayments]]) -> None:
        self._sheet, self.supplier, self.days = sheet, supplier, days
        self.evidence = Evidence(supplier.evidence)  # Of the payments.
        self._prices = Evidence()
        self.payments = self.within_obligation = ZERO
        for day in days:
            self.evidence.inherit(day)
            self.payments += day.value.amount
            self.within_obligation += day.value.within_obligation

    @cached_property
    def limits(self) -> Limits | None:
        sheet, supplier = self._sheet, self.supplier
        cleared = auction(sheet, supplier.zone, sheet.unit.period, self._prices)
        if cleared is None:
            return None
        if cleared.starting_price is None:
            self._prices.legacy_miss(
                f"starting_price in capacity_auction_cleared for zone {supplier.zone} in {cleared.period}"
            )
            return None
        year = sheet.get(History).of(supplier.resource)
        early_price = self._early_election_price()
        price = cleared.starting_price if early_price is None else early_price
        highest_mw = max(year.highest_obligation_mw, supplier.obligation_mw)
        annual = rules.annual_limit(highest_mw, cleared.clearing_price, cleared.starting_price)
        worst_month = rules.monthly_limit(max(price, cleared.starting_price), highest_mw)
        return Limits(
            price,
            cleared.clearing_price,
            cleared.starting_price,
            highest_mw,
            year,
            rules.monthly_limit(price, supplier.obligation_mw),
            annual,
            rules.annual_room(annual, year.payments),
            rules.least_annual_room(annual, year.payments, len(year.unknown_months), worst_month),
        )

    def stop_loss(self) -> StopLoss | None:
        """None while the limits are unknown."""
        if self.supplier.obligation_mw <= 0:
            return rules.stop_loss(self.within_obligation, ZERO)
        limits = self.limits
        return rules.stop_loss(self.within_obligation, limits.monthly, limits.annual_room) if limits else None

    @cached_property
    def not_charged(self) -> Dollars:
        stop_loss = self.stop_loss() if self.within_obligation < 0 else None
        return stop_loss.not_charged if stop_loss else ZERO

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
            evidence.legacy_miss(
                f"stop_loss_balance_opened for {self.supplier.resource}, or its obligations of {unknown}"
            )
        elif unknown:
            evidence.notice(f"the log lacks {unknown}, which could not bring the annual stop-loss within reach")
        return evidence

    def post(self) -> None:
        """For the annual test of later months."""
        supplier, payments, evidence = self.supplier, self.payments, Evidence(self.evidence)
        if self.within_obligation < 0:
            month_limit: Dollars | None = ZERO
            if supplier.obligation_mw > 0:
                month_limit = self.limits.monthly if self.limits else None
                evidence.include(self._prices)
            if month_limit is not None:
                payments = rules.counted_toward_year(payments, self.within_obligation, month_limit)
        counted = MonthCounted(supplier.resource, bool(supplier.obligations), supplier.obligation_mw, payments)
        self._sheet.post(MONTHS_COUNTED, self._sheet.unit.period, counted, evidence)

    def working(self) -> Working:
        days: list[Row] = [
            {"day": day.origin.period, "amount": day.value.amount, "within_obligation": day.value.within_obligation}
            for day in self.days
        ]
        label = "Performance payments, without those above the obligation"
        inputs = [Working(label, self.within_obligation, "III.13.7.3.1", rows=days)]
        if self.within_obligation >= 0:
            formula = "The month's performance payments are no charge, so there is nothing to limit"
        elif (stop_loss := self.stop_loss()) is None:
            formula = "The limits are unknown"
        else:
            formula = f"max(${figure(-self.within_obligation)} charged − ${figure(stop_loss.limit)} allowed, 0)"
            if self.supplier.obligation_mw > 0 and self.limits:
                inputs += _limit_workings(self.limits, self.supplier.obligation_mw)
        return Working("Not charged, because of the stop-loss", self.not_charged, "III.13.7.3", formula, inputs=inputs)

    def row(self, period: Evidence) -> Row:
        limits, within = self.limits, self.within_obligation
        evidence = Evidence(period, self.evidence, self._prices)
        if limits is not None:
            evidence.include(limits.year.evidence)
            if limits.year.unknown_months:
                evidence.legacy_miss("earlier months")
        charged = within + self.not_charged
        return {
            "participant": self.supplier.participant,
            "resource": self.supplier.resource,
            "obligation_mw": self.supplier.obligation_mw,
            "monthly_limit": limits.monthly if limits else None,
            "monthly_room": rules.stop_loss(charged, limits.monthly).room if limits else None,
            "annual_limit": limits.annual if limits else None,
            "annual_room": rules.stop_loss(charged, limits.annual_room).room if limits else None,
            "status": evidence.quality().status,
        }

    def _early_election_price(self) -> CapacityPrice | None:
        """The indexed price of the resource's early multi-year elections, weighted by their MW."""
        early = [one for one in self.supplier.obligations if rules.is_early_election(one.first_period) and one.mw > 0]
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
