"""III.14.8(b) and (c): what one five-minute interval of regulation earns. Each amount is rounded to the cent."""

from collections.abc import Iterable
from decimal import Decimal

from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents
from tallywatt.events.catalog.regulation import Performance

_WHOLE_INTERVAL = Decimal(5)
_MINUTES_PER_HOUR = 60


def minutes(performed: Performance) -> Decimal:
    return _WHOLE_INTERVAL if performed.regulating_minutes is None else performed.regulating_minutes


def for_capacity(performed: Performance, price: Price) -> Dollars:
    """III.14.8(b)(i): the credit at the clearing price, or the cost at the offer."""
    return cents(performed.capacity_mw * price * performed.score * minutes(performed) / _MINUTES_PER_HOUR)


def for_service(performed: Performance, price: Price) -> Dollars:
    """III.14.8(b)(ii), likewise. Movement is paid by the MW, however long it took."""
    return cents(performed.service_mw * price * performed.score)


def displaced_mw(performed: Performance) -> MW:
    return abs((performed.economic_mw or ZERO) - (performed.regulating_mw or ZERO))


def opportunity_cost(performed: Performance, lmp: Price) -> Dollars:
    """III.14.8(b)(iii)(1)."""
    margin = abs(lmp - (performed.opportunity_price or ZERO))
    return cents(margin * displaced_mw(performed) * minutes(performed) / _MINUTES_PER_HOUR)


def make_whole(costs: Iterable[Dollars], credits: Dollars) -> Dollars:
    """III.14.8(b)(iii)."""
    return cents(max(ZERO, sum(costs, ZERO) - credits))


def up_mw(capacity_mw: MW, reserve_mw: MW, room_mw: Iterable[MW]) -> MW:
    """III.14.8(c): the capacity that is also paid as reserve. `room_mw` is the high limit less each reading."""
    return max(ZERO, min(capacity_mw, reserve_mw, *room_mw))


def up_reserve_charge(performed: Performance, mw: MW, reserve_price: Price, lmp: Price) -> Dollars:
    """III.14.8(c). A negative price does not turn the charge into a credit."""
    return cents(-mw * max(ZERO, min(reserve_price, lmp)) * minutes(performed) / _MINUTES_PER_HOUR)
