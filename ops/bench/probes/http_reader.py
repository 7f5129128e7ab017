"""`http_reader.py URL REQUESTS PER_SECOND` prints the seconds that each GET took, a line for each.

Requests leave on schedule whether or not earlier ones are answered, so a stall counts for all that it holds up.
"""

import asyncio
import sys
import time

import aiohttp


async def main(url: str, requests: int, per_second: float) -> None:
    async with aiohttp.ClientSession(raise_for_status=True) as session:

        async def get(delay: float) -> float:
            await asyncio.sleep(delay)
            sent = time.monotonic()
            async with session.get(url) as response:
                await response.read()
            return time.monotonic() - sent

        await get(0)
        print(*await asyncio.gather(*(get(number / per_second) for number in range(requests))), sep="\n")


asyncio.run(main(sys.argv[1], int(sys.argv[2]), float(sys.argv[3])))
