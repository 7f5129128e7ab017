import json
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tallywatt.events import limits
from tallywatt.events.book import Book
from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.events.codec import build, decode, decode_filed, decode_lines, encode
from tallywatt.events.errors import InvalidEvent
from tests.events.examples import fields_of

READ = {"type": "meter_read", "resource": "u", "start": "2025-06-24T00:00:00-04:00", "mw": [1]}
COMMITMENT = {"type": "commitment_issued", "resource": "u", "commitment": "c", "start": "2025-01-01T00:00:00Z"}


def raw(base=READ, **changes):
    return json.dumps({**base, **changes}).encode()


def test_numbers_are_exact_as_numbers_and_as_strings():
    event = decode(raw(mw="MW").replace(b'"MW"', b'[0.1,"0.1",1.00000000000000000001,1e2]'))
    assert event.mw == (Decimal("0.1"), Decimal("0.1"), Decimal("1.00000000000000000001"), 100)
    assert decode(encode(event)) == event


@pytest.mark.parametrize(
    ("message", "words"),
    [
        (b"", "not JSON"),
        (b'{"type":"meter_read","resource":"\xff"}', "not JSON"),
        (b"[]", "object"),
        (raw(type="metre_read"), "field `type`.*metre_read"),
        (raw(mws=[1]), "unknown field `mws`"),
        (b'{"type":"meter_read"}', "missing required field"),
        (raw(start="2025-06-24T00:00:00"), "field `start`.*UTC offset"),
        (raw(start="yesterday"), "field `start`: not an ISO 8601 time"),
        (raw(start="2025-06-24T00:01:00Z"), "field `start`.*5-minute interval"),
        (raw(start="2025-06-24T00:05:00Z", minutes=60), "60-minute interval"),
        (raw(resource=7), "field `resource`"),
        (raw(resource="u "), "field `resource`.*no space at either end"),
        (raw(resource="u\n"), "field `resource`.*no control character"),
        (raw(mw=[]), "field `mw`"),
        (raw(mw=[1, None]), r"field `mw\[1\]`"),
        (raw(mw=["NaN"]), "field `mw`.*finite"),
        (raw(revision=-1), "field `revision`"),
        (raw(COMMITMENT, end=COMMITMENT["start"]), "field `end`.*not after"),
        (b'{"mw":' + b"[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_error_names_the_field_and_the_cause(message, words):
    with pytest.raises(InvalidEvent, match=words):
        decode(message)


@pytest.mark.parametrize(
    ("within", "beyond"),
    [
        (raw().ljust(900_000), raw().ljust(900_001)),
        (raw(resource="u" * 128), raw(resource="u" * 129)),
        (raw(source="s" * 1000), raw(source="s" * 1001)),
        (raw(mw=[0] * 20_000), raw(mw=[0] * 20_001)),
        (raw(mw=[0] * 400 * 24, minutes=60), raw(mw=[0] * (400 * 24 + 1), minutes=60)),
        (raw(COMMITMENT, end="2026-02-05T00:00:00Z"), raw(COMMITMENT, end="2026-02-05T00:05:00Z")),
        (raw(mw=[-999_999_999_999]), raw(mw=[-(10**12)])),
        (raw(mw=["1e-30"]), raw(mw=["1e-31"])),
        (raw(revision=2**53 - 1), raw(revision=2**53)),
        (raw(start="2000-01-01T12:00:00Z"), raw(start="1999-12-31T12:00:00Z")),
        (raw(start="2100-12-31T12:00:00Z"), raw(start="2101-01-01T12:00:00Z")),
    ],
    ids=["bytes", "id", "text", "list", "hours", "span", "large", "small", "revision", "first year", "last year"],
)
def test_each_limit_from_both_sides(within, beyond):
    assert decode(within).resource
    with pytest.raises(InvalidEvent) as refusal:
        decode(beyond)
    assert len(str(refusal.value)) <= limits.TEXT_CHARACTERS


def test_build_refuses_what_json_cannot_hold():
    with pytest.raises(InvalidEvent):
        build({**READ, "mw": [object()]})


def accepted_events_are_usable(message):
    event = None
    with suppress(InvalidEvent):
        event = decode(message)
    if event is not None:
        assert decode(encode(event)) == event
        for key in event.books():
            assert not list(Book(key, [event, event]).conflicts())


@pytest.mark.parametrize("kind", EVENT_TYPES, ids=lambda kind: kind.type_name())
@settings(deadline=None, max_examples=settings.default.max_examples // 10)
@given(data=st.data())
def test_odd_fields_give_a_usable_event_or_an_invalid_event(kind, data):
    accepted_events_are_usable(json.dumps(data.draw(fields_of(kind, odd=True))).encode())


@given(st.integers(0, len(raw())), st.integers(0, 5), st.binary(max_size=5))
def test_damaged_bytes_give_a_usable_event_or_an_invalid_event(at, length, junk):
    accepted_events_are_usable(raw()[:at] + junk + raw()[at + length :])


def test_a_time_may_stop_at_the_minute_and_an_id_that_looks_like_one_is_left_alone():
    short = "2025-06-24T15:00-04:00"
    raw = f'{{"type": "commitment_cancelled", "resource": "G1", "commitment": "{short}", "at": "{short}"}}'.encode()
    event = decode(raw)
    assert (event.commitment, event.at.isoformat()) == (short, "2025-06-24T15:00:00-04:00")
    assert decode_lines(raw + b"\n" + raw) == [event, event]


def test_a_whole_number_may_be_a_string():
    raw = b'{"type": "meter_read", "resource": "G1", "start": "2025-06-24T15:00:00Z", "mw": [1], "minutes": "60"}'
    assert decode(raw).minutes == 60


def test_only_a_filed_book_skips_the_checks():
    raw = b'{"type":"meter_read","resource":"G1","start":"2025-06-24T17:31:00-04:00","mw":[1]}'
    assert len(decode_filed(raw)) == 1
    with pytest.raises(InvalidEvent, match="not the start of a 5-minute interval"):
        decode(raw)
