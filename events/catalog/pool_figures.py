"""The pool totals of NCPC that ISO-NE publishes, from which a participant's charges follow."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, ClassVar, Literal, TypeAlias

from msgspec import Meta

from tallywatt.events.base import BookKey, Record, Shelf
from tallywatt.events.calendar import HOUR, period_named
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Time, check_not_negative, slot

POOL_FIGURES_SHELF = Shelf("pool_figures")
PUBLIC_REPORT = "ISO-NE report"  # The `source` of what is read from one of ISO-NE's public files.
Figure: TypeAlias = Literal[
    "day_ahead_economic",
    "day_ahead_storage",
    "day_ahead_import",
    "day_ahead_export",
    "day_ahead_second_contingency",
    "day_ahead_voltage",
    "day_ahead_high_voltage",
    "day_ahead_special_constraint",
    "real_time_economic",
    "real_time_second_contingency",
    "real_time_voltage",
    "real_time_high_voltage",
    "real_time_special_constraint",
    "audit",
    "posturing",
    "rapid_response",
    "lost_opportunity",
    "minimum_generation",
    "scarcity_reallocation",
    "second_contingency_refund",
    "second_contingency_network",
    "second_contingency_history",
]

# The fields that tell one pool of a figure from another. A figure that is not listed has one pool a day.
DIVIDED_BY: Mapping[Figure, tuple[str, ...]] = {
    "day_ahead_import": ("location", "hour"),
    "day_ahead_export": ("location", "hour"),
    "day_ahead_second_contingency": ("region",),
    "day_ahead_high_voltage": ("region",),
    "day_ahead_special_constraint": ("resource", "hour"),
    "real_time_second_contingency": ("region",),
    "real_time_high_voltage": ("region",),
    "real_time_special_constraint": ("resource", "hour"),
    "minimum_generation": ("hour",),
    "second_contingency_refund": ("region",),
    "second_contingency_network": ("region",),
    "second_contingency_history": ("region",),
}
MONTHLY: tuple[Figure, ...] = ("second_contingency_refund", "second_contingency_network", "second_contingency_history")
# Every resource reads these figures, so they are filed apart too, where the others cannot wake it.
EMERGENCY_SHELF = Shelf("minimum_generation_figures")


class PoolFigurePublished(Record, tag="pool_figure_published", kw_only=True, frozen=True):
    """One NCPC pool: the dollars to be charged (`credits`) and the pool's total of what they are charged on.

    `quantity` is in MWh, or MW of Regional Network Load. Both are positive, whatever sign ISO-NE's report gives
    them. The `figure` names the line: `audit` gives `ncpc_charge.audit`. `period` is the Operating Day, or the
    month for the three figures that begin `second_contingency_`.

    Second-contingency and high-voltage figures need a `region`, named by its Load Zone. Import and export figures
    need the External Node as `location`, and the start of the `hour`. Special-constraint figures need `resource`
    and `hour`, and have a `quantity` of 1. `minimum_generation` needs `hour`. Sent without those fields and with
    `credits` of 0, a figure says that every pool of its name that is not published was empty.

    `second_contingency_history` stands in for a past month in the rolling average of III.F.3.3(c): `credits` is
    the month's charges, and `quantity` the dollar value of the region's load at real-time prices.

    `status` passes to the lines that use the figure. `tallywatt report` sets it on the figures of a market run.
    It also sets `balanced`, which says that the pool was charged to the last cent. Shares of such pools are rounded so
    that their line agrees with that run; any other share is rounded on its own, as ISO-NE does.
    """

    identified_by: ClassVar[tuple[str, ...]] = ("figure", "period", "region", "location", "resource", "hour")
    public = True
    figure: Figure
    period: Annotated[str, Meta(pattern=r"^20\d\d-(0[1-9]|1[0-2])(-\d\d)?$(?!\n)")]
    credits: Decimal
    quantity: Decimal = Decimal(0)
    region: Identifier | None = None
    location: Identifier | None = None
    resource: Identifier | None = None
    hour: Time | None = None
    status: Literal["final", "provisional", "incomplete"] = "final"
    balanced: bool = False

    def check(self) -> None:
        check_not_negative("credits", self.credits)
        check_not_negative("quantity", self.quantity)
        self._check_period()
        needed = DIVIDED_BY.get(self.figure, ())
        given = [field for field in ("region", "location", "resource", "hour") if getattr(self, field) is not None]
        for field in given:
            if field not in needed:
                raise invalid(field, f"the figure {self.figure} has none")
        for field in needed:
            if field not in given and (given or self.credits):
                raise invalid(field, f"the figure {self.figure} needs one")
        if self.hour is not None and slot(self.hour, HOUR, "hour")[1].name != self.period:
            raise invalid("hour", f"{self.hour.isoformat()} is not in the Operating Day {self.period}")

    def _check_period(self) -> None:
        monthly = self.figure in MONTHLY
        if monthly != (len(self.period) == len("2025-06")):
            raise invalid("period", f"the figure {self.figure} is for a {'month' if monthly else 'day'}")
        try:
            date.fromisoformat(f"{self.period}-01" if monthly else self.period)
        except ValueError:
            raise invalid("period", f"there is no day {self.period}") from None

    def books(self) -> Sequence[BookKey]:
        also = [EMERGENCY_SHELF] if self.figure == "minimum_generation" else []
        return [shelf.book("", period_named(self.period)) for shelf in (POOL_FIGURES_SHELF, *also)]
