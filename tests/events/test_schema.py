import json
import re
from decimal import Decimal

import msgspec
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft7Validator, Draft202012Validator

from tallywatt.cli.main import main
from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.events.changes import PositionChanged
from tallywatt.events.codec import decode, encode
from tallywatt.events.errors import InvalidEvent
from tests.events.examples import fields_of
from tests.events.test_codec import READ


def written(form):
    return CliRunner().invoke(main, ["schema", "--format", form], catch_exceptions=False).stdout


@pytest.fixture(scope="module")
def validator():
    return Draft202012Validator(json.loads(written("json")))


@pytest.fixture(scope="module")
def asyncapi():
    return json.loads(written("asyncapi"))


def test_the_schema_is_a_schema(validator):
    Draft202012Validator.check_schema(validator.schema)
    assert validator.is_valid(READ)
    assert "(?!" not in written("json")


@settings(deadline=None)
@given(st.sampled_from(EVENT_TYPES).flatmap(fields_of))
def test_the_schema_takes_what_the_decoder_takes(validator, fields):
    try:
        event = decode(json.dumps(fields).encode())
    except InvalidEvent:
        return
    assert validator.is_valid(fields)
    assert validator.is_valid(json.loads(encode(event)))


@pytest.mark.parametrize(
    "change", [{"type": "x"}, {"mw": []}, {"mw": ["many"]}, {"resource": " u"}, {"minutes": 15}, {"extra": 1}]
)
def test_the_schema_refuses_what_the_decoder_refuses(validator, change):
    assert not validator.is_valid({**READ, **change})
    with pytest.raises(InvalidEvent):
        decode(json.dumps({**READ, **change}).encode())


def test_asyncapi_names_the_topics_and_every_reference_resolves(asyncapi):
    channels = asyncapi["channels"]
    assert [channel["address"] for channel in channels.values()] == ["tallywatt.events", "tallywatt.positions"]
    assert set(channels["events"]["messages"]) == {kind.type_name() for kind in EVENT_TYPES}
    for reference in re.findall(r'"\$ref": "#/([^"]*)"', json.dumps(asyncapi)):
        node = asyncapi
        for part in reference.split("/"):
            node = node[part]
        assert node


def test_a_position_change_fits_its_payload(asyncapi):
    line = {"participant": "p", "resource": "", "line": "l", "period": "2025-06", "subaccount": ""}
    change = PositionChanged(**line, amount=Decimal("1.50"), increment=Decimal(-1), status="final", version="01")
    payload = Draft7Validator({**asyncapi, **asyncapi["components"]["messages"]["position_changed"]["payload"]})
    message = msgspec.to_builtins(change)
    assert message["format"] == 1
    assert payload.is_valid(message)
    assert not payload.is_valid({**message, "status": "done"})


def test_the_reference_has_every_type_with_its_own_words_and_fields():
    sections = {section.split("`")[0]: section for section in written("markdown").split("\n## `")[1:]}
    for kind in EVENT_TYPES:
        assert kind.__doc__.splitlines()[0] in sections[kind.type_name()]
    assert "| `mw` | list of number | required |" in sections["meter_read"]
    assert "| `quality` | `revenue`, `telemetry` | `revenue` |" in sections["meter_read"]
