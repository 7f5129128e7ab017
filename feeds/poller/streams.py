"""What the poller asks for, and for how long each day or month can still change."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from urllib.parse import quote

from tallywatt.events.calendar import HOUR, INTERVAL, Day, day_on
from tallywatt.feeds.isone.webservices import NCPC_TYPES


@dataclass(frozen=True, slots=True)
class Period:
    first: Day
    last: Day


@dataclass(frozen=True, slots=True)
class Stream:
    """One path, asked for period after period."""

    path: str  # With {day} or {month} in it.
    open_days: int  # For how long after its end a period is asked for again, to catch corrections.
    lead_days: int = 0  # 1 if tomorrow is published today; -1 if a day is published only after it has ended.
    step: int | None = None  # The length of its intervals, if a whole reply has every one of them.
    live: bool = False  # Whether today's reply grows from one pass to the next.
    needed: bool = False  # Whether an empty reply means "not yet", and not "none".
    rare: bool = False  # Whether most periods have no records, which the service may answer with 404.
    since: date = date.min  # The first day of its market.

    def periods(self, first: Day, today: Day) -> Iterator[Period]:
        day = first if first.date >= self.since else day_on(self.since)
        while day <= today.plus(self.lead_days):
            days = day.month.days if "{month}" in self.path else [day]
            yield Period(days[0], days[-1])
            day = days[-1].plus(1)

    def path_for(self, period: Period) -> str:
        digits = period.first.name.replace("-", "")
        return self.path.format(day=digits, month=digits[:6])


# Final real-time prices can take five business days (III.2.9A), and ten days cover those over any holiday.
FEEDS = {
    "prices": (
        Stream("/hourlylmp/da/final/day/{day}/location/{location}", 7, lead_days=1, step=HOUR, needed=True),
        Stream("/fiveminutelmp/prelim/day/{day}/location/{location}", 1, live=True),
        Stream("/fiveminutelmp/final/day/{day}/location/{location}", 10, lead_days=-1, step=INTERVAL, needed=True),
    ),
    "reserves": (
        Stream("/fiveminutereserveprice/prelim/day/{day}", 1, live=True),
        Stream("/fiveminutereserveprice/final/day/{day}", 10, lead_days=-1, step=INTERVAL, needed=True),
    ),
    "hourly-reserves": (Stream("/hourlyfinalreserveprice/day/{day}", 10, lead_days=-1, step=HOUR, needed=True),),
    "ancillary": tuple(
        Stream(f"/{name}/day/{{day}}", 7, lead_days=1, step=HOUR, needed=True, since=date(2025, 3, 1))
        for name in ("daasreservedata", "daasstrikeprices")
    ),
    "regulation": (
        Stream("/fiveminutercp/prelim/day/{day}", 1, live=True),
        Stream("/fiveminutercp/final/day/{day}", 10, lead_days=-1, step=INTERVAL, needed=True),
    ),
    "scarcity": (
        Stream("/capacityscarcitycondition/day/{day}", 10, live=True, rare=True),
        Stream("/fiveminutesystemload/day/{day}", 1, live=True),
        Stream("/performancescore/prelim/month/{month}", 20, rare=True),
        Stream("/performancescore/final/month/{month}", 180, rare=True),
    ),
    "ncpc": tuple(
        Stream(f"/ncpc/{kind}/day/{{day}}", 14, -1, needed=kind == "economic", rare=kind != "economic")
        for kind in NCPC_TYPES
    ),
}


def streams_for(feeds: Iterable[str], locations: Sequence[str]) -> list[Stream]:
    """With the live streams first, so that a long backfill does not hold them up, and the rare ones last."""
    streams: dict[Stream, None] = {}
    for stream in (stream for feed in feeds for stream in FEEDS[feed]):
        for location in locations if "{location}" in stream.path else [""]:
            streams[replace(stream, path=stream.path.replace("{location}", quote(location, safe="")))] = None
    return sorted(streams, key=lambda stream: (not stream.live, stream.rare))
