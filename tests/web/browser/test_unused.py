from playwright.sync_api import expect

from tests.web.browser.looking import region
from tests.web.market import at, event, registered


def test_data_health_names_a_stray_input_with_the_nearest_resource(page, scratch):
    day = "2020-09-09"
    stray = event("reserve_designated", resource="Stray-Unit", start=at("14:00", day), mw=[20])
    scratch.publish(registered("stray-unit", "stray-co", start=at("00:00", day)), stray)
    page.goto(f"{scratch.url}/data-health?day={day}")
    row = region(page, "Names that join nothing").get_by_role("row").filter(has_text="reserve_designated")
    for text in ("Stray-Unit", "stray-unit", day):
        expect(row).to_contain_text(text)
