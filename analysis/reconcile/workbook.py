"""A reconciliation as a workbook to attach to a dispute."""

from collections.abc import Iterator
from importlib.metadata import version

from msgspec import structs

from tallywatt.analysis.explain import explain
from tallywatt.analysis.explain_text import text_lines
from tallywatt.analysis.reconcile import result
from tallywatt.analysis.reconcile.result import Reconciliation, ReportRead
from tallywatt.analysis.render import workbook
from tallywatt.analysis.statement import Selection
from tallywatt.engine.settled import Settled
from tallywatt.engine.working import Cell, Row
from tallywatt.events.errors import BadInput
from tallywatt.tariff.rules import rules_fingerprint

_MOST_WORKINGS = 50


def dispute_workbook(settled: Settled, found: Reconciliation) -> bytes:
    """It leaves the company, so its workings show only the events of the participant whose amount it is."""
    return workbook(
        {
            "Summary": (("item", "value"), ({"item": item, "value": value} for item, value in _summary(found))),
            "Differences": ([name for name in result.COLUMNS if name != "details"], result.rows(found)),
            "Hours and determinants": (result.DETAIL_COLUMNS, result.detail_rows(found)),
            "Workings": (("working",), _workings(settled, found)),
            "Reports": (ReportRead.__struct_fields__, map(structs.asdict, found.reports)),
        }
    )


def _summary(found: Reconciliation) -> list[tuple[str, Cell]]:
    listed = found.discrepancies
    return [
        ("Amounts compared", found.compared - found.not_compared),
        ("Differences", found.differing),
        ("Amounts that could not be compared", found.not_compared),
        ("Amounts that agree, but where our data is incomplete", found.unconfirmed),
        ("Tolerance, dollars", found.tolerance),
        ("Earliest correction deadline", min((one.deadline for one in listed), default=None)),
        *(("Report", f"{report.file}: {report.note}") for report in found.reports if report.note),
        *(("Notice", text) for text in found.notices),
        ("Signs", "Positive amounts are paid to the participant. A difference is ours less the reported amount."),
        ("Workings", f"Given for the {_MOST_WORKINGS} largest differences at most."),
        ("Tallywatt version", version("tallywatt")),
        ("Rule fingerprint", rules_fingerprint()),
    ]


def _workings(settled: Settled, found: Reconciliation) -> Iterator[Row]:
    stated = [one for one in found.discrepancies if one.difference is not None]
    for one in stated[:_MOST_WORKINGS]:
        selection = Selection([one.participant], one.resources, one.lines, [one.period])
        try:
            explanations = explain(settled, selection, [one.participant], whole_workings=True)
        except BadInput as error:
            yield {"working": f"{one.participant} {one.resource} {one.line} {one.period}: {error}"}
            continue
        for explanation in explanations:
            yield from ({"working": line} for line in (*text_lines(explanation, full=True), ""))
