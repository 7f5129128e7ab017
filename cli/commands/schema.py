import json
from pathlib import Path

import click

from tallywatt.cli import options
from tallywatt.cli.output import write
from tallywatt.events import schema


@click.command("schema")
@options.option(
    "--format",
    "form",
    type=click.Choice(["json", "asyncapi", "markdown"]),
    default="json",
    help="json: JSON Schema of one event. asyncapi: the Kafka topics and their messages. markdown: a reference page.",
)
@options.output
def command(form: str, output: Path | None) -> None:
    """Describe every event type, for producers in any language."""
    if form == "markdown":
        text = schema.markdown()
    else:
        text = json.dumps(schema.asyncapi() if form == "asyncapi" else schema.json_schema(), indent=2) + "\n"
    write(text.encode(), "json", output)
