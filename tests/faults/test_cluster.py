"""Each fault of the chaos run, on Kafka and Redis with two workers. `Rig.check` says what must hold afterwards."""

import pytest

from ops.chaos.faults import CLUSTER

ON_KAFKA, SCOPE = True, "market"


@pytest.mark.parametrize("fault", CLUSTER, ids=lambda fault: fault.__name__)
def test_survives(survive, fault):
    survive(fault)
