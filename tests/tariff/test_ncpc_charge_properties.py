"""What holds for NCPC charges whatever the events."""

import random
from collections import Counter
from decimal import Decimal
from typing import get_args

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tallywatt.analysis.reports import REPORTS, figure_events, report
from tallywatt.engine.batch import Batch
from tallywatt.engine.evaluation import evaluate
from tallywatt.events.catalog.pool_figures import DIVIDED_BY, MONTHLY, Figure
from tallywatt.events.codec import decode, encode
from tallywatt.events.fields import Reason
from tallywatt.feeds.simulator import simulate
from tallywatt.tariff.ncpc_charges.pro_rata import Pooled, agreeing_shares, balanced_shares
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event

DAY = "2023-07-05"
CENT = Decimal("0.01")
PARTICIPANTS = ("A", "B", "C")
ZONES = ("4001", "4008")
LOCATIONS = ("4000", *ZONES, "4010", "4011", "321")
KINDS = ("generator", "dne_generator", "demand_response", "binary_storage_dard", "continuous_storage_generator", "dard")
ODD_NUMBERS = ("0", "1e-29", "0.005", "999999999999")


def quick(examples):
    return settings(max_examples=examples, deadline=None, suppress_health_check=list(HealthCheck))


class Market:
    """A small random market in the hours from 14:00 to 17:00. An odd one has extreme numbers and published figures."""

    def __init__(self, seed, odd=False):
        self.rng, self.odd, self.events = random.Random(seed), odd, []
        for location in LOCATIONS:
            self.add("price_posted", location=location, market="day_ahead", lmp=self.numbers(3, -20))
            self.add("price_posted", location=location, market="real_time", lmp=self.numbers(36, -20))
        for index in range(self.rng.randint(1, 4)):
            self.resource(f"R{index}")
        for index in range(self.rng.randint(0, 4)):
            self.load(index)
        for index in range(self.rng.randint(0, 6)):
            self.transaction(f"T{index}")
        self.system()
        for _ in range(self.rng.randint(0, 12) * odd):
            self.published()

    def add(self, name, start="14:00", **fields):
        self.events.append(event(name, **({"start": start} if start else {}), **fields))

    def number(self, least=0):
        if self.odd and self.rng.random() < 0.15:
            return self.rng.choice(ODD_NUMBERS)
        return str(Decimal(self.rng.randint(least * 10, 1200)) / 10)

    def numbers(self, count, least=0):
        return [self.number(least) for _ in range(count)]

    def sometimes(self, chance=0.25, **fields):
        return {name: value for name, value in fields.items() if self.rng.random() < chance}

    def account(self):
        return {"participant": self.rng.choice(PARTICIPANTS), **self.sometimes(subaccount="retail")}

    def resource(self, name):
        rng, hours = self.rng, {"resource": name, "end": "17:00"}
        reasons = {"reasons": rng.sample(get_args(Reason), rng.randint(0, 2))}
        place = {"kind": rng.choice(KINDS), "load_zone": rng.choice(ZONES)}
        self.add("resource_registered", "00:00", resource=name, **place, **self.account())
        offer = {"eco_min_mw": 20, "eco_max_mw": rng.choice((50, 120)), "blocks": [{"mw": 120, "price": self.number()}]}
        self.add("offer_submitted", market="day_ahead", **hours, **offer, **self.sometimes(self_scheduled=True))
        if rng.random() < 0.6:
            self.add("day_ahead_cleared", resource=name, mw=self.numbers(3), **reasons)
        self.add("commitment_issued", commitment="C", **hours, **reasons)
        self.add("dispatch_instructed", resource=name, mw=self.numbers(36))
        self.add("meter_read", "00:00", resource=name, mw=["0 x 168", *self.numbers(36, -5), "0 x 84"])
        assigned = self.sometimes(0.5, regions=list(ZONES), high_voltage=True, requested_by=rng.choice(PARTICIPANTS))
        self.add("ncpc_cost_assigned", **hours, **assigned)
        for episode in ("resource_tripped", "resource_postured"):
            if rng.random() < 0.15:
                self.add(episode, "15:30", **hours)

    def load(self, index):
        rng = self.rng
        name = "generation_obligation_reported" if index == 3 else "load_obligation_reported"
        kind = {} if index == 3 else self.sometimes(kind=rng.choice(("dard", "storage_dard")))
        series = {"location": rng.choice(LOCATIONS), **self.account(), **kind, **self.sometimes(load_zone="4001")}
        for market in ("day_ahead", "real_time"):
            self.add(name, "00:00", market=market, mw=self.numbers(24, -30), revision=index, **series)

    def transaction(self, name):
        rng = self.rng
        kind = rng.choice(("import", "export", "increment", "decrement"))
        terms = {"transaction": name, "kind": kind, "location": rng.choice(LOCATIONS[3:]), **self.account()}
        terms |= self.sometimes(0.8, price=self.number())
        if kind in ("import", "export"):
            terms |= self.sometimes(0.1, coordinated=True, wheel=True)
            flags = self.sometimes(0.15, curtailed=True, emergency=self.odd)
            minutes, count = rng.choice(((5, 36), (60, 3)))
            self.add(
                "transaction_scheduled", market="real_time", minutes=minutes, mw=self.numbers(count), **terms, **flags
            )
        if self.odd:
            terms |= self.sometimes(kind=rng.choice(("import", "export")))
        self.add("transaction_scheduled", market="day_ahead", mw=self.numbers(3), **terms)

    def system(self):
        rng = self.rng
        for participant in rng.sample(PARTICIPANTS, rng.randint(0, 3)):
            fields = {"participant": participant, "region": rng.choice(ZONES), "month": DAY[:7], "mw": self.number()}
            self.add("network_load_reported", None, **fields)
        self.add("minimum_generation_declared", "15:00", end="16:00")
        zone = rng.choice(("8503", "8506", "8500" if self.odd else "8501"))
        self.add("scarcity_flagged", end="15:10", condition=rng.choice(("zonal", "ten_minute")), capacity_zone=zone)
        self.add("operating_procedure_implemented", "16:00", end="17:00", procedure="op4", load_zone="4001")

    def published(self):
        figure = self.rng.choice(get_args(Figure))
        where = {"region": self.rng.choice(ZONES), "location": "4010", "resource": "R0", "hour": "15:00"}
        fields = {name: where[name] for name in DIVIDED_BY.get(figure, ())}
        totals = {"credits": self.number(), "quantity": self.number()}
        period = DAY[:7] if figure in MONTHLY else DAY
        self.add("pool_figure_published", None, figure=figure, period=period, **fields, **totals)


def totals(lines):
    summed = Counter()
    for line in lines:
        summed[line.line, line.period] += line.amount
    return summed


def assert_balanced(batch):
    amounts, lines = totals(batch.lines()), batch.lines()
    for period in batch.periods():
        assert sum(line.amount for line in lines if line.period == period and line.line.startswith("ncpc")) == 0
        credits = Counter()
        for row in report(batch, "zonal", [period]) if len(period) == len(DAY) else ():
            credits[row["category"]] += row["credits"]
        for side in ("import", "export"):
            credits[f"day_ahead_{side}"] += amounts[f"ncpc.day_ahead_{side}", period]
            credits["real_time_economic"] += amounts[f"ncpc.real_time_{side}", period]
        credits["scarcity_reallocation"] = amounts["ncpc_charge.scarcity_relief", period]
        credits["second_contingency_network"] = amounts["ncpc_charge.second_contingency_refund", period]
        for figure in set(get_args(Figure)) - {"second_contingency_refund"}:
            assert credits[figure] + amounts[f"ncpc_charge.{figure}", period] == 0, figure


def events_of(participant, events):
    """What one participant would have: its own events, and the public ones."""
    registered = (each for each in events if each.type_name() == "resource_registered")
    own = {each.resource for each in registered if each.participant == participant}

    def has(each):
        if each.type_name() == "ncpc_cost_assigned":
            return each.requested_by == participant
        if hasattr(each, "participant"):
            return each.participant == participant
        return not hasattr(each, "resource") or each.resource in own

    return list(filter(has, events))


def assert_portfolios_agree(events, participants):
    market = Batch(RULES, events, "market")
    figures = [decode(encode(each)) for each in figure_events(report(market, "pool-figures"))]
    compared = 0
    for participant in participants:
        portfolio = Batch(RULES, [*events_of(participant, events), *figures])
        ours, theirs = (
            totals(line for line in batch.lines() if line.participant == participant and "ncpc_charge" in line.line)
            for batch in (portfolio, market)
        )
        for key in {*ours, *theirs}:
            assert abs(ours[key] - theirs[key]) <= CENT, (participant, key)
            compared += bool(theirs[key])
    return compared


@quick(40)
@given(st.integers())
def test_charges_equal_credits_in_every_category(seed):
    assert_balanced(Batch(RULES, Market(seed).events, "market"))


@quick(25)
@given(st.integers())
def test_a_portfolio_with_the_markets_figures_gets_the_markets_charges(seed):
    assert_portfolios_agree(Market(seed).events, PARTICIPANTS)


def test_a_simulated_market_balances_and_agrees_with_a_portfolio():
    events = [each for each in simulate(12, 1, seed=3) if each.type_name() != "pool_figure_published"]
    assert_balanced(Batch(RULES, events, "market"))
    loads = sorted({each.participant for each in events if each.type_name() == "load_obligation_reported"})
    assert assert_portfolios_agree(events, loads[:1])


@pytest.mark.parametrize("scope", ["market", "portfolio"])
@quick(40)
@given(seed=st.integers(), kept=st.sampled_from((1, 0.9, 0.5)), now=st.sampled_from((None, "-1 12:00", "15:20")))
def test_partial_and_odd_events_never_raise(scope, seed, kept, now):
    rng = random.Random(seed)
    events = [each for each in (*Market(seed, odd=True).events, *Market(~seed).events[::7]) if rng.random() < kept]
    events += [event("clock_ticked", at=now)] if now else []
    batch = Batch(RULES, events, scope)
    for period in batch.periods():
        for unit in batch.units(period):
            if unit.step.startswith(("ncpc_charges", "transactions")):
                for entry in evaluate(unit, batch).entries:
                    working = entry.working()
                    assert working.value == entry.line.amount == sum(part.value for part in working.parts)
    for name in REPORTS if scope == "market" else REPORTS.keys() - {"pool-figures"}:
        assert all(set(REPORTS[name].columns) <= set(row) for row in report(batch, name))
    if scope == "market":
        assert_balanced(batch)
    rng.shuffle(events)
    assert Batch(RULES, events, scope).lines() == batch.lines()


HOLDERS = st.dictionaries(st.sampled_from("ABCDE"), st.integers(1, 7).map(Decimal), min_size=1)


@quick(300)
@given(st.lists(st.tuples(st.integers(0, 10**4), HOLDERS, st.integers(1, 8)), max_size=6))
def test_a_lines_pools_are_shared_in_full_and_within_a_cent_of_each_participant_alone(drawn):
    pools = [Pooled(pennies * CENT, held, sum(held.values())) for pennies, held, times in drawn for _ in range(times)]
    balanced, alone = balanced_shares(pools), agreeing_shares(pools)
    for pool, ours, theirs in zip(pools, balanced, alone, strict=True):
        assert sum(ours.values()) == pool.credits
        for name, quantity in pool.quantities.items():
            exact = pool.credits * quantity / pool.pool_quantity
            assert max(abs(ours[name] - exact), abs(theirs[name] - exact)) < CENT
    for name in "ABCDE":
        assert abs(sum(pool.get(name, 0) for pool in balanced) - sum(pool.get(name, 0) for pool in alone)) <= CENT


@quick(25)
@given(st.integers())
def test_only_a_pool_with_nobody_to_charge_is_unallocated(seed):
    for row in report(Batch(RULES, Market(seed).events, "market"), "charges"):
        assert row["participant"] != "unallocated" or not row["pool_quantity"]
