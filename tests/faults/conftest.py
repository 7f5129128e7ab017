import sys
from contextlib import ExitStack

import pytest

from tests.conftest import running_broker

collect_ignore_glob = [] if sys.platform == "linux" else ["*"]
collect_ignore = ["test_replicated.py"]  # Three brokers are too heavy for every run. `make chaos` names the file.


@pytest.fixture(scope="module")
def own_broker(tmp_path_factory):
    """These tests kill it, so it is not the shared one."""
    yield from running_broker(tmp_path_factory)


@pytest.fixture(scope="module")
def survive(request, tmp_path_factory):
    """Strikes one rig for all of a module's tests. A rig that has failed is replaced, so that it fails only one."""
    from ops.chaos.rig import rig_up

    broker = request.getfixturevalue("own_broker") if request.module.ON_KAFKA else None
    rigs = []

    def strike(*faults):
        if not rigs:
            rigs.append(cleanup.enter_context(rig_up(tmp_path_factory.mktemp("rig"), broker, request.module.SCOPE)))
        rig = rigs.pop()
        try:
            rig.survive(*faults)
        except BaseException:
            cleanup.close()
            raise
        rigs.append(rig)

    with ExitStack() as cleanup:
        yield strike
