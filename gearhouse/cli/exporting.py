"""`export`."""

from pathlib import Path

import click

from .. import api
from .options import workspace_option
from .output import tell


@click.command()
@click.argument("directory", type=click.Path(path_type=Path))
@click.option(
    "--format",
    "output_format",
    type=click.Choice(["parquet", "csv", "xlsx"], case_sensitive=False),
    default="parquet",
    help="Parquet (the default), CSV with a datapackage.json, or one workbook.",
)
@click.option("--catalog", metavar="ID", help="Only this catalogue. Default: all.")
@click.option("--release", metavar="NAME", help="This release instead of the current ones.")
@workspace_option
def export(directory: Path, output_format: str, catalog: str | None, release: str | None, workspace: Path) -> None:
    """Write the public views into DIRECTORY, for other tools.

    An earlier export there is replaced. Other files are left alone.
    """
    files = api.export(directory, format=output_format, catalog=catalog, release=release, workspace=workspace)
    with api.reading(workspace) as connection:
        blocked = connection.execute(
            "select catalog from releases where status = 'blocked' and release = ? and catalog = coalesce(?, catalog)",
            [release, catalog],
        ).fetchall()
    for (name,) in blocked:
        tell(f"{name}/{release} is blocked: its figures are incomplete or doubtful. See `gearhouse status`.")
    tell(f"Wrote {files[0]}." if len(files) == 1 else f"Wrote {len(files)} files to {directory}.")
