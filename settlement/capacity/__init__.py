"""Capacity suppliers: III.13.7.1 to III.13.7.4."""

from tallywatt.settlement.step import Rule, Step

RESOURCE_RULES: tuple[Rule, ...] = ()
POOL_STEPS: tuple[Step, ...] = ()
