import secrets

import click

from tallywatt.analysis.render import printable
from tallywatt.cli.alerts import alerts
from tallywatt.cli.options import option
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.web.alerts.delivery import deliver
from tallywatt.web.alerts.message import Message
from tallywatt.web.alerts.settings import Settings


@click.command("notify")
@option("--test", is_flag=True, help="Send each address a test message.")
@alerts
def command(test: bool, alerts: Settings) -> None:
    """Check the addresses that `serve` would send alerts to, and with --test try them. It needs no server."""
    if not alerts.addresses:
        raise BadInput("there is no address; give --notify URL or --alerts FILE, as for `serve`")
    message = Message("test", "", "Tallywatt test alert", "Alerts will reach this address.", alerts.link or "", "info")
    failed = 0
    for address in alerts.addresses:
        failure = deliver(address.url, message, secrets.token_hex(8)) if test else None
        failed += failure is not None
        click.echo(f"{printable(address.name)}: {failure or ('delivered' if test else 'well formed; not tried')}")
    if failed:
        raise Unavailable(f"{failed} of {len(alerts.addresses)} addresses did not take the test message")
