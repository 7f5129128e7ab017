"""Load-serving entities, who pay for NCPC and for capacity."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from random import Random
from typing import Literal

from tallywatt.events.base import Event
from tallywatt.events.calendar import HOUR, Instant, Month, eastern
from tallywatt.events.catalog.capacity_load import PeakContributionAssigned
from tallywatt.events.catalog.load import LoadObligationReported, NetworkLoadReported
from tallywatt.events.fields import Market
from tallywatt.feeds.simulator.exact import thousandths
from tallywatt.feeds.simulator.fleet import Fleet
from tallywatt.feeds.simulator.grid import Zone
from tallywatt.feeds.simulator.outbox import Outbox
from tallywatt.feeds.simulator.weather import Weather, hourly_means

UTILITY = "commonwealth-wires"  # Serves the load that chose no supplier, and is every zone's Transmission Customer.
_SHARES = {UTILITY: 0.55, "beacon-retail": 0.30, "hearthside-electric": 0.15}
_FINAL_DELAY = 2 * HOUR
MONTHLY_PEAK = 0.8  # Of the fleet's firm capacity.


@dataclass(frozen=True)
class Account:
    """One participant's share of the whole load, in one zone."""

    participant: str
    zone: Zone
    share: float


def accounts(fleet: Fleet) -> list[Account]:
    total = sum(zone.load_share for zone in fleet.zones)
    return [
        Account(participant, zone, share * zone.load_share / total)
        for participant, share in _SHARES.items()
        for zone in fleet.zones
    ]


def monthly_events(fleet: Fleet, month: Month, at: datetime) -> Iterator[Event]:
    for account in accounts(fleet):
        peak_mw = fleet.firm_mw * MONTHLY_PEAK * account.share
        yield PeakContributionAssigned(
            participant=account.participant,
            load=f"{account.participant}-{account.zone.name.lower()}",
            capacity_zone=account.zone.capacity_zone,
            month=month.name,
            mw=thousandths(peak_mw),
            earlier_mw=thousandths(peak_mw),
            recorded_at=at,
        )
        if account.participant == UTILITY:
            mw = thousandths(peak_mw / _SHARES[UTILITY])
            yield NetworkLoadReported(
                participant=UTILITY, region=account.zone.name, month=month.name, mw=mw, recorded_at=at
            )


def send_load(fleet: Fleet, weather: Weather, cleared_at: Instant, outbox: Outbox, rng: Random) -> None:
    """Each buys about its forecast day-ahead. Its real load is estimated as each hour ends, and metered later."""
    hours = list(zip(weather.day.hours, weather.forecast_mw, hourly_means(weather.load_mw), strict=True))
    for account in accounts(fleet):
        hedge = rng.uniform(0.93, 1.03)
        for hour, forecast_mw, load_mw in hours:
            end, estimate_mw = hour + HOUR, load_mw * rng.uniform(0.99, 1.01)
            outbox.send(_obligation(account, "day_ahead", hour, forecast_mw * hedge, "final", cleared_at))
            outbox.send(_obligation(account, "real_time", hour, estimate_mw, "preliminary", end))
            outbox.send(_obligation(account, "real_time", hour, load_mw, "final", end + _FINAL_DELAY))


def _obligation(
    account: Account,
    market: Market,
    hour: Instant,
    pool_mw: float,
    quality: Literal["preliminary", "final"],
    at: Instant,
) -> Event:
    return LoadObligationReported(
        participant=account.participant,
        location=account.zone.name,
        load_zone=account.zone.name,
        market=market,
        start=eastern(hour),
        mw=(thousandths(pool_mw * account.share),),
        quality=quality,
        recorded_at=eastern(at),
    )
