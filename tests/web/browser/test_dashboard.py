"""The page in Chromium, against a real server. `tests/web/market.py` shows the arithmetic."""

import csv
import json
import re

import openpyxl
from playwright.sync_api import expect

from tallywatt.events.calendar import day_named, hour_ending
from tests.web.browser.looking import VIEWS, amount, downloaded, region
from tests.web.market import DAY, HOSTILE_NAME, MARKET, RIVALS_SECRETS, at, event, lower_price, reading, serving


def test_an_empty_page_says_how_to_load_data_and_then_follows_the_log(page, tmp_path):
    with serving(tmp_path, events=[], tokens=False) as server:
        page.goto(server.url)
        expect(page.get_by_text(f"tallywatt ingest FILE... --url {server.url}")).to_be_visible()
        server.publish(*MARKET)
        expect(amount(region(page, "Positions"), "3,120.00")).to_be_visible()
        server.publish(lower_price())
        expect(amount(region(page, "Positions"), "3,720.00")).to_be_visible()
        expect(region(page, "NCPC credits")).to_contain_text("$10,427.20")  # 3,720 + 6,707.20

        server.publish(event("clock_ticked", at=at("14:35")))
        expect(page.locator("#alarm")).to_contain_text("since 14:30 (HE 15)")
        expect(page.locator("#alarm")).to_contain_text("balancing ratio 0.800")

        server.publish(event("clock_ticked", at=at("09:00", "2023-08-02")))
        expect(page.locator("#alarm")).to_be_empty()
        page.get_by_role("link", name="Go to Wed, Jul 5, 2023").click()
        expect(amount(region(page, "Positions"), "3,720.00")).to_be_visible()


def test_a_total_drills_down_to_its_events_by_keyboard(page, market):
    page.goto(market.url)
    amount(region(page, "NCPC credits"), "$9,827.20").press("Enter")
    panel = page.get_by_role("dialog", name="Explanation")
    amount(panel, "3,120.00").press("Enter")
    expect(region(panel, "Working")).to_contain_text("III.F.2.2.2")
    page.reload()  # The explanation has an address of its own.
    region(panel, "Source events").locator("summary", has_text="Offer submitted").press("Enter")
    expect(region(panel, "Source events")).to_contain_text(re.compile(r"Start-up fee, \$\s*2,400"))
    page.keyboard.press("Escape")
    expect(page).to_have_url(f"{market.url}/")
    page.keyboard.press("2")
    expect(page).to_have_url(f"{market.url}/scarcity")
    expect(region(page, "Balancing ratio").first).to_contain_text("0.800")


def test_sorting_and_searching_are_in_the_address(page, market):
    page.goto(f"{market.url}/?shares=yes")
    positions = region(page, "Positions")
    participants = positions.locator("tbody:not(.totals) td:nth-child(2)")
    positions.get_by_role("button", name="NCPC credits").click()
    expect(participants).to_have_text(["rival-co", "ours / north", "partner"])
    page.keyboard.press("/")
    page.keyboard.type("station")
    expect(participants).to_have_text(["rival-co", "partner"])
    page.reload()
    expect(participants).to_have_text(["rival-co", "partner"])
    page.get_by_role("link", name="Capacity payments").click()
    expect(participants).to_have_text(["rival-co"])
    page.get_by_role("link", name="Month", exact=True).click()
    expect(amount(positions, "102,000.00")).to_be_visible()  # The base payment: 51 MW x 1,000 x 2.


def test_dragging_over_a_chart_zooms_in(page, market):
    page.goto(f"{market.url}/resource?id=G1")
    chart = region(page, "MW and price")
    expect(chart).to_contain_text("Meter 60.0")
    plot = chart.locator(".u-over").first
    box = plot.bounding_box()
    page.mouse.move(box["x"] + box["width"] * 13 / 24, box["y"] + 50)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 16 / 24, box["y"] + 50, steps=4)
    page.mouse.up()
    midnight = day_named(DAY).start
    expect(page).to_have_url(f"{market.url}/resource?id=G1&from={midnight + 13 * 3600}&to={midnight + 16 * 3600}")
    expect(chart.get_by_role("link", name="Show the whole day")).to_be_visible()
    plot.hover(position={"x": box["width"] * 0.51, "y": 50})
    expect(chart).to_contain_text("14:30 (HE 15)")


def test_a_table_exports_exact_amounts_and_keeps_text_as_text(page, market):
    page.goto(f"{market.url}/?participant=ours")
    positions = region(page, "Positions")
    expect(positions.get_by_role("link", name=f"G1 {HOSTILE_NAME}")).to_be_visible()
    expect(positions.locator("img")).to_have_count(0)
    row, total = csv.DictReader(downloaded(page, positions.get_by_role("button", name="CSV")).read_text().splitlines())
    assert (row["Name"], row["Day"], row["NCPC credits: Commitment Credit"]) == (
        f"'{HOSTILE_NAME}",
        "-8546.67",
        "3120.00",
    )
    assert (row["Day status"], row["Month status"], total["Day"]) == ("final", "incomplete", "-8546.67")
    with downloaded(page, positions.get_by_role("button", name="Excel")).open("rb") as file:
        cells = {head.value: cell for head, cell, _ in openpyxl.load_workbook(file).active.iter_cols()}
    assert (cells["Name"].value, cells["Name"].data_type, cells["Day"].value) == (HOSTILE_NAME, "s", -8546.67)


def test_a_page_that_loses_its_server_says_so_and_recovers(page, own_market):
    page.goto(own_market.url)
    expect(page.locator("#connection")).to_have_text("Live")
    expect(amount(region(page, "Positions"), "3,120.00")).to_be_visible()
    own_market.stack.server.kill()
    expect(page.locator("#connection")).to_have_text("Disconnected")
    expect(page.locator("#trouble")).to_contain_text("Last read at")
    own_market.stack.server.start()
    own_market.stack.wait_until_ready()
    own_market.publish(lower_price())
    expect(amount(region(page, "Positions"), "3,720.00")).to_be_visible()
    expect(page.locator("#connection")).to_have_text("Live")
    expect(page.locator("#trouble")).to_be_empty()


def test_a_limited_token_sees_only_its_participant_in_every_view(page, tmp_path):
    with serving(tmp_path) as server:
        addresses = []
        page.on("request", lambda request: addresses.append(request.url))
        page.goto(server.url)
        for token in ("tw_wrong", server.tokens["ours"]):
            page.get_by_label("Access token").fill(token)
            page.keyboard.press("Enter")
            if token == "tw_wrong":
                expect(page.get_by_text("does not know this token")).to_be_visible()
        expect(region(page, "Net position")).to_contain_text("−$8,546.67")
        server.publish(lower_price())
        expect(amount(region(page, "Positions"), "3,720.00")).to_be_visible()
        for view, landmark in VIEWS.items():
            page.goto(f"{server.url}/{view}")
            expect(region(page, landmark)).to_be_visible()
            expect(page.locator("#trouble")).to_be_empty()
            assert not [secret for secret in RIVALS_SECRETS if secret in page.content()]
        page.goto(f"{server.url}/resource?id=secret-unit")
        expect(page.get_by_text("No such resource")).to_be_visible()
        assert not [address for address in addresses if "tw_" in address]
        page.get_by_role("button", name="Sign out").click()
        expect(page.get_by_label("Access token")).to_be_visible()


def test_a_reject_is_fixed_and_resent_or_dismissed(page, own_market):
    page.goto(f"{own_market.url}/data-health")
    mistaken = reading("G1", [80, 80], "14:31", revision=1)
    own_market.publish(mistaken, "<b>not JSON</b>")
    rejects = region(page, "Rejected events").last
    rejects.get_by_role("row").filter(has_text="<b>not JSON</b>").get_by_role("button", name="Dismiss").click()
    expect(rejects.locator("tbody tr")).to_have_count(1)
    rejects.get_by_role("button", name="Fix and resend").click()
    editor = page.get_by_role("dialog", name="Fix and resend")
    editor.get_by_label("Event").fill(json.dumps({**mistaken, "start": at("14:32")}))
    editor.get_by_role("button", name="Resend").click()
    expect(editor.get_by_role("alert")).to_contain_text("14:32")
    editor.get_by_label("Event").fill(json.dumps({**mistaken, "start": at("14:30")}, indent=1))
    editor.get_by_role("button", name="Resend").click()
    expect(rejects).to_contain_text("No rejected event needs attention")
    assert own_market.json("/api/statement", wait=60, resource="G1", line="capacity.performance")["rows"] == []


def test_a_run_is_stored_compared_and_reconciled(page, own_market):
    page.goto(f"{own_market.url}/resettlement")
    page.get_by_label("Name of the new run").fill("initial")
    page.keyboard.press("Enter")
    expect(region(page, "Stored runs")).to_contain_text("initial")
    own_market.publish(lower_price())
    page.get_by_role("button", name="Compare").click()
    row = region(page, "Differences").get_by_role("row").filter(has_text="NCPC credits: Commitment Credit")
    expect(row).to_contain_text(re.compile("3,120.00.*3,720.00.*600.00.*Price posted.*40.*30", re.S))
    amount(row, "3,120.00").click()
    expect(page.locator("dialog .verdict")).to_contain_text("$3,120.00")
    page.keyboard.press("Escape")

    page.get_by_role("link", name="As of a time").click()
    for time, expected in (("2001-01-01T00:00", "gave no line"), ("2099-01-01T00:00", "3,720.00")):
        page.get_by_label("Logged by").fill(time)
        page.get_by_role("button", name="Show").click()
        expect(region(page, "Statement")).to_contain_text(expected)

    page.get_by_role("link", name="ISO-NE's reports").click()
    table = f"participant,resource,line,period,amount\nours,G1,ncpc.commitment,{DAY},3700.00\n"
    page.locator("input[type=file]").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": table.encode()}
    )
    expect(region(page, "Mismatches")).to_contain_text(re.compile("3,720.00.*3,700.00.*20.00"))


def test_the_page_labels_hours_as_the_calendar_does_and_keeps_every_digit(page, market):
    page.goto(market.url)
    module = page.evaluate_handle("import('./static/kit.js')")
    hours = [hour for name in ("2023-03-12", "2023-11-05", DAY) for hour in day_named(name).hours]
    labels = module.evaluate("(format, hours) => hours.map((hour) => format.hourEnding(hour * 1000))", hours)
    assert labels == list(map(hour_ending, hours))
    assert module.evaluate("(format) => format.money('-90071992547409.93', '$')") == "−$90,071,992,547,409.93"
