"""Specifically allocated Capacity Transfer Rights."""

from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.catalog.capacity_load import LOAD_SHELF, TransferRightAllocated
from tallywatt.events.facts import Fact
from tallywatt.tariff.capacity.suppliers import auction
from tallywatt.tariff.capacity_load.boards import POOL_PLANNED, RIGHTS, PoolPlanned, Right
from tallywatt.tariff.capacity_load.month import has_begun, terms
from tallywatt.tariff.capacity_load.pool_planned_units import LAST_MONTH, entitled_mw, entitlements
from tallywatt.tariff.capacity_load.transfer_rights import right_value


def settle_rights(sheet: Sheet) -> None:
    if has_begun(sheet):
        for fact in sheet.records(TransferRightAllocated, (LOAD_SHELF.name, "", sheet.unit.period)):
            _settle(sheet, fact)


def _settle(sheet: Sheet, fact: Fact[TransferRightAllocated]) -> None:
    by_component, month_evidence = sheet.get(terms)
    mw_evidence = Evidence(month_evidence)
    right = mw_evidence.use(fact)
    quantity = _quantity(right, by_component, mw_evidence)
    mw = quantity.value or ZERO
    evidence = Evidence(mw_evidence)
    source, sink = (auction(sheet, zone, right.month, evidence) for zone in (right.from_zone, right.to_zone))
    if source is None or sink is None:
        amount, formula = ZERO, "a Capacity Clearing Price is not known"
    else:
        from_price, to_price = source.clearing_price, sink.clearing_price
        amount = cents(right_value(mw, from_price, to_price))
        formula = (
            f"{figure(mw)} MW × (${figure(to_price)} in {right.to_zone} − ${figure(from_price)} in {right.from_zone}) "
            "× 1,000"
        )
    label = f"Capacity Transfer Right {right.right}"
    working = partial(Working, label, amount, "III.13.7.5.3.1", formula, inputs=(quantity,))
    sheet.add(
        "capacity_charge.transfer_right",
        participant=right.participant,
        subaccount=right.subaccount,
        amount=amount,
        evidence=evidence,
        working=working,
    )
    sheet.post(RIGHTS, right.month, Right(right.participant, right.from_zone, right.to_zone, amount), evidence)
    if right.utility:
        sheet.post(POOL_PLANNED, right.month, PoolPlanned(right.participant, right.to_zone, mw), mw_evidence)


def _quantity(right: TransferRightAllocated, by_component: bool, evidence: Evidence) -> Working:
    if right.utility is None:
        return Working("MW for transmission upgrades", right.mw, "III.13.7.5.3.4")
    entitlement = partial(Working, f"MW of {right.utility} in Pool-Planned Units", section="III.13.7.5.3.6")
    if right.month > LAST_MONTH:
        return entitlement(ZERO, formula=f"these rights end with {LAST_MONTH}")
    if right.mw is not None:
        return entitlement(right.mw)
    by_unit = _from_table(right, right.utility, by_component, evidence)
    return entitlement(sum(by_unit.values(), ZERO), parts=[Working(unit, mw) for unit, mw in by_unit.items()])


def _from_table(right: TransferRightAllocated, utility: str, by_component: bool, evidence: Evidence) -> dict[str, MW]:
    table = entitlements()
    if by_component:
        evidence.legacy_miss(
            f"mw of transfer right {right.right}, which from June 2022 follows the units' auction results"
        )
    elif utility not in table.percent:
        evidence.legacy_miss(
            f"mw of transfer right {right.right}: the Pool-Planned Unit table has no utility {utility!r}"
        )
    elif unknown := sorted(set(right.units) - set(table.units)):
        evidence.legacy_miss(
            f"mw of transfer right {right.right}: the Pool-Planned Unit table has no unit {unknown[0]!r}"
        )
    else:
        return entitled_mw(utility, right.month, right.units)
    return {}
