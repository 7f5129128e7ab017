"""NCPC credits of resources: III.F.1 and III.F.2."""

from tallywatt.settlement.step import Rule, Step

RESOURCE_RULES: tuple[Rule, ...] = ()
POOL_STEPS: tuple[Step, ...] = ()
