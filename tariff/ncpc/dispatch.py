"""Real-Time Dispatch NCPC Credits: III.F.2.2.3, and III.F.2.2.4 for a Storage DARD. Amounts are rates in $/h."""

from functools import partial
from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.working import Row
from tallywatt.events.catalog.instructions import CommitmentIssued, Dispatch
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market import curves, designations
from tallywatt.tariff.market.orders import Reasons
from tallywatt.tariff.ncpc import five_minute
from tallywatt.tariff.ncpc.entry import enter, was_scheduled
from tallywatt.tariff.ncpc.five_minute import Accrual
from tallywatt.tariff.ncpc.intervals import OnLine
from tallywatt.tariff.ncpc.lines import DISPATCH
from tallywatt.tariff.ncpc.real_time import RealTime


class DispatchCredit(NamedTuple):
    """For a Storage DARD, `revenue` is its bid."""

    mw: MW
    cost: Dollars
    revenue: Dollars
    reasons: Reasons

    @property
    def amount(self) -> Dollars:
        """III.F.2.2.3.5 and III.F.2.2.4.5."""
        return max(ZERO, self.cost - self.revenue)

    def columns(self) -> Row:
        return {
            "eligible_mw": self.mw,
            **five_minute.in_cents(cost=self.cost, revenue=self.revenue, credit=self.amount),
        }


def is_eligible(one: OnLine) -> bool:
    """III.F.2.2.1(b), and III.F.1(f) for an audit."""
    now = one.conditions
    return designations.earns_dispatch_credit(one.traits.kind, now.regulating) and not now.no_dispatch_credits


def is_taken_at_instruction(one: OnLine) -> bool:
    """III.F.2.2.3.1(b) and III.F.2.2.4.1: continuous storage, while its ATRR regulates."""
    return one.conditions.regulating and one.traits.kind in designations.CONTINUOUS_STORAGE


def credit(one: OnLine, instruction: Dispatch, _: Dollars) -> DispatchCredit | None:
    """III.F.2.2.3.1 to III.F.2.2.3.4, and III.F.2.2.4.1 to III.F.2.2.4.4: the MW followed above the economic point.

    Cost stops at the instruction. Revenue counts all output, unless the price is negative.
    """
    economic_mw, now = one.point.mw, one.conditions
    if instruction.mw <= economic_mw:
        return None
    delivered = instruction.mw if is_taken_at_instruction(one) else one.metered_mw
    followed = min(delivered, instruction.mw)
    if followed <= economic_mw or not is_eligible(one):
        return None
    mw = followed - economic_mw
    offered = curves.cost(one.offer.curve, followed) - curves.cost(one.offer.curve, economic_mw)
    if one.traits.consumes:
        return DispatchCredit(mw, mw * one.price, -offered, instruction.reasons or one.stance.reasons)
    revenue = (mw if one.price < ZERO else delivered - economic_mw) * one.price
    reasons = instruction.reasons or (("minimum_generation_emergency",) if now.emergency else one.stance.reasons)
    return DispatchCredit(mw, offered * one.factor, revenue * one.factor, reasons)


def _needs_instruction(one: OnLine) -> bool:
    return (one.metered_mw > one.point.mw or is_taken_at_instruction(one)) and is_eligible(one)


def dispatch_credits(sheet: Sheet) -> Accrual[DispatchCredit]:
    return five_minute.accrued(sheet, credit, _needs_instruction)


@resource_rule(enters=[DISPATCH], when=was_scheduled)
def settle(sheet: Sheet) -> None:
    real_time, credits, resource = sheet.get(RealTime), sheet.get(dispatch_credits), sheet.unit.subject
    planned = real_time.planned
    if not planned.by_hour or planned.traits.kind == "dard":
        return
    evidence = five_minute.evidence_for(real_time, [credits])
    if planned.lacks_commitment:
        if not (credits.amounts or evidence.quality().missing):
            return
        evidence.miss(Wanted(CommitmentIssued, resource), sheet.day)
    working = partial(
        credits.working,
        "Real-Time Dispatch NCPC Credit",
        "III.F.2.2.4" if planned.traits.consumes else "III.F.2.2.3",
        "Sum over the intervals of max(0, cost − revenue)",
        "No eligible interval had both its instruction and its output above the Economic Dispatch Point",
    )
    determinants = partial(credits.determinants, "cost", "revenue")
    enter(sheet, DISPATCH, credits.amounts, planned.by_hour, evidence, working, determinants)
