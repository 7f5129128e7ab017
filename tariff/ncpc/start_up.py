"""How a Start-Up Fee or Interruption Cost is apportioned: III.F.2.1.4.1, III.F.2.1.4.2 and III.F.2.2.2.3.2."""

from typing import NamedTuple

from tallywatt.engine.money import ZERO, Dollars
from tallywatt.events.calendar import HOUR, MINUTE, Instant

_GRACE_SECONDS = 30 * MINUTE


class Spread(NamedTuple):
    """An amount shared equally over [start, end), over midnight too."""

    amount: Dollars
    start: Instant
    end: Instant

    @property
    def rate(self) -> Dollars:
        """In $/h."""
        return self.amount * HOUR / (self.end - self.start) if self.end > self.start else ZERO


def apportioned(fee: Dollars, released: Instant, period_end: Instant, shut_down: Instant) -> Spread:
    """III.F.2.2.2.3.2: from the release through the Commitment Period in which the Minimum Run Time expires.

    (a)(iv), (b)(iii): an approved early shutdown shortens the spread, not the fee.
    (a)(v): a requested re-start is spread in the same way, from the return to the end of its Commitment Period.
    """
    return Spread(fee, released, min(period_end, shut_down))


def after_late_start(fee: Dollars, scheduled: Instant, released: Instant, period_end: Instant) -> Dollars:
    """III.F.2.2.2.3.2(a)(i) and (b)(i): lateness beyond 30 minutes costs its share of the scheduled period."""
    late = released - scheduled - _GRACE_SECONDS
    if late <= 0:
        return fee
    return fee - fee * late / max(period_end - scheduled, late)


def synchronized_early(scheduled: Instant, start_up_minutes: int, synchronized: Instant, approved: bool) -> bool:
    """III.F.2.2.2.3.2(a)(ii): a generator that synchronizes early without approval loses its fee."""
    return not approved and synchronized < scheduled - start_up_minutes * MINUTE


def counts_while_tripped(transmission_related: bool, demand_response: bool) -> bool:
    """III.F.2.2.2.3.2(a)(iii) and (b)(ii): a trip loses its intervals' share, unless the network caused it."""
    return transmission_related and not demand_response
