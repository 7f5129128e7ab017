"""III.13.7.5: the lines of each Capacity Load Obligation and, in market scope, what is left over."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial

from msgspec import structs

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNALLOCATED, LineKind
from tallywatt.engine.money import MW, ZERO, Dollars, cents, figure, rounded_together
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Row, Working
from tallywatt.events.catalog.capacity_load import FIGURES_SHELF, LOAD_SHELF, ChargeRates
from tallywatt.tariff.capacity_load import credits, zones
from tallywatt.tariff.capacity_load.boards import ACCOUNT_LOADS, EARLIER_PEAKS, POOL_PLANNED, RIGHTS
from tallywatt.tariff.capacity_load.lines import EXPORT_CREDIT, LOAD_OBLIGATION, REMAINDER, TRANSFER_FUND
from tallywatt.tariff.capacity_load.obligations import LoadObligation, obligations, obligations_in
from tallywatt.tariff.capacity_load.zones import Figure, terms, worth
from tallywatt.tariff.market.boards import CAPACITY_EXPORTS, COVER_CHARGES, SUPPLY_OBLIGATIONS


def obligation_charge(obligation_mw: MW, price: Decimal) -> Dollars:
    """III.13.7.5: negative for a positive obligation."""
    return -worth(obligation_mw, price)


def component_charges(obligation_mw: MW, pool_planned_mw: MW, rates: ChargeRates) -> dict[str, Dollars]:
    """III.13.7.5.1.1 of 2024, on the mean daily obligation. Pool-Planned Unit rights are spared their own rate."""
    charges = {name: obligation_charge(obligation_mw, rate) for name, rate in structs.asdict(rates).items()}
    return charges | {"pool_planned_unit": obligation_charge(obligation_mw - pool_planned_mw, rates.pool_planned_unit)}


def daily_charges(daily_mw: Sequence[MW], pool_planned_mw: MW, rates: Decimal | ChargeRates) -> list[Dollars]:
    """III.13.7.5.1.1 of 2024: each day's obligation at that day's part of the rates. Failure to cover stays monthly."""
    if isinstance(rates, ChargeRates):
        daily_rates = structs.replace(rates, failure_to_cover=ZERO)
        charges = [net_charge(component_charges(mw, pool_planned_mw, daily_rates).values()) for mw in daily_mw]
    else:
        charges = [obligation_charge(mw, rates) for mw in daily_mw]
    return list(rounded_together({day: charge / len(charges) for day, charge in enumerate(charges)}).values())


def net_charge(amounts: Iterable[Dollars]) -> Dollars:
    """III.13.7.5.4: the obligation's charge, specifically allocated rights, the fund's share and export credits."""
    return sum(amounts, ZERO)


@pool_step(
    "capacity_load.charges",
    each_month(LOAD_SHELF, FIGURES_SHELF),
    reads=[CAPACITY_EXPORTS, COVER_CHARGES, SUPPLY_OBLIGATIONS, ACCOUNT_LOADS, EARLIER_PEAKS, RIGHTS, POOL_PLANNED],
    enters=[LOAD_OBLIGATION, EXPORT_CREDIT, TRANSFER_FUND, REMAINDER],
)
def settle_charges(sheet: Sheet) -> None:
    held = sheet.get(obligations)
    by_component, month_evidence = sheet.get(terms)
    pool = Evidence(month_evidence)  # All that the lines rest on, without the participants' own inputs.
    for obligation in held:
        (_charge_by_component if by_component else _charge_at_net_price)(sheet, obligation, pool)
    _credit(sheet, EXPORT_CREDIT, credits.export_rate, pool)
    if not by_component:
        _credit(sheet, TRANSFER_FUND, credits.fund_rate, pool)
    if sheet.scope == "market" and (held or sheet.read(RIGHTS, sheet.month)):
        _remainder(sheet, held, pool)


def _charge_at_net_price(sheet: Sheet, obligation: LoadObligation, pool: Evidence) -> None:
    price = sheet.get(zones.net_regional_price, obligation.zone)
    amount = cents(obligation_charge(obligation.mw, price.value))
    formula = f"−({figure(obligation.mw)} MW × ${figure(price.value)} × 1,000)"
    inputs = (obligation.working, price.working)
    working = partial(Working, f"Capacity charge in {obligation.zone}", amount, "III.13.7.5", formula, inputs=inputs)
    _enter(sheet, LOAD_OBLIGATION, obligation, amount, price.evidence, working)
    pool.include(price.evidence)


def _charge_by_component(sheet: Sheet, obligation: LoadObligation, pool: Evidence) -> None:
    rates_evidence = Evidence()
    pool.include(rates_evidence)
    evidence = Evidence(rates_evidence, obligation.netted_evidence)
    rates = zones.published(sheet, obligation.zone, "charge_rates", rates_evidence)
    mw = figure(obligation.mw)
    parts = []
    if rates is None:
        zones.miss_published(sheet, obligation.zone, "charge_rates", rates_evidence)
        amount, formula = ZERO, "the zone's charge rates are not known"
    elif isinstance(rates, ChargeRates):
        components = component_charges(obligation.mw, obligation.netted_mw, rates)
        amount, formula = cents(sum(components.values(), ZERO)), f"−({mw} MW × each rate × 1,000)"
        if obligation.netted_mw:
            formula += f", with {figure(obligation.netted_mw)} MW spared the Pool-Planned Unit rate"
        for name, part in rounded_together(components).items():
            parts.append(Working(name.replace("_", " "), part, formula=f"at ${figure(getattr(rates, name))}"))
    else:
        if obligation.netted_mw:
            zones.miss_published(sheet, obligation.zone, "charge_rates by component", evidence)
            zones.miss_published(sheet, obligation.zone, "charge_rates by component", pool)
        amount, formula = cents(obligation_charge(obligation.mw, rates)), f"−({mw} MW × ${figure(rates)} × 1,000)"
    label = f"Capacity charge in {obligation.zone}"
    days = [ZERO] * len(obligation.daily_mw)
    if rates is not None:
        days = daily_charges(obligation.daily_mw, obligation.netted_mw, rates)
    if isinstance(rates, ChargeRates) and not rates.failure_to_cover and any(one.value for one in _cover(sheet)):
        evidence.notice("assumes a failure_to_cover rate of zero, though the month has such charges to hand back")
    rows: list[Row] = [{"day": day.name, "amount": part} for day, part in zip(sheet.month.days, days, strict=True)]
    working = partial(Working, label, amount, "III.13.7.5.1.1 of 2024", formula, parts, (obligation.working,), rows)
    _enter(sheet, LOAD_OBLIGATION, obligation, amount, evidence, working, days)


def _cover(sheet: Sheet) -> list[Posting[Dollars]]:
    return sheet.get(Sheet.read, COVER_CHARGES, sheet.month)


def _credit(sheet: Sheet, line: LineKind, rate_in: Callable[[Sheet, str], Figure | None], pool: Evidence) -> None:
    """In market scope the credits are rounded together, so that they add up to what there is to share."""
    netted = line is TRANSFER_FUND  # Pool-Planned Unit rights reduce only a share of the fund.
    shares = [
        (obligation, obligation.mw - (obligation.netted_mw if netted else ZERO), rate)
        for obligation in sheet.get(obligations)
        if (rate := sheet.get(rate_in, obligation.zone)) is not None
    ]
    exact = {index: worth(mw, rate.value) for index, (_, mw, rate) in enumerate(shares)}
    amounts = rounded_together(exact) if sheet.scope == "market" else {key: cents(one) for key, one in exact.items()}
    for (obligation, mw, rate), amount in zip(shares, amounts.values(), strict=True):
        formula = f"{figure(mw)} MW × ${figure(rate.value)} × 1,000"
        evidence = Evidence(rate.evidence)
        if netted:
            evidence.include(obligation.netted_evidence)
        if mw != obligation.mw:
            formula += f", after {figure(obligation.netted_mw)} MW of Pool-Planned Unit rights"
        label = f"{line.suffix.replace('_', ' ').capitalize()} in {obligation.zone}"
        working = partial(Working, label, amount, line.section, formula, inputs=(obligation.working, rate.working))
        _enter(sheet, line, obligation, amount, evidence, working)
        pool.include(rate.evidence)


def _enter(
    sheet: Sheet,
    line: LineKind,
    obligation: LoadObligation,
    amount: Dollars,
    rate: Evidence,
    working: Callable[[], Working],
    days: Sequence[Dollars] = (),
) -> None:
    """An obligation of zero needs no rate."""
    evidence = Evidence(obligation.evidence)
    if obligation.mw or obligation.evidence.quality().status == "incomplete":
        evidence.include(rate)
    sheet.add(
        line,
        participant=obligation.participant,
        subaccount=obligation.subaccount,
        amount=amount,
        evidence=evidence,
        working=working,
        days=days,
    )


def _remainder(sheet: Sheet, held: Sequence[LoadObligation], evidence: Evidence) -> None:
    obligations_in(sheet, {obligation.zone for obligation in held}, evidence)
    rights, exports = sheet.read(RIGHTS, sheet.month), sheet.read(CAPACITY_EXPORTS, sheet.month)
    evidence.inherit_pool("the pool's specifically allocated rights", rights)
    evidence.inherit_pool("the pool's export charges", exports)
    paid = cents(sum((one.auction_payment - one.peak_energy_rent for one in zones.supply(sheet, evidence)), ZERO))
    exported = cents(sum((posting.value.amount for posting in exports), ZERO))
    charged = -net_charge([*(entry.line.amount for entry in sheet.entries), *(right.value.amount for right in rights)])
    evidence.inherit_pool("the pool's failure-to-cover charges", _cover(sheet))
    uncovered = sum((posting.value for posting in _cover(sheet)), ZERO)
    amount = charged + exported + uncovered - paid
    formula = f"${figure(charged)} charged to load + ${figure(exported)} to exports − ${figure(paid)} paid to resources"
    formula += f" + ${figure(uncovered)} charged for failure to cover" if uncovered else ""
    working = partial(Working, "Capacity money that is nobody's", amount, REMAINDER.section, formula)
    sheet.add(REMAINDER, participant=UNALLOCATED, amount=amount, evidence=evidence, working=working)
