"""Data health loses no reject, and shows what is wrong now in any month."""

import json

import pytest
from playwright.sync_api import expect

from tests.web.browser.looking import joining, region, rows, visit
from tests.web.market import at, event, running

DAY = "2020-09-09"


@pytest.fixture
def rejects(page, scratch):
    """The table, with none of other tests' rejects in it."""
    if ids := [row["id"] for row in scratch.json("/api/rejects", limit=0)["rows"]]:
        scratch.json("/api/rejects/dismiss", body={"ids": ids})
    visit(page, f"{scratch.url}/data-health")
    return region(page, "Rejected events").last


def test_a_dismissal_takes_one_can_be_undone_and_does_not_cover_a_later_copy(page, scratch, rejects):
    scratch.publish("first mistake", "second mistake")
    expect(rows(rejects)).to_have_count(2)
    # The second click comes after the next row has moved under the pointer.
    button = rejects.get_by_role("button", name="Dismiss", exact=True).first
    button.click()
    expect(rows(rejects)).to_have_count(1)
    button.dispatch_event("click", {"detail": 2})
    rejects.get_by_role("button", name="Undo dismissing 1 event").click()
    expect(rows(rejects)).to_have_count(2)

    rejects.get_by_role("button", name="Select all 2").click()
    rejects.get_by_role("button", name="Dismiss 2 selected").click()
    expect(rejects).to_contain_text("No rejected event needs attention")
    scratch.publish("first mistake")
    expect(rows(rejects)).to_contain_text(["first mistake"])
    assert b"tallywatt_rejects 1.0" in scratch.call("/metrics").body
    rejects.get_by_role("button", name="Dismiss", exact=True).click()
    expect(rejects).to_contain_text("No rejected event needs attention")

    rejects.get_by_role("button", name="dismissed").click()
    rows(region(page, "Dismissed events")).filter(has_text="second mistake").get_by_role("button").click()
    expect(rows(rejects)).to_contain_text(["second mistake"])


@pytest.mark.parametrize("held", [0, 3], ids=["it would conflict", "it would lose"])
def test_a_fix_that_would_not_count_is_not_sent_until_it_replaces_the_logs_value(page, scratch, rejects, held):
    fixed = event("meter_read", resource=f"mended-{held}", start=at("14:00", DAY), mw=["48.10"])
    scratch.publish(fixed | {"mw": [50], "revision": held}, fixed | {"start": at("14:01", DAY)})
    rejects.get_by_role("button", name="Fix and resend").click()
    editor = page.get_by_role("dialog", name="Fix and resend")
    editor.get_by_label("Event").fill(json.dumps(fixed))
    editor.get_by_role("button", name="Resend").click()
    expect(editor.get_by_role("alert")).to_contain_text("nothing was sent")
    assert scratch.json("/api/rejects")["total"] == 1
    editor.get_by_role("button", name="Replace the log's value").click()
    expect(rejects).to_contain_text("No rejected event needs attention")
    logged = (json.loads(line) for line in scratch.call("/api/export").body.splitlines())
    own = [(one.get("revision", 0), float(one["mw"][0])) for one in logged if one.get("resource") == fixed["resource"]]
    assert sorted(own) == [(held, 50), (held + 1, 48.1)]


def test_gaps_of_any_month_are_listed_and_a_resolved_conflict_goes(page, scratch):
    tied = event("meter_read", resource="gappy", start=at("14:00", DAY), mw=[59])
    scratch.publish(joining("gappy", "gapper", DAY, location="gap-node"), *running("gappy", "gap-node", day=DAY), tied)
    visit(page, f"{scratch.url}/data-health?participant=gapper&day=2020-11-01")
    gaps = region(page, "Missing inputs and conflicts")
    expect(rows(gaps).filter(has_text="meter_read")).to_contain_text("September 2020")
    gaps.get_by_role("button", name="Find all conflicts").click()
    conflicts = region(page, "Conflicts in the whole log")
    expect(conflicts).to_contain_text("gappy")
    scratch.publish(tied | {"revision": 1})
    expect(conflicts).not_to_contain_text("gappy")
    expect(gaps).not_to_contain_text("meter_read")
