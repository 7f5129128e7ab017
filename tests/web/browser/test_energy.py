"""Switching energy on from the page, and a resource's margin."""

from playwright.sync_api import expect

from tests.web.browser.looking import joining, region, rows, totals, visit
from tests.web.market import at, serving

DAY = "2023-07-05"
HOUR = {"resource": "G1", "start": at("14:00", DAY)}
PRICE = {"type": "price_posted", "location": "4000", "start": HOUR["start"]}
OFFER = {"eco_min_mw": 10, "eco_max_mw": 200, "start_up_fee": 300, "no_load_fee": 120, "end": at("15:00", DAY)}
EVENTS = [
    joining("G1", "ours", DAY, location="4000"),
    {"type": "offer_submitted", "market": "day_ahead", "blocks": [{"mw": 200, "price": 30}], **OFFER, **HOUR},
    {"type": "day_ahead_cleared", "mw": [100], **HOUR},
    {"type": "meter_read", "mw": [0, *[110] * 12, 0], **HOUR, "start": at("13:55", DAY)},
    {**PRICE, "market": "day_ahead", "lmp": [50]},
    {**PRICE, "market": "real_time", "lmp": [60] * 12},
]


def test_energy_is_switched_on_and_a_resource_then_shows_its_margin(page, tmp_path):
    """100 MW x $50 + 10 MW x $60 = 5,600, less 300 to start, 120 for no-load and 110 MW x $30."""
    with serving(tmp_path, events=EVENTS, tokens=False) as server:
        visit(page, f"{server.url}/?day={DAY}")
        expect(page.get_by_role("note", name="Families")).to_contain_text("energy")
        assert server.json("/api/margin", resource="G1", day=DAY) == {"margin": None}
        page.get_by_role("button", name="Choose families").click()
        page.get_by_role("dialog").get_by_label("Energy").check()
        page.get_by_role("button", name="Save").click()
        expect(region(page, "Energy")).to_contain_text("5,600.00")
        assert b'"type":"family_switched"' in server.call("/api/export").body

        visit(page, f"{server.url}/resource?id=G1&day={DAY}")
        margin = region(page, "Margin")
        for item, amount in ("Energy", "5,600.00"), ("start-up", "−300.00"), ("Offered energy", "−3,300.00"):
            expect(rows(margin).filter(has_text=item).first).to_contain_text(amount)
        expect(totals(margin).last).to_contain_text("1,880.00")

        families = server.json("/api/families", body={"off": ["energy"]})["families"]
        assert {"name": "energy", "title": "Energy", "on": False} in families
        expect(margin).to_be_hidden()
        assert server.json("/api/statement", wait=60, line="energy")["rows"] == []
