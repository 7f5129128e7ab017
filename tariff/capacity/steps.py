"""Capacity suppliers: III.13.7.1 to III.13.7.4."""

from tallywatt.engine.steps import Rule, Step, each_day, each_month
from tallywatt.tariff.capacity.base import settle_base_payments
from tallywatt.tariff.capacity.emergency_generation import enter_emergency_energy
from tallywatt.tariff.capacity.month import settle_month
from tallywatt.tariff.capacity.peak_energy_rent import post_monthly_rents
from tallywatt.tariff.capacity.performance import settle_performance
from tallywatt.tariff.capacity.provided import post_capacity_provided

RESOURCE_RULES: tuple[Rule, ...] = (post_capacity_provided, enter_emergency_energy)
POOL_STEPS: tuple[Step, ...] = (
    Step("capacity.rents", 10, each_month("proxy_fuel"), post_monthly_rents),
    Step("capacity.base", 12, each_month("obligations", "capacity_exports"), settle_base_payments),
    Step("capacity.performance", 14, each_day("scarcity"), settle_performance),
    Step("capacity.month", 18, each_month("obligations", "scarcity"), settle_month),
)
