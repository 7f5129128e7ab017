"""Reports as inputs, and the user's own data against their copies. Values are invented, except in ISO-NE's samples."""

import csv
import io
from decimal import Decimal

import openpyxl
import pytest
from click.testing import CliRunner

from tallywatt.analysis.reconcile import result
from tallywatt.analysis.reconcile.compare import reconcile
from tallywatt.analysis.reconcile.inputs import with_inputs
from tallywatt.analysis.reconcile.workbook import dispute_workbook
from tallywatt.cli.commands import reconcile as reconcile_command
from tallywatt.cli.commands import template
from tallywatt.events.codec import encode
from tallywatt.feeds.source import open_source
from tallywatt.feeds.statements import read_statements
from tests.analysis.test_reconcile import SAMPLES, needs_samples
from tests.feeds.test_energy_reports import day_ahead, own_generator, real_time, summary
from tests.support.reports import settle, writer
from tests.support.scenarios import event
from tests.support.walkthrough import june

ECONOMIC = "ncpc_charge.day_ahead_economic"


@pytest.fixture
def write(tmp_path):
    return writer(tmp_path)


def reconciled(events, *paths, participant=None):
    statements = []
    for path in paths:
        with open_source(path) as source:
            statements += read_statements(source)
    return reconcile(with_inputs(settle(*events), statements, participant), statements, participant=participant)


def amounts(batch):
    return {line.line.partition(".")[2]: (line.amount, line.quality.status) for line in batch.lines()}


def at_odds(found):
    return [(one.line, one.hour_ending, one.ours, one.reported, one.effect) for one in found.disagreements]


def day_ahead_summary(write, charge=-250, credits=1000, **stamps):
    """240 MWh of load and 10 of storage, in a pool of 1,000: 1,000 x 250 / 1,000 = 250."""
    totals = {"Participant Day-Ahead Economic NCPC Charge": charge, "Participant Day-Ahead Economic NCPC Credit": 0}
    pool = {
        "Pool Asset Day-Ahead Economic NCPC Credits": credits,
        "Participant Day-Ahead Load Obligation for Charge Allocation": -250,
        "Pool Day-Ahead Load Obligation for Charge Allocation": -1000,
        "Pool DARD Day-Ahead Economic NCPC Credits": 0,
        "Participant Day-Ahead NCPC Load Obligation": -240,
        "Pool Day-Ahead NCPC Load Obligation": -900,
    }
    return write("SR_DANCPCSTLMNTSUM", [totals], [pool], **stamps)


def own_load(mw, market="day_ahead", participant="P1"):
    where = {"participant": participant, "location": "4008", "market": market}
    return event("load_obligation_reported", **where, start="00:00", mw=[mw] * 24)


def test_a_summary_settles_alone_and_never_from_its_own_amount(write):
    assert amounts(settle(day_ahead_summary(write, charge=-999))) == {"day_ahead_economic": (-250, "final")}


def test_a_newer_version_replaces_an_older_one_in_any_order(write):
    old, new = day_ahead_summary(write), day_ahead_summary(write, credits=2000, version="13:00:00")
    assert amounts(settle(old, new)) == amounts(settle(new, old)) == {"day_ahead_economic": (-500, "final")}


def test_an_own_pool_figure_wins(write):
    figure = event(
        "pool_figure_published", figure="day_ahead_economic", period="2023-07-05", credits=400, quantity=1000
    )
    assert amounts(settle(figure, day_ahead_summary(write))) == {"day_ahead_economic": (-100, "final")}


def test_the_report_being_compared_supplies_the_pool_and_says_that_it_proves_little(write):
    found = reconciled([], day_ahead_summary(write))
    assert (found.discrepancies, found.disagreements) == ([], [])
    assert {one.ours: one.rests_on for one in found.agreements} == {-250: "report", 0: "nothing"}
    assert "1 agrees only by repeating the report's arithmetic:" in result.as_text(found)


def test_own_load_replaces_only_its_part_of_the_quantity(write):
    """24 x 10 MWh agree with the report's 240, and its 10 of storage stay."""
    found = reconciled([own_load(10), own_load(10, "real_time")], day_ahead_summary(write))
    assert (found.discrepancies, found.disagreements) == ([], [])
    assert [one.rests_on for one in found.agreements if one.ours] == ["both"]


def test_own_load_that_differs_is_a_finding_with_its_dollars(write):
    """24 x 11 = 264 MWh against 240, at $1 a MWh."""
    found = reconciled([own_load(11), own_load(11, "real_time")], day_ahead_summary(write))
    assert [one.difference for one in found.discrepancies] == [-24]
    assert at_odds(found) == [(ECONOMIC, "", 264, 240, -24)]
    (row,) = result.rows(found)
    assert row["data_effect"] == -24 and "settled the day on 240 MWh; your data says 264" in row["data_differs"]


def test_what_own_data_lacks_is_taken_from_the_report(write):
    """Only day-ahead load is given, so the audit charge is 600 x 50 / 1,000 = 30, from the report."""
    name = "Real-Time Generator Performance Audit NCPC"
    pool = {
        f"Pool {name} Credits": 600,
        f"Participant {name} Load Obligation": -50,
        f"Pool {name} Load Obligation": -1000,
    }
    assert amounts(settle(own_load(10), write("SR_RTNCPCSTLMNTSUM", [pool])))["audit"] == (-30, "final")


def test_two_customers_are_not_both_taken_for_the_one_participant(write):
    reports = day_ahead_summary(write), day_ahead_summary(write, customer=(8, "Other"), version="13:00:00")
    found = reconciled([own_generator()], *reports)
    assert {one.finding for one in found.discrepancies} == {"incomplete"}


@pytest.mark.parametrize("loaded", [False, True])
def test_the_chosen_participant_gets_the_reports_inputs(write, loaded):
    report = day_ahead_summary(write)
    events = [own_generator(), event("resource_registered", resource="G2", participant="P2"), *[report] * loaded]
    found = reconciled(events, report, participant="P2")
    assert found.discrepancies == [] and [one.participant for one in found.agreements if one.ours] == ["P2"]


def test_a_limited_caller_cannot_add_another_participants_report(write):
    report = day_ahead_summary(write, customer=(7, "P2"))
    with open_source(report) as source:
        batch = with_inputs(settle(own_generator("P2")), read_statements(source), None, ["P1"])
    assert batch.lines() == []


def payments(write, share, day="06/24/2025"):
    """June's credit is 3,750."""
    row = {"Asset ID": 501, "Asset Name": "Unit 1", "Subaccount ID": 9002, "Real-Time NCPC Commitment Credit": 3750}
    row |= {"Real-Time NCPC Dispatch Credit": 0, "Ownership Share": share}
    return write("SD_RTNCPCPYMT", [row | {"Participant Share Real-Time NCPC Credit": Decimal("37.5") * share}], day=day)


def test_a_payment_report_gives_the_share_and_the_subaccount(write):
    (line,) = (line for line in settle(*june(), payments(write, 40)).lines() if line.line == "ncpc.commitment")
    assert (line.participant, line.subaccount, line.amount) == ("P1", "9002", 1500)
    assert "The Ownership Share of 40% is that in SD_RTNCPCPYMT." in line.quality.notices


def test_an_own_share_wins_and_its_difference_is_worth_a_tenth_of_the_credit(write):
    owned = event("ownership_assigned", resource="G1", start="00:00", owners=[{"participant": "P1", "share": "0.5"}])
    assert at_odds(reconciled([*june(), owned], payments(write, 40))) == [("ncpc.commitment", "", 50, 40, 375)]


def test_the_registrations_are_drafted(write):
    done = CliRunner().invoke(template.command, ["resources", "--from", str(payments(write, 40))])
    (row,) = csv.DictReader(io.StringIO(done.stdout))
    assert {name: cell for name, cell in row.items() if cell} == {
        **{"resource": "501", "participant": "Acme Power", "start": "2025-06-24"},
        **{"name": "Unit 1", "subaccount": "9002", "iso_asset_id": "501"},
    }
    assert "kind, location, load_zone, capacity_zone" in done.stderr


def metered(mw):
    awarded = event("day_ahead_cleared", resource="G1", start="14:00", mw=[100])
    return [own_generator(), awarded, event("meter_read", resource="G1", start="14:00", mw=mw)]


def test_a_meter_that_differs_is_named_with_its_hour_in_every_form(write, tmp_path):
    """2 MWh at $60."""
    events, report = metered([114] * 12), write("SR_RTLOCSUM5MIN", real_time())
    found = reconciled(events, report)
    assert at_odds(found) == [("energy.real_time", "15", 114, 112, 120)]
    words = "ISO-NE settled hour 15 on 112 MWh; your meter says 114"
    (own := tmp_path / "own.jsonl").write_bytes(b"\n".join(map(encode, events)))
    for form in ("table", "csv", "json"):
        done = CliRunner().invoke(reconcile_command.command, [str(own), "--report", str(report), "--format", form])
        assert done.exit_code == 1 and words in done.stdout
    book = openpyxl.load_workbook(io.BytesIO(dispute_workbook(settle(*events, report), found)))
    assert {words, 120} <= {cell.value for cell in book["Data that differs"][2]}


def test_a_meter_that_agrees_interval_by_interval_is_no_finding(write):
    rows = real_time()
    for row, mw in zip(rows[:2], (100, 124), strict=True):
        money = {name: value * (mw - 100) // 12 for name, value in row.items() if "Charge" in name}
        row |= {"Revenue Metered Generation": mw, "Adjusted Net Interchange Deviation": mw - 100, **money}
    found = reconciled(metered([100, 124, *[112] * 10]), write("SR_RTLOCSUM5MIN", rows))
    assert (found.discrepancies, found.disagreements) == ([], [])


def test_an_award_that_agrees_rests_on_own_data(write):
    found = reconciled(metered([112] * 12), write("SR_DALOCSUM", [day_ahead()]))
    assert [(one.ours, one.rests_on) for one in found.agreements] == [(5000, "own data")]
    assert "1 agrees on your own data:" in result.as_text(found)
    assert [(row["finding"], row["rests_on"]) for row in result.rows(found, agreements=True)] == [
        ("agrees", "own data")
    ]


def test_a_share_of_an_hourly_pool_that_differs(write):
    """110 MW of load against 100: 1,200 x 10 / 10,000 more of the loss revenue."""
    found = reconciled([own_load(110), own_load(110, "real_time")], write("SR_RTCUSTSUM", summary()))
    assert ("energy_charge.loss_revenue", "15", 110, 100, Decimal("1.20")) in at_odds(found)


def test_an_ancillary_award_that_differs(write):
    """2 MW more at $10, of which the customer owns half."""
    stamp = {"participant": "P1", "customer_id": "7", "report": "SD_DAASDT", "version": "2023-12-01T12:00:00Z"}
    events = [
        own_generator(),
        event("ancillary_stated", **stamp, name="G1", item="tmsr", share="0.5", start="14:00", mw=[20]),
        event("ancillary_awarded", resource="G1", product="tmsr", start="14:00", mw=[22]),
        event("ancillary_price_posted", product="tmsr", start="14:00", price=[10]),
    ]
    assert ("ancillary.credit", "15", 22, 20, 10) in at_odds(reconciled(events, day_ahead_summary(write)))


@needs_samples
def test_the_day_ahead_sample_alone():
    (path,) = SAMPLES.glob("sr_dancpc*")
    assert amounts(settle(path))["day_ahead_economic"] == (Decimal("-529857.94"), "final")
    assert {one.line for one in reconciled([], path).discrepancies if "Charge" in one.line} == {
        "Day-Ahead SCR NCPC Charge"  # Its pool is stated only as the customer's own amount.
    }


@needs_samples
@pytest.mark.slow
def test_no_sample_is_refused(caplog):
    assert settle(*SAMPLES.iterdir()).lines()
    assert sum("holds no input" in message for message in caplog.messages) == 3
