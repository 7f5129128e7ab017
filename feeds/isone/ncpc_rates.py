"""The daily NCPC reports. A charge follows from a pool's dollars and quantity, so the rounded rate is not used."""

from collections.abc import Iterator
from decimal import Decimal

from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.isone.report import Report
from tallywatt.feeds.kinds import Kind

# By figure: the headings of its dollars and of its quantity.
_POOLS = {
    "day_ahead_economic": ("Day-Ahead NCPC Charge", "Day-Ahead NCPC Load Obligation"),
    "real_time_economic": ("Real-Time NCPC Charge", "Real-Time NCPC Deviations"),
    "day_ahead_second_contingency": ("DA LSCPR NCPC Charge", "DA NCPC Load Obligation"),
    "real_time_second_contingency": ("RT LSCPR NCPC Charge", "RT NCPC Load Obligation"),
    "lost_opportunity": ("DLOC NCPC Charge", "DLOC Real-Time Load Obligation"),
    "rapid_response": ("RRP NCPC Charge", "RRP Real-Time Load Obligation"),
    "audit": ("GPA NCPC Charge", "GPA Real-Time Load Obligation"),
}


def figure_fields(figure: str, day: str, dollars: Decimal, quantity: Decimal) -> dict[str, object]:
    # ISO-NE writes load and charges as negative in some reports and as positive in others.
    sizes = {"credits": dollars.copy_abs(), "quantity": quantity.copy_abs()}
    return {"type": "pool_figure_published", "figure": figure, "period": day, **sizes}


def figures_in(report: Report) -> list[str]:
    return [figure for figure, (dollars, _) in _POOLS.items() if report.table.has(dollars)]


def read_ncpc_rates(report: Report) -> Iterator[Draft]:
    table, figures = report.table, figures_in(report)
    day_heading = "Day" if table.has("day") else "Operating Day"
    table.require([day_heading, *(_POOLS[figure][1] for figure in figures)])
    envelope = report.envelope()
    for row in report.data():
        day = table.day(row, day_heading).name
        for figure in figures:
            dollars, quantity = _POOLS[figure]
            if not table.filled(row, dollars):
                continue
            if figure == "day_ahead_second_contingency" and not table.text(row, quantity):
                quantity = _POOLS["real_time_second_contingency"][1]  # III.F.3.3 shares it on real-time load.
            charged = table.number(row, dollars)
            shared_by = table.number(row, quantity) if charged or table.text(row, quantity) else Decimal(0)
            fields = figure_fields(figure, day, charged, shared_by) | envelope
            if figure.endswith("second_contingency"):
                fields["region"] = table.name(row, "regionid")
            yield Draft(table.grid.place(row.number), fields)
    table.warn_of_blanks()


NCPC_RATES = Kind("Daily NCPC rates", Report, lambda report: bool(figures_in(report)), events=read_ncpc_rates)
