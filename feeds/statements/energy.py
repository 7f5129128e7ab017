"""The amounts in the energy market's settlement reports. The sections by subaccount repeat them, and are not read."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.events.calendar import Instant, hour_of
from tallywatt.events.statements import Determinant, Measure, Statement
from tallywatt.feeds.isone import energy_reports
from tallywatt.feeds.isone.assets import no_inputs
from tallywatt.feeds.isone.report import Report
from tallywatt.feeds.isone.stated import SUBACCOUNT, distinct_rows
from tallywatt.feeds.kinds import settlement_report
from tallywatt.feeds.statements.tally import Tally

_HALF_CENT = Decimal("0.005")


class _Columns(NamedTuple):
    """Columns of a report whose sum is a measure."""

    measure: Measure
    headings: Mapping[str, str]  # Each with the column of the measure's table, if it has one.
    # Whether the report rounds it as we do. If not, only the day is compared, to within half a cent a row.
    by_hour: bool = True


def _components(market: str, line: str) -> _Columns:
    measure = Measure(f"{market} Energy, Congestion and Loss Charge/Credit", (line,), table="energy")
    return _Columns(
        measure, {f"{market} {name.title()} Charge/Credit": name for name in ("energy", "congestion", "loss")}
    )


def _column(heading: str, *lines: str, by_hour: bool = True) -> _Columns:
    return _Columns(Measure(heading, lines), {heading: ""}, by_hour)


_DAY_AHEAD = _components("Day Ahead", "energy.day_ahead")
_REAL_TIME = _components("Real Time", "energy.real_time")
_REDUCTION_CREDIT = _column("Real Time Demand Reduction Credit", "energy.demand_reduction")
_REDUCTION_CHARGE = _column("Real Time Demand Reduction Charge", "energy_charge.demand_reduction")
_LOSSES = _column("Real Time Marginal Loss Revenue Allocation", "energy_charge.loss_revenue")
_INADVERTENT = _column("External Inadvertent Cost Distribution", "energy_charge.inadvertent")
_BY_INTERVAL = (_REAL_TIME, _REDUCTION_CREDIT, _LOSSES, _INADVERTENT._replace(by_hour=False))
_BY_HOUR = (_REAL_TIME, _REDUCTION_CREDIT, _REDUCTION_CHARGE, _LOSSES, _INADVERTENT)


def _with_net(columns: Sequence[_Columns]) -> list[_Columns]:
    lines = (line for each in columns for line in each.measure.lines)
    by_hour = all(each.by_hour for each in columns)
    return [*columns, _column("Real Time Net Energy Settlement", *lines, by_hour=by_hour)]


def _statement(columns: Sequence[_Columns], report: Report) -> Statement:
    """Every version of a report has the first of `columns`. An older one lacks some of the others."""
    first = report.require(*columns[0].headings)
    present = [each for each in columns if first.has(*each.headings)]
    tally = Tally(report.day)
    figures: dict[tuple[Measure, str, str, str, Instant], Decimal] = defaultdict(Decimal)
    for section, row, at in distinct_rows(report, *columns[0].headings, by="Location ID"):
        for measure, headings, by_hour in () if section.has(SUBACCOUNT) else present:
            for heading, column in headings.items():
                amount = section.amount(row, heading)
                if by_hour:
                    tally.add_hour(measure, "", hour_of(at), amount)
                else:
                    tally.add_total(measure, "", amount)
                    tally.total(measure, "").rounding += _HALF_CENT
                if column:
                    figures[measure, heading, column, section.text(row, "Location ID"), hour_of(at)] += amount
    for (measure, heading, column, location, hour), amount in figures.items():
        named, where = (f"{heading}, location {location}", {"location": location}) if location else (heading, {})
        tally.total(measure, "").determinants.append(Determinant(named, column, amount, hour, where))
    return report.statement(tally.amounts(), [each.measure for each in present])


DAY_AHEAD = settlement_report(
    "SR_DALOCSUM",
    name="Day-ahead energy by location",
    events=energy_reports.day_ahead_summary,
    amounts=partial(_statement, [_DAY_AHEAD]),
)
REAL_TIME = settlement_report(
    "SR_RTLOCSUM5MIN",
    name="Real-time energy by location",
    events=energy_reports.real_time_summary,
    amounts=partial(_statement, [_REAL_TIME, _REDUCTION_CREDIT]),
)
# Its money is the sum of five-minute amounts, which its hourly quantities and prices cannot give.
REAL_TIME_HOURLY = settlement_report(
    "SR_RTLOCSUM",
    name="Hourly real-time energy by location",
    events=no_inputs,
    amounts=partial(_statement, [_REAL_TIME, _REDUCTION_CREDIT, _REDUCTION_CHARGE._replace(by_hour=False)]),
)
SUMMARY = settlement_report(
    "SR_RTCUSTSUM5MIN",
    name="Real-time energy summary",
    events=energy_reports.customer_summary,
    amounts=partial(_statement, _with_net(_BY_INTERVAL)),
)
SUMMARY_HOURLY = settlement_report(
    "SR_RTCUSTSUM",
    name="Hourly real-time energy summary",
    events=energy_reports.customer_summary,
    amounts=partial(_statement, _with_net(_BY_HOUR)),
)
CLEARED = settlement_report("SD_DACLEARED", name="Cleared day-ahead energy", events=energy_reports.cleared_details)
LOAD = settlement_report("SD_RTLOAD", name="Real-time load", events=energy_reports.load_details)
