"""Capacity charges to load: first each participant's position, then the zones' prices and everyone's lines."""

from tallywatt.engine.steps import each_month, pool_step
from tallywatt.events.catalog.capacity_load import LOAD_SHELF
from tallywatt.tariff.capacity_load import lines
from tallywatt.tariff.capacity_load.boards import EARLIER_PEAKS, POOL_PLANNED, POSITIONS, RIGHTS
from tallywatt.tariff.capacity_load.charges import settle_charges
from tallywatt.tariff.capacity_load.positions import post_positions
from tallywatt.tariff.capacity_load.rights import settle_rights
from tallywatt.tariff.market.boards import CAPACITY_EXPORTS, SUPPLY_OBLIGATIONS

# LEGACY: each of these belongs on its function, as a decorator.
A = pool_step(
    "capacity_load.positions", each_month(LOAD_SHELF), reads=[SUPPLY_OBLIGATIONS], posts=[POSITIONS, EARLIER_PEAKS]
)(post_positions)
B = pool_step(
    "capacity_load.rights", each_month(LOAD_SHELF), posts=[RIGHTS, POOL_PLANNED], enters=[lines.TRANSFER_RIGHT]
)(settle_rights)
C = pool_step(
    "capacity_load.charges",
    each_month(LOAD_SHELF),
    reads=[CAPACITY_EXPORTS, SUPPLY_OBLIGATIONS, POSITIONS, EARLIER_PEAKS, RIGHTS, POOL_PLANNED],
    enters=[lines.LOAD_OBLIGATION, lines.EXPORT_CREDIT, lines.TRANSFER_FUND, lines.REMAINDER],
)(settle_charges)
