"""How a resource stands in each hour of its day in real time, whether or not the hour has come."""

from collections.abc import Iterator, Sequence
from operator import attrgetter

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, hour_of, instant, runs
from tallywatt.tariff.market import designations, effective_offer, parameters
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.effective_offer import Offers
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Orders
from tallywatt.tariff.market.runs import Run, offers_in_run
from tallywatt.tariff.market.schedule import Schedule, release_of
from tallywatt.tariff.ncpc.conditions import DayConditions
from tallywatt.tariff.ncpc.intervals import Rules, Stance


@kept()
class Stances:
    """For a resource with a commitment, no new reading changes it."""

    def __init__(self, sheet: Sheet) -> None:
        asset, schedule = sheet.get(Asset), sheet.get(Schedule)
        evidence = Evidence(asset.evidence, schedule.evidence)
        self.rules = rules_of(asset, evidence)
        self.always_on_line = not designations.earns_commitment_credit(asset.kind)
        self.runs: Sequence[Run] = () if self.always_on_line else schedule.runs
        self.by_hour: dict[Instant, list[Stance]] = {}
        # In order: a time, and an hour whose offer is needed once that time is past.
        self.offer_hours: list[tuple[Instant, Instant]] = []
        # Dispatch with no commitment in sight may still earn a dispatch credit, but not a sure one.
        self.lacks_commitment = False
        for run in self.runs:
            self._add(self._committed(sheet, run))
        self._add(self._uncommitted(sheet))
        self.end = max((one.end for each in self.by_hour.values() for one in each), default=0)
        # When the first stance with a ramp rate begins.
        self.ramps_from = min(
            (
                one.start
                for each in self.by_hour.values()
                for one in each
                if any(offer.terms.ramp_mw_per_minute for offer in one.offers)
            ),
            default=asset.day.end,
        )
        self.offer_hours.sort()
        self.by_hour = {hour: sorted(each, key=attrgetter("start")) for hour, each in sorted(self.by_hour.items())}
        self.evidence = evidence.condensed()

    def _add(self, stances: Iterator[Stance]) -> None:
        for stance in stances:
            self.by_hour.setdefault(hour_of(stance.start), []).append(stance)

    def _committed(self, sheet: Sheet, run: Run) -> Iterator[Stance]:
        asset, orders, day = sheet.get(Asset), sheet.get(Orders), sheet.day
        offers, sources = offers_in_run(sheet.get(OfferBook), "real_time", run, day)
        self.offer_hours += [(max(hour, run.start), hour) for hour in sources]
        if orders.reports(day):
            offers = {hour: self._with_early_release(sheet, each, hour) for hour, each in offers.items()}
        awards = {hour: award.reasons for hour, award in asset.cleared(day).values.items() if award.mw}
        named = [one for one in orders.issued(day) if one.market == "day_ahead" and not one.cancelled_at]
        day_ahead = {*awards, *(hour for one in named for hour in offers if hour_of(one.start) <= hour < one.end)}
        self_scheduled = sheet.get(Schedule).self_scheduled_hours("real_time", day)
        for start, end, commitment in run.on(day):
            if commitment.aborted_release is not None:
                continue
            covered = designations.day_ahead_covers_minimum(asset.designation(start))
            reasons = commitment.reasons if commitment.name else ()
            for hour in range(hour_of(start), end, HOUR):
                yield Stance(
                    max(hour, start),
                    min(hour + HOUR, end),
                    offers[hour],
                    commitment.decided,
                    commitment.end,
                    True,
                    covered and hour in day_ahead,
                    commitment.self_scheduled or hour in self_scheduled,
                    reasons or awards.get(hour, ()),
                )

    def _with_early_release(self, sheet: Sheet, offers: Offers, hour: Instant) -> Offers:
        """III.F.1(a)(vi): before the scheduled start, the lesser of the hour's own offer and the scheduled hour's."""
        for report in sheet.get(Orders).reports(sheet.day):
            scheduled = instant(report.scheduled_at)
            if hour_of(release_of(report)) <= hour < hour_of(scheduled):
                planned = sheet.get(OfferBook).in_place("real_time", scheduled)
                if planned:
                    self.offer_hours.append((0, hour_of(scheduled)))
                    return tuple(effective_offer.lesser(offer, planned) for offer in offers) or (planned,)
        return offers

    def _uncommitted(self, sheet: Sheet) -> Iterator[Stance]:
        offers = sheet.get(OfferBook)
        for span in runs(self._uncommitted_intervals(sheet), INTERVAL):
            for hour in range(hour_of(span.start), span.stop, HOUR):
                start, end = max(hour, span.start), min(hour + HOUR, span.stop)
                self.offer_hours.append((start, hour))
                yield Stance(start, end, offers.real_time(hour), None, hour + HOUR, self.always_on_line)

    def _uncommitted_intervals(self, sheet: Sheet) -> list[Instant]:
        if self.runs and self.rules.kind not in designations.DARDS:
            return []
        asset = sheet.get(Asset)
        if self.always_on_line:
            return list(asset.dispatch(asset.day).values)
        instructions = {} if self.runs else asset.dispatch(asset.day).values
        if instructions and not any(map(sheet.get(Orders).issued, map(asset.day.plus, (-1, 0, 1)))):
            offers, conditions = sheet.get(OfferBook), sheet.get(DayConditions)
            dispatched = [at for at, one in instructions.items() if one.mw > 0 and offers.real_time(at)]
            self.lacks_commitment = not all(conditions.at(at).postured for at in dispatched)
            return dispatched
        if not asset.consumes:
            return []
        schedule = sheet.get(Schedule)
        hours = sheet.get(DayConditions).by_hour.values()
        postured = [at for each in hours for at, one in each.items() if one.postured and not schedule.piece_at(at)]
        return [at for at in postured if at in asset.dispatch(asset.day).values]


def rules_of(asset: Asset, evidence: Evidence) -> Rules:
    return Rules(
        asset.kind,
        asset.floor,
        asset.losses,
        asset.registration is None or asset.registration.dispatchable,
        parameters.switch(asset.sheet, "ncpc.lost_opportunity_to_the_letter", asset.day, evidence),
    )
