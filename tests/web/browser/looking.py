"""Finding things on the page as a user would, by their names."""

from pathlib import Path

from playwright.sync_api import expect

from tests.web.market import at, registered

# Each view's address, with a region that it shows for the market of `tests/web/market.py`.
VIEWS = {
    "": "Positions",
    "scarcity": "Intervals",
    "resource": "Resources",
    "resource?id=G1": "Commitment periods",
    "resettlement": "Stored runs",
    "resettlement?tab=past": "Statement",
    "data-health": "Feeds",
    "load": "Load files",
}


def visit(page, address):
    """Open an address, and wait until all of the view has been read."""
    page.goto(address)
    expect(page.locator("main:not([aria-busy]) #view")).to_be_visible()


def region(within, name):
    return within.get_by_role("region", name=name, exact=True)


def amount(within, text, status="final"):
    return within.get_by_role("link", name=f"{text}, {status}", exact=True).first


def rows(table):
    return table.locator("tbody:not(.totals) tr")


def totals(table):
    return table.locator(".totals td")


def downloaded(page, button):
    with page.expect_download() as download:
        button.click()
    return Path(download.value.path())


def joining(resource, participant, day, **fields):
    """A registration from the first of the day's month."""
    return registered(resource, participant, start=at("00:00", f"{day[:7]}-01"), **fields)
