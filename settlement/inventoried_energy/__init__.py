"""The inventoried energy program: Appendix K."""

from tallywatt.settlement.step import Rule, Step

RESOURCE_RULES: tuple[Rule, ...] = ()
POOL_STEPS: tuple[Step, ...] = ()
