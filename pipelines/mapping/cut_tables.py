"""A table as a recipe sees it: cut from its frame, turned if need be, and parted into header and body."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from ..parsing import patterns
from ..parsing.numbers import is_blank, tidy
from ..recipes.entries import TableSpec
from ..recipes.field_specs import Columns
from .facts import Source
from .source_tables import Row, SourceTable, distinct, row_text

_FIGURE = re.compile(r"[<≤>≥Øø±+-]? ?[.,]?\d")


@dataclass(eq=False)
class Section:
    tables: list[SourceTable]  # more than one where it continues
    header: list[Row]
    body: list[Row]
    captions: list[Source] = field(default_factory=list)
    titles: list[Source] = field(default_factory=list)
    _said: dict[str, bool] = field(default_factory=dict, init=False, repr=False)

    @property
    def page(self) -> int:
        return self.tables[0].page

    @property
    def width(self) -> int:
        return len((self.header or self.body or [[]])[0])

    @cached_property
    def headings(self) -> list[str]:
        """Each column's header, all its rows taken together."""
        return [row_text(row[col] for row in self.header) for col in range(self.width)]

    def header_says(self, pattern: str) -> bool:
        """In a column's heading, or along a header row."""
        if pattern not in self._said:
            self._said[pattern] = any(patterns.matches(pattern, text) for text in self._header_texts)
        return self._said[pattern]

    @cached_property
    def _header_texts(self) -> set[str]:
        return {*self.headings, *map(row_text, self.header)}

    def column(self, col: int) -> list[Source]:
        return distinct(row[col] for row in self.body)

    def labels(self, col: int) -> list[str]:
        return [cell.text for cell in distinct(row[col] for row in reversed(self.header))]

    def texts(self, col: int) -> list[str]:
        return [cell.text for cell in self.column(col)]

    def pick(self, wanted: Columns) -> list[int]:
        picked = list(range(self.width))
        if wanted.position:
            places = {place - 1 if place > 0 else self.width + place for place in wanted.position}
            picked = [col for col in picked if col in places]
        for pattern in wanted.column:
            picked = [col for col in picked if self._is_headed(col, pattern)]
        if wanted.unless:
            picked = [col for col in picked if not patterns.matches(wanted.unless, self.headings[col])]
        if wanted.cells:
            picked = [col for col in picked if _mostly(wanted.cells, self.column(col))]
        # A column that only repeats its neighbour's merged cells is the same column.
        return [col for col in picked if not (col - 1 in picked and self.repeats(col))]

    def _is_headed(self, col: int, pattern: str) -> bool:
        """A row of units has a dash for a pure number, and that is no part of its heading."""
        if patterns.matches(pattern, self.headings[col]):
            return True
        cells = distinct(row[col] for row in self.header)
        words = [cell.text for cell in cells if not is_blank(cell.text.strip("[]()"))]
        return 0 < len(words) < len(cells) and patterns.matches(pattern, " ".join(words))

    def repeats(self, col: int) -> bool:
        same_heading = all(row[col] is row[col - 1] or not row_text([row[col]]) for row in self.header)
        return same_heading and all(row[col] is row[col - 1] or not row_text([row[col]]) for row in self.body)


class Cutter:
    """Most of a recipe's entries cut a table alike, so each way of cutting it is done once."""

    def __init__(self) -> None:
        self._sections: dict[tuple[object, ...], list[Section]] = {}

    def cut(self, table: SourceTable, spec: TableSpec) -> list[Section]:
        way = table, spec.start, spec.stop, spec.transpose, spec.header_rows, spec.header_ends, spec.merged_headers
        if way not in self._sections:
            self._sections[way] = cut(table, spec) if table.rows else []
        return list(self._sections[way])


def cut(table: SourceTable, spec: TableSpec) -> list[Section]:
    """The table, or each part of it that `start` and `stop` mark."""
    starts = [0]
    if spec.start:
        starts = [index for index in range(len(table.rows)) if _begins_with(table.rows, index, spec.start)]
    sections = []
    for start, end in zip(starts, [*starts[1:], len(table.rows)], strict=False):
        if spec.stop:
            end = next((index for index in range(start + 1, end) if _begins_with(table.rows, index, spec.stop)), end)
        while start + 1 < end < len(table.rows) and end in starts and _is_title(table.rows[end - 1]):
            end -= 1
        rows = oriented(table.rows[start:end], spec)
        depth = min(header_depth(rows, spec), len(rows))
        header = [_filled_right(row) for row in rows[:depth]] if spec.merged_headers else rows[:depth]
        framed = [cell for row in reversed(table.rows[:start]) for cell in distinct(row)]
        sections.append(Section([table], header, rows[depth:], framed + table.captions, framed + table.titles))
    return sections


def oriented(rows: list[Row], spec: TableSpec) -> list[Row]:
    """Without the columns that are empty throughout, which conversions and double rules leave behind."""
    columns = [list(column) for column in zip(*rows, strict=True) if distinct(column)]
    if spec.transpose:
        filled = [index for index, row in enumerate(rows) if distinct(row)]
        return [[column[index] for index in filled] for column in columns]
    return [list(row) for row in zip(*columns, strict=True)]


def is_row_of_figures(row: Row) -> bool:
    filled = [cell.text for cell in distinct(row)]
    figures = sum(1 for text in filled if _FIGURE.match(tidy(text)))
    return figures > 0 and 2 * (figures + sum(map(is_blank, filled))) >= len(filled)


def header_depth(rows: list[Row], spec: TableSpec) -> int:
    if spec.header_rows is not None:
        return spec.header_rows
    if spec.header_ends:
        ends = (index + 1 for index in range(len(rows)) if _begins_with(rows, index, spec.header_ends))
        return next(ends, len(rows))
    depth = next((index for index in range(1, len(rows)) if is_row_of_figures(rows[index])), 1)
    while depth > 1 and not distinct(rows[depth - 1]):
        depth -= 1
    return depth


def _is_title(row: Row) -> bool:
    """Words across the table, just above a header: the next part's caption."""
    cells = distinct(row)
    return len(cells) == 1 and row.count(cells[0]) > 2 and not _FIGURE.match(tidy(cells[0].text))


def _begins_with(rows: list[Row], index: int, pattern: str) -> bool:
    """A merged cell counts in its first row only."""
    earlier = set(rows[index - 1]) if index else set()
    return patterns.matches(pattern, row_text(cell for cell in rows[index] if cell not in earlier))


def _filled_right(row: Row) -> Row:
    filled: Row = []
    for cell in row:
        filled.append(cell if (cell and cell.text) or not filled else filled[-1])
    return filled


def _mostly(pattern: str, cells: list[Source]) -> bool:
    texts = [cell.text for cell in cells if not is_blank(cell.text)]
    return 2 * sum(patterns.matches(pattern, text) for text in texts) > len(texts)
