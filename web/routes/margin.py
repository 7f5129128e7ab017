"""A resource's margin."""

from msgspec import Struct

from tallywatt.analysis.margin import Margin, margin
from tallywatt.projections.live import View
from tallywatt.web.figures.queries import operating_day
from tallywatt.web.figures.reference import reference
from tallywatt.web.ownership import Ownership
from tallywatt.web.routes.resources import ResourceQuery
from tallywatt.web.routing import Call, Route


class MarginReply(Struct):
    """`margin` is null unless energy is switched on, the resource traded any, and the caller led it all day."""

    margin: Margin | None


async def get_margin(call: Call, query: ResourceQuery) -> MarginReply:
    """All of a resource's lines for a day, against the cost of its metered output at its own real-time offers.

    Both are the shares of the owners that the caller may see.
    """
    day, access = operating_day(query.day), call.access

    def counts(participant: str) -> bool:
        return access.sees(participant) and query.participant in ("", participant)

    def found(view: View) -> Margin | None:
        ownership = Ownership(access, reference(view).registry)
        if access.participants is not None and not ownership.leads(query.resource, day.start, day.end):
            return None
        with view.books() as books:
            lines = [line for unit in books.units(day.name).values() for line in unit]
            return margin(books, query.resource, day, lines, counts)

    return MarginReply(await call.ask(found))


ROUTES = (Route("GET", "/api/margin", get_margin),)
