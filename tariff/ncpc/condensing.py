"""The line `ncpc.condensing`."""

from collections.abc import Mapping, Sequence
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, day_of, describe, hour_of
from tallywatt.events.catalog.operations import CondensingInstructed
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.ncpc import lines
from tallywatt.tariff.ncpc.apportionment import Reasons
from tallywatt.tariff.ncpc.entry import enter
from tallywatt.tariff.ncpc.formulas import condensing

_Offered = Mapping[tuple[Instant, Reasons], tuple[Sequence[Dollars], Sequence[Dollars]]]


def settle(sheet: Sheet) -> None:
    asset, offers, day = sheet.get(Asset), sheet.get(OfferBook), sheet.day
    facts = asset.records(CondensingInstructed, day)
    if not facts:
        return
    evidence = Evidence(asset.evidence)
    episodes = sorted(map(evidence.use, facts), key=lambda episode: episode.start)
    condensed: dict[Instant, CondensingInstructed] = {}
    for episode in episodes:
        for at in day.intervals:
            if at in episode.intervals():
                condensed.setdefault(at, episode)
    due = asset.due_until(max(condensed) + INTERVAL)
    if due <= max(condensed):
        evidence.mark_provisional()
    offered: dict[tuple[Instant, Reasons], tuple[list[Dollars], list[Dollars]]] = {}
    for at, episode in sorted(condensed.items()):
        if at < due and (offer := offers.in_place("real_time", at)):
            prices, fees = offered.setdefault((hour_of(at), episode.reasons), ([], []))
            prices.append(offer.terms.condensing_price)
            if episode.from_offline and at == episode.intervals().start and not _was_condensing(asset, at - INTERVAL):
                fees.append(offer.terms.condensing_start_up_fee)
    offers.need(evidence, "real_time", sorted({hour_of(at) for at in condensed if at < due}))
    amounts = {key: condensing.credit(*parameters) for key, parameters in offered.items()}
    hours, working = set(map(hour_of, condensed)), partial(_working, offered, amounts)
    enter(sheet, lines.CONDENSING, amounts, hours, evidence, working)


def _was_condensing(asset: Asset, at: Instant) -> bool:
    return any(at in fact.value.intervals() for fact in asset.records(CondensingInstructed, day_of(at)))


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
