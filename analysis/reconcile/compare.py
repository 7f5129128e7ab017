"""Compares what reports state with what we settled."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from msgspec import structs

from tallywatt.analysis.daily import by_day, is_billed_daily
from tallywatt.analysis.reconcile.copies import disagreements_on
from tallywatt.analysis.reconcile.deadlines import correction_deadline
from tallywatt.analysis.reconcile.ledger import Ledger, our_value
from tallywatt.analysis.reconcile.matching import Customer, customer_of, newest, resources_of
from tallywatt.analysis.reconcile.result import (
    Agreement,
    Basis,
    Detail,
    Discrepancy,
    Finding,
    Reconciliation,
    ReportRead,
)
from tallywatt.analysis.statement import Selection
from tallywatt.engine.families import switches_named
from tallywatt.engine.lines import Line, LineKey, Quality
from tallywatt.engine.money import CENT, ZERO, cents
from tallywatt.engine.settled import Settled
from tallywatt.events.calendar import Instant, Month, hour_ending, period_named
from tallywatt.events.catalog.families import FamilySwitched
from tallywatt.events.catalog.stated import Stated
from tallywatt.events.errors import BadInput
from tallywatt.events.fields import check_numbers
from tallywatt.events.statements import Measure, StatedAmount, Statement
from tallywatt.tariff.rules import RULES

DEFAULT_TOLERANCE = CENT


@dataclass(frozen=True)
class _Pair:
    """A stated amount with the lines of ours that should add up to it."""

    stated: StatedAmount
    resources: Sequence[str]
    lines: Sequence[Line]
    in_report: bool = True
    foreign: bool = False  # The amount is another customer's.
    unidentified: str = ""  # What would tell whether the report has our resource under an asset id that we lack.

    @property
    def amount(self) -> Decimal:
        if not self.stated.measure.reason:
            return sum((line.amount for line in self.lines), cents(ZERO))
        return sum(self.hours.values(), cents(ZERO))

    @property
    def hours(self) -> dict[Instant, Decimal]:
        hours: dict[Instant, Decimal] = {}
        for part in (part for line in self.lines for part in line.parts):
            if self.stated.measure.reason in ("", part.reason):
                hours[part.hour] = hours.get(part.hour, 0) + part.amount
        return hours

    @property
    def quality(self) -> Quality:
        quality = Quality()
        for line in self.lines:
            quality = quality.combined(line.quality)
        return quality


def periods_of(statements: Sequence[Statement]) -> set[str]:
    return {period for statement in statements for _, period in statement.covers}


def switches_of(statements: Sequence[Statement]) -> list[FamilySwitched]:
    """Amounts of an optional family switch it on for their comparison, as loading its report would."""
    named = {line.partition(".")[0] for one in statements for measure, _ in one.covers for line in measure.lines}
    return [FamilySwitched(family=name, implied=True) for name in switches_named(RULES, named & RULES.families.keys())]


def reconcile(
    settled: Settled,
    statements: Sequence[Statement],
    tolerance: Decimal = DEFAULT_TOLERANCE,
    participant: str | None = None,
    visible: Collection[str] | None = None,
) -> Reconciliation:
    """The differences above `tolerance`, largest first, and after them the amounts that we cannot vouch for."""
    check_numbers("tolerance", [tolerance])
    if tolerance < 0:
        raise BadInput(f"the tolerance must be zero or more dollars, not {tolerance}")
    ledger, used = Ledger(settled, visible), newest(statements)
    compared = unconfirmed = 0
    found, notes, notices = [], {}, set[str]()
    agreed, days = [], set[tuple[str, str]]()
    for statement in used:
        says_whose = statement.amounts and all(stated.participant for stated in statement.amounts)
        customer = None if says_whose else customer_of(ledger, statement, participant, used)
        notes[id(statement)] = customer.note if customer else ""
        if customer and statement.day and not customer.foreign:
            days.add((customer.participant, statement.day))
        for pair in _pairs(ledger, statement, participant, customer):
            compared += 1
            notices.update(pair.quality.notices)
            if discrepancy := _discrepancy(ledger, pair, statement, tolerance):
                found.append(discrepancy)
            elif pair.quality.status == "incomplete":
                unconfirmed += 1
            else:
                agreed.append(_agreement(ledger, pair, statement))
    reports = [_read(one, notes.get(id(one))) for one in statements]
    at_odds = [one for whose, day in sorted(days) for one in disagreements_on(ledger, whose, day, tolerance)]
    found.sort(key=_order)
    return Reconciliation(tolerance, reports, compared, unconfirmed, found, tuple(sorted(notices)), agreed, at_odds)


def _read(one: Statement, note: str | None) -> ReportRead:
    """A report that was superseded has no note."""
    copies = any(isinstance(event, Stated) for event in one.inputs)
    return ReportRead(one.file, one.kind, one.day, one.version, one.customer_name, note is None, note or "", copies)


def _agreement(ledger: Ledger, pair: _Pair, statement: Statement) -> Agreement:
    stated = pair.stated
    names = (stated.participant, " + ".join(pair.resources), stated.asset, stated.measure.label, stated.period)
    return Agreement(*names, pair.amount, _as_money(stated.amount), _basis(ledger, pair), statement.file)


def _basis(ledger: Ledger, pair: _Pair) -> Basis:
    stated = pair.stated
    if pair.lines:
        return ledger.basis(pair.lines)
    worked = pair.resources and ledger.looked_at(stated.measure, stated.period, stated.participant, pair.resources)
    return "own data" if worked else "nothing"


def _order(one: Discrepancy) -> tuple[object, ...]:
    size = abs((one.ours or 0) - one.reported)
    if one.finding == "hours differ":
        size = max(abs(detail.ours - detail.reported) for detail in one.details if detail.item == "amount")
    return one.difference is None, -size, one.period, one.participant, one.resource, one.asset, one.line


def _pairs(ledger: Ledger, statement: Statement, chosen: str | None, customer: Customer | None) -> Iterator[_Pair]:
    if customer and customer.foreign:
        yield from (_Pair(stated, [], [], foreign=True) for stated in statement.amounts)
        return
    participants = {stated.participant for stated in statement.amounts if stated.participant}
    participants |= {customer.participant} if customer else set()
    if hidden := sorted(name for name in participants if name and not ledger.sees(name)):
        raise BadInput(f"{statement.file}: you have no access to the participant {hidden[0]!r}")
    matched: set[tuple[tuple[str, ...], LineKey]] = set()
    for stated in statement.amounts:
        stated = replace(stated, participant=stated.participant or (customer.participant if customer else ""))
        if chosen in (None, stated.participant):
            resources = [stated.resource] if stated.resource else []
            resources = resources_of(ledger, stated.asset, stated.period) if stated.asset else resources
            lines = [
                line
                for line in _ours(ledger, statement, stated.measure, stated.period, stated.participant)
                if (line.resource in resources or not stated.measure.by_resource)
                and stated.subaccount in (None, line.subaccount)
            ]
            matched.update((stated.measure.lines, line.key) for line in lines)
            yield _Pair(stated, resources, lines)
    for participant in sorted(name for name in participants if chosen in (None, name)):
        yield from _unreported(ledger, statement, participant, matched)


def _unreported(
    ledger: Ledger, statement: Statement, participant: str, matched: set[tuple[tuple[str, ...], LineKey]]
) -> Iterator[_Pair]:
    for measure, period in statement.covers:
        strangers = {one.asset for one in statement.amounts if one.asset and one.period == period}
        strangers = {asset for asset in strangers if not resources_of(ledger, asset, period)}
        identified = {one.resource for one in ledger.registrations(period) if one.iso_asset_id}
        left: dict[str, list[Line]] = {}
        for line in _ours(ledger, statement, measure, period, participant):
            if (measure.lines, line.key) not in matched:
                left.setdefault(line.resource if measure.by_resource else "", []).append(line)
        for resource, lines in left.items():
            matched.update((measure.lines, line.key) for line in lines)
            stated = StatedAmount(measure, period, ZERO, participant=participant)
            in_doubt = resource and strangers and resource not in identified
            doubt = (
                f"the iso_asset_id of {resource}, which may be the report's asset {min(strangers)}" if in_doubt else ""
            )
            yield _Pair(stated, [resource] if resource else [], lines, in_report=False, unidentified=doubt)


def _ours(ledger: Ledger, statement: Statement, measure: Measure, period: str, participant: str) -> list[Line]:
    """Where a statement has a month beside days of it, the month stands for what is not billed by the day."""
    lines = list(filter(Selection(lines=measure.lines).takes, ledger.lines_of(participant, period)))
    days = period_named(period).days
    if len(days) > 1 and any((measure, day.name) in statement.covers for day in days):
        return [line for line in by_day(lines) if line.period == period or not is_billed_daily(line.line, period)]
    return lines


def _discrepancy(ledger: Ledger, pair: _Pair, statement: Statement, tolerance: Decimal) -> Discrepancy | None:
    stated, ours, quality = pair.stated, pair.amount, pair.quality
    hours = list(_hours(pair, tolerance))
    differs = pair.foreign or abs(ours - stated.amount) > tolerance + stated.rounding
    if not (differs or hours):
        return None
    finding, missing = _finding(ledger, pair, differs)
    known = finding not in ("no events", "unknown asset", "other customer")
    confident = known and finding != "incomplete"
    details = sorted([*hours, *_determinants(ledger, pair)], key=lambda one: one.hour_ending) if known else []
    registered = [one for one in ledger.registrations(stated.period) if one.resource in pair.resources]
    deadline, deadline_for = correction_deadline(
        period_named(stated.period), stated.measure.lines, registered[0].kind if registered else None
    )
    return Discrepancy(
        participant=stated.participant,
        resource=" + ".join(pair.resources),
        asset=stated.asset or next((one.iso_asset_id for one in registered if one.iso_asset_id), ""),
        subaccount=stated.subaccount or "",
        line=stated.measure.label,
        period=stated.period,
        ours=ours if known else None,
        reported=_as_money(stated.amount),
        difference=_as_money(ours - stated.amount) if confident else None,
        finding=finding,
        status=quality.status if known else "incomplete",
        missing=missing,
        deadline=deadline,
        deadline_for=deadline_for,
        report=statement.file,
        lines=stated.measure.lines,
        resources=tuple(pair.resources),
        notices=quality.notices,
        rests_on=_basis(ledger, pair),
        details=details if confident else [structs.replace(detail, difference=None) for detail in details],
    )


def _finding(ledger: Ledger, pair: _Pair, differs: bool) -> tuple[Finding, str]:
    stated = pair.stated
    if pair.foreign:
        return "other customer", ""
    if stated.asset and not pair.resources:
        return "unknown asset", f"a resource_registered whose iso_asset_id is {stated.asset}"
    if pair.unidentified:
        return "incomplete", pair.unidentified
    if pair.quality.status == "incomplete":
        return "incomplete", "; ".join(pair.quality.missing_texts)
    if not pair.in_report:
        return "not in report", ""
    if pair.lines:
        return ("differs" if differs else "hours differ"), ""
    if unknown := next(filter(None, map(RULES.unknown_line, stated.measure.lines)), None):
        return "no events", f"a line of ours to compare it with ({unknown})"
    kinds = [RULES.lines.get(name) for name in stated.measure.lines]
    if off := {kind.family.switch for kind in kinds if kind} - {"", *ledger.switched_on}:
        return "no events", f"the family {min(off)}, which is switched off"
    monthly = all(kind and kind.period is Month and not is_billed_daily(kind.name, stated.period) for kind in kinds)
    if monthly and not isinstance(period_named(stated.period), Month):
        return "no events", f"an amount for the whole month, since {stated.measure.label} is not billed by the day"
    if ledger.looked_at(stated.measure, stated.period, stated.participant, pair.resources):
        return ("only in report" if differs else "hours differ"), ""
    whose = " + ".join(pair.resources) or stated.participant or "the participant"
    return "no events", f"events of {whose} in {stated.period} that could give rise to it"


def _hours(pair: _Pair, tolerance: Decimal) -> Iterator[Detail]:
    if pair.stated.hours and all(line.parts or not line.amount for line in pair.lines):
        ours = pair.hours
        for hour in sorted(ours.keys() | pair.stated.hours.keys()):
            own, theirs = ours.get(hour, cents(ZERO)), _as_money(pair.stated.hours.get(hour, ZERO))
            if abs(own - theirs) > tolerance:
                yield Detail(hour_ending(hour), "amount", own, theirs, own - theirs)


def _determinants(ledger: Ledger, pair: _Pair) -> Iterator[Detail]:
    """Those that disagree by more than a cent, or by a hundredth of a MWh, whatever the tolerance."""
    stated = pair.stated
    if stated.determinants:
        rows = ledger.rows(stated.measure, stated.period, stated.participant, pair.resources)
        for figure in stated.determinants:
            own = our_value(rows, figure)
            if own is not None and abs(own - figure.value) > CENT:
                own = _as_money(round(own, 3))
                hour = "" if figure.hour is None else hour_ending(figure.hour)
                yield Detail(hour, figure.heading, own, figure.value, own - figure.value)


def _as_money(amount: Decimal) -> Decimal:
    """With two decimals, unless the report gave more."""
    return cents(amount) if amount == cents(amount) else amount
