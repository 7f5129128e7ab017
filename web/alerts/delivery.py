"""One attempt to deliver one message, through Apprise."""

import logging
import re
from typing import Any

from tallywatt.web.alerts.message import Message

# Chat services disagree on how to escape their markup and mentions, so these become their full-width twins.
_INERT = {ord(mark): ord(mark) + 0xFEE0 for mark in "<>[]*~`@|"}
_EMPHASIS = re.compile(r"(?<![^\W_])_|_(?![^\W_])")
_CHAT_WITHOUT_MARKDOWN = ("discord", "mattermost", "rocket", "google")
TIMEOUT_SECONDS = 20  # For a whole attempt.


def is_address(url: str) -> bool:
    return _service(url) is not None


def deliver(url: str, message: Message, message_id: str) -> str | None:
    """None if the receiver took it, or else the reason, which holds no part of the address. This blocks."""
    from apprise import Apprise, NotifyFormat, NotifyType

    service, body = _service(url), message.body
    if service.notify_format == NotifyFormat.MARKDOWN or service.service_name.lower().startswith(
        _CHAT_WITHOUT_MARKDOWN
    ):
        body = _EMPHASIS.sub("\uff3f", body.translate(_INERT))
    if service.service_name == "JSON":
        own = {"id": message_id, "kind": message.kind, "link": message.link, "facts": message.facts}
        service.payload_extras = {**own, **service.payload_extras}
    text = "\n".join(filter(None, (body, message.link, f"Alert {message_id}")))
    severity = NotifyType(message.severity)
    if result := Apprise(service).notify(text, message.title, severity, NotifyFormat.TEXT, timeout=TIMEOUT_SECONDS):
        return None
    status = re.search(r"error=(\d{3})\b", " ".join(entry.message for entry in result.logs()))
    return f"the receiver answered {status[1]}" if status else "the receiver is unreachable, too slow, or refused it"


def _service(url: str) -> Any:
    # It is slow to import, and most commands and servers send nothing.
    from apprise import Apprise

    for library in ("apprise", "urllib3", "requests_oauthlib"):  # They log addresses.
        logging.getLogger(library).propagate = False
    return Apprise.instantiate(url)
