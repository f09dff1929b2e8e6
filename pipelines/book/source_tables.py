"""A page's grids as rows and columns of sources, each with the text that stands around it."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass

from gearhouse.extract.model import UNREADABLE, Box, Grid, PageReading

from ..parsing.numbers import has_digit


@dataclass(eq=False, slots=True)
class Source:
    """A cell, a line of text, or a constant of the recipe."""

    text: str
    page: int
    bbox: Box | None
    reader: str
    table_id: int | None = None
    row: int = 0
    col: int = 0
    marks: tuple[str, ...] = ()
    confidence: float | None = None
    accent: str | None = None
    flag: str | None = None
    struck: str = ""  # printed, but struck out
    is_ruled: bool = False  # along its top edge
    file: str | None = None  # set only in a release of several files, where a row may draw on more than one


Row = list[Source | None]  # a merged cell stands in every slot that it covers

_TOUCHING = 0.5


@dataclass(eq=False, slots=True)
class SourceTable:
    id: int
    page: int
    bbox: Box
    reader: str
    cells: list[Source]
    rows: list[Row]
    captions: list[Source]  # the text since the table before, nearest first
    titles: list[Source]  # all the page's text: what is above, nearest first, then the rest
    file: str | None = None

    @property
    def figures(self) -> list[Source]:
        return [cell for cell in self.cells if has_digit(cell.text + cell.struck) or UNREADABLE in cell.text]

    @property
    def first_row(self) -> str:
        return next(filter(None, map(row_text, self.rows)), "")


@dataclass(slots=True)
class Document:
    tables: list[SourceTable]
    lines: dict[int, list[Source]]  # by page
    notes: list[str]


def gather(pages: Iterable[PageReading]) -> Document:
    document = Document([], {}, [])
    noted: dict[str, list[int]] = {}
    for page in pages:
        reader = page.grids[0].reader if page.grids else "text"
        lines = document.lines[page.number] = [Source(line.text, page.number, line.bbox, reader) for line in page.lines]
        for note in page.notes:
            noted.setdefault(note, []).append(page.number)
        for grid in page.grids:
            document.tables.append(_table(len(document.tables) + 1, grid, page.grids, lines))
    document.notes += [f"{_pages_in_words(numbers)}: {note}" for note, numbers in noted.items()]
    return document


def page_list(tables: Iterable[SourceTable]) -> str:
    return _pages_in_words(sorted({table.page for table in tables}))


def _pages_in_words(pages: list[int]) -> str:
    """`page 3`, or `pages 3-5, 9`."""
    firsts, lasts = ([page for page in pages if page + step not in pages] for step in (-1, 1))
    runs = [str(first) if first == last else f"{first}-{last}" for first, last in zip(firsts, lasts, strict=True)]
    return f"page{'s' * (len(pages) > 1)} {', '.join(runs)}"


def distinct(row: Iterable[Source | None]) -> list[Source]:
    """The filled cells, a merged one once."""
    return [cell for cell in dict.fromkeys(row) if cell and cell.text]


def row_text(row: Iterable[Source | None]) -> str:
    return " ".join(cell.text for cell in distinct(row))


def _table(table_id: int, grid: Grid, neighbours: list[Grid], lines: list[Source]) -> SourceTable:
    width = grid.n_cols
    rows: list[Row] = [[None] * width for _ in range(grid.n_rows)]
    cells = []
    edges: dict[float, float] = {}  # a long catalogue has a million cells: they share their edges and their texts
    for cell in grid.cells:
        x0, top, x1, bottom = (edges.setdefault(edge, edge) for edge in cell.bbox)
        source = Source(
            sys.intern(cell.text.strip()), grid.page, (x0, top, x1, bottom), grid.reader, table_id, cell.row, cell.col
        )
        source.marks, source.confidence, source.accent = cell.marks, cell.confidence, cell.accent
        source.struck, source.reader = cell.struck, grid.reader if cell.confidence is None else "ocr"
        source.is_ruled = cell.is_ruled
        cells.append(source)
        for row in rows[cell.row : cell.row + cell.rowspan]:
            row[cell.col : cell.col + cell.colspan] = [source] * cell.colspan
    captions, titles = _surroundings(grid, [other for other in neighbours if other is not grid], lines)
    return SourceTable(table_id, grid.page, grid.bbox, grid.reader, cells, rows, captions, titles)


def _surroundings(grid: Grid, others: list[Grid], lines: list[Source]) -> tuple[list[Source], list[Source]]:
    top = grid.bbox[1]
    is_text_file = grid.reader == "converted"
    higher = [other.bbox for other in others if other.bbox[3] <= top + _TOUCHING]
    floor = max((box[3] for box in higher if is_text_file or _share_columns(box, grid.bbox)), default=0.0)
    beside = [other.bbox for other in others if other.bbox[3] > top + _TOUCHING and other.bbox[1] < grid.bbox[3]]

    def is_mine(box: Box) -> bool:
        return is_text_file or _share_columns(box, grid.bbox) or not any(_share_columns(box, b) for b in beside)

    placed = [(line, line.bbox) for line in lines if line.bbox]
    above = sorted(
        ((line, box) for line, box in placed if (box[1] + box[3]) / 2 < top and is_mine(box)),
        key=lambda item: (-round(item[1][3]), -item[1][0]),
    )
    captions = [line for line, box in above if (box[1] + box[3]) / 2 > floor]
    # The reader's own caption is right even where the table lies sideways.
    known = " ".join(line.text for line in captions)
    unseen = [text for text in reversed(grid.caption.splitlines()) if text.strip() and text not in known]
    if not is_text_file:
        boxes = {line.text: line.bbox for line in lines}
        captions += [Source(text, grid.page, boxes.get(text, grid.bbox), grid.reader) for text in unseen]
    return captions, list(dict.fromkeys([*captions, *(line for line, _ in above), *lines]))


def _share_columns(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2]
