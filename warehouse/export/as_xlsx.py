"""One workbook: a sheet for each view, after a table of contents and before a dictionary of the columns.

openpyxl lays the workbook out. The rows are streamed into its sheets here, which is ten times quicker.
"""

import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ..fields import Column
from ..schema import VIEWS, View
from .tables import MARK, Tables

FILES = ("gearhouse.xlsx",)

# Excel's limits.
ROWS_A_SHEET = 1_048_576 - 1  # less the header
_CELL_LENGTH, _PROMPT_LENGTH = 32_767, 255

_CUT = "… [cut here: the CSV and Parquet exports have all of it]"
# What XML cannot hold is written `_x0001_`, so text that already looks like that needs its underscore escaped.
_TO_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_WIDEST, _WIDEST_NUMBER = 70, 11

_CONTENTS = (
    Column("sheet", "varchar", "A sheet of this workbook. A view that is too long for one goes on in the next"),
    Column("rows", "integer", "Its rows, without the header"),
    Column("one row is", "varchar", "What one of its rows stands for"),
)
_DICTIONARY = tuple(Column(name, "varchar", "") for name in ("view", "column", "type", "unit", "description"))


class _Sheet(NamedTuple):
    title: str
    about: str
    columns: Sequence[Column]
    lengths: Sequence[int]  # of the longest text in each column
    size: int
    rows: Iterable[Sequence[Any]]


def write(tables: Tables, folder: Path) -> None:
    dictionary = [
        (view.name, column.name, column.type, column.unit or None, column.description)
        for view in VIEWS.values()
        for column in view.columns
    ]
    sheets = [sheet for view in VIEWS.values() for sheet in _sheets_of(view, tables)]
    sheets.append(_listing("columns", "A column of a view, with its unit and meaning", _DICTIONARY, dictionary))
    sheets.insert(0, _listing("contents", "", _CONTENTS, [(sheet.title, sheet.size, sheet.about) for sheet in sheets]))
    outline, text_style = _outline(sheets)
    by_part = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, start=1)}
    with ZipFile(outline) as parts, ZipFile(folder / FILES[0], "w", ZIP_DEFLATED) as book:
        for name in parts.namelist():
            text = parts.read(name).decode()
            with io.TextIOWrapper(book.open(name, "w"), encoding="utf-8", newline="") as part:
                part.writelines(_filled(text, by_part[name], text_style) if name in by_part else [text])


def is_ours(path: Path) -> bool:
    """Not once a spreadsheet has saved it: it may then hold somebody's work."""
    with suppress(BadZipFile, KeyError), ZipFile(path) as book:
        return re.search(rb"lastModifiedBy[^>]*>" + MARK.encode(), book.read("docProps/core.xml")) is not None
    return False


def _sheets_of(view: View, tables: Tables) -> Iterator[_Sheet]:
    count, lengths, rows = tables.count(view), tables.longest_texts(view), tables.rows(view)
    for part, start in enumerate(range(0, max(count, 1), ROWS_A_SHEET), start=1):
        size = min(ROWS_A_SHEET, count - start)
        title = view.name if part == 1 else f"{view.name} {part}"
        yield _Sheet(title, view.row.replace("`", ""), view.columns, lengths, size, islice(rows, size))


def _listing(title: str, about: str, columns: Sequence[Column], rows: Sequence[Sequence[Any]]) -> _Sheet:
    lengths = [max(len(str(value)) for value in column) for column in zip(*rows, strict=True)]
    return _Sheet(title, about, columns, lengths, len(rows), rows)


def _outline(sheets: list[_Sheet]) -> tuple[io.BytesIO, int]:
    """The workbook with its headers alone, and the number of the style that keeps text as text when it is edited."""
    book = Workbook()
    book.properties.creator = book.properties.lastModifiedBy = MARK
    book.remove(book.worksheets[0])
    for sheet in sheets:
        page = book.create_sheet(sheet.title)
        page.freeze_panes = "A2"
        page.auto_filter.ref = _extent(sheet)
        for at, (column, length) in enumerate(zip(sheet.columns, sheet.lengths, strict=True), start=1):
            heading = page.cell(1, at, column.name)
            heading.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
            heading.fill = PatternFill("solid", fgColor="1F3A5F")
            length = min(length, _WIDEST if column.type == "varchar" else _WIDEST_NUMBER)
            page.column_dimensions[get_column_letter(at)].width = max(len(column.name) + 4, length + 2)
            if column.description:  # shown when the heading is selected
                prompt = column.description.replace("`", "") + (f" [{column.unit}]" if column.unit else "")
                page.add_data_validation(
                    DataValidation(sqref=heading.coordinate, prompt=prompt[:_PROMPT_LENGTH], showInputMessage=True)
                )
    sample: Any = Cell(book.worksheets[0], row=1, column=1)
    sample.quotePrefix = True
    text_style, outline = sample.style_id, io.BytesIO()
    book.save(outline)
    return outline, text_style


def _extent(sheet: _Sheet) -> str:
    return f"A1:{get_column_letter(len(sheet.columns))}{sheet.size + 1}"


def _filled(outline: str, sheet: _Sheet, text_style: int) -> Iterator[str]:
    head, tail = outline.split("</sheetData>")
    yield re.sub(r'(?<=<dimension ref=")[^"]*', _extent(sheet), head)
    letters = [get_column_letter(at + 1) for at in range(len(sheet.columns))]
    for number, row in enumerate(sheet.rows, start=2):
        cells = [
            f'<c r="{letter}{number}"{_content(value, text_style)}</c>'
            for letter, value in zip(letters, row, strict=True)
            if value is not None
        ]
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData>" + tail


@lru_cache(maxsize=4096, typed=True)
def _content(value: str | float | bool, text_style: int) -> str:
    """A cell's XML after its address. Text is always a string cell, never a formula."""
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v>'
    if not isinstance(value, str) and math.isfinite(value):
        return f"><v>{value!r}</v>"
    text = _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", _within_limit(str(value)))
    style = f' s="{text_style}"' if text.lstrip().startswith(("=", "+", "-", "@")) else ""
    space = ' xml:space="preserve"' if text != text.strip() else ""
    return f'{style} t="inlineStr"><is><t{space}>{escape(text)}</t></is>'


def _within_limit(text: str) -> str:
    units = text.encode("utf-16-le")  # as Excel counts
    if len(units) <= 2 * _CELL_LENGTH:
        return text
    return units[: 2 * (_CELL_LENGTH - len(_CUT))].decode("utf-16-le", "ignore") + _CUT
