"""An explanation reads like a worksheet. `tests/web/market.py` shows the arithmetic."""

import base64
import csv
import re
from datetime import date, datetime

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.web.browser.looking import downloaded, joining, region, visit
from tests.web.market import DAY, at, event, running

COMMITMENT = f"?explain=resource%3DG1%26line%3Dncpc.commitment%26period%3D{DAY}"
TOTAL = f"?explain=period%3D{DAY}"


def explained(page, address):
    page.goto(address)
    panel = page.get_by_role("dialog", name="Explanation")
    expect(panel.locator(".why")).to_be_visible()
    return panel


def test_it_opens_with_the_amount_and_why_and_folds_its_intervals(page, market):
    panel = explained(page, f"{market.url}/{COMMITMENT}")
    expect(panel.locator(".verdict")).to_contain_text("$3,120.00")
    expect(panel.locator(".why")).to_contain_text("cost 5,520 exceeds revenue 2,400.")
    working = region(panel, "Working")
    expect(working.locator("tbody tr")).to_have_text([re.compile(r"14:00–15:00\s+HE 15\s*12.*3,120.00", re.S)])
    expect(working.locator("tfoot tr")).to_have_text([re.compile("Total.*5,520.00.*2,400.00.*3,120.00", re.S)])
    working.get_by_role("button", name="Show every interval").click()
    expect(working.locator("tbody .result")).to_have_text(["260.00"] * 12)


def test_source_events_are_tables_with_units(page, market):
    sources = region(explained(page, f"{market.url}/{COMMITMENT}"), "Source events")
    sources.get_by_text("Meter read: G1, revenue quality, five-minute").click()
    sources.get_by_text("Price posted: location 4000, real-time, final, five-minute").click()
    expect(sources.get_by_role("columnheader")).to_have_text(["Time", "Count", "MW", "Time", "Count", "LMP, $/MWh"])
    sources.get_by_text("Offer submitted: G1, real-time").click()
    expect(sources).to_contain_text("60 MW, $50/MWh")
    assert '"start_up_fee":2400' in downloaded(page, sources.get_by_role("button", name="Save as")).read_text()


@pytest.mark.parametrize("width", [390, 1920])
def test_the_amounts_are_in_view(page, market, width):
    page.set_viewport_size({"width": width, "height": 1400})
    for address, amounts in ((COMMITMENT, "tfoot .result"), (TOTAL, ".totals .amount")):
        expect(explained(page, f"{market.url}/{address}").locator(amounts)).to_be_in_viewport(ratio=0.95)


def test_a_room_and_an_intervals_payment_are_explained_themselves(page, market):
    """G1's annual limit is 100 MW x 1,000 x (3 x (13 - 2) + 12 x 2) = 5,700,000, and the month has used 11,666.67."""
    visit(page, f"{market.url}/scarcity?participant=ours")
    for text, reason in (
        ("5,688,333.33", "Room under the annual stop-loss is $5,688,333.33: max($5,700,000.00 allowed − $11,666"),
        ("−5,833.33", "14:35-14:40 EDT is −$5,833.33: a score of -20 MW × $3,500/MWh / 12."),
    ):
        region(page, "Resources").get_by_role("link", name=text).click()
        expect(page.locator("dialog .why")).to_contain_text(reason)
        page.keyboard.press("Escape")


def test_rounding_has_its_row_and_a_cause_is_a_table(page, scratch):
    """Each run costs 60 x 50 + 120 + a start of 2,400.005, and earns 2,400. Twice 3,120.005 is 6,240.01."""
    day = "2020-08-05"
    first = running("halves", "halves-node", start_up_fee="2400.005", day=day)
    later = {"start": at("18:00", day), "end": at("19:00", day), "commitment": "second"}
    second = [one | {key: value for key, value in later.items() if key in one} for one in first]
    scratch.publish(joining("halves", "halver", day, location="halves-node"), *first, *second)
    panel = explained(page, f"{scratch.url}/?explain=resource%3Dhalves%26line%3Dncpc.commitment%26period%3D{day}")
    expect(panel.locator(".parts > .step > .line b")).to_have_text(["3,120.01", "3,120.01", "−0.01"])
    expect(panel.locator(".parts > .step").last).to_contain_text("Rounding")

    scratch.json("/api/runs", body={"name": "halves", "periods": [day[:7]]})
    scratch.publish(event("meter_read", resource="halves", start=at("14:00", day), mw=[48] * 12, revision=1))
    for width in (1280, 390):
        page.set_viewport_size({"width": width, "height": 1600})
        visit(page, f"{scratch.url}/resettlement?before=halves&participant=halver")
        row = region(page, "Differences").locator(".totals + tbody > tr", has_text="Commitment Credit")
        expect(row).to_contain_text("Meter read: halves, revenue quality, five-minute")
        expect(row.get_by_role("columnheader")).to_have_text(["Time", "Before, MW", "After, MW"])
        expect(row.get_by_role("cell", name="48", exact=True)).to_be_in_viewport(ratio=0.95)
        expect(row.locator(".amount").last).to_be_in_viewport(ratio=0.95)


def workbook_rows(path):
    with path.open("rb") as file:
        headings, *rows = openpyxl.load_workbook(file).active.iter_rows(values_only=True)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_an_export_has_headings_dates_and_a_total_and_reconciles(page, market):
    lines = region(
        explained(page, f"{market.url}/?explain=period%3D{DAY[:7]}%26participant%3Dours"), "Lines in this total"
    )
    files = {name: downloaded(page, lines.get_by_role("button", name=name)) for name in ("CSV", "Excel")}
    *listed, total = workbook_rows(files["Excel"])
    commitment = next(row for row in listed if row["Line"] == "ncpc.commitment")
    assert (commitment["Period"].date(), commitment["Amount"]) == (date.fromisoformat(DAY), 3120)
    assert (total["Line"], total["Amount"]) == ("Total", f"=SUBTOTAL(9,F2:F{len(listed) + 1})")
    *_, total = csv.DictReader(files["CSV"].read_text().splitlines())
    assert total["Amount"] == "191453.33"  # 200,000 + 3,120 - 11,666.67
    for name, path in zip(("a.csv", "a.xlsx"), files.values(), strict=True):
        upload = {"name": name, "content": base64.b64encode(path.read_bytes()).decode()}
        found = market.json("/api/reconcile", body={"reports": [upload]}, participant="ours")
        assert found["compared"] >= len(listed)
        assert not [one for one in found["discrepancies"] if one["participant"] == "ours" and one["difference"]]


def test_an_export_has_real_times_and_short_mw(page, market):
    visit(page, f"{market.url}/resource?id=G1")
    rows = workbook_rows(downloaded(page, region(page, "Scarcity performance").get_by_role("button", name="Excel")))
    assert (rows[0]["Start"], rows[0]["Provided MW"]) == (datetime.fromisoformat(f"{DAY} 14:30"), 60)
    table = {"columns": [{"name": "mw", "numeric": True, "rounded": True}], "rows": [[f"0.{'6' * 70}"]]}
    assert market.call("/api/spreadsheet", body={"format": "csv", **table}).body == b"mw\n0.666667\n"
