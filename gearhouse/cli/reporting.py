"""`report`."""

from pathlib import Path

import click

from .. import api
from .options import password_option, workspace_option


@click.command()
@click.option(
    "--output",
    "-o",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The file to write. Default: report.html in the workspace.",
)
@click.option("--catalog", metavar="ID", help="Only this catalogue. Default: all.")
@password_option
@workspace_option
def report(output: Path | None, catalog: str | None, password: str | None, workspace: Path) -> None:
    """Write one HTML page for review, and print its path.

    It shows what changed, and each doubtful value beside its page with a correction to paste. It works offline.
    """
    click.echo(api.report(output, catalog=catalog, password=password, workspace=workspace))
