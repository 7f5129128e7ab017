"""Prometheus metrics of the served generation."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

from prometheus_client.core import GaugeMetricFamily, HistogramMetricFamily, Metric

from tallywatt.events.catalog.control import DISMISSED
from tallywatt.projections.books import Books
from tallywatt.projections.latency import read_histogram
from tallywatt.projections.live import View
from tallywatt.projections.log import Positions
from tallywatt.projections.rejects import dismissed_ids
from tallywatt.projections.witnesses import replaced_at

# For each period, its version and its number of incomplete lines, so that a scrape reads only what has changed.
_INCOMPLETE: WeakKeyDictionary[View, dict[str, tuple[int, int]]] = WeakKeyDictionary()


def gauge(name: str, description: str, value: float) -> Metric:
    return GaugeMetricFamily(f"tallywatt_{name}", description, value)


def view_metrics(view: View, ends: Positions | None) -> Iterator[Metric]:
    progress = view.progress()
    yield gauge("generation", "The number of the generation being served.", progress.generation)
    description = "When positions were last dropped because the log had been replaced, or 0."
    yield gauge("log_replaced_timestamp_seconds", description, replaced_at(view.generation))
    if ends is not None:
        yield gauge("lag_events", "Offsets of the log that are not yet in the served books.", progress.behind(ends))
    yield gauge(
        "unsettled_writes", "Writes not yet reflected in positions.", max(progress.recorded - progress.settled, 0)
    )
    yield gauge("rejects", "Rejected messages that nobody has dismissed.", _open_rejects(view))
    yield gauge("incomplete_lines", "Statement lines that lack an input.", _incomplete_lines(view))

    heard = GaugeMetricFamily(
        "tallywatt_last_event_timestamp_seconds", "When the log last took an event of a type.", labels=["type"]
    )
    for kind, at in view.heard().items():
        heard.add_metric([kind], at.timestamp())
    yield heard

    buckets, seconds = read_histogram(view.generation)
    description = "From the log taking a batch's oldest event until every position reflects it."
    yield HistogramMetricFamily("tallywatt_event_to_position_seconds", description, buckets, seconds)


def _open_rejects(view: View) -> int:
    _, (rejects,) = view.generation.read([("HKEYS", view.generation.key("rejects"))])
    dismissed = dismissed_ids(view.generation, Books(view.generation).get(DISMISSED))
    return len({reject.decode() for reject in rejects} - dismissed)


def _incomplete_lines(view: View) -> int:
    counts = _INCOMPLETE.setdefault(view, {})
    for name, version in view.positions.versions().items():
        if name not in counts or counts[name][0] != version:
            period = view.positions.periods([name])[name]
            counts[name] = (period.version, sum(line.quality.status == "incomplete" for line in period.lines))
    return sum(incomplete for _, incomplete in list(counts.values()))
