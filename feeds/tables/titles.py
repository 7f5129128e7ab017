"""What the words around a table say of it: its titles and footnotes, its sheet's name and its file's name."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import tzinfo
from functools import lru_cache
from pathlib import PurePath
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from tallywatt.events.calendar import EASTERN
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells, marks
from tallywatt.feeds.grid import Grid
from tallywatt.feeds.units import Unit, units_in

PROVISIONAL = (
    r"prelim\w*|provisional|telemet\w*|scada|estimated|unverified|unvalidated|draft|not (?:yet )?final"
    r"|no[tn][ -]revenue"
)
_REGIONS = {"e": EASTERN.key, "c": "America/Chicago", "m": "America/Denver", "p": "America/Los_Angeles"}
_REGION = "(eastern|central|mountain|pacific)"
# These are known only to be zones, so that a table in one is not taken for Eastern.
_ELSEWHERE = "ces?t|bst|a[sd]t|ist|jst|(?:atlantic|london|uk|european|india|alaska|hawaii) time"
# Alone, CT is Connecticut or a turbine, and Central is a place, so these need the word "time" or brackets.
ZONE = re.compile(
    r"(?<![a-z])(?:(?:utc|gmt)(?: ?[-+] ?\d\d?(?::?\d\d)?(?![\d-]))?|zulu|[ecmp][sdp]t(?!\.)|et(?! al)"
    rf"|(?:america|us|europe|etc)/[a-z_]+|{_REGION}(?: (?:standard|daylight|prevailing))?(?: savings?)? time"
    rf"|(?:(?<=\()|(?<=time )|(?<=times )|(?<=times in )|(?<=are )|(?<=are in )|(?<=zone: )|(?<=zone ))"
    rf"(?:[cmp]t|{_REGION}|local)|(?:[a-z]+ )?standard time|{_ELSEWHERE}"
    r"|local time|coordinated universal time|greenwich mean time)(?![a-z])"
)
_EDGE = r"(?:hours?|hrs?|intervals?|periods?|time ?stamps?|times?)(?: are| is| mark| show)?(?: the)?[ -]?"
_NO_DATE = r"(?! ?(?:on )?(?:\d|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)))"
_EDGES = {
    "ending": rf"\b(?:{_EDGE}end(?:ing|ed)?|end(?:ing)? of (?:the |each )?(?:hour|interval|period)|he)\b{_NO_DATE}",
    "beginning": rf"\b(?:{_EDGE}(?:beginning|starting)|(?:start|beginning) of (?:the |each )?(?:hour|interval)|hb)\b",
}
# What a title denies, or says of something other than the rows.
_ASIDE = re.compile(
    r"\b(?:not(?! (?:yet )?final|[ -]revenue)|non(?![ -]revenue)|no|from|replac\w+"
    r"|supersed\w+|was|were|until|pending|awaiting)[ -](?:the |yet )?"
    r"(?:in )?[a-z]+"
    r"|\b(?:generated|created|exported|printed|downloaded|run|updated|as of)\b.*?\d:\d\d\S* ?(?:[ap]m )?\w*"
    r"|\d:\d\d(?::\d\d)? ?(?:[ap]m ?)?(?:utc|gmt|[ecmp][sdp]?t)\b(?! ?(?:to|through|-) ?\d)"
)
# The size of a plant, as in "500 kW", is not the unit of its values. "Unit 1 kW" and "June 2025 kW" are.
_SIZE = re.compile(
    r"(?:capacity|nameplate|rat(?:ed|ing)|size)\W+(?:in )?[km]wh?\W*\d"
    r"|(?<![\w/.,#-])(?<!unit )(?<!gen )(?<!meter )(?<!plant )(?!20\d\d\b)\d[\d,.]*[ -]?[kmg]wh?\b"
)
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[/.-]\d\d?[/.-]\d{4}|\d\d?/\d\d?/\d\d\b|[a-z]{3,9} \d\d?, \d{4}", re.IGNORECASE
)
_NAMES_ROWS = r"\b(?:resource|unit|asset|participant|location|node|date|day|market|month)(?: id| name)? ?:"
_PAIR = re.compile(r"([^\W\d][\w ()$/-]*?) *[:=][:\t ]*([^\t]+?) *(?=\t|$|[,;|] *[^\W\d][\w ]*:)")
_NO_NAME = re.compile(
    r"sheet|tab(le|elle)|data|report|export|summary|meter|dispatch|schedul|reserve|price|lmp|offer|commit|load|hourly"
    r"|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(\b|\d|uary|ruary|ch|il|e\b|y\b|ust|t\b|tember|ober|ember)"
    r"|^20\d\d|\d[.-]\d|^.$",
    re.IGNORECASE,
)


class Titles:
    """Each answer comes from the nearest words that give one."""

    def __init__(self, grid: Grid, *groups: Sequence[str]) -> None:
        """`groups` are lines of text, the nearest to the table first."""
        self._grid, self._lines = grid, [line for group in groups for line in group]
        self._file = PurePath(grid.name.removesuffix(f", sheet {grid.sheet!r}")).name
        texts = [*(" | ".join(group) for group in groups), grid.sheet, self._file]
        self._texts = [_ASIDE.sub(" ", re.sub(r"(?<!new)_|\t", " ", text.lower())) for text in texts]

    def choice(self, patterns: Mapping[str, str], refuse_both: bool = False, file_too: bool = True) -> str | None:
        for text in self._texts[: None if file_too else -1]:
            found = [choice for choice, pattern in patterns.items() if re.search(pattern, text)]
            if len(found) == 1:
                return found[0]
            if found and refuse_both:
                raise BadInput(f"{self._grid.name}: its titles say both {' and '.join(found)}; keep one of them")
        return None

    def say(self, pattern: str) -> bool:
        """Whether the words in the file, and not only its name, have a pattern."""
        return bool(self.choice({"yes": pattern}, file_too=False))

    def names(self, name: str) -> bool:
        return any(cells.key(name) in cells.key(text) for text in (*self._lines, self._grid.sheet[:31], self._file))

    def market(self) -> str | None:
        return self.choice(marks.MARKETS)

    def provisional(self) -> bool:
        return self.choice({"yes": PROVISIONAL, "no": rf"^(?!.*(?:{PROVISIONAL})).*\bfinal\b"}) == "yes"

    def edge(self) -> str | None:
        return self.choice(_EDGES, refuse_both=True, file_too=False)

    def section(self) -> tuple[str | None, str | None]:
        """What would make two parts of a table different series, whose times need not be written alike."""
        return self.market(), self.choice(_EDGES, file_too=False)

    def date_order(self) -> cells.DateOrder | None:
        return cells.hinted_order(" ".join(self._lines))

    def zone(self) -> tzinfo | None:
        for text in self._texts[:-1]:
            zones = {zone_named(found[0]) for found in ZONE.finditer(text)}
            if None in zones:
                raise BadInput(
                    f"{self._grid.name}: its titles name a time zone that is not known; "
                    "write it as an offset such as UTC-4, or a name such as Europe/London"
                )
            offsets = {zone.utcoffset(None) for zone in zones if zone}
            if {cells.fixed_zone("est"), cells.fixed_zone("edt")} <= zones:
                return EASTERN
            # "Eastern time (EDT)" names one zone twice, and the narrower name is the one that says more.
            if EASTERN in zones and zones & {cells.fixed_zone("est"), cells.fixed_zone("edt")} and len(zones) == 2:
                return (zones - {EASTERN}).pop()
            if len(offsets) > 1:
                raise BadInput(
                    f"{self._grid.name}: its titles name more than one time zone; add the right one to the heading "
                    "of the times, as in 'interval_start (UTC)'"
                )
            if zones:
                return zones.pop()
        return None

    def zone_in_file_name(self) -> bool:
        return bool(re.search(r"\b(utc|gmt)\b", self._texts[-1]))

    def units(self, dimensions: Collection[str], file_too: bool) -> set[Unit]:
        """`file_too` is for values that nothing else gives a unit."""
        for text in self._texts[: None if file_too else -1]:
            if found := {unit for unit, *_ in units_in(_SIZE.sub(" ", text)) if unit.dimension in dimensions}:
                return found
        return set()

    def given(self) -> Iterator[tuple[str, str]]:
        """The headings and values that may stand for a column that the table lacks, such as `Resource: unit-1`."""
        for line in self._lines:
            pairs = line.replace("\t", ":") if line.count("\t") == 1 else line
            yield from _PAIR.findall(pairs)
        dates = {date for text in self._texts[:-1] for date in _DATE.findall(text)}
        if len(dates) == 1:
            yield "date", dates.pop()
        if self._grid.sheet and not _NO_NAME.search(self._grid.sheet):
            yield "resource", self._grid.sheet


def says_something(line: str, heads_a_table: bool = False) -> bool:
    """Whether a remark among the rows could change how those below it are read."""
    text, market = line.lower(), f"(?:{'|'.join(marks.MARKETS.values())})"
    # "Failed its day-ahead start" tells of what happened, and not of the rows below.
    if not (heads_a_table or re.search("below|following|from here", text)):
        market = rf"^\W*{market}|{market}(?: market)?\W*$"
    has_unit = any(unit.dimension != "time" for unit, *_ in units_in(_SIZE.sub(" ", text)))
    return has_unit or bool(re.search(rf"{_NAMES_ROWS}|{PROVISIONAL}|final|{market}", text) or ZONE.search(text))


@lru_cache(maxsize=256)
def zone_named(text: str) -> tzinfo | None:
    name = text.lower().strip("() ")
    if found := re.fullmatch(rf"([ecmp])p?t|{_REGION}(?: prevailing)?(?: time)?|local(?: time)?", name):
        return ZoneInfo(_REGIONS[(found[1] or found[2] or "e")[0]])
    if found := re.fullmatch(
        rf"(?:{_REGION} |(?:in|are|local|all|times?) )?(standard|daylight)(?: savings?)? time", name
    ):
        name = f"{(found[1] or 'e')[0]}{found[2][0]}t"
    if name in ("zulu", "coordinated universal time", "greenwich mean time", "etc/utc"):
        name = "utc"
    with suppress(BadInput, ValueError, OSError, ZoneInfoNotFoundError):
        if name in cells.ZONE_HOURS or re.fullmatch(r"(utc|gmt) ?[-+] ?[\d:]+|[-+]\d\d:?\d\d", name):
            return cells.fixed_zone(name.replace(" ", ""))
        if re.fullmatch(r"[a-z]+/[a-z_]+", name):
            return ZoneInfo(name.title().replace("Us/", "US/"))
    return None
