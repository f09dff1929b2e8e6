"""Puts a peer's tables in the place of ours, so that every figure stays in the accounts, and stays there once."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from gearhouse.extract.model import Box

from ..book.items import is_row_of_figures
from ..book.source_tables import Source, SourceTable, distinct
from ..parsing.numbers import has_digit

STRAY_REACH = 2.0  # heights of its line; a figure this near below a table is a row that the peer left out


def overlap(one: SourceTable, other: SourceTable) -> bool:
    """Whether they share text. Their frames alone may overlap, since a peer pads an unruled table."""
    return one.page == other.page and any(
        cell.text and _holds(table.bbox, cell) for table, rival in ((one, other), (other, one)) for cell in rival.cells
    )


def settle_among(table: SourceTable, lines: list[Source], ours: list[SourceTable]) -> list[Source]:
    """Fits a peer's table to our tables of its page. `lines` is the text that the peer left outside all its tables.

    Figures that it cut off join the table's cells, below its rows, and so end in quarantine. And a table that only we
    found still ends the caption of the one below. Gives the lines that remain.
    """
    others = [other for other in ours if not overlap(other, table)]
    left, top, right, bottom = table.bbox
    above = [other.bbox for other in others if other.bbox[3] <= top and other.bbox[0] < right and left < other.bbox[2]]
    floor = max((box[3] for box in above), default=0.0)
    loose = [line for line in lines if not any(_holds(other.bbox, line) for other in others)]
    inside_others = set(lines) - set(loose)
    table.captions = [line for line in table.captions if not (above and line.bbox and line.bbox[3] <= floor)]
    table.titles = [line for line in table.titles if line not in inside_others]
    strays = set()
    for line in sorted(loose, key=lambda line: line.bbox[1] if line.bbox else 0.0):
        if not (line.bbox and is_row_of_figures([replace(line, text=word) for word in line.text.split()])):
            continue
        x0, high, x1, low = line.bbox
        reach = STRAY_REACH * (low - high)
        if top < (high + low) / 2 and high < bottom + reach and left - 2 * reach < x1 and x0 < right + 2 * reach:
            table.cells.append(replace(line, table_id=table.id, row=len(table.rows), col=len(table.cells)))
            strays.add(line)
            bottom = max(bottom, low)
    return [line for line in lines if line not in strays]


def with_tables(tables: list[SourceTable], new: list[SourceTable]) -> list[SourceTable]:
    """The tables, with the new ones in place of those that they overlap. What those held besides is kept, unread."""
    result = list(tables)
    for table in new:
        old = [other for other in result if other not in new and overlap(other, table)]
        after = (at for at, other in enumerate(result) if other in old or _follows(other, table))
        place = next(after, len(result))
        words = Counter(word for cell in table.cells for word in cell.text.split())
        rests = [rest for other in old if (rest := _remainder(other, table, words))]
        result[place:] = [table, *rests, *(other for other in result[place:] if other not in old)]
    return result


def renumber(tables: Iterable[SourceTable]) -> None:
    for number, table in enumerate(tables, start=1):
        table.id = number
        for cell in table.cells:
            cell.table_id = number


def is_remainder(table: SourceTable) -> bool:
    """What is left of a replaced table has no rows, so that no entry claims it."""
    return bool(table.cells) and not table.rows


def lumped_share(tables: list[SourceTable]) -> float:
    """The share of the cells with figures that hold several."""
    counts = [
        sum(map(has_digit, cell.text.split())) for table in tables for row in table.rows[1:] for cell in distinct(row)
    ]
    return sum(count > 1 for count in counts) / max(1, sum(map(bool, counts)))


def _remainder(old: SourceTable, new: SourceTable, words: Counter[str]) -> SourceTable | None:
    """Goes by the words, which both tables have from the same page: a cell of ours may lie half in the new table."""
    cells = []
    boxes = [new.bbox, *(cell.bbox for cell in new.cells if cell.row == len(new.rows))]
    for cell in sorted(old.figures, key=lambda cell: not _holds(new.bbox, cell)):
        own = Counter(cell.text.split())
        shared = own & words if any(_touch(cell.bbox, box) for box in boxes) else Counter()
        words.subtract(shared)
        if has_digit(rest := " ".join((own - shared).elements())):
            cells.append(replace(cell, text=rest))
    return replace(old, cells=cells, rows=[]) if cells else None


def _follows(one: SourceTable, other: SourceTable) -> bool:
    if one.page != other.page:
        return one.page > other.page
    is_level = one.bbox[1] < other.bbox[3] and other.bbox[1] < one.bbox[3]
    return one.bbox[0] > other.bbox[0] if is_level else one.bbox[1] > other.bbox[1]


def _holds(box: Box, cell: Source) -> bool:
    x0, top, x1, bottom = cell.bbox or box
    return box[0] <= (x0 + x1) / 2 <= box[2] and box[1] <= (top + bottom) / 2 <= box[3]


def _touch(one: Box | None, other: Box | None) -> bool:
    return bool(one and other and one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3])
