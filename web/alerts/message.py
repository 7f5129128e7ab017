"""What is sent."""

from typing import Any, Literal

from msgspec import Struct


class Message(Struct, frozen=True):
    """An address gets one message of each `kind` and `key`, ever.

    The title holds no user's text, since it may become a header. `facts` holds the figures as plain JSON: webhooks get
    it, and a topic can look it up later.
    """

    kind: str
    key: str
    title: str
    body: str
    link: str
    severity: Literal["info", "warning", "failure"] = "warning"
    facts: dict[str, Any] = {}
