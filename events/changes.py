"""What Tallywatt tells a ledger, and the Kafka topics that other systems use."""

from decimal import Decimal
from typing import Literal

from msgspec import Struct

EVENTS_TOPIC = "tallywatt.events"
POSITIONS_TOPIC = "tallywatt.positions"


class PositionChanged(Struct, tag_field="type", tag="position_changed", kw_only=True, frozen=True):
    """A statement line has a new amount or status.

    `participant`, `resource`, `line`, `period` and `subaccount` together name the line; `resource` and `subaccount`
    may be empty. `amount` is the line's whole amount in dollars, positive if paid to the participant, and 0 once
    the line is gone. `increment` is the change since the line's previous message.

    A message can arrive more than once. `version` has a fixed width and sorts as text in the order of the changes,
    so keep the highest for each line and drop any message that is not above it. `format` changes only if a field
    is removed or changes its meaning; ignore fields that you do not know.
    """

    format: Literal[1] = 1
    participant: str
    resource: str
    line: str
    period: str
    subaccount: str
    amount: Decimal
    increment: Decimal
    status: Literal["incomplete", "provisional", "final"]
    version: str
