"""A wheel and a git install, each in a clean environment outside the checkout, run the demo."""

import json
import shutil
import subprocess
import sys
from urllib.request import urlopen

import pytest

from ops.kafka.broker import free_port
from ops.stack import Process, wait_for
from tallywatt.client import Client
from tests.support.docs import ROOT


def run(*command, cwd):
    subprocess.run(list(map(str, command)), cwd=cwd, check=True)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a repository of its own, so that the build leaves nothing in the checkout."""
    copy = tmp_path_factory.mktemp("source") / "tallywatt"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "tallywatt-data"))
    for words in ("init -q", "add -A", "-c user.name=test -c user.email=test@example.invalid commit -qm copy"):
        run("git", *words.split(), cwd=copy)
    return copy


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_install_runs_the_demo(way, repository, tmp_path):
    run(sys.executable, "-m", "venv", "clean", cwd=tmp_path)
    programs = tmp_path / "clean" / "bin"
    wanted = f"git+file://{repository}"
    if way == "wheel":
        run(programs / "pip", "wheel", "-q", "--no-deps", repository, cwd=tmp_path)
        (wanted,) = tmp_path.glob("tallywatt-*.whl")
    run(programs / "pip", "install", "-q", "--no-compile", "-c", ROOT / "requirements.lock", wanted, cwd=tmp_path)

    url = f"http://127.0.0.1:{(port := free_port())}"
    demo = Process(
        [str(programs / "tallywatt"), "demo", "--port", str(port), "--resources", "8"], tmp_path / "demo.log"
    )
    try:
        wait_for(lambda: any(p.amount for p in Client(url).positions(line="ncpc", wait_seconds=0)), "a credit")
        assert url in demo.said()
        assert b"Tallywatt" in urlopen(url).read()
        assert "/api/statement" in json.load(urlopen(f"{url}/openapi.json"))["paths"]
    finally:
        assert demo.stop() == 0
