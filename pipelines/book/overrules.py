"""What an entry may say about how its tables are put in order, where the book would do otherwise."""

from collections.abc import Iterator
from typing import NamedTuple

from ..parsing import patterns
from .items import begins_with_a_digit, is_row_of_figures
from .source_tables import Row, Source, SourceTable, distinct, row_text


class Overrules(NamedTuple):
    """All but the last are the recipe's keys of the same names."""

    start: str | None = None
    stop: str | None = None
    transpose: bool = False
    header_rows: int | None = None
    header_ends: str | None = None
    merged_headers: bool = False
    continues_down: bool = False
    as_printed: bool = False  # every row, column and cell stays as the reader found it

    def pieces(self, table: SourceTable) -> Iterator[tuple[list[Row], list[Source]]]:
        """The table, or each part that `start` and `stop` mark, with the cells above it in its frame, nearest first."""
        rows = table.rows
        starts = [at for at in range(len(rows)) if _begins_with(rows, at, self.start)] if self.start else [0]
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
            if self.stop:
                end = next((at for at in range(start + 1, end) if _begins_with(rows, at, self.stop)), end)
            while start + 1 < end and end in starts and _is_caption(rows[end - 1]):
                end -= 1
            yield self._turned(rows[start:end]), [cell for row in reversed(rows[:start]) for cell in distinct(row)]

    def header_depth(self, rows: list[Row]) -> int | None:
        """None if it is for the book to work out."""
        if self.header_rows is not None:
            return min(self.header_rows, len(rows))
        if self.header_ends:
            return next((at + 1 for at in range(len(rows)) if _begins_with(rows, at, self.header_ends)), len(rows))
        if not self.as_printed:
            return None
        depth = next((at for at in range(1, len(rows)) if is_row_of_figures(rows[at])), 1)
        while depth > 1 and not distinct(rows[depth - 1]):
            depth -= 1
        return depth

    def _turned(self, rows: list[Row]) -> list[Row]:
        if not self.transpose:
            return rows
        return [list(column) for column in zip(*rows, strict=True) if distinct(column)]


def _is_caption(row: Row) -> bool:
    """Words across the table, just above the header of the next part."""
    cells = distinct(row)
    return len(cells) == 1 and row.count(cells[0]) > 2 and not begins_with_a_digit(cells[0].text)


def _begins_with(rows: list[Row], index: int, pattern: str) -> bool:
    """A merged cell counts in its first row only."""
    earlier = set(rows[index - 1]) if index else set()
    return patterns.matches(pattern, row_text(cell for cell in rows[index] if cell not in earlier))
