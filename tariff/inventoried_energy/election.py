"""III.K.1: which assets take part, and how much may be sold forward."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from tallywatt.engine.money import ZERO, MWh, figure
from tallywatt.events.calendar import day_on
from tallywatt.events.catalog.inventoried_energy import ElectedAsset, GasContract, InventoryElected
from tallywatt.tariff.demand.formulas.peak_hours import business_day_after

LONGEST_HOURS = 72

_BARRED_FUELS = frozenset({"coal", "nuclear", "biomass", "hydro"})
_MOST_PERCENT = 250


@dataclass(frozen=True, slots=True)
class ReviewedAsset:
    """An elected asset after the ISO's review. MWh are those of the whole asset."""

    elected: ElectedAsset
    ineligible: str  # The reason, or "".
    rejections: tuple[str, ...]  # The reason for each rejected gas contract.
    gas_mwh: MWh
    maximum_mwh: MWh

    @property
    def forward_capability_mwh(self) -> MWh:
        return self.maximum_mwh * self.elected.ownership_share if self.elected.forward else ZERO


@dataclass(frozen=True, slots=True)
class ForwardElection:
    capability_mwh: MWh
    mwh: MWh
    lng_mwh: MWh


def futures_day(contract_executed_on: date, winter: str) -> date:
    """III.K.1.1(a)(ii): the day whose futures test a fixed strike price."""
    return min(contract_executed_on, business_day_after(day_on(date(int(winter[:4]), 9, 30)), 1).date)


def contract_rejection(contract: GasContract, adjacent_lng: bool, dutch_ttf: Sequence[Decimal] | None) -> str:
    """III.K.1.1(a): why a gas contract is rejected, or "". Without futures, a fixed price goes untested."""
    if not contract.conforming:
        return "it does not meet III.K.1(a)(iii)"
    if not contract.affidavit:
        return "it has no affidavit"
    if adjacent_lng:
        return ""
    if contract.index_percent is not None and contract.index_percent > _MOST_PERCENT:
        return f"it can cost {figure(contract.index_percent)}% of its index, which is above {_MOST_PERCENT}%"
    strike = contract.strike_price
    if strike is not None and dutch_ttf and strike * 100 * len(dutch_ttf) > _MOST_PERCENT * sum(dutch_ttf):
        return f"its strike price of ${figure(strike)} is above {_MOST_PERCENT}% of the Dutch TTF futures"
    return ""


def ineligibility(asset: ElectedAsset, gas_mwh: MWh) -> str:
    """III.K.1(a)(i) to (iii): why an asset cannot take part, or "". The kind of resource is no bar."""
    if barred := sorted(_BARRED_FUELS.intersection(asset.fuels)):
        return f"it runs on {barred[0]}"
    if asset.exclusion:
        return f"it is excluded as {asset.exclusion}"
    if set(asset.fuels) == {"natural_gas"} and not gas_mwh and not asset.adjacent_lng:
        return "it runs on gas alone, and has no accepted contract"
    return ""


def reviewed_asset(asset: ElectedAsset, rejections: Sequence[str], approved: bool) -> ReviewedAsset:
    """III.K.1(d): 72 hours of output, limited by the fuel. `rejections` has a reason, or "", for each contract."""
    accepted = [contract for contract, why in zip(asset.gas_contracts, rejections, strict=True) if not why]
    gas_mwh = sum((contract.mwh for contract in accepted), ZERO)
    ineligible = "" if approved else ineligibility(asset, gas_mwh)
    maximum_mwh = ZERO if ineligible else min(asset.output_mw * LONGEST_HOURS, asset.stored_mwh + gas_mwh)
    return ReviewedAsset(asset, ineligible, tuple(filter(None, rejections)), gas_mwh, maximum_mwh)


def forward_election(election: InventoryElected, assets: Sequence[ReviewedAsset]) -> ForwardElection:
    """III.K.1, III.K.1(c), (d): the forward MWh that stand, before the pool's LNG is prorated."""
    capability_mwh = sum((asset.forward_capability_mwh for asset in assets), ZERO)
    if election.late:
        return ForwardElection(capability_mwh, ZERO, ZERO)
    if election.approved:
        return ForwardElection(capability_mwh, election.forward_mwh, election.forward_lng_mwh)
    mwh = min(election.forward_mwh, capability_mwh)
    contracted_mwh = sum(
        (
            min(asset.gas_mwh * asset.elected.ownership_share, asset.forward_capability_mwh)
            for asset in assets
            if not asset.elected.adjacent_lng
        ),
        ZERO,
    )
    return ForwardElection(capability_mwh, mwh, min(election.forward_lng_mwh, mwh, contracted_mwh))


def prorated_election(forward: ForwardElection, pool_lng_mwh: MWh, cap_mwh: MWh) -> ForwardElection:
    """III.K.1.1(b): above the cap, every LNG election shrinks alike, and the whole election by as many MWh."""
    pool_lng_mwh = max(pool_lng_mwh, forward.lng_mwh)
    if pool_lng_mwh <= cap_mwh:
        return forward
    lng_mwh = forward.lng_mwh * cap_mwh / pool_lng_mwh
    return ForwardElection(forward.capability_mwh, forward.mwh - forward.lng_mwh + lng_mwh, lng_mwh)


def forward_shares(forward: ForwardElection, assets: Sequence[ReviewedAsset]) -> list[MWh]:
    """The election by asset, in proportion to capability as in ISO-NE's report; equally if there is none."""
    if not forward.capability_mwh:
        return [forward.mwh / len(assets)] * len(assets)
    return [forward.mwh * asset.forward_capability_mwh / forward.capability_mwh for asset in assets]
