"""Real-Time Dispatch Lost Opportunity Cost NCPC Credits: III.F.2.2.5. Amounts are rates in $/h."""

from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.effective_offer import EffectiveOffer


class Reserve(NamedTuple):
    price: Price
    mw: MW


class Position(NamedTuple):
    """What a resource could earn in one interval. For a DARD, `price` is negated, like its bid."""

    offer: EffectiveOffer
    price: Price
    reserves: tuple[Reserve, ...]  # As designated, dearest first.
    consumes: bool
    factor: Decimal

    def energy_net(self, mw: MW) -> Dollars:
        return (mw * self.price - curves.cost(self.offer.curve, mw)) * self.factor

    def reserve_room_mw(self, mw: MW) -> MW:
        """A generator's reserve is the room above its output. A DARD's is the consumption that it can drop."""
        return max(ZERO, mw if self.consumes else self.offer.max_mw - mw)

    def net_at(self, mw: MW) -> Dollars:
        """Energy at `mw`, with as much of the designated reserves as still fits."""
        net = self.energy_net(mw)
        if self.reserves:
            room = self.reserve_room_mw(mw)
            for reserve in self.reserves:
                net += min(room, reserve.mw) * reserve.price * self.factor
                room -= min(room, reserve.mw)
        return net

    def designated_revenue(self) -> Dollars:
        return sum((reserve.mw * reserve.price for reserve in self.reserves), ZERO) * self.factor


class OpportunityCredit(NamedTuple):
    """Of this credit, or of the rapid response credit. `offset` is the other credit that reduces it."""

    best_mw: MW
    best_net: Dollars
    actual_net: Dollars
    offset: Dollars

    @property
    def amount(self) -> Dollars:
        """III.F.2.2.5.3 and III.F.2.3.10.4."""
        return max(ZERO, self.best_net - self.actual_net - self.offset)


def is_held_down(desired_mw: MW, economic_mw: MW, to_the_letter: bool) -> bool:
    """Above the economic point, the dispatch credit already pays the loss; the letter would pay it again."""
    return to_the_letter or desired_mw < economic_mw


def credit(
    position: Position, economic_mw: MW, delivered: MW, desired_mw: MW, rapid_response: Dollars
) -> OpportunityCredit:
    """III.F.2.2.5.1 and III.F.2.2.5.2: the net at the economic point, against the better of output and instruction."""
    actual = max(position.energy_net(delivered), position.energy_net(desired_mw)) + position.designated_revenue()
    return OpportunityCredit(economic_mw, position.net_at(economic_mw), actual, rapid_response)
