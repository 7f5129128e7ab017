"""Nothing is stale without saying so."""

import re
import time

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.web.browser.looking import amount, downloaded, joining, region, rows, totals, visit
from tests.web.market import DAY, at, event, running, serving


class Plant:
    """A unit with a month to itself and a commitment credit of 3,120.00, as G1's in `tests/web/market.py`."""

    def __init__(self, server, name, day):
        self.server, self.name, self.day = server, name, day
        server.publish(joining(name, f"{name}-co", day, subaccount="east"), *running(name, day=day))

    def address(self, view, more=""):
        return f"{self.server.url}/{view}?day={self.day}{more}"

    def lower_price(self):
        """From $40 to $30, which adds 60 x 10 = 600."""
        price = {"location": "4000", "market": "real_time", "lmp": [30] * 12, "revision": 1}
        self.server.publish(event("price_posted", start=at("14:00", self.day), **price))


def test_a_comparison_says_when_it_is_outdated_and_is_made_again_on_request(page, scratch):
    plant = Plant(scratch, "compared", "2021-07-07")
    scratch.json("/api/runs", body={"name": "compared", "periods": ["2021-07"]})
    visit(page, plant.address("resettlement", "&participant=compared-co"))
    since = rows(region(page, "Stored runs")).filter(has_text="compared").get_by_role("button", name="Changes since")
    since.click()
    differences = region(page, "Differences")
    expect(differences).to_contain_text("No line differs")
    plant.lower_price()
    expect(differences).to_contain_text("Amounts have changed since")
    since.click()
    credit = rows(differences).filter(has_text="Commitment Credit")
    expect(credit).to_contain_text(re.compile("compared-co / east.*3,120.00.*3,720.00.*600.00"))
    expect(differences.locator(".totals")).to_contain_text(re.compile("3,120.00.*3,720.00.*600.00"))
    expect(differences).not_to_contain_text("Amounts have changed since")

    rows(region(page, "Stored runs")).filter(has_text="compared").get_by_role("link", name="Lines").click()
    expect(totals(region(page, "Statement")).last).to_have_text("3,120.00")
    expect(region(page, "Statement")).to_contain_text("compared-co / east")


def test_the_past_is_picked_from_the_loads_and_runs(page, scratch):
    plant = Plant(scratch, "past", "2021-08-04")
    scratch.json("/api/runs", body={"name": "past", "periods": ["2021-08"]})
    time.sleep(2.1)  # The pause that ends a load.
    plant.lower_price()
    visit(page, plant.address("resettlement", "&participant=past-co"))
    stored = rows(region(page, "Stored runs")).filter(has_text="past").inner_text()
    page.get_by_role("link", name="As of a time").click()
    total, moments = totals(region(page, "Statement")).last, page.get_by_label("Loads and runs")
    expect(moments.locator("option")).to_contain_text(
        ["Pick", "after a load of 1 event", "the run past", "after a load"]
    )
    for place, expected in ((1, "3,720.00"), (2, "3,120.00"), (1, "3,720.00"), (3, "3,120.00")):
        moments.select_option(index=place)
        expect(total).to_have_text(expected)

    moments.select_option(index=1)
    expect(total).to_have_text("3,720.00")
    typed = re.search(r"(\S+) (\d\d:\d\d:\d\d)", stored)
    page.get_by_label("Logged by").evaluate("(input, time) => { input.value = time }", f"{typed[1]}T{typed[2]}")
    page.get_by_role("button", name="Show").click()
    expect(total).to_have_text("3,120.00")


def drop(page, name, text):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})


def test_a_reconciliation_follows_the_positions_and_keeps_its_participant(page, scratch):
    plant = Plant(scratch, "checked", "2021-09-08")
    scratch.publish(joining("bystander", "other-co", plant.day), *running("bystander", day=plant.day))
    visit(page, plant.address("resettlement", "&tab=reports&participant=checked-co"))
    drop(page, "a.csv", f"resource,line,period,amount\nchecked,ncpc.commitment,{plant.day},3700.00\n")
    mismatch = rows(region(page, "Mismatches"))
    expect(mismatch).to_contain_text(re.compile("checked-co.*3,120.00.*3,700.00.*−580.00"))
    page.get_by_label("Participant", exact=True).select_option("other-co")
    plant.lower_price()
    expect(mismatch).to_contain_text(re.compile("checked-co.*3,720.00.*3,700.00.*20.00"))
    expect(page.get_by_label("These are the reports of")).to_have_value("checked-co")
    with downloaded(page, page.get_by_role("button", name="Dispute workbook")).open("rb") as file:
        values = {cell for sheet in openpyxl.load_workbook(file) for row in sheet.values for cell in row}
    assert 3720 in values and 3120 not in values


def test_an_explanation_offers_an_update_only_if_it_has_changed(page, scratch):
    plant = Plant(scratch, "studied", "2021-10-06")
    visit(page, plant.address("", "&family=ncpc"))
    amount(rows(region(page, "Positions")), "3,120.00").click()
    panel = page.get_by_role("dialog", name="Explanation")
    expect(panel).to_contain_text("$3,120.00")
    with page.expect_request_finished(lambda request: "/api/explain?" in request.url):
        scratch.publish(joining("neighbour", "other-co", plant.day), *running("neighbour", day=plant.day))
    expect(page.locator("#view")).to_contain_text("neighbour")
    update = panel.get_by_role("button", name="Figures changed")
    expect(update).to_have_count(0)
    plant.lower_price()
    expect(update).to_be_visible()
    expect(panel).to_contain_text("$3,120.00")
    update.click()
    expect(panel).to_contain_text("$3,720.00")


def test_the_search_box_holds_only_words_that_filter(page, market):
    visit(page, f"{market.url}/?search=station")
    expect(rows(region(page, "Positions"))).to_have_count(1)
    page.get_by_role("link", name="Portfolio").click()
    expect(rows(region(page, "Positions"))).to_have_count(2)
    expect(page.get_by_label("Search resources")).to_have_value("")


def test_a_request_that_was_cut_is_made_again_and_the_page_is_not_live_meanwhile(page, market):
    replay = re.compile("/api/replay")
    page.route(replay, lambda route: route.abort("connectionreset"))
    page.goto(f"{market.url}/resettlement?tab=past&participant=partner&as_of=2099-01-01T00:00:00Z")
    expect(page.locator("#connection")).to_have_text("Retrying")
    page.unroute(replay)
    expect(totals(region(page, "Statement")).last).to_have_text("1,676.80")
    expect(page.locator("#connection")).to_have_text("Live")


def test_signing_out_reaches_every_tab(page, tmp_path):
    with serving(tmp_path) as server:
        tabs = page, page.context.new_page(), page.context.new_page()
        for tab in tabs:
            tab.goto(server.url)
            tab.get_by_label("Access token").fill(server.tokens["admin"])
            tab.keyboard.press("Enter")
            expect(region(tab, "Positions")).to_be_visible()
        tabs[2].goto("about:blank")  # This one cannot hear of it, and comes back later.
        page.get_by_role("button", name="Sign out").click()
        tabs[2].go_back()
        for tab in tabs:
            expect(tab.get_by_label("Access token")).to_be_visible()
            assert "3,120.00" not in tab.content()


@pytest.mark.parametrize(
    "address", ["?day=yesterday", f"resettlement?day={DAY}&tab=past&as_of=noon", "scarcity?at=noon"]
)
def test_a_bad_address_is_refused_in_plain_words(page, market, address):
    visit(page, f"{market.url}/{address}")
    expect(page.locator("#view")).to_contain_text("such as 2025-06-24")
    expect(page.locator("#view")).not_to_contain_text("RFC3339")


def test_an_error_names_no_flag(page, market):
    visit(page, f"{market.url}/resettlement?tab=reports")
    drop(page, "a.csv", f"line,period,amount\nncpc_charge.audit,{DAY},1.00\n")
    expect(page.locator("#view").get_by_role("alert")).to_contain_text("say which participant")
    expect(page.locator("#view")).not_to_contain_text("--")
