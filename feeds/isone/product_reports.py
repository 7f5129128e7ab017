"""SD_DAASDT and SR_RSVCHARGE2 as inputs: their quantities, prices and pool totals, and never the customer's amounts."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

from tallywatt.events.calendar import HOUR, Instant
from tallywatt.events.places import LOAD_ZONE, LOCATION
from tallywatt.feeds import cells
from tallywatt.feeds.drafts import Draft, Intervals
from tallywatt.feeds.grid import Row
from tallywatt.feeds.isone.report import Report, Section
from tallywatt.feeds.isone.stated import SUBACCOUNT, Quantities, distinct_rows, envelope

RESERVE_PRODUCTS = ("tmsr", "tmnsr", "tmor")
ASSET, PRODUCT, ZONE = "Asset ID", "Product Type", "Load Zone ID"
TRANSACTION = "External Transaction ID"

_ZERO = Decimal(0)
_RESERVE_CHARGE = "reserve_charge.real_time"
_HUB = LOCATION.id_of("Hub")


class _Public:
    """The prices and pool totals in a report."""

    def __init__(self, report: Report) -> None:
        self._envelope, self.hours = envelope(report), Intervals(report.grid.place)

    def add(self, line: int, at: Instant, shared: Mapping[str, object], **values: Decimal) -> None:
        self.hours.add(line, {**shared, **self._envelope}, at, HOUR, values)

    def price(
        self, section: Section, row: Row, at: Instant, heading: str, field: str = "price", **shared: object
    ) -> None:
        section.require([heading])
        if (price := section.figure(row, heading)) is not None:
            self.add(row.number, at, {**shared, "quality": "stated"}, **{field: price})


def product_of(section: Section, row: Row, *known: str) -> str:
    text = section.text(row, PRODUCT)
    if (product := re.sub("^da", "", cells.key(text))) not in known:
        raise section.error(row, f"{cells.quoted(text)} is not one of {', '.join(known).upper()}", PRODUCT)
    return product


def _needed(section: Section, row: Row, heading: str) -> Decimal:
    section.require([heading])
    return section.number(row, heading)


def ancillary_details(report: Report) -> Iterator[Draft]:
    """SD_DAASDT."""
    quantities, shares, public = (
        Quantities(report, "ancillary_stated"),
        Quantities(report, "share_stated"),
        _Public(report),
    )
    _awards(report, quantities, public)
    _forecast_energy(report, quantities, public)
    for service, pools in (("FRS", _response_pools), ("DA EIR", _forecast_pools)):
        pool_load = f"Pool RT Load Obligation for {service} Charge Allocation"
        for section, row, at in distinct_rows(report, "RT Load Obligation", pool_load):
            for (suffix, part), paid in pools(section, row).items():
                pool = {"line": f"ancillary_charge.{suffix}", "part": part}
                shares.add(section, row, at, _ancillary_load(section, row), **pool)
                mw = abs(section.number(row, pool_load))
                public.add(row.number, at, {"type": "pool_total_published", **pool}, dollars=0 - paid, mw=mw)
    yield from quantities.whole_days(otherwise={"name": "none", "item": "export"})
    yield from shares.whole_days()
    yield from public.hours.lists()


def _awards(report: Report, quantities: Quantities, public: _Public) -> None:
    for section, row, at in distinct_rows(report, ASSET, PRODUCT, "Product Obligation", by=f"{ASSET} + {PRODUCT}"):
        if section.text(row, PRODUCT) or section.figure(row, "Product Obligation"):  # An hour with no award is blank.
            product = product_of(section, row, *RESERVE_PRODUCTS, "eir")
            quantities.add(
                section, row, at, section.number(row, "Product Obligation"), item=product, **_asset(section, row)
            )
            public.price(section, row, at, "Product Clearing Price", type="ancillary_price_posted", product=product)
            public.price(section, row, at, "Strike Price", type="strike_price_posted")
            hub = {"type": "price_posted", "location": _HUB, "market": "real_time", "minutes": 60}
            public.price(section, row, at, "Hub RT LMP", "lmp", **hub)


def _forecast_energy(report: Report, quantities: Quantities, public: _Public) -> None:
    for item, by in (("energy", ASSET), ("import", TRANSACTION), ("export", TRANSACTION)):
        for section, row, at in distinct_rows(report, by, cleared := f"DA Cleared {item.title()}", by=by):
            mw = abs(section.amount(row, cleared))
            if item == "import":
                mw = min(mw, abs(section.amount(row, "RT Import Offer")))
            whose = _asset(section, row) if by == ASSET else {"name": section.name(row, "Location ID")}
            quantities.add(section, row, at, mw, item=item, **whose)
            public.price(section, row, at, "FER Price", type="ancillary_price_posted", product="fer")


def _asset(section: Section, row: Row) -> dict[str, object]:
    percent = _needed(section, row, "Ownership Share")
    if not 0 <= percent <= 100:
        raise section.error(row, f"{percent} is not a percentage from 0 to 100", "Ownership Share")
    return {"name": section.name(row, ASSET), "share": (percent / 100).normalize()}


def _ancillary_load(section: Section, row: Row) -> Decimal:
    """No sample shows the sign of what is left out, so only its size is read."""
    external = "RT External Node Load Obligation"
    external = external if section.has(external) else "RT Load Obligation at External Nodes"
    left_out = (section.amount(row, heading) for heading in (external, "RT DARD Load Obligation Reduction"))
    return -section.number(row, "RT Load Obligation") - sum(map(abs, left_out))


def _response_pools(section: Section, row: Row) -> dict[tuple[str, str | None], Decimal]:
    """What the assets received together, by the line and part of load's pool."""
    return {
        (suffix, product): _needed(section, row, f"Pool DA {product.upper()} {heading}")
        for suffix, heading in (("flexible_response", "Credit"), ("close_out", "Close-Out Charge"))
        for product in RESERVE_PRODUCTS
    }


def _forecast_pools(section: Section, row: Row) -> dict[tuple[str, str | None], Decimal]:
    costs = (_needed(section, row, f"Pool {name}") for name in ("DA EIR Credit", "FER Credit", "Export FER Charge"))
    close_outs = _needed(section, row, "Pool DA EIR Close-Out Charge")
    return {("forecast_energy", None): sum(costs, _ZERO), ("close_out", "eir"): close_outs}


def reserve_charges(report: Report) -> Iterator[Draft]:
    """SR_RSVCHARGE2."""
    shares, public = Quantities(report, "share_stated"), _Public(report)
    for section, row, at in distinct_rows(report, ZONE, "ARD Reserve Designation", by=ZONE):
        whose = "" if section.has(SUBACCOUNT) else "Customer "
        mw = _allocation_mw(section, row, f"{whose}Real-Time Load Obligation", "ARD Reserve Designation")
        for product in RESERVE_PRODUCTS:
            shares.add(section, row, at, mw, line=_RESERVE_CHARGE, part=f"{product} {_zone(section, row)}")
    _reserve_pools(report, public)
    yield from shares.whole_days(otherwise={"line": _RESERVE_CHARGE})
    yield from public.hours.lists()


def _reserve_pools(report: Report, public: _Public) -> None:
    loads: dict[Instant, dict[str, Decimal]] = defaultdict(dict)
    headings = ("Load Zone Real-Time Load Obligation", "Load Zone ARD Reserve Designation")
    for section, row, at in distinct_rows(report, ZONE, *headings, by=ZONE):
        loads[at][_zone(section, row)] = _allocation_mw(section, row, *headings)
    price = "Load Zone Real-Time Reserve Market Clearing Price"
    for section, row, at in distinct_rows(report, ZONE, PRODUCT, price, by=f"{ZONE} + {PRODUCT}"):
        zone, product = _zone(section, row), product_of(section, row, *RESERVE_PRODUCTS)
        if zone not in loads[at]:
            raise section.error(row, "the report gives this zone's price, but not its load in this hour", ZONE)
        shared = {"type": "reserve_load_published", "load_zone": zone, "product": product}
        public.add(row.number, at, shared, mw=loads[at][zone], price=section.number(row, price))
    credits: dict[tuple[str, Instant], list[tuple[int, Decimal]]] = defaultdict(list)
    by, credit = "Reserve Zone ID", "Real-Time Reserve Credit"
    for section, row, at in distinct_rows(report, by, PRODUCT, credit, by=f"{by} + {PRODUCT}"):
        credits[product_of(section, row, *RESERVE_PRODUCTS), at].append((row.number, section.number(row, credit)))
    for (product, at), rows in credits.items():
        shared = {"type": "pool_total_published", "line": _RESERVE_CHARGE, "part": product}
        dollars = _ZERO - sum(amount for _, amount in rows)
        public.add(rows[0][0], at, shared, dollars=dollars, mw=abs(sum(loads[at].values(), _ZERO)))


def _allocation_mw(section: Section, row: Row, load: str, reserves: str) -> Decimal:
    """III.10.3, with consumption positive."""
    exported = section.amount(row, "External Sale Load Obligation MW (CETICZ or FCA Cleared Export)")
    return -_needed(section, row, load) - abs(section.amount(row, reserves)) + abs(exported)


def _zone(section: Section, row: Row) -> str:
    return str(LOAD_ZONE.id_of(section.name(row, ZONE)))
