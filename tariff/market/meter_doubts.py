"""Meter reads whose sign or unit the resource's other inputs contradict."""

from collections.abc import Iterator
from decimal import Decimal

from tallywatt.engine.evidence import Doubted
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import Day, Instant, hour_of
from tallywatt.events.catalog.capacity import OBLIGATIONS_SHELF, CapacityObligationAcquired
from tallywatt.events.catalog.instructions import DispatchInstructed
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market.designations import DARDS
from tallywatt.tariff.market.registrations import registrations

# Station service is negative too, but it does not mirror the instruction so closely.
_MIRRORED_WITHIN = Decimal("0.1")
# kW that are read as MW are a thousand times too large, so this finds them down to a tenth of the resource's size.
_MOST_TIMES_SIZE = 100
_LARGEST_RESOURCE_MW = Decimal(2500)  # Above any one generator or tie of New England.


def with_doubts(sheet: Sheet, resource: str, day: Day, meter: Series[MW]) -> Series[MW]:
    """The same readings. An amount that uses one that is contradicted is incomplete."""
    found = [*_in_wrong_sign(sheet, resource, day, meter), *_in_wrong_unit(sheet, resource, day, meter)]
    if not found:
        return meter
    return Doubted(meter, {at: Wanted(MeterRead, resource, f"meter_read of {resource} {how}") for at, how in found})


def _in_wrong_sign(sheet: Sheet, resource: str, day: Day, meter: Series[MW]) -> Iterator[tuple[Instant, str]]:
    if min(meter.values.values(), default=0) >= 0:
        return
    known = sheet.get(registrations, resource).during(day.start, day.end)
    consumes = bool(known) and known[0].value.kind in DARDS
    instructions = sheet.readings(DispatchInstructed, resource, day).values
    for at, mw in meter.values.items():
        if mw < 0:
            ordered_mw = instructions[at].mw if at in instructions else None
            if consumes and ordered_mw != 0:
                yield at, "with consumption as positive MW"
            elif ordered_mw and abs(mw + ordered_mw) <= _MIRRORED_WITHIN * ordered_mw:
                yield at, "with output as positive MW"


def _in_wrong_unit(sheet: Sheet, resource: str, day: Day, meter: Series[MW]) -> Iterator[tuple[Instant, str]]:
    highest_mw = max(meter.values.values(), default=ZERO)
    if highest_mw <= _MOST_TIMES_SIZE:
        return
    limits_mw = _limits_by_offer(sheet, resource, day)
    usual_mw = _limit_by_obligation(sheet, resource, day) if highest_mw > _LARGEST_RESOURCE_MW else None
    if highest_mw > min([usual_mw or highest_mw, *limits_mw.values()]):
        for at, mw in meter.values.items():
            if mw > limits_mw.get(hour_of(at), usual_mw or mw):
                yield at, f"in MW, not kW: it is over {_MOST_TIMES_SIZE} times the resource's size"


def _limits_by_offer(sheet: Sheet, resource: str, day: Day) -> dict[Instant, MW]:
    """By hour. An offer of nothing says that the resource is out, and not how large it is."""
    maximum_mw: dict[Instant, MW] = {}
    for offers in sheet.series(OfferSubmitted, RESOURCE_SHELF.book(resource, day)).values():
        for hour, offer in offers.values.items():
            if offer.eco_max_mw > maximum_mw.get(hour, ZERO):
                maximum_mw[hour] = max(offer.eco_max_mw, Decimal(1))
    return {hour: mw * _MOST_TIMES_SIZE for hour, mw in maximum_mw.items()}


def _limit_by_obligation(sheet: Sheet, resource: str, day: Day) -> MW | None:
    """An obligation may be for a small part of a resource, so it counts only against an unheard-of reading."""
    held = (fact.value for fact in sheet.records(CapacityObligationAcquired, OBLIGATIONS_SHELF.book("", day.month)))
    acquired_mw = sum((one.mw for one in held if one.resource == resource and one.mw > 0), ZERO)
    return max(acquired_mw * _MOST_TIMES_SIZE, _LARGEST_RESOURCE_MW) if acquired_mw else None
