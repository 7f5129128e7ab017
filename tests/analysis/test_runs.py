"""Stored runs, and differences with their causes. tests/support/walkthrough.py has the arithmetic."""

import gzip
import hashlib
from datetime import date, timedelta
from decimal import Decimal

import pytest
from msgspec import structs

from tallywatt.analysis.runs.folder import Folder
from tallywatt.analysis.runs.replay import Replay
from tallywatt.analysis.runs.replayer import Replayer
from tallywatt.analysis.runs.run import digest
from tallywatt.analysis.runs.what_if import Question
from tallywatt.analysis.statement import Selection
from tallywatt.events.calendar import eastern
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.errors import BadInput
from tallywatt.feeds.simulator import simulate
from tests.support import scenarios
from tests.support.walkthrough import CHARGE, DAY, corrections, event, june, market

ALL = Selection()


def replayer(path, events, scope="portfolio", visible=None):
    return Replayer(Folder(path, events, scope), visible=visible)


def since(path, before, added, scope="portfolio", visible=None):
    """The changed lines by (participant, line), each with its causes in words."""
    replayer(path, before, scope).resettle("first")
    found = replayer(path, [*before, *added], scope, visible).compare("first", None, ALL)
    return {(one.participant, one.line): [str(cause) for cause in one.causes] for one in found}


def generators_month():
    """Two generators' simulated June. The ticks, load's events and prices elsewhere would only slow five replays."""
    events = list(simulate(2, 30, 1, date(2025, 6, 1), "portfolio"))
    locations = {one.location for one in events if type(one) is ResourceRegistered}
    left_out = ("clock_ticked", "load_obligation_reported", "peak_contribution_assigned")
    kept = (one for one in events if one.type_name() not in left_out)
    return [one for one in kept if one.type_name() != "price_posted" or one.location in locations]


def test_the_whole_story_on_a_simulated_month(tmp_path):
    month = generators_month()
    first = replayer(tmp_path, month).resettle("initial", ["2025-06"])
    lines = {line.restored().key: line.restored() for line in first.lines}
    cut = max(one.recorded_at for one in month)

    def largest(name, other_than=None):
        line = max((x for x in lines.values() if x.line == name and x.period != other_than), key=lambda x: x.amount)
        return line, eastern(max(line.parts, key=lambda part: part.amount).hour)

    metered, metered_hour = largest("ncpc.commitment")
    priced, priced_hour = largest("ncpc.day_ahead", metered.period)
    location = next(e.location for e in month if type(e) is ResourceRegistered and e.resource == priced.resource)
    late = {"revision": 50, "recorded_at": (cut + timedelta(days=40)).isoformat()}
    month += [
        event("meter_read", resource=metered.resource, start=metered_hour.isoformat(), mw=["1 x 12"], **late),
        event("price_posted", location=location, market="day_ahead", start=priced_hour.isoformat(), lmp=[-9], **late),
    ]
    later = replayer(tmp_path, month)
    second = later.resettle("reconciled", ["2025-06"])

    found = later.compare("initial", "reconciled", ALL)
    amounts = [{line.restored().key: line.amount for line in run.lines} for run in (first, second)]
    moved = {key for key in amounts[0] | amounts[1] if amounts[0].get(key, 0) != amounts[1].get(key, 0)}
    causes = {structs.astuple(one)[:5]: [(c.type, c.new, c.revision) for c in one.causes] for one in found}
    meter, price = ("meter_read", "1", 50), ("price_posted", "-9", 50)
    assert causes.keys() == moved
    assert (causes[metered.key], causes[priced.key]) == ([meter], [price])
    assert all(named and set(named) <= {meter, price} for named in causes.values())
    assert {key[3] for key in moved} <= {metered.period, priced.period, "2025-06"}
    assert second.run.digest != first.run.digest
    assert later.resettle(None, ["2025-06"], as_of=cut).run.digest == first.run.digest
    assert later.stored("initial") == first


def test_a_run_records_what_it_was_made_from(tmp_path):
    override = event("parameter_set", name="capacity.performance_rate", first_day="2025-06-25", value="3500")
    run = replayer(tmp_path, [*june(), override]).resettle("first").run
    rows = [
        "P1\tG1\tcapacity.base\t2025-06\t\t150000.00\tfinal\n",
        f"P1\tG1\tcapacity.performance\t{DAY}\t\t-60690.50\tfinal\n",
        f"P1\tG1\tncpc.commitment\t{DAY}\t\t3750.00\tfinal\n",
    ]
    assert run.digest == hashlib.sha256("".join(rows).encode()).hexdigest()
    assert (run.format, run.periods, list(run.positions.values())) == (1, ("2025-06",), [11])
    rates = [structs.astuple(one)[1:] for one in run.parameters if one.name == "capacity.performance_rate"]
    assert rates == [
        (date(2025, 6, 1), date(2025, 6, 24), 9337, False),
        (date(2025, 6, 25), date(2025, 6, 30), 3500, True),
    ]


def test_a_name_cannot_be_used_again(tmp_path):
    first = replayer(tmp_path, june()).resettle("first")
    later = replayer(tmp_path, june() + corrections())
    with pytest.raises(BadInput, match="already stored"):
        later.resettle("first")
    with pytest.raises(BadInput, match="already stored"):
        later.history.keep(structs.replace(later.resettle(None).run, name="first"), [])
    assert later.stored("first") == first


def rewrite(path, old, new):
    packed = path.suffix == ".gz"
    content = gzip.decompress(path.read_bytes()) if packed else path.read_bytes()
    assert old in content
    path.write_bytes(gzip.compress(content.replace(old, new)) if packed else content.replace(old, new))


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("lines.jsonl.gz", b"3750.00", b"3751.00", "no longer have its digest"),
        ("events.jsonl.gz", b"3000", b"3001", "has changed since the run was stored"),
        ("run.json", b'"format": 1', b'"format": 2', "reads only format 1"),
    ],
)
def test_a_run_that_was_altered_is_refused(tmp_path, file, old, new, message):
    replayer(tmp_path, june()).resettle("first")
    rewrite(tmp_path / "first" / file, old, new)
    with pytest.raises(BadInput, match=message):
        replayer(tmp_path, None).verify("first")


def test_a_run_made_under_other_rules_says_so(tmp_path):
    """The other rules paid a dollar more for the commitment."""
    first = replayer(tmp_path, june()).resettle("first")
    lines = [line.restored() for line in first.lines]
    lines[2] = structs.replace(lines[2], amount=Decimal("3751.00"), parts=())
    folder = Folder(tmp_path, june())
    folder.keep(
        structs.replace(first.run, name="old", rules="other", digest=digest(lines), positions=folder.ends()), lines
    )
    checked = Replayer(folder).verify("old")
    assert (checked.verified, checked.rules_changed, checked.replayed_digest) == (False, True, first.run.digest)
    for found in (checked.differences, Replayer(folder).compare("old", None, ALL)):
        assert [(one.change, [cause.type for cause in one.causes]) for one in found] == [(-1, ["rules"])]
    with pytest.raises(BadInput, match="no longer gives the amounts"):
        Replayer(folder).settled([DAY], "old")


def test_each_period_is_adjusted_against_its_latest_run(tmp_path):
    replayer(tmp_path, june()).resettle("month")
    replayer(tmp_path, june() + corrections()).resettle("day", [DAY])
    dearer = event(
        "capacity_obligation_acquired", resource="G1", obligation="fca", month="2025-06", mw=60, price=3, revision=1
    )
    july = event("capacity_obligation_acquired", resource="G1", obligation="fca", month="2025-07", mw=60, price=3)
    found = replayer(tmp_path, [*june(), *corrections(), dearer, july]).adjustments(ALL)
    # 60 MW x 1,000 x (3 - 2.50). July has no run, so it is no prior period.
    assert [(one.line, one.run, one.change) for one in found] == [("capacity.base", "month", 30_000)]
    assert [str(cause) for cause in found[0].causes] == [
        "capacity_obligation_acquired G1 fca 2025-06: price 2.5 -> price 3 (revision 1)"
    ]


def test_a_fact_is_shown_against_the_one_that_it_replaced(tmp_path):
    five_minute = event("meter_read", resource="G1", start="14:00", mw=["49 x 2"])
    assert since(tmp_path, june(), [five_minute])["P1", "ncpc.commitment"] == [
        f"meter_read G1 revenue 5, {DAY} 14:00-14:10 EDT: 50 as G1 revenue 60 -> 49"
    ]


def test_a_retraction_is_a_cause(tmp_path):
    withdrawn = event(
        "scarcity_flagged", condition="minimum_total", start="15:00", end="15:30", revision=1, retracted=True
    )
    (cause,) = since(tmp_path, june(), [withdrawn])["P1", "capacity.performance"]
    assert cause.startswith("scarcity_flagged") and cause.endswith("balancing_ratio 1.05 -> retracted (revision 1)")


def test_a_new_owner_is_the_cause_on_both_sides_but_unknown_to_the_old_one(tmp_path):
    sold = structs.replace(june()[0], participant="P2", revision=1)
    found = since(tmp_path / "all", june(), [sold])
    assert found["P1", "ncpc.commitment"] == found["P2", "ncpc.commitment"]
    assert found["P1", "ncpc.commitment"][0].endswith("participant P1 -> participant P2 (revision 1)")
    limited = since(tmp_path / "limited", june(), [sold], visible=["P1"])
    assert limited["P1", "ncpc.commitment"][0].endswith("-> not shown") and "P2" not in str(limited)


def test_the_clock_is_a_cause(tmp_path):
    found = since(tmp_path, [*june(), event("clock_ticked", at="15:15")], [event("clock_ticked", at="16:00")])
    assert f"clock_ticked: {DAY} 15:15 EDT -> {DAY} 16:00 EDT" in found["P1", "capacity.performance"]


@pytest.mark.parametrize("lmp", [36, 45], ids=["smaller", "gone"])
def test_a_price_reaches_load_through_the_pool(tmp_path, lmp):
    price = event("price_posted", location="77", market="day_ahead", start="09:00", lmp=[lmp], revision=1)
    assert since(tmp_path / "all", market(), [price], "market")[CHARGE] == [
        f"price_posted 77 day_ahead final 60, {DAY} 09:00-10:00 EDT: 30 -> {lmp} (indirect, revision 1)"
    ]
    limited = since(tmp_path / "limited", market(), [price], "market", visible=["L1"])
    assert limited[CHARGE] == ["other participants' events (indirect)"]
    assert {participant for participant, _ in limited} == {"L1"}


def test_a_change_that_leaves_a_credit_alone_is_no_cause_of_a_charge(tmp_path):
    renamed = structs.replace(market()[0], name="New name", revision=1)
    more = event(
        "load_obligation_reported", participant="L2", location="4008", market="day_ahead", start="00:00", mw=["9 x 24"]
    )
    (cause,) = since(tmp_path, market(), [renamed, more], "market")[CHARGE]
    assert cause.startswith("load_obligation_reported L2 ")


def test_what_if_events_win_and_settings_replace_overrides():
    override = event("parameter_set", name="capacity.performance_rate", first_day="2025-06-20", value="1000")
    with_replayer = replayer(None, [*june(), *corrections(), override])
    full = event("meter_read", resource="G1", start="15:00", minutes=60, mw=[60])
    found = with_replayer.what_if(
        Question([full], {"capacity.performance_rate": "2000"}), Selection(lines=["capacity.performance"])
    ).differences
    # (48 - 63) x 0.5 x 1,000, then (60 - 63) x 0.5 x 2,000.
    assert [(one.before, one.after, one.status_after) for one in found] == [(-7500, -3000, "final")]
    assert [(cause.old, cause.new) for cause in found[0].causes] == [("48", "60"), ("1,000", "2,000")]


@pytest.mark.parametrize(
    "probe",
    [
        event("resource_registered", resource="G1", participant="L1"),
        event("price_posted", location="77", market="day_ahead", start="09:00", lmp=[0]),
    ],
)
def test_a_limited_caller_cannot_suppose_what_is_not_its_own(probe):
    with pytest.raises(BadInput, match="their own resources"):
        replayer(None, market(), "market", visible=["L1"]).what_if(Question([probe]), ALL)


def test_replaying_one_month_gives_what_the_whole_log_does():
    several = [one for one in scenarios.scenarios().values() if len(one.events) < 40 and "stop_loss" in one.name]
    checked = 0
    for scenario in several:
        whole = scenario.settle()
        for month in sorted({period[:7] for period in whole.periods()})[:-1]:
            expected = list(filter(Selection(periods=[month]).takes, whole.lines()))
            assert Replay(scenario.events, scenario.scope, None, [month]).lines() == expected
            checked += bool(expected)
    assert checked
