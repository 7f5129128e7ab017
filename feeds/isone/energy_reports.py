"""The energy market's settlement reports as inputs: their quantities, prices and pool totals, and never an amount."""

import logging
from collections.abc import Iterator, Mapping
from decimal import Decimal

from tallywatt.events.calendar import MINUTE, Instant
from tallywatt.feeds import cells
from tallywatt.feeds.drafts import Draft, Intervals
from tallywatt.feeds.grid import Row
from tallywatt.feeds.isone.report import Report, Section
from tallywatt.feeds.isone.stated import SUBACCOUNT, Quantities, distinct_rows, envelope, step_of

log = logging.getLogger(__name__)

_ZERO = Decimal(0)
_ROUNDING_MW = Decimal("0.01")
_LOCATION = "Location ID"
_COMPONENTS = {"energy_component": "Energy", "congestion_component": "Congestion", "loss_component": "Marginal Loss"}
# By Bid / Offer Type: the measure, and its sign.
_CLEARED = {
    "genoffer": ("generation", 1),
    "inc": ("increment", 1),
    "reductionoffer": ("cleared_reduction", 1),
    "demandbid": ("load", -1),
    "dec": ("decrement", -1),
}


def day_ahead_summary(report: Report) -> Iterator[Draft]:
    """SR_DALOCSUM."""
    quantities, prices, odd = Quantities(report, "position_stated"), Intervals(report.grid.place), []
    for section, row, at in distinct_rows(report, _LOCATION, "Day Ahead Load Obligation", by=_LOCATION):
        location, measures = section.name(row, _LOCATION), _day_ahead_measures(section, row)
        for measure, mw in measures.items():
            quantities.add(section, row, at, mw, location=location, market="day_ahead", measure=measure)
        _add_price(prices, section, row, at, "Day Ahead")
        bids = (section.figure(row, f"Day Ahead Cleared {name}Demand Bids") or _ZERO for name in ("", "Asset Related "))
        supply = section.figure(row, "Day Ahead Cleared Generation") or _ZERO
        apart = max(abs(sum(bids) - measures["load"]), abs(supply - measures["generation"]))
        if apart > _ROUNDING_MW and not section.has(SUBACCOUNT):
            odd.append(row.number)
    if odd:
        words = "%s: an obligation is not the sum of its parts, and the obligation is settled (%d rows in all)"
        log.warning(words, report.grid.place(odd[0]), len(odd))
    yield from quantities.whole_days()
    yield from prices.lists()


def _day_ahead_measures(section: Section, row: Row) -> dict[str, Decimal]:
    """The money follows the obligations, so generation and load are what their other parts leave of them."""

    def mw(name: str) -> Decimal:
        section.require([heading := f"Day Ahead {name}"])
        return section.number(row, heading)

    parts = {name: mw(f"Cleared {name}s") for name in ("increment", "import", "decrement", "export")}
    return parts | {
        "generation": mw("Generation Obligation") - parts["increment"] - parts["import"],
        "load": mw("Load Obligation") - parts["decrement"] - parts["export"],
        "bilateral": mw("Internal Bilateral For Purchases") + mw("Internal Bilateral For Sales"),
        "reduction": section.figure(row, "Day Ahead Demand Reduction Obligation") or _ZERO,
    }


def real_time_summary(report: Report) -> Iterator[Draft]:
    """SR_RTLOCSUM5MIN."""
    quantities, prices = Quantities(report, "position_stated"), Intervals(report.grid.place)
    for section, row, at in distinct_rows(report, _LOCATION, "Revenue Metered Load", by=_LOCATION):
        location = section.name(row, _LOCATION)
        for measure, mw in _real_time_measures(section, row).items():
            market = "day_ahead" if measure.startswith("implied") else "real_time"
            quantities.add(section, row, at, mw, location=location, market=market, measure=measure)
        _add_price(prices, section, row, at, "Real Time")
    yield from quantities.whole_days(zeros={"measure": "implied_position"})
    yield from prices.lists()


def _real_time_measures(section: Section, row: Row) -> dict[str, Decimal]:
    def mw(heading: str) -> Decimal:
        section.require([heading])
        return section.number(row, heading)

    def left_out(whole: Decimal, heading: str, part: Decimal) -> Decimal:
        """How much of `part` is missing from an allocation quantity that would otherwise be `whole`."""
        counted = section.figure(row, f"Real Time {heading} Allocation")
        return _ZERO if counted is None else sorted((_ZERO, whole - counted, part))[1]

    generation, imports = mw("Revenue Metered Generation"), mw("Scheduled Imports")
    load, exports, moved = mw("Revenue Metered Load"), mw("Scheduled Exports"), mw("Internal Bilateral For Load")
    traded = mw("Real Time Internal Bilateral For Market Purchases") + mw(
        "Real Time Internal Bilateral For Market Sales"
    )
    coordinated_import = left_out(generation + imports, "Generation Obligation for Charge", imports)
    coordinated_export = left_out(load + exports + moved, "Load Obligation for Charge", exports)
    storage = left_out(load + moved, "Load Obligation for Demand Reduction", load)
    loss_load = section.figure(row, "Marginal Loss Revenue Load Obligation")
    reduction = section.figure(row, "Real Time Demand Reduction Obligation") or _ZERO
    position = generation + imports + load + exports + moved + traded
    return {
        "generation": generation,
        "import": imports - coordinated_import,
        "coordinated_import": coordinated_import,
        "load": load - storage,
        "storage_dard": storage,
        "export": exports - coordinated_export,
        "coordinated_export": coordinated_export,
        "load_bilateral": moved,
        "bilateral": traded,
        "reduction": reduction,
        "loss_share": _ZERO if loss_load is None else loss_load - (load + exports + moved - coordinated_export),
        "implied_position": position - mw("Adjusted Net Interchange Deviation"),
        "implied_reduction": reduction - (section.figure(row, "Demand Reduction Obligation Deviation") or _ZERO),
    }


def _add_price(prices: Intervals, section: Section, row: Row, at: Instant, market: str) -> None:
    report = section.report
    headings = {field: f"{market} {name} Component" for field, name in _COMPONENTS.items()}
    section.require(headings.values())
    given = {field: price for field, name in headings.items() if (price := section.figure(row, name)) is not None}
    if len(given) == len(headings) and not section.has(SUBACCOUNT):
        where = {"location": section.name(row, _LOCATION), "market": market.lower().replace(" ", "_")}
        shared = {"type": "price_posted", **where, "quality": "stated", **envelope(report)}
        prices.add(row.number, shared, at, step_of(report), {"lmp": sum(given.values()), **given})


def cleared_details(report: Report) -> Iterator[Draft]:
    """SD_DACLEARED. Cleared MW is already the owner's share."""
    headings = ("Trading Interval", _LOCATION, "Bid / Offer Type", "Cleared MW")
    report.require(*headings)
    quantities = Quantities(report, "position_stated")
    for section, row in report.rows(*headings):
        kind = section.text(row, "Bid / Offer Type")
        if cells.key(kind) not in _CLEARED:
            known = "GEN OFFER, DEMAND BID, INC, DEC or REDUCTION OFFER"
            raise section.error(row, f"{cells.quoted(kind)} is not {known}", "Bid / Offer Type")
        measure, sign = _CLEARED[cells.key(kind)]
        where = {"location": section.name(row, _LOCATION), "market": "day_ahead", "measure": measure}
        quantities.add(section, row, section.trading_hour(row), sign * abs(section.number(row, "Cleared MW")), **where)
    return quantities.whole_days()


def load_details(report: Report) -> Iterator[Draft]:
    """SD_RTLOAD."""
    headings = ("Trading Interval", _LOCATION, "Load Reading", "Ownership Share")
    report.require(*headings)
    quantities = Quantities(report, "position_stated")
    for section, row in report.rows(*headings):
        mw = section.number(row, "Load Reading") * section.number(row, "Ownership Share") / 100
        # The percentage is printed rounded, so the report's own product is the more exact where the two agree.
        if (share := section.figure(row, "Share of Load Reading")) is not None and abs(share - mw) <= _ROUNDING_MW:
            mw = share
        storage = any(word in section.text(row, "Asset Sub-Type").upper() for word in ("STORAGE", "PUMP"))
        where = {
            "location": section.name(row, _LOCATION),
            "metering_domain": cells.key(section.text(row, "Location Type")) == "meteringdomain",
            "measure": "storage_dard" if storage else "load",
        }
        quantities.add(section, row, section.trading_hour(row), mw, market="real_time", **where)
    return quantities.listed()


def customer_summary(report: Report) -> Iterator[Draft]:
    """SR_RTCUSTSUM and SR_RTCUSTSUM5MIN."""
    report.require("Pool Marginal Loss Revenue Load Obligation", "Real Time Pool Marginal Loss Revenue")
    quantities, totals, step = Quantities(report, "share_stated"), Intervals(report.grid.place), step_of(report)
    for section, row, at in distinct_rows(report, "Marginal Loss Revenue Load Obligation"):
        for (line, term), mw in _shares(section, row).items():
            if mw is not None:
                quantities.add(section, row, at, -mw if term == "load" else mw, line=f"energy_charge.{line}", term=term)
        for line, (dollars, pool_mw) in _totals(section, row).items():
            if dollars is not None and pool_mw is not None:
                shared = {"type": "pool_total_published", "line": f"energy_charge.{line}", "minutes": step // MINUTE}
                totals.add(row.number, shared | envelope(report), at, step, {"dollars": dollars, "mw": abs(pool_mw)})
    yield from quantities.whole_days(zeros={})
    yield from totals.lists()


def _shares(section: Section, row: Row) -> Mapping[tuple[str, str], Decimal | None]:
    return {
        ("loss_revenue", "load"): section.figure(row, "Marginal Loss Revenue Load Obligation"),
        ("demand_reduction", "load"): section.figure(row, "Real Time Load Obligation for Demand Reduction Allocation"),
        ("inadvertent", "load"): _allocated(section, row, "Real Time Load Obligation"),
        ("inadvertent", "generation"): _allocated(section, row, "Real Time Generation Obligation"),
        ("inadvertent", "reduction"): section.figure(row, "Real Time Demand Reduction Obligation"),
    }


def _totals(section: Section, row: Row) -> Mapping[str, tuple[Decimal | None, Decimal | None]]:
    """Each pool's dollars and quantity. A section by subaccount has none."""

    def pool(name: str) -> Decimal | None:
        return section.figure(row, f"Real Time Pool {name}")

    day_ahead, real_time = section.figure(row, "Day Ahead Pool Marginal Loss Revenue"), pool("Marginal Loss Revenue")
    losses = None if day_ahead is None or real_time is None else day_ahead + real_time
    credits = pool("Demand Reduction Credit")
    load = pool("Load Obligation Absolute Value for Charge Allocation")
    load = load or _allocated(section, row, "Real Time Pool Load Obligation")
    generation = _allocated(section, row, "Real Time Pool Generation Obligation")
    everyone = None
    if load is not None and generation is not None:
        everyone = abs(load) + abs(generation) + abs(pool("Demand Reduction Obligation") or _ZERO)
    return {
        "loss_revenue": (losses, section.figure(row, "Pool Marginal Loss Revenue Load Obligation")),
        "demand_reduction": (credits and -credits, pool("Load Obligation for Demand Reduction Allocation")),
        "inadvertent": (pool("External Inadvertent"), everyone),
    }


def _allocated(section: Section, row: Row, obligation: str) -> Decimal | None:
    """Without Coordinated External Transactions. A report from before those existed has only the whole."""
    mw = section.figure(row, f"{obligation} for Charge Allocation")
    return section.figure(row, obligation) if mw is None else mw
