"""Our amounts against uploaded settlement reports."""

import asyncio
import io
from decimal import Decimal
from typing import Annotated, Literal

from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.analysis.reconcile import result
from tallywatt.analysis.reconcile.compare import DEFAULT_TOLERANCE, periods_of, reconcile
from tallywatt.analysis.reconcile.inputs import with_inputs
from tallywatt.analysis.reconcile.result import Reconciliation
from tallywatt.analysis.reconcile.workbook import dispute_workbook
from tallywatt.engine.settled import Settled
from tallywatt.events.errors import BadInput
from tallywatt.events.fields import Text, Time
from tallywatt.events.statements import Statement
from tallywatt.feeds.gathering import Gathering
from tallywatt.feeds.source import source_of
from tallywatt.feeds.statements import read_statements
from tallywatt.web.history import ask_position
from tallywatt.web.routing import CSV, XLSX, Call, Route, download
from tallywatt.web.waiting import Wait


class Upload(Struct, forbid_unknown_fields=True):
    name: Text
    content: Annotated[bytes, Meta(description="The file's bytes, in base64.")]


class Uploads(Struct, forbid_unknown_fields=True):
    reports: Annotated[list[Upload], Meta(min_length=1, max_length=2000)]


class ReconcileQuery(Struct, forbid_unknown_fields=True):
    participant: str | None = None
    tolerance: Decimal = DEFAULT_TOLERANCE
    run: str | None = None
    as_of: Time | None = None
    format: Literal["json", "csv", "xlsx"] = "json"
    agreements: bool = False
    wait: Wait = 0


async def post_reconciliation(call: Call, query: ReconcileQuery, body: Uploads) -> Reconciliation | web.Response:
    """Compare ISO-NE's settlement reports, or plain tables of amounts, with our own amounts. Nothing is stored.

    `participant` says whose reports they are, where that is not plain. `format=xlsx` gives the dispute workbook.
    `agreements` adds the amounts that agree to the CSV. The other formats always have them.
    """
    statements = await asyncio.to_thread(_read, body)

    def compared(settled: Settled) -> Reconciliation | bytes:
        settled = with_inputs(settled, statements, query.participant, call.access.participants)
        found = reconcile(settled, statements, query.tolerance, query.participant, call.access.participants)
        return dispute_workbook(settled, found, call.access.participants) if query.format == "xlsx" else found

    periods = periods_of(statements)
    answer = await ask_position(call, compared, periods, run=query.run, as_of=query.as_of, wait_seconds=query.wait)
    if isinstance(answer, bytes):
        headers = {"Content-Disposition": 'attachment; filename="reconciliation.xlsx"'}
        return web.Response(body=answer, content_type=XLSX, headers=headers)
    if query.format == "csv":
        return await download("csv", "reconciliation", result.COLUMNS, result.rows(answer, query.agreements))
    return answer


def _read(body: Uploads) -> list[Statement]:
    with Gathering() as gathering:
        for upload in body.reports:
            gathering.add_content(upload.name, upload.content, named=True)
        contents = gathering.reports()
    if not contents:
        raise BadInput("the zip archives hold no settlement report or table of amounts")
    return [one for name, content in contents for one in read_statements(source_of(name, io.BytesIO(content)))]


ROUTES = (Route("POST", "/api/reconcile", post_reconciliation, gives=(CSV, XLSX)),)
