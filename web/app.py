"""The web application."""

import asyncio
import sys
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from aiohttp import web

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.live import Live
from tallywatt.projections.log import Log
from tallywatt.projections.store import Store
from tallywatt.web import page, routes
from tallywatt.web.access import NOTHING, TOKENS, Access, Forbidden, Unauthorized, access_of, check_host
from tallywatt.web.guards import guarded
from tallywatt.web.openapi import Problem, describe
from tallywatt.web.readers import Readers, Threads
from tallywatt.web.routing import OPEN_PATHS, Call, Route, json_response
from tallywatt.web.tokens import Tokens
from tallywatt.web.watch import WATCH, Watch

REQUEST_BYTES = 32_000_000

_SWITCH_SECONDS = 0.001
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}

_Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]


def all_routes() -> list[Route]:
    modules = (import_module(f"{routes.__name__}.{module.name}") for module in iter_modules(routes.__path__))
    return [route for module in modules for route in getattr(module, "ROUTES", ())]


def create_app(log: Log, store: Store, tokens: Tokens | None = None) -> web.Application:
    app = web.Application(middlewares=[_problems], client_max_size=REQUEST_BYTES)
    live, readers = Live(store), Readers()
    app[TOKENS], app[WATCH] = tokens, Watch(log, live)
    app.on_response_prepare.append(_secure)

    def handler_of(route: Route) -> _Handler:
        async def handle(request: web.Request) -> web.StreamResponse:
            call = Call(request, _admitted(request, route), log, live)
            return await readers.in_turn(request, route, partial(route.respond, call))

        return handle

    async def openapi(request: web.Request) -> web.Response:
        access_of(request)
        return json_response(describe(all_routes()))

    for route in all_routes():
        app.router.add_route(route.method, route.path, handler_of(guarded(route)))
    app.router.add_get("/openapi.json", openapi)
    for address, (path, media_type) in page.files().items():
        app.router.add_get(address, partial(_file, path, media_type))
    return app


def _admitted(request: web.Request, route: Route) -> Access:
    if route.path in OPEN_PATHS:
        check_host(request)
        return NOTHING
    access = access_of(request)
    if route.writes and not access.may_write:
        raise Forbidden("this token is read-only")
    if route.about_everyone and access.participants is not None:
        raise Forbidden("this needs a token that is not limited to participants")
    return access


async def _file(path: Path, media_type: str, request: web.Request) -> web.StreamResponse:
    check_host(request)
    return web.FileResponse(path, headers={"Content-Type": f"{media_type}; charset=utf-8", "Cache-Control": "no-cache"})


async def _secure(_: web.Request, response: web.StreamResponse) -> None:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)


@asynccontextmanager
async def listening(app: web.Application, host: str, port: int) -> AsyncIterator[str]:
    """Serve the app, and give its address."""
    # A request gives up the interpreter at each trip to Redis, and by default waits 5 ms for a busy thread each time.
    sys.setswitchinterval(_SWITCH_SECONDS)
    asyncio.get_running_loop().set_default_executor(Threads())
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=1, handler_cancellation=True)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port).start()
        except OSError as error:
            raise BadInput(f"cannot listen on {host}:{port}: {error.strerror}; choose another with --port") from None
        yield f"http://{f'[{host}]' if ':' in host else host}:{runner.addresses[0][1]}"
    finally:
        await runner.cleanup()


@web.middleware
async def _problems(request: web.Request, handler: _Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except BadInput as error:
        return json_response(Problem(str(error)), 400)
    except Unauthorized as error:
        response = json_response(Problem(str(error)), 401)
        response.headers["WWW-Authenticate"] = "Bearer"
        return response
    except Forbidden as error:
        return json_response(Problem(str(error)), 403)
    except Unavailable as error:
        return json_response(Problem(str(error)), 503)
    except web.HTTPClientError as error:
        response = json_response(Problem(error.text or error.reason), error.status)
        if "Allow" in error.headers:
            response.headers["Allow"] = error.headers["Allow"]
        return response
