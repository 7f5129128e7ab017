"""Replies from ISO-NE's web services, as events."""

import logging
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal

from tallywatt.events.calendar import HOUR, INTERVAL, day_of, eastern, hour_of
from tallywatt.events.errors import BadInput, NotRead
from tallywatt.events.sense import nonsense
from tallywatt.feeds import cells, marks
from tallywatt.feeds.drafts import Draft, Intervals, finished
from tallywatt.feeds.isone import product_prices
from tallywatt.feeds.isone.ncpc_rates import figure_fields
from tallywatt.feeds.isone.offers import status_fields
from tallywatt.feeds.isone.prices import price_fields
from tallywatt.feeds.isone.replies import Item, Reply

log = logging.getLogger(__name__)

_SOURCE = {"source": "ISO-NE web services"}
_COMPONENTS = {f"{name.lower()}_component": f"{name}Component" for name in ("Energy", "Congestion", "Loss")}
# A flag is one record, so the flag that brings a ratio must outrank the bare one, and a final ratio the first one.
_RATIO_REVISIONS = {"prelim": 1, "final": 2}
_SYSTEM_RESERVE_ZONE = "7000"  # Its requirements are those of all New England.
_REQUIREMENTS = {"ten_minute": "Total10MinRequirement", "minimum_total": "Total30MinRequirement"}
_RATIO_ROUNDING = Decimal("0.005")
# By NCPCType: each figure, with the fields of its dollars and of its quantity.
_POOLS = {
    "economic": (
        ("day_ahead_economic", "DaNcpcCharge", "DaNcpcLoadObligation"),
        ("real_time_economic", "RtNcpcCharge", "RtNcpcDeviations"),
    ),
    "lscpr": (
        ("day_ahead_second_contingency", "DaNcpcCharge", "DaNcpcLoadObligation"),
        ("real_time_second_contingency", "RtNcpcCharge", "RtNcpcLoadObligation"),
    ),
    "gpa": (("audit", "NcpcCharge", "GpaRtlo"),),
    "rrp": (("rapid_response", "NcpcCharge", "RtRrpLoadObligation"),),
    "dloc": (("lost_opportunity", "NcpcCharge", "RtDlocLoadObligation"),),
}
NCPC_TYPES = tuple(_POOLS)


def read_reply(reply: Reply) -> Iterator[Draft]:
    """Nobody here can mend ISO-NE's reply, so a bad record is reported and left out, unless all of them are bad."""
    if reply.records and reply.kind not in _READERS:
        raise NotRead(
            f"{reply.name}: no settlement uses {cells.quoted(reply.kind)} records; "
            f"the replies that can be read hold {', '.join(_READERS)}"
        )
    try:
        yield from _checked(reply) if reply.records else ()
    except BadInput:
        faults = {item.number: _fault(replace(reply, records=[item])) for item in reply}
        if all(faults.values()):
            raise
        for fault in filter(None, faults.values()):
            log.warning("%s; that record is left out", fault)
        yield from _checked(replace(reply, records=[item for item in reply if not faults[item.number]]))


def _checked(reply: Reply) -> list[Draft]:
    drafts = [Draft(place, {**fields, **_SOURCE}) for place, fields in _READERS[reply.kind](reply)]
    for draft, event in zip(drafts, finished(drafts), strict=True):
        if cause := nonsense(event):
            raise BadInput(f"{draft.place}: {cause}")
    return drafts


def _fault(reply: Reply) -> BadInput | None:
    try:
        _checked(reply)
    except BadInput as error:
        return error
    return None


def _prices(reply: Reply) -> Iterator[Draft]:
    market, step = (marks.market(reply.name, reply.titles), HOUR) if "Hourly" in reply.kind else ("real_time", INTERVAL)
    shared = price_fields(market, step, reply.name, reply.titles)
    intervals = Intervals(reply.place, keep_both=True)
    for item in reply:
        series = shared | {"location": item.name("Location", "@LocId")}
        divided = all(item.get(name) is not None for name in _COMPONENTS.values())
        price = {
            field: item.decimal(name)
            for field, name in ({"lmp": "LmpTotal"} | (_COMPONENTS if divided else {})).items()
        }
        intervals.add(item.number, series, item.time("BeginDate"), step, price)
    return intervals.lists()


def _reserve_prices(reply: Reply) -> Iterator[Draft]:
    shared = {"type": "reserve_price_posted", "quality": marks.quality(reply.name, reply.titles)}
    intervals = Intervals(reply.place, keep_both=True)
    for item in reply:
        # `BeginDate` can fall a minute or two into its interval.
        at = item.time("IntervalBeginDate" if item.get("IntervalBeginDate") else "BeginDate")
        for product in ("tmsr", "tmnsr", "tmor"):
            if item.get(field := f"{product.title()}ClearingPrice") is None:
                log.warning("%s: it has no `%s`, so that price is left out", item.place, field)
                continue
            series = shared | {"location": item.name("ReserveZoneId"), "product": product}
            intervals.add(item.number, series, at - at % INTERVAL, INTERVAL, {"price": item.decimal(field)})
        for requirement, field in _REQUIREMENTS.items():
            if item.get(field) is not None and item.name("ReserveZoneId") == _SYSTEM_RESERVE_ZONE:
                series = shared | {"type": "reserve_requirement_posted", "requirement": requirement}
                intervals.add(item.number, series, at - at % INTERVAL, INTERVAL, {"mw": item.decimal(field)})
    return intervals.lists()


def _system_load(reply: Reply) -> Iterator[Draft]:
    intervals = Intervals(reply.place, keep_both=True)
    for item in reply:
        at, load = item.time("BeginDate"), {"mw": item.decimal("LoadMw")}
        intervals.add(item.number, {"type": "system_load_posted"}, at - at % INTERVAL, INTERVAL, load)
    return intervals.lists()


def _offers(reply: Reply) -> Iterator[Draft]:
    shared = {"type": "offer_submitted", "market": "day_ahead" if "DayAhead" in reply.kind else "real_time"}
    hours = Intervals(reply.place, keep_both=True)
    for item in reply:
        segments = [segment for group in item.children("Segments") for segment in group.children("Segment")]
        segments = [segment for segment in segments if segment.get("Mw") or segment.get("Price")]
        offer: dict[str, object] = {
            "eco_min_mw": item.decimal("EconomicMin"),
            "eco_max_mw": item.decimal("EconomicMax"),
            "blocks": [
                {"mw": segment.decimal("Mw"), "price": segment.decimal("Price")}
                for segment in sorted(segments, key=lambda segment: segment.decimal("@Number"))
            ],
            **_fees(item),
            "max_daily_energy_mwh": item.get("MaxDailyEnergy") and (item.decimal("MaxDailyEnergy") or None),
            "claim_10_mw": item.get("Claim10Mw") and item.decimal("Claim10Mw"),
            "claim_30_mw": item.get("Claim30Mw") and item.decimal("Claim30Mw"),
            **(item.read(status_fields, "UnitStatus") if item.get("UnitStatus") else {}),
        }
        hours.add(item.number, shared | {"resource": item.name("MaskedAssetId")}, item.time("BeginDate"), HOUR, offer)
    return hours.spans()


def _fees(item: Item) -> dict[str, object]:
    """An offer need have no fees, but one Start-Up Fee cannot stand for another."""
    starts = {state: f"{state.title()}StartPrice" for state in ("cold", "intermediate", "hot")}
    fees: dict[str, object] = {}
    if any(map(item.get, starts.values())):
        fees["start_up_fee"] = {state: item.decimal(field) for state, field in starts.items()}
    if item.get("NoLoadPrice"):
        fees["no_load_fee"] = item.decimal("NoLoadPrice")
    for fee in sorted({"start_up_fee", "no_load_fee"} - fees.keys()):
        log.warning("%s: it has no %s, so none is paid", item.place, fee)
    return fees


def _scarcity(reply: Reply) -> Iterator[Draft]:
    for item in reply:
        yield from _flags(item, "TradingIntervalBegin", "SystemCondition", ("LocationId",))


def _performance_scores(reply: Reply) -> Iterator[Draft]:
    yield from _balancing_ratios(reply)
    yield from _total_obligations(reply)


def _total_obligations(reply: Reply) -> Iterator[Draft]:
    """For each month, the obligation behind its last system-wide ratio."""
    latest: dict[tuple[str, int], Item] = {}
    for item in sorted(filter(_has_system_terms, reply), key=lambda item: item.time("TradingInterval")):
        latest[day_of(item.time("TradingInterval")).month.name, item.read(_ratio_revision, "Type")] = item
    for (month, revision), item in latest.items():
        total = {"month": month, "mw": item.decimal("CapacitySupplyObligation"), "revision": revision}
        yield Draft(item.place, {"type": "total_obligation_published", **total})


def _has_system_terms(item: Item) -> bool:
    """The schema does not say whose obligation a record holds. It is New England's if it gives the system's ratio."""
    terms = ("Load", "ReserveRequirement", "CapacitySupplyObligation")
    if not all(map(item.get, terms)) or item.read(_conditions, "CapacityScarcityConditionType") == ["zonal"]:
        return False
    load_mw, requirement_mw, total_mw = map(item.decimal, terms)
    return abs(load_mw + requirement_mw - item.decimal("BalancingRatio") * total_mw) < _RATIO_ROUNDING * total_mw


def _balancing_ratios(reply: Reply) -> Iterator[Draft]:
    for item in reply:
        _check_hour(item)
        figures = {
            "revision": _revision(reply, item) if item.get("BalancingRatio") else 0,
            "balancing_ratio": item.get("BalancingRatio") and item.decimal("BalancingRatio"),
            "reserve_requirement_mw": item.get("ReserveRequirement") and item.decimal("ReserveRequirement"),
        }
        for place, flag in _flags(item, "TradingInterval", "CapacityScarcityConditionType", ("Location", "@LocId")):
            yield Draft(place, {**flag, **figures})


def _check_hour(item: Item) -> None:
    """The schema does not say that `TradingInterval` is the beginning. If it were the end, the hours would differ."""
    at = item.time("TradingInterval")
    if not item.get("HourEnd"):
        return
    if item.read(lambda text: cells.parse_hour_ending(day_of(at), text), "HourEnd") != hour_of(at):
        raise BadInput(f"{item.place}: an interval that begins at {eastern(at).isoformat()} is not in its `HourEnd`")


def _flags(item: Item, start: str, condition: str, zone: tuple[str, ...]) -> Iterator[Draft]:
    """One flag for each interval, so that replies which cut a condition differently still set the same facts."""
    at = item.time(start)
    for each in item.read(_conditions, condition):
        flag = {"type": "scarcity_flagged", "condition": each, "start": eastern(at), "end": eastern(at + INTERVAL)}
        yield Draft(item.place, flag | {"capacity_zone": item.read(_capacity_zone, *zone) if each == "zonal" else None})


def _conditions(text: str) -> list[str]:
    words = cells.key(text)
    if re.search("zonal|local", words):
        if not re.search("system|minimum|ten|10", words):
            return ["zonal"]
    elif found := [
        condition
        for condition, pattern in (("minimum_total", "min(imum)?total|thirty|30"), ("ten_minute", "tenmin|10"))
        if re.search(pattern, words)
    ]:
        return found
    raise BadInput(f"{cells.quoted(text)} is not recognised as a minimum total, ten-minute or zonal condition")


def _capacity_zone(text: str) -> str:
    if not re.fullmatch(r"85\d\d", text):
        raise BadInput(f"a zonal condition needs the id of a Capacity Zone, 8500 and up, not {cells.quoted(text)}")
    return text


def _revision(reply: Reply, item: Item) -> int:
    if item.get("Type"):
        return item.read(_ratio_revision, "Type")
    return _RATIO_REVISIONS["final" if marks.quality(reply.name, reply.titles) == "final" else "prelim"]


def _ratio_revision(text: str) -> int:
    if text.lower() not in _RATIO_REVISIONS:
        raise BadInput(f"{cells.quoted(text)} is not PRELIM or FINAL")
    return _RATIO_REVISIONS[text.lower()]


def _ncpc_pools(reply: Reply) -> Iterator[Draft]:
    for item in reply:
        named = [kind for kind in _POOLS if kind in reply.name.lower()]
        kind = named[0] if len(named) == 1 and not item.get("NCPCType") else item.read(cells.key, "NCPCType")
        day = day_of(item.time("BeginDate")).name
        if kind not in _POOLS:
            raise BadInput(f"{item.place}: only the NCPC types {', '.join(_POOLS).upper()} can be read")
        for figure, dollars, quantity in _POOLS[kind]:
            # The schema offers a real-time pool both names.
            if dollars == "NcpcCharge" and item.get(dollars) is None:
                dollars = "RtNcpcCharge"
            # III.F.3.3 shares both second-contingency pools on real-time load, and older records give only that.
            if kind == "lscpr" and item.get(quantity) is None:
                quantity = "RtNcpcLoadObligation"
            needed = [dollars, quantity] if item.get(dollars) and item.decimal(dollars) else [dollars]
            if absent := [field for field in needed if item.get(field) is None]:
                log.warning("%s: it has no `%s`, so the figure %s is left out", item.place, absent[0], figure)
                continue
            shared_by = item.decimal(quantity) if item.get(quantity) else Decimal(0)
            fields = figure_fields(figure, day, item.decimal(dollars), shared_by)
            yield Draft(item.place, fields | {"region": item.name("Location", "@LocId") if kind == "lscpr" else None})


_READERS: dict[str, Callable[[Reply], Iterator[Draft]]] = {
    "FiveMinLmp": _prices,
    "HourlyLmp": _prices,
    "FiveMinReservePrice": _reserve_prices,
    "CapacityScarcityCondition": _scarcity,
    "FiveMinSystemLoad": _system_load,
    "PerformanceScore": _performance_scores,
    "NCPC": _ncpc_pools,
    "HbDayAheadEnergyOffer": _offers,
    "HbRealTimeEnergyOffer": _offers,
    **product_prices.READERS,
}
