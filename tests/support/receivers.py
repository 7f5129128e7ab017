"""A real webhook receiver and a real mail server, both on loopback."""

import email.policy
import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.controller import Controller

from ops.kafka.broker import free_port
from ops.stack import wait_for

SECRET = "s3cret-path"


class Webhook:
    """`taken` has what it answered 200 to. While `answering` is clear, it keeps the sender waiting."""

    def __init__(self):
        self.seen, self.taken, self.status = [], [], 200
        self.answering = threading.Event()
        self.answering.set()
        self.port = None

    def url(self, scheme="json"):
        return f"{scheme}://127.0.0.1:{self.port}/{SECRET}"

    def kinds(self):
        return [one["kind"] for one in self.taken]

    def wait(self, kind, count=1):
        wait_for(lambda: self.kinds().count(kind) >= count, f"an alert {kind}", 60)
        return [one for one in self.taken if one["kind"] == kind][count - 1]


@contextmanager
def webhook():
    hook = Webhook()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            hook.seen.append(payload := json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            if not hook.answering.is_set():
                hook.answering.wait(60)
                return
            if (status := hook.status) == 200:
                hook.taken.append(payload)
            self.send_response(status)
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        hook.port = server.server_port
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield hook
        finally:
            hook.answering.set()
            server.shutdown()


class Mailbox:
    def __init__(self):
        self.mails, self.port = [], free_port()
        self.url = f"mailto://127.0.0.1:{self.port}?from=tallywatt@example.com&to=desk@example.com"

    async def handle_DATA(self, server, session, envelope):
        self.mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"

    def subjects(self):
        return [mail["Subject"] for mail in self.mails]


@contextmanager
def mailbox():
    box = Mailbox()
    controller = Controller(box, hostname="127.0.0.1", port=box.port, server_hostname="localhost")
    controller.start()
    try:
        yield box
    finally:
        controller.stop()
