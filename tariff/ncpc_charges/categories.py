"""Which pool pays for each credit, and what each pool is charged on: III.F.3.1.1 and III.F.3.1.2."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias

from tallywatt.events.catalog.pool_figures import Figure

Basis: TypeAlias = Literal[
    "day_ahead_load",
    "day_ahead_load_without_storage",
    "day_ahead_load_at_node",
    "day_ahead_generation_at_node",
    "real_time_load",
    "regional_load",
    "regional_load_with_emergency_sales",
    "generation",
    "deviations",
    "relieved_deviations",
    "scarcity_load",
    "network_load",
    "regional_network_load",
    "requests",
]

BASIS_NAMES: Mapping[Basis, str] = {
    "day_ahead_load": "Day-Ahead Load Obligation",
    "day_ahead_load_without_storage": "Day-Ahead Load Obligation without Storage DARDs",
    "day_ahead_load_at_node": "Day-Ahead Load Obligation at the External Node",
    "day_ahead_generation_at_node": "Day-Ahead Generation Obligation at the External Node",
    "real_time_load": "Real-Time Load Obligation without Storage DARDs",
    "regional_load": "Real-Time Load Obligation in the region",
    "regional_load_with_emergency_sales": "Real-Time Load Obligation in the region",
    "generation": "Real-Time Generation and Demand Reduction Obligation",
    "deviations": "Real-time deviations",
    "relieved_deviations": "Positive load deviations in the affected hours and zones",
    "scarcity_load": "Real-Time Load Obligation in the affected hours and zones",
    "network_load": "Regional Network Load",
    "regional_network_load": "Regional Network Load in the region",
    "requests": "Requests for the Special Constraint Resource",
}


class Allocator(NamedTuple):
    section: str
    basis: Basis


ALLOCATORS: Mapping[Figure, Allocator] = {
    "day_ahead_voltage": Allocator("III.F.3.1.1(a)", "network_load"),
    "day_ahead_high_voltage": Allocator("III.F.3.1.1(a)", "regional_network_load"),
    "day_ahead_special_constraint": Allocator("III.F.3.1.1(b)", "requests"),
    "day_ahead_second_contingency": Allocator("III.F.3.1.1(c), III.F.3.3", "regional_load"),
    "day_ahead_import": Allocator("III.F.3.1.1(d)", "day_ahead_load_at_node"),
    "day_ahead_export": Allocator("III.F.3.1.1(e)", "day_ahead_generation_at_node"),
    "day_ahead_economic": Allocator("III.F.3.1.1(f)", "day_ahead_load"),
    "day_ahead_storage": Allocator("III.F.3.1.1(g)", "day_ahead_load_without_storage"),
    "real_time_voltage": Allocator("III.F.3.1.2(a)", "network_load"),
    "real_time_high_voltage": Allocator("III.F.3.1.2(a)", "regional_network_load"),
    "real_time_special_constraint": Allocator("III.F.3.1.2(b)", "requests"),
    "audit": Allocator("III.F.3.1.2(c)", "real_time_load"),
    "posturing": Allocator("III.F.3.1.2(d)", "real_time_load"),
    "rapid_response": Allocator("III.F.3.1.2(e)", "real_time_load"),
    "real_time_second_contingency": Allocator("III.F.3.1.2(f), III.F.3.3", "regional_load_with_emergency_sales"),
    "minimum_generation": Allocator("III.F.3.1.2(g)", "generation"),
    "lost_opportunity": Allocator("III.F.3.1.2(h)", "real_time_load"),
    "real_time_economic": Allocator("III.F.3.1.2(i), III.F.3.2", "deviations"),
    "scarcity_reallocation": Allocator("III.F.3.1.3(d)", "scarcity_load"),
    "second_contingency_refund": Allocator("III.F.3.3(c)(iii)", "regional_load_with_emergency_sales"),
    "second_contingency_network": Allocator("III.F.3.3(c)(iii)", "regional_network_load"),
}

_REAL_TIME_BY_REASON: Mapping[str, Figure] = {
    "distribution": "real_time_special_constraint",
    "audit": "audit",
    "second_contingency": "real_time_second_contingency",
    "minimum_generation_emergency": "minimum_generation",
}


def day_ahead_category(reason: str, *, storage_dard: bool, high_voltage: bool) -> Figure:
    """III.F.3.1.1(a)-(c), (f) and (g): the pool of a resource's day-ahead credit."""
    if reason == "voltage":
        return "day_ahead_high_voltage" if high_voltage else "day_ahead_voltage"
    if reason == "distribution":
        return "day_ahead_special_constraint"
    if reason == "second_contingency":
        return "day_ahead_second_contingency"
    return "day_ahead_storage" if storage_dard else "day_ahead_economic"


def real_time_category(line: str, reason: str, *, high_voltage: bool, postured_dard: bool) -> Figure:
    """III.F.3.1.2: the pool of a resource's real-time credit."""
    if line == "ncpc.lost_opportunity":
        return "lost_opportunity"
    if line == "ncpc.rapid_response":
        return "rapid_response"
    if reason == "voltage":
        return "real_time_high_voltage" if high_voltage else "real_time_voltage"
    postured = line == "ncpc.posturing" or postured_dard
    return _REAL_TIME_BY_REASON.get(reason, "posturing" if postured else "real_time_economic")


def transaction_category(line: str) -> Figure:
    """III.F.3.1.1(d) and (e), and III.F.3.1.2(i): the pool of a transaction's credit."""
    if line == "ncpc.day_ahead_import":
        return "day_ahead_import"
    return "day_ahead_export" if line == "ncpc.day_ahead_export" else "real_time_economic"
