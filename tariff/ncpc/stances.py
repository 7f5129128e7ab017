"""How a resource stands in each interval of its day in real time, whether or not the interval has come."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import Price
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, INTERVALS_PER_HOUR, Instant, hour_of, instant, runs
from tallywatt.events.catalog.operations import ResourceStarted
from tallywatt.events.catalog.resources import Kind
from tallywatt.tariff.market import designations, effective_offer, orders, parameters, readings, self_schedules
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.effective_offer import EffectiveOffer, Offers
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Orders, Reasons
from tallywatt.tariff.market.runs import Run, offers_in_run
from tallywatt.tariff.market.schedule import Schedule, piece_at
from tallywatt.tariff.ncpc.conditions import Conditions, DayConditions


class Traits(NamedTuple):
    """What holds for the resource all day."""

    kind: Kind
    consumes: bool
    floor: Price
    losses: Decimal
    dispatchable: bool
    to_the_letter: bool  # The parameter `ncpc.lost_opportunity_to_the_letter`.


class Stance(NamedTuple):
    """The offers and the commitment under which the resource stands."""

    offers: Offers
    committed_at: Instant | None  # None for a kind that is always on line, or with no commitment.
    period_end: Instant
    committed: bool = True
    day_ahead: bool = False  # III.F.2.2.2.8 applies.
    self_scheduled: bool = False
    reasons: Reasons = ()


def traits_of(sheet: Sheet, evidence: Evidence) -> Traits:
    asset = sheet.get(Asset)
    dispatchable = asset.registration is None or asset.registration.dispatchable
    letter = parameters.switch(sheet, "ncpc.lost_opportunity_to_the_letter", asset.day, evidence)
    return Traits(asset.kind, asset.consumes, self_schedules.floor(sheet, evidence), asset.losses, dispatchable, letter)


def offer_for(stance: Stance, at: Instant, conditions: Conditions, traits: Traits) -> EffectiveOffer:
    committed_at = at if stance.committed_at is None else stance.committed_at
    offer = effective_offer.effective_offer(
        stance.offers, committed_at, at, stance.period_end, conditions.emergency, conditions.audited
    )
    if stance.self_scheduled or offer.terms.self_scheduled:
        offer = self_schedules.real_time(offer, traits.floor, traits.consumes)
    if offer.terms.self_dispatch_mw:
        offer = self_schedules.self_dispatched(offer, offer.terms.self_dispatch_mw, traits.floor)
    return offer


@kept()
class Stances:
    """For a resource with a commitment, no new reading changes it."""

    def __init__(self, sheet: Sheet) -> None:
        asset, schedule = sheet.get(Asset), sheet.get(Schedule)
        evidence = Evidence(asset.evidence, schedule.evidence)
        self.traits = traits_of(sheet, evidence)
        self.always_on_line = not designations.earns_commitment_credit(asset.kind)
        self.runs: Sequence[Run] = () if self.always_on_line else schedule.runs
        self.by_hour: dict[Instant, list[Stance | None]] = {}  # One for each interval of the hour.
        self.end: Instant = 0  # Of the last stance.
        self.ramps_from = asset.day.end  # When the first stance with a ramp rate begins.
        # In order: a time, and an hour whose offer is needed once that time is past.
        self.offer_hours: list[tuple[Instant, Instant]] = []
        # Dispatch with no commitment in sight may still earn a dispatch credit, but not a sure one.
        self.lacks_commitment = False
        for run in self.runs:
            self._add_committed(sheet, run, evidence)
        for span in runs(self._uncommitted(sheet, evidence), INTERVAL):
            for hour in range(hour_of(span.start), span.stop, HOUR):
                self.offer_hours.append((max(hour, span.start), hour))
                stance = Stance(sheet.get(OfferBook).real_time(hour), None, hour + HOUR, self.always_on_line)
                self._add(hour, span.start, span.stop, stance)
        self.offer_hours.sort()
        self.by_hour = dict(sorted(self.by_hour.items()))
        self.evidence = evidence.condensed()

    def _add(self, hour: Instant, start: Instant, end: Instant, stance: Stance) -> None:
        """In the part of the hour from `start` to `end`."""
        start, end = max(hour, start), min(hour + HOUR, end)
        first, last = (start - hour) // INTERVAL, (end - hour) // INTERVAL
        self.by_hour.setdefault(hour, [None] * INTERVALS_PER_HOUR)[first:last] = [stance] * (last - first)
        self.end = max(self.end, end)
        if start < self.ramps_from and any(offer.terms.ramp_mw_per_minute for offer in stance.offers):
            self.ramps_from = start

    def _add_committed(self, sheet: Sheet, run: Run, evidence: Evidence) -> None:
        asset, day = sheet.get(Asset), sheet.day
        offers, sources = offers_in_run(sheet.get(OfferBook), "real_time", run, day, evidence)
        self.offer_hours += [(max(hour, run.start), hour) for hour in sources]
        if reports := orders.start_reports(sheet, day, evidence):
            offers = {hour: self._with_early_release(sheet, reports, each, hour) for hour, each in offers.items()}
        awards = {hour: award.reasons for hour, award in readings.cleared(sheet, day).values.items() if award.mw}
        named = [one for one in sheet.get(Orders, day).issued if one.market == "day_ahead" and not one.cancelled_at]
        day_ahead = {*awards, *(hour for one in named for hour in offers if hour_of(one.start) <= hour < one.end)}
        self_scheduled = self_schedules.self_scheduled_hours(sheet, "real_time", day, evidence)
        for start, end, commitment in run.on(day):
            if commitment.aborted_release is not None:
                continue
            covered = designations.day_ahead_covers_minimum(asset.designation(start))
            reasons = commitment.reasons if commitment.name else ()
            for hour in range(hour_of(start), end, HOUR):
                stance = Stance(
                    offers[hour],
                    committed_at=commitment.decided,
                    period_end=commitment.end,
                    day_ahead=covered and hour in day_ahead,
                    self_scheduled=commitment.self_scheduled or hour in self_scheduled,
                    reasons=reasons or awards.get(hour, ()),
                )
                self._add(hour, start, end, stance)

    def _with_early_release(self, sheet: Sheet, reports: list[ResourceStarted], own: Offers, hour: Instant) -> Offers:
        """III.F.1(a)(vi): before the scheduled start, the lesser of the hour's own offer and the scheduled hour's."""
        for report in reports:
            scheduled = instant(report.scheduled_at)
            early = hour_of(orders.release_of(report)) <= hour < hour_of(scheduled)
            if early and (planned := sheet.get(OfferBook).in_place("real_time", scheduled)):
                self.offer_hours.append((0, hour_of(scheduled)))
                lesser = tuple(effective_offer.lesser(offer, planned) for offer in own)
                return lesser or sheet.get(OfferBook).adjusted("real_time", hour, (planned,))
        return own

    def _uncommitted(self, sheet: Sheet, evidence: Evidence) -> list[Instant]:
        """The intervals that can earn a dispatch credit outside any commitment."""
        if self.runs and not self.traits.consumes:
            return []
        day, book, conditions = sheet.day, sheet.get(OfferBook), sheet.get(DayConditions)
        if self.always_on_line:
            regulating = [at for each in conditions.by_hour.values() for at, one in each.items() if one.regulating]
            return [*readings.dispatch(sheet, day).values, *regulating]
        if not self.runs and (instructions := readings.dispatch(sheet, day).values):
            for near in (sheet.get(Orders, day.plus(days)) for days in (-1, 0, 1)):
                evidence.include(near.evidence)
                if near.issued:
                    break
            else:
                dispatched = [at for at, one in instructions.items() if one.mw > 0 and book.real_time(at)]
                self.lacks_commitment = not all(conditions.at(at).postured for at in dispatched)
                return dispatched
        held = [at for each in conditions.by_hour.values() for at, one in each.items() if one.postured]
        held = [at for at in held if self.traits.consumes and not piece_at(sheet, at, evidence)]
        return [at for at in held if at in readings.dispatch(sheet, day).values]
