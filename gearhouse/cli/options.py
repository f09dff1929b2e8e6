"""Options that several commands share."""

from pathlib import Path

import click

workspace_option = click.option(
    "--workspace",
    "-w",
    type=click.Path(file_okay=False, path_type=Path),
    default=".",
    envvar="GEARHOUSE_WORKSPACE",
    help="The folder with catalogs_raw/ and gearhouse.duckdb. Default: this one.",
)
format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "json", "csv"], case_sensitive=False),
    default="table",
    help="How to print the rows.",
)
workers_option = click.option(
    "--workers", type=click.IntRange(1, 512), metavar="N", help="Processes that read pages. Default: one a core."
)
password_option = click.option(
    "--password", envvar="GEARHOUSE_PASSWORD", help="The PDF's password (or set GEARHOUSE_PASSWORD). Never stored."
)
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Read pages on this Dask cluster.")
