"""Every account's positions in a day, from its own events and then from ISO-NE's reports, with none counted twice."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.layers import Layered
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import HOUR, Instant, intervals_of
from tallywatt.events.catalog.energy import BILATERALS_SHELF, BilateralScheduled
from tallywatt.events.catalog.load import ENERGY_OBLIGATIONS_SHELF, GenerationObligationReported, LoadObligationReported
from tallywatt.events.catalog.stated import POOL_TOTALS_SHELF, STATED_SHELF, Measure, PositionStated
from tallywatt.events.catalog.transactions import TRANSACTIONS_SHELF, Scheduled, TransactionScheduled
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market import parameters
from tallywatt.tariff.market.customers import Copy, copies
from tallywatt.tariff.market.delivery import RESOURCE_POSITIONS, demand_reduction_obligation
from tallywatt.tariff.market.hours import Profile, ended_hours, profiles
from tallywatt.tariff.market.nodes import ExternalNodes
from tallywatt.tariff.market.position import Position, Sourced, inherited
from tallywatt.tariff.market.transactions import Transaction, supplies, transactions

# A day with a book on any of these shelves can have a position, or a share in a pool.
SHELVES = (
    RESOURCE_SHELF,
    ENERGY_OBLIGATIONS_SHELF,
    TRANSACTIONS_SHELF,
    BILATERALS_SHELF,
    STATED_SHELF,
    POOL_TOTALS_SHELF,
)
# A locational summary has all that the report of details beside it has, and more.
_SUMMED_UP_IN = {"SD_DACLEARED": "SR_DALOCSUM", "SD_RTLOAD": "SR_RTLOCSUM5MIN"}
_ANYWHERE = "*"


def of_resources(sheet: Sheet, takes: Callable[[Position], bool] = bool) -> list[Sourced]:
    """A step that asks for these, or for `of_accounts`, reads `RESOURCE_POSITIONS`."""
    postings = sheet.read(RESOURCE_POSITIONS, sheet.day)
    return [Sourced(posting.value, inherited(posting)) for posting in postings if takes(posting.value)]


def of_accounts(sheet: Sheet) -> list[Sourced]:
    """All but the resources' own. Their board, which changes with most bursts, is read only if there are reports."""
    own = sheet.get(account_positions)
    if not (found := copies(sheet, PositionStated)):
        return own
    given = {key for position, _ in (*own, *of_resources(sheet)) for key in _given(position)}
    return [*own, *_stated(sheet, found, given)]


@kept()
def account_positions(sheet: Sheet) -> list[Sourced]:
    """Those from a participant's own events, other than its resources'."""
    scheduled = (each for transaction in sheet.get(transactions) for each in _scheduled(sheet, transaction))
    return [*_obligations(sheet), *_bilaterals(sheet), *scheduled]


def _obligations(sheet: Sheet) -> Iterator[Sourced]:
    for event, sign in ((LoadObligationReported, -1), (GenerationObligationReported, 1)):
        by_quality: dict[tuple[Any, ...], dict[str, Series[Any]]] = defaultdict(dict)
        for identity, given in sheet.series(event, ENERGY_OBLIGATIONS_SHELF.book("", sheet.day)).items():
            participant, subaccount, location, market, quality, *kind = (str(part or "") for part in identity)
            by_quality[(participant, subaccount), location, market, *(kind or ["generation"])][quality] = given
        for (account, location, market, measure), layers in sorted(by_quality.items()):
            wanted = Wanted(event, account[0], f"{market.replace('_', '-')} {event.type_name()} at {location}")
            best_first = [(layers.get("final"), True), (layers.get("preliminary"), False)]
            series: Series[Any] = Layered(wanted, HOUR).of(best_first)
            evidence = Evidence()
            evidence.lack(series, ended_hours(sheet))
            evidence.note(series, sheet.day.hours)
            if sheet.get(ExternalNodes).includes(location, evidence):
                measure = "import" if sign > 0 else "export"
            by_zone: dict[str, dict[Instant, Profile]] = defaultdict(dict)
            for hour, obligated in sorted(series.values.items()):
                by_zone[obligated.load_zone or ""][hour] = (sign * obligated.mw,)
            for zone, mw in by_zone.items():
                yield Sourced(Position(account, location, zone, market, measure, "obligation", "", mw), evidence)


def _bilaterals(sheet: Sheet) -> Iterator[Sourced]:
    found: Mapping[Any, Series[Any]] = sheet.series(BilateralScheduled, BILATERALS_SHELF.book("", sheet.day))
    for (participant, name, market), series in sorted(found.items()):
        evidence = Evidence()
        evidence.note(series, sheet.day.hours, Wanted(BilateralScheduled, name))
        alike: dict[tuple[Any, ...], dict[Instant, Profile]] = defaultdict(dict)
        for hour, traded in sorted(series.values.items()):
            where = ((participant, traded.subaccount or ""), traded.location, traded.load_zone or "")
            mw = (traded.mw if traded.side == "purchase" else -traded.mw,)
            alike[where, market, "load_bilateral" if traded.kind == "load" else "bilateral"][hour] = mw
            if traded.moves_loss_share:
                alike[where, "real_time", "loss_share"][hour] = mw
        for ((account, location, zone), held_in, measure), hourly in alike.items():
            yield Sourced(Position(account, location, zone, held_in, measure, "bilateral", name, hourly), evidence)


def _scheduled(sheet: Sheet, transaction: Transaction) -> Iterator[Sourced]:
    hours, cleared = transaction.hours(), transaction.day_ahead.values
    # What cleared day-ahead needs a real-time schedule, unless it is virtual. Anything else has none unless it is sent.
    owed = {hour for hour, each in cleared.items() if each.mw and each.kind in ("import", "export")}
    alike: dict[tuple[Any, ...], dict[Instant, Profile]] = defaultdict(dict)
    for hour in hours:
        flat = transaction.hourly.values.get(hour)
        flowed = [transaction.five_minute.values.get(at, flat) for at in intervals_of(hour)]
        by_market = {"day_ahead": [cleared.get(hour)], "real_time": flowed[:1] if len(set(flowed)) == 1 else flowed}
        for market, schedules in by_market.items():
            unsent = None if hour in owed else ZERO
            for terms in dict.fromkeys(map(_terms, filter(None, schedules))):
                mw = (unsent if each is None else _signed(each) * (_terms(each) == terms) for each in schedules)
                alike[market, terms][hour] = tuple(mw)
        if hour in owed:
            alike.setdefault(("real_time", _terms(cleared[hour])), {})  # To carry what is missing.
    evidence = {"day_ahead": Evidence(), "real_time": Evidence()}
    transaction.cite_day_ahead(hours, evidence["day_ahead"])
    wanted = Wanted(TransactionScheduled, transaction.name, f"real-time transaction_scheduled of {transaction.name}")
    unscheduled = [hour for hour in ended_hours(sheet) if hour in owed and hour not in transaction.hourly.values]
    evidence["real_time"].lack(transaction.five_minute, [at for one in unscheduled for at in intervals_of(one)], wanted)
    evidence["real_time"].note(transaction.five_minute, sheet.day.intervals, wanted)
    evidence["real_time"].note(transaction.hourly, hours, wanted)
    for (held_in, (subaccount, location, zone, measure)), hourly in alike.items():
        account = (transaction.participant, subaccount)
        position = Position(account, location, zone, held_in, measure, "transaction", transaction.name, hourly)
        yield Sourced(position, evidence[held_in])


def _terms(schedule: Scheduled) -> tuple[str, str, str, Measure]:
    measure: Measure = schedule.kind
    if schedule.coordinated:
        measure = "coordinated_import" if supplies(schedule) else "coordinated_export"
    return schedule.subaccount or "", schedule.location, schedule.load_zone or "", measure


def _signed(schedule: Scheduled) -> MW:
    return schedule.mw if supplies(schedule) else -schedule.mw


def copied_positions(
    sheet: Sheet, found: Sequence[Copy[PositionStated]]
) -> Iterator[tuple[Copy[PositionStated], Sourced]]:
    """Every position in the day's reports, once."""
    reports = {(copy.customer.participant, copy.event.report) for copy in found}
    for copy in found:
        if (copy.customer.participant, _SUMMED_UP_IN.get(copy.event.report)) not in reports:
            evidence = Evidence(copy.customer.evidence)
            yield copy, Sourced(_copied(sheet, copy, evidence), evidence)


def _stated(sheet: Sheet, found: Sequence[Copy[PositionStated]], given: set[tuple[object, ...]]) -> Iterator[Sourced]:
    """What the reports give, except where the participant's own events give that measure, location and hour."""
    for copy, (position, evidence) in copied_positions(sheet, found):
        # A metering domain is not where its load settles, so the participant can have the same load anywhere.
        key = (position.account[0], _ANYWHERE if copy.event.metering_domain else position.location, position.market)
        for hour in list(position.mw):
            if not copy.customer.known or (*key, position.whole, hour) in given:
                del position.mw[hour]
        due = sheet.day.hours if position.market == "day_ahead" else ended_hours(sheet)
        used = [hour for hour in due if (*key, position.whole, hour) not in given]
        slots = [at for hour in used for at in range(hour, hour + HOUR, copy.series.step)]
        words = f"rows of {copy.event.report} for location {position.location}"
        evidence.need(copy.series, slots, Wanted(PositionStated, position.account[0], words))
        if used:
            yield Sourced(position, evidence)


def _given(position: Position) -> Iterator[tuple[object, ...]]:
    places = (position.location, _ANYWHERE) if position.measure == "load" else (position.location,)
    return ((position.account[0], at, position.market, position.whole, hour) for at in places for hour in position.mw)


def _copied(sheet: Sheet, copy: Copy[PositionStated], evidence: Evidence) -> Position:
    event, mw = copy.event, profiles(copy.series)
    measure = event.measure
    if event.market == "real_time":
        mw = {hour: profile for hour, profile in mw.items() if hour in ended_hours(sheet)}
    if measure == "cleared_reduction":
        losses = parameters.number(sheet, "ncpc.distribution_losses", sheet.day, evidence) or ZERO
        mw = {hour: (demand_reduction_obligation(profile[0] or ZERO, ZERO, losses),) for hour, profile in mw.items()}
        measure = "reduction"
    return Position(copy.account, event.location, "", event.market, measure, "report", event.report, mw)
