"""III.14.8(d): load pays for regulation, and receives the up-reserve charges."""

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step, resource_rule
from tallywatt.engine.units import Board
from tallywatt.events.calendar import Instant, hour_of, intervals_of
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.hours import ended_hours, ended_stretch
from tallywatt.tariff.market.load import LOAD, load_holdings
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.positions import SHELVES
from tallywatt.tariff.market.products import Relief, pooled, post_relief, reliefs
from tallywatt.tariff.market.shares import Pool, share_out
from tallywatt.tariff.regulation import lines
from tallywatt.tariff.regulation.credits import flagged, performance, regulates

REGULATING_LOAD = Board("regulation.dards", Relief)  # By day.


def regulating_mw(consumed_mw: MW, minimum_mw: MW) -> MW:
    """What a regulating DARD consumes above its Minimum Consumption Limit is no load."""
    return max(ZERO, consumed_mw - minimum_mw)


@resource_rule(posts=[REGULATING_LOAD], when=lambda sheet: sheet.get(Asset).consumes)
@kept(within=ended_stretch)
def relieve_dard(sheet: Sheet) -> None:
    asset, evidence, ended = sheet.get(Asset), Evidence(), ended_hours(sheet)
    sides = (asset.resource, asset.registration.storage_generator if asset.registration else None)
    slots: set[Instant] = set()
    for side in filter(None, sides):
        given, flags = performance(sheet, side), flagged(sheet, side)
        own = [at for at in {*given.values, *flags.values} if hour_of(at) in ended]
        evidence.note(given, own)
        evidence.note(flags, own)
        slots.update(at for at in own if at in flags.values or regulates(given.values[at]))
    if not slots:
        return
    meter, offers, mw = evidence.need(sheet.get(readings.meter, sheet.day), sorted(slots)), sheet.get(OfferBook), {}
    for at in filter(meter.__contains__, slots):
        offer = offers.in_place("real_time", at)
        mw[at] = regulating_mw(meter[at], offer.terms.eco_min_mw if offer else ZERO)
    hours = sorted(set(map(hour_of, mw)))
    if asset.kind != "continuous_storage_dard":  # A battery has no minimum.
        offers.need(evidence, "real_time", hours)
    hourly = {hour: tuple(mw.get(at, ZERO) for at in intervals_of(hour)) for hour in hours}
    post_relief(sheet, REGULATING_LOAD, "consumption for regulation", hourly, evidence)


@pool_step(
    "regulation.charges",
    each_day(*SHELVES),
    reads=[LOAD, lines.AMOUNTS, REGULATING_LOAD],
    enters=[lines.CHARGE, lines.UP_RESERVE_CREDIT],
)
def charge_load(sheet: Sheet) -> None:
    load = load_holdings(sheet, lambda load: load.measure != "coordinated_export")
    load += (holding for _, holding in reliefs(sheet, REGULATING_LOAD))
    costs = pooled(sheet, lines.AMOUNTS, [lines.CAPACITY, lines.SERVICE, lines.MAKE_WHOLE])
    share_out(sheet, lines.CHARGE, Pool(load, *costs))
    share_out(sheet, lines.UP_RESERVE_CREDIT, Pool(load, *pooled(sheet, lines.AMOUNTS, [lines.UP_RESERVE])))
