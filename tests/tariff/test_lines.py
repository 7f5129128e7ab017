from tallywatt.engine.settled import sheets
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import scenarios


def test_the_names_are_those_that_the_rules_enter():
    """A new line needs a scenario."""
    batches = (scenario.settle() for scenario in scenarios().values())
    settled = (sheet for batch in batches for period in batch.periods() for sheet in sheets(batch, period))
    assert {entry.line.line for sheet in settled for entry in sheet.entries} == set(RULES.lines)
