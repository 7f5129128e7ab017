"""A correction travels through the months of a Capacity Commitment Period, live as in `settle`."""

from decimal import Decimal

from tallywatt.client import settle
from tests.support.scenarios import scenarios


def september_stop_loss(positions):
    (position,) = (one for one in positions if (one.line, one.period) == ("capacity.stop_loss", "2023-09"))
    return position.amount


def test_a_correction_to_june_changes_september(stack):
    *events, correction = scenarios()["capacity/stop_loss::correction_to_june"].events
    stack.client.publish(events)
    # June to August take 3,000,000 of the annual 3,900,000, and September's charge is 1,400,000.
    assert september_stop_loss(stack.client.positions()) == Decimal(500_000)
    stack.client.publish([correction])
    # June now takes 20,000 less.
    assert september_stop_loss(stack.client.positions()) == Decimal(480_000)
    assert stack.client.positions() == settle([*events, correction])
