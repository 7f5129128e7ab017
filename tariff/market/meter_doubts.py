"""Meter reads whose sign or unit the resource's other inputs contradict."""

from collections.abc import Iterator
from decimal import Decimal

from tallywatt.engine.evidence import Doubted
from tallywatt.engine.money import MW
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import Day, Instant, hour_of
from tallywatt.events.catalog.instructions import DispatchInstructed
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market.designations import DARDS
from tallywatt.tariff.market.registrations import registrations

# Station service is negative too, but it does not mirror the instruction so closely.
_MIRRORED_WITHIN = Decimal("0.1")
# kW that are read as MW are a thousand times too large, so this finds them down to a tenth of the maximum.
_MOST_TIMES_MAXIMUM = 100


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
    highest_mw = max(meter.values.values(), default=0)
    if highest_mw <= _MOST_TIMES_MAXIMUM:
        return
    maximum_mw: dict[Instant, MW] = {}
    for offers in sheet.series(OfferSubmitted, RESOURCE_SHELF.book(resource, day)).values():
        for hour, offer in offers.values.items():
            if offer.eco_max_mw > maximum_mw.get(hour, 0):
                maximum_mw[hour] = offer.eco_max_mw
    if maximum_mw and highest_mw > _MOST_TIMES_MAXIMUM * min(maximum_mw.values()):
        for at, mw in meter.values.items():
            if mw > _MOST_TIMES_MAXIMUM * max(maximum_mw.get(hour_of(at), mw), Decimal(1)):
                yield at, f"in MW, not kW: it is over {_MOST_TIMES_MAXIMUM} times the offer's maximum"
