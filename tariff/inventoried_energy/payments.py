"""Base and spot payments. A participant's amount is rounded once, and listed by asset."""

from collections.abc import Callable
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars
from tallywatt.engine.rounding import rounded_together
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.tariff.inventoried_energy import detail, workings
from tallywatt.tariff.inventoried_energy.base_payment import base_payment, winter_days
from tallywatt.tariff.inventoried_energy.boards import PAID
from tallywatt.tariff.inventoried_energy.detail import Payments
from tallywatt.tariff.inventoried_energy.election import ReviewedAsset, forward_shares
from tallywatt.tariff.inventoried_energy.elections import Election, elections
from tallywatt.tariff.inventoried_energy.inventories import inventory_of
from tallywatt.tariff.inventoried_energy.program import base_rate, day_evidence, weather, winter_of
from tallywatt.tariff.inventoried_energy.spot_payment import spot_payment, spot_rate


def settle_payments(sheet: Sheet) -> None:
    for election in elections(sheet):
        paid = _payments(sheet, election)
        base_evidence = day_evidence(sheet, election.evidence, paid.rate.evidence)
        everything = Evidence(base_evidence, paid.weather.evidence)
        for index, asset in enumerate(election.assets):
            enter = partial(_enter, sheet, election, asset)
            if election.submitted.forward_mwh:
                enter("iep.base", paid.base[index], base_evidence, partial(workings.base, paid, index))
            evidence = Evidence(paid.weather.evidence)
            if paid.inventory is not None:
                evidence = Evidence(evidence, base_evidence, paid.inventory.holdings[index].evidence)
                everything.include(evidence)
            enter("iep.spot", paid.spot[index], evidence, partial(workings.spot, paid, index))
        sheet.tabulate("inventoried_energy", partial(detail.rows, paid, sheet.day.name, everything))


def _payments(sheet: Sheet, election: Election) -> Payments:
    rate, today = sheet.get(base_rate), sheet.get(weather)
    days = len(winter_days(winter_of(sheet)))
    shares = forward_shares(election.forward, election.assets)
    base = rounded_together({index: base_payment(mwh, rate.value, days) for index, mwh in enumerate(shares)})
    inventory = inventory_of(sheet, election) if today.cold else None
    spot = dict.fromkeys(base, ZERO)
    if inventory is not None:
        spot = rounded_together(
            {
                index: spot_payment(holding.stored_mwh, shares[index], spot_rate(rate.value))
                for index, holding in enumerate(inventory.holdings)
            }
        )
    return Payments(election, rate, today, days, shares, inventory, base, spot)


def _enter(
    sheet: Sheet,
    election: Election,
    asset: ReviewedAsset,
    line: str,
    amount: Dollars,
    evidence: Evidence,
    working: Callable[[], Working],
) -> None:
    sheet.add(
        line,
        participant=election.submitted.participant,
        resource=asset.elected.resource,
        subaccount=asset.elected.subaccount,
        amount=amount,
        evidence=evidence,
        working=working,
    )
    sheet.post(PAID[line], sheet.day.name, amount, evidence)
