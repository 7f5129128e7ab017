"""Everyone's exposure, worked out once for each write, however many pages and alerts ask."""

from tallywatt.analysis.scarcity.exposure import Exposure, exposure
from tallywatt.events.calendar import Day
from tallywatt.projections.live import View
from tallywatt.web.figures.memo import Memo

_EXPOSURES: Memo[Exposure] = Memo(4)


def live_exposure(view: View, day: Day | None = None) -> Exposure:
    def work_out() -> Exposure:
        with view.settled() as settled:
            return exposure(settled, day)

    progress = view.progress()
    return _EXPOSURES.get(view, day, (progress.count, progress.settled), work_out)
