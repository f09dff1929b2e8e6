"""Signs that a table was damaged before we got it: a row that breaks off or has slipped, a column that has drifted."""

import re
from collections import Counter

from ..parsing.numbers import has_digit
from .items import Item, filled
from .panel import Panel
from .source_tables import Source

_WITNESSES = 3  # rows that must be full above one that is called broken


def stump(panel: Panel, groups: list[set[int]]) -> Source | None:
    """The last cell of a table that ends in the middle of a row. `groups` are the columns that make one record."""
    if len(panel.body) <= _WITNESSES:
        return None
    *above, last = (panel.grid[row] for row in panel.body[-_WITNESSES - 1 :])
    if not (printed := [item for item in filled(last) if item.text]):
        return None
    item, col = printed[-1], last.index(printed[-1])
    later = (at for at in range(col + 1, panel.width) if last[at] is not item)
    lacking = {at for at in later if all(_digits(row[at]) for row in above)}
    is_short = panel.table.reader == "converted" and all(_digits(item) < _digits(row[col]) for row in above)
    is_broken = any(col in group and lacking & group for group in groups) or (lacking and is_short)
    return item.source if is_broken else None


def unheaded_columns(panel: Panel) -> set[int]:
    """Where a row that has slipped sideways ends up. Only a conversion can do that: on a page, places are measured."""
    if panel.table.reader != "converted" or not panel.depth:
        return set()
    headed = [col for col, text in enumerate(panel.header_texts) if text]
    leading = {col for col in panel.stubs if col < max(headed, default=panel.width)}  # names and units need no header
    return set(range(panel.width)) - set(headed) - leading


def drifted_columns(panel: Panel, columns: set[int]) -> set[int]:
    """A column set with the wrong line spacing crowds two figures into one cell, and moves those beside it."""
    crowded = [(row, col) for row in panel.body for col in columns if _is_crowded(panel.grid[row][col])]
    rows, cols = Counter(row for row, _ in crowded), Counter(col for _, col in crowded)
    return {col for row, col in crowded if rows[row] == 1 and 4 * cols[col] < len(panel.body)}


def _is_crowded(item: Item | None) -> bool:
    return bool(item and "\n" in item.text and re.fullmatch(r"[\d.,]+\n[\d.,]+", item.text))


def _digits(item: Item | None) -> int:
    return sum(map(has_digit, item.text)) if item else 0
