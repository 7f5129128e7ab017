"""What a resource could have earned in an interval, for the lost opportunity and rapid response credits. In $/h."""

from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row
from tallywatt.events.catalog.instructions import Dispatch
from tallywatt.tariff.market import curves, designations
from tallywatt.tariff.market.orders import Reasons
from tallywatt.tariff.ncpc import five_minute
from tallywatt.tariff.ncpc.intervals import Followed, OnLine, followed
from tallywatt.tariff.ncpc.real_time import RealTime


class OpportunityCredit(NamedTuple):
    best_mw: MW
    best_net: Dollars
    actual_net: Dollars
    offset: Dollars  # The other credit that reduces this one.
    reasons: Reasons

    @property
    def amount(self) -> Dollars:
        """III.F.2.2.5.3 and III.F.2.3.10.4."""
        return max(ZERO, self.best_net - self.actual_net - self.offset)

    def columns(self) -> Row:
        nets = five_minute.in_cents(best_net=self.best_net, actual_net=self.actual_net)
        return {"best_mw": self.best_mw, **nets, **five_minute.in_cents(other_credit=self.offset, credit=self.amount)}


def is_eligible(one: OnLine) -> bool:
    """III.F.2.2.1(c) and III.F.2.3.10.1: committed, dispatchable, and not Postured, regulating or audited."""
    now, traits = one.conditions, one.traits
    regulating = now.regulating and traits.kind not in designations.CONTINUOUS_STORAGE
    return one.stance.committed and traits.dispatchable and not (now.postured or regulating or now.no_dispatch_credits)


def is_held_down(one: OnLine, instruction: Dispatch) -> bool:
    """Above the economic point, the dispatch credit already pays the loss; the letter would pay it again."""
    return instruction.mw < one.point.mw or one.traits.to_the_letter


def energy_net(one: OnLine, mw: MW) -> Dollars:
    price = -one.price if one.traits.consumes else one.price
    return (mw * price - curves.cost(one.offer.curve, mw)) * one.factor


def reserve_room_mw(one: OnLine, mw: MW) -> MW:
    """A generator's reserve is the room above its output. A DARD's is the consumption that it can drop."""
    return max(ZERO, mw if one.traits.consumes else one.offer.max_mw - mw)


def net_at(one: OnLine, mw: MW) -> Dollars:
    """Energy at `mw`, with as much of the designated reserves as still fits."""
    net = energy_net(one, mw)
    if one.reserves:
        room = reserve_room_mw(one, mw)
        for reserve in one.reserves:
            net += min(room, reserve.mw) * reserve.price * one.factor
            room -= min(room, reserve.mw)
    return net


def designated_revenue(one: OnLine) -> Dollars:
    return sum([reserve.mw * reserve.price for reserve in one.reserves], ZERO) * one.factor


def reserve_evidence(sheet: Sheet) -> Evidence:
    """The designated reserves, and their prices wherever either credit turns on them."""
    real_time, evidence = sheet.get(RealTime), Evidence()
    if real_time.reserves:
        priced: Followed[bool] = sheet.get(followed, _needs_reserve_price, real_time.intervals)
        priced.update(_needs_reserve_price)
        for designated, prices in real_time.reserves:
            evidence.note(designated, real_time.intervals.values)
            evidence.note(designated, real_time.intervals.offline)
            evidence.need(prices, list(filter(designated.values.get, priced.values)))
    return evidence


def _needs_reserve_price(one: OnLine) -> bool:
    if not (one.reserves and one.instruction and is_eligible(one)):
        return False
    # A reserve that fits at the economic point earns the same on both sides, so its price cancels out.
    displaced = sum([reserve.mw for reserve in one.reserves]) > reserve_room_mw(one, one.point.mw)
    return one.rapid_response_pricing or (displaced and is_held_down(one, one.instruction))
