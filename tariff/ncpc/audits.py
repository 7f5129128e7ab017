"""Audits and testing: III.F.1(f) and III.F.2.2.2.8(c)."""

from typing import Literal, NamedTuple

from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.events.catalog.operations import AuditFuel, AuditKind
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.effective_offer import Offer


def bars_dispatch_credits(kind: AuditKind) -> bool:
    """III.F.1(f)(i)-(vi): no dispatch, lost opportunity or rapid response credit while the audit lasts."""
    return kind != "iso_initiated"


def bars_commitment_credit(
    kind: AuditKind, self_scheduled: bool
) -> Literal["audit", "self_schedule", "commitment"] | None:
    """III.F.1(f)(ii)-(vi): for how long the audit takes the commitment credit away, if at all."""
    if kind == "self_scheduled":
        return "self_schedule"
    if kind == "unannounced" or (kind == "testing" and self_scheduled):
        return "commitment"
    return "audit" if kind == "first_capability" else None


class FuelCompensation(NamedTuple):
    """Rates in $/h."""

    mw: MW
    energy: Dollars
    no_load: Dollars


def fuel_compensation(fuel: AuditFuel, day_ahead: Offer, metered_mw: MW, economic_mw: MW) -> FuelCompensation:
    """III.F.2.2.2.8(c)(i) and (ii): what the audit's fuel costs above the day-ahead offer and Reference Levels."""
    mw = min(metered_mw, economic_mw)
    covered = curves.cost(day_ahead.curve, mw)
    if fuel.reference_blocks:
        covered = max(covered, curves.cost(curves.from_blocks(fuel.reference_blocks), mw))
    energy = curves.cost(curves.from_blocks(fuel.blocks), mw) - covered
    return FuelCompensation(mw, max(energy, ZERO), max(fuel.no_load_fee - day_ahead.no_load_fee, ZERO))
