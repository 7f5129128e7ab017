"""The kinds of plant in the synthetic fleet, with sizes and offers in the range of New England's."""

from dataclasses import dataclass
from typing import Literal

from tallywatt.events.catalog.resources import Kind


@dataclass(frozen=True, eq=False)
class Technology:
    """Fees are for each MW of size. The first price is for the minimum; the others share the rest equally."""

    label: str
    size_mw: float
    minimum: float  # The economic minimum, as a share of the size.
    prices: tuple[float, ...]
    kind: Kind = "generator"
    start_up_fee: float = 0
    no_load_fee: float = 0
    min_run_hours: int = 1
    notification_minutes: int = 10
    start_up_minutes: int = 10
    fast_start: bool = False
    self_scheduled: bool = False
    holds_reserves: bool = False
    fuel: Literal["gas", "wind", "sun", "other"] = "other"
    hours: range = range(24)  # The hours of the clock in which it has energy, or room, to run.
    energy_hours: float = 0  # For a Limited Energy Resource, a day's energy in hours at full output.
    condenses: bool = False
    oil_fired: bool = False
    qualified: float = 0.98  # The share of its size that it sells as capacity.

    @property
    def consumes(self) -> bool:
        return self.kind.endswith("dard")

    @property
    def rapid_response(self) -> bool:
        """Whether it starts fast and has fees that an ordinary price would not cover."""
        return self.fast_start and self.start_up_fee > 0


NUCLEAR = Technology("Nuclear", 330, 1, (-150,), self_scheduled=True, min_run_hours=24)
BIOMASS = Technology("Biomass", 35, 0.7, (-25, 18), self_scheduled=True, min_run_hours=8)
RUN_OF_RIVER = Technology("Falls", 9, 1, (-150,), self_scheduled=True, qualified=0.6)
SOLAR = Technology("Solar", 12, 1, (0,), self_scheduled=True, fuel="sun", qualified=0.15)
WIND = Technology("Wind", 45, 0, (-30, -30), "dne_generator", fuel="wind", qualified=0.3)
COMBINED_CYCLE = Technology(
    "Combined Cycle", 220, 0.5, (24, 26, 30, 38, 62), start_up_fee=38, no_load_fee=4.5, min_run_hours=6,
    notification_minutes=90, start_up_minutes=60, holds_reserves=True, fuel="gas",
)  # fmt: skip
STEAM = Technology(
    "Steam", 130, 0.15, (165, 172, 185, 205), start_up_fee=70, no_load_fee=7, min_run_hours=8,
    notification_minutes=360, start_up_minutes=120, holds_reserves=True, oil_fired=True,
)  # fmt: skip
GAS_TURBINE = Technology(
    "Gas Turbine", 48, 0.6, (52, 56, 68), start_up_fee=16, no_load_fee=9, fast_start=True, holds_reserves=True,
    fuel="gas",
)  # fmt: skip
JET = Technology(
    "Jet", 20, 0.8, (215, 235), start_up_fee=60, no_load_fee=55, fast_start=True, holds_reserves=True,
    condenses=True, oil_fired=True,
)  # fmt: skip
HYDRO = Technology(
    "Hydro", 26, 0.2, (34, 45, 85), fast_start=True, holds_reserves=True, hours=range(11, 23), energy_hours=13
)
PUMPED_STORAGE = Technology(
    "Pumped Storage", 160, 0.45, (58, 60, 72), "binary_storage_generator", fast_start=True, holds_reserves=True,
    hours=range(15, 22), energy_hours=8,
)  # fmt: skip
PUMP = Technology("Pump", 140, 1, (40,), "binary_storage_dard", fast_start=True, hours=range(7), qualified=0)
BATTERY = Technology(
    "Battery", 20, 0, (55, 55, 80), "continuous_storage_generator", fast_start=True, holds_reserves=True,
    hours=range(17, 21),
)  # fmt: skip
CHARGER = Technology(
    "Battery Charging", 20, 0, (44, 44, 36), "continuous_storage_dard", fast_start=True, hours=range(1, 6), qualified=0
)
DEMAND_RESPONSE = Technology(
    "Demand Response", 12, 0.5, (260, 420), "demand_response", start_up_fee=45, fast_start=True, holds_reserves=True,
    hours=range(7, 23),
)  # fmt: skip
MILL = Technology("Mill", 18, 0.4, (900, 240), "dard", self_scheduled=True, qualified=0)

# A tenth of New England, repeated for a larger fleet. The consuming side of storage follows its generator.
ROSTER = (
    COMBINED_CYCLE, GAS_TURBINE, WIND, COMBINED_CYCLE, STEAM, HYDRO, JET, DEMAND_RESPONSE, BATTERY, CHARGER,
    COMBINED_CYCLE, GAS_TURBINE, SOLAR, PUMPED_STORAGE, PUMP, BIOMASS, COMBINED_CYCLE, GAS_TURBINE, NUCLEAR, JET,
    STEAM, HYDRO, WIND, SOLAR, GAS_TURBINE, COMBINED_CYCLE, DEMAND_RESPONSE, RUN_OF_RIVER, MILL, GAS_TURBINE,
    COMBINED_CYCLE, SOLAR, HYDRO, JET, BIOMASS, WIND, GAS_TURBINE, DEMAND_RESPONSE, RUN_OF_RIVER, SOLAR,
)  # fmt: skip
STORAGE_PAIRS = {PUMP: PUMPED_STORAGE, CHARGER: BATTERY}
