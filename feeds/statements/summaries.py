"""The two NCPC settlement summaries: SR_DANCPCSTLMNTSUM and SR_RTNCPCSTLMNTSUM.

They hold the participant's charges by pool, and its credits by type. The sections by subaccount repeat those
amounts, and the subtotals follow from them, so neither is compared.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from tallywatt.events.statements import Determinant, Measure, Statement
from tallywatt.feeds.isone.ncpc_reports import POOLS, summary
from tallywatt.feeds.isone.report import Report
from tallywatt.feeds.kinds import settlement_report
from tallywatt.feeds.statements.payments import DAY_AHEAD_TRANSACTIONS, RAPID_RESPONSE, REAL_TIME_TRANSACTIONS
from tallywatt.feeds.statements.tally import Tally

_DAY_AHEAD_CREDITS = ("ncpc.day_ahead", *DAY_AHEAD_TRANSACTIONS)
_REAL_TIME_CREDITS = (
    *("ncpc.commitment", "ncpc.dispatch", "ncpc.cancelled_start", "ncpc.hourly_shortfall"),
    *REAL_TIME_TRANSACTIONS,
)
_REASONS = {"Economic": "first_contingency", "LSCPR": "second_contingency", "SCR": "distribution"}
_REAL_TIME_REASONS = _REASONS | {
    "Generator Performance Audit": "audit",
    "Minimum Generation Emergency": "minimum_generation_emergency",
}

# A charge's column, less "Participant " and " NCPC Charge", and the pools that it sums.
_DAY_AHEAD_CHARGES = {
    "Day-Ahead Economic": ("day_ahead_economic", "day_ahead_storage", "day_ahead_import", "day_ahead_export"),
    "Day-Ahead LSCPR": ("day_ahead_second_contingency",),
    "Day-Ahead SCR": ("day_ahead_special_constraint",),
}
_REAL_TIME_CHARGES = {
    "Real-Time Economic": ("real_time_economic", "scarcity_relief", "scarcity_reallocation"),
    "Real-Time LSCPR": ("real_time_second_contingency",),
    "Real-Time SCR": ("real_time_special_constraint",),
    "Real-Time Generator Performance Audit": ("audit",),
    "Real-Time Minimum Generation Emergency": ("minimum_generation",),
    "Real-Time Posturing": ("posturing",),
    "Rapid Response Pricing Opportunity Cost": ("rapid_response",),
    "Dispatch Lost Opportunity Cost": ("lost_opportunity",),
}

_POOL_COLUMNS = ("pool_credits", "quantity", "pool_quantity", "charge")
_AT_NODES = {
    "Pool Day-Ahead Economic NCPC Credits": "pool_credits",
    "Participant Day-Ahead Economic NCPC Charge": "charge",
}


def day_ahead(report: Report) -> Statement:
    credits = _credits("Day-Ahead", _DAY_AHEAD_CREDITS, _REASONS)
    return _summary(report, _DAY_AHEAD_CHARGES, credits, "Participant Day-Ahead Economic NCPC Credit")


def real_time(report: Report) -> Statement:
    credits = _credits("Real-Time", _REAL_TIME_CREDITS, _REAL_TIME_REASONS)
    for name, line in (
        ("Real-Time Posturing", "ncpc.posturing"),
        ("Rapid Response Pricing Opportunity Cost", RAPID_RESPONSE),
        ("Dispatch Lost Opportunity Cost", "ncpc.lost_opportunity"),
    ):
        credits[Measure(f"{name} NCPC Credit", (line,))] = [name]
    return _summary(report, _REAL_TIME_CHARGES, credits, "Participant Real-Time Economic NCPC Credit")


def _credits(market: str, lines: tuple[str, ...], reasons: Mapping[str, str]) -> dict[Measure, list[str]]:
    """Each measure with the columns that it sums, less "Participant " and " NCPC Credit"."""
    credits = {
        Measure(f"{market} {name} NCPC Credit", lines, reason=reason): [f"{market} {name}"]
        for name, reason in reasons.items()
    }
    voltage = Measure(f"{market} LV and HV VAR NCPC Credit", lines, reason="voltage")
    return credits | {voltage: [f"{market} LV VAR", f"{market} HV VAR"]}


def _summary(
    report: Report, charges: Mapping[str, Sequence[str]], credits: Mapping[Measure, Sequence[str]], mark: str
) -> Statement:
    """`mark` is a heading that only the section of totals has. An older report lacks the later columns."""
    totals = report.require(mark)
    tally, measures = Tally(report.day), []
    columns = {measure: [f"Participant {name} NCPC Credit" for name in names] for measure, names in credits.items()}
    for name, pools in charges.items():
        measure = Measure(f"{name} NCPC Charge", tuple(f"ncpc_charge.{pool}" for pool in pools), table="ncpc_charges")
        columns[measure] = [heading := f"Participant {name} NCPC Charge"]
        if totals.has(heading):
            tally.add_total(measure, "", Decimal(0), (figure for pool in pools for figure in _figures(report, pool)))
            for section, row in report.rows("Trading Interval", heading, without=["External Node ID"]):
                tally.add_hour(measure, "", section.trading_hour(row), section.amount(row, heading))
    for measure, headings in columns.items():
        if totals.has(*headings):
            measures.append(measure)
            for row in totals.data:
                tally.add_total(measure, "", sum((totals.amount(row, heading) for heading in headings), Decimal(0)))
    return report.statement(tally.amounts(), measures)


def _figures(report: Report, pool: str) -> Iterator[Determinant]:
    """The report signs load as negative, and our quantities have no sign."""
    line = {"line": f"ncpc_charge.{pool}"}
    if pool in POOLS:
        for section, row in report.rows(*POOLS[pool]):
            region = section.text(row, "Reliability Region")
            where = line | ({"region": region} if region else {})
            for figure in section.determinants(row, dict(zip(POOLS[pool], _POOL_COLUMNS, strict=True)), where):
                value = figure.value if figure.column == "charge" else abs(figure.value)
                if (pool, figure.column) == ("real_time_economic", "charge"):
                    figure = replace(figure, where={})  # The report nets the reallocation of III.F.3.1.3(d) into it.
                yield replace(figure, heading=figure.heading + (f", region {region}" if region else ""), value=value)
    for section, row in report.rows("External Node ID", "NCPC Credit Type", *_AT_NODES):
        if pool == f"day_ahead_{section.text(row, 'NCPC Credit Type').lower()}":
            node = section.name(row, "External Node ID")
            for figure in section.determinants(row, _AT_NODES, line | {"location": node}):
                yield replace(figure, heading=f"{figure.heading}, node {node}")


DAY_AHEAD = settlement_report("SR_DANCPCSTLMNTSUM", name="Day-ahead NCPC summary", events=summary, amounts=day_ahead)
REAL_TIME = settlement_report("SR_RTNCPCSTLMNTSUM", name="Real-time NCPC summary", events=summary, amounts=real_time)
