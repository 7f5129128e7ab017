"""Real servers send to real receivers. The portfolio and its limits are in tests/support/scarcity.py."""

import time

import pytest

from ops.kafka.broker import free_port
from ops.stack import TALLYWATT, Stack, wait_for
from tallywatt.engine.batch import Batch
from tallywatt.events.codec import encode
from tallywatt.tariff.rules import RULES
from tallywatt.web.alerts.silence import was_live
from tests.support.receivers import SECRET, mailbox, webhook
from tests.support.scarcity import flag, portfolio, read, tick
from tests.support.scenarios import at, event
from tests.web.market import Server

STARTED, ENDED, SHORT = "scarcity_started", "scarcity_ended", "resources_short"
HOSTILE = "<b>@all</b>"


@pytest.fixture
def hook():
    with webhook() as receiver:
        yield receiver


def publish(stack, *events):
    assert not Server(stack).publish(*(encode(one).decode() for one in events))["rejected"]


def status(stack):
    return stack.connection.json("/api/alerts")["addresses"]


def delivered(stack):
    """Wait until nothing is under way, so that a kill now repeats nothing."""
    time.sleep(1)  # The status is half a second old at most.
    wait_for(lambda: (now := status(stack)) and not any(one["waiting"] for one in now), "the outboxes to empty")


def restart(stack):
    stack.server.start()
    stack.wait_until_ready()


def test_an_evening_is_told_once_through_a_kill_a_restart_and_a_rebuild(tmp_path, hook):
    with (
        mailbox() as box,
        Stack(tmp_path, options=["--no-clock", "--notify", hook.url(), "--notify", box.url]) as stack,
    ):
        history = [flag("12:00", "13:00", "0.8"), read("G1", "12:00", 160, 12), read("G2", "12:00", 80, 12)]
        publish(stack, *portfolio(), *history, read("G1", "16:55", 0), read("G2", "16:55", 110), tick("17:00"))
        publish(stack, flag("17:00", "21:00"))
        started = hook.wait(STARTED)
        # G1 is 130 to 210 MW short and G2 is 45 to 5 over, at $3,500.
        assert "-$717,500.00 to -$297,500.00 for a further hour" in started["message"]
        assert started["link"] == f"{stack.url}/scarcity?day=2023-07-05"
        publish(stack, flag("17:00", "21:00", "0.8", revision=1))
        publish(stack, read("G1", "17:00", 0), read("G2", "17:00", 110), tick("17:05"))
        assert "G1: 0 of 200 MW, -$46,666.67 so far" in hook.wait(SHORT)["message"]  # 160 x 3,500 / 12
        delivered(stack)

        stack.server.kill()
        restart(stack)
        hook.answering.clear()
        publish(stack, read("G1", "17:05", 0, 43), read("G2", "17:05", 110, 43), tick("20:40"))
        wait_for(lambda: len(hook.seen) == 3 and len(box.mails) == 3, "the stop-loss")  # 44 x 46,666.67 > 2,000,000
        wait_for(lambda: [one["waiting"] for one in status(stack)] == [1, 0], "the mail to be recorded")
        stack.server.kill()  # In the middle of the webhook's delivery.
        hook.answering.set()
        restart(stack)
        assert hook.wait("monthly_stop_loss_reached")["id"] == hook.seen[2]["id"]

        assert stack.run("rebuild").returncode == 0
        publish(stack, read("G1", "20:40", 0, 4), read("G2", "20:40", 110, 4), tick("21:00"))
        assert hook.wait(ENDED)["facts"]["total"]["so_far"]["value"] == "-1820000.00"  # (30 - 160) x 4 x 3,500
        delivered(stack)
        assert hook.kinds() == [STARTED, SHORT, "monthly_stop_loss_reached", ENDED]
        assert box.subjects() == [one["title"] for one in hook.taken]
        assert "-$1,820,000.00 so far" in box.mails[-1].get_body(("plain",)).get_content()
        assert stack.server.stop() == 0
        assert SECRET.encode() not in b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())


def test_the_file_adds_participants_thresholds_moved_finals_and_feeds(tmp_path, hook):
    many = [f"W{number}" for number in range(99)] + [HOSTILE]
    with webhook() as own, mailbox() as box:
        (file := tmp_path / "alerts.toml").write_text(
            f"""link = "https://desk.example.com/"
            final_moves_by = 100
            silent_minutes = {{ capacity_auction_cleared = 0.01 }}
            threshold = [{{ loss = 90000, resource = "G1" }}]
            address = [{{ url = "{own.url()}", participant = "P2" }}, {{ url = "{box.url}" }}]"""
        )
        with Stack(tmp_path, options=["--no-clock", "--notify", hook.url(), "--alerts", str(file)]) as stack:
            hook.status = 503
            fleet = [event("resource_registered", resource=name) for name in many]
            fleet += [
                event("capacity_obligation_acquired", resource=name, obligation="a", month="2023-07", mw=mw, price=2)
                for name, mw in zip(many, range(1, 101), strict=True)
            ]
            yesterday = [flag("-1 12:00", "-1 13:00", "0.8"), read("G2", "-1 12:00", 90, 12)]
            publish(stack, *portfolio(), *fleet, *yesterday, tick("17:00"))
            assert own.wait("feed_silent")["link"] == "https://desk.example.com/data-health?participant=P2"

            for start, end in (("17:00", "17:05"), ("17:05", "17:10")):  # One flag for each interval, as it ends.
                reads = [read(name, start, 0) for name in ("G1", *many)]
                publish(stack, flag(start, end, "0.8"), *reads, read("G2", start, 110), tick(end))
                own.wait(STARTED)
            wait_for(lambda: status(stack)[0]["failure"] == "the receiver answered 503", "the failure to show")
            assert SECRET not in str(status(stack)) + stack.server.said()
            hook.status = 200
            assert hook.wait(SHORT)["title"] == "101 resources fell short in scarcity"
            assert "G1: -$93,333.33 so far" in hook.wait("loss_threshold_passed")["message"]
            publish(stack, tick("17:20"))
            assert "$17,500.00 so far" in own.wait(ENDED)["message"]  # G2 alone: 30 x 3,500 x 2 / 12

            time.sleep(4)  # Yesterday has come to rest.
            publish(stack, read("G2", "-1 12:00", 70, 12, revision=1))
            moved = "P2 G2 capacity.performance 2023-07-04: $35,000.00 became -$35,000.00 (final)"
            assert moved in own.wait("final_amount_moved")["message"]
            hook.wait("final_amount_moved")
            delivered(stack)
            assert own.kinds() == ["feed_silent", STARTED, ENDED, "final_amount_moved"]
            assert "G1" not in str(own.taken)
            assert sorted(hook.kinds()) == sorted([*own.kinds(), SHORT, "loss_threshold_passed"])
            assert status(stack)[0]["failure"] is None
            short = next(mail for mail in box.mails if "fell short" in mail["Subject"])
            assert (short.get_content_type(), HOSTILE in short.get_content()) == ("text/plain", True)


def test_a_second_server_repeats_nothing_and_takes_over(cluster, hook):
    def serve(name):
        words = ["serve", "--port", str(free_port()), *cluster.cluster_options(), "--notify", hook.url()]
        return cluster.spawn(name, [TALLYWATT, *words])

    first = serve("first")
    wait_for(lambda: status(cluster), "the first to take charge")
    second = serve("second")
    wait_for(lambda: "Tallywatt is at" in second.said(), "the second to start")
    publish(cluster, *portfolio(), flag("17:00", "18:00", "0.8"), tick("17:00"))
    hook.wait(STARTED)
    delivered(cluster)
    first.kill()
    cluster.redis().flushall()
    publish(cluster, tick("18:00"))
    hook.wait(ENDED)
    delivered(cluster)
    assert hook.kinds() == [STARTED, ENDED]


@pytest.mark.parametrize(("read_at", "live"), [("16:55", True), ("12:00", False), ("-3 16:55", False)])
def test_only_a_feed_that_was_live_can_fall_silent(read_at, live):
    books = Batch(RULES, [*portfolio(), read("G1", read_at, 5)])
    assert was_live(books, "meter_read", at("17:01")) == live
