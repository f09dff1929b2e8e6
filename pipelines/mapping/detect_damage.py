"""Signs that a table was damaged before we got it: a row that breaks off, a row that has slipped sideways."""

import re
from collections import Counter

from ..parsing.numbers import has_digit, is_total
from .column_roles import Group
from .cut_tables import Section
from .facts import Problem, Record, Source
from .source_tables import Document, Row, distinct

_WITNESSES = 3  # rows that must be full above one that is called broken

SLIPPED = Problem("shifted_row", "its row has a cell under no heading, so its cells may have slipped sideways")
BROKEN = Problem(
    "broken_row", "the table breaks off after this cell, in mid-row, so it may be only the start of a figure"
)
UNKNOWN_HEADING = Problem(
    "unknown_heading", "it stands under a heading row that no `band` reads and `skip_rows` does not name"
)
DRIFTED = Problem("drifted_column", "a cell of its column holds two figures, so the others may stand in the wrong rows")


def _last_cell(section: Section) -> tuple[Source, set[int]] | None:
    """The last cell of a table whose last row ends early, and the columns that it lacks."""
    if len(section.body) <= _WITNESSES or not distinct(section.body[-1]):
        return None
    *above, last = section.body[-_WITNESSES - 1 :]
    cell = distinct(last)[-1]
    later = range(last.index(cell) + 1, section.width)
    lacking = {col for col in later if last[col] is not cell and all(_has_figure(row, col) for row in above)}
    return (cell, lacking) if lacking else None


def stump(section: Section, groups: list[set[int]]) -> Source | None:
    """The last cell of a table that ends in the middle of a row. `groups` are the columns that make one record."""
    if not (last := _last_cell(section)):
        return None
    cell, lacking = last
    col = section.body[-1].index(cell)
    if any(col in group and lacking & group for group in groups):
        return cell
    is_short = all(_digits(cell) < _digits(row[col]) for row in section.body[-_WITNESSES - 1 : -1])
    return cell if is_short and cell.reader == "converted" else None


def slipped_rows(section: Section, accounted_for: set[int]) -> set[int]:
    """Only a conversion can do this: on a page, a cell's place is measured."""
    if section.tables[0].reader != "converted" or not section.header:
        return set()
    strays = [col for col in range(section.width) if col not in accounted_for and not section.headings[col]]
    return {index for index, row in enumerate(section.body) if distinct(row[col] for col in strays)}


def drifted_columns(section: Section, columns: set[int]) -> set[int]:
    """A column set with the wrong line spacing crowds two figures into one cell, and moves those beside it."""
    crowded = [(index, col) for index, row in enumerate(section.body) for col in columns if _is_crowded(row[col])]
    rows, cols = Counter(index for index, _ in crowded), Counter(col for _, col in crowded)
    return {col for index, col in crowded if rows[index] == 1 and 4 * cols[col] < len(section.body)}


def is_heading(row: Row, groups: list[Group]) -> bool:
    """One cell with words and digits runs across a group's columns, as a model's name or a speed would."""
    for group in groups:
        cell = row[group.anchor]
        if cell and row.count(cell) > 2 and has_digit(cell.text) and re.search(r"[^\W\d]", cell.text):
            return any(row[col] is cell for col in group.columns.values() if col != group.anchor)
    return False


def _is_crowded(cell: Source | None) -> bool:
    return bool(cell and "\n" in cell.text and re.fullmatch(r"[\d.,]+\n[\d.,]+", cell.text))


def _has_figure(row: Row, col: int) -> bool:
    return _digits(row[col]) > 0


def _digits(cell: Source | None) -> int:
    return sum(map(has_digit, cell.text)) if cell else 0


def without_totals(records: list[Record], document: Document, ignored: dict[Source, str]) -> list[Record]:
    """A spreadsheet's row of totals obeys physics as well as its rows do, so it must be known by its word."""
    totals = {
        cell
        for table in document.tables
        for row in table.rows
        if (cells := distinct(row)) and is_total(cells[0].text)
        for cell in cells
    }

    def is_a_sum(record: Record) -> bool:
        """Elsewhere than over a ratio and its figures, the word may name a quantity, such as a total length."""
        if "model" in record.values and is_total(record.values["model"].text):
            return True
        own = (
            it for name, it in record.values.items() if name == "ratio" or record.subject.fields[name].role == "main"
        )
        return bool(totals) and "ratio" in record.values and all(value.source in totals for value in own)

    dropped = {record for record in records if is_a_sum(record)}
    for record in dropped:
        ignored |= {value.source: "a row of totals" for value in record.values.values()}
    return [record for record in records if record not in dropped] if dropped else records
