"""Real-Time Synchronous Condensing NCPC Credits: III.F.2.3.5."""

from collections.abc import Iterable

from tallywatt.engine.money import ZERO, Dollars
from tallywatt.tariff.ncpc.apportionment import dollars


def credit(hourly_prices: Iterable[Dollars], start_up_fees: Iterable[Dollars]) -> Dollars:
    """III.F.2.3.5.2 and III.F.2.3.5.3: each interval at the price to condense, and each start from offline."""
    return dollars(sum(hourly_prices, ZERO)) + sum(start_up_fees, ZERO)
