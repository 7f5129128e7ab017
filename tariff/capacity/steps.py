"""Capacity suppliers: III.13.7.1 to III.13.7.4."""

from tallywatt.engine.steps import each_day, each_month, pool_step, resource_rule
from tallywatt.events.catalog.capacity import OBLIGATIONS_SHELF, SCARCITY_SHELF
from tallywatt.events.catalog.capacity_2014 import PROXY_FUEL_SHELF
from tallywatt.events.catalog.capacity_months import CAPACITY_EXPORTS_SHELF
from tallywatt.tariff.capacity import lines
from tallywatt.tariff.capacity.base import settle_base_payments
from tallywatt.tariff.capacity.emergency_generation import enter_emergency_energy
from tallywatt.tariff.capacity.history import MONTHS_COUNTED
from tallywatt.tariff.capacity.month import settle_month
from tallywatt.tariff.capacity.peak_energy_rent import MONTHLY_RENTS, post_monthly_rents
from tallywatt.tariff.capacity.performance import PERFORMANCE_PAYMENTS, SCARCITY_DURATIONS, settle_performance
from tallywatt.tariff.capacity.provided import CAPACITY_PROVIDED, post_capacity_provided
from tallywatt.tariff.market.boards import CAPACITY_EXPORTS, SUPPLY_OBLIGATIONS

# LEGACY: each of these belongs on its function, as a decorator.
PROVIDED = resource_rule(posts=[CAPACITY_PROVIDED])(post_capacity_provided)
EMERGENCY = resource_rule(enters=[lines.EMERGENCY_ENERGY])(enter_emergency_energy)
RENTS = pool_step("capacity.rents", each_month(PROXY_FUEL_SHELF), posts=[MONTHLY_RENTS])(post_monthly_rents)
BASE = pool_step(
    "capacity.base",
    each_month(OBLIGATIONS_SHELF, CAPACITY_EXPORTS_SHELF),
    reads=[MONTHLY_RENTS],
    posts=[CAPACITY_EXPORTS, SUPPLY_OBLIGATIONS],
    enters=[lines.BASE, lines.EXPORT, lines.PEAK_ENERGY_RENT],
)(settle_base_payments)
PERFORMANCE = pool_step(
    "capacity.performance",
    each_day(SCARCITY_SHELF),
    reads=[CAPACITY_PROVIDED],
    posts=[PERFORMANCE_PAYMENTS, SCARCITY_DURATIONS],
    enters=[lines.PERFORMANCE],
)(settle_performance)
MONTH = pool_step(
    "capacity.month",
    each_month(OBLIGATIONS_SHELF, SCARCITY_SHELF),
    reads=[PERFORMANCE_PAYMENTS, SCARCITY_DURATIONS, MONTHS_COUNTED],
    posts=[MONTHS_COUNTED],
    enters=[lines.STOP_LOSS, lines.REALLOCATION],
)(settle_month)
