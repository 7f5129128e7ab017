"""What one step of the NCPC charges passes to the next."""

from decimal import Decimal
from typing import Literal, TypeAlias

from msgspec import Struct

from tallywatt.engine.lines import Part
from tallywatt.engine.units import Board
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.load import COST_ASSIGNMENTS_SHELF, ENERGY_OBLIGATIONS_SHELF
from tallywatt.events.catalog.pool_figures import POOL_FIGURES_SHELF
from tallywatt.events.catalog.transactions import TRANSACTIONS_SHELF

Account: TypeAlias = tuple[str, str]  # A participant and its subaccount, or "".
Hourly: TypeAlias = dict[Instant, Decimal]

FlowMeasure: TypeAlias = Literal[
    "day_ahead_load",
    "day_ahead_storage_load",
    "day_ahead_external_supply",
    "real_time_load",
    "real_time_storage_load",
    "postured_load",  # The part of the two real-time loads that a Postured DARD consumed.
    "capacity_export",
    "emergency_sale",
    "generation",  # Only in the hours of a Minimum Generation Emergency.
    "load_deviation",  # Real time less day-ahead. It nets within a participant and hour.
    "import_deviation",  # The same, for imports.
    "increment_deviation",
    "resource_deviation",
]


class Term(Struct, frozen=True, array_like=True):
    """MWh by hour from one source, as an explanation shows them. Consumption and supply are both positive."""

    label: str
    hourly: Hourly
    notes: dict[Instant, str] = {}
    resource: str = ""  # Whose readings the notes quote. They are of the whole resource, not of an owner's share.


class Flow(Struct, frozen=True, array_like=True):
    """One measure of one account's load series, transaction or resource."""

    measure: FlowMeasure
    account: Account
    location: str
    load_zone: str  # "" where nobody said.
    external: bool
    term: Term


class Quantity(Struct, frozen=True, array_like=True):
    """What one account is charged on, at one region, node or resource, or at "" for the whole system."""

    account: Account
    place: str
    total: Decimal
    terms: tuple[Term, ...]
    figure: str = ""  # Only on `WITH_STATED`.


class RegionTotal(Struct, frozen=True, array_like=True):
    """A region's second-contingency charges. For a month, the region "" says that all the others had none."""

    region: str
    charges: Decimal
    load_value: Decimal = Decimal(0)  # Of a month: each hour's Real-Time Load Obligation x its Real-Time Price.


class PoolReasons(Struct, frozen=True, array_like=True):
    """What decides the pools of a resource's credits, beyond what the credits say themselves."""

    resource: str
    day_ahead: tuple[Part, ...]  # The hours and reasons that its credits could have, as parts of zero.
    real_time: tuple[Part, ...]
    postured_hours: tuple[Instant, ...]  # Of a DARD.


RESOURCE_REASONS = Board("ncpc_charges.resource_reasons", PoolReasons)  # By day, from the resource step.
RESOURCE_FLOWS = Board("ncpc_charges.resource_flows", Flow)  # By day, from the resource step.
# By day: for a figure that a participant's report covers, the quantities that replace its own on the figure's basis.
WITH_STATED = Board("ncpc_charges.with_stated", Quantity)
SECOND_CONTINGENCY = Board("ncpc_charges.second_contingency", RegionTotal)  # By day and by month.
# A day with a book on any of these shelves can have a credit to recover or a quantity to charge.
SHELVES = (RESOURCE_SHELF, ENERGY_OBLIGATIONS_SHELF, TRANSACTIONS_SHELF, POOL_FIGURES_SHELF, COST_ASSIGNMENTS_SHELF)
