"""The five-minute credits: `ncpc.dispatch`, `ncpc.lost_opportunity` and `ncpc.rapid_response`."""

from collections.abc import Iterator
from functools import partial

from tallywatt.engine.money import ZERO, cents
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import HOUR, Instant, describe, eastern
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.ncpc import lines
from tallywatt.tariff.ncpc.apportionment import Apportioned, dollars
from tallywatt.tariff.ncpc.entry import Determinants, enter
from tallywatt.tariff.ncpc.intervals import Interval, IntervalLine, SettledHour
from tallywatt.tariff.ncpc.real_time import RealTime

# For each line: its name, its formula, and why it is zero when no interval qualifies.
_WORDS: dict[IntervalLine, tuple[str, str, str]] = {
    "dispatch": (
        "Real-Time Dispatch NCPC Credit",
        "Sum over the intervals of max(0, cost − revenue)",
        "No eligible interval had both its instruction and its output above the Economic Dispatch Point",
    ),
    "lost_opportunity": (
        "Real-Time Dispatch Lost Opportunity Cost NCPC Credit",
        "Sum over the intervals of max(0, best net − actual net − rapid response credit)",
        "No eligible interval had its instruction below the Economic Dispatch Point",
    ),
    "rapid_response": (
        "Rapid Response Pricing Opportunity Cost NCPC Credit",
        "Sum over the intervals of max(0, best net − actual net − dispatch credit)",
        "The resource was not eligible in any rapid-response pricing interval",
    ),
}


def settle(sheet: Sheet) -> None:
    asset, real_time = sheet.get(Asset), sheet.get(RealTime)
    if not real_time.committed_hours:
        return
    amounts: dict[IntervalLine, Apportioned] = {line: {} for line in _WORDS}
    for hour, settled in real_time.notable.items():
        for (line, reasons), rate in settled.rates.items():
            amounts[line][hour, reasons] = dollars(rate)
    for line in _lines(real_time, bool(amounts["dispatch"])):
        evidence = real_time.evidence_for(*((line, "rapid_response") if line == "lost_opportunity" else (line,)))
        if real_time.lacks_commitment:
            evidence.legacy_miss(f"commitment_issued of {asset.resource}")
        working = partial(_working, line, _section(line, asset.consumes), real_time.hours)
        determinants = partial(_determinants, real_time.hours) if line == "dispatch" else dict
        enter(
            sheet,
            getattr(lines, line.upper()),
            amounts[line],
            real_time.committed_hours,
            evidence,
            working,
            determinants,
        )


def _lines(real_time: RealTime, has_dispatch_credit: bool) -> Iterator[IntervalLine]:
    if real_time.rules.kind != "dard" and (has_dispatch_credit or not real_time.lacks_commitment):
        yield "dispatch"
    if real_time.rules.dispatchable and not real_time.lacks_commitment:
        yield "lost_opportunity"
        if not real_time.rapid_response.keys().isdisjoint(real_time.hours):
            yield "rapid_response"


def _section(line: IntervalLine, consumes: bool) -> str:
    dispatch = "III.F.2.2.4" if consumes else "III.F.2.2.3"
    return {"dispatch": dispatch, "lost_opportunity": "III.F.2.2.5", "rapid_response": "III.F.2.3.10"}[line]


def _determinants(hours: dict[Instant, SettledHour]) -> Determinants:
    paid = {hour: [one.dispatch for one in each.intervals.values() if one.dispatch] for hour, each in hours.items()}
    return {
        hour: {
            "cost": cents(dollars(sum((credit.cost for credit in credits), ZERO))),
            "revenue": cents(dollars(sum((credit.revenue for credit in credits), ZERO))),
        }
        for hour, credits in paid.items()
        if credits
    }


def _working(line: IntervalLine, section: str, hours: dict[Instant, SettledHour]) -> Working:
    label, formula, why_zero = _WORDS[line]
    parts = []
    for hour, settled in hours.items():
        if rows := [row for interval in settled.intervals.values() for row in _row(line, interval)]:
            rate = sum((rate for (each, _), rate in settled.rates.items() if each == line), ZERO)
            parts.append(Working(describe(hour, hour + HOUR), cents(dollars(rate)), section, formula, rows=rows))
    return Working(label, None, section, "" if parts else why_zero, parts)


def _row(line: IntervalLine, interval: Interval) -> Iterator[Row]:
    row: Row = {
        "start": eastern(interval.start),
        "dispatch_mw": interval.desired_mw,
        "economic_mw": interval.point.mw if interval.point else None,
        "meter_mw": interval.metered_mw,
        "price": interval.price,
    }
    forgone = interval.lost_opportunity if line == "lost_opportunity" else interval.rapid_response
    if line == "dispatch" and (paid := interval.dispatch):
        rates = {"cost": paid.cost, "revenue": paid.revenue, "credit": paid.amount}
        yield {**row, "eligible_mw": paid.mw, **{name: cents(dollars(rate)) for name, rate in rates.items()}}
    elif line != "dispatch" and forgone:
        rates = {"best_net": forgone.best_net, "actual_net": forgone.actual_net}
        rates |= {"other_credit": forgone.offset, "credit": forgone.amount}
        yield {**row, "best_mw": forgone.best_mw, **{name: cents(dollars(rate)) for name, rate in rates.items()}}
