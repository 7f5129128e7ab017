"""A dropped report is an input to its own comparison, and the page says whose data each amount rests on."""

import re

from playwright.sync_api import expect

from tallywatt.events.codec import encode
from tests.analysis.test_reports_as_inputs import day_ahead_summary
from tests.support.reports import writer
from tests.support.scenarios import event
from tests.web.browser.looking import region


def test_own_load_is_set_against_a_summary(page, scratch, tmp_path):
    """24 x 11 MWh against the report's 240, at $1 a MWh. On the later day, only the report has any load."""
    load = {"participant": "reported-to", "location": "4008", "start": "00:00", "mw": [11] * 24, "on": "2020-08-05"}
    loads = (event("load_obligation_reported", market=market, **load) for market in ("day_ahead", "real_time"))
    scratch.publish(*(encode(one).decode() for one in loads))
    stamps = {"08/05/2020": "12:00:00", "08/20/2020": "13:00:00"}
    reports = [
        day_ahead_summary(writer(tmp_path), day=day, version=version, customer=(7, "reported-to"))
        for day, version in stamps.items()
    ]
    page.goto(f"{scratch.url}/resettlement")
    page.get_by_role("link", name="ISO-NE's reports").click()
    page.locator("input[type=file]").set_input_files(reports)
    differing = region(page, "Where your data and the reports differ")
    expect(differing).to_contain_text(re.compile("on 240 MWh; your data says 264.*24.00"))
    expect(region(page, "Amounts that agree")).to_contain_text(re.compile("250.00.*Only the report's own arithmetic"))
