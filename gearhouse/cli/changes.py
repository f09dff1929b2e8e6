"""`diff`."""

from collections import Counter
from pathlib import Path

import click

from gearhouse.api import connect
from gearhouse.changes import list_changes, releases_to_compare
from gearhouse.cli.options import format_option, workspace_option
from gearhouse.cli.output import print_rows, tell


@click.command()
@click.argument("catalog")
@click.argument("old", required=False)
@click.argument("new", required=False)
@format_option
@workspace_option
def diff(catalog: str, old: str | None, new: str | None, output_format: str, workspace: Path) -> None:
    """Show what changed between two releases; by default the last two. Lowered ratings come first."""
    with connect(workspace) as connection:
        old, new = releases_to_compare(connection, catalog, old, new)
        changes = list_changes(connection, catalog, old, new)
    if changes.rows or output_format != "table":
        print_rows(changes, output_format)
    tally = Counter(change["class"] for change in changes.dicts())
    tally["derated"] = sum(change["derated"] for change in changes.dicts())
    tell(
        f"{catalog}, {old} to {new}: "
        + ", ".join(f"{tally[name]} {name}" for name in ("key", "major", "minor", "derated"))
    )
