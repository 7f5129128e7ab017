"""A list of Forward Capacity Auction clearing prices by zone. It has no starting prices."""

import logging
from collections.abc import Iterator

from tallywatt.events.fields import years_of
from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.table import Heading, Table

log = logging.getLogger(__name__)

FIRST_DAY = "ccpstart"


def _read(heading: Heading) -> Iterator[Draft]:
    table = Table(heading.grid, heading.row, numeric=["clearing_price_per_kw_month"], dated=[FIRST_DAY])
    table.require(("capacity_zone_id", "clearing_price_per_kw_month"))
    for row in table.rows():
        place = table.grid.place(row.number)
        if table.text(row, "resourcestatus").lower() == "new":
            log.warning("%s is left out: where new resources had a price of their own, the other is taken", place)
            continue
        fields = {
            "type": "capacity_auction_cleared",
            "period": years_of(table.day(row, FIRST_DAY).month),
            "capacity_zone": table.name(row, "capacityzoneid"),
            "clearing_price": table.number(row, "clearingpriceperkwmonth"),
        }
        yield Draft(place, fields)


CLEARING_PRICES = Kind("Auction clearing prices", Heading, lambda heading: FIRST_DAY in heading.keys, events=_read)
