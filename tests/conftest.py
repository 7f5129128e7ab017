import os

import pytest

from ops.kafka.broker import Broker, missing_tools
from ops.stack import Stack

SLOW_FILES = ("_properties", "_simulated_market", "_large_batches")
SERVERS = {"broker", "embedded", "cluster", "stack"}


def pytest_collection_modifyitems(items):
    for item in items:
        tries_many_inputs = item.get_closest_marker("hypothesis") or item.path.stem.endswith(SLOW_FILES)
        if tries_many_inputs or SERVERS.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


def lacking(what):
    """A developer may lack a broker or a browser. CI may not."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def running_broker(tmp_path_factory):
    if missing := missing_tools():
        lacking(" and ".join(missing))
    # Like a company's broker, it makes any topic that is asked for, and obeys access control lists where there are any.
    settings = {
        "auto.create.topics.enable": "true",
        "authorizer.class.name": "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
        "allow.everyone.if.no.acl.found": "true",
    }
    broker = Broker(tmp_path_factory.mktemp("kafka"), settings=settings)
    broker.start()
    yield broker
    broker.kill()


@pytest.fixture(scope="session")
def broker(tmp_path_factory):
    yield from running_broker(tmp_path_factory)


@pytest.fixture
def embedded(tmp_path):
    with Stack(tmp_path / "stack") as stack:
        yield stack


@pytest.fixture
def cluster(tmp_path, broker):
    with Stack(tmp_path / "stack", broker.address) as stack:
        yield stack


@pytest.fixture(params=["embedded", "cluster"])
def stack(request):
    """Each test that takes this runs on both: embedded, and on Kafka with two workers."""
    return request.getfixturevalue(request.param)
