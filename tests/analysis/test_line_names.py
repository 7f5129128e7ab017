from tallywatt.analysis.line_names import LINES
from tallywatt.engine.settled import sheets
from tests.support.scenarios import scenarios


def test_the_names_are_those_that_the_rules_enter():
    """A new line needs its name in settlement/line_names.py, and a scenario."""
    batches = (scenario.settle() for scenario in scenarios().values())
    settled = (sheet for batch in batches for period in batch.periods() for sheet in sheets(batch, period))
    assert {entry.line.line for sheet in settled for entry in sheet.entries} == set(LINES)
