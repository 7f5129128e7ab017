"""The explanations of base and spot payments."""

from tallywatt.engine.money import figure
from tallywatt.engine.working import Working
from tallywatt.tariff.inventoried_energy.detail import Payments
from tallywatt.tariff.inventoried_energy.election import LONGEST_HOURS
from tallywatt.tariff.inventoried_energy.inventories import Holding
from tallywatt.tariff.inventoried_energy.spot_payment import LngInventory, spot_rate


def base(paid: Payments, index: int) -> Working:
    formula = f"{figure(paid.forward_shares_mwh[index])} MWh × ${figure(paid.rate.value)} / {paid.days_in_winter} days"
    inputs = (_forward_share(paid, index), paid.rate.working)
    return Working("Inventoried energy base payment", paid.base[index], "III.K.2", formula, inputs=inputs)


def spot(paid: Payments, index: int) -> Working:
    label = "Inventoried energy spot payment"
    if paid.inventory is None:
        return Working(label, paid.spot[index], "III.K.3.1", f"no Inventoried Energy Day: {paid.weather.reason}")
    holding = paid.inventory.holdings[index]
    formula = (
        f"({figure(holding.stored_mwh)} MWh − {figure(paid.forward_shares_mwh[index])} MWh) "
        f"× ${figure(spot_rate(paid.rate.value))}, a tenth of the base rate"
    )
    inputs = (
        Working("Inventoried Energy Day", None, "III.K.3.1", paid.weather.reason),
        _inventory(paid, index, holding, paid.inventory.lng),
        _forward_share(paid, index),
        paid.rate.working,
    )
    return Working(label, paid.spot[index], "III.K.3.2", formula, inputs=inputs)


def _forward_share(paid: Payments, index: int) -> Working:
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


def _inventory(paid: Payments, index: int, holding: Holding, lng: LngInventory) -> Working:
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
