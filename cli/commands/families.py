from pathlib import Path

import click
import msgspec

from tallywatt.analysis.render import Format
from tallywatt.cli import options
from tallywatt.cli.options import option
from tallywatt.cli.output import write_rows
from tallywatt.client.http import Connection


@click.command("families")
@option("--on", multiple=True, help="Switch on these families, with commas between them, or all.")
@option("--off", multiple=True, help="Switch these off.")
@options.server
@options.written
def command(
    on: tuple[str, ...], off: tuple[str, ...], url: str, token: str | None, form: Format, output: Path | None
) -> None:
    """List a running server's optional families of lines, such as energy, and switch them on or off.

    A switch is recorded in the log, and holds for all of its days. For files, give a command --families instead.
    """
    body = msgspec.json.encode({"on": on, "off": off}) if on or off else None
    families = Connection(url, token).json("/api/families", body=body)["families"]
    write_rows(("name", "title", "on"), families, form, output, "Families")
