"""What limits an amount reaches everything that is made of it: an unended period, a notice, whose report it is."""

import io
import json

import openpyxl
from click.testing import CliRunner
from msgspec import structs

from tallywatt.analysis.explain import explain
from tallywatt.analysis.reconcile import result
from tallywatt.analysis.reconcile.compare import reconcile
from tallywatt.analysis.reconcile.workbook import dispute_workbook
from tallywatt.analysis.runs import differences
from tallywatt.analysis.runs.folder import Folder
from tallywatt.analysis.runs.replayer import Replayer
from tallywatt.analysis.statement import Selection
from tallywatt.cli.main import main
from tallywatt.engine.batch import Batch
from tallywatt.engine.evidence import Evidence, general_notice
from tallywatt.engine.lines import Quality
from tallywatt.engine.units import Posted
from tallywatt.events.calendar import day_named
from tallywatt.events.codec import encode
from tallywatt.tariff.rules import RULES
from tests.analysis.test_reconcile import SUMMARY, brief, read, real_time, report
from tests.support.scenarios import event
from tests.support.walkthrough import DAY, june

END = day_named(DAY).end
COMMITMENT = Selection(lines=["ncpc.commitment"], periods=[DAY])


def run_on(day, price=40, revision=0):
    """50 MW offered at $60 for an hour. Before May 2020, its credit has a notice of an earlier text."""
    hour = {"on": day, "resource": "G1", "start": "17:00"}
    terms = {"eco_min_mw": 50, "eco_max_mw": 50, "blocks": [{"mw": 50, "price": 60}]}
    return [
        event("resource_registered", resource="G1"),
        event("offer_submitted", **hour, end="18:00", market="day_ahead", **terms),
        event("day_ahead_cleared", **hour, mw=[50]),
        event(
            "price_posted", on=day, location="4000", market="day_ahead", start="17:00", lmp=[price], revision=revision
        ),
    ]


def outcomes(lines):
    return [(line.amount, line.quality.status) for line in lines if COMMITMENT.takes(line)]


def test_with_no_clock_a_period_is_final_only_once_it_has_really_ended():
    before, after = (Batch(RULES, june(), wall_clock=at) for at in (END - 1, END))
    assert (outcomes(before.lines()), outcomes(after.lines())) == ([(3750, "provisional")], [(3750, "final")])
    assert [(line.key, line.amount) for line in before.lines()] == [(line.key, line.amount) for line in after.lines()]
    assert explain(before, COMMITMENT)[0].status == "provisional"
    assert outcomes(Batch(RULES, june(), now=END, wall_clock=END - 1).lines()) == [(3750, "final")]


def test_a_run_replays_with_the_time_that_it_used(tmp_path):
    Replayer(Folder(tmp_path, june()), wall_clock=END - 1).resettle("early")
    later = Replayer(Folder(tmp_path, june()), wall_clock=END + 86400)
    assert later.verify("early").verified
    assert outcomes(later.settled([DAY], "early").lines()) == [(3750, "provisional")]
    (ended,) = later.compare("early", None, COMMITMENT)
    assert (ended.change, ended.status_after) == (0, "final")


def test_a_run_that_recorded_no_time_replays_without_one(tmp_path):
    Replayer(Folder(tmp_path, june()), wall_clock=END + 10**7).resettle("old")
    stored = json.loads((tmp_path / "old" / "run.json").read_text())
    del stored["wall_clock"]
    (tmp_path / "old" / "run.json").write_text(json.dumps(stored))
    assert Replayer(Folder(tmp_path, None), wall_clock=END - 1).verify("old").verified


def test_settle_warns_of_stray_names_and_is_not_final_about_the_future(tmp_path):
    stray = event("reserve_designated", resource="g1", start="17:00", mw=[1])
    (path := tmp_path / "events.jsonl").write_bytes(b"\n".join(map(encode, [*run_on("2099-06-24"), stray])))
    done = CliRunner().invoke(main, ["settle", str(path), "--format", "csv", "--resource", "G1", "--resource", "G11"])
    assert "ncpc.day_ahead,2099-06-24,1000.00,provisional" in done.stdout
    assert "'g1' in reserve_designated of 2023-07-05 joins nothing" in done.stderr
    assert "resource 'G11' is registered or has a line; the nearest is 'G1'" in done.stderr


def test_a_pool_passes_on_general_notices_and_counts_the_others():
    general = general_notice("This holds for everyone.")
    parts = [Posted(b"", Quality(notices=notices)) for notices in ((general,), ("G7 is odd.",), ())]
    evidence = Evidence()
    evidence.inherit_pool("the pool's credits", parts)
    assert evidence.quality().notices == ("The pool's credits: 1 of its 3 parts carry a notice.", general)


def test_notices_reach_compare_reconcile_and_the_workbook(tmp_path):
    day = "2019-06-24"
    Replayer(Folder(tmp_path, run_on(day))).resettle("first")
    changed = Replayer(Folder(tmp_path, run_on(day, 30))).compare("first", None, Selection(lines=["ncpc.day_ahead"]))
    settled = Batch(RULES, run_on(day))
    agrees, differs = (reconcile(settled, read(f"line,period,amount\nncpc.day_ahead,{day},{n}\n")) for n in (1000, 900))
    book = openpyxl.load_workbook(io.BytesIO(dispute_workbook(settled, differs)))
    shown = [differences.as_text(changed), differences.rows(changed), result.caveats(agrees), result.as_text(differs)]
    for one in (*shown, result.rows(differs), book["Summary"].values, book["Differences"].values):
        assert "An earlier text" in str(list(one))


def reconciled(events, *contents, **settings):
    return reconcile(Batch(RULES, events), [one for content in contents for one in read(content)], **settings)


def test_nothing_is_claimed_from_another_customers_report():
    theirs = report("SD_RTNCPCPYMT", (SUMMARY, [777, "", 900, 0, 100, 900]))
    for chosen in (None, "P1"):
        found = reconciled(june(), theirs, participant=chosen)
        assert {(one.finding, one.difference, one.participant) for one in found.discrepancies} == {
            ("other customer", None, "")
        }
        assert "Example Power" in found.reports[0].note
        assert list(result.as_text(found))[-1].startswith("0 of 0 amounts differ")


def test_a_report_in_another_participants_name_is_not_the_chosen_ones():
    rival = event("resource_registered", resource="G9", participant="Example Power")
    assert reconciled([*june(), rival], real_time(second=1), participant="P1").differing == 0


def test_a_credit_is_not_claimed_while_its_resource_may_be_an_unknown_asset():
    unmapped = [
        structs.replace(one, participant="42", iso_asset_id=None) if hasattr(one, "iso_asset_id") else one
        for one in june()
    ]
    found = reconciled(unmapped, real_time())
    assert ("ncpc.commitment", "G1", None, "incomplete") in brief(found.discrepancies)
    assert found.differing == 0


def test_a_report_that_nothing_ties_to_us_says_what_was_assumed():
    assert "taken to be P1" in reconciled(june(), report("SD_RTNCPCPYMT", (SUMMARY,))).reports[0].note
