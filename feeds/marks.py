"""What a title or a file's name says that the rows do not: the market, and whether the values are final."""

import re
from collections.abc import Iterable, Mapping
from pathlib import PurePath

from tallywatt.events.errors import BadInput

MARKETS = {
    "day_ahead": r"day.?ahead|dalmp|(?<![a-z\d])da(?![a-z])",
    "real_time": r"real.?time|rtlmp|(?<![a-z\d])rt(?![a-z])",
}
QUALITIES = {"preliminary": "prelim|current(?<!final.current)", "final": "final"}


def marked(choices: Mapping[str, str], name: str, titles: Iterable[str] = ()) -> str | None:
    """The one choice whose pattern is in the titles or, failing that, in the file's name."""
    for text in (" ".join(titles), PurePath(name).name):
        found = [choice for choice, pattern in choices.items() if re.search(pattern, text, re.IGNORECASE)]
        if len(found) == 1:
            return found[0]
    return None


def market(name: str, titles: Iterable[str] = ()) -> str:
    if found := marked(MARKETS, name, titles):
        return found
    raise BadInput(f"{name}: nothing says which market it is for; put dayahead or realtime in the file's name")


def quality(name: str, titles: Iterable[str] = ()) -> str:
    if found := marked(QUALITIES, name, titles):
        return found
    raise BadInput(f"{name}: nothing says whether it is preliminary or final; put prelim or final in the file's name")
