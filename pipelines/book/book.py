"""Puts a document's tables in order: each becomes one panel or several, with its header, captions and neighbours."""

from itertools import pairwise

from ..parsing.numbers import has_digit
from .drawings import without_drawings
from .halves import captions_over, side_by_side
from .items import DITTO_MARKS, Grid, Item, column_of, filled, is_figure
from .mend_rows import mended
from .overrules import Overrules
from .panel import Panel
from .row_kinds import header_depth
from .sequels import HeadedRows, sequel_rows
from .source_tables import Row, Source, SourceTable, distinct
from .unstack import spread, unstacked

FEWEST_LISTED = 3  # rows
NO_OVERRULES = Overrules()


class Book:
    """Each table is put in order once, and once more for each different way in which entries overrule that."""

    def __init__(self) -> None:
        self._panels: dict[tuple[object, ...], list[Panel]] = {}

    def panels(self, tables: list[SourceTable], overrules: Overrules = NO_OVERRULES) -> list[Panel]:
        found: list[Panel] = []
        for table in tables:
            found += self.panels_of(table, found[-1] if found else None, overrules)
        return found

    def panels_of(self, table: SourceTable, last: Panel | None, overrules: Overrules) -> list[Panel]:
        """`last` is the panel before it."""
        last = last if last and last.page >= table.page - 1 else None
        key = table, overrules, last and (last.table, last.borrowed)
        if key not in self._panels:
            self._panels[key] = _put_in_order(table, last, overrules) if any(map(distinct, table.rows)) else []
        return self._panels[key]


def _put_in_order(table: SourceTable, last: Panel | None, overrules: Overrules) -> list[Panel]:
    panels: list[Panel] = []
    may_go_on = not overrules.transpose and (overrules.continues_down or not overrules.as_printed)
    pieces = [piece for rows, framed in overrules.pieces(table) for piece in _tables_in(rows, framed, table, overrules)]
    if last and may_go_on and (rows := sequel_rows(table, last.printed, overrules.continues_down)):
        captions = pieces.pop(0)[1] if pieces else table.captions
        panels += _panels_of(HeadedRows(table, last.printed.header, rows), captions, last, overrules, is_sequel=True)
    for rows, captions in pieces:
        if (depth := overrules.header_depth(rows)) is None:
            while len(rows) > 2 and _is_title(rows[0]):
                captions = [distinct(rows.pop(0))[0], *captions]
            depth = header_depth(_without_spare_columns(_as_items(rows)))
        printed = HeadedRows(table, rows[:depth], rows[depth:])
        panels += _panels_of(printed, captions, panels[-1] if panels else last, overrules)
    return panels


def _tables_in(
    rows: list[Row], framed: list[Source], table: SourceTable, overrules: Overrules
) -> list[tuple[list[Row], list[Source]]]:
    """The rows of each table that a frame holds, with its captions."""
    captions = framed + table.captions
    if not any(map(distinct, rows)):
        return []
    if overrules.as_printed or overrules.header_depth(rows) is not None:
        # Conversions and double rules leave empty columns behind.
        return [([list(row) for row in zip(*filter(distinct, zip(*rows, strict=True)), strict=True)], captions)]
    rows, beside = without_drawings([row for row in rows if distinct(row)])
    rows, captions = _in_one_list(rows), captions + beside
    # A list of labels and values may have been found as one with the table below it.
    start = next((at for at, row in enumerate(rows) if len(distinct(row)) > 3), 0)
    has_a_header = start >= FEWEST_LISTED and not any(is_figure(cell.text) for cell in distinct(rows[start]))
    if has_a_header and not header_depth(_as_items(rows)):
        return [(rows[:start], captions), (rows[start:], captions)]
    return [(rows, captions)]


def _panels_of(
    printed: HeadedRows, captions: list[Source], last: Panel | None, overrules: Overrules, is_sequel: bool = False
) -> list[Panel]:
    table, grid, depth = (
        printed.table,
        _as_items(printed.header + printed.body, not overrules.transpose),
        len(printed.header),
    )
    if overrules.merged_headers:
        grid[:depth] = (_merged_right(row, 1) for row in grid[:depth])
    elif table.reader == "converted" and depth and not overrules.as_printed:
        end = max((col + 1 for row in grid[:depth] for col, item in enumerate(row) if item), default=0)
        grid[: depth - 1] = (_merged_right(row[:end], 2) + row[end:] for row in grid[: depth - 1])
    halves = [grid] if overrules.as_printed else side_by_side(_without_spare_columns(grid), depth)
    panels = []
    for half in halves:
        if len(halves) > 1 and depth > 1 and len(filled(half[depth - 1])) == 1 and not is_sequel:
            depth = header_depth(half)  # by itself, its last tier may show as the first of its heading rows
        opened = half if overrules.as_printed else unstacked(mended(spread(half), depth), depth)
        own = captions_over(half, halves, captions)
        panel = Panel(
            printed, opened, depth, own, depth if is_sequel else 0, left=last, is_as_printed=overrules.as_printed
        )
        if last and (is_sequel or _wording(panel) == _wording(last)):
            panel.before = last
        if last and last.page < table.page:
            panel.trailing = _text_below(last.table)
        panels.append(last := panel)
    return panels


def _as_items(rows: list[Row], is_upright: bool = True) -> Grid:
    """A ditto mark stands for the cell above it, so in a table that was turned it stays as it is."""
    items = {cell: Item(cell, cell.text) for row in rows for cell in row if cell and (cell.text or cell.struck)}
    grid = [[items.get(cell) if cell else None for cell in row] for row in rows]
    if not is_upright:
        return grid
    for above, row in pairwise(grid):
        row[:] = [
            over if item and over and item.text in DITTO_MARKS else item for over, item in zip(above, row, strict=True)
        ]
    return grid


def _in_one_list(rows: list[Row]) -> list[Row]:
    """A data sheet may set its labels and values in two lists side by side."""
    pairs = [row[at : at + 2] for at in (0, 2) for row in rows if len(row) == 4]
    texts = [(label.text, value.text) for label, value in pairs if label and value and label is not value]
    labels = {label for label, _ in texts if label and not has_digit(label)}
    are_values = sum(is_figure(value) for _, value in texts) > len(texts) / 2
    return pairs if are_values and len(labels) == len(texts) >= len(pairs) - 1 > FEWEST_LISTED else rows


def _is_title(row: Row) -> bool:
    """One cell across the whole frame."""
    cells = distinct(row)
    return len(cells) == 1 and row[0] is cells[0] and row.count(cells[0]) >= max(2, len(row) - 1)


def _merged_right(row: list[Item | None], start: int) -> list[Item | None]:
    """A conversion loses merges: from column `start` on, an empty header cell belongs to the one on its left."""
    merged = row[:start]
    for item in row[start:]:
        merged.append(item or merged[-1])
    return merged


def _without_spare_columns(grid: Grid) -> Grid:
    """Those that hold nothing but parts of their neighbour's merged cells."""
    kept: list[list[Item | None]] = []
    for col in range(len(grid[0])):
        column = column_of(grid, col)
        if kept and all(mine is None or mine is theirs for mine, theirs in zip(column, kept[-1], strict=True)):
            continue
        if kept and all(theirs is None or mine is theirs for mine, theirs in zip(column, kept[-1], strict=True)):
            kept.pop()
        if any(column):
            kept.append(column)
    return [list(row) for row in zip(*kept, strict=True)]


def _wording(panel: Panel) -> list[str]:
    return [item.text for row in panel.grid[: panel.depth] for item in filled(row)]


def _text_below(table: SourceTable) -> list[Source]:
    """A caption may be stranded at the foot of the page before its table. The lowest comes first."""
    below = [(line.bbox[1], line) for line in table.titles if line.bbox and line.bbox[1] >= table.bbox[3]]
    return [line for _, line in sorted(below, key=lambda pair: -pair[0])]
