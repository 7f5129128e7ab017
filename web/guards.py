"""What a limited token must not get from routes that work on the whole settlement.

Those routes keep to the caller's own lines. These guards cover what can be read through an own line: the lead's
offers in a joint owner's reconciliation, the digest of everyone's amounts, and suppositions that probe others' offers.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import wraps
from typing import Any

from msgspec import structs

from tallywatt.analysis.runs.replayer import Verification
from tallywatt.analysis.runs.run import Resettlement
from tallywatt.analysis.visibility import bounds, is_private
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.errors import InvalidEvent
from tallywatt.tariff.intake import admit
from tallywatt.tariff.market.parameters import is_open_to_supposition
from tallywatt.web.access import Forbidden
from tallywatt.web.ownership import SENDABLE_EVENTS, Ownership, ownership_of
from tallywatt.web.routes.runs import Runs, Supposition
from tallywatt.web.routing import Call, Handler, Route


def guarded(route: Route) -> Route:
    guard: Handler = _GUARDS.get(route.path, _without_digests)

    @wraps(route.handler)
    async def handler(call: Call, **arguments: Any) -> Any:
        if call.access.participants is None:
            return await route.handler(call, **arguments)
        return await guard(route.handler, call, **arguments)

    return replace(route, handler=handler)


async def _without_digests(handler: Handler, call: Call, **arguments: Any) -> Any:
    """With few lines in a run, its digest would confirm a guess at the others' amounts."""
    match reply := await handler(call, **arguments):
        case Runs():
            return Runs([structs.replace(run, digest="") for run in reply.runs])
        case Resettlement():
            return structs.replace(reply, run=structs.replace(reply.run, digest=""))
        case Verification():
            return structs.replace(reply, digest="", replayed_digest="")
    return reply


async def _reconcile(handler: Handler, call: Call, query: Any, body: Any) -> Any:
    found = await handler(call, query=structs.replace(query, format="json"), body=body)
    own = await ownership_of(call)
    for one in found.discrepancies:
        detailed = query.format == "xlsx" or any(detail.item != "amount" for detail in one.details)
        if detailed and _is_shared(own, one.lines, one.resources, one.period):
            raise Forbidden(
                f"{one.resource} has another Lead Market Participant, whose offers its determinants and workings "
                "would show; compare a plain table of amounts as JSON or CSV, or use a token that covers the lead"
            )
    return found if query.format == "json" else await handler(call, query=query, body=body)


async def _what_if(handler: Handler, call: Call, query: Any, body: Supposition) -> Any:
    parameters = list(body.parameters)
    for raw in body.events:
        try:
            event = admit(bytes(raw))
        except InvalidEvent:
            continue  # The route refuses it, and says why.
        if isinstance(event, ParameterSet):
            parameters.append(event.name)
        elif event.type_name() not in SENDABLE_EVENTS:
            raise Forbidden(f"supposing {event.type_name()} needs a token that is not limited to participants")
    # Moving the offer floor step by step, for one, would read others' offers off a pool or a share.
    if probing := [name for name in parameters if not is_open_to_supposition(name)]:
        raise Forbidden(f"supposing {probing[0]} needs a token that is not limited to participants")
    return await handler(call, query=query, body=body)


def _is_shared(own: Ownership | None, lines: Iterable[str], resources: Iterable[str], period: str) -> bool:
    """Whether these are private lines of a resource that someone else led in the period."""
    private = any(map(is_private, lines))
    return own is not None and private and any(own.is_led_by_another(name, *bounds(period)) for name in resources)


_GUARDS: dict[str, Handler] = {
    "/api/reconcile": _reconcile,
    "/api/what-if": _what_if,
}
