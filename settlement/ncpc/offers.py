"""A resource's offers and re-offers for each hour, with the ISO's adjustments."""

from collections.abc import Iterable
from typing import Any

from tallywatt.events.calendar import HOUR, Day, Instant, day_of, hour_of
from tallywatt.events.catalog.offers import OfferAdjusted, OfferSubmitted
from tallywatt.events.facts import Series, canonical
from tallywatt.events.fields import Market
from tallywatt.settlement.evidence import Evidence
from tallywatt.settlement.ncpc.asset import Asset, by_day
from tallywatt.settlement.sheet import Sheet
from tallywatt.tariff.ncpc import effective_offer
from tallywatt.tariff.ncpc.effective_offer import Offer, Offers

_NOTHING: Series[Any] = Series(HOUR)


class _MarketDay:
    """One market's offers on one day."""

    def __init__(self, asset: Asset, market: Market, day: Day) -> None:
        sheet, book = asset.sheet, asset.book(day)
        offered = [
            (canonical(key[2]), one) for key, one in sheet.series(OfferSubmitted, book).items() if key[1] == market
        ]
        self.offered = [series for _, series in sorted(offered, key=lambda pair: pair[0])]
        adjusted = sheet.series(OfferAdjusted, book)
        causes = (adjusted.get((asset.resource, market, cause)) for cause in ("cost_verification", "mitigation"))
        self.adjusted = [series for series in causes if series]
        self.by_hour: dict[Instant, Offers] = {}
        if self.offered:
            # Copies, since a book's series change in place and what is remembered must not.
            self.by_hour = sheet.remembered(
                (market, day.name),
                _by_hour,
                [dict(series.values) for series in self.offered],
                [dict(series.values) for series in self.adjusted],
                asset.sign,
            )


class OfferBook:
    """Ask for it with `sheet.shared(OfferBook)`."""

    def __init__(self, sheet: Sheet) -> None:
        self._asset = sheet.shared(Asset)
        self._days: dict[tuple[Market, str], _MarketDay] = {}

    def day_ahead(self, at: Instant) -> Offers:
        return self._own("day_ahead", at)

    def real_time(self, at: Instant) -> Offers:
        """Until a real-time offer is made, the day-ahead one carries over."""
        own = self._own("real_time", at)
        if own and own[0].submitted == effective_offer.ALWAYS:
            return own
        carried = self.day_ahead(at)
        return (*(offer for offer in carried if not own or offer.submitted < own[0].submitted), *own)

    def of(self, market: Market, at: Instant) -> Offers:
        return self.day_ahead(at) if market == "day_ahead" else self.real_time(at)

    def in_place(self, market: Market, at: Instant) -> Offer | None:
        """The offer for the hour of `at`, as it stood then."""
        offers = self.of(market, at)
        return effective_offer.in_place(offers, at) if offers else None

    def self_scheduled_hours(self, market: Market, day: Day) -> list[Instant]:
        """The hours offered as a Self-Schedule."""
        markets: tuple[Market, ...] = ("day_ahead",) if market == "day_ahead" else ("real_time", "day_ahead")
        offered = (series for each in markets for series in self._day(each, day).offered)
        flagged = {hour for series in offered for hour, event in series.values.items() if event.self_scheduled}
        return [
            hour for hour in sorted(flagged) if (offer := self.in_place(market, hour)) and offer.terms.self_scheduled
        ]

    def need(self, evidence: Evidence, market: Market, hours: Iterable[Instant]) -> None:
        name = f"offer_submitted of {self._asset.resource}"
        for day, slots in by_day(hours):
            own = self._day(market, day)
            for series in (*own.offered, *own.adjusted):
                evidence.note(name, series, slots)
            if market == "day_ahead":
                evidence.need(f"day-ahead {name}", _NOTHING, [hour for hour in slots if hour not in own.by_hour])
                continue
            stamped = [
                h for h in slots if h not in own.by_hour or own.by_hour[h][0].submitted != effective_offer.ALWAYS
            ]
            if stamped:
                carried = self._day("day_ahead", day)
                for series in (*carried.offered, *carried.adjusted):
                    evidence.note(name, series, stamped)
                evidence.need(name, _NOTHING, [hour for hour in stamped if not self.real_time(hour)])

    def _own(self, market: Market, at: Instant) -> Offers:
        return self._day(market, day_of(at)).by_hour.get(hour_of(at), ())

    def _day(self, market: Market, day: Day) -> _MarketDay:
        if (market, day.name) not in self._days:
            self._days[market, day.name] = _MarketDay(self._asset, market, day)
        return self._days[market, day.name]


def _by_hour(
    offered: list[dict[Instant, OfferSubmitted]], adjusted: list[dict[Instant, OfferAdjusted]], sign: int
) -> dict[Instant, Offers]:
    by_hour: dict[Instant, list[Offer]] = {}
    converted: dict[int, Offer] = {}
    for series in offered:
        for hour, event in series.items():
            if id(event) not in converted:
                converted[id(event)] = effective_offer.submitted(event, sign)
            offer = converted[id(event)]
            for change in (changes[hour] for changes in adjusted if hour in changes):
                adjust = effective_offer.mitigated if change.cause == "mitigation" else effective_offer.cost_verified
                offer = adjust(offer, change, sign)
            by_hour.setdefault(hour, []).append(offer)
    return {hour: tuple(sorted(offers, key=lambda offer: offer.submitted)) for hour, offers in by_hour.items()}
