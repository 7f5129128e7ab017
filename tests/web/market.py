"""A small synthetic market on a real server, with a token for each kind of user.

Two generators run 60 MW from 14:00 to 15:00 at $40/MWh, so each earns 2,400, and ten minutes are scarce at a
balancing ratio of 0.8 and $3,500/MWh.

    ours      G1           commitment   60 x 50 + 120 + 2,400 - 2,400           =   3,120.00
                           performance  (60 - 0.8 x 100) x 3,500 x 2 / 12       = -11,666.67
                           base         100 MW x 1,000 x 2                      = 200,000.00
    rival-co  secret-unit  commitment   60 x 77.77 + 120 + 4,321 - 2,400        =   6,707.20
                                        three quarters of it                    =   5,030.40
                           performance  (60 - 0.8 x 51) x 3,500 x 2 / 12        =  11,200.00
    partner   secret-unit  commitment   the other quarter                       =   1,676.80
"""

import json
from contextlib import contextmanager
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import urlencode

from ops.stack import Stack
from tallywatt.web.tokens import issue

DAY, MONTH = "2023-07-05", "2023-07"
HOSTILE_NAME = '=1+1<img src=x onerror="document.title=1">'
LEADS_SECRETS = ("77.77", "4321", "4,321", "Secret Station")
RIVALS_SECRETS = (
    *LEADS_SECRETS,
    "secret-node",
    "rival-co",
    "secret-unit",
    "partner",
    "5030.4",
    "5,030.4",
    "1676.8",
    "11200",
    "11,200",
)
_USERS = {
    "admin": (True, ()),
    "reader": (False, ()),
    "ours": (True, ("ours",)),
    "partner": (True, ("partner",)),
}


def at(time, day=DAY):
    return f"{day}T{time}:00-04:00"


def event(kind, /, **fields):
    return {"type": kind, **fields}


def registered(resource, participant, **fields):
    place = {"kind": "generator", "location": "4000", "load_zone": "4008", "capacity_zone": "8500"}
    start = at("00:00", "2023-06-01")
    return event(
        "resource_registered", resource=resource, participant=participant, **{**place, "start": start, **fields}
    )


def reading(resource, mw, time="14:00", **fields):
    return event("meter_read", resource=resource, start=at(time), mw=mw, **fields)


def running(resource, location="4000", price=50, start_up_fee=2400, day=DAY):
    hour = {"resource": resource, "start": at("14:00", day)}
    blocks = [{"mw": 60, "price": price}]
    terms = {"eco_min_mw": 60, "eco_max_mw": 60, "blocks": blocks, "start_up_fee": start_up_fee, "no_load_fee": 120}
    return [
        event("offer_submitted", **hour, end=at("15:00", day), market="real_time", **terms),
        event("commitment_issued", **hour, end=at("15:00", day), commitment=day),
        event("dispatch_instructed", **hour, mw=[60] * 12),
        event("meter_read", **hour, mw=[60] * 12),
        event("price_posted", location=location, market="real_time", start=at("14:00", day), lmp=[40] * 12),
    ]


def obligation(resource, mw):
    return event("capacity_obligation_acquired", resource=resource, obligation="fca", month=MONTH, mw=mw, price=2)


def lower_price(location="4000"):
    """A correction of the price to $30, which adds 60 x 10 = 600 to the commitment credit there."""
    return event("price_posted", location=location, market="real_time", start=at("14:00"), lmp=[30] * 12, revision=1)


MARKET = [
    registered("G1", "ours", name=HOSTILE_NAME, subaccount="north"),
    registered("secret-unit", "rival-co", name="Secret Station", location="secret-node"),
    *running("G1"),
    *running("secret-unit", "secret-node", "77.77", 4321),
    event(
        "ownership_assigned",
        resource="secret-unit",
        start=at("00:00"),
        owners=[{"participant": "rival-co", "share": "0.75"}, {"participant": "partner", "share": "0.25"}],
    ),
    obligation("G1", 100),
    obligation("secret-unit", 51),
    event("capacity_auction_cleared", period="2023-24", capacity_zone="8500", starting_price=13, clearing_price=2),
    event("scarcity_flagged", condition="minimum_total", start=at("14:30"), end=at("14:40"), balancing_ratio="0.8"),
]


class Reply(NamedTuple):
    status: int
    headers: object
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


def json_lines(events):
    return "\n".join(one if isinstance(one, str) else json.dumps(one) for one in events).encode()


class Server:
    def __init__(self, stack, tokens=None):
        self.stack, self.tokens, self.url = stack, tokens or {}, stack.url

    @contextmanager
    def opened(self, path, user="admin", body=None, headers=None, **query):
        """A GET, or a POST if there is a body: bytes, or a value to send as JSON."""
        given = {"Authorization": f"Bearer {self.tokens[user]}"} if user in self.tokens else {}
        content = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        connection = HTTPConnection("127.0.0.1", self.stack.port, timeout=60)
        try:
            method = "GET" if body is None else "POST"
            connection.request(method, f"{path}?{urlencode(query, doseq=True)}", content, given | (headers or {}))
            yield connection.getresponse()
        finally:
            connection.close()

    def call(self, path, user="admin", body=None, headers=None, **query):
        with self.opened(path, user, body, headers, **query) as response:
            endless = response.headers.get_content_type() == "text/event-stream"
            return Reply(response.status, response.headers, response.read1() if endless else response.read())

    def json(self, path, user="admin", body=None, **query):
        reply = self.call(path, user, body, **query)
        assert reply.status == 200, reply.body
        return reply.json

    def publish(self, *events):
        """Return once they are settled."""
        receipt = self.json("/api/events", body=json_lines(events))
        assert self.json("/api/statement", wait=60, limit=1)["caught_up"]
        return receipt


@contextmanager
def serving(folder, events=MARKET, scope="portfolio", tokens=True):
    issued = {user: issue(user, *rights) for user, rights in _USERS.items() if tokens}
    (folder / "tokens").write_text("".join(f"{grant.entry}\n" for _, grant in issued.values()))
    options = ["--no-clock", "--scope", scope, *(["--tokens-file", str(folder / "tokens")] if tokens else [])]
    with Stack(folder, options=options) as stack:
        server = Server(stack, {user: secret for user, (secret, _) in issued.items()})
        assert not server.publish(*events)["rejected"]
        yield server
