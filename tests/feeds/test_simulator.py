from collections import Counter, defaultdict
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise, takewhile

import pytest
from click.testing import CliRunner

from tallywatt.cli.main import main
from tallywatt.events.calendar import INTERVAL, day_on, hour_of, instant
from tallywatt.events.catalog.capacity import CapacityObligationAcquired, ScarcityFlagged
from tallywatt.events.catalog.control import ClockTicked
from tallywatt.events.catalog.instructions import DayAheadCleared, DispatchInstructed
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.catalog.pricing import RapidResponseFlagged
from tallywatt.events.catalog.readings import MeterRead, PricePosted
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.codec import decode, encode
from tallywatt.feeds.simulator import DEFAULT_START, simulate


@pytest.fixture(scope="module")
def market():
    return list(simulate(40, seed=1))


def of(kind, events):
    return [event for event in events if isinstance(event, kind)]


def test_a_seed_fixes_the_events():
    first, again, other = ([encode(event) for event in simulate(3, seed=seed)] for seed in (1, 1, 2))
    assert first == again
    assert first != other


def test_events_are_valid_and_in_order_of_arrival(market):
    assert [decode(encode(event)) for event in market] == market
    assert all(earlier.recorded_at <= later.recorded_at for earlier, later in pairwise(market))


def test_a_tick_follows_each_burst(market):
    now, priced = None, Counter()
    for event in market[:-1]:
        if isinstance(event, PricePosted) and event.market == "real_time":
            priced[instant(event.start)] += 1
        elif isinstance(event, ClockTicked):
            if now is not None:
                assert instant(event.at) == now + INTERVAL
                assert priced[now] == 3 * 40
            now = instant(event.at)
    assert now == day_on(DEFAULT_START).end
    assert instant(market[-1].at) > day_on(date(2025, 6, 30)).end


@pytest.mark.parametrize("resources", [1, 2, 9, 15, 41])
def test_there_are_three_locations_for_each_resource(resources):
    events = list(takewhile(lambda event: not isinstance(event, ClockTicked), simulate(resources)))
    assert len({event.resource for event in of(ResourceRegistered, events)}) == resources
    assert len({event.location for event in of(PricePosted, events)}) == 3 * resources


def test_readings_come_singly_and_some_are_late_or_corrected(market):
    reads, prices = of(MeterRead, market), of(PricePosted, market)
    assert {len(event.values()) for event in reads + prices} == {1}
    assert {(read.quality, read.minutes) for read in reads} == {("telemetry", 5), ("revenue", 5), ("revenue", 60)}
    assert any(read.quality == "telemetry" and read.recorded_at - read.start > timedelta(minutes=5) for read in reads)
    assert any(read.revision for read in reads)
    by_quality = defaultdict(set)
    for price in prices:
        by_quality[price.quality].add((price.location, price.market, price.start))
    assert set() < by_quality["preliminary"] < by_quality["final"]


def test_dispatch_is_in_merit_order(market):
    """A generator that runs takes every block below its price and none above, but for the few that are held.

    Rapid response pricing sets the price apart from the dispatch on purpose, so its intervals are left out.
    """
    where = {e.resource: e.location for e in of(ResourceRegistered, market) if e.kind == "generator"}
    prices = {(e.location, e.market, e.start): e.lmp[0] for e in of(PricePosted, market) if e.quality == "final"}
    rapid = {event.start for event in of(RapidResponseFlagged, market)}
    offers = {
        (offer.resource, offer.market, hour): offer
        for offer in of(OfferSubmitted, market)
        for hour in range(instant(offer.start), instant(offer.end), 3600)
    }
    for kind, name, allowed in ((DayAheadCleared, "day_ahead", 0), (DispatchInstructed, "real_time", 0.03)):
        running = [event for event in of(kind, market) if event.resource in where and event.mw[0]]
        running = [event for event in running if name == "day_ahead" or event.start not in rapid]
        out_of_merit = 0
        for event in running:
            hour = hour_of(instant(event.start))
            offer = offers.get((event.resource, name, hour)) or offers[event.resource, "day_ahead", hour]
            price = prices[where[event.resource], name, event.start]
            least = max(offer.eco_min_mw, sum(block.mw for block in offer.blocks if block.price < price))
            most = max(offer.eco_min_mw, sum(block.mw for block in offer.blocks if block.price <= price))
            out_of_merit += not least <= event.mw[0] <= most
        assert len(running) > 200
        assert out_of_merit <= allowed * len(running)


def test_the_first_evening_is_scarce(market):
    flags = [flag for flag in of(ScarcityFlagged, market) if flag.revision]  # The ratio follows as a revision.
    hub = {e.start: e.lmp[0] for e in of(PricePosted, market) if (e.location, e.market) == ("4000", "real_time")}
    assert len(flags) >= 12
    assert all(17 <= flag.start.hour <= 20 and Decimal("0.7") < flag.balancing_ratio < Decimal("1.1") for flag in flags)
    assert {start for start, price in hub.items() if price > 1000} == {flag.start for flag in flags}


@pytest.mark.parametrize(("start", "intervals"), [(date(2025, 3, 9), 276), (date(2025, 11, 2), 300)])
def test_clock_changes(start, intervals):
    reads = [read for read in of(MeterRead, simulate(1, start=start)) if read.quality == "telemetry"]
    assert len({instant(read.start) for read in reads}) == len(reads) == intervals


def test_each_month_has_its_obligations():
    events = simulate(1, days=2, start=date(2025, 5, 31))
    assert {event.month for event in of(CapacityObligationAcquired, events)} == {"2025-05", "2025-06"}


def test_the_command_writes_json_lines():
    result = CliRunner().invoke(main, ["simulate", "--resources", "2", "--seed", "5", "--start", "2024-01-16"])
    assert result.stdout_bytes.splitlines() == [encode(event) for event in simulate(2, 1, 5, date(2024, 1, 16))]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--resources", "0"], "--resources"),
        (["--start", "1999-01-01"], "on or after"),
        (["--days", "99999999999"], "end before"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    result = CliRunner().invoke(main, ["simulate", *arguments])
    assert result.exit_code == 2
    assert cause in result.stderr
