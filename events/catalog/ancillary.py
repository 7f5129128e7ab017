"""Day-ahead ancillary services: awards, their prices, and a settlement report's copies."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from tallywatt.events.base import Readings, Shelf
from tallywatt.events.calendar import HOUR
from tallywatt.events.catalog.stated import Stated
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Numbers, check_not_negative, check_same_length

ANCILLARY_PRICES_SHELF = Shelf("ancillary_prices")

Product: TypeAlias = Literal["tmsr", "tmnsr", "tmor", "eir"]


class Awarded(NamedTuple):
    mw: Decimal
    offer_price: Decimal | None


class AncillaryAwarded(Readings, tag="ancillary_awarded", kw_only=True, frozen=True):
    """A whole resource's day-ahead obligation for one ancillary service, in MW by hour.

    `tmsr`, `tmnsr` and `tmor` are ten-minute spinning, ten-minute non-spinning and thirty-minute reserve. `eir` is
    Energy Imbalance Reserve. `offer_price`, in $/MWh for each hour, matters only to day-ahead NCPC.
    """

    switches_on = "ancillary"
    seconds = HOUR
    identified_by = ("resource", "product")
    resource: Identifier
    product: Product
    mw: Numbers
    offer_price: Numbers | None = None

    def check(self) -> None:
        check_same_length(self, "mw", "offer_price")
        super().check()
        check_not_negative("mw", *self.mw)

    def values(self) -> Sequence[Awarded]:
        return list(map(Awarded, self.mw, self.offer_price or (None,) * len(self.mw)))


class _HourlyPrice(Readings, kw_only=True, frozen=True):
    public = True
    shelf = ANCILLARY_PRICES_SHELF
    one_book_for_all = True
    seconds = HOUR
    price: Numbers
    quality: Literal["final", "stated"] = "final"

    def check(self) -> None:
        super().check()
        check_not_negative("price", *self.price)

    def values(self) -> Sequence[Decimal]:
        return self.price


class AncillaryPricePosted(_HourlyPrice, tag="ancillary_price_posted", kw_only=True, frozen=True):
    """The system-wide clearing price of a day-ahead ancillary service, in $/MWh by hour.

    `fer` is the Forecast Energy Requirement Price, which also serves for `eir` where that has none of its own.
    A `stated` price is a settlement report's copy, and counts where there is no `final` one.
    """

    identified_by = ("product", "quality")
    product: Literal[Product, "fer"]


class StrikePricePosted(_HourlyPrice, tag="strike_price_posted", kw_only=True, frozen=True):
    """The strike price of day-ahead ancillary services, in $/MWh by hour. `quality` is as for their prices."""

    identified_by = ("quality",)


class AncillaryStated(Stated, tag="ancillary_stated", kw_only=True, frozen=True):
    """SD_DAASDT's copy of a quantity that earns or pays a day-ahead ancillary price. The file reader makes these.

    For a product or for cleared `energy`, `name` is the asset's id, `mw` is the whole asset's, and `share` is the
    customer's fraction of it. For an `import` or `export`, `name` is the location. The participant's own events win.
    """

    switches_on = "ancillary"
    identified_by = (*Stated.identified_by, "name", "item", "share")
    name: Identifier
    item: Literal[Product, "energy", "import", "export"]
    share: Decimal = Decimal(1)

    def check(self) -> None:
        super().check()
        check_not_negative("mw", *self.mw)
        if self.minutes != 60:
            raise invalid("minutes", "day-ahead quantities are hourly")
        if not 0 <= self.share <= 1:
            raise invalid("share", f"{self.share} is not a fraction from 0 to 1")
