"""`faust_agent.py KAFKA TOPIC MESSAGES SECONDS` only decodes, until either limit, and prints messages a second."""

import asyncio
import os
import sys
import time
from collections.abc import AsyncIterable
from decimal import Decimal

import faust
import msgspec


async def main(kafka: str, topic: str, messages: int, seconds: float) -> None:
    app = faust.App(
        f"{topic}.faust",
        broker=f"kafka://{kafka}",
        store="memory://",
        topic_allow_declare=False,
        topic_disable_leader=True,
        web_enabled=False,
        loop=asyncio.get_running_loop(),
    )
    decode = msgspec.json.Decoder(float_hook=Decimal).decode

    async def agent(stream: AsyncIterable[bytes]) -> None:
        count, first = 0, 0.0
        async for raw in stream:
            first = first or time.monotonic()
            decode(raw)
            count += 1
            if count == messages or (count % 1000 == 0 and time.monotonic() - first > seconds):
                print(count / (time.monotonic() - first), flush=True)
                os._exit(0)  # An orderly stop would first work through all that Faust has fetched.

    app.agent(app.topic(topic, key_serializer="raw", value_serializer="raw"), name="decode")(agent)
    await app.start()
    await app.wait_until_stopped()


asyncio.run(main(sys.argv[1], sys.argv[2], int(sys.argv[3]), float(sys.argv[4])))
