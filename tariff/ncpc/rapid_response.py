"""Rapid Response Pricing Opportunity Cost NCPC Credits: III.F.2.3.10. Amounts are rates in $/h."""

from functools import partial
from itertools import accumulate

from tallywatt.engine.money import MW, Dollars
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.events.catalog.instructions import Dispatch
from tallywatt.tariff.ncpc import opportunity
from tallywatt.tariff.ncpc.dispatch import dispatch_credits
from tallywatt.tariff.ncpc.dispatch_point import feasible_range
from tallywatt.tariff.ncpc.entry import enter, was_scheduled
from tallywatt.tariff.ncpc.five_minute import Accrual, accrued, evidence_for
from tallywatt.tariff.ncpc.intervals import OnLine
from tallywatt.tariff.ncpc.lines import RAPID_RESPONSE
from tallywatt.tariff.ncpc.opportunity import OpportunityCredit, energy_net, is_eligible, net_at, reserve_evidence
from tallywatt.tariff.ncpc.real_time import RealTime


def optimized_mw(one: OnLine) -> MW:
    """III.F.2.3.10.2(c): the feasible energy that, with its reserves, nets the most.

    The net is linear between the steps of the offer and the points where a reserve stops fitting.
    """
    low_mw, high_mw = feasible_range(one.offer, one.previous_mw)
    reserved = accumulate(reserve.mw for reserve in one.reserves)
    corners = [upper for upper, _ in one.offer.curve]
    corners += [mw if one.traits.consumes else one.offer.max_mw - mw for mw in reserved]
    return max(sorted({low_mw, high_mw, *(mw for mw in corners if low_mw < mw < high_mw)}), key=partial(net_at, one))


def credit(one: OnLine, instruction: Dispatch, dispatch_credit: Dollars) -> OpportunityCredit | None:
    """III.F.2.3.10.2 and III.F.2.3.10.3: the best feasible net, against the better of output and instruction."""
    if not (one.rapid_response_pricing and is_eligible(one)):
        return None
    best_mw, delivered = optimized_mw(one), instruction.mw if one.conditions.regulating else one.metered_mw
    instructed = energy_net(one, instruction.mw) + opportunity.designated_revenue(one)
    return OpportunityCredit(
        best_mw=best_mw,
        best_net=net_at(one, best_mw),
        actual_net=max(net_at(one, delivered), instructed),
        offset=dispatch_credit,
        reasons=instruction.reasons or one.stance.reasons,
    )


def _needs_instruction(one: OnLine) -> bool:
    return one.rapid_response_pricing and is_eligible(one)


def rapid_response_credits(sheet: Sheet) -> Accrual[OpportunityCredit]:
    return accrued(sheet, credit, _needs_instruction, less=sheet.get(dispatch_credits))


@resource_rule(enters=[RAPID_RESPONSE], when=was_scheduled)
def settle(sheet: Sheet) -> None:
    real_time = sheet.get(RealTime)
    planned = real_time.planned
    if not planned.traits.dispatchable or planned.lacks_commitment:
        return
    if real_time.rapid_response.keys().isdisjoint(real_time.stances):
        return
    credits = sheet.get(rapid_response_credits)
    working = partial(
        credits.working,
        "Rapid Response Pricing Opportunity Cost NCPC Credit",
        "III.F.2.3.10",
        "Sum over the intervals of max(0, best net − actual net − dispatch credit)",
        "The resource was not eligible in any rapid-response pricing interval",
    )
    evidence = evidence_for(real_time, [credits], sheet.get(reserve_evidence))
    determinants = partial(credits.determinants, "best_net", "actual_net")
    enter(sheet, RAPID_RESPONSE, credits.amounts, planned.by_hour, evidence, working, determinants)
