"""The portfolio and its limits are in tests/support/scarcity.py."""

from playwright.sync_api import expect

from ops.stack import Stack
from tallywatt.events.codec import encode
from tests.support.receivers import SECRET, webhook
from tests.support.scarcity import flag, portfolio, read, tick
from tests.support.scenarios import event
from tests.web.browser.looking import region, rows, visit
from tests.web.market import Server


def test_an_evening_from_no_ratio_to_the_published_one(page, tmp_path):
    def publish(*events):
        Server(stack).publish(*(encode(one).decode() for one in events))

    def set_parameter(label, value):
        page.get_by_label(label).fill(value)
        page.get_by_role("button", name="Set from this day on").click()

    with webhook() as hook, Stack(tmp_path, options=["--no-clock", "--notify", hook.url()]) as stack:
        hook.status = 500
        publish(*portfolio(), flag("17:00", "17:30"), read("G1", "17:00", 0, 6), tick("17:30"))
        visit(page, f"{stack.url}/portfolio?participant=P1&family=capacity")
        expect(page.get_by_role("link", name="unknown, incomplete").first).to_be_visible()
        expect(page.locator(".amount.incomplete.zero").filter(has_text="0.00")).to_have_count(0)

        visit(page, f"{stack.url}/scarcity?participant=P1")
        payments, ratio = region(page, "Performance payments"), region(page, "Balancing ratio").first
        # G1 is 210 MW short at 1.05 and 130 MW at 0.65, for half an hour at $3,500.
        for place in (payments, region(page, "Performance this month"), page.get_by_label("Scarcity now")):
            expect(place).to_contain_text("−$367,500.00 to −$227,500.00")
        expect(region(page, "Resources")).to_contain_text("1,632,500.00 to 1,772,500.00")

        set_parameter("Assumed ratio", "85")
        expect(page.get_by_role("alert").filter(has_text="at most 2")).to_be_visible()
        set_parameter("Assumed ratio", "0.9")
        expect(payments).to_contain_text("−$315,000.00")
        set_parameter("Assumed ratio", "0.8")
        expect(payments).to_contain_text("−$280,000.00")
        expect(ratio).to_contain_text("assumed")
        expect(rows(region(page, "Exposure"))).to_contain_text(["−560,000.00"])
        expect(region(page, "To break even")).to_contain_text("160 MW")

        publish(
            event("system_load_posted", start="17:00", mw=["19000 x 6"]),
            event("reserve_requirement_posted", requirement="minimum_total", start="17:00", mw=["2000 x 6"]),
        )
        set_parameter("Total obligation, MW", "30000")
        expect(payments).to_contain_text("−$245,000.00")  # 21,000 / 30,000 = 0.7
        expect(ratio).to_contain_text("estimated")

        form = region(page, "What if")
        form.get_by_label("At a ratio of").fill("0.8")
        form.get_by_label("Trade score for").select_option("G1")
        form.get_by_label("MW", exact=True).fill("50")
        form.get_by_label("Price, $/MWh").fill("2000")
        form.get_by_role("button", name="Work it out").click()
        expect(region(page, "What would change")).to_contain_text("Net −$485,000.00")  # -110 x 3,500 - 50 x 2,000

        publish(flag("17:00", "17:30", "0.75", revision=1))
        expect(payments).to_contain_text("−$262,500.00")
        expect(ratio).to_contain_text("published")

        visit(page, f"{stack.url}/data-health")
        expect(page.get_by_text("json (--notify 1): the receiver answered 500")).to_be_visible()
        assert SECRET not in page.content()
