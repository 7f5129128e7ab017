"""The elections in force on a day, after review and after the proration of forward LNG."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, MWh, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.events.catalog.inventoried_energy import (
    ELECTIONS_SHELF,
    WINTER_SHELF,
    ElectedAsset,
    ForwardLngPublished,
    GasContract,
    InventoryElected,
)
from tallywatt.events.facts import Fact
from tallywatt.tariff.inventoried_energy import election as rules
from tallywatt.tariff.inventoried_energy.boards import FORWARD_LNG, ForwardLng
from tallywatt.tariff.inventoried_energy.election import ForwardElection, ReviewedAsset
from tallywatt.tariff.inventoried_energy.program import futures, has_begun, term, winter_of


@dataclass(frozen=True, slots=True)
class Election:
    submitted: InventoryElected
    assets: Sequence[ReviewedAsset]
    forward: ForwardElection
    evidence: Evidence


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
    facts = sheet.records(InventoryElected, (ELECTIONS_SHELF.name, winter_of(sheet), ""))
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
        reviewed = rules.reviewed_asset(asset, rejections, submitted.approved)
        assets.append(reviewed)
        for reason in reviewed.rejections:
            evidence.notice(f"a gas contract of {asset.resource} is rejected: {reason}")
        if reviewed.ineligible:
            evidence.notice(f"{asset.resource} cannot take part: {reviewed.ineligible}")
        if owned[asset.resource] > 1:
            evidence.legacy_miss(f"ownership shares of {asset.resource} that add up to at most 1")
    forward = rules.forward_election(submitted, assets)
    if forward.mwh < submitted.forward_mwh:
        cause = "it came after 1 October" if submitted.late else "its assets can hold no more for 72 hours"
        evidence.notice(f"the forward election is cut to {figure(forward.mwh)} MWh: {cause}")
    return Election(submitted, assets, forward, evidence)


def _rejection(sheet: Sheet, asset: ElectedAsset, contract: GasContract, evidence: Evidence) -> str:
    untested = rules.contract_rejection(contract, asset.adjacent_lng, None)
    if untested or asset.adjacent_lng or contract.strike_price is None or contract.executed_on is None:
        return untested
    day = rules.futures_day(contract.executed_on, winter_of(sheet))
    for fact in sheet.get(futures):
        if fact.value.day == day:
            return rules.contract_rejection(contract, asset.adjacent_lng, evidence.use(fact).dutch_ttf)
    evidence.legacy_miss(f"gas_futures_quoted for {winter_of(sheet)} on {day}")
    return ""


def _prorated(sheet: Sheet, election: Election) -> Election:
    if election.submitted.approved or not election.forward.lng_mwh:
        return election
    pool_mwh, room_mwh, pool_evidence = sheet.get(_forward_lng_pool)
    forward = rules.prorated_election(election.forward, pool_mwh, room_mwh)
    return replace(election, forward=forward, evidence=Evidence(election.evidence, pool_evidence))


def _forward_lng_pool(sheet: Sheet) -> tuple[MWh, MWh, Evidence]:
    """The LNG elections that are still to be prorated, and the room that they have."""
    evidence = Evidence()
    cap_mwh = term(sheet, "lng_cap", evidence)
    for fact in sheet.records(ForwardLngPublished, (WINTER_SHELF.name, winter_of(sheet), "")):
        return evidence.use(fact).mwh, cap_mwh, evidence
    if sheet.scope == "portfolio":
        evidence.legacy_miss(f"forward_lng_published for {winter_of(sheet)}")
        return ZERO, cap_mwh, evidence
    postings = sheet.read(FORWARD_LNG, sheet.day)
    evidence.inherit_pool("the pool's forward LNG", postings)
    approved_mwh = sum((posting.value.mwh for posting in postings if posting.value.approved), ZERO)
    open_mwh = sum((posting.value.mwh for posting in postings if not posting.value.approved), ZERO)
    return open_mwh, max(cap_mwh - approved_mwh, ZERO), evidence
