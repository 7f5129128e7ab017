"""Readers that ask, and then take nothing."""

import json
import select
import socket
from contextlib import ExitStack

from ops.stack import wait_for
from tallywatt.web.readers import MOST_EXPORTS
from tests.support.market import credits, one_hour_run, price


def test_stalled_readers_are_bounded_and_make_way(embedded):
    def stalled():
        reader = cleanup.enter_context(socket.socket())
        reader.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        reader.connect(("127.0.0.1", embedded.port))
        reader.sendall(b"GET /api/export HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n")
        return reader

    def answered(readers):
        return select.select(readers, [], [], 0)[0]

    embedded.client.publish([*one_hour_run(), price(40)])
    embedded.connection.json("/api/events", body=b"\n".join([b"x" * 800_000] * 12))  # More than a socket holds.
    with ExitStack() as cleanup:
        readers = [stalled() for _ in range(MOST_EXPORTS)]
        wait_for(lambda: len(answered(readers)) == MOST_EXPORTS, "the first exports to begin")
        assert embedded.connection.json("/api/events", body=json.dumps(price(30, revision=1)).encode())["logged"] == 1
        assert credits(embedded.client) == [("P1", "2023-07-05", "2200.00", "final")]  # 4,000 - 60 x 30

        assert len(b"".join(embedded.connection.chunks("/api/export"))) > 12 * 800_000
        # That one got its place from a reader that was cut off, whose reply lacks its last, empty chunk.
        endings = [ending(reader) for reader in readers]
        assert any(end != b"0\r\n\r\n" for end in endings)


def ending(reader):
    end = b""
    try:
        while end != b"0\r\n\r\n" and (part := reader.recv(1 << 20)):
            end = (end + part)[-5:]
    except ConnectionResetError:
        pass
    return end
