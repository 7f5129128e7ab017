"""The inventoried energy detail report, SD_INVENERGYDETAIL."""

from tallywatt.events.statements import Measure, Statement
from tallywatt.feeds.isone.assets import no_inputs
from tallywatt.feeds.isone.report import Report
from tallywatt.feeds.kinds import settlement_report
from tallywatt.feeds.statements.tally import Tally

_TABLE = "inventoried_energy"
_BASE = Measure("iep.base", ("iep.base",), by_resource=True, table=_TABLE)
_SPOT = Measure("iep.spot", ("iep.spot",), by_resource=True, table=_TABLE)
_ALL_BASE = Measure("Customer Base IEP Credit", ("iep.base",), table=_TABLE)
_ALL_SPOT = Measure("Customer Spot IEP Credit", ("iep.spot",), table=_TABLE)

_ASSET_BASE = {
    "Maximum Stored Energy Inventory": "maximum_mwh",
    "Customer Share Maximum Stored Energy Inventory": "share_of_maximum_mwh",
}
_ASSET_SPOT = {
    "Share of Forward Inventory": "forward_mwh",
    "Average Available Outage-Adjusted Output": "available_mwh",
    "Real-Time Total Energy Inventory": "reported_mwh",
    "Real-Time LNG Energy Inventory": "reported_lng_mwh",
    "Reviewed Real-Time Total Energy Inventory": "reviewed_mwh",
    "Reviewed Real-Time LNG Energy Inventory": "reviewed_lng_mwh",
    "Output Adjusted Inventory": "output_adjusted_mwh",
    "Real-Time Non-LNG Inventory": "non_lng_mwh",
    "Initial Real-Time LNG Inventory": "initial_lng_mwh",
    "Final Real-Time LNG Inventory": "final_lng_mwh",
    "Customer Share Real-Time Non-LNG Inventory": "share_of_non_lng_mwh",
    "Stored Energy Inventory": "stored_mwh",
    "Spot Rate": "spot_rate",
}
_CUSTOMER_BASE = {
    "Number of Days in Period": "days_in_period",
    "Forward Energy Inventory Election Capability": "forward_capability_mwh",
    "Forward Rate": "forward_rate",
    "Forward Energy Inventory Election": "forward_mwh",
}
_CUSTOMER_SPOT = {
    "Forward Energy Inventory Election": "forward_mwh",
    "Customer Initial Forward Real-Time LNG Inventory": "initial_forward_lng_mwh",
    "Customer Initial Spot Real-Time LNG Inventory": "initial_spot_lng_mwh",
    "Customer Initial Real-Time LNG Inventory": "initial_lng_mwh",
    "Final Forward LNG Election": "forward_lng_mwh",
    "Guaranteed Real-Time LNG Inventory": "guaranteed_lng_mwh",
    "Remaining Real-Time LNG Inventory": "remaining_lng_mwh",
    "Remaining Adjusted Real-Time LNG Inventory": "remaining_adjusted_lng_mwh",
    "Customer Final Real-Time LNG Inventory": "final_lng_mwh",
    "Stored Energy Inventory": "stored_mwh",
}


def detail(report: Report) -> Statement:
    report.require("Asset ID", "Base IEP Credit")
    tally = Tally(report.day)
    for section, row in report.rows("Asset ID", "Base IEP Credit"):
        for measure, credit, columns in (
            (_BASE, "Base IEP Credit", _ASSET_BASE),
            (_SPOT, "Spot IEP Credit", _ASSET_SPOT),
        ):
            figures = section.determinants(row, columns)
            tally.add_total(measure, section.name(row, "Asset ID"), section.amount(row, credit), figures)
    for section, row in report.rows("Customer Base IEP Credit"):
        for measure, credit, columns in (
            (_ALL_BASE, "Customer Base IEP Credit", _CUSTOMER_BASE),
            (_ALL_SPOT, "Spot IEP Credit", _CUSTOMER_SPOT),
        ):
            figures = section.determinants(row, columns, {"resource": ""})
            tally.add_total(measure, "", section.amount(row, credit), figures)
    return report.statement(tally.amounts(), [_BASE, _SPOT])


DETAIL = settlement_report("SD_INVENERGYDETAIL", name="Inventoried energy detail", events=no_inputs, amounts=detail)
