"""The page fits the screen, and can be used without a mouse or without sight."""

import json
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.web.browser.looking import VIEWS, amount, joining, region, rows, visit
from tests.web.market import DAY, at, event, running

_SIDEWAYS = "element => element.scrollWidth - element.clientWidth"
_UNCOVERED = """() => {
    const { left, top, width, height } = document.activeElement.getClientRects()[0];
    const found = document.elementFromPoint(left + Math.min(width / 2, 20), top + Math.min(height / 2, 8));
    return document.activeElement.contains(found) || document.activeElement.matches(".scroll, dialog");
}"""
EXPLANATION = f"?explain=resource%3DG1%26line%3Dncpc.commitment%26period%3D{DAY}"


def resized(page, width, height=800):
    page.set_viewport_size({"width": width, "height": height})


@pytest.mark.parametrize(("width", "theme"), [(390, "dark"), (1280, "light")])
def test_every_view_fits_and_has_no_serious_fault_of_access(page, market, width, theme):
    resized(page, width)
    page.emulate_media(color_scheme=theme, reduced_motion="reduce")
    for view in (*VIEWS, "resettlement?tab=reports", EXPLANATION):
        visit(page, f"{market.url}/{view}")
        assert page.locator("html").evaluate(_SIDEWAYS) == 0, view
        found = Axe().run(page).response["violations"]
        serious = [one for one in found if one["impact"] in ("serious", "critical")]
        assert not [(one["id"], node["html"]) for one in serious for node in one["nodes"]], view


def test_a_phone_shows_whole_names_and_the_chart(page, scratch):
    day, names = "2022-09-07", ["rowan-ridge-battery-1", "rowan-ridge-battery-charging-1"]
    scratch.publish(*(one for name in names for one in (joining(name, "phoned", day), *running(name, day=day))))
    resized(page, 390)
    visit(page, f"{scratch.url}/?day={day}&participant=phoned&family=ncpc")
    positions = region(page, "Positions")
    expect(positions.locator(".named")).to_have_text(names)
    assert [name.evaluate(_SIDEWAYS) for name in positions.locator(".named, .scroll").all()] == [0, 0, 0]
    expect(page.get_by_role("img", name="NCPC credits by hour")).to_be_in_viewport()


def test_the_annual_stop_loss_is_in_view_on_a_laptop(page, market):
    resized(page, 1280)
    visit(page, f"{market.url}/scarcity")
    expect(region(page, "Resources").get_by_role("columnheader", name="Annual")).to_be_in_viewport(ratio=1)
    assert len({tile.bounding_box()["y"] for tile in page.locator(".tiles").first.locator(".tile").all()}) == 1


@pytest.mark.parametrize("count", [4, 16])
def test_any_number_of_families_fits_a_laptop(page, market, count):
    """The server's reply is given more families than any market has yet, each with a seven-figure amount."""
    families = {f"family_{place}": {"amount": "-1234567.89", "status": "final"} for place in range(count)}

    def with_families(route):
        reply = route.fetch().json()
        for holder in (reply["day"], reply["month"], reply["matched"], *reply["rows"]):
            holder["families"] = families
        route.fulfill(body=json.dumps(reply))

    page.route(re.compile(r"/api/portfolio\?"), with_families)
    resized(page, 1280)
    visit(page, market.url)
    positions = region(page, "Positions")
    assert [element.evaluate(_SIDEWAYS) for element in (page.locator("html"), positions.locator(".scroll"))] == [0, 0]
    parts = [cell.replace("−", "-").replace(",", "") for cell in rows(positions).first.locator("td").all_inner_texts()]
    assert sum(int(part.replace(".", "")) for part in parts[4:]) == -123456789 * count
    # The families stand beside the net position, and leave no tile alone on a row below it.
    net, last = region(page, "Net position").bounding_box(), page.locator(".family").last.bounding_box()
    assert last["y"] + last["height"] <= net["y"] + net["height"] + 1


def test_the_focus_never_lands_under_a_sticky_header_or_column(page, market):
    resized(page, 390, 420)
    for view in ("scarcity", EXPLANATION):
        visit(page, f"{market.url}/{view}")
        page.locator("dialog, main" if view == "scarcity" else "dialog").locator("a, button").last.focus()
        for _ in range(12):
            page.keyboard.press("Shift+Tab")
            assert page.evaluate(_UNCOVERED) or page.evaluate("document.activeElement === document.body"), view


def test_the_focus_stays_with_its_row_as_the_ranking_changes(page, scratch):
    day = "2022-10-05"
    scratch.publish(
        *(joining(name, "focused", day, location=name) for name in ("first", "second")),
        *running("first", "first", day=day),
        *running("second", "second", start_up_fee=2300, day=day),
    )
    visit(page, f"{scratch.url}/?day={day}&participant=focused&family=ncpc")
    ranked = rows(region(page, "Positions"))
    amount(ranked, "3,020.00").focus()
    lower = {"location": "second", "market": "real_time", "lmp": [30] * 12, "revision": 1}
    scratch.publish(event("price_posted", start=at("14:00", day), **lower))
    expect(amount(ranked.first, "3,620.00")).to_be_focused()  # 3,020 + 60 x 10.
