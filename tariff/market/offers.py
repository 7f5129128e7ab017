"""A resource's offers and re-offers for each hour, with the ISO's adjustments."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, Day, Instant, day_of, hour_of
from tallywatt.events.catalog.offers import OfferAdjusted, OfferSubmitted
from tallywatt.events.facts import Series, Wanted, canonical
from tallywatt.events.fields import Market
from tallywatt.tariff.market import effective_offer, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.effective_offer import Offer, Offers


class _MarketDay(NamedTuple):
    """One market's offers on one day."""

    series: Sequence[Series[OfferSubmitted]]
    changes: Sequence[Series[OfferAdjusted]]
    by_hour: Mapping[Instant, Offers]
    self_scheduled: Sequence[Instant]
    # The hours in which the day-ahead offer is, or once was, the real-time one.
    carried: Collection[Instant]
    sloped: set[Instant]


class OfferBook:
    """Looks up the offers of any hour, on the day being settled or another."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._days: dict[tuple[Market, str], _MarketDay] = {}

    def on(self, market: Market, day: Day) -> Mapping[Instant, Offers]:
        """By hour. Until a real-time offer is made, the day-ahead one carries over."""
        return self._day(market, day).by_hour

    def of(self, market: Market, at: Instant) -> Offers:
        return self.on(market, day_of(at)).get(hour_of(at), ())

    def day_ahead(self, at: Instant) -> Offers:
        return self.of("day_ahead", at)

    def real_time(self, at: Instant) -> Offers:
        return self.of("real_time", at)

    def in_place(self, market: Market, at: Instant) -> Offer | None:
        """The offer for the hour of `at`, as it stood then."""
        offers = self.of(market, at)
        return effective_offer.in_place(offers, at) if offers else None

    def self_scheduled_hours(self, market: Market, day: Day) -> Sequence[Instant]:
        return self._day(market, day).self_scheduled

    def adjusted(self, market: Market, hour: Instant, offers: Offers) -> Offers:
        """Offers that were made for another hour, with the ISO's adjustments for this one."""
        return _adjusted(offers, self._day(market, day_of(hour)).changes, hour, self._sheet.get(Asset).sign)

    def need(self, evidence: Evidence, market: Market, hours: Iterable[Instant]) -> None:
        self.cite(evidence, market, hours, needed=True)

    def cite(self, evidence: Evidence, market: Market, hours: Iterable[Instant], needed: bool = False) -> None:
        resource = self._sheet.unit.subject
        words = f"day-ahead offer_submitted of {resource}" if market == "day_ahead" else ""
        wanted = Wanted(OfferSubmitted, resource, words)
        for day, some in groupby(hours, day_of):
            offers, slots = self._day(market, day), list(some)
            if needed:
                evidence.lack(Series(wanted, HOUR, offers.by_hour), slots)
            for series in (*offers.series, *offers.changes):
                evidence.note(series, slots, wanted)
            if carried := [hour for hour in slots if hour in offers.carried]:
                day_ahead = self._day("day_ahead", day)
                for series in (*day_ahead.series, *day_ahead.changes):
                    evidence.note(series, carried, wanted)
            if not offers.sloped.isdisjoint(slots):
                words = f"offer_submitted of {resource} in flat blocks: a sloped offer is not supported"
                evidence.miss(Wanted(OfferSubmitted, resource, words), day)

    def _day(self, market: Market, day: Day) -> _MarketDay:
        key = (market, day.name)
        if key not in self._days:
            self._days[key] = self._sheet.get(_market_day, market, day)
        return self._days[key]


@kept()
def _market_day(sheet: Sheet, market: Market, day: Day) -> _MarketDay:
    asset, book = sheet.get(Asset), readings.book(sheet, day)
    submissions = {canonical(key): one for key, one in sheet.series(OfferSubmitted, book).items() if key[1] == market}
    offered = [submissions[key] for key in sorted(submissions)]
    adjustments = sheet.series(OfferAdjusted, book)
    causes = (adjustments.get((asset.resource, market, cause)) for cause in ("cost_verification", "mitigation"))
    changes = [series for series in causes if series]
    by_hour = _by_hour([one.values for one in offered], asset.sign)
    carried: Collection[Instant] = ()
    if market == "real_time":
        by_hour, carried = _carried_over(by_hour, sheet.get(OfferBook).on("day_ahead", day))
    if changes:
        by_hour = {hour: _adjusted(offers, changes, hour, asset.sign) for hour, offers in by_hour.items()}
    own = [hour for hour, offers in by_hour.items() if effective_offer.in_place(offers, hour).terms.self_scheduled]
    sloped = {hour for hour, offers in by_hour.items() for offer in offers if offer.terms.sloped}
    return _MarketDay(offered, changes, by_hour, own, carried, sloped)


def _adjusted(offers: Offers, changes: Sequence[Series[OfferAdjusted]], hour: Instant, sign: int) -> Offers:
    own = [series.values[hour] for series in changes if hour in series.values]
    return tuple(effective_offer.adjusted(offer, own, sign) for offer in offers) if own else offers


def _carried_over(
    real_time: Mapping[Instant, Offers], day_ahead: Mapping[Instant, Offers]
) -> tuple[Mapping[Instant, Offers], Collection[Instant]]:
    earlier = {
        hour: before
        for hour, offers in day_ahead.items()
        if (before := [one for one in offers if hour not in real_time or one.submitted < real_time[hour][0].submitted])
    }
    return {**real_time, **{hour: (*before, *real_time.get(hour, ())) for hour, before in earlier.items()}}, earlier


def _by_hour(offered: list[Mapping[Instant, OfferSubmitted]], sign: int) -> Mapping[Instant, Offers]:
    by_hour: dict[Instant, list[Offer]] = {}
    converted: dict[int, Offer] = {}
    for series in offered:
        for hour, event in series.items():
            if id(event) not in converted:
                converted[id(event)] = effective_offer.submitted(event, sign)
            by_hour.setdefault(hour, []).append(converted[id(event)])
    return {hour: tuple(sorted(offers, key=lambda offer: offer.submitted)) for hour, offers in by_hour.items()}
