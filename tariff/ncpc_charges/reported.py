"""The flows that participants report: load and generation obligations first, and then transactions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.layers import Layered
from tallywatt.engine.money import MW, ZERO, MWh
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Day, Instant
from tallywatt.events.catalog.load import (
    ENERGY_OBLIGATIONS_SHELF,
    GenerationObligationReported,
    LoadObligationReported,
    Obligation,
)
from tallywatt.events.catalog.transactions import Scheduled
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market.nodes import ExternalNodes
from tallywatt.tariff.market.transactions import Flowed, Transaction, at_external_node, excluded, supplies, transactions
from tallywatt.tariff.ncpc_charges.boards import Account, Flow, FlowMeasure, Hourly, Term
from tallywatt.tariff.ncpc_charges.flows import Sourced, due_hours, minimum_generation_hours
from tallywatt.tariff.ncpc_charges.pools import Published

_MARKETS = {"day_ahead": "day-ahead", "real_time": "real-time"}
_MEASURES: dict[tuple[str, str], FlowMeasure] = {
    ("load", "day_ahead"): "day_ahead_load",
    ("load", "real_time"): "real_time_load",
    ("dard", "day_ahead"): "day_ahead_load",
    ("dard", "real_time"): "real_time_load",
    ("storage_dard", "day_ahead"): "day_ahead_storage_load",
    ("storage_dard", "real_time"): "real_time_storage_load",
    ("supply", "day_ahead"): "day_ahead_external_supply",
}
_DEVIATIONS: dict[str, FlowMeasure] = {"load": "load_deviation", "supply": "import_deviation"}
_DAY_AHEAD_ONLY: tuple[FlowMeasure, ...] = ("day_ahead_load", "day_ahead_external_supply", "increment_deviation")


class _Reported(NamedTuple):
    """One series of obligations."""

    account: Account
    location: str
    market: str
    kind: str  # A kind of load, or "supply".
    external: bool
    series: Series[Any]
    zones: tuple[str, ...]  # The Load Zones that its events give, with "" for none.
    node: Evidence  # What `external` rests on.

    def cited(self, hours: Sequence[Instant]) -> Evidence:
        evidence = Evidence(self.node)
        evidence.need(self.series, hours)
        return evidence

    def flows(
        self, measure: FlowMeasure, hours: Sequence[Instant], evidence: Evidence, sign: int = 1
    ) -> Iterator[Sourced]:
        values = self.series.values
        by_zone: dict[str, Hourly] = {zone: {} for zone in self.zones}
        for hour in hours:
            if hour in values and values[hour].mw:
                by_zone[values[hour].load_zone or ""][hour] = sign * values[hour].mw
        label = f"{self.kind.replace('_', ' ').replace('dard', 'DARD')} reported at {self.location}"
        for zone, hourly in by_zone.items():
            flow = Flow(measure, self.account, self.location, zone, self.external, Term(label, hourly))
            yield Sourced(flow, evidence)


def obligation_flows(sheet: Sheet) -> Iterator[Sourced]:
    supply = _reported(sheet, GenerationObligationReported)
    emergency_hours = sorted(sheet.get(minimum_generation_hours))
    for each in supply:
        if each.market == "real_time" and emergency_hours:
            yield from each.flows("generation", emergency_hours, each.cited(emergency_hours))
    alike: dict[tuple[str, str], list[_Reported]] = defaultdict(list)
    for each in (*_reported(sheet, LoadObligationReported), *(each for each in supply if each.external)):
        alike[each.account[0], each.kind].append(each)
    for group in alike.values():
        yield from _flows_of(sheet, group)


def _flows_of(sheet: Sheet, group: list[_Reported]) -> Iterator[Sourced]:
    """One participant's series of one kind. They may lie at different locations in the two markets."""
    due = due_hours(sheet)
    absent = Evidence()
    other_market = next((market for market in _MARKETS if all(each.market != market for each in group)), None)
    if other_market and due:
        event = GenerationObligationReported if group[0].kind == "supply" else LoadObligationReported
        words = f"{_MARKETS[other_market]} {event.type_name()} (zeros if there was none)"
        absent.miss(Wanted(event, group[0].account[0], words), (due.start, due.stop))
    comparable = [] if other_market else [hour for hour in due if all(hour in each.series.values for each in group)]
    for each in group:
        evidence = each.cited(due)
        if measure := _MEASURES.get((each.kind, each.market)):
            yield from each.flows(measure, sheet.day.hours if each.market == "day_ahead" else due, evidence)
        if other_market and (measure := _MEASURES.get((each.kind, other_market))):
            yield from each.flows(measure, (), absent)
        if measure := _DEVIATIONS.get(each.kind):
            sign = 1 if each.market == "real_time" else -1
            yield from each.flows(measure, comparable, Evidence(evidence, absent), sign)


def _reported(sheet: Sheet, event: type[Obligation]) -> list[_Reported]:
    today = _series(sheet, event, sheet.day)
    before = _series(sheet, event, sheet.day.plus(-1))
    lapsed = before.keys() - today.keys()
    after = _series(sheet, event, sheet.day.plus(1)) if lapsed else {}
    # A series that stops was forgotten if it goes on the next day, or if figures wait for a holder who sent nothing.
    holders = {key[0] for key in today}
    awaited = bool(lapsed) and sheet.scope == "portfolio" and sheet.get(Published, sheet.day).has_credits()
    forgotten = {key for key in lapsed if key in after or (awaited and key[0] not in holders)}
    found = []
    for key in sorted(today.keys() | forgotten):
        participant, subaccount, location, market, kind = key
        known = today.get(key) or before[key]
        series = known if key in today else Series(known.wanted, HOUR)
        zones = tuple(dict.fromkeys(value.load_zone or "" for _, value in sorted(known.values.items())))
        node = Evidence()
        external = sheet.get(ExternalNodes).includes(location, node)
        found.append(_Reported((participant, subaccount), location, market, kind, external, series, zones, node))
    return found


def _series(sheet: Sheet, event: type[Obligation], day: Day) -> dict[tuple[str, ...], Series[Any]]:
    """A day's series that have values, by participant, subaccount, location, market and kind."""
    by_quality: dict[tuple[str, ...], dict[object, Series[Any]]] = defaultdict(dict)
    for identity, series in sheet.series(event, ENERGY_OBLIGATIONS_SHELF.book("", day)).items():
        participant, subaccount, location, market, quality, *kind = (str(part or "") for part in identity)
        by_quality[participant, subaccount, location, market, *(kind or ["supply"])][quality] = series
    found: dict[tuple[str, ...], Series[Any]] = {}
    for key, layers in by_quality.items():
        participant, _, location, market, _ = key
        wanted = Wanted(event, participant, f"{_MARKETS[market]} {event.type_name()} at {location}")
        layered = Layered(wanted, HOUR).of([(layers.get("final"), True), (layers.get("preliminary"), False)])
        if layered.values:
            found[key] = layered
    return found


def external_deviation(real_time: Scheduled, day_ahead_mw: MW) -> MW:
    """III.F.3.2(f)(iii) and (g): what an External Transaction flowed above its day-ahead schedule, where it counts."""
    above = ZERO if real_time.curtailed else real_time.mw - day_ahead_mw
    return min(above, ZERO) if real_time.emergency else above


def increment_deviation(cleared: MWh) -> MWh:
    """III.F.3.2(h): nothing flows in real time, so all of a cleared Increment Offer deviates."""
    return abs(cleared)


def transaction_flows(sheet: Sheet) -> Iterator[Sourced]:
    due = due_hours(sheet)
    for transaction in sheet.get(transactions):
        tally = _Tally(sheet, transaction)
        hours = transaction.hours()
        for hour in hours:
            cleared = transaction.day_ahead.values.get(hour)
            flows = transaction.flowed(hour, hour + HOUR) if hour in due else []
            if (cleared and excluded(cleared)) or any(excluded(flow.schedule) for flow in flows):
                continue
            if cleared:
                tally.day_ahead(hour, cleared, hour in due)
            for flow in flows:
                tally.real_time(hour, flow, cleared)
        day_ahead, both = Evidence(tally.nodes), Evidence()
        transaction.cite_day_ahead(hours, day_ahead)
        transaction.cite_real_time([hour for hour in hours if hour in due], sheet.day.end, both)
        both.include(day_ahead)
        for each in tally.flows():
            yield Sourced(each, day_ahead if each.measure in _DAY_AHEAD_ONLY else both)


class _Tally:
    """Adds up one transaction's MW over the five-minute intervals of each hour. `flows` turns the sums into MWh."""

    def __init__(self, sheet: Sheet, transaction: Transaction) -> None:
        self._sheet = sheet
        self._transaction = transaction
        self.nodes = Evidence()  # The events that make its locations External Nodes.
        self._emergency_hours = sheet.get(minimum_generation_hours)
        self._rates: dict[tuple[FlowMeasure, str, str, str, str, bool], Hourly] = {}

    def day_ahead(self, hour: Instant, cleared: Scheduled, due: bool) -> None:
        rate = cleared.mw * INTERVALS_PER_HOUR
        if not supplies(cleared):
            self._add("day_ahead_load", cleared, hour, rate)
        elif at_external_node(self._sheet, cleared, self.nodes):
            self._add("day_ahead_external_supply", cleared, hour, rate)
        if not due:
            return
        if cleared.kind == "increment":
            self._add("increment_deviation", cleared, hour, increment_deviation(rate))
        elif cleared.kind == "decrement":
            self._add("load_deviation", cleared, hour, -rate)
        elif cleared.mw:
            # These wait for the real-time schedule, and are incomplete without it.
            self._delivered(hour, cleared, ZERO)
            self._add(_deviation_of(cleared), cleared, hour, ZERO)

    def real_time(self, hour: Instant, flow: Flowed, cleared: Scheduled | None) -> None:
        schedule, count = flow.schedule, len(flow.intervals)
        if schedule.kind == "export" and schedule.emergency:
            self._add("emergency_sale", schedule, hour, schedule.mw * count)
            return
        self._delivered(hour, schedule, schedule.mw * count)
        cleared_mw = cleared.mw if cleared and cleared.kind == schedule.kind else ZERO
        mw = external_deviation(schedule, cleared_mw)
        self._add(_deviation_of(schedule), schedule, hour, mw * count)
        if cleared and cleared.kind not in (schedule.kind, "increment", "decrement"):
            self._add(_deviation_of(cleared), cleared, hour, -cleared.mw * count)

    def flows(self) -> Iterator[Flow]:
        for (measure, kind, subaccount, location, zone, external), rates in self._rates.items():
            hourly = {hour: rate / INTERVALS_PER_HOUR for hour, rate in rates.items() if rate}
            term = Term(f"{kind} {self._transaction.name}", hourly)
            yield Flow(measure, (self._transaction.participant, subaccount), location, zone, external, term)

    def _delivered(self, hour: Instant, schedule: Scheduled, rate: Decimal) -> None:
        if schedule.kind == "export":
            self._add("real_time_load", schedule, hour, rate)
            if schedule.capacity_export_region:
                self._add("capacity_export", schedule, hour, rate)
        elif hour in self._emergency_hours:
            self._add("generation", schedule, hour, rate)

    def _add(self, measure: FlowMeasure, schedule: Scheduled, hour: Instant, rate: Decimal) -> None:
        # III.F.3.3(a) moves a capacity-backed export into the region that it leaves from.
        inside = measure == "capacity_export"
        zone = schedule.capacity_export_region if inside else schedule.load_zone
        external = not inside and at_external_node(self._sheet, schedule, self.nodes)
        key = (measure, schedule.kind, schedule.subaccount or "", schedule.location, zone or "", external)
        rates = self._rates.setdefault(key, {})
        rates[hour] = rates.get(hour, ZERO) + rate


def _deviation_of(schedule: Scheduled) -> FlowMeasure:
    return "import_deviation" if supplies(schedule) else "load_deviation"
