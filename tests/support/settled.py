"""A finished settlement's units, run again."""

from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.units import RESOURCE_STEP


def sheets(settled, period, resource=None):
    """A period's pools, and its resources: all, the one named, or none if that is ""."""
    for unit in sorted(settled.units(period), key=settled.rules.settling_order):
        if unit.step != RESOURCE_STEP or resource in (None, unit.subject):
            yield evaluate(unit, settled)


def table(settled, name, period, resource=None):
    return [row for sheet in sheets(settled, period, resource) for row in sheet.rows(name)]
