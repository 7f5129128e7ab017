"""Capacity charges to load: III.13.7.5."""

from tallywatt.settlement.step import Rule, Step

RESOURCE_RULES: tuple[Rule, ...] = ()
POOL_STEPS: tuple[Step, ...] = ()
