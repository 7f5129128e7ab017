"""Which tables there are: one for each type of event. A column that is named after a field sets that field."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from inspect import cleandoc

from msgspec import inspect

from tallywatt.events.base import ENVELOPE, Event, Span
from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.events.catalog.capacity import CapacityAuctionCleared, CapacityObligationAcquired, ScarcityFlagged
from tallywatt.events.catalog.instructions import (
    CommitmentIssued,
    DayAheadCleared,
    DispatchInstructed,
    ReserveDesignated,
)
from tallywatt.events.catalog.load import LoadObligationReported
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.catalog.readings import MeterRead, PricePosted
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.feeds.cells import key
from tallywatt.feeds.tables.slots import Slot, slots_of

_NUMBER = (inspect.DecimalType(),)
# The ways to give a row's `start` and `end`, besides columns of those names.
TIME_COLUMNS = (
    *("date", "time", "hour", "hour_ending", "start", "end"),
    *("start_date", "end_date", "first_hour_ending", "last_hour_ending"),
)


@dataclass(frozen=True, eq=False)
class Layout:
    name: str
    row: str  # What one row holds.
    event: type[Event]
    headings: str = ""  # Those of its template. A table that is generated from its struct alone has none.
    examples: tuple[str, ...] = ()
    # In a table of records, the columns of which any one tells it from the others.
    signs: tuple[str, ...] = ()
    # In a table of intervals, patterns for the heading of its values, less the unit: those that tell it from the
    # others, and those that count only where no heading and no title says more.
    words: str = ""
    loose_words: str = ""
    mark: str = ""  # The pattern that marks it in a title or a file's name.
    aliases: Mapping[str, str] = field(default_factory=dict)  # By column, a pattern for its names in this table alone.
    extras: tuple[Slot, ...] = ()  # Columns that are no field of the event.

    @cached_property
    def slots(self) -> dict[str, Slot]:
        slots = {slot.name: slot for slot in (*slots_of(self.event), *self.extras)}
        others = TIME_COLUMNS if "start" in slots else ("date",) if any(s.is_time for s in slots.values()) else ()
        slots = {name: Slot(name) for name in others} | slots
        if any(slot.listed for slot in slots.values()) or self.by_interval:
            slots |= {"minutes": Slot("minutes", _NUMBER), "interval": Slot("interval")}
        return slots

    @cached_property
    def values(self) -> Slot | None:
        """The main column of values, if each row is an interval of a series."""
        listed = [slot for slot in self.slots.values() if slot.listed and slot.path]
        return max(listed, key=lambda slot: slot.required, default=None)

    @property
    def by_interval(self) -> bool:
        """Whether rows of one interval each may be joined into events with a `start` and an `end`."""
        return issubclass(self.event, Span | ScarcityFlagged)

    @property
    def template(self) -> str:
        """Many generated tables have the same columns, so each says its `type`."""
        own = [slot.name.replace("#", "1") for slot in slots_of(self.event) if slot.name not in ENVELOPE]
        return self.headings or ",".join(dict.fromkeys(["type", *own, *["minutes"] * bool(self.values)]))


_LAYOUTS = (
    Layout(
        "resources",
        "a resource's owner and place, from a date",
        ResourceRegistered,
        "resource,participant,kind,location,load_zone,capacity_zone,start,fast_start,min_run_minutes,name,subaccount",
        ("unit-1,acme,generator,4000,4004,8500,2025-06-01,no,120,Example Unit 1,",),
        signs=("kind",),
        aliases={"name": "(resource|asset|unit)name", "kind": "(resource|asset|unit)?type"},
    ),
    Layout(
        "offers",
        "an offer for the hours from start to end",
        OfferSubmitted,
        "resource,market,start,end,eco_min_mw,eco_max_mw,start_up_fee,no_load_fee,"
        "block_1_mw,block_1_price,block_2_mw,block_2_price",
        ("unit-1,day_ahead,2025-06-24 00:00,2025-06-25 00:00,50,100,5000,400,50,60,50,75.5",),
        signs=("eco_min_mw", "eco_max_mw"),
        aliases={"status": "(unit|commit|commitment|offer)status"},
        extras=(Slot("status"), Slot("block", _NUMBER)),
    ),
    Layout(
        "commitments",
        "a Commitment Period",
        CommitmentIssued,
        "resource,commitment,start,end,market,temperature,reasons",
        ("unit-1,c-1,2025-06-24 17:00,2025-06-24 19:00,real_time,cold,",),
        signs=("commitment",),
        mark="commit",
        aliases={"commitment": "commit(ment)?(id|no|number)"},
    ),
    Layout(
        "schedules",
        "the MW that cleared day-ahead in an hour",
        DayAheadCleared,
        "resource,date,hour_ending,cleared_mw,reasons",
        ("unit-1,2025-06-24,18,50,", "unit-1,2025-06-24,19,62.5,"),
        words="(da|dam|dayahead)?(cleared|schedule|scheduled|award|awarded)(energy|quantity)?|da|dayahead",
        mark="schedule|cleared|award",
    ),
    Layout(
        "dispatch",
        "a Desired Dispatch Point",
        DispatchInstructed,
        "resource,interval_start,minutes,dispatch_mw,economic_mw,reasons",
        ("unit-1,2025-06-24 17:00,5,50,,", "unit-1,2025-06-24 17:05,5,62.5,,"),
        words="dispatch(ed|point|level|target|instruction)?|ddp|desireddispatch(point)?",
        loose_words="setpoint|basepoint|instruction|instructed|target",
        mark="dispatch|ddp",
        aliases={"time": "(time)?(issued|received)(at|time)?"},
    ),
    Layout(
        "meter-reads",
        "a meter read for five minutes or an hour",
        MeterRead,
        "resource,interval_start,minutes,metered_mw,quality",
        ("unit-1,2025-06-24 17:00,5,49.5,revenue", "unit-1,2025-06-24 17:05,5,61.25,revenue"),
        words="(revenue|net)?meter(ed|read|reading)?(energy|generation|gen|output|quantity|value|net)?|reading|rqm",
        loose_words="(actual|net|actualnet|netactual)?(gen|generation|output)|actual|discharge|discharged|discharging",
        mark="(?<![a-z])meter|telemetry|scada",
        aliases={"charge_mw": "charged|charging"},
        extras=(Slot("charge_mw", _NUMBER, listed=True),),
    ),
    Layout(
        "reserves",
        "a Real-Time Reserve Designation",
        ReserveDesignated,
        "resource,interval_start,minutes,reserve_mw,product",
        ("unit-1,2025-06-24 17:00,5,20,tmsr", "unit-1,2025-06-24 17:05,5,12.5,tmsr"),
        words="reserves?(designation|designated)?|designated|designation",
        mark="reserve",
    ),
    Layout(
        "prices",
        "a Locational Marginal Price",
        PricePosted,
        "location,market,interval_start,minutes,lmp,quality",
        ("4000,day_ahead,2025-06-24 17:00,60,55.25,final", "4000,real_time,2025-06-24 17:00,5,-12.5,final"),
        words="lmp(total)?|totallmp|locationalmarginalprice",
        loose_words="(energy)?price",
        mark="lmp|price",
        aliases={"location": "zone|hub"},
    ),
    Layout(
        "obligations",
        "a Capacity Supply Obligation for a month",
        CapacityObligationAcquired,
        "resource,obligation,month,mw,price,origin",
        ("unit-1,fca-16,2025-06,95,2.5,fca", "unit-1,ara-3,2025-06,-10.5,1.75,reconfiguration"),
        signs=("obligation", "month"),
        aliases={
            "obligation": "obligationid",
            "mw": "cso|obligation|capacitysupplyobligation",
            "price": "(clearing|capacity)price|(payment)?rate",
        },
    ),
    Layout(
        "load-obligations",
        "a participant's load in an hour",
        LoadObligationReported,
        "participant,location,market,date,hour_ending,load_mw,load_zone,subaccount,quality",
        ("acme,4004,day_ahead,2025-06-24,18,200,,,final", "acme,4004,real_time,2025-06-24,18,212.5,,,final"),
        words="load(obligation)?|(rt|da)lo",
        mark="(?<![a-z])load",
    ),
    Layout(
        "auctions",
        "a Forward Capacity Auction's prices in a zone",
        CapacityAuctionCleared,
        "period,capacity_zone,starting_price,clearing_price",
        ("2025-26,8500,12.5,2.5",),
        signs=("starting_price", "clearing_price"),
        aliases={"period": "ccp|(capacity)?commitmentperiod", "capacity_zone": "zone"},
    ),
    Layout(
        "scarcity",
        "a Capacity Scarcity Condition",
        ScarcityFlagged,
        "condition,start,end,capacity_zone,balancing_ratio",
        ("minimum_total,2025-06-24 17:00,2025-06-24 17:10,,0.85",),
        signs=("condition",),
        aliases={
            "condition": "(scarcity|condition|scarcitycondition)type|scarcity(condition)?",
            "capacity_zone": "zone",
        },
    ),
)


def _generated(event: type[Event]) -> Layout:
    name = event.type_name()
    about = " ".join(cleandoc(event.__doc__ or name).partition("\n\n")[0].split()).partition(". ")[0].rstrip(".")
    # The values of `net_supply_read` may be headed `net_supply_mw`.
    return Layout(name.replace("_", "-"), about, event, words="".join(name.split("_")[:-1]))


_BY_HAND = {layout.event for layout in _LAYOUTS}
_GENERATED = sorted((_generated(event) for event in EVENT_TYPES if event not in _BY_HAND), key=lambda one: one.name)
LAYOUTS = {layout.name: layout for layout in (*_LAYOUTS, *_GENERATED)}
_BY_KEY = {key(name): layout for layout in LAYOUTS.values() for name in (layout.name, layout.event.type_name())}


def layout_named(name: str) -> Layout | None:
    """By its own name or its event's."""
    return _BY_KEY.get(key(name))
