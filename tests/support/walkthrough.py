"""The synthetic month that docs/resettlement.md walks through, and a small market on the same day."""

from pathlib import Path

from tallywatt.feeds.files import read_events
from tests.support import scenarios

DOCS = Path(__file__).parents[2] / "docs"
EXAMPLES = DOCS / "examples" / "resettlement"
DAY = "2025-06-24"


def event(kind, /, on=DAY, **fields):
    return scenarios.event(kind, on=on, **fields)


def june():
    """G1 of P1 is committed for two hours at 50 MW: cost 3,000 + 100 x 40, revenue 50 x (30 + 35), credit 3,750.

    For half an hour it owes 60 x 1.05 MW: (50 - 63) x 0.5 x 9,337 = -60,690.50. Its base payment is 150,000.
    """
    return list(read_events(EXAMPLES / "june.jsonl"))


def corrections():
    """48 MW in the second hour, and $32 in the first. The credit is 6,920 - 3,280 = 3,640.

    The performance payment is (48 - 63) x 0.5 x 9,337 = -70,027.50.
    """
    return list(read_events(EXAMPLES / "corrections.jsonl"))


def market():
    """L1 is all the load, so it bears G1's day-ahead credit of 50 x (40 - 30) = 500."""
    return [
        event("resource_registered", resource="G1", location="77"),
        event(
            "offer_submitted",
            **{"resource": "G1", "market": "day_ahead", "start": "09:00", "end": "10:00"},
            **{"eco_min_mw": 50, "eco_max_mw": 50, "blocks": [{"mw": 50, "price": 40}]},
        ),
        event("day_ahead_cleared", resource="G1", start="09:00", mw=[50]),
        event("price_posted", location="77", market="day_ahead", start="09:00", lmp=[30]),
        event(
            "load_obligation_reported",
            participant="L1",
            location="4008",
            market="day_ahead",
            start="00:00",
            mw=["9 x 24"],
        ),
    ]


CHARGE = ("L1", "ncpc_charge.day_ahead_economic")
