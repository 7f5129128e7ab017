"""Charts show the amount beside them."""

import re

import pytest
from playwright.sync_api import expect

from tests.web.browser.looking import amount, joining, region, rows, visit
from tests.web.market import at, event

DAY, SCARCE_DAY = "2022-07-06", "2022-06-08"
HOUR = {"start": at("14:00", DAY)}


def offer(resource, market, least_mw, most_mw, price):
    terms = {"eco_min_mw": least_mw, "eco_max_mw": most_mw, "blocks": [{"mw": most_mw, "price": price}]}
    return event("offer_submitted", resource=resource, **HOUR, end=at("15:00", DAY), market=market, **terms)


def ran(resource, mw):
    return [event(kind, resource=resource, **HOUR, mw=[mw] * 12) for kind in ("dispatch_instructed", "meter_read")]


def imported(participant, mw):
    flow = {"transaction": "north", "kind": "import", "location": "4010", "mw": [mw], "price": 50}
    return event("transaction_scheduled", participant=participant, **HOUR, market="day_ahead", **flow)


@pytest.fixture(scope="module")
def plants(scratch):
    """One hour, priced at $45 day-ahead and $40 in real time."""
    kinds = {"battery": "continuous_storage_generator", "tie": "import_capacity", "lights": "on_peak_demand"}
    names = ("held", "cleared", "gappy", *kinds)
    hour = {**HOUR, "end": at("15:00", DAY)}
    receipt = scratch.publish(
        *(joining(name, "charted", DAY, kind=kinds.get(name, "generator")) for name in names),
        *(event("price_posted", location=node, market="day_ahead", **HOUR, lmp=[45]) for node in ("4000", "4010")),
        *(event("price_posted", location=node, market="real_time", **HOUR, lmp=[40] * 12) for node in ("4000", "4010")),
        offer("held", "real_time", 20, 60, 10),
        event("commitment_issued", resource="held", **hour, commitment="c"),
        event("resource_postured", resource="held", **hour),
        *ran("held", 20),
        offer("cleared", "day_ahead", 60, 60, 50),
        offer("cleared", "real_time", 60, 60, 10),
        event("day_ahead_cleared", resource="cleared", **HOUR, mw=[60]),
        *ran("cleared", 60),
        offer("battery", "real_time", 0, 10, 50),
        *ran("battery", 10),
        *(event("meter_read", resource=name, **HOUR, mw=[7] * 12) for name in ("tie", "lights", "gappy")),
        event("meter_read", resource="gappy", start=at("14:30", DAY), mw=[7], revision=1, retracted=True),
        imported("importer-a", 10),
        imported("importer-b", 20),
    )
    assert not receipt["rejected"]
    return f"{scratch.url}/resource?day={DAY}"


@pytest.mark.parametrize(
    ("resource", "line", "weighed", "credit"),
    [
        # III.F.2.3.9.8: 60 x (40 - 10) - 20 x (40 - 10).
        ("held", "Posturing Credit", "margin if left alone $1,800 against actual margin $600.", "$1,200.00"),
        # III.F.2.1: 60 x 50 - 60 x 45, although the hour was profitable in real time.
        ("cleared", "Day-Ahead Credit", "cost $3,000 against revenue $2,700.", "$300.00"),
        # III.F.2.2.3: 10 x 50 - 10 x 40.
        ("battery", "Dispatch Credit", "cost $500 against revenue $400.", "$100.00"),
    ],
)
def test_a_credit_has_its_own_chart_and_the_curve_ends_at_the_total(page, plants, resource, line, weighed, credit):
    visit(page, f"{plants}&id={resource}")
    card = region(page, f"NCPC credits: {line}")
    expect(card).to_contain_text(weighed)
    expect(card.locator(".readout")).to_contain_text(f"Credit {credit}")
    expect(amount(region(page, "Resource"), credit)).to_be_visible()
    expect(region(page, "The day as it accrues")).to_contain_text(f"So far {credit}")


@pytest.mark.parametrize("resource", ["tie", "lights"])
def test_readings_are_drawn_for_a_resource_that_earns_no_ncpc(page, plants, resource):
    visit(page, f"{plants}&id={resource}")
    expect(region(page, "MW and price")).to_contain_text("Meter 7.0")


def test_transactions_are_listed_and_namesakes_stay_apart(page, plants):
    visit(page, plants)
    listed = rows(region(page, "Transactions"))
    expect(listed).to_have_text([re.compile("north.*importer-a"), re.compile("north.*importer-b")])
    listed.last.get_by_role("link").click()
    # III.F.2.3.1: 20 x 50 - 20 x 45.
    expect(region(page, "NCPC credits: Day-Ahead Import Credit")).to_contain_text("$1,000 against revenue $900.")
    expect(region(page, "The day as it accrues")).to_contain_text("So far $100.00")
    visit(page, f"{plants}&id=north")
    region(page, "Whose transaction").get_by_role("link", name="importer-a").click()
    expect(region(page, "The day as it accrues")).to_contain_text("So far $50.00")


_INKED = """(over, places) => places.map((place) => {
    const canvas = over.parentElement.querySelector("canvas"), x = over.offsetLeft + over.offsetWidth * place;
    const { data } = canvas.getContext("2d").getImageData(x, 0, 1, over.offsetTop + over.offsetHeight - 4);
    return data.some((red, index) => index % 4 === 0 && red < 100 && data[index + 3] > 100);
})"""


def test_a_retracted_reading_breaks_the_line(page, plants):
    start = 1657130400  # 14:00 on the day.
    visit(page, f"{plants}&id=gappy&from={start}&to={start + 3600}")
    middles = [(index + 0.5) / 12 for index in (5, 6, 7)]
    assert region(page, "MW and price").locator(".u-over").first.evaluate(_INKED, middles) == [True, False, True]


@pytest.fixture(scope="module")
def scarce(scratch):
    """Two conditions of ten minutes, at a ratio of 0.8123 and $3,500/MWh. `dark` has no readings."""
    supplied = {"short": "100.123", "long": 10, "dark": 5}
    times = {"14:30": "14:40", "15:10": "15:20"}
    flag = {"condition": "minimum_total", "balancing_ratio": "0.8123"}
    auction = {"obligation": "fca", "month": SCARCE_DAY[:7], "price": 2}
    receipt = scratch.publish(
        *(joining(name, "scarce-co", SCARCE_DAY) for name in supplied),
        *(event("capacity_obligation_acquired", resource=name, mw=mw, **auction) for name, mw in supplied.items()),
        *(event("scarcity_flagged", start=at(a, SCARCE_DAY), end=at(b, SCARCE_DAY), **flag) for a, b in times.items()),
        *(
            event("meter_read", resource=name, start=at("14:30", SCARCE_DAY), mw=[mw] * 10)
            for name, mw in (("short", "60.456"), ("long", 30))
        ),
        event(
            "performance_score_transferred", resource="long", to_resource="short", start=at("15:15", SCARCE_DAY), mw=[4]
        ),
    )
    assert not receipt["rejected"]
    return f"{scratch.url}/scarcity?day={SCARCE_DAY}&participant=scarce-co"


def test_the_mw_on_screen_give_the_dollars_on_screen(page, scarce):
    visit(page, scarce)
    # Owed: 100.123 x 0.8123 = 81.3299129. (60.456 + 4 - 81.329913) x 3,500 / 12 = -4,921.56.
    short = rows(region(page, "Resources")).filter(has_text="short")
    expect(short).to_contain_text(re.compile(r"60\.456\s*4\.0\s*81\.329913\s*−4,921\.56"))
    # Without `dark`: (90.456 - 89.452913) x 3,500 / 12 = 292.57.
    expect(rows(region(page, "Intervals")).first).to_contain_text(re.compile(r"90\.456\s*89\.452913\s*3,500\s*292\.57"))


def test_an_unmetered_resource_leaves_the_rest_of_the_fleet_drawn(page, scarce):
    visit(page, scarce)
    chart = region(page, "MW provided against MW owed")
    expect(chart).to_contain_text("Provided 90.456")
    expect(chart).to_contain_text("without 1 unmetered resource")


def test_two_conditions_in_a_day_stay_two(page, scarce):
    visit(page, scarce)
    expect(region(page, "Time in scarcity")).to_contain_text(
        "20 min in 2 conditions 14:30 to 14:40, and 15:10 to 15:20"
    )


def test_either_half_of_a_bar_picks_its_own_interval(page, scarce):
    visit(page, scarce)
    plot = region(page, "Dollars per interval").locator(".u-over")
    width = plot.bounding_box()["width"] / 12  # The axis is an hour long.
    for place, picked in ((0.8, "14:30"), (1.2, "14:35"), (1.8, "14:35"), (0.2, "14:30")):
        plot.click(position={"x": width * place, "y": 40})
        expect(region(page, "Resources")).to_contain_text(f"Interval from {picked}")


def test_a_condition_keeps_its_start_past_midnight(page, own_market):
    flag = {"condition": "minimum_total", "start": at("23:30"), "end": at("00:30", "2023-07-06")}
    own_market.publish(event("scarcity_flagged", **flag), event("clock_ticked", at=at("00:10", "2023-07-06")))
    visit(page, f"{own_market.url}/scarcity")
    expect(page.locator("#alarm")).to_contain_text("since 23:30 on Jul 5 (HE 24)")
    expect(region(page, "Time in scarcity")).to_contain_text("23:30 on Jul 5 to 00:10")
