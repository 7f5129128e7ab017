"""The live clock. No rule reads the time: it is logged, so that a replay sees the same."""

import logging
import time

from tallywatt.events.calendar import INTERVAL, eastern
from tallywatt.events.catalog.control import ClockTicked
from tallywatt.events.codec import encode
from tallywatt.events.errors import Unavailable
from tallywatt.projections.log import Log

logger = logging.getLogger(__name__)


class Ticker:
    def __init__(self, log: Log) -> None:
        self._log = log
        self._last = 0

    async def tick(self) -> None:
        """Log the start of the current interval, if that has not been done. Two tickers send the same event."""
        now = int(time.time()) // INTERVAL * INTERVAL
        if now > self._last:
            try:
                await self._log.append([encode(ClockTicked(at=eastern(now), source="tallywatt"))])
                self._last = now
            except Unavailable as error:
                logger.warning("the clock is held up: %s", error)
