"""A synthetic portfolio for scarcity. On 2023-07-05 the rate is $3,500/MWh, so each MW is worth 291.666… an interval.

G1   P1   obligation 200 MW   monthly limit 200,000 kW x $10 = 2,000,000   annual 200,000 x (3 x 8 + 24) = 9,600,000
G2   P2   obligation 100 MW   monthly limit                    1,000,000   annual                          4,800,000
"""

from tests.support.scenarios import event


def portfolio():
    obligations = [("G1", 200), ("G2", 100)]
    return [
        event("resource_registered", resource="G1"),
        event("resource_registered", resource="G2", participant="P2"),
        event("capacity_auction_cleared", period="2023-24", capacity_zone="8500", starting_price=10, clearing_price=2),
        *(
            event("capacity_obligation_acquired", resource=name, obligation="a", month=month, mw=mw, price=2)
            for name, mw in obligations
            for month in ("2023-06", "2023-07")
        ),
    ]


def read(resource, start, mw, count=1, **more):
    return event("meter_read", resource=resource, start=start, mw=[f"{mw} x {count}"], **more)


def flag(start, end, ratio=None, **more):
    return event(
        "scarcity_flagged", **{"condition": "minimum_total", **more}, start=start, end=end, balancing_ratio=ratio
    )


def tick(at):
    return event("clock_ticked", at=at)
