"""Who pays for NCPC: III.F.3."""

from tallywatt.engine.steps import Rule, Step, each_day, each_month
from tallywatt.tariff.ncpc_charges.daily import settle_day
from tallywatt.tariff.ncpc_charges.monthly import settle_month
from tallywatt.tariff.ncpc_charges.quantities import post_network_load, settle_quantities
from tallywatt.tariff.ncpc_charges.resources import post_resource_flows
from tallywatt.tariff.transactions.steps import TRANSACTION_STEP

_SHELVES = ("resource", "energy_obligations", "transactions", "pool_figures", "cost_assignments")

DAY_STEP = Step("ncpc_charges.day", 31, each_day(*_SHELVES), settle_day)
MONTH_STEP = Step("ncpc_charges.month", 32, each_month(*_SHELVES, "network_load"), settle_month)

RESOURCE_RULES: tuple[Rule, ...] = (post_resource_flows,)
POOL_STEPS: tuple[Step, ...] = (
    TRANSACTION_STEP,
    Step("ncpc_charges.quantities", 30, each_day(*_SHELVES), settle_quantities),
    Step("ncpc_charges.network_load", 30, each_month("network_load"), post_network_load),
    DAY_STEP,
    MONTH_STEP,
)
