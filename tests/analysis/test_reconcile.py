"""Reconciliation against synthetic reports in ISO-NE's layouts, and against its own samples where they are at hand."""

import csv
import io
import re
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from msgspec import structs

from tallywatt.analysis import statement
from tallywatt.analysis.reconcile.compare import reconcile
from tallywatt.analysis.reconcile.deadlines import correction_deadline
from tallywatt.analysis.reconcile.workbook import dispute_workbook
from tallywatt.analysis.render import render
from tallywatt.engine.batch import Batch
from tallywatt.events.calendar import day_named
from tallywatt.events.errors import BadInput
from tallywatt.feeds.source import source_of
from tallywatt.feeds.statements import read_statements
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import scenarios
from tests.support.walkthrough import DAY, EXAMPLES, event, june

SAMPLES = Path(__file__).parents[3] / "shared" / "isone" / "reports"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="ISO-NE's sample reports may not be redistributed")


def read(content):
    return read_statements(source_of("report.csv", io.BytesIO(content.encode())))


def report(kind, *sections, day="06/24/2025", version="06/27/2025"):
    """Each section is its headings joined by `|`, then its rows."""
    rows = [["C", "Synthetic"], ["C", f"{kind}_000000042_2025062400_20250627140000.CSV"], ["C", "Example Power"]]
    rows.append(["C", f"Date: {day} and Version: {version} 14:00:00 GMT"])
    for headings, *data in sections:
        names = headings.split("|")
        rows += [["H", *names], ["H", *["String"] * len(names)], *(["D", *row] for row in data)]
    rows.append(["T", f"{sum(row[0] == 'D' for row in rows)} lines"])
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def differences(events, *contents, **settings):
    statements = [one for content in contents for one in read(content)]
    return reconcile(Batch(RULES, events), statements, **settings).discrepancies


def brief(found):
    return [(one.line, one.resource or one.asset, one.difference, one.finding) for one in found]


def details(one):
    return [(detail.hour_ending, detail.item, detail.ours, detail.reported) for detail in one.details]


SUMMARY = (
    "Asset ID|Settlement Period End|Real-Time NCPC Commitment Credit|Real-Time NCPC Dispatch Credit|Ownership Share|"
    "Participant Share Real-Time NCPC Credit"
)
HOURS = (
    "Trading Interval|Asset ID|Final Start-Up Cost|Final Energy Cost for Commitment MW|Final Commitment Revenue|"
    "Real-Time NCPC Commitment Credit|Final Real-Time NCPC Dispatch Credit|Ownership Share"
)


def real_time(first=2000, second=1750, revenue=1750, share=100, **stamps):
    """June's credit is 1,500 + 2,000 - 1,500 in hour ending 15, and 1,500 + 2,000 - 1,750 in hour ending 16."""
    total = first + second
    hours = [[15, 501, 1500, 2000, 1500, first, 0, share], [16, 501, 1500, 2000, revenue, second, 0, share]]
    summary = [501, "", total, 0, share, Decimal(total * share) / 100]
    return report("SD_RTNCPCPYMT", (SUMMARY, summary), (HOURS, *hours), **stamps)


def test_a_report_that_agrees_gives_nothing():
    assert differences(june(), real_time()) == []


def test_a_planted_error_is_found_down_to_its_hour_and_determinant():
    (found,) = differences(june(), real_time(second=1700, revenue=1800))
    assert (found.ours, found.reported, found.difference, found.finding) == (3750, 3700, 50, "differs")
    assert details(found) == [("16", "amount", 1750, 1700), ("16", "Final Commitment Revenue", 1750, 1800)]
    assert found.deadline.isoformat() == "2025-08-14T17:00:00-04:00"  # 30 June and 45 days.


def test_only_what_is_above_the_tolerance_is_listed():
    assert differences(june(), real_time(second=1700), tolerance=Decimal(50)) == []
    assert len(differences(june(), real_time(second=1700), tolerance=Decimal("49.99"))) == 1


def test_hours_that_offset_each_other_are_found():
    assert brief(differences(june(), real_time(1900, 1850))) == [("ncpc.commitment", "G1", 0, "hours differ")]


def test_the_newest_version_counts_in_any_order():
    old, new = real_time(second=1), real_time(version="11/10/2025")
    assert differences(june(), old, new) == differences(june(), new, old, new) == []
    with pytest.raises(BadInput, match="same version of one report, yet they differ"):
        differences(june(), old, real_time())


def test_a_joint_owner_is_compared_on_its_share():
    owners = [{"participant": "P1", "share": "0.6"}, {"participant": "P2", "share": "0.4"}]
    events = [*june(), event("ownership_assigned", resource="G1", start="00:00", owners=owners)]
    assert differences(events, real_time(share=40), participant="P2") == []
    (found,) = differences(events, real_time(second=1700, revenue=1800, share=40), visible=["P2"])
    assert details(found) == [("16", "amount", 700, 680), ("16", "Final Commitment Revenue", 1750, 1800)]
    with pytest.raises(BadInput, match="say which participant"):
        differences(events, real_time(share=40))


def test_a_share_may_have_its_percent_sign():
    assert differences(june(), report("SD_RTNCPCPYMT", (SUMMARY, [501, "", 3750, 0, "100%", 3750]))) == []


def test_a_line_that_does_not_exist_is_no_confident_difference():
    (found,) = differences(june(), f"resource,line,period,amount\nG1,ncpc.comitment,{DAY},3750\n")
    assert (found.finding, found.ours, found.difference, found.status) == ("no events", None, None, "incomplete")
    assert "nearest are ncpc.commitment" in found.missing


def test_a_share_that_does_not_follow_from_the_reports_own_credits_is_found():
    content = report("SD_RTNCPCPYMT", (SUMMARY, [501, "", 3750, 0, 100, 3700]))
    assert brief(differences(june(), content)) == [("ncpc.commitment + ncpc.dispatch", "G1", 50, "differs")]


def test_what_one_side_lacks_counts_and_gaps_in_our_data_state_no_difference():
    idle = event("resource_registered", resource="G2", iso_asset_id="0502")
    rows = [[501, "", 0, 40, 100, 40], [502, "", 9000, 0, 100, 9000], [503, "", 8000, 0, 100, 8000]]
    assert brief(differences([*june(), idle], report("SD_RTNCPCPYMT", (SUMMARY, *rows)))) == [
        ("ncpc.commitment", "G1", 3750, "differs"),
        ("ncpc.dispatch", "G1", -40, "only in report"),
        ("ncpc.commitment", "G2", None, "no events"),
        ("ncpc.commitment", "503", None, "unknown asset"),
    ]
    empty = report("SD_RTNCPCPYMT", (SUMMARY,))
    assert brief(differences(june(), empty)) == [("ncpc.commitment", "G1", 3750, "not in report")]


def test_an_incomplete_line_is_never_a_confident_difference():
    unmetered = [one for one in june() if one.type_name() != "meter_read"]
    found = differences(unmetered, real_time())[0]
    assert (found.finding, found.difference, found.status) == ("incomplete", None, "incomplete")
    assert "meter_read of G1" in found.missing
    assert {detail.difference for detail in found.details} <= {None}


def test_the_hourly_report_sums_its_types_and_has_lost_opportunity():
    content = (EXAMPLES / "iso-report.csv").read_text().replace("1500,0,0", "1750,0,12").replace("3500", "3750")
    assert brief(differences(june(), content)) == [("ncpc.lost_opportunity", "G1", -12, "only in report")]


def test_the_day_ahead_report_on_the_day_that_the_clocks_go_back():
    """50 MW offered at $40 clear at $30 in the repeated hour: a credit of 500."""
    span = {"start": "2025-11-02T01:00:00-05:00"}
    offer = {
        "end": "2025-11-02T02:00:00-05:00",
        "eco_min_mw": 50,
        "eco_max_mw": 50,
        "blocks": [{"mw": 50, "price": 40}],
    }
    events = [
        event("resource_registered", resource="G1", iso_asset_id="501"),
        event("offer_submitted", resource="G1", market="day_ahead", **span, **offer),
        event("day_ahead_cleared", resource="G1", mw=[50], **span),
        event("price_posted", location="4000", market="day_ahead", lmp=[30], **span),
    ]
    share = "Ownership Share|Participant Share Day-Ahead NCPC Credit"
    content = report(
        "SD_DANCPCPYMT",
        (f"Asset ID|Settlement Period End|{share}", [501, "11/02/2025 02X", 100, 450]),
        (f"Trading Interval|Asset ID|Final Energy Cost|Hourly Revenue|{share}", ["02X", 501, 1950, 1500, 100, 450]),
        ("Trading Interval|External Transaction ID|External Node ID|Final NCPC Credit", [3, 7, 4011, 20]),
        day="11/02/2025",
    )
    credit, transactions = differences(events, content)
    assert details(credit) == [("02X", "amount", 500, 450), ("02X", "Final Energy Cost", 2000, 1950)]
    assert (transactions.reported, transactions.finding) == (20, "only in report")


def load(day, mwh, figures):
    hours = {"start": "00:00", "mw": [str(mwh), "0 x 23"]}
    return [
        event("load_obligation_reported", on=day, participant="L1", location="4008", market="real_time", **hours),
        *(
            event("pool_figure_published", figure=name, period=day, credits=str(credits), quantity=str(quantity))
            for name, (credits, quantity) in figures.items()
        ),
    ]


def test_a_summarys_charge_is_traced_to_its_quantity():
    """100 of 10,000 MWh bear 1% of 5,000. The report counts 120 MWh."""
    content = report(
        "SR_RTNCPCSTLMNTSUM",
        ("Participant Real-Time Economic NCPC Credit|Participant Real-Time Posturing NCPC Charge", [0, -60]),
        (
            "Pool Posturing NCPC Credits|Participant Real-Time Postured NCPC Load Obligation|"
            "Pool Real-Time Postured NCPC Load Obligation|Participant Real-Time Posturing NCPC Charge",
            [5000, -120, -10000, -60],
        ),
    )
    (found,) = differences(load(DAY, 100, {"posturing": (5000, 10000)}), content)
    assert (found.line, found.difference) == ("Real-Time Posturing NCPC Charge", 10)
    assert details(found)[0] == ("", "Participant Real-Time Postured NCPC Load Obligation", 100, 120)
    assert found.deadline.date().isoformat() == "2025-09-23"  # 30 June and 85 days.


def test_the_real_time_economic_charge_is_net_of_the_scarcity_reallocation():
    """L1 is charged 300 for deviations, relieved of 300, and charged 60 of that again."""
    settled = scenarios()["ncpc_charges/scarcity::system_wide_scarcity"].settle()
    charge = "Participant Real-Time Economic NCPC Charge"
    pool = f"Pool Real-Time Economic NCPC Credits|Participant Real-Time Deviation|Pool Real-Time Deviation|{charge}"

    def found(amount):
        totals = (f"Participant Real-Time Economic NCPC Credit|{charge}", [0, amount])
        content = report("SR_RTNCPCSTLMNTSUM", totals, (pool, [1000, 60, 200, amount]), day="07/05/2023")
        return reconcile(settled, read(content), participant="L1").discrepancies

    assert found(-60) == []
    (one,) = found(-70)
    assert (one.difference, details(one)) == (10, [("", charge, -60, -70)])


def test_a_summarys_credits_are_compared_by_type():
    credits = "|".join(f"Participant Real-Time {kind} NCPC Credit" for kind in ("Economic", "LSCPR"))
    assert differences(june(), report("SR_RTNCPCSTLMNTSUM", (credits, [3750, 0]))) == []
    found = differences(june(), report("SR_RTNCPCSTLMNTSUM", (credits, [0, 3750])))
    assert {one.line: one.difference for one in found} == {
        "Real-Time Economic NCPC Credit": 3750,
        "Real-Time LSCPR NCPC Credit": -3750,
    }


def test_inventoried_energy_is_traced_to_the_inventory():
    """Base: 9,000 x 79 / 90 = 7,900. Spot: (8,000 - 9,000) x 7.90 = -7,900. The report has 7,000 MWh."""
    assets = [{"resource": "501", "fuels": ["oil"], "output_mw": 200, "stored_mwh": 12000}]
    events = [
        event("inventory_elected", participant="P1", winter="2024-25", forward_mwh=9000, assets=assets),
        event("temperature_measured", day="2025-01-21", high_f=20, low_f=4),
        event("inventory_reported", resource="501", day="2025-01-21", mwh=8000, available_mw=200),
    ]
    content = report(
        "SD_INVENERGYDETAIL",
        ("Forward Rate|Customer Base IEP Credit|Stored Energy Inventory|Spot IEP Credit", [79, 7900, 7000, -15800]),
        ("Asset ID|Base IEP Credit|Stored Energy Inventory|Spot Rate|Spot IEP Credit", [501, 7900, 7000, 7.9, -15800]),
        day="01/21/2025",
    )
    found = differences(events, content)
    assert brief(found) == [("Customer Spot IEP Credit", "", 7900, "differs"), ("iep.spot", "501", 7900, "differs")]
    assert [details(one) for one in found] == [[("", "Stored Energy Inventory", 8000, 7000)]] * 2


@pytest.mark.parametrize("by", ["day", "hour"])
def test_our_own_statement_is_a_table_of_amounts(by):
    content = render("csv", statement.columns(by), statement.rows(Batch(RULES, june()).lines(), by)).decode()
    assert differences(june(), content) == []
    assert brief(differences(june(), content.replace("150000.00", "150000.50"))) == [
        ("capacity.base", "G1", Decimal("-0.5"), "differs")
    ]


def test_a_typed_table_may_hold_totals_of_a_family_for_a_month():
    content = (
        'Invoice 7\nLine;Period;Amount\ncapacity;June 2025;"89.309,50"\nncpc;24.06.2025;3000\nncpc;24.06.2025;700\n'
    )
    assert brief(differences(june(), content)) == [("ncpc", "", 50, "differs")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (real_time().replace("T,3 lines", ""), "may be cut short"),
        (real_time().replace("16,501", "25,501"), "line 11, column 'Trading Interval'"),
        (real_time().replace("1750,0,100", "n/a,0,100"), "line 11, column 'Real-Time NCPC Commitment Credit'"),
        (real_time().replace("Participant Share", "Other"), "has a section with 'Asset ID'"),
        (real_time().replace("SD_RTNCPCPYMT", "SR_REGSUMMARY"), "it is a SR_REGSUMMARY report"),
        (real_time() * 2, "more follows the report's end"),
        ("line,period,amount\nncpc,2025-06-31,1\n", "line 2, column 'period'"),
        (real_time().replace("1750,0,100", "17_50,0,100"), "line 11, .*'17_50' is not a number"),
        ("line,period,amount\nncpc,2025-06,4_8\n", "line 2, column 'amount': '4_8' is not a number"),
        ("line,period,amount\nncpc,2025-06,\n", "line 2, column 'amount'"),
        ("a,b\n1,2\n", "neither an ISO-NE settlement report nor a table"),
    ],
)
def test_a_bad_report_is_refused_with_its_place(content, message):
    with pytest.raises(BadInput, match=message):
        read(content)


def test_a_limited_caller_learns_nothing_of_another_participant():
    (found,) = differences(june(), real_time(), visible=["P2"])
    assert (found.finding, found.ours, found.resource, found.participant) == ("unknown asset", None, "", "")
    with pytest.raises(BadInput, match="no access to the participant 'P1'"):
        differences(june(), "participant,line,period,amount\nP1,ncpc,2025-06,0\n", visible=["P2"])


def test_a_demand_assets_deadline_is_day_70():
    deadline, _ = correction_deadline(day_named("2024-12-15"), ["ncpc.dispatch"], "demand_response")
    assert deadline.isoformat() == "2025-03-11T17:00:00-04:00"


def test_the_workbook_holds_the_difference_its_hours_and_its_working():
    batch = Batch(RULES, [structs.replace(june()[0], participant="=P1"), *june()[1:]])
    found = reconcile(batch, read(real_time(second=1700, revenue=1800)))
    book = openpyxl.load_workbook(io.BytesIO(dispute_workbook(batch, found)))
    headings, row = book["Differences"].iter_rows(values_only=True)
    cells = dict(zip(headings, row, strict=True))
    assert (cells["participant"], cells["ours"], cells["reported"], cells["difference"]) == ("=P1", 3750, 3700, 50)
    assert book["Differences"]["A2"].data_type == "s"
    assert book["Hours and determinants"].max_row == 3
    sheet = book["Workings"]
    credit, period = (
        row for row in sheet.iter_rows() if str(row[2].value).startswith("III.F.2.2.2") and row[1].data_type == "f"
    )
    assert credit[1].value == f"={period[1].coordinate}"
    cost, revenue = re.fullmatch(r"=ROUND\(MAX\(0,(\w+)-(\w+)\),2\)", period[1].value).groups()
    for total, dollars in ((cost, 7000), (revenue, 3250)):
        added = sheet[re.fullmatch(r"=SUM\((.+)\)", sheet[total].value)[1]]
        assert sum(cell.value for (cell,) in added) == pytest.approx(dollars)
    assert "Meter read: G1, revenue quality, hourly" in [cell.value for cell in book["Source events"]["A"]]


def test_a_joint_owners_workbook_has_the_assets_working():
    owners = [{"participant": "P1", "share": "0.6"}, {"participant": "P2", "share": "0.4"}]
    batch = Batch(RULES, [*june(), event("ownership_assigned", resource="G1", start="00:00", owners=owners)])
    found = reconcile(batch, read(real_time(second=1700, share=40)), participant="P2")
    book = openpyxl.load_workbook(io.BytesIO(dispute_workbook(batch, found)))
    assert "III.F.2.2.2" in [cell.value for cell in book["Workings"]["C"]]
    limited = openpyxl.load_workbook(io.BytesIO(dispute_workbook(batch, found, visible=["P2"])))
    assert "III.F.2.2.2" not in [cell.value for cell in limited["Workings"]["C"]]


def sample(kind):
    (path,) = (path for path in SAMPLES.iterdir() if path.name.startswith(f"{kind}_"))
    return path.read_text()


@needs_samples
@pytest.mark.parametrize(
    ("kind", "day", "amounts"),
    [
        ("sd_rtncpcpymt", "2014-09-15", 15),
        ("sr_dancpcstlmntsum", "2016-06-02", 7),
        ("sr_rtncpcstlmntsum", "2017-06-02", 17),
    ],
)
def test_the_sample_reports_load_and_their_hours_add_up(kind, day, amounts):
    (loaded,) = read(sample(kind))
    assert (loaded.kind, loaded.day, len(loaded.amounts)) == (kind.upper(), day, amounts)
    hourly = [stated for stated in loaded.amounts if stated.hours]
    assert hourly and all(sum(stated.hours.values()) == stated.amount for stated in hourly)


@needs_samples
def test_a_samples_charges_follow_from_its_own_inputs_and_a_planted_error_is_found():
    content = sample("sr_rtncpcstlmntsum")
    (loaded,) = read(content)
    pools = {f"ncpc_charge.{name}": name for name in ("audit", "posturing", "rapid_response", "lost_opportunity")}
    charges = {pools[one.measure.lines[0]]: one for one in loaded.amounts if one.measure.lines[0] in pools}
    inputs = {name: {figure.column: figure.value for figure in one.determinants} for name, one in charges.items()}
    figures = {name: (given["pool_credits"], given["pool_quantity"]) for name, given in inputs.items()}
    events = load(loaded.day, inputs["audit"]["quantity"], figures)

    def differing(text):
        return [(one.line, one.difference) for one in differences(events, text) if one.lines[0] in pools]

    assert len(charges) == 4 and differing(content) == []
    right = charges["posturing"].amount
    ((line, difference),) = differing(content.replace(str(right), str(right - 100)))
    assert line == "Real-Time Posturing NCPC Charge" and abs(difference - 100) <= Decimal("0.01")
