"""Names of fields and columns in words, with their units. All is read from the name, so a new line needs no entry."""

import re

_SPELLINGS = {
    **{word.lower(): word for word in ("MW", "MWh", "LMP", "LNG", "NCPC", "ISO", "ID", "DARD", "FCA", "FTR", "kW")},
    **{word.lower(): word for word in ("TMSR", "TMNSR", "TMOR", "EIR", "TTF")},
    "high f": "high, °F",
    "low f": "low, °F",
    **{word.replace("-", " "): word for word in ("day-ahead", "real-time", "start-up", "no-load", "stop-loss")},
    "eco min": "economic minimum",
    "eco max": "economic maximum",
}
_SPELLED = re.compile(rf"\b({'|'.join(_SPELLINGS)})\b")
_DOLLARS = frozenset({"amount", "credit", "credits", "cost", "revenue", "charge", "payment", "fee", "dollars"})
_RATES = frozenset({"price", "lmp", "rate", "per", "ratio", "share", "factor", "percent", "mw", "mwh"})
_ENERGY_PRICE = re.compile(r"lmp|((day_ahead|real_time|energy|congestion|loss|offer|reserve|condensing)_)?price")


def words(name: str) -> str:
    """`real_time` is "real-time"."""
    return _SPELLED.sub(lambda found: _SPELLINGS[found[0]], name.replace("_", " "))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def is_dollars(name: str) -> bool:
    parts = name.split("_")
    return _RATES.isdisjoint(parts) and (
        not _DOLLARS.isdisjoint(parts) or parts[-1] == "net" or name == "within_obligation"
    )


def unit(name: str, *, by_interval: bool = False) -> str:
    """Empty if the name does not tell. A bare `price` is one of energy only where it is given by hour or interval."""
    last = name.rpartition("_")[2]
    if last in ("mw", "mwh") and "per" not in name.split("_"):
        return words(last)
    if _ENERGY_PRICE.fullmatch(name) and (by_interval or name != "price"):
        return "$/MWh"
    return "$" if is_dollars(name) else ""


def heading(name: str, in_unit: str = "") -> str:
    """`metered_mw` in MW is "Metered, MW"."""
    label = capitalised(words(name))
    if not in_unit or label in (in_unit, "Dollars"):
        return label
    return f"{label.removesuffix(f' {in_unit}')}, {in_unit}"
