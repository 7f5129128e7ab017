import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.conftest import lacking
from tests.web.market import serving

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-gpu", "--disable-quic"]


# Playwright keeps an event loop running, which must be gone before any asyncio test starts.
@pytest.fixture(scope="package")
def browser():
    path = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if path is None:
        lacking("Chromium on PATH")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_QUIET)


@pytest.fixture
def page(browser):
    """In a zone far from Eastern. A script error, a breach of the policy or a request elsewhere fails the test."""
    context = browser.new_context(viewport={"width": 1440, "height": 900}, timezone_id="Asia/Tokyo")
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on(
        "console", lambda said: said.type == "error" and "Failed to load" not in said.text and faults.append(said.text)
    )
    page.on("request", lambda request: "//127.0.0.1:" not in request.url and faults.append(request.url))
    yield page
    context.close()
    assert not faults


@pytest.fixture(scope="package")
def market(browser, tmp_path_factory):
    """Shared by all these tests, which must not change it."""
    with serving(tmp_path_factory.mktemp("market"), tokens=False) as server:
        yield server


@pytest.fixture(scope="package")
def scratch(browser, tmp_path_factory):
    """Shared by tests that publish events. Each keeps to resources and a month of its own, and sets no clock."""
    with serving(tmp_path_factory.mktemp("scratch"), events=[], tokens=False) as server:
        yield server


@pytest.fixture
def own_market(browser, tmp_path):
    with serving(tmp_path, tokens=False) as server:
        yield server
