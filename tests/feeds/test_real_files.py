"""ISO-NE's own files, which may not be redistributed and so are not part of the project."""

import csv
import gzip
from decimal import Decimal
from pathlib import Path

import pytest

from tallywatt.feeds.files import read_events
from tests.feeds.samples import by_time

REAL = Path(__file__).parents[3] / "shared" / "isone"

pytestmark = pytest.mark.skipif(not REAL.is_dir(), reason="ISO-NE's real files are not here")


@pytest.mark.parametrize("path", sorted(REAL.glob("offers/hb*20250624*")), ids=lambda path: path.name)
def test_an_offer_file_gives_every_hour_of_every_asset(path):
    with gzip.open(path, "rt") as lines:
        eco_max = [Decimal(row[7]) for row in csv.reader(lines) if row[0] == "D"]
    hours = [offer.eco_max_mw for event in read_events(path) for offer in event.values()]
    assert sorted(hours) == sorted(eco_max)


def test_a_copy_saved_by_a_spreadsheet_gives_the_same_events():
    names = ("hbrealtimeenergyoffer", "resaved_by_a_spreadsheet")
    original, copy = (list(read_events(REAL / "offers" / f"{name}_20250625.csv.gz")) for name in names)
    assert original == copy
    assert {event.market for event in original} == {"real_time"}


def test_the_eia_year_has_both_clock_changes():
    [path] = REAL.glob("prices/eia_*")
    events = list(read_events(path))
    hours = {event.start.date().isoformat(): len(event.lmp) for event in events}
    assert (hours["2024-03-10"], hours["2024-11-03"]) == (23, 25)
    with gzip.open(path, "rt") as lines:
        assert list(by_time(events).values()) == [Decimal(row[5]) for row in list(csv.reader(lines))[4:]]


def test_the_hub_table_has_both_markets_for_five_days():
    [path] = REAL.glob("prices/hub_*")
    days = [(event.location, event.market, len(event.lmp)) for event in read_events(path)]
    assert days == [("4000", "day_ahead", 24)] * 5 + [("4000", "real_time", 24)] * 5


def test_the_saved_replies():
    current = list(read_events(REAL / "webservices" / "fiveminutelmp_current.json"))
    assert {event.location for event in current} >= {str(location) for location in range(4000, 4009)}
    assert {event.quality for event in current} == {"preliminary"}
    assert list(read_events(REAL / "webservices" / "fifteenminutelmp_final_current.json")) == []


def test_the_auction_list_gives_each_zones_clearing_price():
    path = REAL / "reference" / "fca_clearing_prices.csv"
    with path.open() as lines:
        listed = [Decimal(row[6]) for row in csv.reader(lines) if row[0].isdigit() and row[5] != "new"]
    events = list(read_events(path))
    assert [event.clearing_price for event in events] == listed
    assert (events[0].period, events[0].capacity_zone, events[0].starting_price) == ("2010-11", "8500", None)
