"""How the delivery of alerts is going. No route sets or shows an address."""

import asyncio

from tallywatt.web.alerts.service import AlertStatus, read_status
from tallywatt.web.routing import Call, Route


async def get_alerts(call: Call) -> AlertStatus:
    """For each address that alerts go to: the messages that wait, and why the last attempt failed."""
    return await asyncio.to_thread(read_status, call.live.store)


ROUTES = (Route("GET", "/api/alerts", get_alerts, about_everyone=True),)
