"""A settlement report's copies of its customer's quantities, as events."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TypeAlias

from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, Day, Instant, describe, eastern, runs
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.grid import Row
from tallywatt.feeds.isone.report import Report, Section

SUBACCOUNT = "Subaccount ID"

_ZERO = Decimal(0)
_ROUNDING_MW = Decimal("0.01")  # By which the subaccounts' printed MW can miss the customer's.
_Key: TypeAlias = tuple[tuple[str, object], ...]


def step_of(report: Report) -> int:
    return INTERVAL if report.code.endswith("5MIN") else HOUR


def start_of(section: Section, row: Row) -> Instant:
    """The start of a row's Trading Interval."""
    if step_of(section.report) == HOUR:
        return section.trading_hour(row)
    day = section.report.day
    at = section.read(row, "Trading Interval", lambda text: _interval(day, text))
    hour = section.read(row, "Hour End", lambda text: cells.parse_hour_ending(day, text))
    if not hour <= at < hour + HOUR:
        raise section.error(row, f"an interval that begins at {describe(at)} is not in this hour", "Hour End")
    return at


def _interval(day: Day, text: str) -> Instant:
    """An interval is named by its start within its hour's label, so `01:05X` lies in the hour `02X`."""
    found = re.fullmatch(r"(\d\d?):([0-5][05])(?::00)? ?(?:(x)|([ap])m)?", text.lower())
    if not found:
        raise BadInput(f"{cells.quoted(text)} is not the start of a five-minute interval, such as 17:05 or 01:05X")
    hour = int(found[1]) % 12 + 12 * (found[4] == "p") if found[4] else int(found[1])
    return cells.parse_hour_ending(day, f"{hour + 1}{found[3] or ''}") + int(found[2]) * MINUTE


def distinct_rows(
    report: Report, *headings: str, by: str = "", without: Sequence[str] = ()
) -> Iterator[tuple[Section, Row, Instant]]:
    """The rows of a summary, each with its start. A second row for one interval and `by` would count twice.

    `by` is a heading, or several joined by ` + `. A section with any heading in `without` is passed over.
    """
    report.require(*headings)
    seen: dict[tuple[object, ...], int] = {}
    # The hourly summaries still have the headings of retired sections, which give the hour beside the interval.
    for section, row in report.rows(*headings, without=[*without, "Hour End"] if step_of(report) == HOUR else without):
        at = start_of(section, row)
        key = (at, *(section.text(row, heading) for heading in (SUBACCOUNT, *by.split(" + "))))
        first = seen.setdefault(key, row.number)
        if first != row.number:
            raise section.error(row, f"it repeats the interval of line {first}; keep one of the two")
        yield section, row, at


def envelope(report: Report) -> dict[str, object]:
    """For the public figures in a settlement report. Its version lets a re-issue win, in any order."""
    return {"source": report.code, "recorded_at": report.stamp[1]}


class Quantities:
    """Sums a report's MW into one series for each subaccount and set of fields.

    The rows by subaccount repeat the customer's. So the customer's own series is only what those leave over.
    """

    def __init__(self, report: Report, event: str) -> None:
        self._report, self._step = report, step_of(report)
        _, version, customer_id, name = report.stamp
        whose = {"participant": name or customer_id, "customer_id": customer_id, "report": report.code}
        self._shared = {"type": event, **whose, "version": version, "minutes": self._step // MINUTE, **envelope(report)}
        self._series: dict[_Key, dict[str, dict[Instant, Decimal]]] = defaultdict(lambda: defaultdict(dict))

    def add(self, section: Section, row: Row, at: Instant, mw: Decimal, **fields: object) -> None:
        subaccount = section.name(row, SUBACCOUNT) if section.text(row, SUBACCOUNT) else ""
        series = self._series[tuple(fields.items())][subaccount]
        series[at] = series.get(at, _ZERO) + mw

    def listed(self) -> Iterator[Draft]:
        """The series as they are, for a report that lists each asset once, in every interval."""
        for key, accounts in self._series.items():
            for subaccount, series in accounts.items():
                for run in runs(series, self._step):
                    yield self._draft(key, subaccount, run, series)

    def whole_days(
        self, zeros: Mapping[str, object] | None = None, otherwise: Mapping[str, object] | None = None
    ) -> Iterator[Draft]:
        """For a report in which no row means no MW. A series of zeros is left out, unless it has the fields `zeros`.

        A report with no MW must still replace an earlier version. With no rows, it does so by the fields `otherwise`.
        """
        day = self._report.day
        slots, silent = range(day.start, day.end, self._step), True
        for key, accounts in self._series.items():
            wanted = zeros is not None and zeros.items() <= dict(key).items()
            for subaccount, series in _without_repeats(accounts).items():
                if wanted or any(series.values()):
                    silent = False
                    yield self._draft(key, subaccount, slots, series)
        if silent and (key := next(iter(self._series), tuple((otherwise or {}).items()))):
            yield self._draft(key, "", slots, {})

    def _draft(self, key: _Key, subaccount: str, slots: range, series: Mapping[Instant, Decimal]) -> Draft:
        values = {"start": eastern(slots.start), "mw": [series.get(at, _ZERO) + 0 for at in slots]}
        return Draft(self._report.grid.name, {**self._shared, **dict(key), "subaccount": subaccount or None, **values})


def _without_repeats(accounts: Mapping[str, Mapping[Instant, Decimal]]) -> dict[str, dict[Instant, Decimal]]:
    found = {subaccount: dict(series) for subaccount, series in accounts.items() if subaccount}
    subaccounts = list(found.values())
    for at, mw in accounts.get("", {}).items():
        rest = mw - sum(series.get(at, _ZERO) for series in subaccounts)
        if subaccounts and abs(rest) <= _ROUNDING_MW:
            largest = max(subaccounts, key=lambda series: abs(series.get(at, _ZERO)))
            largest[at] = largest.get(at, _ZERO) + rest
        else:
            found.setdefault("", {})[at] = rest
    return found
