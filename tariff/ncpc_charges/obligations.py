"""Flows from the load and generation obligations that participants report."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.layers import Layered
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, Instant
from tallywatt.events.catalog.load import (
    ENERGY_OBLIGATIONS_SHELF,
    GenerationObligationReported,
    LoadObligationReported,
    Obligation,
)
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market.nodes import ExternalNodes
from tallywatt.tariff.ncpc_charges.boards import Account, Flow, FlowMeasure, Hourly, Term
from tallywatt.tariff.ncpc_charges.flows import Sourced, due_hours, minimum_generation_hours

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


class _Reported(NamedTuple):
    """One series of obligations."""

    account: Account
    location: str
    market: str
    kind: str  # A kind of load, or "supply".
    external: bool
    series: Series[Any]
    node: Evidence  # What `external` rests on.

    def cited(self, hours: Sequence[Instant]) -> Evidence:
        evidence = Evidence(self.node)
        evidence.need(self.series, hours)
        return evidence

    def flows(
        self, measure: FlowMeasure, hours: Sequence[Instant], evidence: Evidence, sign: int = 1
    ) -> Iterator[Sourced]:
        values = self.series.values
        by_zone: dict[str, Hourly] = {value.load_zone or "": {} for _, value in sorted(values.items())}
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
    by_quality: dict[tuple[str, ...], dict[object, Series[Any]]] = defaultdict(dict)
    for identity, series in sheet.series(event, ENERGY_OBLIGATIONS_SHELF.book("", sheet.day)).items():
        participant, subaccount, location, market, quality, *kind = (str(part or "") for part in identity)
        by_quality[participant, subaccount, location, market, *(kind or ["supply"])][quality] = series
    found = []
    for (participant, subaccount, location, market, name), layers in sorted(by_quality.items()):
        wanted = Wanted(event, participant, f"{_MARKETS[market]} {event.type_name()} at {location}")
        layered = Layered(wanted, HOUR).of([(layers.get("final"), True), (layers.get("preliminary"), False)])
        if layered.values:
            node = Evidence()
            external = sheet.get(ExternalNodes).includes(location, node)
            found.append(_Reported((participant, subaccount), location, market, name, external, layered, node))
    return found
