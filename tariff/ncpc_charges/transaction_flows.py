"""Flows from imports, exports, Increment Offers and Decrement Bids."""

from collections.abc import Iterator
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, MWh
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Instant
from tallywatt.events.catalog.transactions import Scheduled
from tallywatt.tariff.market.transactions import Flowed, Transaction, at_external_node, excluded, supplies, transactions
from tallywatt.tariff.ncpc_charges.boards import Flow, FlowMeasure, Hourly, Term
from tallywatt.tariff.ncpc_charges.flows import Sourced, due_hours, minimum_generation_hours

_DAY_AHEAD_ONLY: tuple[FlowMeasure, ...] = ("day_ahead_load", "day_ahead_external_supply", "increment_deviation")


def external_deviation(real_time: MWh, day_ahead: MWh, *, curtailed: bool, emergency_purchase: bool) -> MWh:
    """III.F.3.2(f)(iii) and (g): what an External Transaction flowed above its day-ahead schedule, where it counts."""
    if curtailed:
        return ZERO
    return min(real_time - day_ahead, ZERO) if emergency_purchase else real_time - day_ahead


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
        mw = external_deviation(
            schedule.mw, cleared_mw, curtailed=schedule.curtailed, emergency_purchase=schedule.emergency
        )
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
