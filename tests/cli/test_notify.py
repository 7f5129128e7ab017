import pytest
from click.testing import CliRunner

from tallywatt.cli.main import main
from tallywatt.web.alerts.delivery import deliver
from tallywatt.web.alerts.message import Message
from tests.support.receivers import SECRET, mailbox, webhook

pytestmark = pytest.mark.slow


def notify(*words):
    return CliRunner().invoke(main, ["notify", *map(str, words)])


def test_each_address_is_tried_and_a_failure_is_named_without_its_secret():
    with webhook() as hook, mailbox() as box:
        hook.status = 403
        result = notify("--test", "--notify", hook.url(), "--notify", box.url)
    assert result.stdout == "json (--notify 1): the receiver answered 403\nmailto (--notify 2): delivered\n"
    assert (result.exit_code, box.subjects(), SECRET in result.output) == (3, ["Tallywatt test alert"], False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f'address = [{{ url = "nonsense://{SECRET}" }}]', "[[address]] 1: this is no address"),
        (f'"json://127.0.0.1/{SECRET}" = 1', "unknown field"),
        (f"url = json://127.0.0.1/{SECRET}", "not valid TOML (at line 1"),
        ("threshold = [{ loss = -5 }]", "`loss` is dollars above zero"),
        ("silent_minutes = { meter = 5 }", "takes types of event"),
        ("final_moves_by = 5", "nobody to tell"),
    ],
)
def test_a_bad_file_is_refused_without_its_secrets(tmp_path, text, cause):
    (file := tmp_path / "alerts.toml").write_text(text)
    result = notify("--alerts", file)
    assert (result.exit_code, cause in result.stderr, SECRET in result.output) == (2, True, False)


def test_a_name_is_no_markup_in_a_chat():
    name = "@channel <!here> [a](b) *c* _d_ unit_1"
    with webhook() as hook:
        assert deliver(hook.url("mmost"), Message("test", "", "Title", name, ""), "1") is None
    assert "＠channel ＜!here＞ ［a］(b) ＊c＊ ＿d＿ unit_1" in hook.taken[0]["text"]
