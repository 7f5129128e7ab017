"""Capacity charges to load: first each participant's position, then the zones' prices and everyone's lines."""

from tallywatt.engine.steps import Rule, Step, each_month
from tallywatt.events.catalog.capacity_load import LOAD_SHELF
from tallywatt.tariff.capacity_load.charges import settle_charges
from tallywatt.tariff.capacity_load.positions import post_positions
from tallywatt.tariff.capacity_load.rights import settle_rights

RESOURCE_RULES: tuple[Rule, ...] = ()
POOL_STEPS: tuple[Step, ...] = (
    Step("capacity_load.positions", 40, each_month(LOAD_SHELF), post_positions),
    Step("capacity_load.rights", 40, each_month(LOAD_SHELF), settle_rights),
    Step("capacity_load.charges", 41, each_month(LOAD_SHELF), settle_charges),
)
