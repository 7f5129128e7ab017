"""Properties of the suppliers' side of the capacity market, on generated events."""

import random
from collections import Counter
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import get_args

import msgspec
from hypothesis import given, settings
from hypothesis import strategies as st

from tallywatt.engine.batch import Batch
from tallywatt.engine.money import CENT, EXACT
from tallywatt.engine.units import RESOURCE_STEP
from tallywatt.events.catalog.resources import Kind
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event
from tests.support.settled import sheets

ZONES = ("8500", "8506")
MONTHS = ("2025-06", "2025-07", "2025-08", "2025-09", "2025-10", "2025-11")
RATE = 9337
POOLED = ("capacity.performance", "capacity.stop_loss", "capacity.reallocation")


def megawatts(generator, most):
    return Decimal(generator.randrange(most * 1000)) / 1000


def market(seed):
    """Six months with three hours of scarcity each, at prices low enough for both stop-losses to bind."""
    generator = random.Random(seed)
    starting, clearing = Decimal(generator.randrange(2000, 15000)) / 1000, Decimal(generator.randrange(500)) / 1000
    prices = {"starting_price": starting, "clearing_price": clearing}
    events = [event("capacity_auction_cleared", period="2025-26", capacity_zone=zone, **prices) for zone in ZONES]
    # Otherwise a zero that the cap would change is listed as provisional.
    events.append(event("parameter_set", name="capacity.balancing_ratio_capped", first_day="2025-06-01", value=False))
    habits = {f"G{index}": generator.choice((0, 10, 100, 300)) for index in range(generator.randint(1, 7))}
    for name in habits:
        events.append(
            event("resource_registered", resource=name, participant=name, capacity_zone=generator.choice(ZONES))
        )
    held = {}
    for month in MONTHS:
        day, ratio = f"{month}-10", Decimal(generator.randrange(500, 1100)) / 1000
        flag = {"condition": "minimum_total", "start": "17:00", "end": "20:00", "balancing_ratio": ratio}
        events.append(event("scarcity_flagged", on=day, **flag))
        for name, most in habits.items():
            mw = generator.choice((0, -5, 100, 100, 100, megawatts(generator, 150)))
            output = [megawatts(generator, most) if most else 0 for _ in range(36)]
            events.append(
                event("capacity_obligation_acquired", resource=name, obligation="a", month=month, mw=mw, price=1)
            )
            events.append(event("meter_read", on=day, resource=name, start="17:00", mw=output))
            held[name, month] = (Fraction(max(mw, 0)), Fraction(ratio), [Fraction(one) for one in output])
    return events, held, Fraction(starting), Fraction(clearing)


def totals(lines):
    amounts = Counter()
    for line in lines:
        amounts[line.resource, line.line, line.period[:7]] += Fraction(line.amount)
    return amounts


@settings(max_examples=25, deadline=None)
@given(st.integers(0, 2**32))
def test_each_month_sums_to_zero(seed):
    lines = [line for line in Batch(RULES, market(seed)[0], "market").lines() if line.line in POOLED]
    assert {line.quality.status for line in lines} <= {"final"}
    for month in MONTHS:
        assert sum(line.amount for line in lines if line.period.startswith(month)) == 0


@settings(max_examples=25, deadline=None)
@given(st.integers(0, 2**32))
def test_nobody_is_charged_past_a_stop_loss_or_spared_short_of_one(seed):
    events, held, starting, clearing = market(seed)
    amounts = totals(Batch(RULES, events, "market").lines())
    cents = Fraction(8, 100)  # Half a cent for each rounded day and limit of the year.
    for name in {name for name, _ in held}:
        highest = cumulative = 0
        for month in MONTHS:
            obligation, ratio, output = held[name, month]
            performance, spared, reallocated = (amounts[name, line, month] for line in POOLED)
            assert abs(performance - sum(mw - ratio * obligation for mw in output) * RATE / 12) <= Fraction(1, 200)
            within = performance - Fraction(sum(max(mw - obligation, 0) for mw in output)) * RATE / 12
            highest = max(highest, obligation)
            monthly = obligation * starting * 1000
            annual = max(highest * (3 * starting + 9 * clearing) * 1000 + cumulative, 0)
            assert -(within + spared + min(reallocated, 0)) <= min(monthly, annual) + cents
            assert abs(spared - max(-within - min(monthly, annual), 0)) <= cents
            cumulative += performance + max(-within - monthly, 0)


def test_the_generated_markets_reach_every_limit():
    """The two properties above would say little of markets in which no limit binds."""
    seen = set()
    for seed in range(12):
        batch = Batch(RULES, market(seed)[0], "market")
        seen |= {"unallocated" for line in batch.lines() if line.participant == "unallocated" and line.line in POOLED}
        for sheet in (sheet for month in MONTHS for sheet in sheets(batch, month)):
            for row in (row for rows in sheet.tables.get("stop_loss", ()) for row in rows()):
                seen |= {room for room in ("monthly_room", "annual_room") if row["obligation_mw"] > 0 and not row[room]}
            formulas = [entry.working().formula for entry in sheet.entries if entry.line.line == POOLED[2]]
            seen |= {word for word in ("limited to", "spared it") for formula in formulas if word in formula}
    assert seen == {"unallocated", "monthly_room", "annual_room", "limited to", "spared it"}


NAMES = ("A", "B", "C")
KINDS = (*get_args(Kind), "generator", "generator", "import_capacity", "import_capacity")
NUMBERS = ("0", "1", "7", "100", "0.333", "-5", "1500", "999999999999", "1e-30")
# The fields of each odd event: `[]` marks a list, and `?` one that is sometimes left out.
ODD = {
    "resource_registered": "resource participant kind capacity_zone start end?",
    "meter_read": "resource start mw[] quality?",
    "reserve_designated": "resource start mw[]",
    "dispatch_instructed": "resource start mw[]",
    "net_supply_read": "resource start mw[]",
    "price_posted": "location market start lmp[]",
    "system_load_measured": "start mw[]",
    "scarcity_flagged": "condition start end capacity_zone? balancing_ratio? reserve_requirement_mw? net_import_mw?",
    "reserve_constraint_priced": "condition start price[] capacity_zone? reserve_requirement_mw[]?",
    "capacity_auction_cleared": "period capacity_zone starting_price clearing_price peak_load_mw?",
    "capacity_obligation_acquired": "resource obligation month mw price self_supplied_for? audited_mw? first_period?",
    "construction_index_published": "year index",
    "capacity_export_cleared": "resource month interface_zone mw",
    "energy_efficiency_reported": "resource month obligation_mw reduction_mw?",
    "stop_loss_balance_opened": "resource month performance_payments highest_obligation_mw",
    "balancing_fund_published": "capacity_zone month amount obligation_mw further_per_mw?",
    "capacity_asset_mapped": "resource capacity_resource first_day last_day?",
    "output_limited_by_transmission": "resource start end",
    "capacity_backed_sale_delivered": "resource sale start mw[]",
    "performance_score_transferred": "resource to_resource start mw[]",
    "proxy_fuel_priced": "day oil gas",
    "peak_energy_rent_published": "capacity_zone month monthly? average?",
    "emergency_generation_dispatched": "resource start end",
    "shared_baseline_reported": "resource demand_resource start mw[]",
    "parameter_set": "name first_day value",
    "clock_ticked": "at",
}
COMMON = ("resource_registered", "meter_read", "scarcity_flagged", "capacity_obligation_acquired")


def odd_events(generator):
    """Valid events that need not make sense together, around a midnight that ends a month."""
    year = generator.choice((2017, 2018, 2020, 2023))
    times = ("16:00", "16:00", "16:05", "17:00", "23:00", "+1 00:00", "+1 01:00")
    days, switches = (f"{year}-07-31", f"{year}-08-01"), ("wording_2014", "balancing_ratio_capped", "peak_energy_rent")
    choices = {
        **dict.fromkeys(("resource", "capacity_resource", "to_resource", "demand_resource"), NAMES),
        **dict.fromkeys(("participant", "self_supplied_for", "obligation", "sale"), ("P", "Q")),
        **dict.fromkeys(("capacity_zone", "interface_zone"), ZONES),
        **dict.fromkeys(("start", "end", "at"), times),
        **dict.fromkeys(("day", "first_day", "last_day"), days),
        "kind": KINDS,
        "condition": ("minimum_total", "ten_minute", "zonal"),
        "quality": ("telemetry",),
        "location": ("4000",),
        "market": ("real_time",),
        "month": (f"{year}-07", f"{year}-07", f"{year}-08"),
        "period": (f"{year}-{year % 100 + 1}",),
        "first_period": ("2016-17",),
        "year": (2015, year - 1),
        "name": [f"capacity.{name}" for name in switches],
        "value": (True, False),
    }
    for kind in generator.choices([*ODD, *COMMON * 6, "capacity_auction_cleared"], k=generator.randint(1, 70)):
        fields = {"revision": generator.randrange(2), "retracted": generator.random() < 0.05}
        length = generator.choice((1, 12, 120))
        for field in ODD[kind].split():
            name = field.rstrip("[]?")
            if not field.endswith("?") or generator.random() < 0.4:
                value = generator.choice(choices.get(name, NUMBERS))
                fields[name] = [value] * length if "[]" in field else value
        try:
            yield event(kind, on=days[0], **fields)
        except msgspec.ValidationError:
            continue


def check_adds_up(working):
    if working.parts:
        assert abs(sum(part.value for part in working.parts) - working.value) <= CENT * len(working.parts), working
    for step in (*working.parts, *working.inputs):
        check_adds_up(step)


@settings(max_examples=80, deadline=None)
@given(st.integers(0, 2**32), st.sampled_from(("portfolio", "market")))
def test_odd_events_settle_explain_and_balance_in_any_order(seed, scope):
    generator = random.Random(seed)
    events = list(odd_events(generator))
    batch = Batch(RULES, events, scope)
    assert Batch(RULES, generator.sample(events * 2, len(events) * 2), scope).lines() == batch.lines()
    steps = {RESOURCE_STEP, *(name for name in RULES.pool_steps if name.startswith("capacity."))}
    with localcontext(EXACT):
        for sheet in (
            sheet for period in batch.periods() for sheet in sheets(batch, period) if sheet.unit.step in steps
        ):
            for entry in (entry for entry in sheet.entries if entry.line.line.startswith("capacity.")):
                assert entry.working().value == entry.line.amount
                check_adds_up(entry.working())
            assert all(row for tables in sheet.tables.values() for rows in tables for row in rows())
        months = Counter()
        for line in batch.lines():
            months[line.period[:7]] += line.amount if line.line in POOLED else 0
    assert scope == "portfolio" or not any(months.values())
