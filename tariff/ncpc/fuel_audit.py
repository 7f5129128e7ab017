"""The part of `ncpc.commitment` that pays for an audit on a higher-priced fuel: III.F.2.2.2.8(c)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.calendar import Instant, describe, eastern, hour_of, instant
from tallywatt.events.catalog.operations import AuditConducted, AuditFuel
from tallywatt.tariff.market import curves, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import GENERATORS
from tallywatt.tariff.market.effective_offer import Offer
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.ncpc.apportionment import dollars
from tallywatt.tariff.ncpc.conditions import episodes
from tallywatt.tariff.ncpc.real_time import RealTime


class FuelCompensation(NamedTuple):
    """Rates in $/h."""

    mw: MW
    energy: Dollars
    no_load: Dollars


def fuel_compensation(fuel: AuditFuel, day_ahead: Offer, metered_mw: MW, economic_mw: MW) -> FuelCompensation:
    """III.F.2.2.2.8(c)(i) and (ii): what the audit's fuel costs above the day-ahead offer and Reference Levels."""
    mw = min(metered_mw, economic_mw)
    covered = curves.cost(day_ahead.curve, mw)
    if fuel.reference_blocks:
        covered = max(covered, curves.cost(curves.from_blocks(fuel.reference_blocks), mw))
    energy = curves.cost(curves.from_blocks(fuel.blocks), mw) - covered
    return FuelCompensation(mw, max(energy, ZERO), max(fuel.no_load_fee - day_ahead.no_load_fee, ZERO))


class Compensation(NamedTuple):
    audit: AuditConducted
    intervals: Mapping[Instant, FuelCompensation]
    start_up_fee: Dollars
    by_hour: Mapping[Instant, Dollars]


def compensations(sheet: Sheet, evidence: Evidence) -> Sequence[Compensation]:
    asset = sheet.get(Asset)
    if asset.kind not in GENERATORS:
        return ()
    audits = episodes(sheet, AuditConducted, asset.day.start, evidence)
    return [_compensation(sheet, audit, audit.fuel, evidence) for audit in audits if audit.fuel]


def working(paid: Compensation) -> Working:
    return Working(
        f"Audit on a higher-priced fuel, {describe(instant(paid.audit.start), instant(paid.audit.end))}",
        cents(sum(paid.by_hour.values(), ZERO)),
        "III.F.2.2.2.8(c)",
        f"Extra energy and no-load cost in the cleared hours + additional Start-Up Fee {figure(paid.start_up_fee)}",
        rows=[
            {"start": eastern(at), "mw": mw, "energy": cents(dollars(energy)), "no_load": cents(dollars(no_load))}
            for at, (mw, energy, no_load) in paid.intervals.items()
        ],
    )


def _compensation(sheet: Sheet, audit: AuditConducted, fuel: AuditFuel, evidence: Evidence) -> Compensation:
    asset, offers = sheet.get(Asset), sheet.get(OfferBook)
    audited = audit.intervals()
    intervals: dict[Instant, FuelCompensation] = {}
    by_hour: dict[Instant, Dollars] = {}
    for at, interval in sorted(sheet.get(RealTime).intervals.values.items()):
        if at in audited and readings.cleared_mw(sheet, at):
            offers.need(evidence, "day_ahead", (hour_of(at),))
            if offer := offers.in_place("day_ahead", at):
                extra = intervals[at] = fuel_compensation(fuel, offer, interval.metered_mw, interval.point.mw)
                by_hour[hour_of(at)] = by_hour.get(hour_of(at), ZERO) + dollars(extra.energy + extra.no_load)
    fee = fuel.additional_start_up_fee if by_hour and audited.start >= asset.day.start else ZERO
    if fee:
        by_hour[min(by_hour)] += fee
    return Compensation(audit, intervals, fee, by_hour)
