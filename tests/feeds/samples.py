"""Files in ISO-NE's formats, with invented values, and ways to look at what they give."""

import io
import json
from datetime import UTC, datetime

from tallywatt.events.base import Readings
from tallywatt.feeds.files import events_of
from tallywatt.feeds.source import source_of

LONG_DAY, SHORT_DAY = "11/02/2025", "03/09/2025"
LONG_LABELS = ["01", "02", "02X", *(f"{hour:02}" for hour in range(3, 25))]

OFFER_HEADINGS = (
    "Day,Trading Interval,Masked Lead Participant ID,Masked Asset ID,Must Take Energy,Maximum Daily Energy Available,"
    "Economic Maximum,Economic Minimum,Cold Startup Price,Intermediate Startup Price,Hot Startup Price,No Load Price,"
    "Segment 1 Price,Segment 1 MW,Segment 2 Price,Segment 2 MW,Claim 10,Claim 30,Unit Status"
)
HOURLY_HEADINGS = (
    "Date,Hour Ending,Location ID,Location Name,Location Type,Locational Marginal Price,Energy Component,"
    "Congestion Component,Marginal Loss Component"
)
FIVE_MINUTE_HEADINGS = "Location ID,Local Time,Energy Component,Congestion Component,Loss Component,LMP"


def read(content, name="file"):
    raw = content.encode() if isinstance(content, str) else content
    return list(events_of(source_of(name, io.BytesIO(raw))))


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def by_time(events):
    """Every value of a list of readings, by the start of its interval in UTC, as `06-24 21:00`."""
    values = {}
    for event in events:
        assert isinstance(event, Readings)
        for index, value in enumerate(event.values()):
            at = datetime.fromtimestamp(event.start.timestamp() + index * event.step(), UTC)
            assert f"{at:%m-%d %H:%M}" not in values
            values[f"{at:%m-%d %H:%M}"] = value
    return values


def report(title, filename, day, headings, rows, generated="12/01/2025 06:00:00 EST"):
    comments = [title, f"Filename: {filename}", f"Report for: {day} - {day}", f"Report generated: {generated}"]
    lines = [*(f'"C","{comment}"' for comment in comments), f'"H",{headings}', '"H","Date","String"']
    return "\n".join([*lines, *(f'"D",{row}' for row in rows), f'"T","{len(rows)} lines"'])


def offer_row(hour, day="06/24/2025", daily="0.000", price="20.50", status="ECONOMIC"):
    return f'"{day}","{hour}",1,77,0,{daily},100.000,40.000,3000.00,2000.00,1000.00,50.00,{price},40.000,31.00,50.000,5.000,9.000,{status}'  # noqa: E501


def offers(rows, day="06/24/2025", market="Real-Time", **stamp):
    return report(f"{market} Energy Market Historical Offer Report", "offers.csv", day, OFFER_HEADINGS, rows, **stamp)


def hourly_prices(prices, day="06/24/2025", market="Day-Ahead", filename="prices.csv"):
    rows = [f'"{day}","{hour}","4000",".H.INTERNAL_HUB","HUB",{price},1,2,3' for hour, price in prices]
    return report(f"{market} Energy Market Hourly LMP Report", filename, day, HOURLY_HEADINGS, rows)


def five_minute_prices(rows, day="06/24/2025", filename="lmp_5min_final20250624_00-04.csv"):
    listed = [f"{location},{time}:00,1,2,3,{price}" for location, time, price in rows]
    return report("Five-Minute Locational Marginal Prices", filename, day, FIVE_MINUTE_HEADINGS, listed)


def reply(kind, records):
    return json.dumps({f"{kind}s": {kind: records} if records else ""})


def lmp(begin, total, location="4000"):
    return {"BeginDate": begin, "Location": {"@LocId": location, "$": "A NAME"}, "LmpTotal": total, "LossComponent": 1}


def score(begin, hour, kind, ratio, condition="Minimum Total", location="8500"):
    return {
        "Type": kind,
        "TradingInterval": begin,
        "HourEnd": hour,
        "Location": {"@LocId": location},
        "CapacityScarcityConditionType": condition,
        "BalancingRatio": ratio,
    }
