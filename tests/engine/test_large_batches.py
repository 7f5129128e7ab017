"""Books on disk, and several processes, give what one process gives in memory."""

import gc
import multiprocessing
import tempfile
from datetime import datetime

import pytest

from tallywatt.engine import batch, parallel, shelves
from tallywatt.engine.batch import Batch, known_by
from tallywatt.events.codec import encode
from tallywatt.events.errors import BadInput
from tallywatt.feeds import files
from tallywatt.feeds.gathering import gathered
from tallywatt.feeds.simulator import simulate
from tallywatt.tariff.rules import RULES

AS_OF = datetime.fromisoformat("2025-06-25T12:00-04:00")


@pytest.fixture(scope="module")
def market(tmp_path_factory):
    events = list(simulate(6, 2, seed=2))
    path = tmp_path_factory.mktemp("market") / "market.jsonl"
    path.write_bytes(b"\n".join(map(encode, events)))
    return path, Batch(RULES, known_by(events, AS_OF)).lines()


@pytest.fixture
def scratch(market, monkeypatch, tmp_path):
    """Makes a small market count as a large one."""
    monkeypatch.setattr(batch, "EVENTS_IN_MEMORY", 3000)
    monkeypatch.setattr(parallel, "EVENTS_IN_MEMORY", 3000)
    monkeypatch.setattr(shelves, "_EVENTS_OPEN", 2000)
    monkeypatch.setattr(files, "_PIECE_CHARACTERS", 300_000)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path


def read_pieces(path):
    with gathered([path]) as gathering:
        yield from gathering.pieces()


@pytest.mark.parametrize(("processes", "start"), [(1, None), (2, None), (2, "spawn")])
def test_the_statement_is_the_same(market, scratch, monkeypatch, processes, start):
    path, expected = market
    context = multiprocessing.get_context(start)
    monkeypatch.setattr(multiprocessing, "get_context", lambda: context)
    settled = parallel.settle_pieces(RULES, read_pieces(path), "portfolio", None, AS_OF, processes)
    assert expected and settled.lines() == expected
    assert any(scratch.iterdir())
    del settled
    gc.collect()
    assert not any(scratch.iterdir())


def test_events_that_come_decoded_go_to_disk_too(market, scratch):
    path, expected = market
    settled = Batch(RULES, known_by(files.read_events(path), AS_OF))
    assert (settled.lines(), any(scratch.iterdir())) == (expected, True)


def test_an_error_in_another_process_names_its_line(market, scratch):
    lines = market[0].read_bytes().splitlines()
    lines[15_000] = b'{"type": "meter_read"}'
    (scratch / "bad.jsonl").write_bytes(b"\n".join(lines))
    with pytest.raises(BadInput, match=r"bad\.jsonl, line 15001: .*required field"):
        parallel.settle_pieces(RULES, read_pieces(scratch / "bad.jsonl"), "portfolio", None, None, 2)
