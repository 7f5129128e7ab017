"""What a user says about a company's own tables, and what was understood of each table that was read."""

from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any, Literal

from msgspec import Struct, structs

from tallywatt.events.errors import BadInput
from tallywatt.feeds.cells import DateOrder, DecimalMark

FORMAT = 1


class Mapping(Struct, frozen=True, forbid_unknown_fields=True):
    """How to read tables. What it says wins over what a file says of itself."""

    format: int = FORMAT
    headings: dict[str, str] = {}  # From the company's heading to ours, or to "" for a column to leave out.
    names: dict[str, str] = {}  # From the company's name or word, in any column of them, to ours.
    units: dict[str, str] = {}  # From the company's heading to the unit of its values.
    values: dict[str, str] = {}  # From a column that the table lacks to its value in every row.
    table: str | None = None
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    time_zone: str | None = None
    times: Literal["beginning", "ending"] | None = None  # Which edge of its interval a lone time is.
    files: dict[str, "Mapping"] = {}  # More, for the files or sheets whose names fit a pattern such as scada*.csv.

    def __post_init__(self) -> None:
        if self.format > FORMAT:
            raise BadInput(f"the mapping has format {self.format}, and this release reads up to {FORMAT}; upgrade it")

    def of(self, *names: str) -> "Mapping":
        """The mapping of one file or sheet."""
        whole = self
        for pattern, more in self.files.items():
            if any(fnmatchcase(name.lower(), pattern.lower()) for name in names):
                said = {name: value for name, value in structs.asdict(more).items() if value}
                joined = {name: getattr(whole, name) | value for name, value in said.items() if isinstance(value, dict)}
                whole = structs.replace(whole, **said | joined)
        return whole


class Column(Struct):
    heading: str
    read_as: str = ""  # Empty for a column that is not used.
    unit: str = ""


class Understood(Struct):
    """How one table was read, as far as its reading got."""

    file: str  # With the sheet.
    table: str  # Empty if it was not recognised.
    columns: list[Column]
    rows: list[list[str]]  # The first few, as they are written.
    choices: list[str] = []  # The columns of this table, or of the nearest one, to map a heading to.
    time_zone: str = ""
    times: str = ""
    notes: list[str] = []  # What was assumed or left out. Each is also a warning.


@dataclass(frozen=True)
class TableReading:
    """Goes with the files of one load: it brings the mapping, and gathers what was understood."""

    mapping: Mapping = field(default_factory=Mapping)
    understood: list[Understood] = field(default_factory=list)
    batteries: set[str] = field(default_factory=set)  # Those registered in one row, whose MW have a sign.
    messages: dict[tuple[str, str, str], Any] = field(default_factory=dict)  # eMarket's, which join across files.
