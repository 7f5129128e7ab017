"""Every amount on every view of a small demo opens an explanation that begins with that amount, and adds up."""

from pathlib import Path

from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.codec import encode
from tallywatt.feeds.simulator import DEFAULT_START, simulate
from tests.web.browser.looking import VIEWS, visit
from tests.web.market import lower_price, serving

WALK = Path(__file__).with_name("adding_up.js").read_text().rstrip(";\n")


def test_every_amount_opens_an_explanation_of_itself_that_adds_up(page, tmp_path):
    *events, _closing_tick = simulate(3, 1, 1)
    resources = {one.resource: one for one in events if isinstance(one, ResourceRegistered)}
    with serving(tmp_path, [encode(one).decode() for one in events], tokens=False) as server:
        server.json("/api/runs", body={"name": "first", "periods": [f"{DEFAULT_START:%Y-%m}"]})
        correction = {"start": f"{DEFAULT_START}T18:00:00-04:00", "revision": 9}
        server.publish(*(lower_price(one.location) | correction for one in resources.values()))
        families = {row["line"].partition(".")[0] for row in server.json("/api/statement", limit=0)["rows"]}
        addresses = [
            *(view for view in VIEWS if "id=" not in view),
            *(f"?family={family}" for family in sorted(families)),
            *(f"resource?id={name}" for name in resources),
            "?span=month&shares=yes",
            "resettlement?before=first",
        ]
        found = {}
        for address in addresses:
            visit(page, f"{server.url}/{address}{'&' if '?' in address else '?'}day={DEFAULT_START}")
            found |= page.evaluate(WALK, list(found))
    assert {name: faults for name, faults in found.items() if faults} == {}
    for kind in ("annual_room", "monthly_room", "figure=2025", "run=first", "line=ncpc."):
        assert any(kind in name for name in found), kind
