"""The XML of ISO-NE's Meter Reading web services."""

import logging
from collections.abc import Iterator

from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells, xml
from tallywatt.feeds.drafts import Draft, Intervals
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.source import Source
from tallywatt.feeds.table import identifier

log = logging.getLogger(__name__)

_STEPS = {"hourly": HOUR, "fiveminute": INTERVAL}
_VALUES = ("mw", "lr_mw", "dgo_mw")  # Energy, a demand asset's load reduction, or its generator's output.


def read_blocks(source: Source) -> Iterator[Draft]:
    for block in xml.parsed(source).all("reading_block"):
        asset_type = cells.key(block.text("asset_type_desc"))
        if asset_type == "tieline":
            log.warning("%s is left out: no settlement of a resource uses a tie line's readings", block.place)
        else:
            yield from _readings(block, xml.own_name(source, block.read(identifier, "asset_id")), asset_type == "load")


def _readings(block: xml.Node, resource: str, is_load: bool) -> Iterator[Draft]:
    readings = [*block.all("energy_reading"), *block.all("fcm_demand_reading")]
    starts = [reading.time("begin") for reading in readings]
    # A download does not say how long its intervals are, but it holds whole days.
    step = INTERVAL if any(at % HOUR for at in starts) else HOUR
    if block.text("meter_interval_type"):
        step = block.read(_step, "meter_interval_type")
    intervals = Intervals(lambda number: f"{block.place}, reading {number}")
    series = {"type": "meter_read", "resource": resource, "minutes": step // MINUTE, "source": "ISO-NE meter reading"}
    for number, (reading, at) in enumerate(zip(readings, starts, strict=True), 1):
        mw = reading.number(next(filter(reading.text, _VALUES), "mw"))
        # ISO-NE writes a load's consumption as negative, and a DARD's meter is positive here.
        intervals.add(number, series, at, step, {"mw": mw.copy_abs() if is_load else mw})
    if block.text("tfl_mw"):
        log.warning("%s: its total facility load is left out; send it as host_load_measured", block.place)
    return intervals.lists()


def _step(text: str) -> int:
    if cells.key(text) not in _STEPS:
        raise BadInput(f"{cells.quoted(text)} is not Hourly or Five Minute")
    return _STEPS[cells.key(text)]


BLOCKS = Kind("Meter readings in XML", Source, lambda file: xml.has_element(file, "reading_blocks"), events=read_blocks)
