"""III.K.1: the elections in force on a day, after the ISO's review and the proration of forward LNG."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, MWh, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import pool_step
from tallywatt.events.calendar import day_on
from tallywatt.events.catalog.inventoried_energy import (
    ELECTIONS_SHELF,
    WINTER_SHELF,
    ElectedAsset,
    ForwardLngPublished,
    GasContract,
    GasFuturesQuoted,
    InventoryElected,
)
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.demand.peak_hours import business_day_after
from tallywatt.tariff.inventoried_energy.boards import FORWARD_LNG, ForwardLng
from tallywatt.tariff.inventoried_energy.program import elected_days, futures, has_begun, term, winter_of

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
    contracted = [asset for asset in assets if not asset.elected.adjacent_lng]
    gas_mwh = [min(asset.gas_mwh * asset.elected.ownership_share, asset.forward_capability_mwh) for asset in contracted]
    return ForwardElection(capability_mwh, mwh, min(election.forward_lng_mwh, mwh, sum(gas_mwh, ZERO)))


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


@dataclass(frozen=True, slots=True)
class Election:
    submitted: InventoryElected
    assets: Sequence[ReviewedAsset]
    forward: ForwardElection
    evidence: Evidence


@pool_step("iep.forward_lng", elected_days, posts=[FORWARD_LNG])
def post_forward_lng(sheet: Sheet) -> None:
    if sheet.scope == "market":
        for election in _reviewed(sheet):
            if election.submitted.forward_lng_mwh:
                posted = ForwardLng(election.forward.lng_mwh, election.submitted.approved)
                sheet.post(FORWARD_LNG, sheet.day, posted, election.evidence)


def elections(sheet: Sheet) -> list[Election]:
    """Empty before the day begins."""
    return [_prorated(sheet, election) for election in _reviewed(sheet)]


def _reviewed(sheet: Sheet) -> list[Election]:
    if not has_begun(sheet):
        return []
    facts = sheet.records(InventoryElected, ELECTIONS_SHELF.book(winter_of(sheet)))
    owned: dict[str, Decimal] = defaultdict(Decimal)
    for fact in facts:
        for asset in fact.value.assets:
            owned[asset.resource] += asset.ownership_share
    today = sheet.day.date
    return [_review(sheet, fact, owned) for fact in facts if (fact.value.first_day or today) <= today]


def _review(sheet: Sheet, fact: Fact[InventoryElected], owned: Mapping[str, Decimal]) -> Election:
    evidence = Evidence()
    submitted = evidence.use(fact)
    assets = []
    for asset in submitted.assets:
        rejections = [
            "" if submitted.approved else _rejection(sheet, asset, contract, evidence)
            for contract in asset.gas_contracts
        ]
        reviewed = reviewed_asset(asset, rejections, submitted.approved)
        assets.append(reviewed)
        for reason in reviewed.rejections:
            evidence.notice(f"a gas contract of {asset.resource} is rejected: {reason}")
        if reviewed.ineligible:
            evidence.notice(f"{asset.resource} cannot take part: {reviewed.ineligible}")
        if owned[asset.resource] > 1:
            words = f"ownership shares of {asset.resource} that add up to at most 1"
            evidence.miss(Wanted(InventoryElected, submitted.participant, words))
    forward = forward_election(submitted, assets)
    if forward.mwh < submitted.forward_mwh:
        cause = "it came after 1 October" if submitted.late else "its assets can hold no more for 72 hours"
        evidence.notice(f"the forward election is cut to {figure(forward.mwh)} MWh: {cause}")
    return Election(submitted, assets, forward, evidence)


def _rejection(sheet: Sheet, asset: ElectedAsset, contract: GasContract, evidence: Evidence) -> str:
    untested = contract_rejection(contract, asset.adjacent_lng, None)
    if untested or asset.adjacent_lng or contract.strike_price is None or contract.executed_on is None:
        return untested
    day = futures_day(contract.executed_on, winter_of(sheet))
    for fact in sheet.get(futures):
        if fact.value.day == day:
            return contract_rejection(contract, asset.adjacent_lng, evidence.use(fact).dutch_ttf)
    evidence.miss(
        Wanted(GasFuturesQuoted, winter_of(sheet), f"gas_futures_quoted for {winter_of(sheet)} on {day}"), day_on(day)
    )
    return ""


def _prorated(sheet: Sheet, election: Election) -> Election:
    if election.submitted.approved or not election.forward.lng_mwh:
        return election
    pool_mwh, room_mwh, pool_evidence = sheet.get(_forward_lng_pool)
    forward = prorated_election(election.forward, pool_mwh, room_mwh)
    return replace(election, forward=forward, evidence=Evidence(election.evidence, pool_evidence))


def _forward_lng_pool(sheet: Sheet) -> tuple[MWh, MWh, Evidence]:
    """The LNG elections that are still to be prorated, and the room that they have."""
    evidence = Evidence()
    cap_mwh = term(sheet, "lng_cap", evidence)
    for fact in sheet.records(ForwardLngPublished, WINTER_SHELF.book(winter_of(sheet))):
        return evidence.use(fact).mwh, cap_mwh, evidence
    if sheet.scope == "portfolio":
        evidence.miss(Wanted(ForwardLngPublished, winter_of(sheet), f"forward_lng_published for {winter_of(sheet)}"))
        return ZERO, cap_mwh, evidence
    postings = sheet.read(FORWARD_LNG, sheet.day)
    evidence.inherit_pool("the pool's forward LNG", postings)
    approved_mwh = sum((posting.value.mwh for posting in postings if posting.value.approved), ZERO)
    open_mwh = sum((posting.value.mwh for posting in postings if not posting.value.approved), ZERO)
    return open_mwh, max(cap_mwh - approved_mwh, ZERO), evidence
