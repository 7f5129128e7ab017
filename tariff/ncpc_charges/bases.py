"""What the pools of NCPC are charged on."""

from tallywatt.engine.units import Board
from tallywatt.tariff.ncpc_charges.boards import Quantity


class Basis(Board[Quantity]):
    """The board of every account's quantity of one sort. An explanation calls that quantity by `title`."""

    def __init__(self, name: str, title: str) -> None:
        super().__init__(f"ncpc_charges.quantities.{name}", Quantity)
        self.title = title


DAY_AHEAD_LOAD = Basis("day_ahead_load", "Day-Ahead Load Obligation")
DAY_AHEAD_NO_STORAGE = Basis("day_ahead_load_without_storage", "Day-Ahead Load Obligation without Storage DARDs")
LOAD_AT_NODE = Basis("day_ahead_load_at_node", "Day-Ahead Load Obligation at the External Node")
GENERATION_AT_NODE = Basis("day_ahead_generation_at_node", "Day-Ahead Generation Obligation at the External Node")
REAL_TIME_LOAD = Basis("real_time_load", "Real-Time Load Obligation without Storage DARDs")
REGIONAL_LOAD = Basis("regional_load", "Real-Time Load Obligation in the region")
REGIONAL_LOAD_AND_SALES = Basis("regional_load_with_emergency_sales", "Real-Time Load Obligation in the region")
GENERATION = Basis("generation", "Real-Time Generation and Demand Reduction Obligation")
DEVIATIONS = Basis("deviations", "Real-time deviations")
RELIEVED_DEVIATIONS = Basis("relieved_deviations", "Positive load deviations in the affected hours and zones")
SCARCITY_LOAD = Basis("scarcity_load", "Real-Time Load Obligation in the affected hours and zones")
NETWORK_LOAD = Basis("network_load", "Regional Network Load")
REGIONAL_NETWORK_LOAD = Basis("regional_network_load", "Regional Network Load in the region")
REQUESTS = Basis("requests", "Requests for the Special Constraint Resource")
