"""The `T` row that ends each of ISO-NE's reports, public or private."""

import logging
import re

from tallywatt.events.errors import BadInput
from tallywatt.feeds.grid import Row

log = logging.getLogger(__name__)


def check_trailer(name: str, trailer: Row | None, count: int) -> None:
    """`count` is the number of `D` rows that were read."""
    if trailer is None:
        raise BadInput(
            f"{name}: the last row, which begins with T, is missing, so the download may be cut short; "
            "fetch it again or, if you shortened it yourself, end it with a row that holds only T"
        )
    stated = re.match(r"\d{1,12}\b", trailer.cell(1))
    if stated and int(stated[0]) != count:
        log.warning("%s: its last row counts %s rows of data, but it has %d", name, stated[0], count)
