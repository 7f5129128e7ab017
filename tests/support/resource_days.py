"""Random resource-days for property tests: valid events around one midnight, however partial or odd."""

from datetime import timedelta
from random import Random
from typing import get_args

from hypothesis import strategies as st

from tallywatt.events.calendar import EASTERN
from tallywatt.events.catalog.operations import AuditKind
from tallywatt.events.fields import Reason
from tallywatt.tariff.market.designations import NCPC_KINDS
from tests.support.scenarios import event, moment

DAYS = ("2023-07-05", "2023-11-05", "2023-03-12")
KINDS = [*sorted(NCPC_KINDS), *["generator"] * 5, "import_capacity"]
MW = (0, 0, 7, 30, 60, 60, 90, "100.333", 120, 150)
PRICES = (-200, -10, 0, 20, "41.07", 50, 80, 100, 2000)


class _Draw:
    def __init__(self, random):
        self.random = random
        self.pick = random.choice
        self.midnight = moment("00:00", self.pick(DAYS))

    def time(self, step=5, spread=240):
        minutes = self.random.randint(-spread // step, spread // step) * step
        return self.at(minutes)

    def at(self, minutes):
        return (self.midnight + timedelta(minutes=minutes)).astimezone(EASTERN).isoformat()

    def span(self, step=5):
        step = self.pick((step, 60))
        start = self.random.randint(-240 // step, 180 // step) * step
        return {"start": self.at(start), "end": self.at(start + self.random.randint(1, 240 // step) * step)}

    def some(self, **choices):
        return {name: self.pick(values) for name, values in choices.items() if self.random.random() < 0.35}

    def values(self, pool, count):
        values = []
        while len(values) < count:
            values += [self.pick(pool)] * self.random.randint(1, max(1, count // 6))
        return values[:count]

    def series(self, name, pool, step):
        if pool is not PRICES and self.random.random() < 0.2:
            return {"start": self.at(-360), name: [0] * (840 // step)}
        if self.random.random() < 0.75:
            return {"start": self.at(-360), name: self.values(pool, 840 // step)}
        return {"start": self.time(step), name: self.values(pool, self.random.randint(1, 240 // step))}

    def blocks(self):
        return [{"mw": self.pick(MW), "price": self.pick(PRICES)} for _ in range(self.random.randint(1, 3))]

    def reasons(self):
        return [self.random.choices(get_args(Reason), k=self.random.randint(1, 3))]

    def registration(self):
        flags = dict.fromkeys(("fast_start", "flexible", "oil_fired", "intermittent", "dispatchable"), (True, False))
        return {"kind": self.pick(KINDS), **self.some(**flags, storage_generator=["G2"], min_run_minutes=[0, 200])}

    def offer(self):
        low, high = sorted(self.pick((0, 30, 60, 120)) for _ in range(2))
        minutes = (0, 7, 60, 150, 3000)
        optional = self.some(
            start_up_fee=[1000, {"cold": 900, "intermediate": "600.01", "hot": 0}],
            no_load_fee=["100.01"],
            self_scheduled=[True, False],
            available=[False, True, True],
            max_daily_starts=[0, 1, 2],
            ramp_mw_per_minute=[0, 1, 4],
            condensing_price=[77],
            **dict.fromkeys(
                ("min_run_minutes", "notification_minutes", "start_up_minutes", "min_down_minutes"), minutes
            ),
            **dict.fromkeys(("emergency_min_mw", "self_dispatch_mw", "energy_limit_mw", "max_daily_energy_mwh"), MW),
        )
        blocks = self.blocks() if optional.get("available", True) else []
        if self.random.random() < 0.5:
            optional = {"start_up_fee": 3000, "notification_minutes": 240, **optional}
        return {"market": self.market(), "eco_min_mw": low, "eco_max_mw": high, "blocks": blocks, **optional}

    def market(self):
        return self.pick(("day_ahead", "real_time"))

    def basics(self):
        whole = {"start": self.at(-1440), "end": self.at(1440)}
        yield "resource_registered", self.registration()
        yield "offer_submitted", {**self.offer(), **whole, "market": "day_ahead"}
        yield "commitment_issued", {"commitment": "c1", "market": self.market(), **self.span()}
        if self.random.random() < 0.3:
            yield "commitment_cancelled", {"commitment": "c1", "at": self.time(1, 300)}
        yield "day_ahead_cleared", self.series("mw", MW, 60)
        yield "dispatch_instructed", self.series("mw", (*MW, -5), 5)
        yield "meter_read", self.series("mw", (*MW, -5), 5)
        for market, step in (("day_ahead", 60), ("real_time", 5)):
            yield "price_posted", {"location": "4000", "market": market, **self.series("lmp", PRICES, step)}

    def oddities(self):
        name, some, flag = self.pick(("c1", "c2", "c3")), self.some, (True, False)
        scheduled = self.random.randint(-4, 3) * 60
        synchronized = scheduled + self.random.randint(-100, 60)
        shares = self.pick((("0.5", "0.5"), ("0.333", "0.333", "0.334"), ("1", "0"), ("0.01", "0.99")))
        dispatch = self.series("mw", MW, 5)
        fuel = {"blocks": self.blocks(), "additional_start_up_fee": 10}
        energy = dict.fromkeys(("available_mwh", "replenished_mwh", "remaining_mwh"), MW)
        return {
            "resource_registered": {**self.registration(), "start": self.time(1), **some(location=["4001"])},
            "offer_submitted": {**self.offer(), **self.span(60), **some(submitted_at=[self.time(1, 600)])},
            "offer_adjusted": {
                "market": self.market(),
                "cause": self.pick(("mitigation", "cost_verification")),
                **self.span(60),
                **some(blocks=[self.blocks()], start_up_fee=[5], no_load_fee=[5]),
            },
            "commitment_issued": {
                "commitment": name,
                "market": self.market(),
                **self.span(),
                **some(issued_at=[self.time(1, 2000)], self_scheduled=flag, reasons=self.reasons()),
            },
            "commitment_cancelled": {"commitment": name, "at": self.time(1, 360)},
            "dispatch_instructed": {
                **dispatch,
                **some(economic_mw=[self.values((*MW, -5), len(dispatch["mw"]))], reasons=self.reasons()),
            },
            "meter_read": {"minutes": 60, **self.series("mw", MW, 60), **some(quality=["telemetry"])},
            "reserve_designated": {**self.series("mw", MW, 5), **some(product=["tmsr"])},
            "reserve_price_posted": {"location": "4000", **self.series("price", MW, 5), **some(product=["tmsr"])},
            "resource_started": {
                "scheduled_at": self.at(scheduled),
                "approved": self.pick(flag),
                **some(synchronized_at=[self.at(synchronized)]),
                **some(released_at=[self.at(synchronized + self.pick((0, 33, 300)))]),
            },
            "resource_tripped": {**self.span(), **some(transmission_related=flag, restart_requested=[True])},
            "audit_conducted": {**self.span(), "kind": self.pick(get_args(AuditKind)), **some(fuel=[fuel])},
            "condensing_instructed": self.span(),
            "resource_postured": {**self.span(), **some(offline=[True], fuel_source=["pond"], **energy)},
            "fuel_source_measured": {"fuel_source": "pond", "at": self.time(), "available_mwh": self.pick(MW)},
            "regulation_provided": self.span(),
            "net_supply_read": self.series("mw", MW, 5),
            "rapid_response_flagged": self.span(),
            "minimum_generation_declared": self.span(),
            "ownership_assigned": {
                "start": self.time(60),
                "owners": [{"participant": f"P{index}", "share": share} for index, share in enumerate(shares)],
            },
            "clock_ticked": {"at": self.time(1, 360)},
        }


_WITHOUT_RESOURCE = ("price_posted", "reserve_price_posted", "fuel_source_measured", "clock_ticked")


def random_events(random):
    draw = _Draw(random)
    drawn = [(kind, fields) for kind, fields in draw.basics() if random.random() < 0.93]
    for _ in range(random.randint(0, 3)):
        for kind, fields in random.sample(sorted(draw.oddities().items()), 4):
            envelope = {"revision": random.randint(0, 2), "retracted": random.random() < 0.05}
            drawn.append((kind, {**fields, **envelope}))
    pool_wide = (*_WITHOUT_RESOURCE, "rapid_response_flagged", "minimum_generation_declared")
    return [event(kind, **({} if kind in pool_wide else {"resource": "G1"}), **fields) for kind, fields in drawn]


# A seed, not thousands of small draws: those would take most of the time, and a day has few events to read through.
resource_days = st.integers(0, 2**32).map(Random).map(random_events)
