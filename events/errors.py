"""Errors that users are told about in a sentence, not a traceback."""


class BadInput(Exception):
    """Input that cannot be used. The message names the place and the cause; commands exit 2 on it."""


class NotRead(BadInput):
    """A file of no kind that is read. In a folder it is passed over, where a damaged file stops the load."""


class InvalidEvent(BadInput, ValueError):
    """One event that cannot be read or breaks a rule. The message names the field."""


class Senseless(InvalidEvent):
    """A new event with a value that cannot be meant. Read from a log, the same event would be taken."""


def invalid(field: str, cause: str) -> InvalidEvent:
    return InvalidEvent(f"field `{field}`: {cause}")


class Unavailable(Exception):
    """A server cannot be reached, or cannot answer yet. The message says which; commands exit 3 on it."""
