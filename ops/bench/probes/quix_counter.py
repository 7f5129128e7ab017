"""`quix_counter.py KAFKA TOPIC MESSAGES SECONDS` counts by key, until either limit, and prints messages a second."""

import os
import sys
import time

from quixstreams import Application, State


def main(kafka: str, topic: str, messages: int, seconds: float) -> None:
    app = Application(kafka, consumer_group=f"{topic}-quix", auto_offset_reset="earliest", loglevel="WARNING")
    count, first = 0, 0.0

    def add_one(_: object, state: State) -> None:
        nonlocal count, first
        first = first or time.monotonic()
        state.set("count", state.get("count", 0) + 1)
        count += 1
        if count == messages or (count % 1000 == 0 and time.monotonic() - first > seconds):
            print(count / (time.monotonic() - first), flush=True)
            os._exit(0)

    app.dataframe(app.topic(topic, value_deserializer="json")).update(add_one, stateful=True)
    app.run()


main(sys.argv[1], sys.argv[2], int(sys.argv[3]), float(sys.argv[4]))
