"""Loading files on the page, on a server that starts empty."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.support import tutorial
from tests.web.browser.looking import amount, downloaded, region, rows, visit
from tests.web.market import serving


@pytest.fixture
def empty(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("empty"), events=[], tokens=False) as server:
        yield server


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def choose(page, name, paths):
    with page.expect_file_chooser() as chooser:
        button(page, name).click()
    chooser.value.set_files(paths)


def test_the_tutorial_needs_no_command_but_serve(page, empty, tmp_path):
    """III.F.2.2.2.5: cost 3,000 + 2 x 50 x 40, less revenue 2 x 50 x 30, is 4,000. At 40 MW in the first hour, revenue
    falls by 10 x 30 and energy cost by 10 x 40, which leaves 3,900."""
    visit(page, empty.url)
    page.get_by_role("link", name="Drop your files on this page").click()
    path = shutil.copy(downloaded(page, button(page, "Get the table")), tmp_path / "commitments.xlsx")
    tutorial.fill_in_commitments(path)
    choose(page, "Choose files", path)
    expect(region(page, "Files")).to_contain_text("G1 · 2025-06-24")
    assert not empty.call("/api/export").body
    button(page, "Confirm").click()
    expect(region(page, "What arrived")).to_contain_text("Logged 1 event")
    expect(region(page, "Still needed")).to_contain_text("eMarket")

    folder = tmp_path / "downloads"
    folder.mkdir()
    tutorial.fill_in_needed(shutil.copy(downloaded(page, button(page, "Workbook to fill in")), folder / "needed.xlsx"))
    tutorial.write_paid(folder / "paid.xlsx")
    (folder / "photo.png").write_bytes(b"\x89PNG\r\n")
    choose(page, "Choose a folder", folder)
    expect(region(page, "Files")).to_contain_text("Passed over: it is a picture")
    button(page, "Show the amounts that would change").click()
    expect(region(page, "Amounts that would change")).to_contain_text("4,000.00")
    button(page, "Confirm").click()
    expect(region(page, "Still needed")).to_contain_text("No line lacks an input")

    page.get_by_role("link", name="See the amounts").click()
    amount(region(page, "Positions"), "4,000.00").click()
    expect(page.get_by_role("dialog")).to_contain_text("III.F.2.2.2.5")
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Load", exact=True).click()
    page.get_by_role("link", name="Compare with the reports").click()
    expect(rows(region(page, "Mismatches"))).to_contain_text(["250.00"])

    # A correction under the company's own headings is mended on the page, loaded, and taken back.
    page.get_by_role("link", name="Load", exact=True).click()
    (tmp_path / "plant.csv").write_text("Unit,Date,HE,Tag 4\nG1,2025-06-24,15,40000\n")
    choose(page, "Choose files", tmp_path / "plant.csv")
    expect(button(page, "Confirm")).to_be_disabled()
    page.get_by_label("Read Tag 4 as").select_option("metered_mw")
    page.get_by_label("Unit of Tag 4").select_option("kWh")
    expect(
        rows(region(page, "Values that differ from the log's")).get_by_role("cell", name="40", exact=True)
    ).to_be_visible()
    button(page, "Confirm").click()
    expect(region(page, "What arrived")).to_be_visible()
    assert credits(empty) == ["3900.00"]
    button(region(page, "Earlier loads"), "Take back").first.click()
    button(page, "Take it back").click()
    expect(region(page, "Earlier loads")).to_contain_text("Taken back")
    assert credits(empty) == ["4000.00"]


def credits(server):
    return [row["amount"] for row in server.json("/api/statement", line="ncpc.commitment", wait=60)["rows"]]
