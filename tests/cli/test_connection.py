"""What the commands make of a server's address and a token."""

import pytest

from tallywatt.client.http import Connection
from tallywatt.events.errors import BadInput


@pytest.mark.parametrize(
    "url", ["http://127.0.0.1:99999", "http://127.0.0.1:x", "http://[", "127.0.0.1:8750", "http://127.0.0.1:8750/”"]
)
def test_a_malformed_address_is_bad_input(url):
    with pytest.raises(BadInput, match="is not an address"):
        Connection(url)


@pytest.mark.parametrize("token", ["tw_sec\nret", "“tw_secret”"])
def test_a_token_that_no_header_can_carry_is_refused_and_not_repeated(token):
    with pytest.raises(BadInput, match="the token") as raised:
        Connection("http://127.0.0.1:8750", token)
    assert "tw_sec" not in str(raised.value)
