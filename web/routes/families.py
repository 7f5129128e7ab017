"""The optional families of lines, and their switches."""

from msgspec import Struct

from tallywatt.engine.families import switched_on, switches_named
from tallywatt.engine.sheet import scratch_sheet
from tallywatt.events.catalog.families import FamilySwitched
from tallywatt.events.codec import encode
from tallywatt.events.corrections import lifted, revision_lift
from tallywatt.events.errors import BadInput
from tallywatt.projections.live import View
from tallywatt.tariff.rules import RULES
from tallywatt.web.routing import Call, Route
from tallywatt.web.waiting import recorded_up_to_now


class OptionalFamily(Struct):
    """`name` also switches load's charges for the family."""

    name: str
    title: str
    on: bool


class Families(Struct):
    families: list[OptionalFamily]


class Switching(Struct, forbid_unknown_fields=True):
    """Each entry is a family's name, or `all`."""

    on: list[str] = []
    off: list[str] = []


async def get_families(call: Call) -> Families:
    """List the families of lines that are settled only when switched on, and say which are."""
    await recorded_up_to_now(call)
    return await call.ask(_families)


async def post_families(call: Call, body: Switching) -> Families:
    """Switch families on or off for every day of the log. Each switch is logged as a `family_switched` event."""
    on, off = switches_named(RULES, body.on), switches_named(RULES, body.off)
    if both := set(on) & set(off):
        raise BadInput(f"{min(both)} cannot be switched both on and off")
    if always := [name for name in body.off if name in RULES.families and not RULES.families[name].switch]:
        raise BadInput(f"{always[0]} is always settled, and cannot be switched off")
    switches = [FamilySwitched(family=name, enabled=name in on) for name in (*on, *off)]
    await recorded_up_to_now(call)

    def lift(view: View) -> int:
        with view.glance() as books:
            return revision_lift(switches, books.book)

    if switches:
        above = await call.ask(lift)
        await call.log.append([encode(lifted(switch, above)) for switch in switches])
    return await get_families(call)


def _families(view: View) -> Families:
    with view.glance() as books:
        on = switched_on(scratch_sheet(books))
    return Families([OptionalFamily(name, RULES.families[name].title, name in on) for name in RULES.switches])


ROUTES = (
    Route("GET", "/api/families", get_families),
    Route("POST", "/api/families", post_families, writes=True, about_everyone=True),
)
