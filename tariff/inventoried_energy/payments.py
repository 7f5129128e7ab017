"""III.K.2, III.K.3: base and spot payments. A participant's amount is rounded once, and listed by asset."""

from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind
from tallywatt.engine.money import ZERO, Dollars, MWh, Price, figure, rounded_together
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import pool_step
from tallywatt.engine.working import Working
from tallywatt.tariff.inventoried_energy import detail, program
from tallywatt.tariff.inventoried_energy.boards import FORWARD_LNG, HELD_LNG
from tallywatt.tariff.inventoried_energy.detail import Payments
from tallywatt.tariff.inventoried_energy.elections import LONGEST_HOURS, Election, elections, forward_shares
from tallywatt.tariff.inventoried_energy.inventories import AssetHolding, LngInventory, inventory_of
from tallywatt.tariff.inventoried_energy.lines import BASE, SPOT


def base_payment(forward_mwh: MWh, base_rate: Price, days_in_winter: int) -> Dollars:
    """III.K.2: one day's payment, unrounded."""
    return forward_mwh * base_rate / days_in_winter


def spot_payment(inventory_mwh: MWh, forward_mwh: MWh, rate: Price) -> Dollars:
    """III.K.3.2: unrounded, and negative where the inventory falls short of the forward election."""
    return (inventory_mwh - forward_mwh) * rate


@pool_step("iep.payments", program.elected_days, reads=[FORWARD_LNG, HELD_LNG], enters=[BASE, SPOT])
def settle_payments(sheet: Sheet) -> None:
    for election in elections(sheet):
        paid = _payments(sheet, election)
        base_evidence = program.day_evidence(sheet, election.evidence, paid.rate.evidence)
        everything = Evidence(base_evidence, paid.weather.evidence)
        for index in range(len(election.assets)):
            if election.submitted.forward_mwh:
                _enter(sheet, BASE, paid, index, base_evidence)
            evidence = Evidence(paid.weather.evidence)
            if paid.inventory is not None:
                evidence = Evidence(evidence, base_evidence, paid.inventory.holdings[index].evidence)
                everything.include(evidence)
            _enter(sheet, SPOT, paid, index, evidence)
        sheet.tabulate("inventoried_energy", partial(detail.rows, paid, sheet.day, everything))


def _payments(sheet: Sheet, election: Election) -> Payments:
    rate, today = sheet.get(program.base_rate), sheet.get(program.weather)
    days = len(program.winter_days(program.winter_of(sheet)))
    shares = forward_shares(election.forward, election.assets)
    base = rounded_together({index: base_payment(mwh, rate.value, days) for index, mwh in enumerate(shares)})
    inventory = inventory_of(sheet, election) if today.cold else None
    spot = dict.fromkeys(base, ZERO)
    if inventory is not None:
        held = enumerate(inventory.holdings)
        price = program.spot_rate(rate.value)
        spot = rounded_together({index: spot_payment(one.stored_mwh, shares[index], price) for index, one in held})
    return Payments(election, rate, today, days, shares, inventory, base, spot)


def _enter(sheet: Sheet, line: LineKind, paid: Payments, index: int, evidence: Evidence) -> None:
    amount, working = (paid.base[index], _base_working) if line is BASE else (paid.spot[index], _spot_working)
    asset = paid.election.assets[index]
    sheet.add(
        line,
        participant=paid.election.submitted.participant,
        resource=asset.elected.resource,
        subaccount=asset.elected.subaccount,
        amount=amount,
        evidence=evidence,
        working=partial(working, paid, index),
    )
    assert line.pool
    sheet.post(line.pool, sheet.day, amount, evidence)


def _base_working(paid: Payments, index: int) -> Working:
    formula = f"{figure(paid.forward_shares_mwh[index])} MWh × ${figure(paid.rate.value)} / {paid.days_in_winter} days"
    inputs = (_share_working(paid, index), paid.rate.working)
    return Working("Inventoried energy base payment", paid.base[index], BASE.section, formula, inputs=inputs)


def _spot_working(paid: Payments, index: int) -> Working:
    label = "Inventoried energy spot payment"
    if paid.inventory is None:
        return Working(label, paid.spot[index], "III.K.3.1", f"no Inventoried Energy Day: {paid.weather.reason}")
    holding = paid.inventory.holdings[index]
    formula = (
        f"({figure(holding.stored_mwh)} MWh − {figure(paid.forward_shares_mwh[index])} MWh) "
        f"× ${figure(program.spot_rate(paid.rate.value))}, a tenth of the base rate"
    )
    inputs = (
        Working("Inventoried Energy Day", None, "III.K.3.1", paid.weather.reason),
        _inventory_working(paid, index, holding, paid.inventory.lng),
        _share_working(paid, index),
        paid.rate.working,
    )
    return Working(label, paid.spot[index], SPOT.section, formula, inputs=inputs)


def _share_working(paid: Payments, index: int) -> Working:
    submitted, forward, asset = paid.election.submitted, paid.election.forward, paid.election.assets[index]
    review = (
        "the ISO's final value"
        if submitted.approved
        else f"{figure(submitted.forward_mwh)} MWh elected, within a capability of {figure(forward.capability_mwh)} MWh"
    )
    if submitted.late:
        review = "an election after 1 October is for spot payments only"
    if submitted.forward_lng_mwh:
        review += f"; {figure(forward.lng_mwh)} of {figure(submitted.forward_lng_mwh)} MWh of LNG stand"
    formula = asset.ineligible or (
        f"{figure(forward.mwh)} MWh × this asset's {figure(asset.forward_capability_mwh)} "
        f"of {figure(forward.capability_mwh)} MWh of capability"
    )
    whole = Working("Forward Energy Inventory Election", forward.mwh, "III.K.1(d), III.K.1.1", review)
    return Working("Share of the forward election", paid.forward_shares_mwh[index], "", formula, inputs=(whole,))


def _inventory_working(paid: Payments, index: int, holding: AssetHolding, lng: LngInventory) -> Working:
    label, inventory = "Real-Time Energy Inventory", holding.inventory
    if inventory.void:
        return Working(label, holding.stored_mwh, "III.K.3.2.1.1", inventory.void)
    formula = (
        f"the lesser of {figure(inventory.reviewed_mwh)} MWh held and {figure(inventory.available_mwh)} MWh available "
        f"in {LONGEST_HOURS} hours, × a share of {figure(paid.election.assets[index].elected.ownership_share)}"
    )
    if not inventory.lng_mwh:
        return Working(label, holding.stored_mwh, "III.K.3.2.1.1", formula)
    proration = (
        f"{figure(inventory.lng_mwh)} MWh × {figure(lng.final_mwh)} / {figure(lng.initial_mwh)} MWh of the owner's LNG "
        f"after and before proration; {figure(lng.guaranteed_mwh)} MWh are matched by its forward election"
    )
    parts = (
        Working("Other than LNG", inventory.non_lng_mwh),
        Working("LNG", holding.final_lng_mwh, "III.K.3.2.1.2", proration),
    )
    return Working(label, holding.stored_mwh, "III.K.3.2.1.1", f"{formula}, with its LNG prorated", parts)
