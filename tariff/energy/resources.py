"""A resource's energy. Each owner's share of the MW is priced on its own, as ISO-NE does."""

from collections.abc import Mapping

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.events.calendar import Instant
from tallywatt.events.fields import Market
from tallywatt.tariff.energy import lines
from tallywatt.tariff.energy.entries import SETTLED, Leg, enter
from tallywatt.tariff.energy.pricing import priced
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.delivery import awards, delivery, owned_evidence, stakes, trades_energy
from tallywatt.tariff.market.hours import Profiles


@resource_rule(enters=[lines.DAY_AHEAD], posts=[SETTLED], when=trades_energy)
@kept()
def settle_day_ahead(sheet: Sheet) -> None:
    """III.3.2.1(f): what cleared, at the day-ahead price."""
    awarded = sheet.get(awards)
    _pay(sheet, lines.DAY_AHEAD, {hour: (mw,) for hour, mw in awarded.mw.items() if mw}, {}, awarded.evidence)


@resource_rule(enters=[lines.REAL_TIME, lines.DEMAND_REDUCTION], posts=[SETTLED], when=trades_energy)
def settle_real_time(sheet: Sheet) -> None:
    """III.3.2.1(g) and (h): what was delivered less what cleared, at the real-time price."""
    delivered = delivery(sheet, readings.ended_until(sheet, sheet.day.end))
    line = lines.DEMAND_REDUCTION if sheet.get(Asset).kind == "demand_response" else lines.REAL_TIME
    _pay(sheet, line, delivered.mw, sheet.get(awards).mw, delivered.evidence)


def _pay(sheet: Sheet, line: LineKind, mw: Profiles, scheduled: Mapping[Instant, MW], whole: Evidence) -> None:
    market: Market = "day_ahead" if line is lines.DAY_AHEAD else "real_time"
    for account, held in sheet.get(stakes).items():
        if not any(hour in stake.shares for stake in held for hour in mw):
            continue
        evidence, legs = owned_evidence(sheet, account, whole), []
        for location, zone, shares in held:
            if location:
                hours = [(hour, (mw[hour], scheduled.get(hour, ZERO), shares[hour])) for hour in mw if hour in shares]
                undivided = line is lines.DEMAND_REDUCTION
                found = priced(sheet, (line, account, zone), market, location, hours, evidence, whole=undivided)
                legs.append(Leg(location, found))
        enter(sheet, line, account, sheet.unit.subject, legs, evidence)
