"""Prints rows as a table, JSON or CSV."""

import csv
import json
import re
import sys
import unicodedata
from decimal import Decimal
from typing import Any

import click

from gearhouse.warehouse.export.cell_text import csv_text

from ..rows import Rows

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


class RowPrinter:
    """Prints one result that comes in batches. A table's columns are laid out anew for each."""

    def __init__(self, output_format: str) -> None:
        self._format, self._has_begun, self._count = output_format, False, 0

    def print(self, rows: Rows) -> None:
        if self._format == "json":
            lines = ",\n ".join(json.dumps(row, ensure_ascii=False) for row in rows.for_json())
            click.echo("[" * (not self._has_begun) + ",\n " * bool(self._count and lines) + lines, nl=False)
        elif self._format == "csv":
            writer = csv.writer(sys.stdout, lineterminator="\n")
            if not self._has_begun:
                writer.writerow(map(csv_text, rows.columns))
            writer.writerows(map(csv_text, row) for row in rows.rows)
            sys.stdout.flush()
        else:
            click.echo("\n" * self._has_begun + as_table(rows))
        self._has_begun, self._count = True, self._count + len(rows.rows)

    def finish(self) -> None:
        if self._format == "json" and self._has_begun:
            click.echo("]")


def print_rows(rows: Rows, output_format: str) -> None:
    printer = RowPrinter(output_format)
    printer.print(rows)
    printer.finish()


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
