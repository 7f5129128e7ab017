"""Units as headings, titles and cells spell them."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

Dimension: TypeAlias = Literal["power", "energy", "energy price", "capacity price", "money", "ramp", "time", "percent"]
QUANTITIES = ("power", "energy")


class Unit(NamedTuple):
    name: str
    dimension: Dimension
    factor: Decimal | None  # To MW, MWh, $/MWh, $/kW-month, $, MW a minute or minutes. None if there is no exact one.


_PER = r"(?:(?:\$|\busd|\bdollars?) ?(?:/|per\b)?|/|\bper\b) ?"
_HOUR = r"(?:[ -]?h(?:ou)?rs?|[ -]?h)"
# The first that fits is taken, so a longer spelling stands before the ones inside it.
_SPELLINGS: tuple[tuple[str, Dimension, str, str], ...] = (
    ("$/kW-month", "capacity price", "1", rf"(?:{_PER})?kw[ /-]?mo(?:nth)?"),
    ("$/MW-month", "capacity price", "0.001", rf"(?:{_PER})?mw[ /-]?mo(?:nth)?"),
    ("$ for a day or a year", "capacity price", "", rf"{_PER}[km]w[ /-]?(?:day|y(?:ea)?r)"),
    ("¢/kWh", "energy price", "10", r"(?:¢|\bcents?|\bc) ?(?:/|per\b) ?kwh"),
    ("$/kWh", "energy price", "1000", rf"{_PER}kwh"),
    ("$/MWh", "energy price", "1", rf"{_PER}mwh?"),
    ("$/kW-month", "capacity price", "1", rf"{_PER}kw"),
    ("MW/min", "ramp", "1", r"mw ?(?:/|per\b) ?min(?:ute)?"),
    ("MW/h", "ramp", "", rf"mw ?(?:/|per\b) ?{_HOUR}"),
    ("$000", "money", "1000", r"\$ ?'?000s?|\$k|\bk\$|(?:\$ ?)?(?:in )?thousands(?: of dollars)?"),
    ("$", "money", "1", rf"{_PER}(?:{_HOUR}|start|mmbtu)|\$|\busd|\bdollars"),
    ("kWh", "energy", "0.001", rf"(?:kw|kilowatt){_HOUR}"),
    ("MWh", "energy", "1", rf"(?:mw|megawatt){_HOUR}"),
    ("GWh", "energy", "1000", r"\bgwh"),
    ("Wh", "energy", "0.000001", r"\bwh"),
    ("kW", "power", "0.001", r"kw|kilowatts?"),
    ("MW", "power", "1", r"mws?|megawatts?"),
    ("GW", "power", "1000", r"\bgw"),
    ("W", "power", "0.000001", r"\bwatts|(?<=\()w(?=\))"),
    ("%", "percent", "1", r"%|\bpercent|\bpct"),
    ("minutes", "time", "1", r"\bminutes|\bmins|(?<=[(\[])min(?=[)\]])"),
    ("hours", "time", "60", r"\bhours|\bhrs|(?<=[(\[])h(?:ou)?r?(?=[)\]])"),
)
_UNITS = [Unit(name, dimension, Decimal(factor) if factor else None) for name, dimension, factor, _ in _SPELLINGS]
_ANY = re.compile("(?:" + "|".join(f"({spelling})" for *_, spelling in _SPELLINGS) + ")(?![a-z])")


def units_in(text: str) -> list[tuple[Unit, int, int]]:
    """Each unit that a text names, with where it starts and ends."""
    return [(_UNITS[(one.lastindex or 0) - 1], *one.span()) for one in _ANY.finditer(text.lower().replace("_", " "))]


@lru_cache(maxsize=1024)
def unit_named(text: str) -> Unit | None:
    """The unit, if the text is nothing else."""
    bare = "({})".format(re.sub(r"(?i)^(?:(?:all )?values )?in ", "", text.strip("()[] ")))
    return next((unit for unit, start, end in units_in(bare) if (start, end) == (1, len(bare) - 1)), None)
