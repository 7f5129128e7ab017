"""III.13.7.5.3: specifically allocated Capacity Transfer Rights. Prices are in $/kW-month."""

from decimal import Decimal
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.engine.working import Working
from tallywatt.events.catalog.capacity_load import FIGURES_SHELF, LOAD_SHELF, TransferRightAllocated
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.capacity.gaps import Gap, gaps
from tallywatt.tariff.capacity.suppliers import auction
from tallywatt.tariff.capacity_load.boards import POOL_PLANNED, RIGHTS, PoolPlanned, Right
from tallywatt.tariff.capacity_load.lines import TRANSFER_RIGHT
from tallywatt.tariff.capacity_load.pool_planned_units import LAST_MONTH, entitled_mw, entitlements
from tallywatt.tariff.capacity_load.zones import has_begun, terms, worth


def right_value(mw: MW, from_clearing_price: Decimal, to_clearing_price: Decimal) -> Dollars:
    """III.13.7.5.3.1, III.13.7.5.3.4: a specifically allocated right earns the gap in Capacity Clearing Prices."""
    return worth(mw, to_clearing_price - from_clearing_price)


@pool_step(
    "capacity_load.rights", each_month(LOAD_SHELF, FIGURES_SHELF), posts=[RIGHTS, POOL_PLANNED], enters=[TRANSFER_RIGHT]
)
def settle_rights(sheet: Sheet) -> None:
    if has_begun(sheet):
        for fact in sheet.records(TransferRightAllocated, LOAD_SHELF.book("", sheet.month)):
            _settle(sheet, fact)
        for gap in gaps(sheet, TransferRightAllocated, LOAD_SHELF, "participant", "from_zone", "to_zone").values():
            if gap.enclosed:
                _enter_forgotten(sheet, gap)


def _enter_forgotten(sheet: Sheet, gap: Gap[TransferRightAllocated]) -> None:
    right, evidence = gap.nearest, Evidence()
    evidence.miss(gap.wanted(right.participant, f"{right.participant} {right.right}"), sheet.month)
    _enter(sheet, right, Working("MW", ZERO), ZERO, "the month has no row for it", evidence)
    if right.utility:
        sheet.post(POOL_PLANNED, sheet.month, PoolPlanned(right.participant, right.to_zone, ZERO), evidence)


def _settle(sheet: Sheet, fact: Fact[TransferRightAllocated]) -> None:
    mw_evidence = Evidence(sheet.get(terms)[1])
    right = mw_evidence.use(fact)
    quantity = right_mw(sheet, right, mw_evidence)
    mw = quantity.value or ZERO
    evidence = Evidence(mw_evidence)
    source, sink = (auction(sheet, zone, sheet.month, evidence) for zone in (right.from_zone, right.to_zone))
    if source is None or sink is None:
        amount, formula = ZERO, "a Capacity Clearing Price is not known"
    else:
        from_price, to_price = source.clearing_price, sink.clearing_price
        amount = cents(right_value(mw, from_price, to_price))
        formula = (
            f"{figure(mw)} MW × (${figure(to_price)} in {right.to_zone} − ${figure(from_price)} in {right.from_zone}) "
            "× 1,000"
        )
    _enter(sheet, right, quantity, amount, formula, evidence)
    if right.utility:
        sheet.post(POOL_PLANNED, sheet.month, PoolPlanned(right.participant, right.to_zone, mw), mw_evidence)


def _enter(
    sheet: Sheet, right: TransferRightAllocated, quantity: Working, amount: Dollars, formula: str, evidence: Evidence
) -> None:
    label = f"Capacity Transfer Right {right.right}"
    working = partial(Working, label, amount, TRANSFER_RIGHT.section, formula, inputs=(quantity,))
    sheet.add(
        TRANSFER_RIGHT,
        participant=right.participant,
        subaccount=right.subaccount,
        amount=amount,
        evidence=evidence,
        working=working,
    )
    sheet.post(RIGHTS, sheet.month, Right(right.participant, right.from_zone, right.to_zone, amount), evidence)


def right_mw(sheet: Sheet, right: TransferRightAllocated, evidence: Evidence) -> Working:
    """III.13.7.5.3.4, III.13.7.5.3.6: the MW of a right for transmission upgrades or Pool-Planned Units."""
    if right.utility is None:
        return Working("MW for transmission upgrades", right.mw, "III.13.7.5.3.4")
    entitlement = partial(Working, f"MW of {right.utility} in Pool-Planned Units", section="III.13.7.5.3.6")
    if sheet.month > LAST_MONTH:
        return entitlement(ZERO, formula=f"these rights end with {LAST_MONTH}")
    if right.mw is not None:
        return entitlement(right.mw)
    by_unit = _from_table(sheet, right, right.utility, evidence)
    return entitlement(sum(by_unit.values(), ZERO), parts=[Working(unit, mw) for unit, mw in by_unit.items()])


def _from_table(sheet: Sheet, right: TransferRightAllocated, utility: str, evidence: Evidence) -> dict[str, MW]:
    table = entitlements()
    by_component, _ = sheet.get(terms)
    if by_component:
        why = ", which from June 2022 follows the units' auction results"
    elif utility not in table.percent:
        why = f": the Pool-Planned Unit table has no utility {utility!r}"
    elif unknown := sorted(set(right.units) - set(table.units)):
        why = f": the Pool-Planned Unit table has no unit {unknown[0]!r}"
    else:
        return entitled_mw(utility, sheet.month, right.units)
    words = f"mw of transfer right {right.right}{why}"
    evidence.miss(Wanted(TransferRightAllocated, right.participant, words), sheet.month)
    return {}
