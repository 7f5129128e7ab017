"""A resource's margin for a day: all that it was paid, against what its own offers say that its output cost."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal, localcontext

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.families import switched_on
from tallywatt.engine.lines import Line, Status, weakest
from tallywatt.engine.money import EXACT, ZERO, Dollars, cents
from tallywatt.engine.sheet import Sheet, scratch_sheet
from tallywatt.engine.units import Source
from tallywatt.events.calendar import INTERVAL, INTERVALS_PER_HOUR, Day, Instant, hour_of
from tallywatt.tariff.energy.lines import ENERGY
from tallywatt.tariff.market import curves, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.delivery import awards, delivery, trades_energy
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import issued_for
from tallywatt.tariff.market.owners import Owners


class Item(Struct):
    name: str
    amount: Decimal
    status: Status


class Margin(Struct):
    """`revenue` is by family of lines. `costs` are `start_up`, `no_load` and `energy`, each negative for a cost.

    A resource that consumes pays for its energy, and its bid says what that was worth to it.
    """

    revenue: list[Item]
    costs: list[Item]
    amount: Decimal
    status: Status
    missing: list[str]


def margin(
    source: Source, resource: str, day: Day, lines: Sequence[Line], counts: Callable[[str], bool]
) -> Margin | None:
    """Of the owners that `counts` takes, given the day's lines. None without energy, which is most of any revenue."""
    sheet = scratch_sheet(source, day, resource)
    if ENERGY.switch not in sheet.get(switched_on) or not sheet.get(trades_energy):
        return None
    by_family: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        if line.resource == resource and counts(line.participant):
            by_family[line.line.partition(".")[0]].append(line)
    revenue = [
        Item(family, sum((line.amount for line in own), ZERO), weakest(line.quality.status for line in own))
        for family, own in sorted(by_family.items())
    ]
    evidence, owners = Evidence(), sheet.get(Owners, resource)
    costs = dict.fromkeys(("start_up", "no_load", "energy"), ZERO)
    with localcontext(EXACT):
        for at, name, dollars in _offered_costs(sheet, evidence):
            costs[name] -= dollars * sum(share for (owner, _), share in owners.shares(hour_of(at)) if counts(owner))
    if not sheet.is_over(day):
        evidence.mark_provisional()
    quality = evidence.quality()
    spent = [Item(name, cents(dollars), quality.status) for name, dollars in costs.items()]
    missing = {
        *quality.missing_texts,
        *(t for own in by_family.values() for line in own for t in line.quality.missing_texts),
    }
    amount = sum((item.amount for item in (*revenue, *spent)), ZERO)
    return Margin(revenue, spent, amount, weakest(item.status for item in (*revenue, *spent)), sorted(missing))


def _offered_costs(sheet: Sheet, evidence: Evidence) -> Iterator[tuple[Instant, str, Dollars]]:
    """Each interval with output, at the real-time offer then in place. A start is output after a reading of none."""
    now = readings.ended_until(sheet, sheet.day.end)
    delivered, awarded = delivery(sheet, now), sheet.get(awards).mw
    evidence.include(delivered.evidence)
    offers, losses = sheet.get(OfferBook), sheet.get(Asset).losses
    output = {
        hour + index * INTERVAL: mw
        for hour, profile in delivered.mw.items()
        for index, mw in enumerate(profile)
        if mw and mw > 0 and hour + index * INTERVAL < now
    }
    # Day-ahead revenue already covers the hours to come, so they are costed at their award.
    output |= {at: mw for at in sheet.day.intervals if at >= now and (mw := awarded.get(hour_of(at)))}
    offers.need(evidence, "real_time", sorted(set(map(hour_of, output))))
    for at, mw in output.items():
        if offer := offers.in_place("real_time", at):
            # Demand response offers its reduction before avoided losses, and is paid for it with them.
            yield at, "energy", curves.cost(offer.curve, mw / (1 + losses)) / INTERVALS_PER_HOUR
            yield at, "no_load", offer.no_load_fee / INTERVALS_PER_HOUR
            if at - INTERVAL not in output and _was_off(sheet, at - INTERVAL):
                temperature = next((each.temperature for each in issued_for(sheet, at, evidence)), "cold")
                yield at, "start_up", getattr(offer.start_up_fees, temperature)


def _was_off(sheet: Sheet, at: Instant) -> bool:
    """With no reading from the day before, a resource that runs at midnight is taken to have been running."""
    mw = readings.metered_mw(sheet, at)
    return at >= sheet.day.start or (mw is not None and mw <= 0)
