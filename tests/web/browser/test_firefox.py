"""The main views in Firefox, driven by Marionette."""

import json
import shutil
from contextlib import suppress

import pytest
from marionette_driver import By, Wait
from marionette_driver.marionette import Marionette

from ops.kafka.broker import free_port
from ops.stack import Process
from tests.conftest import lacking

# What the views show of the market in `tests/web/market.py`.
SHOWN = {
    "": "$9,827.20",
    "scarcity": "−11,666.67",
    "resource?id=G1": "cost $5,520 against revenue $2,400.",
    "resettlement": "Stored runs",
    "data-health": "meter_read",
}
_SWITCHED_OFF = (
    "app.normandy.enabled",
    "app.update.auto",
    "browser.newtabpage.enabled",
    "browser.region.update.enabled",
    "browser.safebrowsing.downloads.enabled",
    "browser.safebrowsing.malware.enabled",
    "browser.safebrowsing.phishing.enabled",
    "datareporting.policy.dataSubmissionEnabled",
    "dom.push.connection.enabled",
    "extensions.update.enabled",
    "media.gmp-manager.updateEnabled",
    "network.captive-portal-service.enabled",
    "network.connectivity-service.enabled",
    "network.proxy.allow_bypass",
    "network.proxy.failover_direct",
)


def _preferences(marionette_port, server_port):
    """Whatever Firefox would still fetch by itself goes to the test's own server as a proxy, which refuses it."""
    proxy = {"type": 1, "http": "127.0.0.1", "http_port": server_port, "ssl": "127.0.0.1", "ssl_port": server_port}
    return {
        **dict.fromkeys(_SWITCHED_OFF, False),
        **{f"network.proxy.{name}": value for name, value in proxy.items()},
        "network.dns.disabled": True,
        "network.trr.mode": 5,
        "marionette.port": marionette_port,
    }


@pytest.fixture
def firefox(market, tmp_path):
    program = shutil.which("firefox-esr") or shutil.which("firefox") or lacking("Firefox on PATH")
    port = free_port()
    preferences = _preferences(port, market.stack.port).items()
    (tmp_path / "user.js").write_text("".join(f'user_pref("{name}", {json.dumps(to)});\n' for name, to in preferences))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", str(tmp_path), "about:blank"]
    process = Process(command, tmp_path / "firefox.log")
    try:
        driver = Marionette("127.0.0.1", port=port)
        driver.start_session(timeout=120)
        yield driver
        with suppress(OSError):
            driver.delete_session()
    finally:
        process.stop()


def test_the_main_views_work_in_firefox(firefox, market):
    def await_text(selector, text):
        read = "return document.querySelector(arguments[0])?.innerText ?? ''"
        Wait(firefox, timeout=60).until(lambda _: text in firefox.execute_script(read, [selector]), message=text)

    for view, text in SHOWN.items():
        firefox.navigate(f"{market.url}/{view}")
        await_text("#view", text)
        await_text("#connection", "Live")
    firefox.navigate(f"{market.url}/resource?id=G1")
    await_text("#view", "So far")
    assert firefox.find_element(By.CSS_SELECTOR, ".plot canvas").rect["width"] > 100
    firefox.find_element(By.LINK_TEXT, "3,120.00").click()
    await_text("dialog", "III.F.2.2.2")
