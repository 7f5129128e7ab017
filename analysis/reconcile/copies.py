"""Where a participant's own data replaced a report's copy that differs from it, and what that is worth."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from typing import NamedTuple

from msgspec import structs

from tallywatt.analysis.reconcile.ledger import Ledger
from tallywatt.analysis.reconcile.result import Disagreement
from tallywatt.engine.money import EXACT, ZERO, Dollars, cents
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import INTERVALS_PER_HOUR, Instant, hour_ending, intervals_of
from tallywatt.events.catalog.ncpc_stated import AssetStated
from tallywatt.events.catalog.stated import PositionStated
from tallywatt.tariff.market import disagreements, prices
from tallywatt.tariff.market.customers import copies
from tallywatt.tariff.market.delivery import RESOURCE_POSITIONS, delivery, stakes
from tallywatt.tariff.market.disagreements import Replaced
from tallywatt.tariff.market.hours import Profile, added, by_interval, ended_hours, mwh, scaled
from tallywatt.tariff.market.owners import Owners, stated_shares
from tallywatt.tariff.market.position import Position
from tallywatt.tariff.market.positions import account_positions, copied_positions

_PRINTED_MW = Decimal("0.001")  # The reports round to this.
_PRINTED_SHARE = Decimal("0.000001")
_SUMMARIES = {"SR_DALOCSUM": "day_ahead", "SR_RTLOCSUM5MIN": "real_time"}
_UNPRICED = ("loss_share", "implied_position", "implied_reduction")
_SOURCES = {("resource", "real_time"): "meter", ("resource", "day_ahead"): "award"}


class _Key(NamedTuple):
    participant: str
    market: str
    measure: str
    location: str  # "" for all of the participant's load, where a report has it by metering domain.
    hour: Instant


def disagreements_on(ledger: Ledger, participant: str, day: str, tolerance: Decimal) -> Iterator[Disagreement]:
    """Those that are worth more than `tolerance`, or whose worth is not known."""
    if not ledger.has_copies(day):
        return
    with localcontext(EXACT):
        noted = (Replaced(**row) for row in ledger.pool_rows(disagreements.TABLE, day))  # type: ignore[arg-type]
        replaced = [one for one in (*noted, *_positions(ledger, day)) if one.participant == participant]
        found = [
            *(_described(one, day) for one in replaced if ledger.leads(one.resource, day)),
            *_shares(ledger, participant, day),
        ]
    yield from (one for one in found if one.effect is None or abs(one.effect) > tolerance)


def _described(one: Replaced, day: str) -> Disagreement:
    hour = "" if one.hour is None else hour_ending(one.hour)
    ours, reported = _plain(one.own, 3), _plain(one.stated, 3)
    when = f"hour {hour.lstrip('0')}" if hour else "the day"
    text = f"ISO-NE settled {when} on {reported:,f} MWh; your {one.source} says {ours:,f}"
    text += ", in other intervals" if ours == reported else ""
    effect = None if one.effect is None else cents(one.effect)
    # A difference that only the report's rounding makes is worth nothing.
    if ours == reported and one.source != "meter":
        effect = cents(ZERO)
    names = (one.participant, day, one.line, one.report, one.quantity)
    return Disagreement(*names, hour, ours, reported, effect, text, one.resource)


def _plain(value: Decimal, places: int) -> Decimal:
    return Decimal(f"{round(value, places).normalize() + 0:f}")


def _positions(ledger: Ledger, day: str) -> Iterator[Replaced]:
    sheet = ledger.sheet(day)
    stated: dict[_Key, list[Position]] = defaultdict(list)
    complete: dict[tuple[str, str], str] = {}  # In a summary, no row means no MW.
    found = copies(sheet, PositionStated)
    in_domains = {(c.account[0], c.event.report) for c in found if c.event.metering_domain}
    for copy, (position, _) in copied_positions(sheet, found):
        participant = position.account[0]
        if copy.customer.known and position.name in _SUMMARIES:
            complete[participant, _SUMMARIES[position.name]] = position.name
        for key in _keys(position) if copy.customer.known else ():
            stated[key._replace(location="") if (participant, position.name) in in_domains else key].append(position)
    own: dict[_Key, list[Position]] = defaultdict(list)
    for position in _own_positions(ledger, sheet) if stated or complete else ():
        for key in _keys(position):
            own[anywhere if (anywhere := key._replace(location="")) in stated else key].append(position)
    for key, held in sorted(own.items()):
        report = stated[key][0].name if stated[key] else complete.get((key.participant, key.market))
        ours, theirs = (added(one.mw[key.hour] for one in side) for side in (held, stated[key]))
        if report and None not in (*ours, *theirs):
            yield from _compared(sheet, key, held[0], report, ours, theirs)


def _keys(position: Position) -> Iterator[_Key]:
    for hour in position.mw if position.measure not in _UNPRICED else ():
        yield _Key(position.account[0], position.market, position.whole, position.location, hour)


def _own_positions(ledger: Ledger, sheet: Sheet) -> Iterator[Position]:
    """A supplier's position is posted by the hour, but its money is by five minutes, so its meter is read again."""
    yield from (position for position, _ in account_positions(sheet))
    for posting in sheet.read(RESOURCE_POSITIONS, sheet.day):
        position = posting.value
        if position.market == "real_time":
            own = ledger.sheet(sheet.day.name, position.name)
            whole = own.get(delivery, ended_hours(own).stop).mw
            shares = {hour: share for stake in stakes(own)[position.account] for hour, share in stake.shares.items()}
            position = structs.replace(position, mw={hour: scaled(whole[hour], shares[hour]) for hour in position.mw})
        yield position


def _compared(
    sheet: Sheet, key: _Key, own: Position, report: str, ours: Profile, theirs: Profile
) -> Iterator[Replaced]:
    more = [mw or ZERO for mw in by_interval(added((ours, scaled(theirs, -1))))]
    if max(map(abs, more)) <= _PRINTED_MW:
        return
    line = (
        "energy.demand_reduction" if (key.market, key.measure) == ("real_time", "reduction") else f"energy.{key.market}"
    )
    sign = -1 if key.measure in ("load", "export", "decrement") else 1
    words = f"{key.market.replace('_', '-')} {key.measure.replace('_', ' ')} at {key.location or 'all locations'}"
    words += f" ({own.name})" if own.name else ""
    effect = _worth(sheet, key, own.location, more)
    source = _SOURCES.get((own.origin, key.market), "data")
    yield Replaced(key.participant, report, line, words, key.hour, sign * mwh(ours), sign * mwh(theirs), effect, source)


def _worth(sheet: Sheet, key: _Key, location: str, more: Sequence[Decimal]) -> Dollars | None:
    if key.market == "day_ahead":
        price = prices.day_ahead_prices(sheet, location, sheet.day).values.get(key.hour)
        return None if price is None else more[0] * price
    known = prices.real_time_prices(sheet, location, sheet.day).values
    priced = [(mw, known.get(at)) for mw, at in zip(more, intervals_of(key.hour), strict=True) if mw]
    if any(price is None for _, price in priced):
        return None
    return sum((mw * (price or ZERO) for mw, price in priced), ZERO) / INTERVALS_PER_HOUR


def _shares(ledger: Ledger, participant: str, day: str) -> Iterator[Disagreement]:
    """Ownership Shares, with their effect on each NCPC credit."""
    sheet = ledger.sheet(day)
    stated = copies(sheet, AssetStated)
    for line in ledger.lines_of(participant, day) if stated else ():
        if not (line.resource and line.line.startswith("ncpc.") and line.parts):
            continue
        owners, hour = sheet.get(Owners, line.resource), line.parts[0].hour
        lead = owners.registration(hour)
        if lead and lead.participant == participant and (copied := stated_shares(stated, lead, hour)):
            ours = sum((share for (owner, _), share in owners.shares(hour) if owner == participant), ZERO)
            theirs = sum((copy.series.values[hour] for copy in copied), ZERO)
            if ours and abs(ours - theirs) > _PRINTED_SHARE:
                own, reported = _plain(100 * ours, 4), _plain(100 * theirs, 4)
                text = f"ISO-NE settled the day on {reported:f}%; your data says {own:f}%"
                words, effect = f"Ownership Share of {line.resource}", cents(line.amount * (1 - theirs / ours))
                names = (participant, day, line.line, copied[0].event.report, words)
                yield Disagreement(*names, "", own, reported, effect, text, line.resource)
