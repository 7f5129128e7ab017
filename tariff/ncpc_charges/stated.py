"""The quantities that an NCPC summary states. Each part of one gives way to the participant's own data."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, MWh
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.load import LoadObligationReported
from tallywatt.events.catalog.ncpc_stated import NcpcQuantityStated
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market import disagreements
from tallywatt.tariff.market.customers import Copy, copies
from tallywatt.tariff.market.registrations import resource_of
from tallywatt.tariff.market.shares import pro_rata
from tallywatt.tariff.ncpc_charges import bases, lines, scarcity
from tallywatt.tariff.ncpc_charges.boards import Term
from tallywatt.tariff.ncpc_charges.flows import Contribution, summed
from tallywatt.tariff.ncpc_charges.pools import Pool, Published, is_hourly

_LINES = {line.figure: line for line in lines.RECOVERING}
_Copies = Sequence[Copy[NcpcQuantityStated]]


def with_stated(
    sheet: Sheet, own: Mapping[bases.Basis, Sequence[Contribution]]
) -> Iterator[tuple[lines.ChargeLine, list[Contribution]]]:
    """For each line and participant that a report covers, all that the participant is charged on.

    A market's log has everyone's own data, so there no copy counts.
    """
    covered: dict[tuple[str, str], dict[tuple[str, str], list[Copy[NcpcQuantityStated]]]]
    covered = defaultdict(lambda: defaultdict(list))
    for copy in copies(sheet, NcpcQuantityStated) if sheet.scope == "portfolio" else ():
        covered[copy.event.figure, copy.account[0]][_place(sheet, copy.event), copy.event.term].append(copy)
    for (figure, participant), parts in covered.items():
        line = _LINES[figure]  # type: ignore[index]
        held = [each for each in own.get(line.basis, ()) if each.account[0] == participant]
        for (place, term), stated in parts.items():
            alike = [each for each in held if each.place == place and term in ("whole", each.sort)]
            if any(map(_is_given, alike)):
                sheet.tabulate(disagreements.TABLE, partial(_replaced, sheet, line, place, alike, stated))
            else:
                held = [each for each in held if each not in alike]
                held += (_contribution(sheet, line, place, copy) for copy in stated)
        yield line, held


def _place(sheet: Sheet, event: NcpcQuantityStated) -> str:
    return resource_of(sheet, event.asset) if event.asset else event.region or event.location or ""


def _is_given(own: Contribution) -> bool:
    """One with no MWh is a true zero, unless it only says what is missing."""
    return bool(own.term.hourly) or own.evidence.quality().status != "incomplete"


def _contribution(sheet: Sheet, line: lines.ChargeLine, place: str, copy: Copy[NcpcQuantityStated]) -> Contribution:
    event, evidence = copy.event, Evidence(copy.customer.evidence)
    hours = sheet.day.hours if is_hourly(line.figure) else [sheet.day.start]
    values = evidence.need(copy.series, hours, Wanted(NcpcQuantityStated, copy.account[0], f"rows of {event.report}"))
    hourly = {hour: values[hour] for hour in hours if values.get(hour)}
    if (
        hourly
        and line.basis is bases.DEVIATIONS
        and event.term in ("load", "whole")
        and scarcity.shortages_of(sheet).zones
    ):
        words = f"load_obligation_reported, for the relief in a shortage, which {event.report} has no quantity for"
        evidence.miss(Wanted(LoadObligationReported, copy.account[0], words), sheet.day)
    if line.basis is bases.REQUESTS and not sheet.get(Published, sheet.day).pools(line.figure):
        evidence.notice(f"{event.report} has this resource's cost only as your charge, and no amount is settled from.")
    label = f"{'' if event.term == 'whole' else f'{event.term} '}quantity in {event.report}"
    label += "" if is_hourly(line.figure) else ", for the whole day"
    return Contribution(copy.account, place, Term(label, hourly if copy.customer.known else {}), evidence, "report")


def _replaced(
    sheet: Sheet, line: lines.ChargeLine, place: str, own: Sequence[Contribution], stated: _Copies
) -> Iterator[Row]:
    if any(each.evidence.quality().status == "incomplete" for each in own):
        return  # Part of a quantity says nothing of the whole.
    event, participant = stated[0].event, stated[0].account[0]
    ours, theirs = summed(each.term.hourly for each in own), summed(copy.series.values for copy in stated)
    words = line.basis.title + ("" if event.term == "whole" else f" ({event.term})") + (f", {place}" if place else "")
    hours: Sequence[Instant | None] = sheet.day.hours if is_hourly(line.figure) else [None]
    for hour in hours:
        pool = sheet.get(Published, sheet.day).get(Pool(line.figure, place, hour or 0), Evidence())
        if pool and pool.credits:
            mine, reported = _in(ours, hour), _in(theirs, hour)
            effect = pro_rata(line.sign * pool.credits, mine - reported, pool.quantity)
            yield from disagreements.Replaced(
                participant, event.report, line.name, words, hour, mine, reported, effect
            ).rows()


def _in(hourly: Mapping[Instant, Decimal], hour: Instant | None) -> MWh:
    return sum(hourly.values(), ZERO) if hour is None else hourly.get(hour, ZERO)
