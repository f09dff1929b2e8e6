"""Finds the tables that have no header because they continue the one before."""

import re
from typing import NamedTuple

from ..parsing.numbers import has_digit
from .items import is_figure, is_row_of_figures
from .source_tables import Row, SourceTable, distinct

LEAST_ALIKE = 0.8  # of the columns of a sequel's first row, in holding words or figures as the rows before it do

Span = tuple[float, float]


class HeadedRows(NamedTuple):
    """A table parted into header and body, before any of its columns are moved."""

    table: SourceTable
    header: list[Row]
    body: list[Row]


def sequel_rows(table: SourceTable, earlier: HeadedRows, is_expected: bool) -> list[Row] | None:
    """The table's rows under the earlier one's columns, if it continues that one.

    Where a recipe says to expect sequels, any table will do that fits those columns and begins with figures.
    """
    rows = [row for row in _under_the_columns(earlier, table) or () if distinct(row)]
    # A sequel may open with a heading across its columns.
    first = next((row for row in rows if len(distinct(row)) > 2 or len(row) <= 2), None)
    if not (is_expected and rows):
        return rows if first and _begins_alike(table, rows[: rows.index(first) + 1], earlier) else None
    is_beside = table.page == earlier.table.page and table.bbox[1] < earlier.table.bbox[1] + 1
    first = first or rows[0]
    has_figures = is_row_of_figures(first) or all(has_digit(cell.text) for cell in distinct(first))
    return rows if has_figures and not is_beside else None


def _begins_alike(table: SourceTable, opening: list[Row], earlier: HeadedRows) -> bool:
    """Whether its opening rows have no word of the earlier header, and the last of them is like the earlier rows."""
    first, model = opening[-1], max(earlier.body, key=lambda row: len(distinct(row)), default=None)
    words = {cell.text for row in earlier.header for cell in distinct(row) if not is_figure(cell.text)}
    if not (model and words and any(is_figure(cell.text) for cell in distinct(first))):
        return False
    if any(cell.text in words for row in opening for cell in distinct(row)):
        return False
    stub = next((cell.text for cell in distinct(first) if not is_figure(cell.text)), "")
    earlier_texts = {cell.text for row in earlier.body for cell in distinct(row)}
    if table.captions and re.fullmatch(r"\D*[^\W\d]\D*", stub) and stub not in earlier_texts:
        return False  # it has a caption of its own, and other words in its rows
    both = ((mine.text, theirs.text) for mine, theirs in zip(first, model, strict=True) if mine and theirs)
    pairs = [pair for pair in both if all(pair)]
    alike = sum(is_figure(mine) == is_figure(theirs) or len(min(mine, theirs, key=len)) == 1 for mine, theirs in pairs)
    return alike >= LEAST_ALIKE * len(pairs) > 0


def _under_the_columns(earlier: HeadedRows, table: SourceTable) -> list[Row] | None:
    """A short sequel may lack columns. It fits only if each of its cells stands under a column of its own."""
    width = len((earlier.header + earlier.body)[0])
    if len(table.rows[0]) == width:
        return table.rows
    if table.reader == "converted":
        return None
    spans = [_narrowest([row[col] for row in earlier.body]) for col in range(width)]
    # Facing pages have different margins, and a sequel that lacks its first columns still ends where the table does.
    shift = earlier.table.bbox[2] - table.bbox[2]
    return _placed(table, spans, 0.0) or _placed(table, spans, shift)


def _placed(table: SourceTable, spans: list[Span | None], shift: float) -> list[Row] | None:
    rows: list[Row] = []
    for source_row in table.rows:
        row: Row = [None] * len(spans)
        for cell in distinct(source_row):
            left, right = (edge + shift for edge in _narrowest([cell]) or (0.0, 0.0))
            columns = [_holder(spans, (left, right))]
            if source_row.count(cell) > 1:
                columns = [col for col, span in enumerate(spans) if span and left <= sum(span) / 2 < right] or columns
            for col in columns:
                if col is None or row[col]:
                    return None
                row[col] = cell
        rows.append(row)
    return rows if any(2 * len(distinct(row)) > len(spans) for row in rows) else None


def _narrowest(cells: Row) -> Span | None:
    spans = [(cell.bbox[0], cell.bbox[2]) for cell in cells if cell and cell.bbox]
    return min(spans, key=lambda span: span[1] - span[0], default=None)


def _holder(spans: list[Span | None], span: Span) -> int | None:
    middle = sum(span) / 2
    holders = [index for index, other in enumerate(spans) if other and other[0] <= middle < other[1]]
    return holders[0] if len(holders) == 1 else None
