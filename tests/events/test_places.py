import json

import pytest

from tallywatt.client import settle
from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.events.codec import decode, decode_filed, encode
from tallywatt.events.places import place_fields
from tests.support.scenarios import event, scenarios

START = "2024-06-24T17:00:00-04:00"
NAMES = {"4000": ".H.INTERNAL_HUB", "4001": "9001", "4004": ".Z.CONNECTICUT", "4008": ".R.NEMASS&BOST"}
NAMES |= {"4011": ".I.ROSETON 345 1", "8500": "Rest-of-Pool", "8506": "southeast new england", "7000": "ROS"}


def test_one_name_is_a_different_place_in_each_field():
    named = dict.fromkeys(("location", "load_zone", "capacity_zone", "reserve_zone"), "Connecticut")
    registered = event("resource_registered", resource="Connecticut", **named)
    assert [getattr(registered, field) for field in ("resource", *named)] == [
        *("Connecticut", "4004", "4004", "8501", "7002")
    ]


def test_a_location_that_stands_for_the_reserve_zone_still_finds_its_prices():
    price = event("reserve_price_posted", location="CT", start=START, price=[1])
    assert event("resource_registered", resource="G", location="CT").reserve_zone == price.location == "7002"


def test_other_names_and_ids_stay():
    for name in ("UN.MYNODE 13.8", "321", "400.1", "4004"):
        assert event("price_posted", location=name, market="real_time", start=START, lmp=[1]).location == name


def test_a_book_that_was_filed_with_a_name_reads_as_the_id():
    raw = {"type": "price_posted", "location": ".Z.MAINE", "market": "real_time", "start": START, "lmp": [1]}
    assert decode_filed(json.dumps(raw).encode())[0].location == "4001"


def test_an_event_whose_two_names_are_one_place_still_decodes():
    assigned = event("ncpc_cost_assigned", resource="G", start="17:00", end="18:00", regions=["4001", "9001"])
    assert decode(encode(assigned)) == assigned


def test_every_type_with_a_place_is_translated():
    own_decoding = {kind.type_name() for kind in EVENT_TYPES if "__post_init__" in vars(kind) and place_fields(kind)}
    assert own_decoding == {"price_posted"}


def test_every_scenario_decodes_the_same_under_isos_names():
    renamed = 0
    for original in (one for scenario in scenarios().values() for one in scenario.events):
        fields = json.loads(encode(original), parse_float=str)
        for field, places in place_fields(type(original)).items():
            name = NAMES.get(str(fields.get(field)))
            if name and fields[field] in places.ids:
                fields[field], renamed = name, renamed + 1
        assert decode(json.dumps(fields).encode()) == original
    assert renamed > 1000


@pytest.mark.parametrize("region", ["9001", ".R.MAINE", ".Z.MAINE"])
def test_a_regions_figure_reaches_the_load_of_its_zone(region):
    load = {"type": "load_obligation_reported", "participant": "P", "location": "4001", "mw": [10] * 24}
    loads = [{**load, "market": market, "start": "2024-07-09T00:00-04:00"} for market in ("day_ahead", "real_time")]
    figure = {"type": "pool_figure_published", "figure": "day_ahead_second_contingency", "period": "2024-07-09"}
    rows = settle([*loads, {**figure, "region": region, "credits": 1200, "quantity": 24000}])
    # 240 of 24,000 MWh bears 12 of $1,200.
    assert [(row.amount, row.status) for row in rows if row.line.endswith(figure["figure"])] == [(-12, "final")]
