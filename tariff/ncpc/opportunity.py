"""What a resource could have earned in an interval, for the lost opportunity and rapid response credits. In $/h."""

from typing import Any, NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.engine.working import Row
from tallywatt.tariff.market import curves, designations
from tallywatt.tariff.market.orders import Reasons
from tallywatt.tariff.ncpc import five_minute
from tallywatt.tariff.ncpc.five_minute import Accrual
from tallywatt.tariff.ncpc.intervals import OnLine
from tallywatt.tariff.ncpc.real_time import RealTime


class OpportunityCredit(NamedTuple):
    best_mw: MW
    best_net: Dollars
    actual_net: Dollars
    offset: Dollars  # The other credit that reduces this one.
    reasons: Reasons
    needs_reserve_price: bool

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


def evidence_for(real_time: RealTime, credits: list[Accrual[OpportunityCredit]], *others: Accrual[Any]) -> Evidence:
    """That of any five-minute credit, and the reserves."""
    evidence = five_minute.evidence_for(real_time, *credits, *others)
    for designated, prices in real_time.reserves:
        evidence.note(designated, real_time.intervals.values)
        evidence.note(designated, real_time.intervals.offline)
        priced = {at for each in credits for at, one in each.values.items() if one.needs_reserve_price}
        evidence.need(prices, [at for at in priced if designated.values.get(at)])
    return evidence
