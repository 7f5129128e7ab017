import os
from pathlib import Path

import click

from tallywatt.cli.options import option
from tallywatt.events.errors import BadInput
from tallywatt.web import tokens


@click.command("token")
@click.argument("name")
@option("--write", is_flag=True, help="Let it send events and store runs. Without this it is read-only.")
@option("--participant", "participants", multiple=True, help="Limit it to this participant. Repeatable.")
@option("--tokens-file", type=click.Path(dir_okay=False, path_type=Path), help="Add its entry to this file.")
def command(name: str, write: bool, participants: tuple[str, ...], tokens_file: Path | None) -> None:
    """Make an access token. It is shown once: the server gets only an entry with its digest.

    With --tokens-file it prints the token alone. Without, it prints TALLYWATT_TOKEN for the client and
    TALLYWATT_TOKENS for the server, as lines for a .env file.
    """
    secret, grant = tokens.issue(name, write, participants)
    if tokens_file is None:
        click.echo(f"TALLYWATT_TOKEN={secret}\nTALLYWATT_TOKENS={grant.entry}")
        return
    _add(grant, tokens_file)
    click.echo(secret)
    click.echo(f"Added {name} to {tokens_file}. To revoke it, delete its line.", err=True)


def _add(grant: tokens.Grant, file: Path) -> None:
    if file.exists() and any(held.name == grant.name for held in tokens.read(file)):
        raise BadInput(f"{file} already has a token named {grant.name}; delete its line, or choose another name")
    try:
        with open(file, "a+b", opener=lambda path, flags: os.open(path, flags, 0o600)) as opened:
            opened.seek(0)
            ended = opened.read()[-1:] in (b"", b"\n")
            opened.write((b"" if ended else b"\n") + grant.entry.encode() + b"\n")
    except OSError as error:
        raise BadInput(f"cannot write {file}: {error.strerror}") from None
