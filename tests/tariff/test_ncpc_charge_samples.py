"""Given the inputs in ISO-NE's two sample summaries, the engine gives their charges to within a cent."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from tallywatt.analysis.reports import report
from tallywatt.engine.batch import Batch
from tallywatt.events.calendar import day_named, eastern, hour_start
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event

REPORTS = Path(__file__).parents[3] / "shared" / "isone" / "reports"
DAY = "2023-07-05"
CENT = Decimal("0.01")

pytestmark = pytest.mark.skipif(not REPORTS.exists(), reason="ISO-NE's sample reports are not part of the project")


def section(sample, heading):
    """The rows of the first section that has this column."""
    (path,) = REPORTS.glob(f"sr_{sample}ncpcstlmntsum*")
    lines = list(csv.reader(path.read_text().splitlines()))
    first = next(index for index, line in enumerate(lines) if line[0] == "H" and heading in line)
    last = next(index for index in range(first + 2, len(lines)) if lines[index][0] != "D")
    assert last > first + 2
    return [dict(zip(lines[first], line, strict=False)) for line in lines[first + 2 : last]]


def size(row, column):
    return abs(Decimal(row[column] or 0))


def obligation(name, market, mw, location="4008", **fields):
    mw = [str(each) for each in [*mw, *[0] * 24][:24]]
    return event(name, participant="P", location=location, market=market, start="00:00", mw=mw, **fields)


def load(market, total, storage, **fields):
    return [
        obligation("load_obligation_reported", market, [total - storage], **fields),
        obligation("load_obligation_reported", market, [storage], kind="storage_dard", **fields),
    ]


def published(figure, credits, quantity, **fields):
    return event("pool_figure_published", figure=figure, period=DAY, credits=credits, quantity=quantity, **fields)


def charged(events, figure):
    return sum(line.amount for line in Batch(RULES, events).lines() if line.line == f"ncpc_charge.{figure}")


def test_day_ahead_economic_and_storage():
    (row,) = section("da", "Pool Asset Day-Ahead Economic NCPC Credits")
    events = load(
        "day_ahead",
        size(row, "Participant Day-Ahead Load Obligation for Charge Allocation"),
        size(row, "Participant Day-Ahead Dispatchable ARD Load Obligation Reduction MW"),
    )
    for figure, credits, quantity, charge in (
        (
            "day_ahead_economic",
            "Pool Asset Day-Ahead Economic NCPC Credits",
            "Pool Day-Ahead Load Obligation for Charge Allocation",
            "Participant Day-Ahead Economic NCPC Charge",
        ),
        (
            "day_ahead_storage",
            "Pool DARD Day-Ahead Economic NCPC Credits",
            "Pool Day-Ahead NCPC Load Obligation",
            "Participant DARD Day-Ahead Economic NCPC Charge",
        ),
    ):
        pool = published(figure, size(row, credits), size(row, quantity))
        assert abs(charged([*events, pool], figure) - Decimal(row[charge])) <= CENT


@pytest.mark.parametrize(
    ("sample", "figure", "credits", "charge"),
    [
        ("da", "day_ahead", "Pool Asset Day-Ahead LSCPR NCPC Credits", "Participant Day-Ahead LSCPR NCPC Charge"),
        ("rt", "real_time", "Pool Real-Time LSCPR NCPC Credits", "Participant Real-Time LSCPR NCPC Charge"),
    ],
)
def test_second_contingency(sample, figure, credits, charge):
    figure += "_second_contingency"
    for row in section(sample, credits):
        region = row["Reliability Region"]
        total = size(row, "Participant Real-Time Load Obligation for Charge Allocation")
        storage = size(row, "Participant Real-Time Dispatchable ARD Load Obligation Reduction MW")
        quantity = size(row, "Pool Real-Time LSCPR NCPC Load Obligation")
        events = [
            *load("real_time", total, storage, load_zone=region),
            published(figure, size(row, credits), quantity, region=region),
        ]
        assert abs(charged(events, figure) - Decimal(row[charge])) <= CENT


@pytest.mark.parametrize(
    ("figure", "name", "storage", "quantity"),
    [
        (
            "audit",
            "Real-Time Generator Performance Audit",
            "Participant Real-Time Dispatchable ARD Load Obligation Reduction MW",
            "Pool Real-Time Generator Performance Audit NCPC Load Obligation",
        ),
        ("posturing", "Posturing", "Participant Dispatchable ARD MW", "Pool Real-Time Postured NCPC Load Obligation"),
        (
            "rapid_response",
            "Rapid Response Pricing Opportunity Cost",
            "Participant Real-Time Dispatchable ARD Load Obligation Reduction MW",
            "Pool Rapid Response Pricing Opportunity Cost Load NCPC Obligation",
        ),
        (
            "lost_opportunity",
            "Dispatch Lost Opportunity Cost",
            "Participant Real-Time Dispatchable ARD Load Obligation Reduction MW",
            "Pool Dispatch Lost Opportunity Cost Load NCPC Obligation",
        ),
    ],
)
def test_pools_on_real_time_load(figure, name, storage, quantity):
    (row,) = section("rt", f"Pool {name} NCPC Credits")
    (charge,) = (value for column, value in row.items() if column.endswith("NCPC Charge"))
    events = [
        *load(
            "real_time", size(row, "Participant Real-Time Load Obligation for Charge Allocation"), size(row, storage)
        ),
        published(figure, size(row, f"Pool {name} NCPC Credits"), size(row, quantity)),
    ]
    assert abs(charged(events, figure) - Decimal(charge)) <= CENT


@pytest.mark.parametrize(("direction", "side"), [("IMPORT", "Load"), ("EXPORT", "Generation")])
def test_external_node_hours(direction, side):
    rows = [row for row in section("da", "External Node ID") if row["NCPC Credit Type"] == direction]
    figure, node = f"day_ahead_{direction.lower()}", rows[0]["External Node ID"]
    hours = {eastern(hour_start(day_named(DAY), row["Trading Interval"])): row for row in rows}
    own = {hour.hour: size(row, f"Participant Day-Ahead {side} Obligation") for hour, row in hours.items()}
    events = [
        event("external_node_mapped", location=node, first_day=DAY, ties=[{"region": "4001"}]),
        obligation(f"{side.lower()}_obligation_reported", "day_ahead", [own.get(hour, 0) for hour in range(24)], node),
    ]
    for hour, row in hours.items():
        pool = size(row, "Pool Day-Ahead Economic NCPC Credits"), size(row, f"Pool Day-Ahead {side} Obligation")
        events.append(published(figure, *pool, location=node, hour=hour))
    ours = {
        row["hour"]: row["charge"] for row in report(Batch(RULES, events), "charges") if row["line"].endswith(figure)
    }
    theirs = {hour: Decimal(row["Participant Day-Ahead Economic NCPC Charge"]) for hour, row in hours.items()}
    assert ours == {hour: charge for hour, charge in theirs.items() if charge}


def test_hourly_deviations_add_up_to_the_samples():
    """The sample's deviation charge does not follow from its own figures, but its quantities do."""
    (day,) = section("rt", "Pool Real-Time Economic NCPC Credits")
    hours = section("rt", "Participant Real-Time Import Deviation")
    # The sample counts load as negative, so a positive deviation is load below its schedule.
    below = [Decimal(row["Participant Real-Time Load Obligation Deviation"]) for row in hours]
    dard = [Decimal(row["Participant Dispatchable Asset Related Demand Deviation Adjustment MW"]) for row in hours]
    imports = [Decimal(row["Participant Real-Time Import Deviation"]) for row in hours]
    events = [
        obligation("load_obligation_reported", "day_ahead", [500] * 24),
        obligation("load_obligation_reported", "real_time", [500 - a + b for a, b in zip(below, dard, strict=True)]),
        obligation("load_obligation_reported", "day_ahead", [100] * 24, kind="storage_dard"),
        obligation("load_obligation_reported", "real_time", [100 - mw for mw in dard], kind="storage_dard"),
        obligation("generation_obligation_reported", "day_ahead", [100] * 24, "4010"),
        obligation("generation_obligation_reported", "real_time", [100 + mw for mw in imports], "4010"),
    ]
    (ours,) = (
        row for row in report(Batch(RULES, events), "charges") if row["line"] == "ncpc_charge.real_time_economic"
    )
    load_mwh = size(day, "Participant Real-Time NCPC Load Obligation Deviation")
    import_mwh = size(day, "Participant Real-Time NCPC Import Deviation")
    assert abs(ours["quantity"] - load_mwh - import_mwh) < Decimal("1e-6")
