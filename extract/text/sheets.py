"""A workbook's sheets become pages of grids. A box counts columns from 0 and rows from 1."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from ..model import UNREADABLE, Cell, PageReading, TextLine
from .pages import MIN_FIGURES, captioned_grids
from .workbook import Sheet, SheetCell, read_sheets

_MOST_EMPTY_ROWS = 2  # within one table
_NO_NAME = re.compile(r"(?i)(sheet|tabelle|foglio|feuil|hoja|лист) ?\d*")
_READS_AS_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}(?!\d)")


def read_workbook(path: Path) -> Iterator[PageReading]:
    """What is hidden is left out, as it is on a printout. A sheet's name stands above its first row."""
    for number, sheet in enumerate(read_sheets(path), start=1):
        cells = [] if sheet.is_hidden else _visible_cells(sheet)
        notes = []
        if len(cells) < len(sheet.cells):
            notes.append(f"{len(sheet.cells) - len(cells):,} hidden cells of the sheet '{sheet.title}' were not read")
        if any(cell.is_uncalculated for cell in sheet.cells.values()):
            notes.append("some formulas were never calculated: open the workbook, and save it again")
        lines = [] if _NO_NAME.fullmatch(sheet.title) else [TextLine(sheet.title, (0, 0, 1, 1))]
        tables = []
        for block in _blocks(cells):
            titles, table = _titles_and_table(block)
            lines += [TextLine(" ".join(cell.text.split()), cell.bbox) for cell in titles]
            tables += [_renumbered(table)] if table else []
        lines.sort(key=lambda line: (line.bbox[1], line.bbox[0]))
        width, height = (max((cell.bbox[edge] for cell in cells), default=1) for edge in (2, 3))
        grids = captioned_grids(number, tables, lines)
        yield PageReading(number, width, height, grids, lines, notes, "the reader of workbooks")


def _visible_cells(sheet: Sheet) -> list[Cell]:
    cells = []
    for (row, col), source in sheet.cells.items():
        last_row, last_col = sheet.merged.get((row, col), (row, col))
        if sheet.hidden_rows.issuperset(range(row, last_row + 1)) or sheet.hidden_columns.issuperset(
            range(col, last_col + 1)
        ):
            continue
        text, box = _text(source), (col - 1, row, last_col, last_row + 1)
        cell = Cell(row, col, text, box, last_row - row + 1, last_col - col + 1)
        cells.append(replace(cell, text="", struck=text) if source.is_struck else cell)
    return cells


def _text(cell: SheetCell) -> str:
    """A number is no text to be puzzled over, so one that would pass for `1.450` thousands gets a further zero."""
    if cell.is_uncalculated:
        return UNREADABLE
    return cell.shown if cell.number is None else _READS_AS_THOUSANDS.sub(r"\g<0>0", cell.shown)


def _blocks(cells: list[Cell]) -> Iterator[list[Cell]]:
    """Empty rows part tables, unless figures follow. So do empty columns, unless a merged cell bridges them."""
    bands: list[list[Cell]] = []
    for band in _runs(cells, lambda cell: (cell.row, cell.rowspan)):
        is_near = bands and band[0].row - max(cell.bbox[3] for cell in bands[-1]) <= _MOST_EMPTY_ROWS
        if is_near and _is_figures([cell for cell in band if cell.row == band[0].row]):
            bands[-1] += band
        else:
            bands.append(band)
    for band in bands:
        titles, rest = _titles_and_table(band)
        sides = _runs(rest, lambda cell: (cell.col, cell.colspan))
        heads = [[cell.text for cell in side if cell.row == side[0].row][:1] for side in sides]
        # Tables side by side begin alike. Else the empty column is only a gutter.
        are_twins = len(sides) > 1 and heads.count(heads[0]) == len(heads)
        yield from ([titles, *sides] if are_twins else [band])


def _runs(cells: list[Cell], extent: Callable[[Cell], tuple[int, int]]) -> list[list[Cell]]:
    """The groups of cells that no empty line parts, along rows or columns."""
    runs: list[list[Cell]] = []
    end = -1
    for cell in sorted(cells, key=extent):
        start, length = extent(cell)
        if start > end:
            runs.append([])
        runs[-1].append(cell)
        end = max(end, start + length)
    return [sorted(run, key=lambda cell: (cell.row, cell.col)) for run in runs]


def _is_figures(row: list[Cell]) -> bool:
    return len(row) > 1 and sum(bool(re.fullmatch(r"[\d\s.,:–—-]+", cell.text)) for cell in row) >= MIN_FIGURES * len(
        row
    )


def _titles_and_table(block: list[Cell]) -> tuple[list[Cell], list[Cell]]:
    """Lone cells at the left above a table are its title, and those below it its notes."""
    rows = [list(row) for _, row in groupby(block, key=lambda cell: cell.row)]
    left = min((cell.col for cell in block), default=0)
    titles = []
    for end in (0, -1):
        while (
            rows and len(rows[end]) == 1 and (rows[end][0].col == left or len(rows) == 1) and rows[end][0].rowspan == 1
        ):
            titles += rows.pop(end)
    return titles, [cell for row in rows for cell in row]


def _renumbered(cells: list[Cell]) -> list[Cell]:
    """Rows and columns in which no cell begins are left out."""
    rows, cols = (sorted({getattr(cell, axis) for cell in cells}) for axis in ("row", "col"))

    def place(lines: list[int], start: int, length: int) -> tuple[int, int]:
        first = bisect_left(lines, start)
        return first, bisect_left(lines, start + length) - first

    placed = ((cell, place(rows, cell.row, cell.rowspan), place(cols, cell.col, cell.colspan)) for cell in cells)
    return [replace(cell, row=row[0], rowspan=row[1], col=col[0], colspan=col[1]) for cell, row, col in placed]
