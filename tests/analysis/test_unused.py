import pytest

from tallywatt.analysis.names import unknown_names
from tallywatt.analysis.statement import Selection
from tallywatt.analysis.unused import unused
from tallywatt.engine.shelves import MemoryShelves
from tests.support.scenarios import event

HOUR = {"start": "17:00", "end": "18:00"}
UNIT = event("resource_registered", resource="unit-1", participant="acme", location="Plant Bus")


def found(*events, scope="portfolio"):
    shelves = MemoryShelves([UNIT, price("Plant Bus"), *events])
    return [(one.sort, one.name, one.nearest) for one in unused(shelves, list(shelves.filed()), scope)]


def price(location):
    return event("price_posted", location=location, market="real_time", start="17:00", lmp=[40])


def transfer(to):
    return event("performance_score_transferred", resource="unit-1", to_resource=to, start="17:00", mw=[1])


def reserve(resource, **fields):
    return event("reserve_designated", resource=resource, start="17:00", mw=[20], **fields)


def load(participant, **fields):
    return event(
        "load_obligation_reported",
        participant=participant,
        location="4004",
        market="real_time",
        start="17:00",
        mw=[1],
        **fields,
    )


@pytest.mark.parametrize(
    ("stray", "expected"),
    [
        (reserve("Unit-1"), ("resource", "Unit-1", "unit-1")),
        (reserve("boiler"), ("resource", "boiler", None)),
        (transfer("UNIT 1"), ("resource", "UNIT 1", "unit-1")),
        (
            event("ownership_assigned", resource="unit1", start="00:00", owners=[{"participant": "acme", "share": 1}]),
            ("resource", "unit1", "unit-1"),
        ),
        (
            event("inventory_reported", resource="unit-1", day="2024-01-09", outcome="rejected"),
            ("resource", "unit-1", None),
        ),
        (price("plant bus"), ("location", "plant bus", "Plant Bus")),
        (price(".Z.CONECTICUT"), ("location", ".Z.CONECTICUT", ".Z.CONNECTICUT")),
        (
            event("scarcity_flagged", condition="zonal", capacity_zone="Rest of Pol", **HOUR),
            ("Capacity Zone", "Rest of Pol", "Rest-of-Pool"),
        ),
        (load("acme", load_zone="Vermnt"), ("Load Zone", "Vermnt", "Vermont")),
        (event("resource_registered", resource="G", location=".Z.MAIN"), ("location", ".Z.MAIN", ".Z.MAINE")),
        (reserve("Unit-1", retracted="true"), ("resource", "Unit-1", "unit-1")),
        (event("resource_registered", resource="UNIT-1", participant="acme"), ("resource", "UNIT-1", "unit-1")),
        (load("ACME"), ("participant", "ACME", "acme")),
        (event("fuel_source_measured", fuel_source="pond", at="17:00", available_mwh=1), ("fuel source", "pond", None)),
    ],
)
def test_a_name_that_joins_nothing_is_reported_with_the_nearest(stray, expected):
    assert found(stray) == [expected]


def test_ordinary_data_is_not_reported():
    elsewhere = event("scarcity_flagged", condition="zonal", capacity_zone="8506", **HOUR)
    assert found(price("4001"), price("321"), price("Far Bus"), elsewhere, transfer("unit-2"), load("acme")) == []


def test_a_whole_fleets_offers_make_one_report():
    terms = {"market": "day_ahead", "eco_min_mw": 0, "eco_max_mw": 0, "blocks": [], **HOUR}
    offers = [event("offer_submitted", resource=str(number), **terms) for number in range(100, 400)]
    assert found(*offers) == [("resource", "100 and 299 other numbers", None)]


def test_in_a_whole_market_the_other_party_must_be_there_too():
    assert found(transfer("unit-2"), scope="market") == [("resource", "unit-2", "unit-1")]


def test_a_retraction_ends_the_report():
    assert found(reserve("Unit-1"), reserve("Unit-1", revision=1, retracted="true")) == []


def test_a_filter_that_names_nobody_says_so():
    assert list(unknown_names(Selection(["acme"], ["unit-1"], ["ncpc"]), [UNIT])) == []
    assert list(unknown_names(Selection(["Acme"], subaccounts=["north"]), [UNIT])) == [
        "no participant 'Acme' is registered or has a line; the nearest is 'acme'",
        "no subaccount 'north' is registered or has a line",
    ]
