"""Each fault of the chaos run, in embedded mode. `Rig.check` says what must hold afterwards."""

import pytest

from ops.chaos.faults import EMBEDDED

ON_KAFKA, SCOPE = False, "portfolio"


@pytest.mark.parametrize("fault", EMBEDDED, ids=lambda fault: fault.__name__)
def test_survives(survive, fault):
    survive(fault)
