"""The `tallywatt` command."""

import logging
import os
import sys
from importlib import import_module
from pkgutil import iter_modules

import click

from tallywatt.cli import commands
from tallywatt.events.errors import BadInput, Unavailable

BAD_INPUT, UNAVAILABLE = 2, 3


class _Commands(click.Group):
    """Imports only the command that runs, so that `settle` starts fast and needs nothing that a server does."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        logging.basicConfig(format="warning: %(message)s")
        try:
            return super().invoke(ctx)
        except (BadInput, Unavailable) as error:
            click.echo(f"error: {error}", err=True)
            ctx.exit(BAD_INPUT if isinstance(error, BadInput) else UNAVAILABLE)
        except BrokenPipeError:
            # The reader, such as `head`, has all it wants. Python would complain again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="tallywatt")
def main() -> None:
    """Settle ISO New England's NCPC and capacity payments from a log of events.

    Every option is also an environment variable: --data-dir is TALLYWATT_DATA_DIR.
    """
