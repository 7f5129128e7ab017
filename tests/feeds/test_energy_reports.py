"""ISO-NE's energy reports as input and as check. The values are invented, except in the tests of its own samples."""

from decimal import Decimal
from pathlib import Path

import pytest

from tallywatt.analysis.reconcile.compare import reconcile
from tallywatt.analysis.reports import report as report_rows
from tallywatt.events.errors import BadInput
from tallywatt.feeds.source import open_source
from tallywatt.feeds.statements import read_statements
from tests.support.reports import differences, settle, writer
from tests.support.scenarios import at, event

SAMPLES = Path(__file__).parents[3] / "shared" / "isone" / "reports"
COMPONENTS = ("Energy Component", "Congestion Component", "Marginal Loss Component")
MONEY = ("Energy Charge / Credit", "Congestion Charge / Credit", "Loss Charge / Credit")


def named(market, names, values):
    return {f"{market} {name}": value for name, value in zip(names, values, strict=True)}


def day_ahead(hour="15", generation=100, money=(4500, 300, 200)):
    """At $45 + $3 + $2."""
    zeros = ("Increments (B)", "Imports(C)", "Demand Bids (E)", "Decrements (F)", "Exports (G)")
    return {
        "Trading Interval": hour,
        "Location ID": 321,
        "Day Ahead Cleared Generation (A)": generation,
        **named("Day Ahead Cleared", zeros, [0] * 5),
        "Day Ahead Generation Obligation D=(A+B+C)": generation,
        "Day Ahead Load Obligation (H=E+F+G)": 0,
        **named("Day Ahead Internal Bilateral For", ("Purchases (I)", "Sales (J)"), (0, 0)),
        **named("Day Ahead", COMPONENTS, (45, 3, 2)),
        **named("Day Ahead", MONEY, money),
    }


def real_time(hour=14, mark=""):
    """112 MW against 100 cleared, at $50 + $6 + $4: 50 + 6 + 4 in each interval, and 720 in the hour."""
    zeros = ("Scheduled Imports", "Revenue Metered Load", "Scheduled Exports", "Internal Bilateral For Load")
    return [
        {
            "Trading Interval": f"{hour:02}:{minute:02}{mark}",
            "Hour End": f"{hour + 1:02}{mark}",
            "Location ID": 321,
            "Revenue Metered Generation": 112,
            **dict.fromkeys(zeros, 0),
            **named("Real Time Internal Bilateral For Market", ("Purchases", "Sales"), (0, 0)),
            "Adjusted Net Interchange Deviation": 12,
            **named("Real Time", COMPONENTS, (50, 6, 4)),
            **named("Real Time", MONEY, (50, 6, 4)),
        }
        for minute in range(0, 60, 5)
    ]


def summary(parts=1):
    """An hour's loss revenue is 1,200 x 100 / 10,000 = 12, its inadvertent energy -2,400 x 150 / 20,000 = -18, and its
    demand reduction -360 x 80 / 9,600 = -3."""
    own = {
        "Marginal Loss Revenue Load Obligation": -100,
        "Real Time Load Obligation for Charge Allocation": -100,
        "Real Time Generation Obligation for Charge Allocation": 50,
        "Real Time Load Obligation for Demand Reduction Allocation": -80,
    }
    pool = {
        "Day Ahead Pool Marginal Loss Revenue": 1320 // parts,
        "Pool Marginal Loss Revenue Load Obligation": -10000,
        **named("Real Time Pool", ("Marginal Loss Revenue", "External Inadvertent"), (-120 // parts, -2400 // parts)),
        "Real Time Pool Demand Reduction Credit": 360 // parts,
        "Real Time Pool Load Obligation for Charge Allocation": -10000,
        "Real Time Pool Generation Obligation for Charge Allocation": 9990,
        "Real Time Pool Demand Reduction Obligation": 10,
        "Real Time Pool Load Obligation for Demand Reduction Allocation": -9600,
    }
    money = {
        **named("Real Time", MONEY, (0, 0, 0)),
        "Real Time Marginal Loss Revenue Allocation": Decimal(12) / parts,
        "External Inadvertent Cost Distribution": Decimal(-18) / parts,
        **({"Real Time Demand Reduction Charge": -3} if parts == 1 else {}),
        "Real Time Net Energy Settlement": -9 if parts == 1 else Decimal(-6) / parts,
    }
    times = [{"Trading Interval": f"14:{minute:02}", "Hour End": 15} for minute in range(0, 60, 5)]
    return [{**time, **own, **pool, **money} for time in (times if parts > 1 else [{"Trading Interval": 15}])]


@pytest.fixture
def write(tmp_path):
    return writer(tmp_path)


def energy(batch):
    found = (line for line in batch.lines() if line.line.startswith("energy"))
    return {(line.line, line.resource or line.subaccount): (line.amount, line.quality.status) for line in found}


def own_generator(participant="P1"):
    return event("resource_registered", resource="G1", participant=participant, location="321")


def test_the_two_summaries_settle_with_no_registration(write):
    reports = write("SR_DALOCSUM", [day_ahead()]), write("SR_RTLOCSUM5MIN", real_time())
    batch = settle(*reports)
    assert energy(batch) == {("energy.day_ahead", ""): (5000, "final"), ("energy.real_time", ""): (720, "final")}
    assert {line.participant for line in batch.lines()} == {"Acme Power"}
    assert [differences(batch, report) for report in reports] == [[], []]


def test_one_summary_alone(write):
    assert energy(settle(write("SR_RTLOCSUM5MIN", real_time()))) == {("energy.real_time", ""): (720, "final")}
    assert energy(settle(write("SR_DALOCSUM", [day_ahead()])))["energy.real_time", ""] == (0, "incomplete")


def test_a_changed_amount_changes_nothing_and_is_found(write):
    changed = write("SR_DALOCSUM", [day_ahead(money=(4500, 310, 200))])
    batch = settle(changed)
    assert energy(batch)["energy.day_ahead", ""] == (5000, "final")
    (found,) = differences(batch, changed)
    assert (found.finding, found.difference) == ("differs", -10)
    assert ("15", "Day Ahead Congestion Charge/Credit, location 321") in [
        (d.hour_ending, d.item) for d in found.details
    ]


def test_the_hourly_summary_is_a_check_and_no_input(write):
    row = {"Trading Interval": 15, "Location ID": 321, **named("Real Time", MONEY, (600, 72, 49))}
    hourly = write("SR_RTLOCSUM", [row])
    assert [one.difference for one in differences(settle(write("SR_RTLOCSUM5MIN", real_time())), hourly)] == [-1]
    assert settle(hourly).lines() == []


def test_subaccounts_are_not_counted_beside_the_customer(write):
    by_subaccount = [{"Subaccount ID": name, **day_ahead(generation=mw)} for name, mw in (("A", 60), ("B", 30))]
    found = energy(settle(write("SR_DALOCSUM", [day_ahead()], by_subaccount)))
    assert [found["energy.day_ahead", name][0] for name in ("A", "B", "")] == [3000, 1500, 500]


def test_the_latest_version_replaces_all_of_an_earlier_one(write):
    first = write("SR_DALOCSUM", [day_ahead(), day_ahead() | {"Location ID": 322}])
    second = write("SR_DALOCSUM", [day_ahead(generation=90)], version="13:00:00")
    assert energy(settle(second, first))["energy.day_ahead", ""] == (4500, "final")


@pytest.mark.parametrize(
    ("awarded", "metered", "day_ahead_total", "real_time_total"),
    [(90, 110, 4500, 1200), (None, 110, 5000, 600), (90, None, 4500, 1320)],
)
def test_own_data_wins_and_nothing_counts_twice(write, awarded, metered, day_ahead_total, real_time_total):
    """The report has 100 MW at $50 and then 112 MW at $60."""
    own = [own_generator()]
    own += [event("day_ahead_cleared", resource="G1", start="14:00", mw=[awarded])] if awarded else []
    own += [event("meter_read", resource="G1", start="14:00", mw=[metered] * 12)] if metered else []
    lines = settle(*own, write("SR_DALOCSUM", [day_ahead()]), write("SR_RTLOCSUM5MIN", real_time())).lines()
    totals = [sum(one.amount for one in lines if one.line == f"energy.{name}") for name in ("day_ahead", "real_time")]
    assert totals == [day_ahead_total, real_time_total]
    assert {line.participant for line in lines} == {"P1"}


def test_an_own_price_wins(write):
    price = event("price_posted", location="321", market="day_ahead", start="14:00", lmp=[51])
    assert energy(settle(price, write("SR_DALOCSUM", [day_ahead()])))["energy.day_ahead", ""] == (5100, "final")


def test_a_customer_who_could_be_either_participant_is_asked_about(write):
    inputs = [own_generator(), event("resource_registered", resource="G2", participant="P2")]
    inputs.append(write("SR_DALOCSUM", [day_ahead()]))
    (line,) = (line for line in settle(*inputs).lines() if line.line == "energy.day_ahead")
    assert line.amount == 0 and "customer_identified for customer 7" in line.quality.missing_texts[0]
    told = settle(*inputs, event("customer_identified", customer_id="7", participant="P2"))
    assert [(one.participant, one.amount) for one in told.lines() if one.line == "energy.day_ahead"] == [("P2", 5000)]


def test_the_details_take_prices_from_elsewhere_and_give_way_to_a_summary(write):
    row = {"Trading Interval": 15, "Location ID": 321}
    cleared = [("GEN OFFER", 70), ("GEN OFFER", 30), ("DEC", -5), ("REDUCTION OFFER", 20)]
    details = write("SD_DACLEARED", [row | {"Bid / Offer Type": kind, "Cleared MW": mw} for kind, mw in cleared])
    price = event("price_posted", location="321", market="day_ahead", start="14:00", lmp=[40])
    assert energy(settle(details))["energy.day_ahead", ""] == (0, "incomplete")
    assert energy(settle(details, price))["energy.day_ahead", ""] == (4644, "final")  # (95 + 21.1) x 40
    assert energy(settle(details, write("SR_DALOCSUM", [day_ahead()])))["energy.day_ahead", ""] == (5000, "final")


def test_load_at_a_metering_domain_gives_way_to_own_load_in_its_zone(write):
    where = {"Location ID": 502, "Location Type": "METERING DOMAIN"}
    rows = [{"Trading Interval": n, **where, "Load Reading": -150, "Ownership Share": 10} for n in range(1, 25)]
    hourly = {"market": "real_time", "start": "00:00"}
    inputs = [event("price_posted", location=place, minutes=60, lmp=[12] * 24, **hourly) for place in ("502", "4008")]
    inputs.append(write("SD_RTLOAD", rows))
    assert energy(settle(*inputs))["energy.real_time", ""] == (-15 * 12 * 24, "incomplete")
    own = event("load_obligation_reported", participant="P1", location="4008", mw=[14] * 24, **hourly)
    assert energy(settle(*inputs, own))["energy.real_time", ""][0] == -14 * 12 * 24


@pytest.mark.parametrize("codes", [["SR_RTCUSTSUM"], ["SR_RTCUSTSUM5MIN"], ["SR_RTCUSTSUM", "SR_RTCUSTSUM5MIN"]])
def test_the_customer_summaries_give_the_shares(write, codes):
    reports = [write(code, summary(12 if code.endswith("5MIN") else 1)) for code in codes]
    amounts = {"loss_revenue": 12, "inadvertent": -18, "demand_reduction": -3}
    batch = settle(*reports)
    assert energy(batch) == {(f"energy_charge.{line}", ""): (amount, "final") for line, amount in amounts.items()}
    assert not any(differences(batch, report) for report in reports)
    changed = write("SR_RTCUSTSUM", [summary()[0] | {"External Inadvertent Cost Distribution": -19}])
    assert [(one.line, one.difference) for one in differences(batch, changed)] == [
        ("External Inadvertent Cost Distribution", 1)
    ]


def test_own_load_wins_over_a_summarys_share(write):
    load = {"participant": "P1", "location": "4008", "market": "real_time", "start": "00:00", "mw": [0] * 14 + [200]}
    found = energy(settle(event("load_obligation_reported", **load), write("SR_RTCUSTSUM", summary())))
    assert found["energy_charge.loss_revenue", ""][0] == 24
    assert found["energy_charge.inadvertent", ""][0] == -30  # The report's 50 MW of generation still count.


@pytest.mark.parametrize(
    ("day", "hours", "starts"),
    [
        ("11/05/2023", [(1, ""), (1, "X"), (2, "")], ["01:00-04:00", "01:00-05:00", "02:00-05:00"]),
        ("03/12/2023", [(0, ""), (2, ""), (3, "")], ["00:00-05:00", "01:00-05:00", "03:00-04:00"]),
    ],
)
def test_intervals_on_the_days_that_the_clocks_change(write, day, hours, starts):
    report = write("SR_RTLOCSUM5MIN", [row for hour in hours for row in real_time(*hour)], day=day)
    (line,) = (batch := settle(report)).lines()
    assert [(part.hour, part.amount) for part in line.parts] == [(at(f"{line.period}T{one}"), 720) for one in starts]
    assert not differences(batch, report)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"Trading Interval": "14:00"}, "repeats the interval of line 7"),
        ({"Trading Interval": "14:57"}, "not the start of a five-minute interval"),
        ({"Hour End": 16}, "not in this hour"),
        ({"Revenue Metered Generation": ""}, "Revenue Metered Generation"),
    ],
)
def test_a_bad_row_is_named(write, change, words):
    *rows, last = real_time()
    with pytest.raises(BadInput, match=f"line 18.*{words}"):
        settle(write("SR_RTLOCSUM5MIN", [*rows, last | change]))


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="needs ISO-NE's sample reports, which cannot be shipped")
def test_the_day_ahead_sample_gives_the_isos_totals():
    (sample,) = SAMPLES.glob("sr_dalocsum_*")
    batch = settle(sample)
    rows = [row for row in report_rows(batch, "energy") if row["line"] == "energy.day_ahead"]
    totals = [str(sum(row[column] for row in rows)) for column in ("energy", "congestion", "loss")]
    assert totals == ["1246201.52", "50397.59", "2295.26"]
    with open_source(sample) as source:
        assert not reconcile(batch, read_statements(source), Decimal(0)).discrepancies
