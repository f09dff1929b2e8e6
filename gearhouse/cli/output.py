"""Prints rows as a table, JSON or CSV."""

import csv
import json
import math
import re
import sys
import unicodedata
from decimal import Decimal
from typing import Any

import click

from gearhouse.warehouse.export.cell_text import csv_text

from ..rows import Rows

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


def print_rows(rows: Rows, output_format: str) -> None:
    if output_format == "json":
        names = _unique(rows.columns)
        lines = (
            json.dumps(dict(zip(names, map(_jsonable, row), strict=True)), ensure_ascii=False) for row in rows.rows
        )
        click.echo("[" + ",\n ".join(lines) + "]")
    elif output_format == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(map(csv_text, rows.columns))
        writer.writerows(map(csv_text, row) for row in rows.rows)
    else:
        click.echo(as_table(rows))


def tell(message: str) -> None:
    """Messages go to standard error, so that results can be piped."""
    click.echo(message, err=True)


def as_table(rows: Rows) -> str:
    lines = [rows.columns, *([_shown(value) for value in row] for row in rows.rows)]
    widths = [max(_width(line[at]) for line in lines) for at in range(len(rows.columns))]
    numeric = [any(_is_number(row[at]) for row in rows.rows) for at in range(len(rows.columns))]
    lines.insert(1, ["-" * width for width in widths])

    def padded(text: str, at: int) -> str:
        gap = " " * (widths[at] - _width(text))
        return gap + text if numeric[at] else text + gap

    return "\n".join("  ".join(padded(text, at) for at, text in enumerate(line)).rstrip() for line in lines)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def _shown(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.6g}"
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else _CONTROL.sub(" ", str(value))


def _width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in text)


def _unique(names: list[str]) -> list[str]:
    """A JSON object would lose all but one of two columns of the same name."""
    return [f"{name}_{count}" if (count := names[:at].count(name)) else name for at, name in enumerate(names)]


def _jsonable(value: Any) -> Any:
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [_jsonable(item) for item in value]
    if isinstance(value, dict):
        return {str(key): _jsonable(item) for key, item in value.items()}
    return value if value is None or isinstance(value, str | int) else str(value)
