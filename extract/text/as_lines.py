"""A text file or a workbook as numbered lines, to show where a box lies in it."""

from pathlib import Path
from typing import NamedTuple

from ..model import Box
from .pages import page_texts
from .workbook import Sheet, is_workbook, read_sheets

_COLUMN = 14  # characters that a sheet's column is shown in
_MOST_COLUMNS = 200


class TextView(NamedTuple):
    pages: list[list[str]]
    characters_a_step: int  # of a box's left and right edges

    def lines(self, page: int) -> list[str]:
        """A text file's boxes count its lines through all pages, so it is all one."""
        return self.pages[min(page, len(self.pages)) - 1]

    def in_characters(self, box: Box) -> Box:
        return box[0] * self.characters_a_step, box[1], box[2] * self.characters_a_step, box[3]


def text_view(path: Path) -> TextView:
    if is_workbook(path):
        return TextView(list(map(_lines_of, read_sheets(path))), _COLUMN)
    return TextView(["".join(page_texts(path)).split("\n")], 1)


def _lines_of(sheet: Sheet) -> list[str]:
    lines = [""] * max((row for row, _ in sheet.cells), default=0)
    for (row, col), cell in sheet.cells.items():
        if col <= _MOST_COLUMNS:
            start = (col - 1) * _COLUMN
            lines[row - 1] = lines[row - 1][: max(start - 1, 0)].ljust(start) + " ".join(cell.shown.split())
    return lines
