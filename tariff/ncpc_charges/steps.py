"""Who pays for NCPC: III.F.3."""

from tallywatt.engine.steps import each_day, each_month, pool_step
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.catalog.load import COST_ASSIGNMENTS_SHELF, ENERGY_OBLIGATIONS_SHELF, NETWORK_LOAD_SHELF
from tallywatt.events.catalog.pool_figures import POOL_FIGURES_SHELF
from tallywatt.events.catalog.transactions import TRANSACTIONS_SHELF
from tallywatt.tariff.market.boards import NCPC_CREDITS, REAL_TIME_LOAD, TRANSACTION_CREDITS
from tallywatt.tariff.ncpc_charges import lines
from tallywatt.tariff.ncpc_charges.boards import (
    QUANTITIES,
    RESOURCE_FLOWS,
    RESOURCE_REASONS,
    SECOND_CONTINGENCY,
)
from tallywatt.tariff.ncpc_charges.daily import settle_day
from tallywatt.tariff.ncpc_charges.monthly import settle_month
from tallywatt.tariff.ncpc_charges.quantities import post_network_load, settle_quantities

# LEGACY: each of these belongs on its function, as a decorator.
_SHELVES = (RESOURCE_SHELF, ENERGY_OBLIGATIONS_SHELF, TRANSACTIONS_SHELF, POOL_FIGURES_SHELF, COST_ASSIGNMENTS_SHELF)
A = pool_step(
    "ncpc_charges.quantities",
    each_day(*_SHELVES),
    reads=[NCPC_CREDITS, RESOURCE_FLOWS, RESOURCE_REASONS],
    posts=[*QUANTITIES.values(), REAL_TIME_LOAD],
)(settle_quantities)
B = pool_step(
    "ncpc_charges.network_load",
    each_month(NETWORK_LOAD_SHELF),
    posts=[QUANTITIES["network_load"], QUANTITIES["regional_network_load"]],
)(post_network_load)
DAY_STEP = pool_step(
    "ncpc_charges.day",
    each_day(*_SHELVES),
    reads=[*QUANTITIES.values(), NCPC_CREDITS, RESOURCE_REASONS, TRANSACTION_CREDITS],
    posts=[SECOND_CONTINGENCY],
    enters=lines.CHARGES.values(),
)(settle_day)
MONTH_STEP = pool_step(
    "ncpc_charges.month",
    each_month(*_SHELVES, NETWORK_LOAD_SHELF),
    reads=[*QUANTITIES.values(), SECOND_CONTINGENCY],
    posts=[SECOND_CONTINGENCY],
    enters=lines.CHARGES.values(),
)(settle_month)
