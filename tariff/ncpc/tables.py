"""The tables `intervals` and `commitment_periods`."""

from collections.abc import Iterator
from functools import partial

from tallywatt.engine.lines import UNREGISTERED
from tallywatt.engine.money import ZERO, cents
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.working import Row
from tallywatt.events.calendar import Instant, eastern
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import NCPC_KINDS
from tallywatt.tariff.ncpc.apportionment import dollars
from tallywatt.tariff.ncpc.commitment import Commitments
from tallywatt.tariff.ncpc.dispatch import dispatch_credits
from tallywatt.tariff.ncpc.entry import was_scheduled
from tallywatt.tariff.ncpc.lost_opportunity import lost_opportunity_credits
from tallywatt.tariff.ncpc.rapid_response import rapid_response_credits
from tallywatt.tariff.ncpc.real_time import RealTime
from tallywatt.tariff.ncpc.resource_day import ResourceDay


@resource_rule()
def tabulate(sheet: Sheet) -> None:
    sheet.tabulate("intervals", partial(intervals, sheet))
    if sheet.get(was_scheduled):
        sheet.tabulate("commitment_periods", partial(commitment_periods, sheet))


def intervals(sheet: Sheet) -> Iterator[Row]:
    """The whole asset's figures. `accrued_credit` sums the commitment credit and the three five-minute credits."""
    asset, resource_day = sheet.get(Asset), sheet.get(ResourceDay)
    meter, prices = readings.meter(sheet, asset.day).values, readings.real_time_prices(sheet, asset.day).values
    if asset.kind not in NCPC_KINDS:
        for at, mw in sorted(meter.items()):
            yield {
                **_named(asset, at),
                "start": eastern(at),
                "meter_mw": mw,
                "price": prices.get(at),
                "committed": False,
            }
        return
    credits = sheet.get(dispatch_credits), sheet.get(lost_opportunity_credits), sheet.get(rapid_response_credits)
    figures = {at: row for portion in sheet.get(Commitments).portions for at, row in portion.figures()}
    accrued = ZERO
    for at in sorted({*meter, *readings.dispatch(sheet, asset.day).values, *figures}):
        own = figures.get(at)
        accrued += own["credit"] if own else ZERO
        accrued += sum(dollars(each.values[at].amount) for each in credits if at in each.values)
        yield {
            **_named(asset, at),
            "start": eastern(at),
            "dispatch_mw": resource_day.desired_mw(at),
            "economic_mw": resource_day.economic_mw(at),
            "meter_mw": meter.get(at),
            "price": prices.get(at),
            "committed": resource_day.committed(at),
            "cost": cents(own["cost"]) if own else None,
            "revenue": cents(own["revenue"]) if own else None,
            "accrued_credit": cents(accrued),
        }


def commitment_periods(sheet: Sheet) -> Iterator[Row]:
    """The part of each Commitment Period that falls on the day."""
    asset, resource_day = sheet.get(Asset), sheet.get(ResourceDay)
    for run in sheet.get(RealTime).planned.runs:
        for start, end, commitment in run.on(asset.day):
            offer = resource_day.offer("real_time", start)
            yield {
                **_named(asset, start),
                "start": eastern(start),
                "end": eastern(end),
                "min_run_end": eastern(run.min_run_end),
                "market": commitment.market,
                "reasons": ", ".join(commitment.reasons or ("first_contingency",)),
                "issued_at": None if commitment.issued_at is None else eastern(commitment.issued_at),
                "eco_max_mw": offer.eco_max_mw if offer else None,
                "load_zone": asset.registration.load_zone if asset.registration else "",
                "self_scheduled": commitment.self_scheduled or resource_day.self_scheduled(commitment.market, start),
            }


def _named(asset: Asset, at: Instant) -> Row:
    """A row is the Lead Market Participant's, so that a jointly owned asset's MW are counted once."""
    lead = asset.registered(at) or asset.registration
    return {"participant": lead.participant if lead else UNREGISTERED, "resource": asset.resource}
