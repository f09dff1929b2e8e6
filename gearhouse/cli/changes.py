"""`diff`."""

from collections import Counter
from pathlib import Path

import click

from ..api import reading
from ..changes import list_changes, releases_to_compare, worsened_units
from ..duties.gather import gather_duties
from .answers import warn_of_guess
from .options import format_option, workspace_option
from .output import print_rows, tell


@click.command()
@click.argument("catalog")
@click.argument("old", required=False)
@click.argument("new", required=False)
@click.option(
    "--duty",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Installed or quoted units. Lists those whose verdict got worse, and exits with 1 if there are any.",
)
@format_option
@workspace_option
def diff(
    catalog: str, old: str | None, new: str | None, duty: Path | None, output_format: str, workspace: Path
) -> None:
    """Show what changed between two releases; by default the last two. Lowered ratings come first."""
    with reading(workspace) as connection:
        old, new = releases_to_compare(connection, catalog, old, new)
        impact = (
            worsened_units(connection, catalog, old, new, gather_duties(duty, {}, warn_of_guess).duties)
            if duty
            else None
        )
        rows = impact.rows if impact else list_changes(connection, catalog, old, new)
    if rows.rows or output_format != "table":
        print_rows(rows, output_format)
    if impact:
        tell(f"{len(rows.rows)} of {impact.compared} units fare worse in {new} than in {old}")
        for problem in impact.problems:
            tell(f"Error: {duty}, {problem}")
        raise SystemExit(2 if impact.problems else int(bool(rows.rows)))
    tally = Counter(change["class"] for change in rows.dicts())
    tally["derated"] = sum(change["derated"] for change in rows.dicts())
    counts = ", ".join(f"{tally[name]} {name}" for name in ("key", "major", "minor", "derated"))
    tell(f"{catalog}, {old} to {new}: {counts}")
