"""The amounts in the reports on reserves and ancillary services. The sections by subaccount repeat them."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.events.statements import Measure, Statement
from tallywatt.feeds.isone import product_reports
from tallywatt.feeds.isone.assets import no_inputs
from tallywatt.feeds.isone.product_reports import ASSET, PRODUCT, RESERVE_PRODUCTS, TRANSACTION, ZONE
from tallywatt.feeds.isone.report import Report
from tallywatt.feeds.isone.stated import SUBACCOUNT, distinct_rows
from tallywatt.feeds.kinds import settlement_report
from tallywatt.feeds.statements.tally import Tally


class _Columns(NamedTuple):
    """Columns of one section, whose sum is a measure."""

    measure: Measure
    headings: Sequence[str]
    by: Sequence[str] = ()  # The headings that tell apart the section's rows of one hour.
    without: Sequence[str] = ()  # Headings that the section does not have.


def _column(heading: str, line: str, *by: str, reason: str = "") -> _Columns:
    return _Columns(Measure(heading, (line,), by_resource=ASSET in by, reason=reason), [heading], by)


def _of_products(label: str, line: str, heading: str) -> _Columns:
    return _Columns(Measure(label, (line,)), [f"DA {product.upper()} {heading}" for product in RESERVE_PRODUCTS])


_CLOSE_OUT_CREDITS = _of_products("Close-Out Credits", "ancillary_charge.close_out", "Close-Out Credit")
_ANCILLARY = (
    _column("Customer Share of Product Credit", "ancillary.credit", ASSET, PRODUCT),
    _column("Customer Share of Product Close-Out Charge", "ancillary.close_out", ASSET, PRODUCT),
    _column("Customer Share of Asset FER Credit", "ancillary.forecast_energy", ASSET),
    _column("Import FER Credit", "ancillary.import", TRANSACTION),
    _column("Export FER Charge", "ancillary_charge.export", TRANSACTION),
    _of_products("Flexible Response Services Charges", "ancillary_charge.flexible_response", "Charge"),
    _column("FER & DA EIR Charge", "ancillary_charge.forecast_energy"),
    _CLOSE_OUT_CREDITS,
    _CLOSE_OUT_CREDITS._replace(headings=["DA EIR Close-Out Credit"]),
)
_RESERVE_CHARGES = (_column("Real-Time Reserve Charge", "reserve_charge.real_time", ZONE, PRODUCT),)
_RESERVE_SETTLEMENT = (
    *(_column(f"Real-Time {one.upper()} Credit", "reserve.real_time", ASSET, reason=one) for one in RESERVE_PRODUCTS),
    # The pool's credits have the same heading, in a section by product.
    _column("Real-Time Reserve Credit", "reserve.real_time")._replace(without=[PRODUCT]),
    _column("Real-Time Reserve Charge", "reserve_charge.real_time"),
)


def _statement(columns: Sequence[_Columns], report: Report) -> Statement:
    tally = Tally(report.day)
    for measure, headings, by, without in columns:
        # An asset's or a transaction's row names its subaccount, but repeats no other row.
        repeats = [] if ASSET in by or TRANSACTION in by else [SUBACCOUNT]
        for section, row, hour in distinct_rows(
            report, *headings, *by, by=" + ".join(by), without=[*without, *repeats]
        ):
            amount = sum((section.amount(row, heading) for heading in headings), Decimal(0))
            tally.add_hour(measure, section.name(row, ASSET) if measure.by_resource else "", hour, amount)
    # A report lists every asset, and one that earned nothing need not be known to us.
    amounts = [stated for stated in tally.amounts() if any(stated.hours.values())]
    return report.statement(amounts, list(dict.fromkeys(each.measure for each in columns)))


ANCILLARY = settlement_report(
    "SD_DAASDT",
    name="Day-ahead ancillary services",
    events=product_reports.ancillary_details,
    amounts=partial(_statement, _ANCILLARY),
)
RESERVE_CHARGES = settlement_report(
    "SR_RSVCHARGE2",
    name="Reserve charges",
    events=product_reports.reserve_charges,
    amounts=partial(_statement, _RESERVE_CHARGES),
)
# It has no quantities or prices to settle from.
RESERVE_SETTLEMENT = settlement_report(
    "SR_RSVSTL2", name="Reserve settlement", events=no_inputs, amounts=partial(_statement, _RESERVE_SETTLEMENT)
)
# Its credits are of the Forward Reserve Market, or repeat those of SR_RSVSTL2.
RESERVE_ASSETS = settlement_report("SD_RSVASTDTL", name="Reserve asset details", events=no_inputs)
