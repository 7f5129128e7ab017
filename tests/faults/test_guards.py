"""Races too narrow to meet by chance, played out step by step on a real server."""

import pytest
import zstandard

from ops.chaos.load import probe_offer, probe_run
from tallywatt.analysis.statement import Selection
from tallywatt.events.catalog.control import CLOCK
from tallywatt.events.codec import encode
from tallywatt.projections import faults
from tallywatt.projections.books import Books, pack
from tallywatt.projections.generation import Overtaken, Stale
from tallywatt.projections.live import Live, Rebuilding
from tallywatt.projections.log import Message
from tallywatt.projections.positions import PositionReader
from tallywatt.projections.progress import read_progress
from tallywatt.projections.published import changes_in, remember
from tallywatt.projections.rebuild import open_generation
from tallywatt.projections.store import Stamp, Store
from tallywatt.streams.audit import Audit
from tallywatt.streams.membership import Membership
from tallywatt.streams.pipeline import Pipeline
from tallywatt.streams.recorder import Stretch, record
from tallywatt.streams.settler import Settler
from tallywatt.streams.shards import RESOURCE_SHARDS
from tallywatt.streams.sqlite_log import SqliteLog
from tallywatt.streams.valkey import Valkey

DAY = "2023-07-05"
STAMP = Stamp.own("portfolio")


@pytest.fixture
def server(tmp_path):
    server = Valkey(tmp_path / "snapshot.rdb")
    server.start()
    yield server
    server.stop()


@pytest.fixture
async def log(tmp_path):
    log = SqliteLog(tmp_path / "log.sqlite3")
    await log.append([encode(event) for event in probe_run()])
    yield log
    await log.close()


@pytest.fixture
async def store(server, log):
    """Serves generation 1, in which the probe is owed 1,600."""
    store = Store(server.url)
    await work(store, log)
    assert served_credit(store) == 1600
    return store


async def work(store, log, until=None):
    """One turn of a new process, which records the log up to `until`."""
    pipeline = Pipeline(Membership(store, log, STAMP))
    generation = await pipeline.membership.generation()
    start, end = read_progress(generation).positions.get(0, 0), until or (await log.ends())[0]
    record(generation, [Stretch(0, start, end, await log.fetch(start, end))])
    await pipeline.settle_resources(RESOURCE_SHARDS)
    await pipeline.settle_pools()


def revise(generation, revision):
    start = read_progress(generation).positions[0]
    record(generation, [Stretch(0, start, start + 1, [Message(0, start, 1, encode(probe_offer(revision)))])])


def settle(generation):
    Settler(generation, "portfolio").settle(RESOURCE_SHARDS)


def served_credit(store):
    (line,) = Live(store).ask(lambda view: view.lines(Selection(lines=("ncpc.commitment",))))
    return line.amount


def snapshot(store):
    """Returns what puts Redis back as it is now, with no restart."""
    dumped = {key: store.redis.dump(key) for key in store.redis.scan_iter()}

    def restore():
        store.redis.flushall()
        for key, value in dumped.items():
            store.redis.restore(key, 0, value)

    return restore


def unpublished(generation):
    return changes_in(generation, DAY, PositionReader(generation).periods([DAY])[DAY])


def test_a_worker_that_was_overtaken_mid_pass_writes_nothing(store):
    slow, other = store.generation(1), store.generation(1)

    def late_write(*arguments):
        revise(other, 2)
        settle(other)
        return type(slow).write(slow, *arguments)

    revise(other, 1)
    slow.write = late_write
    with pytest.raises(Overtaken):
        settle(slow)
    assert served_credit(store) == 1602


@pytest.mark.parametrize("shift", [-1, 1], ids=["repeat", "gap"])
def test_a_batch_must_start_where_the_last_ended(store, shift):
    generation = store.generation(1)
    before = read_progress(generation)
    start = before.positions[0] + shift
    with pytest.raises(Overtaken):
        record(generation, [Stretch(0, start, start + 1, [Message(0, start, 1, encode(probe_offer(1)))])])
    assert read_progress(generation) == before


def test_a_restarted_redis_is_not_served_even_to_a_new_reader(store, server):
    store.redis.save()
    revise(store.generation(1), 1)
    settle(store.generation(1))
    store.redis.shutdown(nosave=True)
    server.start()
    with pytest.raises(Rebuilding):
        served_credit(Store(server.url))


def test_a_restore_is_noticed_after_others_have_written_past_it(store):
    restore, paused = snapshot(store), store.generation(1)
    revise(paused, 1)
    restore()
    for revision in (2, 3):
        revise(store.generation(1), revision)
    with pytest.raises(Stale):
        paused.read([])


def test_a_restore_that_nobody_saw_publishes_no_older_version(store):
    restore, first = snapshot(store), store.generation(1)
    for revision in (1, 2):
        revise(first, revision)
        settle(first)
    topic = [encode(change) for change in unpublished(first)]
    restore()
    second = store.generation(1)
    remember(second, topic, 0, len(topic), {})
    revise(second, 3)
    settle(second)
    with pytest.raises(Stale, match="published"):
        unpublished(second)


def test_a_late_publisher_cannot_wind_back_what_was_published(store):
    generation = store.generation(1)
    first = [encode(change) for change in unpublished(generation)]
    remember(generation, first, 0, 5, {})
    with pytest.raises(Overtaken):
        remember(generation, first, 0, 1, {})


async def test_a_rebuild_is_not_served_until_it_has_all_that_the_old_one_had(store, log):
    target = (await log.ends())[0]

    def open_late(*arguments):
        """The old generation takes one more event after the log's end was read."""
        revise(store.generation(1), 1)
        settle(store.generation(1))
        Store.open(store, *arguments)

    store.open = open_late
    await open_generation(store, log, STAMP, replacing=1)
    await log.append([encode(probe_offer(1))])
    await work(store, log, until=target)
    assert (store.head(), served_credit(store)) == ((2, 1), 1601)
    await work(store, log)
    assert (store.head(), served_credit(store)) == ((2, 2), 1601)


async def test_an_abandoned_rebuild_is_deleted_before_the_next_is_whole(store, log):
    for replacing in (1, 2):
        await open_generation(store, log, STAMP, replacing)
    assert {key.split(b":")[1] for key in store.redis.scan_iter("tallywatt:[0-9]*")} == {b"1", b"3"}


async def test_the_projections_of_another_log_are_not_served(store, tmp_path):
    other = SqliteLog(tmp_path / "other.sqlite3")
    await other.keep("generations", b"v1:another")
    await Membership(store, other, STAMP).generation()
    await other.close()
    with pytest.raises(Rebuilding):
        served_credit(store)


async def test_a_recorder_that_read_on_into_another_log_is_found_out(store, log):
    """The logs begin alike and end alike, and differ only in the message at which the audit last looked."""
    generation, audit = store.generation(1), Audit(store, log)
    await audit.run(generation)
    with log._database as database:
        last = "(SELECT max(position) FROM messages)"
        database.execute(f"UPDATE messages SET raw = ? WHERE position = {last}", (encode(probe_offer(1)),))
    await log.append([encode(probe_offer(2))])
    end = (await log.ends())[0]
    record(generation, [Stretch(0, end - 1, end, await log.fetch(end - 1, end))])
    with pytest.raises(Stale, match="no longer holds the events"):
        await audit.run(generation)


def test_a_process_clears_only_its_own_faults(store, monkeypatch):
    generation = store.generation(1)
    faults.list_faults(generation, {"resources": "mine"})
    monkeypatch.setattr(faults, "_PROCESS", "another")
    faults.list_faults(generation, {"resources": "theirs"})
    assert read_progress(generation).faults == {"resources": "mine; theirs"}
    faults.list_faults(generation, {})
    assert read_progress(generation).faults == {"resources": "mine"}


def test_a_book_that_changes_while_it_is_packed_loses_nothing(store, monkeypatch):
    generation = store.generation(1)
    for revision in range(1, 6):
        revise(generation, revision)
    (key,) = probe_offer(6).books()
    before, compress = len(Books(generation).get(key).events), zstandard.compress

    def interrupted(lines):
        monkeypatch.undo()
        revise(generation, 6)
        return compress(lines)

    monkeypatch.setattr(zstandard, "compress", interrupted)
    pack(generation, [key, CLOCK])
    assert store.redis.exists(generation.key("packed", key))
    assert len(Books(generation).get(key).events) == before + 1
