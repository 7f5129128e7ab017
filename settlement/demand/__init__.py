"""Demand Reduction Values and Capacity Values."""

from tallywatt.settlement.step import Rule, Step

RESOURCE_RULES: tuple[Rule, ...] = ()
POOL_STEPS: tuple[Step, ...] = ()
