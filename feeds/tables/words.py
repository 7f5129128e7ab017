"""The words that analysts and ISO-NE use for our columns and choices. Each pattern is matched to a `cells.key`."""

import re
from datetime import tzinfo
from functools import lru_cache
from typing import NamedTuple

from tallywatt.feeds import cells
from tallywatt.feeds.tables.titles import ZONE, zone_named
from tallywatt.feeds.units import Unit, units_in

_ASSET = "(resource|asset|generator|gen|plant|facility|battery)"
_FEE = "(fee|cost|price|charge|offer)s?"
_START_UP = f"((start|startup|su){_FEE}|startup|su)"
_BLOCK = "(offer|bid|energy)?(block|blk|segment|seg|step|tier|band|point)"
_SPAN = "(interval|period|commitment|commit|event|run|scarcity|offer|effective)"
_STAMP = "(date)?(time)?(stamp)?"
_DURATION = "(time|duration)?"
_HOUR_ENDING = "(he|(hour|hr)(end|ending|ended)|endinghour)"
# By column: its other names, the better ones first. `#` is a number.
ALIASES: dict[str, tuple[str, ...]] = {
    "resource": (
        "resourceid",
        "asset",
        "assetid",
        f"{_ASSET}(id|no|number)?|unit(id|no)",
        f"{_ASSET}name|unitname",
        "unit",
    ),
    "participant": (
        "participantid",
        "lead(market)?participant(id)?",
        "(market)?participant(name)?|customer(id)?|owner",
    ),
    "location": ("locationid", "nodeid", "node", "pnode(id)?|locid", "(location|p?node)name|pricing(node|location)"),
    "load_zone": ("loadzone(id|name)",),
    "capacity_zone": ("cap(acity)?zone(id|name)?",),
    "subaccount": ("subaccountid",),
    "iso_asset_id": ("(iso|isone)?asset(id|no|number)",),
    "market": ("markettype|mkt",),
    "quality": ("dataquality",),
    "product": ("reserve(product|type)",),
    "reasons": ("reason", "(commitment|commit|dispatch|ncpc)?reason(code)?"),
    "temperature": ("(start|startup)(type|state|temperature)|thermalstate",),
    "self_scheduled": ("selfsched(ule)?|mustrun",),
    "eco_min_mw": ("eco(n|nomic)?min(imum)?(limit)?", "pmin|min(imum)?(output|gen)?"),
    "eco_max_mw": ("eco(n|nomic)?max(imum)?(limit)?", "pmax|max(imum)?(output|gen)?"),
    "economic_mw": ("edp|economicdispatch(point)?",),
    "emergency_min_mw": ("emer(gency)?min(imum)?",),
    "max_daily_energy_mwh": ("max(imum)?dailyenergy(available)?",),
    "ramp_mw_per_minute": ("ramprate",),
    "min_run_minutes": (f"min(imum)?(run|up){_DURATION}|mrt",),
    "min_down_minutes": (f"min(imum)?down{_DURATION}|mdt",),
    "notification_minutes": (f"notif(y|ication){_DURATION}",),
    "start_up_minutes": ("startup(time|duration)",),
    "start_up_fee": (f"{_START_UP}|interruptioncost",),
    **{
        f"start_up_fee_{state}": (f"{word}({_START_UP}|start|{_FEE})?|({_START_UP}|start){word}(start)?({_FEE})?",)
        for state, word in (("cold", "cold"), ("intermediate", "(int|inter|intermediate|warm)"), ("hot", "hot"))
    },
    "no_load_fee": (f"(hourly)?(noload|nl)({_FEE})?",),
    "block_#_mw": (
        f"({_BLOCK})?(#(quantity|qty|width|size|cumulative)?|(quantity|qty|q|cumulative)#)",
        f"{_BLOCK}(size|width)?",
    ),
    "block_#_price": (f"({_BLOCK}|offer|bid|energy)?(#?price|price#|p#)|price{_BLOCK}#", f"({_BLOCK})?#"),
    "block": (f"{_BLOCK}(no|number)?",),
    "owner_#_participant": ("owner#?|participant(id)?#?",),
    "owner_#_share": ("(ownership(share)?|share)#?",),
    "balancing_ratio": ("(capacity)?bal(ancing)?ratio|ratio|br",),
    "month": ("(obligation|delivery|settlement)month",),
    "day": ("date|operatingday",),
    "first_day": ("(start|effective|from)(date)?",),
    "last_day": ("enddate",),
    "at": ("(date)?time(stamp)?",),
    "minutes": ("(interval)?(length|duration)", "interval"),
    "interval": ("interval(no|number)?",),
    "date": ("(operating|op|local|market|trade|trading|settlement|delivery|flow|read|reading)?(date|day)",),
    "start": (
        f"({_SPAN}|hour)?(start|begin|beginning|starting){_STAMP}|hb|(date)?time(start|beginning)",
        f"from|.*{_SPAN}(start|beginning)|.*hourbeginning",
    ),
    "end": (f"{_SPAN}?(end|ending|stop){_STAMP}|(date)?time(end|ending)", f"to|until|.*{_SPAN}ending"),
    "start_date": (f"{_SPAN}?(start|begin|from)(date|day)|effective(date)?",),
    "end_date": (f"{_SPAN}?(end|stop|to|through)(date|day)",),
    "time": ("(local|interval|instruction|dispatch|read|reading)?(date)?(time|timestamp)|dateandtime|tradinginterval",),
    "hour_ending": (_HOUR_ENDING, f"(date|day|time|timestamp|datetime|hour){_HOUR_ENDING}"),
    "hour": ("(operating|trading|delivery)?(hour|hr)",),
    "first_hour_ending": (f"(first|start|from|begin){_HOUR_ENDING}|{_HOUR_ENDING}(start|from|begin)",),
    "last_hour_ending": (f"(last|end|to|through|stop){_HOUR_ENDING}|{_HOUR_ENDING}(end|to|through|stop)",),
}
# By choice: the other words for it.
CHOICES = {
    "day_ahead": "da|dam|dayaheadmarket",
    "real_time": "rt|rtm|realtimemarket",
    "preliminary": "prelim|provisional|estimated?|initial",
    "telemetry": "prelim(inary)?|provisional|estimated?|scada|telemetered",
    "final": "actual|settled",
    "revenue": "final|actual|revenue(quality|meter)|rqm",
    "first_contingency": "econ(omic)?|1stcontingency",
    "second_contingency": "lscpr?|2ndcontingency|localsecondcontingency(protection)?(resource)?",
    "voltage": "([lh]v)?var|(low|high)?voltage(support|control)?",
    "distribution": "scr|specialconstraint(resource)?",
    "audit": "gpa|generatorperformanceaudit",
    "minimum_generation_emergency": "mge|min(imum)?gen(eration)?(emergency)?",
    "intermediate": "warm|int|inter|intermediatestart",
    "cold": "coldstart",
    "hot": "hotstart",
    "generator": "gen|generatorasset",
    "dne_generator": "dne|donotexceed",
    "demand_response": "drr|dr|demandresponseresource",
    "dard": "dispatchableassetrelateddemand",
    "continuous_storage": "battery|bess|csf|continuousstoragefacility",
    "binary_storage": "bsf|binarystoragefacility|pumped(storage|hydro)",
    "minimum_total": "min(imum)?total(reserves?)?(requirement)?",
    "ten_minute": "(ten|10)min(ute)?(reserves?)?(requirement)?",
    "zonal": "zonalreserves?(requirement)?",
    "fca": r"fca\d+|forwardcapacityauction",
    "reconfiguration": r"[am]ra\d?|(annual|monthly)?reconfiguration(auction)?",
    "bilateral": "csobilateral",
    "self_schedule": "self(sched|scheduled)?|ss|mustrun",
    "must_run": "self(sched|schedule|scheduled)?",
    "increment": "inc",
    "decrement": "dec",
}
# What a heading of values may say besides, as in "DA LMP" or "TMSR MW": by field, the words for each value.
_QUALIFIERS = {
    "market": {"day_ahead": "dayahead|dam?", "real_time": "realtime|rtm?"},
    "quality": {"preliminary": "prelim(inary)?|estimated|telemetry|telemetered|scada", "final": "final"},
    "product": {product: product for product in ("tmsr", "tmnsr", "tmor")},
    "": {"": "hourly|(5|five)min(ute)?|avg|average"},
}


class Words(NamedTuple):
    """A heading, taken apart."""

    key: str
    stem: str  # The key, less the unit and the time zone.
    unit: Unit | None
    zone: tzinfo | None


@lru_cache(maxsize=4096)
def words_of(heading: str) -> Words:
    text = cells.DATE_HINT.sub("", heading).lower().replace("_", " ")
    key, unit, zone = cells.key(text), None, None
    found = ZONE.search(text) or re.search(r"(?<=[a-z ]{3})(utc|gmt|ept|eastern|local)\W*$", text)
    if found and zone_named(found[0]):
        zone, text = (
            zone_named(found[0]),
            f"{text[: found.start()]} {'time' * found[0].endswith('time')} {text[found.end() :]}",
        )
    for each, start, end in reversed(units_in(text)):
        unit, text = unit or each, f"{re.sub(r'(?<![a-z])in $', '', text[:start])} {text[end:]}"
    stem = cells.key(re.sub(r"\b(hh:mm(:ss)?|y/n|yes/no)\b", "", text))
    return Words(key, stem.replace("timetime", "time"), unit, zone)


def numbered(key: str) -> tuple[str, tuple[int, ...]]:
    """`block2mw` as `block#mw` and its number."""
    return re.sub("[0-9]{1,3}", "#", key), tuple(map(int, re.findall("[0-9]{1,3}", key)))


@lru_cache(maxsize=4096)
def aliased(stem: str) -> list[tuple[int, str]]:
    """The columns that a stem may mean, each with the place of that name among its others."""
    places = ((place, column, name) for column, names in ALIASES.items() for place, name in enumerate(names))
    return [(place, column) for place, column, name in places if re.fullmatch(name, stem)]


@lru_cache(maxsize=4096)
def unqualified(stem: str) -> tuple[str, dict[str, str]]:
    """`finaldalmp` as `lmp`, with the fields that its other words set."""
    for field, values in _QUALIFIERS.items():
        for value, pattern in values.items():
            if (rest := re.sub(f"^({pattern})|({pattern})$", "", stem, count=1)) != stem:
                rest, fields = unqualified(rest)
                return rest, fields | ({field: value} if field else {})
    return stem, {}
