"""Priced hours as a statement line, with its working, its table and its posting for the pools."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind, Part
from tallywatt.engine.money import ZERO, Dollars, cents, shown
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Board
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import Instant, eastern
from tallywatt.tariff.energy import lines
from tallywatt.tariff.energy.pricing import Amounts, PricedHour, amounts_of, summed
from tallywatt.tariff.market.owners import Owner

_FIVE_MINUTES_FROM = date(2017, 3, 1)
_TITLES = ("Energy component", "Congestion component", "Loss component", "At the whole price")


class Settled(Struct, frozen=True, array_like=True):
    """One line's amounts by hour."""

    reduction: bool  # Whether it is the credit for demand reduction, which has a pool of its own.
    hourly: list[tuple[Instant, Amounts]]


SETTLED = Board("energy.settled", Settled)  # By day, in market scope only.


class Leg(NamedTuple):
    """What a line settles at one location."""

    location: str
    hours: Sequence[PricedHour]
    odd_cents: Mapping[Instant, Amounts] = {}  # From rounding the participant's subaccounts together.

    def amounts(self) -> Iterator[tuple[Instant, Amounts]]:
        yield from ((one.part.hour, one.amounts) for one in self.hours)
        yield from self.odd_cents.items()


def enter(
    sheet: Sheet,
    line: LineKind,
    account: Owner,
    name: str,
    legs: Sequence[Leg],
    evidence: Evidence,
    sources: Sequence[Working] = (),
) -> None:
    """`name` is that of the resource or transaction, if the line has one. `sources` show where its MW come from."""
    if not sheet.is_past(sheet.day.end):
        evidence.mark_provisional()
    if line is not lines.DAY_AHEAD and sheet.day.date < _FIVE_MINUTES_FROM:
        evidence.notice("Before 2017-03-01, ISO-NE settled real-time energy by the hour.")
    parts = _parts(legs)
    amount = sum([part.amount for part in parts], ZERO)
    sheet.add(
        line,
        participant=account[0],
        subaccount=account[1],
        resource=name,
        amount=amount,
        parts=parts,
        evidence=evidence,
        working=partial(_working, line, amount, legs, sources),
    )
    sheet.tabulate("energy", partial(_table, line, account, name, legs, evidence))
    if sheet.scope == "market":
        hourly = [pair for leg in legs for pair in leg.amounts()]
        sheet.post(SETTLED, sheet.day, Settled(line is lines.DEMAND_REDUCTION, hourly), evidence)


def _parts(legs: Sequence[Leg]) -> list[Part]:
    parts = [one.part for leg in legs for one in leg.hours]
    if len({leg.location for leg in legs}) == 1 and not any(leg.odd_cents for leg in legs):
        return parts
    hourly: dict[Instant, Dollars] = defaultdict(Dollars)
    for leg in legs:
        for hour, amounts in leg.amounts():
            hourly[hour] += amounts.total
    return [Part(hour, amount) for hour, amount in sorted(hourly.items())]


def _working(line: LineKind, amount: Dollars, legs: Sequence[Leg], sources: Sequence[Working]) -> Working:
    totals = summed([amounts for leg in legs for _, amounts in leg.amounts()])
    rows = [row for leg in legs for row in _interval_rows(line, leg)]
    if not rows:
        return Working(line.title, amount, line.section, "No interval is known to have MW to settle", inputs=sources)
    formula = "mw × price" if line is lines.DAY_AHEAD else "deviation_mw × price / 12"
    formula += ", rounded for each component, location and interval, then summed"
    if any(leg.odd_cents for leg in legs):
        formula += ", with the odd cents from rounding the participant's subaccounts together"
    divided = any(row["energy_price"] is not None for row in rows)
    listed = (divided, divided, divided, bool(totals.whole) or not divided)
    parts = [Working(title, cents(value)) for title, value, show in zip(_TITLES, totals, listed, strict=True) if show]
    return Working(line.title, amount, line.section, formula, parts, sources, rows)


def _interval_rows(line: LineKind, leg: Leg) -> Iterator[Row]:
    for one in leg.hours:
        _, scheduled, share = one.inputs.held
        for at, mw, lmp, components in one.inputs.intervals():
            yield {
                "location": leg.location,
                "start": eastern(at),
                **({"day_ahead_mw": shown(scheduled * share)} if line is not lines.DAY_AHEAD else {}),
                "mw" if line is lines.DAY_AHEAD else "deviation_mw": shown(mw),
                "lmp": lmp,
                "energy_price": components.energy if components else None,
                "congestion_price": components.congestion if components else None,
                "loss_price": components.loss if components else None,
                "amount": None if lmp is None else sum(amounts_of(mw, lmp, components, len(one.inputs.lmps)), ZERO),
            }


def _table(line: LineKind, account: Owner, name: str, legs: Sequence[Leg], evidence: Evidence) -> Iterator[Row]:
    whose = {"participant": account[0], "subaccount": account[1], "resource": name, "line": line.name}
    status = evidence.quality().status
    for leg in legs:
        hours = {one.part.hour: one for one in leg.hours}
        for hour in sorted({*hours, *leg.odd_cents}):
            one = hours.get(hour)
            amounts = summed([one.amounts if one else Amounts(), leg.odd_cents.get(hour, Amounts())])
            mwh = sum((mw for _, mw, _, _ in one.inputs.intervals()), ZERO) / len(one.inputs.lmps) if one else ZERO
            dollars = {column: cents(value) for column, value in amounts._asdict().items()}
            where: Row = {"location": leg.location, "hour_start": eastern(hour)}
            yield {**whose, **where, "mwh": shown(mwh), **dollars, "amount": cents(amounts.total), "status": status}
