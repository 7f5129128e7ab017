"""The lines of each Capacity Load Obligation and, in market scope, what is left between load and supply."""

from collections.abc import Callable, Sequence
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNALLOCATED
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.rounding import rounded_together
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.catalog.capacity_load import ChargeRates
from tallywatt.tariff.capacity_load import credits, zones
from tallywatt.tariff.capacity_load.boards import RIGHTS
from tallywatt.tariff.capacity_load.charge import component_charges, net_charge, obligation_charge, worth
from tallywatt.tariff.capacity_load.month import terms
from tallywatt.tariff.capacity_load.obligations import Obligation, obligations, obligations_in
from tallywatt.tariff.capacity_load.zones import Figure
from tallywatt.tariff.market.boards import CAPACITY_EXPORTS

_CHARGE = "capacity_charge.load_obligation"


def settle_charges(sheet: Sheet) -> None:
    held = sheet.get(obligations)
    by_component, month_evidence = sheet.get(terms)
    pool = Evidence(month_evidence)  # All that the lines rest on, without the participants' own inputs.
    for obligation in held:
        (_charge_by_component if by_component else _charge_at_net_price)(sheet, obligation, pool)
    _credit(sheet, "export_credit", "III.13.7.1.3", credits.export_rate, pool, netted=False)
    if not by_component:
        _credit(sheet, "transfer_fund", "III.13.7.5.3.2", credits.fund_rate, pool, netted=True)
    if sheet.scope == "market" and (held or sheet.read(RIGHTS, sheet.period)):
        _remainder(sheet, held, pool)


def _charge_at_net_price(sheet: Sheet, obligation: Obligation, pool: Evidence) -> None:
    price = sheet.get(zones.net_regional_price, obligation.zone)
    amount = cents(obligation_charge(obligation.mw, price.value))
    formula = f"−({figure(obligation.mw)} MW × ${figure(price.value)} × 1,000)"
    inputs = (obligation.working, price.working)
    working = partial(Working, f"Capacity charge in {obligation.zone}", amount, "III.13.7.5", formula, inputs=inputs)
    _enter(sheet, _CHARGE, obligation, amount, price.evidence, working)
    pool.include(price.evidence)


def _charge_by_component(sheet: Sheet, obligation: Obligation, pool: Evidence) -> None:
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
    working = partial(Working, label, amount, "III.13.7.5.1.1 of 2024", formula, parts, (obligation.working,))
    _enter(sheet, _CHARGE, obligation, amount, evidence, working)


def _credit(
    sheet: Sheet,
    name: str,
    section: str,
    rate_in: Callable[[Sheet, str], Figure | None],
    pool: Evidence,
    *,
    netted: bool,
) -> None:
    """In market scope the credits are rounded together, so that they add up to what there is to share."""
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
        label = f"{name.replace('_', ' ').capitalize()} in {obligation.zone}"
        working = partial(Working, label, amount, section, formula, inputs=(obligation.working, rate.working))
        _enter(sheet, f"capacity_charge.{name}", obligation, amount, evidence, working)
        pool.include(rate.evidence)


def _enter(
    sheet: Sheet, line: str, obligation: Obligation, amount: Dollars, rate: Evidence, working: Callable[[], Working]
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
    )


def _remainder(sheet: Sheet, held: Sequence[Obligation], evidence: Evidence) -> None:
    month = sheet.unit.period
    obligations_in(sheet, {obligation.zone for obligation in held}, evidence)
    rights, exports = sheet.read(RIGHTS, month), sheet.read(CAPACITY_EXPORTS, month)
    evidence.inherit_pool("the pool's specifically allocated rights", rights)
    evidence.inherit_pool("the pool's export charges", exports)
    paid = cents(sum((one.auction_payment - one.peak_energy_rent for one in zones.supply(sheet, evidence)), ZERO))
    exported = cents(sum((posting.value.amount for posting in exports), ZERO))
    charged = -net_charge([*(entry.line.amount for entry in sheet.entries), *(right.value.amount for right in rights)])
    amount = charged + exported - paid
    formula = f"${figure(charged)} charged to load + ${figure(exported)} to exports − ${figure(paid)} paid to resources"
    working = partial(Working, "Capacity money that is nobody's", amount, "III.13.7.5.2", formula)
    sheet.add("capacity_charge.remainder", participant=UNALLOCATED, amount=amount, evidence=evidence, working=working)
