"""The names of all lines, so that a question about a misspelt one is not answered with a zero."""

from difflib import get_close_matches

from tallywatt.tariff.ncpc_charges.categories import ALLOCATORS

_BY_FAMILY = {
    "capacity": ("base", "emergency_energy", "export", "peak_energy_rent", "performance", "reallocation", "stop_loss"),
    "capacity_charge": ("export_credit", "load_obligation", "remainder", "transfer_fund", "transfer_right"),
    "iep": ("base", "spot"),
    "iep_charge": ("base", "spot"),
    "ncpc": (
        *("cancelled_start", "commitment", "condensing", "day_ahead", "dispatch", "hourly_shortfall"),
        *("lost_opportunity", "posturing", "rapid_response"),
        *("day_ahead_export", "day_ahead_import", "real_time_export", "real_time_import"),
    ),
    "ncpc_charge": (*ALLOCATORS, "scarcity_relief"),
}
LINES = tuple(f"{family}.{name}" for family, names in _BY_FAMILY.items() for name in names)
_NAMES = (*_BY_FAMILY, *LINES)


def unknown_line(name: str) -> str | None:
    """If `name` is neither a line nor a family, words that say so and offer the nearest."""
    if name in _NAMES:
        return None
    spelled = name.strip().lower()
    without_family = [line for line in LINES if line.partition(".")[2] == spelled]
    if nearest := without_family or get_close_matches(spelled, _NAMES):
        return f"there is no line {name!r}; the nearest are {', '.join(nearest)}"
    return f"there is no line {name!r}; the families of lines are {', '.join(_BY_FAMILY)}"
