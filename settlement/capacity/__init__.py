"""Capacity suppliers: III.13.7.1 to III.13.7.4."""

from tallywatt.settlement.capacity.base import settle_base_payments
from tallywatt.settlement.capacity.month import settle_month
from tallywatt.settlement.capacity.performance import settle_performance
from tallywatt.settlement.capacity.provided import post_capacity_provided
from tallywatt.settlement.step import Rule, Step, each_day, each_month

RESOURCE_RULES: tuple[Rule, ...] = (post_capacity_provided,)
POOL_STEPS: tuple[Step, ...] = (
    Step("capacity.base", 12, each_month("obligations", "capacity_exports"), settle_base_payments),
    Step("capacity.performance", 14, each_day("scarcity"), settle_performance),
    Step("capacity.month", 18, each_month("obligations", "scarcity"), settle_month),
)
