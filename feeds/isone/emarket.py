"""eMarket's XML: day-ahead awards, and generators' offers.

One offer is spread over several messages, each usually a file of its own. Its prices belong to a schedule, and so do
its limits and times; its status belongs to the schedule's unit. So `look_ahead` gathers the messages of a whole load,
and the file with a schedule's prices then gives the offers.
"""

import logging
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import TypeAlias

from tallywatt.events.calendar import HOUR, Day, Instant
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells, xml
from tallywatt.feeds.drafts import Draft, Intervals
from tallywatt.feeds.isone.offers import status_fields
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.source import Source
from tallywatt.feeds.xml import Node

log = logging.getLogger(__name__)

# By the element's name, its day or "", and its ID.
Messages: TypeAlias = dict[tuple[str, str, str], Node]

_SOURCE = {"source": "ISO-NE eMarket"}
_PARTS = ("ScheduleBid", "ScheduleBidHourly", "ScheduleDetail", "ScheduleTimesHourly", "Unit", "UnitHourly")
_MARKETS = {"both": ("day_ahead", "real_time"), "dayahead": ("day_ahead",), "realtime": ("real_time",)}
_FEES = {"cold": "ColdStartupCostAndFuel", "intermediate": "InterStartupCostAndFuel", "hot": "HotStartupCostAndFuel"}
_NUMBERS = {
    "max_daily_energy_mwh": "MaxDailyEnergy",
    "max_daily_starts": "MaxDailyStarts",
    "ramp_mw_per_minute": "RampRateDefault",
    "claim_10_mw": "Claim10",
    "claim_30_mw": "Claim30",
}
_HOURS = {
    "min_run_minutes": "MinRunTime",
    "min_down_minutes": "MinDownTime",
    "notification_minutes": "ColdNotifyTime",
    "start_up_minutes": "ColdStartupTime",
}
_PRODUCTS = ("tmsr", "tmnsr", "tmor", "eir")


def is_emarket(source: Source) -> bool:
    subjects = "Schedule(Bid|Detail|Times|Selection)?|Unit"
    return xml.has_element(source, rf"(Get|Submit)({subjects})(Hourly)?(Response)?|\w+ByParticipant")


def look_ahead(source: Source) -> Node:
    """Add a file's messages to those of its load."""
    root, messages = xml.parsed(source), source.tables.messages
    for node in (node for tag in _PARTS for node in root.all(tag)):
        messages[node.tag, node.text("day"), node.read(str, "ID")] = node
    for selection in root.all("ScheduleSelection"):
        messages.update(
            {("Selection", selection.text("day"), one.text("ID")): one for one in selection.all("Schedule")}
        )
    for schedule in (node for node in root.all("Schedule") if node.text("UnitID")):
        messages["Schedule", "", schedule.read(str, "schedID")] = schedule
    messages.update({("Award", "", one.text("UnitScheduleID")): one for one in _awards_in(root)})
    return root


def read_emarket(source: Source) -> Iterator[Draft]:
    root = look_ahead(source)
    for award in _awards_in(root):
        yield from _awards(award, xml.own_name(source, award.read(str, "ID")))
    for bid in root.all("ScheduleBid"):
        yield from _offers(source, bid)
    for hourly in root.all("ScheduleBidHourly"):
        if ("ScheduleBid", hourly.text("day"), hourly.text("ID")) not in source.tables.messages:
            raise BadInput(f"{hourly.place}: it changes some hours of a ScheduleBid; load it together with that")


def _awards_in(root: Node) -> Iterator[Node]:
    return (node for node in root.all() if node.tag.endswith("ByParticipant") and node.element.get("ID"))


def _awards(award: Node, resource: str) -> Iterator[Draft]:
    hours = Intervals(lambda number: f"{award.place}, HourlyValues {number}")
    for number, hour in enumerate(award.all("HourlyValues"), 1):
        products = [product for product in _PRODUCTS if hour.text(f"{product}MW")]
        for product in products or [""]:
            kind = {"type": "ancillary_awarded", "product": product} if product else {"type": "day_ahead_cleared"}
            mw = {"mw": hour.number(f"{product}MW")}
            hours.add(number, {**kind, "resource": resource, **_SOURCE}, hour.time("time"), HOUR, mw)
    return hours.lists()


def _offers(source: Source, bid: Node) -> Iterator[Draft]:
    messages, date, schedule = source.tables.messages, bid.text("day"), bid.text("ID")
    if not _is_selected(messages, date, schedule):
        log.warning("%s is left out: schedule %s is not available on %s", bid.place, schedule, date)
        return
    unit, detail = _unit_of(messages, schedule), messages.get(("ScheduleDetail", date, schedule))
    resource = xml.own_name(source, unit or schedule)
    if detail is None:
        raise BadInput(
            f"{bid.place}: an offer needs its limits too; load it with the ScheduleDetail of {schedule} for {date}"
        )
    if not unit and resource == schedule:
        raise BadInput(
            f"{bid.place}: nothing says whose schedule {schedule} is; add its Schedule message, or map that id"
        )
    markets = detail.read(_markets, "MarketType")
    _check_alone(messages, bid, unit, markets)
    day: Day = bid.read(cells.parse_day, "day")
    daily = [node for node in (bid, detail, messages.get(("Unit", date, unit))) if node]
    owners = (("ScheduleBidHourly", schedule), ("ScheduleTimesHourly", schedule), ("UnitHourly", unit))
    hourly = [_by_hour(node) for tag, owner in owners if (node := messages.get((tag, date, owner)))]
    hours = Intervals(lambda _: bid.place)
    for at in day.hours:
        terms = _terms(bid.place, [*(values[at] for values in hourly if at in values), *daily])
        for market in markets:
            hours.add(
                0, {"type": "offer_submitted", "resource": resource, "market": market, **_SOURCE}, at, HOUR, terms
            )
    yield from hours.spans()


def _unit_of(messages: Messages, schedule: str) -> str:
    if named := messages.get(("Schedule", "", schedule)):
        return named.text("UnitID")
    return award.text("ID") if (award := messages.get(("Award", "", schedule))) else ""


def _is_selected(messages: Messages, date: str, schedule: str) -> bool:
    for tag, name in (("Selection", "Available"), ("ScheduleDetail", "ScheduleAvailable")):
        if (node := messages.get((tag, date, schedule))) and node.text(name):
            return node.read(cells.parse_flag, name)
    return True


def _check_alone(messages: Messages, bid: Node, unit: str, markets: tuple[str, ...]) -> None:
    """Only the ISO knows which of a unit's schedules it used."""
    for (tag, date, other), detail in messages.items():
        if unit and (tag, date) == ("ScheduleDetail", bid.text("day")) and other != bid.text("ID"):
            same_unit = _unit_of(messages, other) == unit and ("ScheduleBid", date, other) in messages
            if (
                same_unit
                and _is_selected(messages, date, other)
                and {*markets} & {*detail.read(_markets, "MarketType")}
            ):
                raise BadInput(
                    f"{bid.place}: unit {unit} also has schedule {other} on {date}; give only the one that was used"
                )


def _markets(text: str) -> tuple[str, ...]:
    if cells.key(text) not in _MARKETS:
        raise BadInput(f"{cells.quoted(text)} is not Both, DayAhead or RealTime")
    return _MARKETS[cells.key(text)]


def _by_hour(message: Node) -> dict[Instant, Node]:
    hours = message.all("HourlyValues")
    return {
        hour.time("time"): hour for hour in hours if not (hour.text("delete") and hour.read(cells.parse_flag, "delete"))
    }


def _terms(place: str, nodes: list[Node]) -> dict[str, object]:
    """An hour's offer. Each value comes from the first of these messages that has it."""

    def having(name: str) -> Node:
        return next((node for node in nodes if node.text(name)), nodes[-1])

    def within(*tags: str) -> Node:
        for inner in (inner for node in nodes for tag in tags for inner in node.all(tag)):
            return inner
        raise BadInput(f"{place}, `{tags[0]}`: it is missing")

    # A point's MW is the upper bound of its block.
    points = sorted((point.number("MW"), point.number("price")) for point in within("PriceCurve").all("PricePoint"))
    status = next((name for name in ("ResourceStatus", "DefaultStatus") if having(name).text(name)), None)
    return {
        "eco_min_mw": having("EcoMin").number("EcoMin"),
        "eco_max_mw": having("EcoMax").number("EcoMax"),
        "emergency_min_mw": having("EmerMin").number("EmerMin") if having("EmerMin").text("EmerMin") else None,
        "blocks": [
            {"mw": mw - below, "price": price} for (below, _), (mw, price) in pairwise([(Decimal(0), 0), *points])
        ],
        "start_up_fee": {state: within(tag).number("Cost") for state, tag in _FEES.items()},
        "no_load_fee": within("NoLoadCostAndFuel", "NoLoadStartupCostAndFuel").number("Cost"),
        "sloped": having("UseOfferSlope").read(cells.parse_flag, "UseOfferSlope"),
        # As in ISO-NE's public offer files, a zero here is taken for a limit that is not set.
        **{field: having(name).number(name) or None for field, name in _NUMBERS.items() if having(name).text(name)},
        **{field: round(having(name).number(name) * 60) for field, name in _HOURS.items() if having(name).text(name)},
        **(having(status).read(status_fields, status) if status else {}),
    }


EMARKET = Kind("eMarket's offers and awards in XML", Source, is_emarket, events=read_emarket)
