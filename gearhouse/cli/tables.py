"""`tables`."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from ..raw_tables import stream_tables
from ..rows import Rows
from .options import format_option, password_option, scheduler_option, workers_option
from .output import as_table, print_rows

_MOST_PAGES = 100_000


def _page_numbers(_: click.Context, __: click.Parameter, text: str | None) -> list[int] | None:
    if text is None:
        return None
    numbers: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d+)\s*(?:-\s*(\d+)\s*)?", part)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= _MOST_PAGES:
            raise click.BadParameter(f"'{part}' is not a page or a range of pages; write, say, 3-9,12")
        numbers += range(int(match[1]), int(match[2] or match[1]) + 1)
    return numbers


def _settings(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, str | list[str]]:
    """A key that is given several times holds a list."""
    values: dict[str, list[str]] = {}
    for text in given:
        key, equals, value = text.partition("=")
        if not equals:
            raise click.BadParameter(f"'{text}' is not KEY=VALUE; write, say, vertical_strategy=text")
        values.setdefault(key.strip(), []).append(value.strip())
    return {key: found if len(found) > 1 else found[0] for key, found in values.items()}


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--pages", callback=_page_numbers, metavar="3-9,12", help="Pages to read. Default: all.")
@click.option("--overlay", type=click.Path(file_okay=False, path_type=Path), help="Draw the grids on the pages, here.")
@click.option("--reader", metavar="NAME", help="Let camelot or pdfplumber cut the pages into cells.")
@click.option(
    "--setting", "settings", multiple=True, callback=_settings, metavar="KEY=VALUE", help="A setting of that reader."
)
@format_option
@password_option
@workers_option
@scheduler_option
def tables(files: tuple[Path, ...], output_format: str, **options: Any) -> None:
    """Print the tables of any PDF, image or converted catalogue, as the reader sees them."""
    found = stream_tables(files, progress=True, **options)
    if output_format == "json":
        lead = "["
        for table in found:
            click.echo(lead + json.dumps(table, ensure_ascii=False), nl=False)
            lead = ",\n "
        click.echo("[]" if lead == "[" else "]")
    elif output_format == "csv":
        columns = ["file", "page", "table", "row", "col", "rowspan", "colspan", "text"]
        print_rows(Rows(columns, list(_cell_rows(found, columns[3:]))), "csv")
    else:
        for table in found:
            caption = " ".join(table["caption"].split())[-100:]
            click.echo(f"{table['file']}, page {table['page']}{': ' if caption else ''}{caption}\n{_drawn(table)}\n")


def _cell_rows(found: Iterator[dict[str, Any]], keys: list[str]) -> Iterator[tuple[Any, ...]]:
    for number, table in enumerate(found, start=1):
        for cell in table["cells"]:
            yield table["file"], table["page"], number, *(cell[key] for key in keys)


def _drawn(table: dict[str, Any]) -> str:
    texts = {(cell["row"], cell["col"]): cell["text"] for cell in table["cells"]}
    height, width = (max((slot[axis] + 1 for slot in texts), default=0) for axis in (0, 1))
    rows = [tuple(texts.get((row, col)) for col in range(width)) for row in range(height)]
    return as_table(Rows([str(col + 1) for col in range(width)], rows))
