"""The OpenAPI description, made from the routes' own types."""

import re
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from types import UnionType
from typing import Any, get_args

import msgspec

from tallywatt.web.routing import JSON, OPEN_PATHS, Route

_REFERENCE = "#/components/schemas/{name}"
_PROBLEMS = {
    "400": "Bad input.",
    "401": "The server needs a token, or does not know this one.",
    "403": "Not allowed.",
    "404": "There is no such thing.",
    "413": "The request is too large.",
    "503": "The log or the positions are not available just now.",
}


class Problem(msgspec.Struct):
    error: str


def describe(routes: Sequence[Route]) -> dict[str, Any]:
    used = [kind for route in routes for kind in (route.hint("query"), route.hint("body"), _reply(route)) if kind]
    kinds = list(dict.fromkeys([Problem, *used]))
    references, components = msgspec.json.schema_components(kinds, ref_template=_REFERENCE)
    schemas = dict(zip(kinds, references, strict=True))
    paths: dict[str, dict[str, Any]] = {}
    for route in routes:
        paths.setdefault(route.path, {})[route.method.lower()] = _operation(route, schemas, components)
    return {
        "openapi": "3.1.0",
        "info": {"title": "Tallywatt", "version": version("tallywatt"), "description": "Amounts are exact strings."},
        "paths": paths,
        "components": {"schemas": components, "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
        "security": [{"token": []}, {}],
    }


def _reply(route: Route) -> Any:
    returned = route.hint("return")
    options = get_args(returned) if isinstance(returned, UnionType) else (returned,)
    return next((kind for kind in options if isinstance(kind, type) and issubclass(kind, msgspec.Struct)), None)


def _needs(route: Route) -> Iterator[str]:
    if route.writes:
        yield "A read-only token is refused."
    if route.about_everyone:
        yield "A token that is limited to participants is refused."


def _operation(route: Route, schemas: dict[Any, Any], components: dict[str, Any]) -> dict[str, Any]:
    def content(kind: Any, others: Sequence[str]) -> dict[str, Any]:
        listed = {media: {"schema": {"type": "string", "format": "binary"}} for media in others}
        return ({JSON: {"schema": schemas[kind]}} if kind else {}) | listed

    parameters = [
        {"name": name, "in": "path", "required": True, "schema": {"type": "string"}}
        for name in re.findall(r"{(\w+)}", route.path)
    ]
    if query := route.hint("query"):
        fields = components[schemas[query]["$ref"].rpartition("/")[2]]
        parameters += [
            {"name": name, "in": "query", "required": name in fields["required"], "schema": schema}
            for name, schema in fields["properties"].items()
        ]
    responses = {status: {"description": text, "content": content(Problem, ())} for status, text in _PROBLEMS.items()}
    # The HTTP server itself refuses what it cannot parse, such as an address of over 8,190 bytes.
    responses["400"]["content"] = content(Problem, ["text/plain"])
    operation: dict[str, Any] = {
        "operationId": route.handler.__name__,
        "summary": route.description.partition("\n")[0],
        "description": "\n\n".join([route.description, *_needs(route)]),
        "parameters": parameters,
        "responses": {"200": {"description": "Done.", "content": content(_reply(route), route.gives)}, **responses},
    }
    if route.path in OPEN_PATHS:
        operation["security"] = []
    if body := content(route.hint("body"), route.takes):
        operation["requestBody"] = {"required": True, "content": body}
    return operation
