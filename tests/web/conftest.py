import pytest

from tests.web.market import serving


@pytest.fixture(scope="session")
def market(tmp_path_factory):
    """Shared by many tests, which must not change its amounts."""
    with serving(tmp_path_factory.mktemp("market")) as server:
        yield server


@pytest.fixture
def own_market(tmp_path):
    with serving(tmp_path) as server:
        yield server
