"""While a broker is away, aiokafka logs every retry: hundreds of lines a second, which bury the ones that matter."""

import logging

_LOGGERS = ("aiokafka", "aiokafka.consumer.fetcher", "aiokafka.consumer.group_coordinator", "aiokafka.producer.sender")
_QUIET_SECONDS = 10


class _Repeats(logging.Filter):
    def __init__(self) -> None:
        super().__init__()
        self._last: dict[tuple[str, int], float] = {}

    def filter(self, record: logging.LogRecord) -> bool:
        place = (record.pathname, record.lineno)
        if abs(record.created - self._last.get(place, 0)) < _QUIET_SECONDS:
            return False
        self._last[place] = record.created
        return True


_REPEATS = _Repeats()


def hush_retries() -> None:
    for name in _LOGGERS:
        logging.getLogger(name).addFilter(_REPEATS)
