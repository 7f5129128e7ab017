"""Who gets in at all."""

import os
import re
import subprocess

import pytest

from ops.stack import TALLYWATT
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.web import page
from tallywatt.web.app import all_routes
from tallywatt.web.tokens import Tokens, issue
from tests.web.market import json_lines, reading, serving


def tallywatt(*words, **environment):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("TALLYWATT_")}
    return subprocess.run(
        [TALLYWATT, *map(str, words)], capture_output=True, text=True, env=inherited | environment, timeout=60
    )


def attempt(server, route, user=None, headers=None):
    return server.call(re.sub(r"{\w+}", "x", route.path), user, b"" if route.method == "POST" else None, headers)


@pytest.fixture(scope="module")
def tokenless(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("open"), tokens=False) as server:
        yield server


@pytest.mark.parametrize("authorization", [None, "Bearer tw_wrong", "Bearer ", "Bearer \xff", "Basic YTpi"])
def test_every_route_but_ready_needs_a_known_token(market, authorization):
    headers = {"Authorization": authorization} if authorization else {}
    let_in = [route.path for route in all_routes() if attempt(market, route, headers=headers).status != 401]
    assert let_in == ["/ready"]
    assert market.call("/openapi.json", None, headers=headers).headers["WWW-Authenticate"] == "Bearer"


def test_neither_a_digest_nor_a_token_in_the_address_gets_in(market):
    digest = (market.stack.folder / "tokens").read_text().split(":")[2][:64]
    assert market.call("/api/session", None, headers={"Authorization": f"Bearer {digest}"}).status == 401
    assert market.call("/api/session", None, token=market.tokens["admin"]).status == 401


def test_a_token_may_come_with_the_line_end_of_its_file(market):
    result = market.stack.run("statement", "--token", market.tokens["reader"] + "\r")
    assert (result.returncode, "Traceback" in result.stderr) == (0, False)


def test_the_page_needs_no_token_and_has_a_strict_policy(market):
    for address in page.files():
        reply = market.call(address, None)
        assert (reply.status, reply.headers["X-Content-Type-Options"]) == (200, "nosniff")
        assert reply.headers["Content-Security-Policy"].startswith("default-src 'none'; script-src 'self';")
    assert market.call("/static/../__init__.py", None).status == 404


def test_a_read_only_token_changes_nothing(market):
    posts = [route for route in all_routes() if route.method == "POST"]
    allowed = {route.path for route in posts if attempt(market, route, "reader").status != 403}
    assert allowed == {
        "/api/exposure/what-if",
        "/api/reconcile",
        "/api/spreadsheet",
        "/api/what-if",
    }  # They store nothing.


def test_with_tokens_the_server_answers_to_any_name(market):
    assert market.call("/api/session", headers={"Host": "desk.example", "Origin": "https://desk.example"}).status == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://elsewhere.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
        {"Host": "elsewhere.example"},
        {"Host": "127.0.0.1.elsewhere.example"},
    ],
    ids=str,
)
def test_without_tokens_a_foreign_page_can_neither_read_nor_post(tokenless, headers):
    let_in = {route.path for route in all_routes() if attempt(tokenless, route, headers=headers).status != 403}
    assert let_in <= {"/ready"}


@pytest.mark.parametrize("kind", [None, "application/x-www-form-urlencoded", "text/plain", "application/json"])
def test_events_are_taken_with_any_content_type(tokenless, kind):
    body = json_lines([reading("G1", [60]), reading("G1", [60], "14:05")])
    receipt = tokenless.call("/api/events", body=body, headers={"Content-Type": kind} if kind else {}).json
    assert (receipt["logged"], receipt["rejected"]) == (2, 0)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", ""])
def test_another_address_than_loopback_needs_tokens(tmp_path, host):
    result = tallywatt("serve", "--host", host, "--port", 0, "--data-dir", tmp_path / "data")
    assert result.returncode == 2
    assert "needs tokens" in result.stderr
    assert not (tmp_path / "data").exists()


def test_the_command_files_a_digest_and_never_the_token(tmp_path):
    file = tmp_path / "tokens"
    file.write_text("# no newline after this comment")
    secret = tallywatt("token", "desk", "--participant", "A, B: #1", "--tokens-file", file).stdout.strip()
    grant = Tokens(file=file).grant_of(secret)
    assert (grant.name, grant.may_write, grant.participants) == ("desk", False, {"A, B: #1"})
    assert secret not in file.read_text()
    assert tallywatt("token", "desk", "--tokens-file", file).returncode == 2


def test_the_command_prints_lines_for_an_environment():
    printed = dict(line.split("=") for line in tallywatt("token", "feed", "--write").stdout.splitlines())
    grant = Tokens(f"{issue('other', False)[1].entry} {printed['TALLYWATT_TOKENS']}").grant_of(
        printed["TALLYWATT_TOKEN"]
    )
    assert (grant.name, grant.may_write, grant.participants) == ("feed", True, None)


@pytest.mark.parametrize("entries", ["tw_a-secret-by-mistake", f"a:read-only:{'0' * 64}:", f"a:admin:{'0' * 64}", " "])
def test_a_bad_entry_is_refused_and_not_repeated(entries):
    with pytest.raises(BadInput, match="--tokens") as raised:
        Tokens(entries)
    assert "secret" not in str(raised.value)


def test_a_damaged_file_lets_nobody_in_until_it_is_mended(tmp_path):
    secret, grant = issue("desk", False)
    file = tmp_path / "tokens"
    file.write_text(grant.entry)
    tokens = Tokens(file=file)
    file.write_text("damaged")
    with pytest.raises(Unavailable):
        tokens.grant_of(secret)
    file.write_text(grant.entry)
    assert tokens.grant_of(secret) == grant


def test_revoking_a_token_ends_its_stream(market):
    secret, grant = issue("visitor", False)
    file = market.stack.folder / "tokens"
    before, header = file.read_text(), {"Authorization": f"Bearer {secret}"}
    file.write_text(before + grant.entry)
    with market.opened("/api/changes", None, headers=header) as stream:
        assert stream.readline() == b"event: change\n"
        file.write_text(before)
        stream.read()
    assert market.call("/api/session", None, headers=header).status == 401
