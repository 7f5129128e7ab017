"""The analyst's questions, put to a running server. The methods are those of `analysis.runs.replayer.Replayer`."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import TypeVar

import msgspec

from tallywatt.analysis.reconcile.result import Reconciliation
from tallywatt.analysis.runs.differences import Difference
from tallywatt.analysis.runs.replayer import Verification
from tallywatt.analysis.runs.run import Resettlement, Run, check_name
from tallywatt.analysis.runs.what_if import Question
from tallywatt.analysis.scarcity.outlook import Outcome
from tallywatt.analysis.statement import Selection
from tallywatt.client.http import CATCH_UP_SECONDS, Connection
from tallywatt.client.positions import filters
from tallywatt.events.codec import encode
from tallywatt.events.errors import Unavailable

T = TypeVar("T")


class RemoteReplayer:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def resettle(self, name: str | None, periods: Collection[str] = (), as_of: datetime | None = None) -> Resettlement:
        if name is None:
            return self._ask(Resettlement, "/api/replay", {"period": periods, "as_of": _time(as_of)})
        check_name(name)
        return self._ask(Resettlement, "/api/runs", body={"name": name, "periods": periods, "as_of": as_of})

    def runs(self) -> list[Run]:
        return self._ask(dict[str, list[Run]], "/api/runs")["runs"]

    def stored(self, name: str) -> Resettlement:
        return self._ask(Resettlement, _run_path(name))

    def verify(self, name: str) -> Verification:
        return self._ask(Verification, f"{_run_path(name)}/verify")

    def compare(self, before: str, after: str | None, selection: Selection) -> list[Difference]:
        return self._differences("/api/compare", {"before": before, "after": after, **filters(selection)})

    def adjustments(self, selection: Selection) -> list[Difference]:
        return self._differences("/api/adjustments", filters(selection))

    def what_if(self, question: Question, selection: Selection, as_of: datetime | None = None) -> Outcome:
        events = [msgspec.Raw(encode(event)) for event in question.events]
        body = {"events": events, "parameters": question.settings, "as_of": as_of, "plan": question.plan}
        return self._ask(Outcome, "/api/what-if", filters(selection), body)

    def explanation(self, selection: Selection, run: str | None, as_of: datetime | None, **settings: object) -> bytes:
        """As JSON or text; `settings` are the route's `format`, `full` and `events`."""
        return self._read("/api/explain", {**filters(selection), **_position(run, as_of), **settings})

    def reconciliation(
        self,
        reports: Sequence[tuple[str, bytes]],
        tolerance: Decimal,
        participant: str | None,
        run: str | None,
        as_of: datetime | None,
        with_workbook: bool,
    ) -> tuple[Reconciliation, bytes]:
        query = {"tolerance": tolerance, "participant": participant, **_position(run, as_of)}
        body = {"reports": [{"name": name, "content": content} for name, content in reports]}
        found = self._ask(Reconciliation, "/api/reconcile", query, body)
        return found, self._read("/api/reconcile", {**query, "format": "xlsx"}, body) if with_workbook else b""

    def _differences(self, path: str, query: Mapping[str, object], body: object = None) -> list[Difference]:
        return self._ask(dict[str, list[Difference]], path, query, body)["differences"]

    def _ask(self, kind: type[T], path: str, query: Mapping[str, object] | None = None, body: object = None) -> T:
        try:
            return msgspec.json.decode(self._read(path, query, body), type=kind)
        except msgspec.DecodeError as error:
            raise Unavailable(f"{self._connection.url} does not answer like this release's server: {error}") from None

    def _read(self, path: str, query: Mapping[str, object] | None, body: object = None) -> bytes:
        with self._connection.open(path, query, None if body is None else msgspec.json.encode(body)) as response:
            return response.read()


def _run_path(name: str) -> str:
    check_name(name)
    return f"/api/runs/{name}"


def _position(run: str | None, as_of: datetime | None) -> dict[str, object]:
    return {"run": run, "as_of": _time(as_of), "wait": CATCH_UP_SECONDS}


def _time(moment: datetime | None) -> str | None:
    return None if moment is None else moment.isoformat()
