"""A generator that is owed a known commitment credit, as events in their JSON form."""

import json

from tallywatt.events.codec import encode
from tests.support.scenarios import event


def fields(kind, **given):
    return json.loads(encode(event(kind, **given)), parse_float=str)


def price(lmp, **more):
    return fields("price_posted", location="4000", market="real_time", start="14:00", lmp=[f"{lmp} x 12"], **more)


def one_hour_run(resource="G1", participant="P1"):
    """III.F.2.2.2.5: start-up 1,000 + 60 MW x $50 = 4,000, against 60 MW x the price. At $40 that leaves 1,600."""
    offer = {"eco_min_mw": 60, "eco_max_mw": 60, "blocks": [{"mw": 60, "price": 50}], "start_up_fee": 1000}
    return [
        fields("resource_registered", resource=resource, participant=participant),
        fields("offer_submitted", resource=resource, market="real_time", start="00:00", end="24:00", **offer),
        fields("commitment_issued", resource=resource, commitment="c1", start="14:00", end="15:00"),
        fields("dispatch_instructed", resource=resource, start="14:00", mw=["60 x 12"]),
        fields("meter_read", resource=resource, start="14:00", mw=["60 x 12"]),
    ]


def credits(client):
    """The commitment credits, as (participant, period, amount, status)."""
    return [(p.participant, p.period, str(p.amount), p.status) for p in client.positions(line="ncpc.commitment")]


def write_lines(path, events):
    path.write_text("".join(json.dumps(one) + "\n" for one in events))
    return path
