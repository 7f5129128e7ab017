"""The poller, against a local server that gives the documented replies."""

import base64
import json
import os
import socket
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from ops.stack import TALLYWATT
from tallywatt.engine.layers import Layered
from tallywatt.events.book import Book
from tallywatt.events.calendar import HOUR, day_named, day_of, eastern
from tallywatt.events.catalog.readings import PricePosted
from tallywatt.events.codec import decode_lines
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.events.facts import Wanted
from tallywatt.feeds.poller.poller import Poller
from tallywatt.feeds.poller.service import ATTEMPTS, Service
from tallywatt.feeds.poller.streams import FEEDS, streams_for
from tests.feeds.samples import lmp, reply, score

DAY = day_named("2025-06-24")
PRELIM = "/fiveminutelmp/prelim/day/20250624/location/4000"
FINAL = "/fiveminutelmp/final/day/20250624/location/4000"
FINAL_STREAM = "/fiveminutelmp/final/day/{day}/location/4000"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        iso = self.server
        iso.asked.append(self.path)
        status, headers = iso.faults[self.path].pop(0) if iso.faults.get(self.path) else (200, {})
        if self.headers["Authorization"] != "Basic " + base64.b64encode(b"user:secret").decode():
            status = 401
        body = iso.replies.get(self.path, '""') if self.headers["Accept"] == "application/json" else "<xml/>"
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def iso():
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.replies, server.faults = [], {}, {}
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


class Desk:
    """Starts a new poller for each pass, so that all it knows comes from the state file."""

    def __init__(self, iso, state):
        self.iso, self.state, self.events, self.waits = iso, state, [], []
        self.publish = self.events.extend

    def poll(self, now, since=None, feeds=("prices",), password="secret"):
        self.iso.asked.clear()
        service = Service(self.iso.url, "user", password, sleep=self.waits.append)
        return Poller(service, streams_for(feeds, ["4000"]), self.publish, self.state, since, lambda: now).poll()

    def watermark(self, stream=FINAL_STREAM):
        return json.loads(self.state.read_text())["streams"][stream]["watermark"]

    def first_price(self):
        """With whether it is provisional. The events are folded in reverse, since order must not matter."""
        posted = Book(("location", "4000", DAY.name), self.events[::-1]).series(PricePosted)
        layers = [
            (posted.get(("4000", "real_time", quality, 5)), quality == "final") for quality in ("final", "preliminary")
        ]
        prices = Layered(Wanted(None), 300).of(layers)
        assert not prices.conflicts
        return prices.values[DAY.start], DAY.start in prices.provisional


@pytest.fixture
def desk(iso, tmp_path):
    return Desk(iso, tmp_path / "state" / "poller.json")


def prices(price, count=288, day=DAY):
    return reply("FiveMinLmp", [lmp(eastern(at).isoformat(), price) for at in day.intervals[:count]])


def test_final_prices_supersede_preliminary_ones_and_corrections_supersede_both(iso, desk):
    iso.replies[PRELIM] = prices(10, 1)
    desk.poll(DAY.start + HOUR)
    assert desk.first_price() == (10, True)
    iso.replies[FINAL] = prices(12)
    desk.poll(DAY.end + HOUR)
    assert desk.first_price() == (12, False)
    iso.replies[FINAL] = prices(11)
    desk.poll(DAY.plus(3).start)
    assert desk.first_price() == (11, False)


def test_only_a_changed_reply_is_published(iso, desk):
    iso.replies[PRELIM] = prices(10, 2)
    desk.poll(DAY.start + 600)
    desk.poll(DAY.start + 900)
    assert (iso.asked, len(desk.events)) == ([PRELIM], 1)
    iso.replies[PRELIM] = prices(10, 3)
    desk.poll(DAY.start + 1200)
    assert [len(event.lmp) for event in desk.events] == [2, 3]


def test_the_watermark_passes_a_day_only_when_it_is_whole_and_old_enough(iso, desk):
    iso.replies[FINAL] = prices(12, 287)
    desk.poll(DAY.plus(11).start, since=DAY)
    assert desk.watermark() == "2025-06-24"
    iso.replies[FINAL] = prices(12)
    iso.replies[FINAL.replace("0624", "0625")] = prices(12, day=DAY.plus(1))
    desk.poll(DAY.plus(11).start + 7 * HOUR, since=DAY)
    assert desk.watermark() == "2025-06-25"
    desk.poll(DAY.plus(12).start, since=DAY)
    assert FINAL not in iso.asked
    assert desk.watermark() == "2025-06-26"


def test_a_day_that_never_comes_is_given_up_with_a_warning(desk, caplog):
    desk.poll(DAY.plus(46).start, since=DAY)
    assert desk.watermark() == "2025-06-25"
    assert f"{FINAL}: still not whole" in caplog.text


def test_an_earlier_since_backfills(iso, desk):
    iso.replies[FINAL] = prices(12)
    desk.poll(DAY.plus(2).start)
    assert not desk.events
    desk.poll(DAY.plus(2).start, since=DAY)
    assert desk.first_price() == (12, False)


def test_what_the_log_did_not_take_is_sent_again(iso, desk):
    def refuse(events):
        raise Unavailable("the log is down")

    iso.replies[PRELIM], desk.publish = prices(10), refuse
    with pytest.raises(Unavailable):
        desk.poll(DAY.plus(3).start, since=DAY)
    desk.publish = desk.events.extend
    desk.poll(DAY.plus(3).start)
    assert desk.first_price() == (10, True)


def test_it_backs_off_and_honours_retry_after(iso, desk):
    iso.replies[PRELIM] = prices(10, 1)
    iso.faults[PRELIM] = [(500, {}), (502, {}), (429, {"Retry-After": "120"})]
    assert desk.poll(DAY.start + HOUR) == []
    assert (2 <= desk.waits[0] <= 2.5, 4 <= desk.waits[1] <= 5, desk.waits[2:]) == (True, True, [120])
    assert desk.first_price() == (10, True)


def test_a_lasting_429_ends_the_pass(iso, desk):
    iso.faults[PRELIM] = [(429, {})] * ATTEMPTS
    with pytest.raises(Unavailable, match="429"):
        desk.poll(DAY.start + HOUR)
    assert iso.asked == [PRELIM] * ATTEMPTS


def test_a_refused_password_is_tried_once(iso, desk):
    with pytest.raises(BadInput, match="refused the user name or the password"):
        desk.poll(DAY.start, password="wrong")
    assert len(iso.asked) == 1


@pytest.mark.parametrize("fault", ["404", "500", "redirect", "page", "cut short"])
def test_a_failing_path_holds_its_watermark_and_spares_the_others(iso, desk, fault):
    iso.replies[FINAL] = prices(12)
    iso.replies[PRELIM] = {"page": "<html>", "cut short": prices(10)[:-9]}.get(fault, prices(10))
    iso.faults[PRELIM] = {
        "404": [(404, {})],
        "500": [(500, {})] * ATTEMPTS,
        "redirect": [(302, {"Location": f"{iso.url}/elsewhere"})],
    }.get(fault)
    [failure] = desk.poll(DAY.plus(3).start, since=DAY)
    assert PRELIM in failure
    assert desk.watermark(FINAL_STREAM.replace("final", "prelim")) == "2025-06-24"
    assert desk.first_price() == (12, False)
    assert "/elsewhere" not in iso.asked


@pytest.mark.parametrize(("others_answer", "days", "moves"), [(True, 12, True), (False, 12, False), (False, 47, True)])
def test_a_404_for_a_calm_day_moves_the_watermark_unless_the_address_may_be_wrong(
    iso, desk, others_answer, days, moves
):
    class NotFound(dict):
        def get(self, path):
            return None if others_answer and "scarcity" not in path else [(404, {})]

        __getitem__ = get

    iso.faults = NotFound()
    desk.poll(DAY.plus(days).start, since=DAY, feeds=["reserves", "scarcity"])
    assert (desk.watermark("/capacityscarcitycondition/day/{day}") > DAY.name) is moves


def test_every_feed_asks_for_its_documented_paths(iso, desk):
    iso.replies["/performancescore/final/month/202506"] = reply(
        "PerformanceScore", score("2025-06-24T17:35:00.000-04:00", "18", "FINAL", 1)
    )
    desk.poll(DAY.end, since=DAY, feeds=FEEDS)
    assert set(iso.asked) >= {
        "/hourlylmp/da/final/day/20250626/location/4000",
        "/fiveminutereserveprice/final/day/20250624",
        "/capacityscarcitycondition/day/20250625",
        "/fiveminutesystemload/day/20250625",
        "/ncpc/economic/day/20250624",
    }
    assert [event.balancing_ratio for event in desk.events] == [1]


def test_a_service_that_cannot_be_reached_is_unavailable():
    waits = []
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(Unavailable, match="cannot reach"):
            Service(f"http://127.0.0.1:{silent.getsockname()[1]}", "u", "p", sleep=waits.append).get("/")
    assert len(waits) == ATTEMPTS - 1


@pytest.mark.parametrize("url", ["http://iso.invalid", "ftp://iso.invalid", "https://u:p@iso.invalid", "https://[", ""])
def test_an_unsafe_address_is_refused_before_any_request(url):
    with pytest.raises(BadInput):
        Service(url, "user", "secret")


@pytest.mark.parametrize(("content", "fix"), [("{", "delete it"), ('{"format": 3}', "use a later release")])
def test_an_unreadable_state_file_names_the_fix(desk, content, fix):
    desk.state.parent.mkdir()
    desk.state.write_text(content)
    with pytest.raises(BadInput, match=fix):
        desk.poll(DAY.start)


@pytest.mark.parametrize(
    ("password", "code", "message"), [("secret", 0, ""), ("wrong", 2, "refused"), ("", 2, "set T")]
)
def test_the_command_takes_its_credentials_from_the_environment(iso, tmp_path, password, code, message):
    arguments = ["poll", "--once", "--pause", "0", "--iso-url", iso.url, "--url", iso.url, "--state", tmp_path / "s"]
    environment = os.environ | {"TALLYWATT_ISO_USER": "user", "TALLYWATT_ISO_PASSWORD": password}
    result = subprocess.run([TALLYWATT, *arguments], env=environment, capture_output=True, text=True, check=False)
    assert (result.returncode, bool(iso.asked)) == (code, bool(password))
    assert message in result.stderr


def test_the_command_feeds_a_real_server(iso, embedded, tmp_path, monkeypatch):
    day = day_of(int(time.time())).plus(-1)
    iso.replies[FINAL.replace("20250624", day.name.replace("-", ""))] = prices(12.5, 2, day)
    monkeypatch.setenv("TALLYWATT_ISO_USER", "user")
    monkeypatch.setenv("TALLYWATT_ISO_PASSWORD", "secret")
    options = ["--once", "--since", day.name, "--pause", 0, "--iso-url", iso.url, "--state", tmp_path / "state"]
    assert [embedded.run("poll", *options).returncode for _ in range(2)] == [0, 0]
    [event] = decode_lines(embedded.run("export").stdout.encode())
    assert (event.location, event.quality, event.lmp) == ("4000", "final", (12.5, 12.5))
