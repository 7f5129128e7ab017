"""The synthetic month that docs/resettlement.md walks through."""

from pathlib import Path

from tallywatt.feeds.files import read_events

DOCS = Path(__file__).parents[2] / "docs"
EXAMPLES = DOCS / "examples" / "resettlement"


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
