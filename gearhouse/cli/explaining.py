"""`explain`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gearhouse.pipelines.sync.read_options import ReadOptions
from gearhouse.pipelines.workspace.folders import Workspace

from ..rows import Rows
from .options import format_option, password_option, workers_option, workspace_option
from .output import as_table, print_rows, tell

if TYPE_CHECKING:
    from gearhouse.pipelines.book.panel import Panel
    from gearhouse.pipelines.review.explain import ExplainedPanel

_COLUMNS = ["row", "column", "text", "labels", "fate"]
_NEAREST_CAPTIONS = 3


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--page", type=click.IntRange(1), default=1, metavar="N", help="The page. Default: the first.")
@click.option("--figure", metavar="TEXT", help="Only the figures that hold this text.")
@click.option("--catalog", metavar="ID", help="Whose recipe reads it. Default: the one that `add` would use.")
@format_option
@password_option
@workers_option
@workspace_option
def explain(
    file: Path,
    page: int,
    figure: str | None,
    catalog: str | None,
    output_format: str,
    password: str | None,
    workers: int | None,
    workspace: Path,
) -> None:
    """Show how a page is read, and why. Nothing is added to the workspace.

    It shows each table as it was put in order, each figure with its labels, and which entry took it or why none did.
    """
    from gearhouse.pipelines.review.explain import explain_page

    recipe, panels = explain_page(Workspace(workspace), file, page, catalog, ReadOptions(workers, password, None, True))
    tell(f"{file.name}, page {page}, read by {recipe}.")
    if not panels:
        tell("No table was found on this page. `gearhouse tables --overlay DIR` shows what the reader sees.")
    elif figure and not any(_figures(each, figure) for each in panels):
        tell(f"No figure in its tables holds '{figure}'.")
    if output_format != "table":
        rows = [(it.panel.table.id, *row, "; ".join(it.verdicts)) for it in panels for row in _figures(it, figure)]
        print_rows(Rows(["table", *_COLUMNS, "entries"], rows), output_format)
        return
    for each in panels:
        if (figures := _figures(each, figure)) or not figure:
            sentences = [*_order_of(each.panel), *each.verdicts]
            click.echo(
                "\n".join([f"\nTable {each.panel.table.id}", *(f"  {' '.join(it.split())}" for it in sentences)])
            )
            click.echo(f"\n{as_table(_grid(each.panel))}")
        if figures:
            click.echo(f"\n{as_table(Rows(_COLUMNS, figures))}")


def _figures(explained: ExplainedPanel, wanted: str | None) -> list[tuple[object, ...]]:
    chosen = (it for it in explained.figures if not wanted or wanted in it.text)
    return [(it.row, it.column, it.text, " | ".join(it.labels), it.fate) for it in chosen]


def _order_of(panel: Panel) -> Iterator[str]:
    if panel.is_as_printed:
        yield "It is taken as printed: no row, column or cell is moved"
    if panel.borrowed and panel.before:
        yield f"It continues table {panel.before.table.id} on page {panel.before.page}, and has that one's header"
    if panel.captions:
        yield f"Caption: {' | '.join(line.text for line in reversed(panel.captions[:_NEAREST_CAPTIONS]))}"
    if panel.stubs:
        yield f"Stubs: column {', '.join(str(col + 1) for col in panel.stubs)}"


def _grid(panel: Panel) -> Rows:
    rows = enumerate(zip(panel.kinds, panel.grid, strict=True), start=1)
    lines = [(number, kind, *(item and item.text for item in row)) for number, (kind, row) in rows]
    return Rows(["row", "kind", *(str(col + 1) for col in range(panel.width))], lines)
