"""A resource's day as NCPC sees it, for rules of other families."""

from functools import cached_property

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.fields import Market
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Orders
from tallywatt.tariff.market.schedule import Schedule
from tallywatt.tariff.market.self_schedules import is_self_scheduled
from tallywatt.tariff.ncpc import five_minute
from tallywatt.tariff.ncpc.conditions import DayConditions
from tallywatt.tariff.ncpc.dispatch import dispatch_credits
from tallywatt.tariff.ncpc.real_time import RealTime


class ResourceDay:
    """Each method takes the start of an interval, or of an hour, on the day being settled. It cites nothing."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.asset = sheet.get(Asset)
        self._offers = sheet.get(OfferBook)
        self._schedule = sheet.get(Schedule)

    @cached_property
    def evidence(self) -> Evidence:
        """What the Economic Dispatch Points and the MW eligible for a dispatch credit rest on."""
        return five_minute.evidence_for(self._sheet.get(RealTime), [self._sheet.get(dispatch_credits)])

    def cleared_mw(self, at: Instant) -> MW:
        return readings.cleared_mw(self._sheet, at)

    def offer(self, market: Market, at: Instant) -> OfferSubmitted | None:
        """The offer in place, with its limits. In real time, the day-ahead one carries over."""
        offer = self._offers.in_place(market, at)
        return offer.terms if offer else None

    def desired_mw(self, at: Instant) -> MW | None:
        instruction = self._sheet.get(readings.dispatch, self.asset.day).values.get(at)
        return instruction.mw if instruction else None

    def economic_mw(self, at: Instant) -> MW | None:
        """None unless the resource was on line, with its offer, reading and price known."""
        interval = self._sheet.get(RealTime).intervals.values.get(at)
        return interval.point.mw if interval else None

    def dispatch_credit_mw(self, at: Instant) -> MW:
        """The eligible quantity of the Real-Time Dispatch NCPC Credit, whether or not it came to anything."""
        credit = self._sheet.get(dispatch_credits).values.get(at)
        return credit.mw if credit else ZERO

    def committed(self, at: Instant) -> bool:
        """Released for dispatch, under a commitment of either market or a Self-Schedule."""
        return any(piece.start <= at < piece.end for piece in self._schedule.pieces)

    def self_scheduled(self, market: Market, at: Instant) -> bool:
        named = any(
            one.self_scheduled and one.market == market for one in self._sheet.get(Orders, self.asset.day).covering(at)
        )
        return named or is_self_scheduled(self._sheet, market, at, Evidence())

    def cancelled(self, at: Instant) -> bool:
        """The ISO cancelled the commitment for this time, or ordered the resource offline."""
        issued = self._sheet.get(Orders, self.asset.day).covering(at)
        held_off = any(one.offline and at in one.intervals() for one in self._schedule.posturings)
        return (held_off or any(one.cancelled_at for one in issued)) and not self.committed(at)

    def postured(self, at: Instant) -> bool:
        return self._sheet.get(DayConditions).at(at).postured

    def regulating(self, at: Instant) -> bool:
        return self._sheet.get(DayConditions).at(at).regulating

    def unavailable(self, at: Instant) -> bool:
        """Tripped, or offered as unavailable."""
        offer = self.offer("real_time", at)
        return self._sheet.get(DayConditions).at(at).tripped or (offer is not None and not offer.available)

    def in_minimum_generation_emergency(self, at: Instant) -> bool:
        return self._sheet.get(DayConditions).at(at).emergency
