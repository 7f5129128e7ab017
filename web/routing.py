"""Routes declared with their types, from which both the checking and the OpenAPI description follow."""

import asyncio
import inspect
from collections.abc import Awaitable, Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeVar, get_origin, get_type_hints

import msgspec
from aiohttp import web

from tallywatt.analysis.render import Format, render
from tallywatt.engine.working import Row
from tallywatt.events.calendar import period_named
from tallywatt.events.codec import in_plain_words
from tallywatt.events.errors import BadInput
from tallywatt.projections.live import Live, View
from tallywatt.projections.log import Log
from tallywatt.projections.progress import Progress
from tallywatt.web.access import Access

T = TypeVar("T")
Handler = Callable[..., Awaitable[Any]]

JSON = "application/json"
JSON_LINES = "application/jsonl"
CSV = "text/csv"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
OPEN_PATHS = frozenset({"/ready"})  # These need no token.


@dataclass(frozen=True)
class Call:
    """One request, with what it may see and use."""

    request: web.Request
    access: Access
    log: Log
    live: Live

    async def ask(self, question: Callable[[View], T]) -> T:
        """Put a question to the served generation, in a thread."""
        return await asyncio.to_thread(self.live.ask, question)

    async def building(self) -> Progress | None:
        """How far the newest generation has come, whether or not it is served yet."""
        return await asyncio.to_thread(self.live.building)


@dataclass(frozen=True)
class Route:
    """A handler takes `call`, and may take `query` and `body`, annotated with structs.

    It returns a struct, which goes out as JSON, or a response of one of the `gives` types. Its docstring is public.
    """

    method: Literal["GET", "POST"]
    path: str
    handler: Handler
    writes: bool = False  # Needs a read-write token.
    about_everyone: bool = False  # Needs a token that is not limited to participants.
    takes: Sequence[str] = ()  # The media types of a body that the handler reads itself.
    gives: Sequence[str] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "_hints", get_type_hints(self.handler))

    def hint(self, name: str) -> Any:
        return self.__dict__["_hints"].get(name)

    @property
    def description(self) -> str:
        return inspect.getdoc(self.handler) or ""

    async def respond(self, call: Call) -> web.StreamResponse:
        arguments: dict[str, object] = {}
        if query := self.hint("query"):
            arguments["query"] = _parsed_query(call.request, query)
        if body := self.hint("body"):
            try:
                arguments["body"] = msgspec.json.decode(await call.request.read(), type=body)
            except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
                raise BadInput(f"request body: {in_plain_words(error)}") from None
        reply = await self.handler(call, **arguments)
        return reply if isinstance(reply, web.StreamResponse) else json_response(reply)


def json_response(value: object, status: int = 200) -> web.Response:
    """Decimals go out as strings, so that no reader makes a float of them."""
    return web.Response(body=msgspec.json.encode(value), status=status, content_type=JSON)


async def download(form: Format, name: str, columns: Sequence[str], rows: Iterable[Row]) -> web.Response:
    """Rows as a CSV or xlsx file. `name` goes in a header, so it must not be a user's text."""
    return web.Response(
        body=await asyncio.to_thread(render, form, columns, rows, name.capitalize()),
        content_type=XLSX if form == "xlsx" else CSV,
        charset=None if form == "xlsx" else "utf-8",
        headers={"Content-Disposition": f'attachment; filename="{name}.{form}"'},
    )


@cache
def _lists(kind: type[msgspec.Struct]) -> frozenset[str]:
    """The parameters that may repeat."""
    return frozenset(name for name, hint in get_type_hints(kind).items() if get_origin(hint) in (tuple, list))


def _parsed_query(request: web.Request, kind: type[msgspec.Struct]) -> msgspec.Struct:
    lists = _lists(kind)
    given = {name: request.query.getall(name) if name in lists else request.query[name] for name in request.query}
    try:
        query = msgspec.convert(given, kind, strict=False)
    except msgspec.ValidationError as error:
        raise BadInput(f"query: {in_plain_words(error)}") from None
    for period in request.query.getall("period", ()):
        period_named(period)  # No pattern can rule out the 30th of February.
    return query
