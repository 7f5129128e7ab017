"""A reconciliation as a workbook to attach to a dispute."""

from collections.abc import Collection
from importlib.metadata import version

from msgspec import structs

from tallywatt.analysis.explain import Explanation, explain
from tallywatt.analysis.explain_text import headline
from tallywatt.analysis.reconcile import result
from tallywatt.analysis.reconcile.result import Agreement, Disagreement, Reconciliation, ReportRead
from tallywatt.analysis.reconcile.workings import Workings
from tallywatt.analysis.render import add_exact
from tallywatt.analysis.sheets import Book
from tallywatt.analysis.statement import Selection
from tallywatt.analysis.worksheet import worksheet
from tallywatt.engine.settled import Settled
from tallywatt.engine.working import Cell, Working
from tallywatt.events.errors import BadInput
from tallywatt.tariff.rules import rules_fingerprint

_MOST_WORKINGS = 50


def dispute_workbook(settled: Settled, found: Reconciliation, visible: Collection[str] | None = None) -> bytes:
    """It leaves the company, so its workings show only the events of the participant whose amount it is.

    A caller who is limited to the `visible` participants gets only its share of a resource that it does not lead.
    """
    book = Book()
    add_exact(book, "Summary", ("item", "value"), ({"item": item, "value": value} for item, value in _summary(found)))
    add_exact(book, "Differences", [name for name in result.COLUMNS if name != "details"], result.rows(found))
    add_exact(book, "Hours and determinants", result.DETAIL_COLUMNS, result.detail_rows(found))
    workings = Workings(book, "Workings", first_width=60)
    add_exact(book, "Reports", ReportRead.__struct_fields__, map(structs.asdict, found.reports))
    sources = Workings(book, "Source events", first_width=24)
    add_exact(book, "Data that differs", Disagreement.__struct_fields__, map(structs.asdict, found.disagreements))
    add_exact(book, "Agreements", Agreement.__struct_fields__, map(structs.asdict, found.agreements))
    stated = [one for one in found.discrepancies if one.difference is not None]
    for one in stated[:_MOST_WORKINGS]:
        selection = Selection([one.participant], one.resources, one.lines, [one.period])
        try:
            explained = explain(
                settled, selection, [one.participant], whole_workings=visible is None, as_worksheet=True
            )
        except BadInput as error:
            workings.add_row(f"{one.participant} {one.resource} {one.line} {one.period}: {error}")
            continue
        for explanation in explained:
            _add_explanation(workings, sources, explanation)
    return book.finished()


def _summary(found: Reconciliation) -> list[tuple[str, Cell]]:
    listed = found.discrepancies
    return [
        ("Amounts compared", found.compared - found.not_compared),
        ("Differences", found.differing),
        ("Amounts that could not be compared", found.not_compared),
        ("Amounts that agree, but where our data is incomplete", found.unconfirmed),
        *((f"Amounts that agree {words}", count) for words, count in result.agreement_counts(found).items()),
        ("Quantities on which your data and a report differ", len(found.disagreements)),
        ("Tolerance, dollars", found.tolerance),
        ("Earliest correction deadline", min((one.deadline for one in listed), default=None)),
        *(("Report", f"{report.file}: {report.note}") for report in found.reports if report.note),
        *(("Notice", text) for text in found.notices),
        ("Signs", "Positive amounts are paid to the participant. A difference is ours less the reported amount."),
        ("Workings", f"Given for the {_MOST_WORKINGS} largest differences at most."),
        ("Tallywatt version", version("tallywatt")),
        ("Rule fingerprint", rules_fingerprint()),
    ]


def _add_explanation(workings: Workings, sources: Workings, one: Explanation[Working]) -> None:
    for sheet in (workings, sources):
        sheet.add_row(headline(one), bold=True, font_size=13)
    for text in (one.why, *(f"Missing: {name}" for name in one.missing), *(f"Notice: {text}" for text in one.notices)):
        workings.add_row(text)
    workings.add_row("Item", "Value", "Tariff section", "How", bold=True, bottom=1)
    workings.add_step(worksheet(one.working, one.line, fold=False))
    workings.add_row()
    for source in one.source_tables:
        sources.add_source(source)
    if one.source_tables_left_out:
        sources.add_row(
            f"{one.source_tables_left_out:,} more tables are left out; `tallywatt explain --events` lists all."
        )
    if one.withheld:
        sources.add_row("It also rests on other participants' events, which are not shown.")
