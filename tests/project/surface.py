"""The public surface as a list, and what would break a program written against an earlier list.

A line is `OWNER: MEMBER MEMBER ...`, and a member is `NAME[!][:KIND|KIND...][=DEFAULT]`, with `!` if it is required.
"""

import dataclasses
import inspect
import re
from typing import NamedTuple, get_args

import click

from tallywatt import client
from tallywatt.analysis import statement
from tallywatt.cli.main import main
from tallywatt.events import schema
from tallywatt.feeds.simulator import simulate
from tallywatt.feeds.tables.layouts import LAYOUTS
from tallywatt.tariff.market.parameters import parameters
from tallywatt.tariff.rules import RULES

_MEMBER = re.compile(r"([^!:=]+)(!?)(?::([^=]*))?(?:=(.*))?")
_SHORT = {"string": "str", "integer": "int", "boolean": "bool", "decimal": "dec", "date-time": "time", "array": "list"}
_ENVELOPE = ("type", "revision", "recorded_at", "source", "retracted", "logged_at")


class Member(NamedTuple):
    name: str
    required: bool = False
    kinds: frozenset = frozenset()
    default: str | None = None

    def __str__(self):
        kinds = ":" + "|".join(sorted(self.kinds)) if self.kinds else ""
        return f"{self.name}{'!' * self.required}{kinds}{'' if self.default is None else '=' + self.default}"


def listing(connection):
    """Today's surface. The routes and metrics are those of a running server that has settled something."""
    owners = [*_commands(main, "tallywatt"), *_routes(connection.json("/openapi.json")), *_messages(), *_python()]
    owners += [(f"columns by {by}", _in_order(statement.columns(by))) for by in get_args(statement.By)]
    owners += [(f"table {name}", map(Member, layout.template.split(","))) for name, layout in LAYOUTS.items()]
    owners += [("parameters", map(Member, sorted(parameters()))), ("lines", map(Member, _line_names()))]
    metrics = re.findall(r"^# TYPE (\w+) (\w+)", b"".join(connection.chunks("/metrics")).decode(), re.MULTILINE)
    owners.append(("metrics", [Member(name, kinds=frozenset([kind])) for name, kind in metrics]))
    return "".join(" ".join([f"{owner}:", *map(str, members)]) + "\n" for owner, members in owners)


def breaks(released, today):
    """One message for each thing in the list `released` that the list `today` no longer keeps."""
    present = _parsed(today)
    for owner, members in _parsed(released).items():
        if owner not in present:
            yield f"{owner} is gone"
            continue
        keeps = _still_gives if owner.startswith("reply") else _still_takes
        for name, old in members.items():
            if (new := present[owner].get(name)) is None:
                yield f"{owner}: {name} is gone"
            elif not keeps(old, new):
                yield f"{owner}: {old} has become {new}"
        added = [new for name, new in present[owner].items() if name not in members]
        yield from (f"{owner}: {new.name} is new and required" for new in added if new.required)


def _still_takes(old, new):
    same_default = old.required or new.default == old.default
    return new.required <= old.required and new.kinds >= old.kinds and same_default


def _still_gives(old, new):
    return new.kinds <= old.kinds


def _parsed(text):
    def member(word):
        name, required, kinds, default = _MEMBER.fullmatch(word).groups()
        return Member(name, bool(required), frozenset(kinds.split("|") if kinds else ()), default)

    rows = (line.partition(":") for line in text.splitlines())
    return {owner: {one.name: one for one in map(member, words.split())} for owner, _, words in rows}


def _text(default):
    if isinstance(default, list | tuple):
        return ",".join(map(str, default)) or None
    return None if default is None else str(default).replace(" ", "%20")


def _in_order(names):
    """A program may read a CSV's columns by position."""
    return [Member(name, kinds=frozenset([str(place)])) for place, name in enumerate(names, 1)]


def _commands(command, path):
    context = click.Context(command)
    members = []
    for place, parameter in enumerate(command.params, 1):
        about = parameter.to_info_dict()
        kinds = {*map(str, about["type"].get("choices", ()))} or {"flag" if about.get("is_flag") else "value"}
        kinds |= {"many"} if parameter.multiple or parameter.nargs < 0 else set()
        names = [*parameter.opts, *parameter.secondary_opts] if isinstance(parameter, click.Option) else [f"#{place}"]
        default = None if callable(about["default"]) else _text(about["default"] or None)
        members += [Member(name, parameter.required, frozenset(kinds), default) for name in names]
    yield path, members
    for name in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from _commands(command.get_command(context, name), f"{path} {name}")


def _routes(description):
    schemas = description["components"]["schemas"]
    for path, operations in description["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path}"
            given = operation["parameters"]
            yield route, [_field(one["name"], one["schema"], one["required"], schemas) for one in given]
            if body := operation.get("requestBody", {}).get("content", {}).get("application/json"):
                yield from _objects(f"body of {route}", body["schema"], schemas)
            content = operation["responses"]["200"]["content"]
            yield from _replies(f"reply to {route}", content.get("application/json", {}).get("schema", {}), schemas)


def _messages():
    description = schema.asyncapi()
    schemas = description["components"]["schemas"]
    yield "topics", [Member(channel["address"]) for channel in description["channels"].values()]
    for name, message in sorted(description["components"]["messages"].items()):
        if name == "position_changed":
            yield from _replies("reply position_changed", message["payload"], schemas)
            continue
        (owner, members), *inner = _objects(f"event {name}", message["payload"], schemas)
        if name == "clock_ticked":
            yield "every event", [one for one in members if one.name in _ENVELOPE[1:]]
        yield owner, [one for one in members if one.name not in _ENVELOPE]
        yield from inner


def _forms(node, schemas):
    """What a value can be, with references, unions and lists opened."""
    if "$ref" in node:
        node = schemas[node["$ref"].rpartition("/")[2]]
    if "anyOf" not in node:
        yield node
    for inner in [*node.get("anyOf", ()), *([node["items"]] if node.get("items") else ())]:
        yield from _forms(inner, schemas)


def _kinds(node, schemas, choices=True):
    def of(form):
        if "enum" in form:
            return map(str, form["enum"]) if choices else ["choice"]
        kind = form.get("format") or form.get("type", "any")
        return [_SHORT.get(kind, kind)]

    return frozenset(kind for form in _forms(node, schemas) for kind in of(form))


def _field(name, node, required, schemas):
    return Member(name, required, _kinds(node, schemas), _text(node.get("default")))


def _objects(owner, node, schemas):
    for form in _forms(node, schemas):
        if fields := form.get("properties"):
            yield owner, [_field(name, one, name in form["required"], schemas) for name, one in fields.items()]
            for name, inner in fields.items():
                yield from _objects(f"{owner}.{name}", inner, schemas)


def _replies(owner, node, schemas, within=()):
    """Objects go by their path, since the names of their structs are internal. An enumeration may grow."""
    for form in _forms(node, schemas):
        if (fields := form.get("properties")) and form not in within:  # An explanation is a tree.
            yield owner, [Member(name, kinds=_kinds(inner, schemas, False)) for name, inner in fields.items()]
            for name, inner in fields.items():
                yield from _replies(f"{owner}.{name}", inner, schemas, (*within, form))


def _python():
    yield "tallywatt.client", map(Member, client.__all__)
    yield "reply Position", [Member(field.name) for field in dataclasses.fields(client.Position)]
    methods = {f"Client.{name}": one for name, one in vars(client.Client).items() if not name.startswith("_")}
    # The docs of 0.1.0 showed `simulate`, so programs may call it.
    for name, function in {"settle": client.settle, "Client": client.Client, **methods, "simulate": simulate}.items():
        arguments = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
        yield f"call {name}", [_argument(place, one) for place, one in enumerate(arguments, 1)]


def _argument(place, argument):
    ways = {argument.KEYWORD_ONLY: {"keyword"}, argument.POSITIONAL_OR_KEYWORD: {"keyword", str(place)}}
    required = argument.default is argument.empty
    kinds = frozenset(ways.get(argument.kind, {str(place)}))
    return Member(argument.name, required, kinds, None if required else _text(argument.default))


def _line_names():
    return sorted(RULES.lines)
