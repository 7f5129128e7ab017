"""What the NCPC settlement reports state: pools, their customer's quantities, and its assets."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, TypeAlias

from tallywatt.events.catalog.pool_figures import DIVIDED_BY, MONTHLY, Figure, PoolFigurePublished
from tallywatt.events.catalog.stated import Copied, Stated
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Numbers, Time

QuantityTerm: TypeAlias = Literal["whole", "load", "storage", "resource", "increment", "import"]


class PoolFigureStated(PoolFigurePublished, tag="pool_figure_stated", kw_only=True, frozen=True):
    """An NCPC summary's copy of a `pool_figure_published`, with the same fields. The file readers make these.

    Only the latest `version` of a day's `report` counts, and only where your own events do not give the figure.
    """

    identified_by = (*PoolFigurePublished.identified_by, "report", "version")
    report: Identifier
    version: Time


class NcpcQuantityStated(Stated, tag="ncpc_quantity_stated", kw_only=True, frozen=True):
    """An NCPC summary's copy of what its customer is charged on in the pools of a `figure`. It is positive for load.

    For a figure that is pooled by the hour, `mw` is by hour. For any other it has one value, the day's MWh, and
    `start` is midnight. `region`, `location` or ISO-NE's `asset` id is the pool's place. `term` tells apart the parts
    of a quantity that the report divides. Each counts only if the participant's own events give no such part.
    """

    identified_by = (*Stated.identified_by, "figure", "region", "location", "asset", "term")
    figure: Figure
    region: Identifier | None = None
    location: Identifier | None = None
    asset: Identifier | None = None
    term: QuantityTerm = "whole"

    def check(self) -> None:
        super().check()
        if self.figure in MONTHLY or self.figure == "scarcity_reallocation":
            raise invalid("figure", f"no summary states a quantity for {self.figure}")
        divided_by = DIVIDED_BY.get(self.figure, ())
        if self.minutes != 60 or (len(self.mw) > 1 and "hour" not in divided_by):
            raise invalid("mw", f"give {'one value for each hour' if 'hour' in divided_by else 'one for the day'}")
        for field, name in (("region", "region"), ("location", "location"), ("asset", "resource")):
            if (getattr(self, field) is None) == (name in divided_by):
                raise invalid(field, f"the figure {self.figure} {'needs one' if name in divided_by else 'has none'}")


class AssetStated(Copied, tag="asset_stated", kw_only=True, frozen=True):
    """An NCPC payment report's copy of its customer's Ownership Share in an `asset`, by hour, as a fraction of 1.

    It counts for the resource with that `iso_asset_id`, if the customer leads it and no `ownership_assigned` holds.
    """

    identified_by = (*Copied.identified_by, "asset")
    asset: Identifier
    share: Numbers

    def check(self) -> None:
        super().check()
        if self.minutes != 60:
            raise invalid("minutes", "shares are hourly")
        if outside := [share for share in self.share if not 0 <= share <= 1]:
            raise invalid("share", f"{outside[0]} is not a fraction from 0 to 1")

    def values(self) -> Sequence[Decimal]:
        return self.share
