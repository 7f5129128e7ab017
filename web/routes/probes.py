"""Probes for a supervisor, and metrics."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from aiohttp import web
from msgspec import Struct
from prometheus_client import generate_latest
from prometheus_client.core import Metric

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.journal import read_journal
from tallywatt.projections.metrics import gauge, view_metrics
from tallywatt.projections.store import reaching_redis
from tallywatt.web.routing import Call, Route
from tallywatt.web.waiting import settled_up_to_now

_HEALTHY_WITHIN_SECONDS = 10
_LOG_ANSWERS_WITHIN_SECONDS = 3


class Ready(Struct):
    ready: bool


class Healthy(Struct):
    healthy: bool


@dataclass
class _Scrape:
    metrics: list[Metric]

    def collect(self) -> Iterable[Metric]:
        return self.metrics


async def get_ready(call: Call) -> Ready:
    """Answer 200 once the server takes requests."""
    return Ready(ready=True)


async def get_health(call: Call) -> Healthy:
    """Answer 200 if the log is safe, no step is held up, and the positions catch up within ten seconds; else 503."""
    await _require_safe_stores(call)
    caught_up = await settled_up_to_now(call, _HEALTHY_WITHIN_SECONDS)
    progress = await call.building()
    faults = [f"{step}: {cause}" for step, cause in progress.faults.items()] if progress else []
    if faults or not caught_up:
        raise Unavailable("; ".join(faults) or "the positions are not keeping up with the log")
    return Healthy(healthy=True)


async def _require_safe_stores(call: Call) -> None:
    """The workers check these too, but can list a fault only while they have a generation."""
    try:
        await call.log.check()
        (await read_journal(call.log)).require_whole()
        with reaching_redis():
            await asyncio.to_thread(call.live.store.check_eviction)
    except BadInput as error:
        raise Unavailable(str(error)) from None


async def get_metrics(call: Call) -> web.Response:
    """Prometheus metrics. One that cannot be measured just now is left out, never given as zero."""
    ends = None
    with suppress(Unavailable, TimeoutError):
        ends = await asyncio.wait_for(call.log.ends(), _LOG_ANSWERS_WITHIN_SECONDS)
    served: list[Metric] = []
    building: list[Metric] = []
    with suppress(Unavailable):
        if progress := await call.building():
            building.append(gauge("faults", "Steps that are held up by an error.", len(progress.faults)))
        served = await call.ask(lambda view: list(view_metrics(view, ends)))
    states = [
        gauge("log_up", "1 if the log answers.", ends is not None),
        gauge("serving", "1 if Redis holds a whole generation.", bool(served)),
    ]
    return web.Response(body=generate_latest(_Scrape(states + building + served)), content_type="text/plain")


ROUTES = (
    Route("GET", "/ready", get_ready),
    Route("GET", "/health", get_health, about_everyone=True),
    Route("GET", "/metrics", get_metrics, about_everyone=True, gives=("text/plain",)),
)
