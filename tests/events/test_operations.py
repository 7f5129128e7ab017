import pickle

import msgspec
import pytest

from tallywatt.events.codec import Decoded, decode, encode
from tests.support.scenarios import event

SPAN = {"resource": "G1", "start": "14:00", "end": "15:00"}
OWNED = {"resource": "G1", "start": "00:00"}
STARTED = {"resource": "G1", "scheduled_at": "14:00"}


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        ("ownership_assigned", {**OWNED, "owners": [{"participant": "A", "share": "1.01"}]}, "more than 1"),
        ("ownership_assigned", {**OWNED, "owners": [{"participant": "A", "share": "-0.1"}]}, "negative"),
        ("ownership_assigned", {**OWNED, "owners": [{"participant": "A", "share": "0.1"}] * 2}, "listed twice"),
        ("resource_started", {**STARTED, "released_at": "+1 14:05"}, "more than a day"),
        ("resource_started", {**STARTED, "synchronized_at": "14:10", "released_at": "14:05"}, "is before"),
        ("resource_tripped", {**SPAN, "end": "14:00"}, "not after"),
        ("resource_postured", {**SPAN, "available_mwh": "-1"}, "negative"),
        ("offer_adjusted", {**SPAN, "market": "real_time", "cause": "mitigation", "no_load_fee": "-1"}, "negative"),
        ("reserve_price_posted", {"location": "7000", "start": "14:00", "price": ["-1"]}, "negative"),
    ],
)
def test_bad_events_say_why(kind, fields, cause):
    with pytest.raises(msgspec.ValidationError, match=cause):
        event(kind, **fields)


@pytest.mark.parametrize("given", [{}, {"condensing_price": "0"}])
def test_an_offer_to_condense_for_nothing_stays_apart_from_none_in_a_log(given):
    limits = {"eco_min_mw": 0, "eco_max_mw": 0, "blocks": []}
    offer = event("offer_submitted", resource="G1", market="day_ahead", start="00:00", end="24:00", **limits, **given)
    assert decode(encode(offer)).offers_to_condense() == bool(given)
    assert pickle.loads(pickle.dumps(Decoded([offer])))[0].offers_to_condense() == bool(given)
