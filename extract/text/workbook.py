"""Opens an XLSX workbook within limits, and gives each sheet's filled cells. For catalogues and for lists of duties."""

import re
import warnings
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import UnreadableFileError

MAX_UNPACKED_BYTES = 200_000_000
MAX_MERGED_CELLS = 1_000_000  # openpyxl makes an object of each

Place = tuple[int, int]  # row and column, from 1

_MERGED = re.compile(rb"""mergeCell [^>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
# In a number format: quoted or escaped text, then what shows nothing (a colour, a locale, padding).
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')


class SheetCell(NamedTuple):
    value: object
    number_format: str = "General"
    is_struck: bool = False
    is_uncalculated: bool = False  # `value` is then its formula

    @property
    def unit(self) -> str:
        """The words that its format shows beside a number, as in `0.0 "kNm"`."""
        words = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(self._section)).strip()
        return "%" if "%" in self._digits else words

    @property
    def number(self) -> float | None:
        """In `unit`: a format may show hundredths, or thousands by a comma after its digits."""
        if isinstance(self.value, bool) or not isinstance(self.value, int | float):
            return None
        thousands = len(found[1]) if (found := re.search(r"[0#?](,+)(?![0#?,])", self._digits)) else 0
        return float(f"{self.value * (100 if '%' in self._digits else 1) / 1000**thousands:.14g}")

    @property
    def shown(self) -> str:
        """With a decimal point, and no thousands mark."""
        if self.number is None:
            return str(self.value).removesuffix(" 00:00:00")
        digits = f"{self.number:.10g}"
        if found := re.fullmatch(r"[^./E]*[0#][^./E]*(?:\.(0*)(#*)[^./E]*)?", self._digits):
            fixed, optional = len(found[1] or ""), len(found[2] or "")
            digits = re.sub(rf"\.?0{{1,{optional}}}$" if optional else "$^", "", f"{self.number:.{fixed + optional}f}")
        is_a_prefix = re.match(r'["\\]', self._section) is not None
        return f"{self.unit} {digits}".strip() if is_a_prefix else f"{digits} {self.unit}".strip()

    @property
    def _section(self) -> str:
        """The part of the format that is for positive numbers."""
        return re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', self.number_format)[0]

    @property
    def _digits(self) -> str:
        return _LITERAL.sub("", self._section)


class Sheet(NamedTuple):
    title: str
    is_hidden: bool
    cells: dict[Place, SheetCell]
    merged: dict[Place, Place]  # from a merged range's first cell to its last
    hidden_rows: set[int]
    hidden_columns: set[int]


def is_workbook(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (zipfile.BadZipFile, OSError):
        return False


def count_sheets(path: Path) -> int:
    with zipfile.ZipFile(path) as archive:
        return sum(bool(re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)) for name in archive.namelist())


def read_sheets(path: Path) -> list[Sheet]:
    import openpyxl

    try:
        has_formulas = _check_size(path)
        with warnings.catch_warnings(action="ignore"), path.open("rb") as file:
            book = openpyxl.load_workbook(file, data_only=True, keep_links=False)
            formulas = openpyxl.load_workbook(file, keep_links=False) if has_formulas else book
    except UnreadableFileError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        raise UnreadableFileError(f"{path.name}: it cannot be read as an XLSX workbook ({error}).") from None
    return [_sheet(sheet, formulas[sheet.title]) for sheet in book.worksheets]


def _check_size(path: Path) -> bool:
    """Also says whether any sheet has a formula."""
    from openpyxl.worksheet.cell_range import CellRange

    with zipfile.ZipFile(path) as archive:
        if (size := sum(part.file_size for part in archive.infolist())) > MAX_UNPACKED_BYTES:
            limit = f"{MAX_UNPACKED_BYTES / 1e6:.0f} MB"
            raise UnreadableFileError(f"{path.name}: it unpacks to {size / 1e6:,.0f} MB, over the limit of {limit}.")
        merged, has_formulas = 0, False
        for data in (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/")):
            sizes = (CellRange(ref.decode()).size for ref in _MERGED.findall(data))
            merged += sum(size["rows"] * size["columns"] for size in sizes)
            has_formulas = has_formulas or re.search(rb"<(\w+:)?f[ >/]", data) is not None
    if merged > MAX_MERGED_CELLS:
        raise UnreadableFileError(f"{path.name}: it merges {merged:,} cells, over the limit of {MAX_MERGED_CELLS:,}.")
    return has_formulas


def _sheet(sheet: Any, with_formulas: Any) -> Sheet:
    cells = {}
    # The public ways to walk a sheet visit every place up to its last formatted cell, which may be a million rows down.
    for place, cell in sheet._cells.items():
        if cell.value is not None and str(cell.value).strip():
            cells[place] = SheetCell(cell.value, cell.number_format, bool(cell.font.strike))
        elif cell.value is None and cell.data_type == "n" and with_formulas._cells[place].data_type == "f":
            cells[place] = SheetCell(str(with_formulas._cells[place].value), is_uncalculated=True)
    columns = sheet.column_dimensions.values()
    return Sheet(
        sheet.title,
        sheet.sheet_state != "visible",
        dict(sorted(cells.items())),
        {(it.min_row, it.min_col): (it.max_row, it.max_col) for it in sheet.merged_cells.ranges},
        {row for row, dimension in sheet.row_dimensions.items() if dimension.hidden},
        {col for it in columns if it.hidden and it.min for col in range(it.min, it.max + 1)},
    )
