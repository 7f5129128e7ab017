"""The commands in the analyst's pages run, and print what the pages say. `...` stands for any lines."""

import re
import shlex
import shutil

import pytest
from click.testing import CliRunner

from tallywatt.cli.main import main
from tests.support.walkthrough import DOCS, EXAMPLES


def commands(page):
    blocks = re.findall(r"```console\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)
    return [step.split("\n", 1) for block in blocks for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]]


@pytest.mark.parametrize("page", ["resettlement.md", "reconcile.md"])
def test_a_pages_commands_print_what_it_shows(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    steps, code = commands(page), None
    assert steps
    for command, shown in steps:
        if command == "echo $?":
            assert f"{code}\n" == shown
            continue
        result = CliRunner().invoke(main, shlex.split(command)[1:], catch_exceptions=False)
        code = result.exit_code
        assert code == (1 if " reconcile " in command else 0), result.output
        pattern = "".join("(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in shown.splitlines())
        assert re.fullmatch(pattern, result.stdout), f"{command}\n{result.stdout}"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("resettle june.jsonl --name first", "name it with --runs-dir"),
        ("resettle june.jsonl --runs-dir runs --name ../up", "cannot name a run"),
        ("resettle june.jsonl --runs-dir runs --name first --period 2025-01", "nothing to settle in 2025-01"),
        ("resettle june.jsonl --url http://127.0.0.1:1", "--url does not apply with files"),
        ("resettle june.jsonl --now 0001-01-01T00:00Z", "outside the calendar"),
        ("resettle --scope market", "--scope does not apply on a server"),
        ("runs verify first --runs-dir runs", "no run named 'first'; none is stored"),
        ("adjustments june.jsonl --runs-dir runs", "no run is stored"),
        ("explain june.jsonl --resource G1", "name the period"),
        ("explain june.jsonl --resource G9 --period 2025-06-24 --line ncpc.dispatch", "no resource 'G9' is registered"),
        ("explain june.jsonl --resource G1 --period 2025-06-24 --line ncpc.comitment", "nearest are ncpc.commitment"),
        ("whatif june.jsonl", "needs a parameter to set or an event to add"),
        ("whatif june.jsonl --set capacity.performance_rate", "give each parameter once"),
        ("whatif june.jsonl --set capacity.performance_rate=lots", "must be a plain number"),
        ("whatif june.jsonl --set capacity.rate=1", "there is no parameter 'capacity.rate'"),
        ("reconcile june.jsonl --report june.jsonl", "june.jsonl"),
        ("reconcile june.jsonl --report iso-report.csv --tolerance -1", "zero or more dollars"),
        ("reconcile june.jsonl --report iso-report.csv --participant P2", "no participant 'P2'; there are P1"),
    ],
)
def test_a_mistake_is_named(words, message, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    result = CliRunner().invoke(main, words.split(), catch_exceptions=False)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
