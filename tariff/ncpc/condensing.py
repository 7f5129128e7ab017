"""Real-Time Synchronous Condensing NCPC Credits: III.F.2.3.5."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, day_of, describe, hour_of
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.catalog.operations import CondensingInstructed
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Reasons
from tallywatt.tariff.ncpc.apportionment import dollars
from tallywatt.tariff.ncpc.entry import enter, was_scheduled, without_revenue
from tallywatt.tariff.ncpc.lines import CONDENSING

_Offered = Mapping[tuple[Instant, Reasons], tuple[Sequence[Dollars], Sequence[Dollars]]]


def credit(hourly_prices: Iterable[Dollars], start_up_fees: Iterable[Dollars]) -> Dollars:
    """III.F.2.3.5.2 and III.F.2.3.5.3: each interval at the price to condense, and each start from offline."""
    return dollars(sum(hourly_prices, ZERO)) + sum(start_up_fees, ZERO)


@resource_rule(enters=[CONDENSING], when=was_scheduled)
@kept()
def settle(sheet: Sheet) -> None:
    asset, offers, day = sheet.get(Asset), sheet.get(OfferBook), sheet.day
    facts = readings.records(sheet, CondensingInstructed, day)
    if not facts:
        return
    evidence = Evidence(asset.evidence)
    episodes = sorted(map(evidence.use, facts), key=lambda episode: episode.start)
    condensed: dict[Instant, CondensingInstructed] = {}
    for episode in episodes:
        for at in day.intervals:
            if at in episode.intervals():
                condensed.setdefault(at, episode)
    due = readings.ended_until(sheet, max(condensed) + INTERVAL)
    if due <= max(condensed):
        evidence.mark_provisional()
    offered: dict[tuple[Instant, Reasons], tuple[list[Dollars], list[Dollars]]] = {}
    is_priced = False
    for at, episode in sorted(condensed.items()):
        if at < due and (offer := offers.in_place("real_time", at)):
            prices, fees = offered.setdefault((hour_of(at), episode.reasons), ([], []))
            is_priced |= offer.terms.offers_to_condense()
            prices.append(offer.terms.condensing_price)
            if episode.from_offline and at == episode.intervals().start and not _was_condensing(sheet, at - INTERVAL):
                fees.append(offer.terms.condensing_start_up_fee)
    offers.need(evidence, "real_time", sorted({hour_of(at) for at in condensed if at < due}))
    amounts = {key: credit(*parameters) for key, parameters in offered.items()}
    if amounts and not is_priced:
        words = f"condensing_price in the offer_submitted of {asset.resource}"
        evidence.miss(Wanted(OfferSubmitted, asset.resource, words), day)
    hours, working = set(map(hour_of, condensed)), partial(_working, offered, amounts)
    enter(sheet, CONDENSING, amounts, hours, evidence, working, partial(without_revenue, amounts))


def _was_condensing(sheet: Sheet, at: Instant) -> bool:
    return any(at in fact.value.intervals() for fact in readings.records(sheet, CondensingInstructed, day_of(at)))


def _working(offered: _Offered, amounts: Mapping[tuple[Instant, Reasons], Dollars]) -> Working:
    parts = [
        Working(
            describe(hour, hour + HOUR),
            cents(amounts[hour, reasons]),
            "III.F.2.3.5.2",
            f"{len(prices)} intervals, whose hourly prices add up to {figure(sum(prices, ZERO))}, ÷ 12"
            f" + start-up fee {figure(sum(fees, ZERO))}",
        )
        for (hour, reasons), (prices, fees) in offered.items()
    ]
    formula = "" if parts else "No interval of condensing has ended with its offer known"
    return Working("Real-Time Synchronous Condensing NCPC Credit", None, "III.F.2.3.5", formula, parts)
