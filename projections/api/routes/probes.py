"""Probes for a supervisor."""

from msgspec import Struct

from tallywatt.projections.api.routing import Call, Route


class Ready(Struct):
    ready: bool


async def get_ready(call: Call) -> Ready:
    """Answer 200 once the server takes requests."""
    return Ready(ready=True)


ROUTES = (Route("GET", "/ready", get_ready),)
