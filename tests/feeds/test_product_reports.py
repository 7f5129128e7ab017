"""Reports and replies on reserves, ancillary services and regulation. Values are invented, except in the samples."""

import json
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest

from tallywatt.engine.evaluation import evaluate
from tallywatt.events.calendar import day_named
from tallywatt.events.errors import BadInput
from tallywatt.feeds.files import read_events
from tallywatt.feeds.poller.streams import FEEDS
from tests.support.reports import differences, settle, writer
from tests.support.scenarios import event

SHARED = Path(__file__).parents[3] / "shared" / "isone"
needs_samples = pytest.mark.skipif(not SHARED.exists(), reason="ISO-NE's samples are not in ../shared")
PRODUCTS = ("TMSR", "TMNSR", "TMOR")
EXPORTED = "External Sale Load Obligation MW (CETICZ or FCA Cleared Export)"
HOUR = {"Trading Interval": 15}
ASSET = {**HOUR, "Asset ID": 111, "Subaccount ID": 9, "Ownership Share": 50}


@pytest.fixture
def write(tmp_path):
    return writer(tmp_path)


def ancillary(credit=200, award=40, product="DA TMSR"):
    """Half of 40 MW x $10, of -40 x ($70 - $60) and of 100 MW x $3. Its 100 MW of load are 1% of the pool."""
    prices = {"Product Clearing Price": 10, "Strike Price": 60, "Hub RT LMP": 70}
    shares = {"Customer Share of Product Credit": credit, "Customer Share of Product Close-Out Charge": -200}
    trade = {**HOUR, "External Transaction ID": 5, "Subaccount ID": 9, "Location ID": 4010, "FER Price": 3}
    load = {**HOUR, "RT Load Obligation": -130, "RT DARD Load Obligation Reduction": 10}
    response = {
        **load,
        "RT External Node Load Obligation": -20,
        "Pool RT Load Obligation for FRS Charge Allocation": -10000,
    }
    for name in PRODUCTS:
        response |= {f"Pool DA {name} Credit": 1000, f"DA {name} Charge": -10}
        response |= {f"Pool DA {name} Close-Out Charge": -300, f"DA {name} Close-Out Credit": 3}
    forecast = {
        **load,
        "RT Load Obligation at External Nodes": -20,
        "Pool RT Load Obligation for DA EIR Charge Allocation": -10000,
        **{"Pool DA EIR Credit": 500, "Pool FER Credit": 30000, "Pool Export FER Charge": -1500},
        **{"FER & DA EIR Charge": -290, "Pool DA EIR Close-Out Charge": -100, "DA EIR Close-Out Credit": 1},
    }
    return (
        [{**ASSET, "Product Type": product, "Product Obligation": award, **prices, **shares}],
        [{**ASSET, "DA Cleared Energy": 100, "FER Price": 3, "Customer Share of Asset FER Credit": 150}],
        [{**trade, "DA Cleared Import": 20, "RT Import Offer": 15, "Import FER Credit": 45}],
        [{**trade, "DA Cleared Export": -10, "Export FER Charge": -30}],
        [response],
        [forecast],
        [{"Subaccount ID": 9, **response}],
        [{"Subaccount ID": 9, **forecast}],
    )


def reserve_charges(charge=-60):
    """The weighted load is 1,000 + 3 x 1,000, so Boston's rate is 800 x 3 / 4,000. The customer has 110 - 10 MW."""
    credits = [
        {**HOUR, "Product Type": name, "Reserve Zone ID": zone, "Real-Time Reserve Credit": 400 * (name == "TMSR")}
        for name in PRODUCTS
        for zone in (7000, 7003)
    ]
    figures = {"Load Zone Real-Time Load Obligation": -1010, "Load Zone ARD Reserve Designation": 10, EXPORTED: 0}
    prices = [
        {**HOUR, "Product Type": name, "Load Zone ID": zone, "Load Zone Real-Time Reserve Market Clearing Price": price}
        for name in PRODUCTS
        for zone, price in ((4001, 2), (4008, 6))
    ]
    own = {"Customer Real-Time Load Obligation": -110, "ARD Reserve Designation": 10, EXPORTED: 0}
    return (
        credits,
        [{**HOUR, "Load Zone ID": zone, **figures} for zone in (4001, 4008)],
        prices,
        [{**HOUR, "Load Zone ID": 4008, **own}],
        [{**HOUR, "Product Type": "TMSR", "Load Zone ID": 4008, "Real-Time Reserve Charge": charge}],
    )


def amounts(batch, *families):
    found = (line for line in batch.lines() if line.line.startswith(families))
    return {(line.line, line.resource): (line.amount, line.quality.status) for line in found}


def test_the_ancillary_report_settles_with_no_registration(write):
    report = write("SD_DAASDT", *ancillary())
    expected = {
        ("ancillary.credit", "111"): 200,
        ("ancillary.close_out", "111"): -200,
        ("ancillary.forecast_energy", "111"): 150,
        ("ancillary.import", ""): 45,
        ("ancillary_charge.export", ""): -30,
        ("ancillary_charge.flexible_response", ""): -30,
        ("ancillary_charge.forecast_energy", ""): -290,
        ("ancillary_charge.close_out", ""): 10,
    }
    assert amounts(settle(report), "") == {key: (amount, "final") for key, amount in expected.items()}
    assert differences(settle(report), report) == []


@pytest.mark.parametrize(
    ("code", "sections", "difference"), [("SD_DAASDT", ancillary, 100), ("SR_RSVCHARGE2", reserve_charges, -160)]
)
def test_a_changed_amount_is_found_and_settles_nothing(write, code, sections, difference):
    right, changed = write(code, *sections()), write(code, *sections(100))
    assert settle(changed).lines() == settle(right).lines()
    assert differences(settle(right), right) == []
    assert [one.difference for one in differences(settle(changed), changed)] == [difference]


def test_a_later_version_replaces_an_award(write):
    first, second = (
        write("SD_DAASDT", *ancillary()),
        write("SD_DAASDT", *ancillary(product="DA EIR"), version="13:00:00"),
    )
    (credit,) = (line for line in settle(second, first).lines() if line.line == "ancillary.credit")
    assert [(part.reason, part.amount) for part in credit.parts] == [("eir", 200)]


def own_award(**registered):
    return (
        event("resource_registered", resource="G1", **registered),
        event("ancillary_awarded", resource="G1", product="tmsr", start="14:00", mw=[30]),
    )


def test_an_own_award_wins_and_the_rest_goes_by_the_resources_name(write):
    found = amounts(
        settle(write("SD_DAASDT", *ancillary()), *own_award(iso_asset_id="0111")), "ancillary.c", "ancillary.f"
    )
    assert found == {
        ("ancillary.credit", "G1"): (300, "final"),
        ("ancillary.close_out", "G1"): (-300, "final"),
        ("ancillary.forecast_energy", "G1"): (150, "final"),
    }


def test_an_asset_that_may_be_an_own_resource_is_not_counted_twice(write):
    found = amounts(settle(write("SD_DAASDT", *ancillary()), *own_award()), "ancillary.credit")
    assert found == {("ancillary.credit", "G1"): (300, "final"), ("ancillary.credit", "111"): (0, "incomplete")}


def test_own_load_and_exports_win(write):
    where = {"participant": "P1", "start": "14:00"}
    load = event(
        "load_obligation_reported",
        participant="P1",
        location="4008",
        market="real_time",
        start="00:00",
        mw=["0 x 14", 50, "0 x 9"],
    )
    export = event(
        "transaction_scheduled", **where, transaction="X", kind="export", location="4010", market="day_ahead", mw=[4]
    )
    batch = settle(write("SD_DAASDT", *ancillary()), write("SR_RSVCHARGE2", *reserve_charges()), load, export)
    found = {line: amount for (line, _), (amount, _) in amounts(batch, "ancillary_charge", "reserve").items()}
    assert (found["ancillary_charge.export"], found["ancillary_charge.flexible_response"]) == (-12, -15)
    assert found["reserve_charge.real_time"] == -30


def test_the_reserve_settlement_is_compared_by_asset_and_product(write):
    own = (
        event("family_switched", family="reserve"),
        event("resource_registered", resource="G1", iso_asset_id="111"),
        event("reserve_designated", resource="G1", product="tmsr", start="14:00", mw=["30 x 12"]),
        event("meter_read", resource="G1", start="14:00", mw=["0 x 12"]),
        event("reserve_price_posted", location="4000", product="tmsr", start="14:00", price=["12 x 12"]),
    )

    def found(*credits):
        totals = {**HOUR, "Real-Time Reserve Credit": 360, "Real-Time Reserve Charge": 0, "Net Settlement": 360}
        by_product = {f"Real-Time {name} Credit": credit for name, credit in zip(PRODUCTS, credits, strict=True)}
        report = write("SR_RSVSTL2", [totals], [{**ASSET, **by_product, "Real-Time Reserve Credit": 360}])
        return {one.line: one.difference for one in differences(settle(*own), report)}

    assert found(360, 0, 0) == {}
    assert found(300, 0, 60) == {"Real-Time TMSR Credit": 60, "Real-Time TMOR Credit": -60}


def test_an_unknown_product_and_a_repeated_row_are_refused(write):
    with pytest.raises(BadInput, match="'DA RAMP' is not one of TMSR"):
        settle(write("SD_DAASDT", *ancillary(product="DA RAMP")))
    awards, *rest = ancillary()
    with pytest.raises(BadInput, match="repeats the interval"):
        settle(write("SD_DAASDT", awards * 2, *rest))


@needs_samples
def test_the_samples():
    reports = [next((SHARED / "reports").glob(f"{code}_*")) for code in ("sd_daasdt", "sr_rsvcharge2", "sr_rsvstl2")]
    batch = settle(*reports[:2])
    totals = {"credit": "4161.78", "close_out": "-1409.40", "forecast_energy": "9105.80"}
    assert amounts(batch, "ancillary.") == {
        (f"ancillary.{name}", "111"): (Decimal(total), "final") for name, total in totals.items()
    }
    assert [differences(batch, report) for report in reports] == [[], [], []]
    (unit,) = (unit for unit in batch.units("2024-11-15") if unit.step == "reserve.charges")
    zones = evaluate(unit, batch).entries[0].working().inputs[-1]
    assert (zones.value, {row["rate"] for row in zones.rows}) == (Decimal("-394.96"), {Decimal("0.029659")})


def saved(tmp_path, name, document):
    (tmp_path / name).write_text(json.dumps(document))
    return list(read_events(tmp_path / name))


def newer_reply(kind, *records):
    return {"isone_web_services": {f"{kind}s": {"market_day": "2025-11-02T00:00:00.000-04:00", kind: list(records)}}}


def test_ancillary_prices_of_the_long_day(tmp_path):
    hours = [{"market_hour": {"local_day": f"2025-11-02T01:00:00.000-0{offset}:00"}} for offset in (4, 5)]
    prices = [{f"{name}_clearing_price": n for name in ("tmsr", "tmnsr", "tmor", "fer")} for n in (1.1, 2.2)]
    events = saved(tmp_path, "a.json", newer_reply("day_ahead_reserve", *map(dict.__or__, hours, prices)))
    assert {one.product: one.price for one in events} == dict.fromkeys(
        ("tmsr", "tmnsr", "tmor", "fer"), (Decimal("1.1"), Decimal("2.2"))
    )
    (strike,) = saved(tmp_path, "b.json", newer_reply("day_ahead_strike_price", {**hours[1], "strike_price": 37}))
    assert (strike.start.isoformat(), strike.price) == ("2025-11-02T01:00:00-05:00", (37,))
    assert not any(one.switches_on for one in (*events, strike))


def test_an_hour_that_contradicts_its_label_is_refused(tmp_path):
    hour = {"local_day": "2025-10-01T00:00:00.000-04:00", "local_hour_end": "05"}
    with pytest.raises(BadInput, match="local_hour_end"):
        saved(tmp_path, "a.json", newer_reply("day_ahead_strike_price", {"market_hour": hour, "strike_price": 37}))


@pytest.mark.parametrize(("name", "quality"), [("rcp_final.json", "final"), ("rcp.json", "preliminary")])
def test_regulation_prices_are_final_only_if_so_marked(tmp_path, name, quality):
    record = {"BeginDate": "2025-10-03T00:05:02.000-04:00", "RegServiceClearingPrice": 1, "RegCapacityClearingPrice": 9}
    (one,) = saved(tmp_path, name, {"FiveMinRcps": {"FiveMinRcp": record}})
    assert (one.start.minute, one.capacity_price, one.service_price, one.quality) == (5, (9,), (1,), quality)


def test_ancillary_prices_are_not_asked_for_before_their_market():
    first = next(FEEDS["ancillary"][0].periods(day_named("2025-02-01"), day_named("2025-03-05")))
    assert first.first.name == "2025-03-01"


@needs_samples
@pytest.mark.parametrize(
    ("pattern", "kind", "count"),
    [
        ("daasreservedata*", "ancillary_price_posted", 2 * 4 * 24),
        ("daasstrike*", "strike_price_posted", 24),
        ("hourlyfinalreserve*", "reserve_price_posted", 4 * 3 * 24),
        ("fiveminutercp*", "regulation_price_posted", 288),
    ],
)
def test_real_replies(pattern, kind, count):
    events = [one for path in (SHARED / "webservices").glob(pattern) for one in read_events(path)]
    assert Counter(one.type_name() for one in events for _ in one.values()) == {kind: count}
    assert settle(*events).lines() == []
