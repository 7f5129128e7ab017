"""Totals and rankings are true. `tests/web/market.py` shows the arithmetic."""

import re

from playwright.sync_api import expect

from tests.web.browser.looking import amount, joining, region, rows, totals, visit
from tests.web.market import running


def column(table, place):
    return rows(table).locator(f"td:nth-child({place})")


def test_the_total_of_a_family_has_its_month(page, market):
    visit(page, f"{market.url}/?family=ncpc")
    # 3,120.00 + 6,707.20, for the day, the month and the one line.
    expect(totals(region(page, "Positions"))).to_have_text(["Total", "", "9,827.20", "9,827.20", "9,827.20"])


def test_a_jointly_owned_plant_is_ranked_whole_and_opens_into_its_shares(page, market):
    visit(page, f"{market.url}/?family=ncpc")
    positions = region(page, "Positions")
    expect(column(positions, 3)).to_have_text(["6,707.20", "3,120.00"])
    amount(rows(positions), "6,707.20").click()
    expect(page.get_by_role("dialog")).to_contain_text(re.compile("5,030.40.*1,676.80"))
    page.keyboard.press("Escape")
    positions.get_by_role("link", name="2 owners").click()
    expect(column(positions, 3)).to_have_text(["5,030.40", "1,676.80"])


def test_an_arrow_sorts_with_the_sign(page, market):
    visit(page, f"{market.url}/?shares=yes")
    positions = region(page, "Positions")
    expect(column(positions, 3)).to_have_text(["16,230.40", "−8,546.67", "1,676.80"])
    heading = positions.get_by_role("columnheader", name="Day, by size")
    assert heading.locator("button").evaluate("button => getComputedStyle(button, '::after').content") == "none"
    heading.get_by_role("button").click()
    expect(column(positions, 3)).to_have_text(["16,230.40", "1,676.80", "−8,546.67"])


def test_a_day_with_no_data_shows_no_amount(page, market):
    for view in ("?day=2023-07-20&zeros=yes", "resource?id=G1&day=2023-07-20", "scarcity?day=2023-09-20"):
        visit(page, f"{market.url}/{view}")
        expect(page.locator("#view .amount.none").first).to_be_visible()
        expect(page.get_by_label(re.compile(r"^\$?0\.00, final"))).to_have_count(0)


def test_rows_of_zeros_fold_into_one_that_keeps_their_month(page, scratch):
    days = {"busy": "2022-08-10", "idle-1": "2022-08-09", "idle-2": "2022-08-09"}
    scratch.publish(
        *(one for name, day in days.items() for one in (joining(name, "folded", day), *running(name, day=day)))
    )
    visit(page, f"{scratch.url}/?day=2022-08-10&participant=folded&family=ncpc")
    positions = region(page, "Positions")
    expect(column(positions, 4)).to_have_text(["3,120.00", "6,240.00"])
    expect(totals(positions).nth(3)).to_have_text("9,360.00")
    positions.get_by_role("link", name="Show 2 rows with a zero day").click()
    expect(column(positions, 4)).to_have_text(["3,120.00"] * 3)


def test_the_chart_says_what_is_in_none_of_its_bars(page, market):
    visit(page, f"{market.url}/?span=month&participant=ours")
    expect(region(page, "Net position")).to_contain_text("$200,000.00 is not divided by day")  # The base payment.
