"""Where each input comes from. The commands, the page and docs/inputs.md all say it from here."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from tallywatt.events.catalog import EVENT_TYPES


class Origin(NamedTuple):
    what: str
    where: str
    types: tuple[str, ...]


def _origin(what: str, where: str, types: str) -> Origin:
    return Origin(what, where, tuple(types.split()))


ORIGINS = (
    _origin(
        "Registrations and owners",
        "your asset registrations in ISO-NE's Customer and Asset Management System (CAMS)",
        "resource_registered ownership_assigned capacity_asset_mapped demand_resource_enrolled affiliation_declared "
        "customer_identified asset_stated",
    ),
    _origin(
        "Offers", "eMarket, where you submitted them; or ISO Express's historical offer reports", "offer_submitted"
    ),
    _origin("Day-ahead schedules", "eMarket's day-ahead awards", "day_ahead_cleared"),
    _origin(
        "Commitments, dispatch and other instructions",
        "your control room's log of ISO-NE's dispatch instructions",
        "commitment_issued commitment_cancelled dispatch_instructed condensing_instructed resource_postured "
        "resource_started resource_tripped audit_conducted curtailment_dispatched emergency_generation_dispatched "
        "output_limited_by_transmission regulation_provided reserve_designated",
    ),
    _origin(
        "Mitigated offers and assigned costs",
        "ISO-NE's notices to you, and the NCPC payment reports SD_DANCPCPYMT and SD_RTNCPCPYMT",
        "offer_adjusted ncpc_cost_assigned",
    ),
    _origin(
        "Meter readings",
        "the readings that your meter reader submits to ISO-NE, or your own telemetry",
        "meter_read net_supply_read host_load_measured shared_baseline_reported",
    ),
    _origin(
        "Energy prices",
        "ISO Express's hourly and five-minute LMP reports, or `tallywatt poll`",
        "price_posted",
    ),
    _origin(
        "Reserve prices", "the web services' five-minute reserve prices, or `tallywatt poll`", "reserve_price_posted"
    ),
    _origin(
        "Scarcity and balancing ratios",
        "the web services' capacity scarcity conditions and performance scores, or `tallywatt poll`",
        "scarcity_flagged reserve_constraint_priced reserve_requirement_posted system_load_posted",
    ),
    _origin(
        "Ancillary service and regulation prices",
        "the web services' day-ahead reserve, strike and regulation prices, or `tallywatt poll`",
        "ancillary_price_posted strike_price_posted regulation_price_posted",
    ),
    _origin("Day-ahead ancillary awards", "the report SD_DAASDT, or eMarket", "ancillary_awarded ancillary_stated"),
    _origin(
        "Regulation offers and performance",
        "eMarket, and the regulation detail report SD_REGDTL5MIN",
        "regulation_offered regulation_performed",
    ),
    _origin(
        "NCPC pool figures",
        "the NCPC summary reports SR_DANCPCSTLMNTSUM and SR_RTNCPCSTLMNTSUM, or ISO Express's daily NCPC reports",
        "pool_figure_published pool_figure_stated ncpc_quantity_stated",
    ),
    _origin(
        "Other pools, and your share of them",
        "the summary report of that line, such as SR_RTCUSTSUM, SR_RSVCHARGE2 or SD_DAASDT",
        "pool_total_published share_stated reserve_load_published",
    ),
    _origin(
        "Load, generation and transactions",
        "the locational summary reports SR_DALOCSUM and SR_RTLOCSUM5MIN, SD_RTLOAD, or your own schedules",
        "load_obligation_reported generation_obligation_reported position_stated transaction_scheduled "
        "bilateral_scheduled capacity_backed_sale_delivered",
    ),
    _origin(
        "Auction prices and capacity zones",
        "ISO-NE's published results of the Forward Capacity Auction",
        "capacity_auction_cleared capacity_zone_defined failure_to_cover_rate_published",
    ),
    _origin(
        "Your capacity obligations and rights",
        "ISO-NE's Forward Capacity Tracking System, or your Forward Capacity Market settlement reports",
        "capacity_obligation_acquired annual_reconfiguration_transacted capacity_export_cleared "
        "performance_score_transferred maximum_output_demonstrated load_obligation_adjusted transfer_right_allocated "
        "peak_contribution_assigned demand_resource_audited demand_value_estimated energy_efficiency_reported",
    ),
    _origin(
        "Capacity pool figures and balances",
        "your Forward Capacity Market settlement reports for the month",
        "total_obligation_published balancing_fund_published capacity_charges_published "
        "peak_energy_rent_published stop_loss_balance_opened",
    ),
    _origin(
        "Inventoried energy",
        "your submissions to the Inventoried Energy Program, and its report SD_INVENERGYDETAIL",
        "inventory_elected inventory_reported inventoried_energy_published forward_lng_published fuel_source_measured",
    ),
    _origin(
        "Network load", "your monthly Regional Network Load, from your transmission owner", "network_load_reported"
    ),
    _origin(
        "System conditions",
        "ISO-NE's public notices and operations reports on ISO Express",
        "minimum_generation_declared operating_procedure_implemented critical_peak_declared rapid_response_flagged "
        "system_load_measured peak_forecast_published holiday_posted temperature_measured external_node_mapped "
        "inadvertent_metered",
    ),
    _origin(
        "Fuel prices and cost indexes",
        "the publisher of the index that the tariff names",
        "gas_futures_quoted proxy_fuel_priced construction_index_published",
    ),
    _origin("Parameters", "the tariff; `tallywatt parameters` lists them", "parameter_set"),
)
_BY_TYPE = {name: origin for origin in ORIGINS for name in origin.types}
_TYPES = {kind.type_name() for kind in EVENT_TYPES}
ANY_OTHER = "your own records, or the settlement report of that line"


def where_to_get(event_type: str) -> str:
    if not event_type:
        return "no one input supplies it; `tallywatt explain` shows what it rests on"
    return _BY_TYPE[event_type].where if event_type in _BY_TYPE else ANY_OTHER


def advice(texts: Iterable[str]) -> list[str]:
    """Where to get the inputs that these words of a statement name."""
    by_place: dict[str, list[str]] = {}
    for name in sorted(_TYPES.intersection(word for text in set(texts) for word in re.findall(r"\w+", text))):
        by_place.setdefault(where_to_get(name), []).append(name)
    return [f"get {' and '.join(names)} from {where}" for where, names in by_place.items()]
