"""The NCPC payment reports: SD_DANCPCPYMT, SD_RTNCPCPYMT and SD_RTNCPCPYMTHR."""

import logging
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal

from tallywatt.events.statements import Measure, StatedAmount, Statement
from tallywatt.feeds.cells import key
from tallywatt.feeds.grid import Row
from tallywatt.feeds.isone.assets import ownership, percent
from tallywatt.feeds.isone.report import Report, Section
from tallywatt.feeds.kinds import settlement_report
from tallywatt.feeds.statements.tally import Tally

log = logging.getLogger(__name__)

RAPID_RESPONSE = "ncpc.rapid_response"
DAY_AHEAD_TRANSACTIONS = ("ncpc.day_ahead_import", "ncpc.day_ahead_export")
REAL_TIME_TRANSACTIONS = ("ncpc.real_time_import", "ncpc.real_time_export")

_CENT = Decimal("0.01")
_HOURLY, _ASSET, _SHARE = "Trading Interval", "Asset ID", "Ownership Share"
_DAY_AHEAD_SHARE = "Participant Share Day-Ahead NCPC Credit"
_REAL_TIME_SHARE = "Participant Share Real-Time NCPC Credit"
_COMMITMENT_CREDIT, _DISPATCH_CREDIT = "Real-Time NCPC Commitment Credit", "Real-Time NCPC Dispatch Credit"


def _credit(line: str) -> Measure:
    return Measure(line, (line,), by_resource=True, table="ncpc_hours")


_DAY_AHEAD, _COMMITMENT, _DISPATCH = _credit("ncpc.day_ahead"), _credit("ncpc.commitment"), _credit("ncpc.dispatch")
_BOTH = Measure("ncpc.commitment + ncpc.dispatch", ("ncpc.commitment", "ncpc.dispatch"), by_resource=True)
_OPPORTUNITY = {
    "Rapid Response Pricing Opportunity Cost NCPC Credit": _credit(RAPID_RESPONSE),
    "Dispatch Lost Opportunity Cost NCPC Credit": _credit("ncpc.lost_opportunity"),
}
# The ISO's ids for transactions are not the user's, so these are compared as the participant's hourly totals.
_DAY_AHEAD_EXTERNAL = Measure("Day-ahead External Transaction and virtual credits", DAY_AHEAD_TRANSACTIONS)
_REAL_TIME_EXTERNAL = Measure("Real-time External Transaction credits", REAL_TIME_TRANSACTIONS)

_SUPPLY_COSTS = {
    "Amortized Start-Up Cost": "start_up_cost",
    "Amortized Interruption Cost": "start_up_cost",
    "Final No Load Cost": "no_load_cost",
    "Final Energy Cost": "energy_cost",
    "Hourly Cost": "cost",
    "Hourly Revenue": "revenue",
}
_DARD_COSTS = {"Energy Cost": "cost", "Final Energy Bid": "revenue"}
_COMMITMENT_COSTS = {
    "Final Start-Up Cost": "start_up_cost",
    "Final No Load Cost": "no_load_cost",
    "Final Energy Cost for Commitment MW + Final Energy Cost for Economic Dispatch MW": "energy_cost",
    "Commitment Cost": "cost",
    "Final Commitment Revenue": "revenue",
}
_DISPATCH_COSTS = {"Final Dispatch Energy Cost": "cost", "Dispatch Revenue + Regulation Opportunity Cost": "revenue"}


def day_ahead(report: Report) -> Statement:
    report.require(_ASSET, _DAY_AHEAD_SHARE)
    tally = Tally(report.day)
    for section, row in report.rows(_ASSET, "Settlement Period End", without=[_HOURLY]):
        # A Demand Response Resource has one owner, and its summary has no share.
        heading = _DAY_AHEAD_SHARE if section.has(_SHARE) else "Day-Ahead NCPC Credit"
        tally.add_total(_DAY_AHEAD, section.name(row, _ASSET), section.amount(row, heading))
    for section, row in report.rows(_ASSET, _HOURLY):
        costs = section.determinants(row, _DARD_COSTS if section.has("Final Energy Bid") else _SUPPLY_COSTS)
        credit = section.amount(row, _DAY_AHEAD_SHARE)
        tally.add_hour(_DAY_AHEAD, section.name(row, _ASSET), section.trading_hour(row), credit, costs)
    _add_external(report, tally, _DAY_AHEAD_EXTERNAL)
    # The virtual credits are given by node, by segment, or both ways.
    if not any(report.rows("External Node ID", "Final NCPC Credit", without=["External Transaction ID"])):
        for section, row in report.rows("Segment ID"):
            credit = max(section.amount(row, "NCPC Credit"), Decimal(0))
            tally.add_hour(_DAY_AHEAD_EXTERNAL, "", section.trading_hour(row), credit)
    return report.statement(tally.amounts(), [_DAY_AHEAD, _DAY_AHEAD_EXTERNAL])


def real_time(report: Report) -> Statement:
    """Both generations of the report: the one with hourly costs, and its successor with hourly credits by type."""
    report.require(_ASSET, _REAL_TIME_SHARE)
    tally = Tally(report.day)
    for section, row in report.rows(_ASSET, _HOURLY, _COMMITMENT_CREDIT):
        for measure, heading, costs in (
            (_COMMITMENT, _COMMITMENT_CREDIT, _COMMITMENT_COSTS),
            (_DISPATCH, f"Final {_DISPATCH_CREDIT}", _DISPATCH_COSTS),
        ):
            credit = _owned(section, row, heading)
            tally.add_hour(
                measure, section.name(row, _ASSET), section.trading_hour(row), credit, section.determinants(row, costs)
            )
    by_type = (_ASSET, _HOURLY, "Commitment Real-Time Economic NCPC Credit")
    for section, row in report.rows(*by_type):
        for heading in section.header.cells[1:]:
            if typed := _credit_under(heading):
                tally.add_hour(
                    typed, section.name(row, _ASSET), section.trading_hour(row), section.amount(row, heading)
                )
    unbalanced = list(_real_time_totals(report, tally))
    _add_external(report, tally, _REAL_TIME_EXTERNAL)
    measures = [_COMMITMENT, _DISPATCH, _REAL_TIME_EXTERNAL]
    measures += [m for name, m in _OPPORTUNITY.items() if any(one.has(*by_type, name) for one in report.sections)]
    return report.statement([*tally.amounts(), *unbalanced], measures)


def _credit_under(heading: str) -> Measure | None:
    spelled = key(heading)
    if spelled.startswith("commitmentrealtime"):
        return _COMMITMENT
    if spelled.startswith("dispatchrealtime"):
        return _DISPATCH
    return next((measure for name, measure in _OPPORTUNITY.items() if key(name) == spelled), None)


def _real_time_totals(report: Report, tally: Tally) -> Iterator[StatedAmount]:
    """The summary has the two credits of the whole asset, but the participant's share only of their sum.

    ISO-NE rounds a share in each hour, so a share of a total can be off by half a cent an hour. Where the stated
    share is further off than that, it is yielded, to be compared as well.
    """
    stated: dict[str, Decimal] = {}
    shared: set[str] = set()
    for section, row in report.rows(_ASSET, _REAL_TIME_SHARE):
        asset = section.name(row, _ASSET)
        stated[asset] = stated.get(asset, 0) + section.amount(row, _REAL_TIME_SHARE)
        tally.add_total(_COMMITMENT, asset, _owned(section, row, _COMMITMENT_CREDIT))
        tally.add_total(_DISPATCH, asset, _owned(section, row, _DISPATCH_CREDIT))
        if percent(section, row) != 100:
            shared.add(asset)
    for asset, share in stated.items():
        rounding = len(report.day.hours) * _CENT if asset in shared else Decimal(0)
        smaller, larger = sorted((tally.total(m, asset) for m in (_COMMITMENT, _DISPATCH)), key=lambda t: t.amount)
        residue = share - smaller.amount - larger.amount
        if abs(residue) > rounding:
            log.warning(
                "%s: the participant's share of asset %s does not follow from its credits", report.grid.name, asset
            )
            yield StatedAmount(_BOTH, report.day.name, share, asset)
        else:
            larger.amount += residue
            if smaller.amount:
                smaller.rounding = larger.rounding = rounding


def _owned(section: Section, row: Row, heading: str) -> Decimal:
    return (percent(section, row) * section.amount(row, heading) / 100).quantize(_CENT, ROUND_HALF_UP)


def _add_external(report: Report, tally: Tally, measure: Measure) -> None:
    for section, row in report.rows("External Node ID", "Final NCPC Credit"):
        tally.add_hour(measure, "", section.trading_hour(row), section.amount(row, "Final NCPC Credit"))


DAY_AHEAD = settlement_report("SD_DANCPCPYMT", name="Day-ahead NCPC payments", events=ownership, amounts=day_ahead)
REAL_TIME = settlement_report(
    "SD_RTNCPCPYMT", "SD_RTNCPCPYMTHR", name="Real-time NCPC payments", events=ownership, amounts=real_time
)
