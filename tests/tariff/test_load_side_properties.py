"""Properties of capacity charges, demand values and inventoried energy, on generated events."""

from collections import Counter
from contextlib import suppress
from decimal import Decimal, localcontext

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tallywatt.engine.batch import Batch
from tallywatt.engine.money import CENT, EXACT
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import at, event
from tests.support.settled import sheets

DAY, MONTH, ZONES = "2024-12-01", "2021-09", ("8500", "8503", "8505")
# An early "now" keeps the other days of the winter from being settled in each example.
NOW = at("24:00", DAY)


def numbers(low, high):
    return st.decimals(low, high, places=3).map(str)


def amounts(lines, *prefixes):
    return sum(line.amount for line in lines if line.line.startswith(prefixes))


@settings(max_examples=40, deadline=None)
@given(
    holders=st.lists(st.tuples(*[numbers(0, 500_000)] * 3), min_size=1, max_size=4),
    loads=st.lists(numbers(0, 9000), max_size=4),
)
def test_inventoried_energy_charges_equal_payments(holders, loads):
    events = [event("temperature_measured", day=DAY, high_f=10, low_f=0)]
    for index, (forward, lng, held) in enumerate(holders):
        contract = {"mwh": 500_000, "index_percent": 100}
        asset = {"resource": f"G{index}", "fuels": ["natural_gas"], "output_mw": 9000, "gas_contracts": [contract]}
        election = {"forward_mwh": forward, "forward_lng_mwh": min(forward, lng, key=Decimal), "assets": [asset]}
        events += [
            event("inventory_elected", participant=f"P{index}", winter="2024-25", **election),
            event("inventory_reported", resource=f"G{index}", day=DAY, mwh=held, lng_mwh=held, available_mw=9000),
        ]
    hourly = {"location": "4008", "market": "real_time", "start": "00:00"}
    for index, mw in enumerate(loads):
        events.append(event("load_obligation_reported", on=DAY, participant=f"L{index}", mw=[mw] * 24, **hourly))
    batch = Batch(RULES, events, "market", NOW)
    lines = [line for line in batch.lines() if line.line.startswith("iep")]
    for component in ("base", "spot"):
        assert amounts(lines, f"iep.{component}", f"iep_charge.{component}") == 0
    if any(map(Decimal, loads)):
        assert all(line.participant != "unallocated" and line.quality.status == "final" for line in lines)
    rows = [
        row for sheet in sheets(batch, DAY) for make in sheet.tables.get("inventoried_energy", ()) for row in make()
    ]
    paid_for = sum(row["final_lng_mwh"] for row in rows if not row["resource"])
    assert abs(paid_for - min(sum(Decimal(held) for _, _, held in holders), 560_000)) < Decimal("0.001")


@settings(max_examples=40, deadline=None)
@given(
    supply=st.tuples(*[st.tuples(numbers(1, 5000), numbers(1, 15))] * 3),
    loads=st.lists(st.tuples(st.sampled_from(ZONES), numbers(1, 900), numbers(1, 900)), max_size=4),
    hqicc_mw=numbers(0, 1),
    right_mw=numbers(0, 300),
    export_mw=numbers(0, 100),
    nested=st.booleans(),
    defined=st.booleans(),
)
def test_capacity_charges_balance(supply, loads, hqicc_mw, right_mw, export_mw, nested, defined):
    month, period = {"month": MONTH}, {"period": "2021-22"}
    events = [
        event("capacity_export_cleared", resource="R8503", interface_zone="8505", mw=export_mw, **month),
        event(
            "transfer_right_allocated",
            participant="C",
            right="r",
            from_zone="8500",
            to_zone="8505",
            mw=right_mw,
            **month,
        ),
    ]
    for zone, (mw, price) in zip(ZONES, supply, strict=True):
        events += [
            event("resource_registered", resource=f"R{zone}", capacity_zone=zone),
            event("capacity_auction_cleared", capacity_zone=zone, starting_price=15, clearing_price=price, **period),
            event("capacity_obligation_acquired", resource=f"R{zone}", obligation="a", mw=mw, price=price, **month),
        ]
    everywhere = [*((zone, "900", "900") for zone in ZONES), *loads]
    for index, (zone, mw, earlier_mw) in enumerate(everywhere):
        peaks = {"capacity_zone": zone, "mw": mw, "earlier_mw": earlier_mw, **month}
        events.append(event("peak_contribution_assigned", participant=f"L{index % 4}", load=f"A{index}", **peaks))
    credit = {"capacity_zone": "8500", "mw": str(-Decimal(hqicc_mw) / 4), "origin": "hqicc", **month}
    events.append(event("load_obligation_adjusted", participant="H", adjustment="a", **credit))
    if defined:
        for zone, constraint, adjacent in (("8505", "import", "8500"), ("8503", "export", ZONES[2 * nested])):
            events.append(
                event(
                    "capacity_zone_defined", capacity_zone=zone, constraint=constraint, adjacent_zone=adjacent, **period
                )
            )
    lines = Batch(RULES, events, "market").lines()
    assert amounts(lines, "capacity.", "capacity_charge.") == 0
    if defined:
        # Each obligation's charge and each resource's payment is rounded on its own.
        assert abs(amounts(lines, "capacity_charge.remainder")) <= CENT * (len(everywhere) + len(ZONES))
        assert {line.quality.status for line in lines} == {"final"}


def one_of(*values):
    return st.sampled_from(values)


def odd(kind, optional=(), **required):
    fields = st.fixed_dictionaries(required, optional=dict(optional))
    envelope = st.sampled_from([{}] * 6 + [{"retracted": True}, {"revision": 1}])
    return st.tuples(st.just(kind), fields, envelope)


SIZE = one_of("0", "0", "1", "1e-30", "7", "600000", "999999999999")
SIGNED = st.one_of(SIZE, one_of("-1", "-600000"))
WHO, ASSET, ZONE, FLAG = one_of("P1", "P2"), one_of("G1", "G2"), one_of(*ZONES), st.booleans()
WINTER, COLD_DAY = one_of("2024-25", "2024-25", "2022-23"), st.just(DAY)
CONTRACT = st.one_of(
    st.fixed_dictionaries({"mwh": SIZE, "index_percent": SIGNED}),
    st.fixed_dictionaries({"mwh": SIZE, "strike_price": SIGNED, "executed_on": one_of("0001-01-01", "2024-10-01")}),
)
ELECTED = st.fixed_dictionaries(
    {"resource": ASSET, "fuels": one_of(["oil"], ["natural_gas"], ["coal", "oil"]), "output_mw": SIZE},
    optional={
        "stored_mwh": SIZE,
        "gas_contracts": st.lists(CONTRACT, max_size=2),
        "forward": FLAG,
        "adjacent_lng": FLAG,
    },
)
INVENTORIED_ENERGY = [
    odd(
        "inventory_elected",
        {"forward_lng_mwh": SIZE, "approved": FLAG},
        participant=WHO,
        winter=WINTER,
        forward_mwh=SIZE,
        assets=st.lists(ELECTED, min_size=1, max_size=2),
    ),
    odd("temperature_measured", day=COLD_DAY, high_f=one_of(0, 10, 50), low_f=st.just(0)),
    odd("inventory_reported", {"lng_mwh": SIZE}, resource=ASSET, day=COLD_DAY, mwh=SIZE, available_mw=SIZE),
    odd("gas_futures_quoted", winter=WINTER, day=st.just("2024-10-01"), dutch_ttf=st.tuples(*[SIGNED] * 3)),
    odd("forward_lng_published", winter=WINTER, mwh=SIZE),
    odd(
        "inventoried_energy_published",
        {"base_credit": SIGNED, "spot_credit": SIGNED, "load_mwh": SIZE, "lng_mwh": SIZE, "guaranteed_lng_mwh": SIZE},
        day=COLD_DAY,
    ),
    odd(
        "load_obligation_reported",
        participant=WHO,
        location=st.just("4008"),
        market=st.just("real_time"),
        start=st.just("00:00"),
        mw=st.lists(SIGNED, min_size=1, max_size=2),
    ),
    odd("parameter_set", name=st.just("inventoried_energy.lng_cap"), first_day=COLD_DAY, value=SIZE),
]
IN_MONTH, YEARS = one_of(MONTH, MONTH, "2022-06"), one_of("2021-22", "2021-22", "2022-23")
PUBLISHED = {"requirement_mw": SIZE, "peak_mw": SIZE} | dict.fromkeys(
    ("net_regional_price", "transfer_fund_rate", "charge_rates", "export_credit_rate"), SIGNED
)
CAPACITY_LOAD = [
    odd(
        "peak_contribution_assigned",
        {"earlier_mw": SIZE, "estimated": FLAG, "consumption_limit_mw": SIZE, "first_day": st.just("2021-09-30")},
        participant=WHO,
        load=ASSET,
        capacity_zone=ZONE,
        month=IN_MONTH,
        mw=SIZE,
    ),
    odd(
        "load_obligation_adjusted",
        {"origin": one_of("hqicc", "self_supply")},
        participant=WHO,
        adjustment=ASSET,
        capacity_zone=ZONE,
        month=IN_MONTH,
        mw=SIGNED,
    ),
    odd(
        "transfer_right_allocated",
        {"mw": SIZE, "utility": one_of("Hull", "Nowhere"), "units": one_of(["Seabrook"], ["None"])},
        participant=WHO,
        right=ASSET,
        month=IN_MONTH,
        from_zone=ZONE,
        to_zone=ZONE,
    ),
    odd(
        "capacity_zone_defined",
        period=YEARS,
        capacity_zone=ZONE,
        constraint=one_of("import", "export"),
        adjacent_zone=ZONE,
    ),
    odd("capacity_charges_published", PUBLISHED, capacity_zone=ZONE, month=IN_MONTH),
    odd("capacity_auction_cleared", period=YEARS, capacity_zone=ZONE, starting_price=SIZE, clearing_price=SIZE),
    odd("resource_registered", resource=ASSET, capacity_zone=ZONE),
    odd("capacity_export_cleared", resource=ASSET, month=IN_MONTH, interface_zone=ZONE, mw=SIZE),
    odd(
        "capacity_obligation_acquired",
        {"self_supplied_for": WHO},
        resource=ASSET,
        obligation=WHO,
        month=IN_MONTH,
        mw=SIGNED,
        price=SIZE,
    ),
]
SPAN = {"start": one_of("-1 23:00", "00:00", "-150 14:00"), "end": one_of("00:30", "01:00", "-150 15:00")}
READINGS = {"resource": ASSET, "start": SPAN["start"], "mw": st.lists(SIGNED, min_size=1, max_size=3)}
DEMAND = [
    odd(
        "demand_resource_enrolled",
        {"distributed_generation": FLAG, "in_service": one_of("0001-01-01", "2024-07-10", DAY, "9999-12-31")},
        resource=ASSET,
        participant=WHO,
        period=st.just("2024-25"),
        measure=one_of("on_peak", "critical_peak", "real_time"),
        icr_mw=SIZE,
        peak_forecast_mw=SIZE,
        loss_percent=SIZE,
    ),
    odd("meter_read", {"minutes": st.just(60)}, **READINGS),
    odd("host_load_measured", **READINGS),
    odd("critical_peak_declared", {"weight": SIZE}, start=st.just("-150 14:00"), end=st.just("-150 15:00")),
    odd("curtailment_dispatched", {"weight": SIZE}, resource=ASSET, start=one_of("-1 23:00", "00:00"), end=SPAN["end"]),
    odd("demand_value_estimated", {"host_load_mw": SIGNED}, resource=ASSET, month=st.just("2024-07"), mw=SIGNED),
    odd("demand_resource_audited", resource=ASSET, day=one_of("0001-01-01", "2024-05-01", DAY), mw=SIGNED),
]


def check_parts(working):
    if working.parts:
        assert abs(sum(part.value for part in working.parts) - working.value) <= CENT * len(working.parts)
    for inner in (*working.parts, *working.inputs):
        check_parts(inner)


@pytest.mark.parametrize("family", [INVENTORIED_ENERGY, CAPACITY_LOAD, DEMAND], ids=["energy", "capacity", "demand"])
@settings(max_examples=40, deadline=None)
@given(data=st.data(), scope=one_of("portfolio", "market"), now=one_of(NOW, at("00:20", DAY)))
def test_odd_but_valid_events_never_raise(family, data, scope, now):
    events = []
    for strategy in family:
        for kind, fields, envelope in data.draw(st.lists(strategy, max_size=3)):
            with suppress(msgspec.ValidationError):
                events.append(event(kind, on=DAY, **fields, **envelope))
    batch = Batch(RULES, events, scope, now)
    assert Batch(RULES, reversed(events), scope, now).lines() == batch.lines()
    with localcontext(EXACT):
        for sheet in (sheet for period in batch.periods() if period <= DAY for sheet in sheets(batch, period, "")):
            for entry in sheet.entries:
                assert entry.working().value == entry.line.amount
                check_parts(entry.working())
            for row in (row for make in sheet.tables.get("demand_values", ()) for row in make()):
                assert row["demand_reduction_mw"] is not None or row["status"] != "final"
            for row in (row for make in sheet.tables.get("inventoried_energy", ()) for row in make()):
                assert bool(row["missing"]) == (row["status"] == "incomplete")


@pytest.mark.parametrize("scope", ["portfolio", "market"])
def test_other_events_bring_none_of_these_lines(scope):
    events = [
        event("resource_registered", resource="G1"),
        event("capacity_obligation_acquired", resource="G1", obligation="a", month="2024-12", mw=100, price=4),
        event(
            "load_obligation_reported",
            on=DAY,
            participant="P1",
            location="4008",
            market="real_time",
            start="00:00",
            mw=[9],
        ),
        event("temperature_measured", day=DAY, high_f=10, low_f=0),
    ]
    families = Counter(line.line.split(".")[0] for line in Batch(RULES, events, scope).lines())
    assert families["capacity"]
    assert families.keys().isdisjoint({"iep", "iep_charge", "capacity_charge"})
