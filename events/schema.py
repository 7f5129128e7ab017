"""JSON Schema, AsyncAPI and a reference page, all generated from the structs."""

import inspect
import json
from collections.abc import Iterable
from importlib.metadata import version
from typing import Any, TypeAlias

import msgspec

from tallywatt.events import limits
from tallywatt.events.base import ENVELOPE, Event, Readings, Span
from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.events.changes import EVENTS_TOPIC, POSITIONS_TOPIC, PositionChanged
from tallywatt.events.fields import IDENTIFIER_PATTERN, MONTH_PATTERN

Schema: TypeAlias = dict[str, Any]

_DECIMAL = {"type": ["number", "string"], "format": "decimal", "pattern": r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"}
_ABOUT_EVENTS = (
    f"One JSON object in UTF-8, of at most {limits.EVENT_BYTES:,} bytes. A time needs a UTC offset, and names the "
    "interval that begins then; `end` is left out. A decimal keeps every digit, as a number or in quotes. "
    "Of two events about one fact, `revision` decides, and `recorded_at` breaks a tie. Rules that span fields, such as "
    "`end` after `start`, are checked on arrival and are not in the schema."
)


def definitions(types: Iterable[type], prefix: str) -> dict[str, Schema]:
    """The schemas of these structs and of those inside them, by class name. `prefix` begins each `$ref`."""
    _, components = msgspec.json.schema_components(types, ref_template=prefix + "{name}")
    return {name: _portable(schema) for name, schema in components.items()}


def any_event(prefix: str) -> Schema:
    return {"oneOf": [{"$ref": prefix + kind.__name__} for kind in EVENT_TYPES]}


def json_schema() -> Schema:
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Tallywatt event",
        "description": _ABOUT_EVENTS,
        **any_event("#/$defs/"),
        "$defs": definitions(EVENT_TYPES, "#/$defs/"),
    }


def asyncapi() -> Schema:
    prefix = "#/components/schemas/"
    any_key = "Optional. It plays no part: any key, or none, gives the same amounts."
    line_key = "The same for every change of one statement line, so that they stay in order. Treat it as opaque."
    messages = {kind.type_name(): _message(kind, prefix, any_key) for kind in EVENT_TYPES}
    changes = {"position_changed": _message(PositionChanged, prefix, line_key)}
    return {
        "asyncapi": "3.0.0",
        "info": {
            "title": "Tallywatt",
            "version": version("tallywatt"),
            "description": "Settlement for ISO New England. Any Kafka client can write events and follow positions.",
        },
        "defaultContentType": "application/json",
        "servers": {"kafka": {"host": "localhost:9092", "protocol": "kafka", "description": "Your own brokers."}},
        "channels": {
            "events": _channel(EVENTS_TOPIC, f"One event in each message, with no framing. {_ABOUT_EVENTS}", messages),
            "positions": _channel(POSITIONS_TOPIC, "One message for each change of a statement line.", changes),
        },
        "operations": {
            "receiveEvents": {"action": "receive", "channel": {"$ref": "#/channels/events"}},
            "sendPositionChanges": {"action": "send", "channel": {"$ref": "#/channels/positions"}},
        },
        "components": {"messages": messages | changes, "schemas": definitions((*EVENT_TYPES, PositionChanged), prefix)},
    }


def _channel(topic: str, description: str, messages: Iterable[str]) -> Schema:
    listed = {name: {"$ref": f"#/components/messages/{name}"} for name in messages}
    return {"address": topic, "description": description, "messages": listed, "bindings": {"kafka": {"topic": topic}}}


def _message(kind: type, prefix: str, key: str) -> Schema:
    return {
        "summary": " ".join(_doc(kind).split("\n\n")[0].split()),
        "payload": {"$ref": prefix + kind.__name__},
        "bindings": {"kafka": {"key": {"type": "string", "description": key}}},
    }


def _portable(node: Any) -> Any:
    """msgspec describes what it writes, in Python's dialect. This describes what is read, for any validator."""
    if isinstance(node, list | tuple):
        return [_portable(item) for item in node]
    if not isinstance(node, dict):
        return node
    schema = {key: _portable(value) for key, value in node.items()}
    if schema.get("format") == "decimal":
        schema |= _DECIMAL
    if isinstance(schema.get("pattern"), str):
        schema["pattern"] = _portable_pattern(schema["pattern"])
    if isinstance(schema.get("description"), str):
        schema["description"] = inspect.cleandoc(schema["description"])
    return schema


def _portable_pattern(pattern: str) -> str:
    # Only Python's `$` needs this guard, and Go's and Rust's expressions cannot look ahead.
    return pattern.removesuffix(r"(?!\n)")


def markdown() -> str:
    """The page docs/event-reference.md."""
    kinds = sorted(EVENT_TYPES, key=lambda kind: kind.type_name())
    schemas = definitions((*kinds, PositionChanged), "")
    envelope = {"properties": {name: schemas[kinds[0].__name__]["properties"][name] for name in ENVELOPE}}
    parts = [
        "# Event reference",
        "Generated by `tallywatt schema --format markdown`. [Events](events.md) gives the rules that all types share.",
        ", ".join(f"[`{kind.type_name()}`](#{kind.type_name()})" for kind in kinds),
        "## Fields of every event",
        _field_table(envelope, schemas),
    ]
    for kind in kinds:
        table = _field_table(schemas[kind.__name__], schemas, skipped=ENVELOPE)
        parts += [f"## `{kind.type_name()}`", _doc(kind), _shape(kind), table]
    changes = _field_table(schemas[PositionChanged.__name__], schemas)
    parts += [f"## Output on `{POSITIONS_TOPIC}`: `position_changed`", _doc(PositionChanged), changes]
    return "\n\n".join(parts) + "\n"


def _doc(kind: type) -> str:
    return inspect.cleandoc(kind.__doc__ or "")


def _shape(kind: type[Event]) -> str:
    if issubclass(kind, Span):
        return "Sets one fact for each interval from `start` to `end`."
    return "Sets one fact for each value of its list." if issubclass(kind, Readings) else "Is one whole fact."


def _field_table(schema: Schema, schemas: dict[str, Schema], skipped: Iterable[str] = ()) -> str:
    required = schema.get("required", ())
    names = [name for name in schema["properties"] if name not in ("type", *skipped)]
    rows = ["| Field | Holds | If left out |", "|---|---|---|"]
    for name in sorted(names, key=lambda name: name not in required):
        field = schema["properties"][name]
        default = field.get("default")
        if isinstance(default, str):
            absent = f"`{default}`"
        else:
            absent = "none" if default in (None, []) else f"`{json.dumps(default)}`"
        rows.append(f"| `{name}` | {_in_words(field, schemas)} | {'required' if name in required else absent} |")
    return "\n".join(rows)


def _in_words(field: Schema, schemas: dict[str, Schema]) -> str:
    if "$ref" in field:
        inner = schemas[field["$ref"]]["properties"]
        return "{" + ", ".join(f"`{name}`: {_in_words(part, schemas)}" for name, part in inner.items()) + "}"
    if "anyOf" in field:
        return " or ".join(_in_words(part, schemas) for part in field["anyOf"] if part.get("type") != "null")
    if "enum" in field:
        return ", ".join(f"`{value}`" for value in field["enum"] if value is not None)
    if "items" in field and isinstance(field["items"], dict):
        return f"list of {_in_words(field['items'], schemas)}"
    if "format" in field:
        return str({"decimal": "number", "date-time": "time"}.get(field["format"], field["format"]))
    if pattern := field.get("pattern"):
        named = {_portable_pattern(IDENTIFIER_PATTERN): "id", _portable_pattern(MONTH_PATTERN): "month"}
        return named.get(pattern, "text matching `" + pattern.replace("|", r"\|") + "`")
    words = {"integer": "whole number", "boolean": "true or false", "string": "text"}
    return str(field.get("contentEncoding") or words.get(field["type"], field["type"]))
