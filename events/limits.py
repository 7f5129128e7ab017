"""Bounds on an event, each well above real use. docs/events.md lists them."""

EVENT_BYTES = 900_000  # Under Kafka's default message size, so that both logs take the same events.
IDENTIFIER_CHARACTERS = 128
TEXT_CHARACTERS = 1_000
LIST_LENGTH = 20_000
SPAN_DAYS = 400
WHOLE_DIGITS = 12
SMALLEST_EXPONENT = -30
REVISION = 2**53 - 1  # The largest whole number that every JSON library keeps exact.
FIRST_YEAR = 2000
LAST_YEAR = 2100
