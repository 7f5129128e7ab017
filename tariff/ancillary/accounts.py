"""The ancillary amounts that no registered resource accounts for: imports, exports, and the assets in a report."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind
from tallywatt.engine.money import MW, ZERO, cents
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.engine.working import Row
from tallywatt.events.calendar import HOUR, Instant
from tallywatt.events.catalog.ancillary import AncillaryStated
from tallywatt.events.catalog.instructions import DayAheadCleared
from tallywatt.events.catalog.load import ENERGY_OBLIGATIONS_SHELF
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.catalog.stated import STATED_SHELF
from tallywatt.events.catalog.transactions import TRANSACTIONS_SHELF
from tallywatt.events.facts import Wanted
from tallywatt.tariff.ancillary import formulas, lines
from tallywatt.tariff.market import ancillary, disagreements
from tallywatt.tariff.market.customers import Copy, copies
from tallywatt.tariff.market.designations import SUPPLIERS
from tallywatt.tariff.market.hours import mwh
from tallywatt.tariff.market.owners import Owner, Owners, total
from tallywatt.tariff.market.position import Sourced
from tallywatt.tariff.market.positions import account_positions
from tallywatt.tariff.market.products import Earnings, Priced, credit_of, joined, post_pooled, working
from tallywatt.tariff.market.registrations import is_asset, registry

_TRADES = {"import": lines.IMPORT, "export": lines.EXPORT}
_OFFER_ASSUMED = "Each import is taken to have been offered again in real time, which ISO-NE appears to require."
_LESSER_TAKEN = "An import is paid on the lesser of its cleared and its real-time offered MW, which no sample confirms."


class _Earned(NamedTuple):
    line: LineKind
    account: Owner
    resource: str
    earnings: Earnings


@pool_step(
    "ancillary.accounts",
    each_day(ENERGY_OBLIGATIONS_SHELF, TRANSACTIONS_SHELF, STATED_SHELF),
    enters=[lines.CREDIT, lines.CLOSE_OUT, lines.FORECAST_ENERGY, *_TRADES.values()],
    posts=[lines.AMOUNTS],
)
def settle_accounts(sheet: Sheet) -> None:
    stated = sheet.get(copies, AncillaryStated)
    if not (stated or ancillary.has_begun(sheet)):
        return
    trades = [one for one in sheet.get(account_positions) if one[0].market == "day_ahead" and one[0].whole in _TRADES]
    alike: dict[tuple[LineKind, Owner, str], list[Earnings]] = defaultdict(list)
    for each in (*_own_trades(sheet, trades), *(one for copy in stated for one in _stated(sheet, copy, trades))):
        alike[each[:3]].append(each.earnings)
    for (line, (participant, subaccount), resource), some in alike.items():
        earnings, formula = joined(some), formulas.FORMULAS[line] + (", each × share" if resource else "")
        parts = credit_of(line, earnings, formula).parts
        sheet.add(
            line,
            participant=participant,
            subaccount=subaccount,
            resource=resource,
            amount=total(parts),
            parts=parts,
            evidence=earnings.evidence,
            working=partial(working, line, earnings.priced, formula),
        )
        post_pooled(sheet, lines.AMOUNTS, line, parts, earnings.evidence)


def _own_trades(sheet: Sheet, trades: Sequence[Sourced]) -> Iterator[_Earned]:
    """An export's MW are negative, so it pays the price that an import earns."""
    for position, source in trades:
        mw = {hour: mwh(profile) for hour, profile in position.mw.items()}
        earnings = joined([formulas.credits(sheet, ancillary.FORECAST_ENERGY, mw)], source)
        if position.whole == "import" and any(one.amount for one in earnings.priced):
            earnings.evidence.notice(_OFFER_ASSUMED)
        yield _Earned(_TRADES[position.whole], position.account, "", earnings)


def _stated(sheet: Sheet, copy: Copy[AncillaryStated], trades: Sequence[Sourced]) -> Iterator[_Earned]:
    """What a report's copy earns, in the hours for which the participant's own events give no such quantity."""
    event, evidence = copy.event, Evidence(copy.customer.evidence)
    if event.item in _TRADES:
        resource, where = "", (copy.account[0], event.name, event.item)
        given: dict[Instant, MW | None] = {}
        for one in (one for one, _ in trades if (one.account[0], one.location, one.whole) == where):
            given |= {hour: (given.get(hour) or ZERO) + abs(mwh(profile)) for hour, profile in one.mw.items()}
    else:
        resource, given = _asset(sheet, copy, evidence)
    sheet.tabulate(disagreements.TABLE, partial(_replaced, sheet, copy, resource, given))
    hours = [hour for hour in sheet.day.hours if hour not in given]
    evidence.need(copy.series, hours, Wanted(AncillaryStated, copy.account[0], f"rows of {event.report}"))
    values = copy.series.values if copy.customer.known else {}
    mw = {hour: -values[hour] if event.item == "export" else values[hour] for hour in hours if hour in values}
    if event.item == "import" and any(mw.values()):
        evidence.notice(_LESSER_TAKEN)
    for line, earnings in _priced(sheet, event.item, mw).items():
        priced = [_owned(one, event.share) for one in earnings.priced] if resource else earnings.priced
        yield _Earned(line, copy.account, resource, joined([earnings._replace(priced=priced)], evidence))


def _replaced(
    sheet: Sheet, copy: Copy[AncillaryStated], resource: str, given: Mapping[Instant, MW | None]
) -> Iterator[Row]:
    event, participant = copy.event, copy.account[0]
    same = (participant, event.name, event.item)
    alike = [
        one for one in sheet.get(copies, AncillaryStated) if (one.account[0], one.event.name, one.event.item) == same
    ]
    # Each subaccount has its own part of a trade, but the whole of an asset's MW.
    parts, share = ([copy], sum(one.event.share for one in alike)) if resource else (alike, Decimal(1))
    sign, what = (
        -1 if event.item == "export" else 1,
        event.item.upper() if event.item in ancillary.PRODUCTS else event.item,
    )
    words = f"day-ahead {what} {f'of {resource}' if resource else f'at {event.name}'}"
    for hour, own in sorted(given.items()) if copy is alike[0] else ():
        stated = sum((one.series.values.get(hour, ZERO) for one in parts), ZERO)
        if own is not None and own != stated:
            for line, earnings in _priced(sheet, event.item, {hour: sign * (own - stated) * share}).items():
                effect = earnings.priced[0].amount if earnings.priced else None
                replaced = disagreements.Replaced(
                    participant, event.report, line.name, words, hour, own, stated, effect
                )
                yield from replaced._replace(source="award", resource=resource).rows()


def _priced(sheet: Sheet, item: str, mw: Mapping[Instant, MW]) -> Mapping[LineKind, Earnings]:
    if item in ancillary.PRODUCTS:
        return {lines.CREDIT: formulas.credits(sheet, item, mw), lines.CLOSE_OUT: formulas.close_outs(sheet, item, mw)}
    return {_TRADES.get(item, lines.FORECAST_ENERGY): formulas.credits(sheet, ancillary.FORECAST_ENERGY, mw)}


def _owned(whole: Priced, share: Decimal) -> Priced:
    return whole._replace(figures={**whole.figures, "share": share}, amount=cents(whole.amount * share))


def _asset(sheet: Sheet, copy: Copy[AncillaryStated], evidence: Evidence) -> tuple[str, dict[Instant, MW | None]]:
    """Our name for a report's asset, and the hours in which its copy must be left out, with our MW if it is sure."""
    day, asset, item = sheet.day, copy.event.name, copy.event.item
    registered = [fact for _, held in sorted(sheet.get(registry).items()) for fact in held.during(day.start, day.end)]
    for fact in sorted(registered, key=lambda fact: fact.value.iso_asset_id is None):
        if is_asset(fact.value, asset):
            return evidence.use(fact).resource, dict(_given(sheet, fact.value, item))
    listed = {one.event.name for one in sheet.get(copies, AncillaryStated)}
    doubtful: set[Instant] = set()
    for held in (fact.value for fact in registered if not fact.value.iso_asset_id):
        both = [hour for hour in _given(sheet, held, item) if copy.series.values.get(hour)]
        if both and held.resource not in listed and _has_stake(sheet, copy.account[0], held.resource, both):
            words = f"the iso_asset_id of {held.resource}, which may be the report's asset {asset}"
            evidence.miss(Wanted(ResourceRegistered, held.resource, words), day)
            doubtful.update(both)
    return asset, dict.fromkeys(doubtful)


def _given(sheet: Sheet, held: ResourceRegistered, item: str) -> Mapping[Instant, MW]:
    """This quantity, in the hours for which a resource's own events give it."""
    if item in ancillary.PRODUCTS:
        series = ancillary.awards(sheet, held.resource).get(item)
    else:
        series = sheet.readings(DayAheadCleared, held.resource, sheet.day, HOUR) if held.kind in SUPPLIERS else None
    return {hour: award.mw for hour, award in series.values.items()} if series else {}


def _has_stake(sheet: Sheet, participant: str, resource: str, hours: Sequence[Instant]) -> bool:
    owners = sheet.get(Owners, resource)
    return any(owner == participant for hour in hours for (owner, _), _ in owners.shares(hour))
