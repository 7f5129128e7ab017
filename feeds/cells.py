"""Numbers, dates and times as people spell them. An error names the value and the fix; the caller adds the place."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import lru_cache
from typing import Literal, TypeAlias

from tallywatt.events import limits
from tallywatt.events.calendar import EASTERN, HOUR, Day, Instant, day_on, hour_start, instant
from tallywatt.events.errors import BadInput

DecimalMark: TypeAlias = Literal[".", ","]
DateOrder: TypeAlias = Literal["month_first", "day_first", "year_first"]

UNSAVED = "(a formula with no saved value)"  # What a workbook gives for such a cell.
DATE_HINT = re.compile(r"[(\[]? ?\b(m+[/.-]d+[/.-]y+|d+[/.-]m+[/.-]y+|y+[/.-]m+[/.-]d+)\b ?[)\]]?", re.IGNORECASE)
_HINTED: dict[str, DateOrder] = {"m": "month_first", "d": "day_first", "y": "year_first"}
_PLAIN_NUMBER = re.compile(r"-?\d{1,12}(?:\.(\d{1,20}))?", re.ASCII)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_THREE_DIGITS = re.compile(r"[.,]\d{3}(?!\d)")
_DOLLAR_SIGN = re.compile(r"^([^\d.,$]*)\$|\$(?=[^\d.,$]*$)")  # Before or after the digits, never among them.
_NUMBER: dict[DecimalMark, re.Pattern[str]] = {
    ".": re.compile(r"((\d+|[1-9]\d{0,2}([, '’]\d{3})+)(\.\d*)?|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII),
    ",": re.compile(r"((\d+|[1-9]\d{0,2}([. '’]\d{3})+)(,\d+)?|,\d+)([eE][-+]?\d{1,3})?", re.ASCII),
}
_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:length]: n for n, name in enumerate(_MONTH_NAMES.split(), 1) for length in (3, 4, 9)}
_NUMERIC_DATE = re.compile(r"(\d\d?)([/.-]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)")
_DATES = [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>\d{4})[/.-](?P<month>\d\d?)[/.-](?P<day>\d\d?)",
        r"(?P<year>\d{4})[ /-](?P<month>[a-z]{3,9})[ /-](?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-]?(?P<month>[a-z]{3,9})[.,]?[ /-]?(?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]{3,9})\.?[ -](?P<day>\d\d?)(?:st|nd|rd|th)?,?[ -](?P<year>\d{4})",
    )
]
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_CLOCK = re.compile(
    r"(?<![\d:])(?P<hour>\d\d?)(?=:| ?[ap]\.?m\b)(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]0+)?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?\(?(?P<zone>z|utc|gmt|[ecmp][sd]t|(?:utc|gmt)? ?[-+]\d\d?(?::?\d\d)?)?(?:ep?t|eastern(?: time)?|local)?\)?$"
)
ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "edt": -4, "est": -5, "cdt": -5, "cst": -6}
ZONE_HOURS |= {"mdt": -6, "mst": -7, "pdt": -7, "pst": -8}
_SERIAL = re.compile(r"[3-7]\d{4}([.,]\d+)?")
_SERIAL_ZERO = date(1899, 12, 30)
_FLAGS = dict.fromkeys(("true", "yes", "y", "t", "1", "x", "on"), True)
_FLAGS |= dict.fromkeys(("false", "no", "n", "f", "0", "off"), False)


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """A heading or a choice without its letter case, spaces and punctuation: `Hour Ending` is `hourending`."""
    return re.sub(r"[\W_]+", "", text.casefold())


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def parse_number(text: str, mark: DecimalMark | None = ".") -> Decimal:
    """`-.5`, `(1,200.50)`, `$12`, `1 200,5` or `1e3`, exactly. `mark` decides only `1,234` and `1.234`."""
    if (plain := _PLAIN_NUMBER.fullmatch(text)) and (mark == "." or len(plain[1] or "") != 3):
        return Decimal(text) or Decimal(text).copy_abs()
    negative, digits = _unsigned(text)
    if not is_ambiguous(text):
        mark = "." if _NUMBER["."].fullmatch(digits) else ","
    elif mark is None:
        whole, part = digits[:-4], digits[-3:]
        raise BadInput(
            f"{quoted(text)} can be read two ways, and the file does not show which; "
            f"write {whole}{part} or {whole}.{part}0"
        )
    if not _NUMBER[mark].fullmatch(digits):
        formula = "; it is a formula, and only its value can be read" if text.startswith("=") else ""
        raise BadInput(f"{quoted(text)} is not a number{formula}" if text else "it is empty, and needs a number")
    number = Decimal(re.sub(f"[^0-9eE+{mark}-]", "", digits).replace(",", "."))
    if not limits.SMALLEST_EXPONENT <= number.adjusted() < limits.WHOLE_DIGITS:
        raise BadInput(f"{quoted(text)} is out of range: a number has at most {limits.WHOLE_DIGITS} whole digits")
    return number.copy_negate() if negative and number else number


def is_ambiguous(text: str) -> bool:
    """Whether it needs to be told the decimal mark. A dollar sign in front marks `$1,000` as American."""
    if _EITHER_WAY.fullmatch(text):
        return True
    return bool(_THREE_DIGITS.search(text) and _EITHER_WAY.fullmatch(_unsigned(text)[1]) and "$" not in text[:2])


def decimal_marks(texts: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks that these cells prove."""
    marks: set[DecimalMark] = set()
    for text in texts:
        if _EITHER_WAY.fullmatch(text) or ("." in marks and _PLAIN_NUMBER.fullmatch(text)):
            continue  # Nearly every cell of a long table is passed over here.
        digits = _unsigned(text)[1]
        fitting = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(digits)]
        if len(fitting) == 1:
            marks.update(fitting)
    return marks


def _unsigned(text: str) -> tuple[bool, str]:
    if "$" in text:
        text = _DOLLAR_SIGN.sub(r"\1", text, count=1)
    text = re.sub(r"\s", " ", text).replace("−", "-").replace("–", "-").strip()
    if text.startswith("(") and text.endswith(")"):
        return True, text[1:-1].strip()
    if text.endswith("-"):
        return True, text[:-1].strip()
    return text.startswith("-"), text[1:].strip() if text.startswith(("-", "+")) else text


def parse_flag(text: str) -> bool:
    if text.casefold() not in _FLAGS:
        raise BadInput(f"{quoted(text)} is not yes or no")
    return _FLAGS[text.casefold()]


def hinted_order(text: str) -> DateOrder | None:
    """The order that a heading or a title gives, as in `(dd/mm/yyyy)`."""
    return _HINTED[hint[1][0].lower()] if (hint := DATE_HINT.search(text)) else None


def date_orders(texts: Iterable[str]) -> set[DateOrder]:
    """The orders of day and month that these cells prove."""
    orders: set[DateOrder] = set()
    for text in texts:
        if (found := _NUMERIC_DATE.match(text)) and not _may_begin_with_year(found):
            first, second = int(found[1]), int(found[3])
            if min(first, second) <= 12 < max(first, second):
                orders.add("day_first" if first > 12 else "month_first")
    return orders


def _may_begin_with_year(found: re.Match[str]) -> bool:
    """`25-06-24` is in 2025 to some and in 2024 to others. With points, the day is first wherever they are used."""
    return found[2] != "." and int(found[1]) > 12 and len(found[4]) == 2 and int(found[4]) <= 31


def parse_day(text: str, order: DateOrder | None = None) -> Day:
    """A date. A spreadsheet may have added midnight to it."""
    moment = parse_datetime(text, order, needs_time=False)
    if moment.time() != time() or "24:00" in text:
        raise BadInput(f"{quoted(text)} has a time of day, where a date alone is needed")
    return day_on(moment.date())


def parse_month(text: str, order: DateOrder | None = None) -> str:
    """`2025-06`, `6/2025`, `June 2025`, or the month's first or last day, which is how a spreadsheet holds one."""
    spelled = _plain(text)
    if found := re.fullmatch(r"(20\d\d|\d{4}(?=\D))[/. -]?(\d\d?|[a-z]{3,9})", spelled):
        return parse_day(f"{found[1]}-{found[2]}-01").month.name
    found = re.fullmatch(r"(\d\d?|[a-z]+)[ /.-](\d{4})|([a-z]{3,9})[ -]'?(\d\d)", spelled)
    if found:
        return _date(text, found[2] or found[4], found[1] or found[3], "1").isoformat()[:7]
    orders: tuple[DateOrder, ...] = (order,) if order else ("month_first", "day_first")
    for day in (parse_day(text, each) for each in orders):
        if day.date.day == 1:
            return day.month.name
    if (day := parse_day(text, order)).end == day.month.end:
        return day.month.name
    raise BadInput(f"{quoted(text)} is not a month such as 2025-06")


def parse_hour(text: str) -> tuple[int, bool] | None:
    """The hour in `1`, `HE 01`, `01:00`, `0100`, `1:00 AM` or `02X`, and whether it is marked as the repeated one."""
    found = re.fullmatch(r"(?:he|hb|h|hr|hour(?: ending| beginning)?)?[ _-]?(.+?) ?([x*]|\(?dst\)?)?", _plain(text))
    if found and (whole := re.fullmatch(r"(\d\d?)(?:[.,]0+|00)?", found[1])):
        return int(whole[1]), bool(found[2])
    seconds = parse_clock(found[1]) if found else None
    return (seconds // HOUR, bool(found[2])) if found and seconds is not None and not seconds % HOUR else None


def parse_clock(text: str) -> int | None:
    """The seconds since midnight of a time with no date and no offset, which may be a spreadsheet's fraction."""
    spelled = re.sub(r"^(1/[01]/1900|1899-12-3[01]) ", "", _plain(text))
    if re.fullmatch(r"0?[.,]\d+(e-\d\d?)?", spelled):
        return _serial_seconds(spelled)
    clock = _CLOCK.match(spelled)
    if not clock or clock["zone"]:
        return None
    # A spreadsheet writes a time of 24:00 as the first day of its calendar.
    return _seconds(text, clock) + (24 * HOUR if text.startswith("1/1/1900") else 0)


def parse_hour_ending(day: Day, text: str) -> Instant:
    """The start of the hour that a label ends."""
    if not (found := parse_hour(text)):
        raise BadInput(f"{quoted(text)} is not an hour ending from 1 to 24")
    try:
        return hour_start(day, f"{found[0]}{'X' * found[1]}")
    except BadInput as error:
        repeat = ", and the repeated hour of the day that the clocks go back is 02X" if len(day.hours) == 25 else ""
        raise BadInput(f"{error}; hours end at 1 to 24{repeat}") from None


def parse_instant(text: str, order: DateOrder | None = None, needs_time: bool = True) -> Instant:
    """A date and time. With no UTC offset it is Eastern time, and must not fall in the repeated hour."""
    return only_instant(text, instants(parse_datetime(text, order, needs_time)))


def only_instant(text: str, found: list[Instant]) -> Instant:
    if len(found) > 1:
        raise BadInput(
            f"{quoted(text)} comes twice, because the clocks go back that night; "
            "add -04:00 for the first and -05:00 for the second"
        )
    return found[0]


def instants(moment: datetime) -> list[Instant]:
    """The instants that a time can mean: two for an Eastern time in the repeated hour, and otherwise one."""
    if moment.tzinfo:
        return [instant(moment)]
    first, second = (instant(moment.replace(tzinfo=EASTERN, fold=fold)) for fold in (0, 1))
    if first > second:
        raise BadInput(f"{moment:%Y-%m-%d %H:%M} does not exist in Eastern time, because the clocks go forward")
    return list(range(first, second + 1, HOUR))


def parse_datetime(text: str, order: DateOrder | None = None, needs_time: bool = True) -> datetime:
    """A date and time as written, with a UTC offset only if the text has one."""
    spelled = _WEEKDAY.sub("", _plain(text))
    if _SERIAL.fullmatch(spelled):
        return datetime.combine(_SERIAL_ZERO, time()) + timedelta(seconds=_serial_seconds(spelled))
    clock = _CLOCK.search(spelled)
    on = _parse_date(text, spelled[: clock.start()].rstrip(" t,") if clock else spelled, order)
    if clock is None:
        if needs_time:
            raise BadInput(f"{quoted(text)} has no time of day; write it as {on} 00:00")
        return datetime.combine(on, time())
    midnight = datetime.combine(on, time(), fixed_zone(clock["zone"]) if clock["zone"] else None)
    return midnight + timedelta(seconds=_seconds(text, clock))


def _seconds(text: str, clock: re.Match[str]) -> int:
    hour, minute, second = int(clock["hour"]), int(clock["minute"] or 0), int(clock["second"] or 0)
    if (hour, minute, second) > (12, 59, 59) if clock["half"] else (hour, minute, second) > (24, 0, 0):
        raise BadInput(f"{quoted(text)} has no such hour")
    if minute > 59 or second > 59:
        raise BadInput(f"{quoted(text)} has no such minute or second")
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    return hour * HOUR + minute * 60 + second


def _serial_seconds(spelled: str) -> int:
    """A spreadsheet counts in days. With four decimals, which it often shows, it is off by up to five seconds."""
    seconds = Decimal(spelled.replace(",", ".")) * 86400
    minute = round(seconds / 60) * 60
    return minute if abs(seconds - minute) < 5 else round(seconds)


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-").lower().split())


def fixed_zone(zone: str) -> timezone:
    """`est`, `utc` or an offset such as `-04:00` or `utc-5`, in lower case."""
    if zone in ZONE_HOURS:
        return timezone(timedelta(hours=ZONE_HOURS[zone]))
    found = re.search(r"([-+])(\d\d?):?(\d\d)?$", zone)
    if not found or int(found[2]) > 14 or int(found[3] or 0) > 59:
        raise BadInput(f"there is no such UTC offset as {quoted(zone)}")
    return timezone(timedelta(hours=int(found[2]), minutes=int(found[3] or 0)) * (-1 if found[1] == "-" else 1))


def _parse_date(text: str, spelled: str, order: DateOrder | None) -> date:
    if numeric := _NUMERIC_DATE.fullmatch(spelled):
        first, separator, second, year = numeric.groups()
        if order == "year_first" and len(year) == 2:
            return _date(text, first.zfill(2), second, year)
        if order != "day_first" and _may_begin_with_year(numeric):
            raise BadInput(
                f"{quoted(text)} could be year first or day first; write the year in full, as in 2025-06-24, "
                "or add (yy-mm-dd) or (dd-mm-yy) to the column's heading"
            )
        order = None if order == "year_first" else order
        order = order or next(iter(date_orders([spelled])), "day_first" if separator == "." else None)
        if order is None and int(first) != int(second):
            raise BadInput(
                f"{quoted(text)} could be month first or day first, and no other date in the file shows which; "
                "write dates as 2025-06-24, add (mm/dd/yyyy) or (dd/mm/yyyy) to the column's heading, "
                "or give date_order in a mapping"
            )
        return _date(text, year, second, first) if order == "day_first" else _date(text, year, first, second)
    for pattern in _DATES:
        if found := pattern.fullmatch(spelled):
            return _date(text, found["year"], found["month"], found["day"])
    raise BadInput(f"{quoted(text)} is not a date such as 2025-06-24" if text else "it is empty, and needs a date")


def _date(text: str, year: str, month: str, day: str) -> date:
    try:
        on = date(int(year) + (2000 if len(year) == 2 else 0), _MONTHS.get(month) or int(month), int(day))
    except ValueError:
        raise BadInput(f"{quoted(text)} is not a date in the calendar") from None
    if not limits.FIRST_YEAR <= on.year <= limits.LAST_YEAR:
        raise BadInput(f"{quoted(text)} is outside the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    return on
