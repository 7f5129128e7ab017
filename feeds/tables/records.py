"""Tables in which each row is one event."""

import re
from collections.abc import Iterator

from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.table import Table
from tallywatt.feeds.tables.fields import FieldColumns
from tallywatt.feeds.tables.layouts import Layout


def read_records(table: Table, layout: Layout) -> Iterator[Draft]:
    columns = FieldColumns(table, layout.event, apart=("blocks",))
    blocks = _block_columns(table) if layout.event is OfferSubmitted else []
    columns.warn_of_unused([column for pair in blocks for column in pair])
    for row in table.rows():
        fields = {"type": layout.event.type_name(), **columns.read(row)}
        if blocks:
            fields["blocks"] = [
                {"mw": table.number(row, width), "price": table.number(row, price)}
                for width, price in blocks
                if table.text(row, width) or table.text(row, price)
            ]
        yield Draft(table.grid.place(row.number), fields)


def _block_columns(table: Table) -> list[tuple[str, str]]:
    numbers = [int(found[1]) for column in table.columns if (found := re.fullmatch(r"block(\d\d?)(mw|price)", column))]
    blocks = range(1, max(numbers, default=1) + 1)
    table.require(f"block_{number}_{part}" for number in blocks for part in ("mw", "price"))
    return [(f"block{number}mw", f"block{number}price") for number in blocks]
