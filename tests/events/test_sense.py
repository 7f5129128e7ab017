import itertools
import re

import pytest
from msgspec import inspect

from tallywatt.client import BadInput, settle
from tallywatt.engine.batch import Batch
from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.events.codec import encode
from tallywatt.events.sense import BOUNDS
from tallywatt.tariff.intake import accept, admit
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event

HOUR = {"start": "17:00", "end": "18:00"}
LOAD = {"participant": "P1", "location": "4004", "start": "00:00"}
OFFER = {"resource": "G", "market": "day_ahead", "eco_min_mw": 1, "eco_max_mw": 9, **HOUR}
OFFER["blocks"] = [{"mw": 9, "price": 60}]
ENROLLED = {"resource": "D", "participant": "P", "period": "2023-24", "measure": "on_peak", "icr_mw": 1}
AUCTION = {"period": "2023-24", "capacity_zone": "8500"}
SENSELESS = [
    ("balancing_ratio", event("scarcity_flagged", condition="ten_minute", balancing_ratio=85, **HOUR)),
    (
        "balancing_ratio",
        event(
            "reserve_constraint_priced", condition="ten_minute", start="17:00", price=[1, 1], balancing_ratio=[1, 85]
        ),
    ),
    ("mw", event("load_obligation_reported", market="real_time", mw=[0, -50], **LOAD)),
    ("mw", event("load_obligation_reported", market="day_ahead", mw=[50, -50], **LOAD)),
    ("mw", event("generation_obligation_reported", market="day_ahead", mw=[-5], **LOAD)),
    ("mw", event("meter_read", resource="G", start="17:00", mw=[95000])),
    ("mw", event("system_load_measured", start="17:00", mw=[-21000])),
    ("lmp", event("price_posted", location="4000", market="real_time", start="17:00", lmp=[40, 4000000])),
    ("mw", event("offer_submitted", **{**OFFER, "blocks": [{"mw": 90000, "price": 60}]})),
    ("claim_10_mw", event("offer_submitted", claim_10_mw=-5, **OFFER)),
    ("price", event("capacity_obligation_acquired", resource="G", obligation="a", month="2023-07", mw=9, price=2500)),
    ("clearing_price", event("capacity_auction_cleared", starting_price=2, clearing_price=13, **AUCTION)),
    ("loss_percent", event("demand_resource_enrolled", peak_forecast_mw=1, loss_percent="0.08", **ENROLLED)),
    ("price", event("reserve_constraint_priced", condition="ten_minute", start="17:00", price=[-1500])),
    ("price", event("capacity_obligation_acquired", resource="G", obligation="a", month="2023-07", mw=9, price=-2)),
    ("charge_rates", event("capacity_charges_published", capacity_zone="8500", month="2023-07", charge_rates=-3)),
    ("high_f", event("temperature_measured", day="2024-01-09", high_f=265, low_f=10)),
    ("issued_at", event("commitment_issued", resource="G", commitment="c", issued_at="+1 09:00", **HOUR)),
]


@pytest.mark.parametrize(("field", "senseless"), SENSELESS)
def test_a_new_event_is_refused_and_one_in_a_log_stays(field, senseless):
    with pytest.raises(BadInput, match=f"event 1: field `{field}`"):
        settle(senseless)
    assert admit(encode(senseless)) == senseless


def test_an_export_and_a_retraction_get_in():
    flag = {"condition": "ten_minute", "balancing_ratio": 85, **HOUR}
    for envelope in ({"logged_at": "19:00"}, {"retracted": "true"}):
        sent = event("scarcity_flagged", **flag, **envelope)
        assert accept(encode(sent)) == sent


def test_a_sunny_hour_of_net_supply_is_load():
    sunny = event("load_obligation_reported", market="real_time", mw=[5, -1, 5], **LOAD)
    assert accept(encode(sunny)) == sunny


def test_every_bound_names_a_field():
    names = set()
    for kind in map(inspect.type_info, EVENT_TYPES):
        names.update(f"{kind.tag}.{field.name}" for field in kind.fields)
    spelled = repr(inspect.multi_type_info(EVENT_TYPES))
    assert [key for key in BOUNDS if key not in names and not re.search(rf"name='(\w+_)?{key}'", spelled)] == []


def performance(*more):
    given = [
        event("resource_registered", resource="G"),
        event("capacity_obligation_acquired", resource="G", obligation="a", month="2023-07", mw=100, price=2),
        event("capacity_auction_cleared", starting_price=13, clearing_price=2, **AUCTION),
        event(
            "stop_loss_balance_opened", resource="G", month="2023-07", performance_payments=0, highest_obligation_mw=100
        ),
    ]
    (line,) = (one for one in Batch(RULES, [*given, *more]).lines() if one.line == "capacity.performance")
    return line


def test_a_line_is_incomplete_until_the_value_in_the_log_is_corrected():
    def flag(ratio, revision=0):
        return event("scarcity_flagged", condition="ten_minute", balancing_ratio=ratio, revision=revision, **HOUR)

    def meter(mw, revision=0):
        return event("meter_read", resource="G", start="17:00", mw=[f"{mw} x 12"], revision=revision)

    for events, words in ([flag(85), meter(95)], "0.85 for 85%"), ([flag("0.85"), meter(95000)], "not kW"):
        (missing,) = performance(*events).quality.missing
        assert words in missing.text and not missing.conflict
    for order in itertools.permutations([flag(85), meter(95000), flag("0.85", 1), meter(95, 1)]):
        line = performance(*order)
        assert (line.amount, line.quality.status) == (35000, "final")  # (95 - 0.85 x 100) MW x $3,500.


def test_a_reading_that_two_events_agree_on_is_sound_in_either_order():
    flag = event("scarcity_flagged", condition="ten_minute", balancing_ratio="0.85", **HOUR)
    sound = event("meter_read", resource="G", start="17:00", mw=["95 x 12"])
    longer = event("meter_read", resource="G", start="17:00", mw=["95 x 12", 95000])
    assert performance(flag, sound, longer) == performance(flag, longer, sound) == performance(flag, sound)
