"""A resource's energy. Each owner's share of the MW is priced on its own, as ISO-NE does."""

from collections.abc import Mapping
from typing import TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.events.calendar import HOUR, Instant, hour_of
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.tariff.energy import lines
from tallywatt.tariff.energy.entries import SETTLED, Leg, enter
from tallywatt.tariff.energy.pricing import priced
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.delivery import awards, delivery, ended_delivery, owned_evidence, stakes, trades_energy
from tallywatt.tariff.market.hours import Profiles, ended_stretch
from tallywatt.tariff.market.owners import Owner

_Priced: TypeAlias = dict[Owner, tuple[list[Leg], Evidence]]


@resource_rule(enters=[lines.DAY_AHEAD], posts=[SETTLED], when=trades_energy)
@kept()
def settle_day_ahead(sheet: Sheet) -> None:
    """III.3.2.1(f): what cleared, at the day-ahead price."""
    awarded = sheet.get(awards)
    cleared = {hour: (mw,) for hour, mw in awarded.mw.items() if mw}
    for account, (legs, evidence) in _priced(sheet, lines.DAY_AHEAD, cleared, {}, awarded.evidence).items():
        enter(sheet, lines.DAY_AHEAD, account, sheet.unit.subject, legs, evidence)


@resource_rule(enters=[lines.REAL_TIME, lines.DEMAND_REDUCTION], posts=[SETTLED], when=trades_energy)
def settle_real_time(sheet: Sheet) -> None:
    """III.3.2.1(g) and (h): what was delivered less what cleared, at the real-time price."""
    line, ended, running = _real_time_line(sheet), sheet.get(_ended_hours), {}
    now = readings.ended_until(sheet, sheet.day.end)
    if now > sheet.day.start and now % HOUR:
        delivered = delivery(sheet, now, since=hour_of(now))
        running = _priced(sheet, line, delivered.mw, sheet.get(awards).mw, delivered.evidence)
    for account in sorted(ended | running):
        parts = [each[account] for each in (ended, running) if account in each]
        legs, evidence = [leg for own, _ in parts for leg in own], Evidence(*[own for _, own in parts])
        if sheet.get(_skips_a_day):
            evidence.notice(f"With no reading on {sheet.day.plus(-1)}, the resource is taken to be idle all that day.")
        enter(sheet, line, account, sheet.unit.subject, legs, evidence)


@kept(compared=True)
def _skips_a_day(sheet: Sheet) -> bool:
    """A day with no readings has no line of its own, so the next day's tells of the gap."""

    def is_read(back: int) -> bool:
        return bool(sheet.series(MeterRead, readings.book(sheet, sheet.day.plus(-back))))

    return _real_time_line(sheet) is lines.REAL_TIME and not is_read(1) and is_read(2)


@kept(within=ended_stretch)
def _ended_hours(sheet: Sheet) -> _Priced:
    """Most bursts bring nothing new about these."""
    delivered = sheet.get(ended_delivery)
    found = _priced(sheet, _real_time_line(sheet), delivered.mw, sheet.get(awards).mw, delivered.evidence)
    return {account: (legs, evidence.condensed()) for account, (legs, evidence) in found.items()}


def _real_time_line(sheet: Sheet) -> LineKind:
    return lines.DEMAND_REDUCTION if sheet.get(Asset).kind == "demand_response" else lines.REAL_TIME


def _priced(sheet: Sheet, line: LineKind, mw: Profiles, scheduled: Mapping[Instant, MW], whole: Evidence) -> _Priced:
    found: _Priced = {}
    for account, held in sheet.get(stakes).items():
        for location, zone, shares in held:
            if hours := [(hour, (mw[hour], scheduled.get(hour, ZERO), shares[hour])) for hour in mw if hour in shares]:
                legs, evidence = found.get(account) or found.setdefault(
                    account, ([], owned_evidence(sheet, account, whole))
                )
                if location:
                    legs.append(Leg(location, priced(sheet, line, (account, zone), location, hours, evidence)))
    return found
