"""Real-Time Dispatch Lost Opportunity Cost NCPC Credits: III.F.2.2.5. Amounts are rates in $/h."""

from functools import partial

from tallywatt.engine.money import Dollars
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.events.catalog.instructions import Dispatch
from tallywatt.tariff.ncpc import opportunity
from tallywatt.tariff.ncpc.entry import enter, was_scheduled
from tallywatt.tariff.ncpc.five_minute import Accrual, accrued, evidence_for
from tallywatt.tariff.ncpc.intervals import OnLine
from tallywatt.tariff.ncpc.lines import LOST_OPPORTUNITY
from tallywatt.tariff.ncpc.opportunity import OpportunityCredit, energy_net, is_eligible, reserve_evidence
from tallywatt.tariff.ncpc.rapid_response import rapid_response_credits
from tallywatt.tariff.ncpc.real_time import RealTime


def credit(one: OnLine, instruction: Dispatch, rapid_response_credit: Dollars) -> OpportunityCredit | None:
    """III.F.2.2.5.1 and III.F.2.2.5.2: the net at the economic point, against the better of output and instruction."""
    economic_mw = one.point.mw
    if not (opportunity.is_held_down(one, instruction) and is_eligible(one)):
        return None
    delivered = instruction.mw if one.conditions.regulating else one.metered_mw
    return OpportunityCredit(
        best_mw=economic_mw,
        best_net=opportunity.net_at(one, economic_mw),
        actual_net=max(energy_net(one, delivered), energy_net(one, instruction.mw))
        + opportunity.designated_revenue(one),
        offset=rapid_response_credit,
        reasons=instruction.reasons or one.stance.reasons,
    )


def _needs_instruction(one: OnLine) -> bool:
    return is_eligible(one) and (
        one.conditions.regulating or energy_net(one, one.metered_mw) < energy_net(one, one.point.mw)
    )


def lost_opportunity_credits(sheet: Sheet) -> Accrual[OpportunityCredit]:
    return accrued(sheet, credit, _needs_instruction, less=sheet.get(rapid_response_credits))


@resource_rule(enters=[LOST_OPPORTUNITY], when=was_scheduled)
def settle(sheet: Sheet) -> None:
    real_time = sheet.get(RealTime)
    planned = real_time.planned
    if not (planned.by_hour and planned.traits.dispatchable) or planned.lacks_commitment:
        return
    credits = sheet.get(lost_opportunity_credits)
    evidence = evidence_for(real_time, [credits, sheet.get(rapid_response_credits)], sheet.get(reserve_evidence))
    working = partial(
        credits.working,
        "Real-Time Dispatch Lost Opportunity Cost NCPC Credit",
        "III.F.2.2.5",
        "Sum over the intervals of max(0, best net − actual net − rapid response credit)",
        "No eligible interval had its instruction below the Economic Dispatch Point",
    )
    determinants = partial(credits.determinants, "best_net", "actual_net")
    enter(sheet, LOST_OPPORTUNITY, credits.amounts, planned.by_hour, evidence, working, determinants)
