"""Which tables there are. A column that is named after a field of the table's event sets that field."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tallywatt.events.base import Event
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


@dataclass(frozen=True, slots=True)
class Layout:
    name: str
    row: str  # What one row holds.
    event: type[Event]
    template: str  # The headings.
    examples: tuple[str, ...]
    # In a table of records, the columns of which any one tells it from the others.
    signs: tuple[str, ...] = ()
    # In a table of MW by interval, the words that may come before `mw` or `mwh` in the heading of its values,
    # and the pattern that marks it in a title or a file's name where that heading is bare.
    words: tuple[str, ...] = ()
    mark: str = ""
    minutes: tuple[int, ...] = ()  # The lengths that its event's intervals can have.
    aliases: Mapping[str, str] = field(default_factory=dict)


ALIASES = {
    **dict.fromkeys(("resourceid", "asset", "assetid"), "resource"),
    **dict.fromkeys(("participantid", "leadparticipant"), "participant"),
    **dict.fromkeys(("locationid", "node", "nodeid", "pnode"), "location"),
    "loadzoneid": "loadzone",
    "capacityzoneid": "capacityzone",
    "subaccountid": "subaccount",
    "reason": "reasons",
}

_LAYOUTS = (
    Layout(
        "resources",
        "a resource's owner and place, from a date",
        ResourceRegistered,
        "resource,participant,kind,location,load_zone,capacity_zone,start,fast_start,min_run_minutes,name,subaccount",
        ("unit-1,acme,generator,4000,4004,8500,2025-06-01,no,120,Example Unit 1,",),
        signs=("kind",),
        aliases={"resourcename": "name", "assetname": "name", "resourcetype": "kind", "startdate": "start"},
    ),
    Layout(
        "offers",
        "an offer for the hours from start to end",
        OfferSubmitted,
        "resource,market,start,end,eco_min_mw,eco_max_mw,start_up_fee,no_load_fee,"
        "block_1_mw,block_1_price,block_2_mw,block_2_price",
        ("unit-1,day_ahead,2025-06-24 00:00,2025-06-25 00:00,50,100,5000,400,50,60,50,75.5",),
        signs=("ecominmw", "ecomaxmw"),
    ),
    Layout(
        "commitments",
        "a Commitment Period",
        CommitmentIssued,
        "resource,commitment,start,end,market,temperature,reasons",
        ("unit-1,c-1,2025-06-24 17:00,2025-06-24 19:00,real_time,cold,",),
        signs=("commitment",),
        aliases={"commitmentid": "commitment"},
    ),
    Layout(
        "schedules",
        "the MW that cleared day-ahead in an hour",
        DayAheadCleared,
        "resource,date,hour_ending,cleared_mw,reasons",
        ("unit-1,2025-06-24,18,50,", "unit-1,2025-06-24,19,62.5,"),
        words=("cleared", "scheduled", "schedule", "dayahead", "da", "dacleared", "dayaheadcleared"),
        mark="schedule|cleared",
        minutes=(60,),
    ),
    Layout(
        "dispatch",
        "a Desired Dispatch Point",
        DispatchInstructed,
        "resource,interval_start,minutes,dispatch_mw,economic_mw,reasons",
        ("unit-1,2025-06-24 17:00,5,50,,", "unit-1,2025-06-24 17:05,5,62.5,,"),
        words=("dispatch", "dispatched", "ddp", "desireddispatchpoint"),
        mark="dispatch|ddp",
        minutes=(5,),
    ),
    Layout(
        "meter-reads",
        "a meter read for five minutes or an hour",
        MeterRead,
        "resource,interval_start,minutes,metered_mw,quality",
        ("unit-1,2025-06-24 17:00,5,49.5,revenue", "unit-1,2025-06-24 17:05,5,61.25,revenue"),
        words=("metered", "meter", "meterread", "reading"),
        mark="(?<![a-z])meter",
        minutes=(5, 60),
    ),
    Layout(
        "reserves",
        "a Real-Time Reserve Designation",
        ReserveDesignated,
        "resource,interval_start,minutes,reserve_mw,product",
        ("unit-1,2025-06-24 17:00,5,20,tmsr", "unit-1,2025-06-24 17:05,5,12.5,tmsr"),
        words=("reserve", "designated"),
        mark="reserve",
        minutes=(5,),
    ),
    Layout(
        "prices",
        "a Locational Marginal Price",
        PricePosted,
        "location,market,interval_start,minutes,lmp,quality",
        ("4000,day_ahead,2025-06-24 17:00,60,55.25,final", "4000,real_time,2025-06-24 17:00,5,-12.5,final"),
        minutes=(5, 60),
        aliases={
            **dict.fromkeys(("price", "locationalmarginalprice", "lmpmwh", "pricemwh"), "lmp"),
            **dict.fromkeys(("dayaheadlmp", "daprice", "dayaheadprice", "dalmpmwh"), "dalmp"),
            **dict.fromkeys(("realtimelmp", "rtprice", "realtimeprice", "rtlmpmwh"), "rtlmp"),
        },
    ),
    Layout(
        "obligations",
        "a Capacity Supply Obligation for a month",
        CapacityObligationAcquired,
        "resource,obligation,month,mw,price,origin",
        ("unit-1,fca-16,2025-06,95,2.5,fca", "unit-1,ara-3,2025-06,-10.5,1.75,reconfiguration"),
        signs=("obligation", "month"),
        aliases={"obligationid": "obligation", "csomw": "mw", "obligationmw": "mw", "pricekwmonth": "price"},
    ),
    Layout(
        "load-obligations",
        "a participant's load in an hour",
        LoadObligationReported,
        "participant,location,market,date,hour_ending,load_mw,load_zone,subaccount,quality",
        ("acme,4004,day_ahead,2025-06-24,18,200,,,final", "acme,4004,real_time,2025-06-24,18,212.5,,,final"),
        words=("load", "loadobligation"),
        mark="(?<![a-z])load",
        minutes=(60,),
    ),
    Layout(
        "auctions",
        "a Forward Capacity Auction's prices in a zone",
        CapacityAuctionCleared,
        "period,capacity_zone,starting_price,clearing_price",
        ("2025-26,8500,12.5,2.5",),
        signs=("startingprice", "clearingprice"),
        aliases={"clearingpriceperkwmonth": "clearingprice", "startingpriceperkwmonth": "startingprice"},
    ),
    Layout(
        "scarcity",
        "a Capacity Scarcity Condition",
        ScarcityFlagged,
        "condition,start,end,capacity_zone,balancing_ratio",
        ("minimum_total,2025-06-24 17:00,2025-06-24 17:10,,0.85",),
        signs=("condition",),
    ),
)
LAYOUTS = {layout.name: layout for layout in _LAYOUTS}
