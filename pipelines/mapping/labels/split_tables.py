"""Makes panels of a document's tables: a sequel gets its header, and halves that stand side by side are parted."""

import re
from itertools import pairwise

from ...parsing.numbers import has_digit
from ..cut_tables import Section
from ..facts import Source
from ..join_tables import under_the_columns
from ..source_tables import Row, SourceTable, distinct
from .drawings import without_drawings
from .halves import captions_over, side_by_side
from .items import DITTO_MARKS, Grid, Item, column_of, filled, is_figure
from .mend_rows import mended
from .panel import Panel
from .row_kinds import header_depth
from .unstack import spread, unstacked

FEWEST_LISTED = 3  # rows
LEAST_ALIKE = 0.8  # of the columns of a sequel's first row, in holding words or figures as the rows before it do


class Splitter:
    """Most entries of a recipe look at every table, so each is split once."""

    def __init__(self) -> None:
        self._panels: dict[tuple[SourceTable, SourceTable | None], list[Panel]] = {}
        self._sections: dict[SourceTable, Section] = {}

    def panels(self, tables: list[SourceTable]) -> list[Panel]:
        found: list[Panel] = []
        for table in (table for table in tables if any(map(distinct, table.rows))):
            last = found[-1] if found and found[-1].page >= table.page - 1 else None
            key = table, last.table if last else None
            if key not in self._panels:
                self._panels[key] = self._split(table, last)
            found += self._panels[key]
        return found

    def _split(self, table: SourceTable, last: Panel | None) -> list[Panel]:
        captions, rows = list(table.captions), [row for row in table.rows if distinct(row)]
        rows, beside = without_drawings(rows)
        rows = _in_one_list(rows)
        captions += beside
        # A list of labels and values may have been found as one with the table below it.
        start = next((at for at, row in enumerate(rows) if len(distinct(row)) > 3), 0)
        if (
            start >= FEWEST_LISTED
            and not any(is_figure(cell.text) for cell in distinct(rows[start]))
            and not header_depth(_as_items(rows))
        ):
            listed = self._panels_of(table, rows[:start], list(captions), last)
            return listed + self._panels_of(table, rows[start:], captions, listed[-1], is_whole=False)
        return self._panels_of(table, rows, captions, last)

    def _panels_of(
        self, table: SourceTable, rows: list[Row], captions: list[Source], last: Panel | None, is_whole: bool = True
    ) -> list[Panel]:
        earlier = self._sections[last.table] if last and is_whole else None
        sequel = _sequel_rows(table, earlier) if earlier else None
        if earlier and sequel:
            header, rows = earlier.header, sequel
        else:
            while len(rows) > 2 and _is_title(rows[0]):
                captions.insert(0, distinct(rows.pop(0))[0])
            depth = header_depth(_without_spare_columns(_as_items(rows)))
            header, rows = rows[:depth], rows[depth:]
        self._sections[table] = Section([table], header, rows)

        grid, depth = _as_items(header + rows), len(header)
        if table.reader == "converted":
            grid[: max(depth - 1, 0)] = map(_merged_right, grid[: max(depth - 1, 0)])
        panels = []
        for half in (halves := side_by_side(_without_spare_columns(grid), depth)):
            if len(halves) > 1 and depth > 1 and len(filled(half[depth - 1])) == 1 and not sequel:
                depth = header_depth(half)  # by itself, its last tier may show as the first of its heading rows
            own = captions_over(half, halves, captions)
            opened = unstacked(mended(spread(half), depth), depth)
            panel = Panel(table, opened, depth, own, depth if sequel else 0, left=last)
            if last and (sequel or _wording(panel) == _wording(last)):
                panel.before = last
            if last and last.page < table.page:
                panel.trailing = _text_below(last.table)
            panels.append(last := panel)
        return panels


def _as_items(rows: list[Row]) -> Grid:
    items = {cell: Item(cell, cell.text) for row in rows for cell in row if cell and (cell.text or cell.struck)}
    grid = [[items.get(cell) if cell else None for cell in row] for row in rows]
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


def _sequel_rows(table: SourceTable, earlier: Section) -> list[Row] | None:
    """The table's rows under the earlier one's columns, if it has no header and begins as that one's rows do."""
    model = max(earlier.body, key=lambda row: len(distinct(row)), default=None)
    words = {cell.text for row in earlier.header for cell in distinct(row) if not is_figure(cell.text)}
    rows = [row for row in under_the_columns(earlier, table) or () if distinct(row)] if model and words else []
    first = next((row for row in rows if len(distinct(row)) > 2 or len(row) <= 2), None)
    if not (model and first) or not any(is_figure(cell.text) for cell in distinct(first)):
        return None
    if any(cell.text in words for row in rows[: rows.index(first) + 1] for cell in distinct(row)):
        return None
    stubs = [cell.text for cell in distinct(first) if not is_figure(cell.text)]
    earlier_stubs = {cell.text for row in earlier.body for cell in distinct(row)}
    is_named_anew = table.captions and any(
        re.fullmatch(r"\D*[^\W\d]\D*", it) and it not in earlier_stubs for it in stubs[:1]
    )
    both = ((mine.text, theirs.text) for mine, theirs in zip(first, model, strict=True) if mine and theirs)
    pairs = [pair for pair in both if all(pair)]
    alike = sum(is_figure(mine) == is_figure(theirs) or len(min(mine, theirs, key=len)) == 1 for mine, theirs in pairs)
    return rows if alike >= LEAST_ALIKE * len(pairs) > 0 and not is_named_anew else None


def _merged_right(row: list[Item | None]) -> list[Item | None]:
    """A conversion loses merges: an empty cell of an upper header belongs to the one on its left."""
    merged = row[:2]
    for item in row[2:]:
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
