"""A period's tally is built unit by unit, and must agree with its statement."""

from decimal import Decimal

from tallywatt.engine.lines import Line, Quality
from tallywatt.engine.units import Unit
from tallywatt.projections.positions import PeriodLines
from tallywatt.web.figures.tallies import Amount, Holder, period_tally

DAY = "2023-07-05"


class View:
    pass


def line(resource, amount, status="final"):
    return Line("P1", resource, "ncpc.posturing", DAY, Decimal(amount), Quality(status))


def period(version, **units):
    return PeriodLines(version, {name.encode(): (b"", Unit(name, "", DAY), lines) for name, lines in units.items()})


def test_units_that_share_a_line_are_added_and_a_certain_zero_is_left_out():
    view, kept = View(), [line("G1", "10.00"), line("G2", "5.00")]
    first = period_tally(view, DAY, period(1, a=kept, b=[line("G1", "2.50", "provisional"), line("G2", "-5.00")]))
    assert first == {Holder("P1", "G1", ""): {"ncpc.posturing": Amount(Decimal("12.50"), "provisional")}}
    second = period_tally(view, DAY, period(2, a=kept, b=[line("G2", "1.00")]))
    assert [lines["ncpc.posturing"].amount for lines in second.values()] == [10, 6]
    assert period_tally(view, DAY, period(3)) == {}
