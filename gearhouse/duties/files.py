"""Finds the rows of a duty file, in whatever shape a spreadsheet or an editor has saved it."""

from __future__ import annotations

import csv
import io
import json
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.text.decoding import decode_text
from gearhouse.warehouse.duty_fields import DUTY_FIELDS
from gearhouse.warehouse.errors import InputError

from .field_names import LABELS, REMARKS, field_name, in_own_unit, no_such_field, own_unit

Cells = Sequence[tuple[object, object]]  # header and value
Row = tuple[str, Cells | str]  # where it stands, and its cells or why they cannot be told
Line = tuple[str, Sequence[object]]

_TOTAL = re.compile(r"(?i)(grand |sub)?(totals?|totale|sum|summe|gesamt):?")
_NO_HEADER = "no row names duty fields; expected a header such as `n1_rpm,n2_rpm,torque_nm`"


class DutyRows(NamedTuple):
    rows: list[Row]
    points_are_decimal: bool
    is_single: bool = False


def read_rows(path: Path) -> DutyRows:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    if data.startswith(b"PK\x03\x04"):
        found = _workbook(path, data)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old or password-protected workbook. Save it as plain XLSX or as CSV.")
    else:
        try:
            text = decode_text(data, str(path))
        except UnreadableFileError as error:
            raise InputError(str(error)) from error
        if path.suffix.lower() in (".json", ".jsonl", ".ndjson") or (not path.suffix and text.lstrip()[:1] in "[{"):
            found = _records(path, _json(path, text))
        elif path.suffix.lower() in (".yaml", ".yml"):
            from gearhouse.pipelines.parsing.yaml_files import YamlFile

            found = _records(path, YamlFile(path, as_list=True).data)
        else:
            found = _delimited(path, text)
    if not found.rows:
        raise InputError(f"{path}: it holds no duty")
    return found


def _delimited(path: Path, text: str) -> DutyRows:
    """The delimiter is the one under which a row names the most fields."""
    readings = {}
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False)
        try:
            readings[delimiter] = [(f"line {reader.line_num}", cells) for cells in reader]
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}") from error
    delimiter = max(readings, key=lambda mark: max((_known(cells) for _, cells in readings[mark][:50]), default=0))
    for place, cells in readings[delimiter]:
        if any(cell.count(delimiter) > 1 and "\n" in cell for cell in cells):
            raise InputError(f"{path}, before {place}: a quotation mark is not closed, and swallows the lines after it")
    rows = _under_header(str(path), readings[delimiter])
    if rows is None:
        raise InputError(f"{path}: {_NO_HEADER}")
    return DutyRows(rows, delimiter == ",")


def _workbook(path: Path, data: bytes) -> DutyRows:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            book, formulas = (openpyxl.load_workbook(io.BytesIO(data), data_only=cached) for cached in (True, False))
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError(f"{path}: it cannot be read as an XLSX workbook ({error})") from error
    rows: list[Row] = []
    found = False
    for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
        prefix = f"sheet {sheet.title}, " if len(book.worksheets) > 1 else ""
        grid = [[_cell(cell, formulas[sheet.title]) for cell in row] for row in sheet.iter_rows(min_row=1, min_col=1)]
        for merged in sheet.merged_cells.ranges:  # a value merged down holds for each of its rows
            for row in grid[merged.min_row : merged.max_row]:
                row[merged.min_col - 1] = grid[merged.min_row - 1][merged.min_col - 1]
        listed = _under_header(str(path), [(f"{prefix}row {number}", row) for number, row in enumerate(grid, 1)])
        found = found or listed is not None
        rows += listed or []
    if not found:
        raise InputError(f"{path}: {_NO_HEADER}")
    return DutyRows(rows, False)


def _cell(cell: Any, formulas: Any) -> object:
    """A formula that was never calculated stays as text, to be refused rather than taken for a blank."""
    if cell.value is None:
        formula = formulas.cell(cell.row, cell.column)
        return formula.value if formula.data_type == "f" else None
    if isinstance(cell.value, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return f"{cell.value * 100:.10f} %"
    return cell.value


def _under_header(file: str, lines: Sequence[Line]) -> list[Row] | None:
    """The rows below the first that names two fields or more; None if none does."""
    start = next((at for at, (_, cells) in enumerate(lines) if _known(cells) >= 2), None)
    if start is None:
        return None
    place, header = lines[start]
    names = [field_name(cell) if _filled(cell) else None for cell in header]
    for cell, name in zip(header, names, strict=True):
        if _filled(cell) and name is None:
            raise InputError(f"{file}, {place}: {no_such_field(cell)}")
        if name and name not in REMARKS and names.count(name) > 1:
            raise InputError(f"{file}, {place}: two columns are called `{name}`")
    rows: list[Row] = []
    for place, cells in lines[start + 1 :]:
        named = [(name, cell) for name, cell in zip(names, cells, strict=False) if name and _filled(cell)]
        if not rows and _is_row_of_units(f"{file}, {place}", named):
            continue
        filled = [at for at, cell in enumerate(cells) if _filled(cell)]
        is_header_again = all(at < len(names) and field_name(cells[at]) == names[at] for at in filled)
        is_comment = len(filled) > 0 and filled == [0] and str(cells[0]).lstrip().startswith(("#", "```"))
        if not filled or (is_header_again and _known(cells) >= 2) or is_comment:
            continue
        # Only a first column may go without a heading: a spreadsheet's or a data frame's row numbers.
        if strays := [cells[at] for at in filled if at > 0 and (at >= len(names) or not names[at])]:
            rows.append((place, f"`{strays[0]}` stands under no heading; a decimal comma may have split a figure"))
        elif any(name in LABELS and _TOTAL.fullmatch(str(cell).strip()) for name, cell in named):
            rows.append((place, "this is a row of totals, not a duty"))
        else:
            headed = zip(header, names, cells, strict=False)
            rows.append((place, [(heading, cell) for heading, name, cell in headed if name and _filled(cell)]))
    return rows


def _is_row_of_units(place: str, cells: Sequence[tuple[str, object]]) -> bool:
    """Words alone below the header. They must agree with it: kNm under `torque_nm` would be a thousand times off."""
    printed = {
        name: str(cell).strip()
        for name, cell in cells
        if name in DUTY_FIELDS and DUTY_FIELDS[name].kind == "number" and str(cell).strip("[]() -")
    }
    if len(printed) < 2 or any(re.match(r"[-+.,]?\d(?!/)", text) for text in printed.values()):
        return False
    scales = {name: in_own_unit(name, 1.0, text) for name, text in printed.items()}
    if not any(scales.values()):
        return False
    for name, scale in scales.items():
        if scale != 1 and (scale is not None or own_unit(name)):
            raise InputError(f"{place}: `{name}` cannot be in {printed[name]}; its name gives its unit")
    return True


def _filled(cell: object) -> bool:
    return cell is not None and bool(str(cell).strip())


def _known(cells: Sequence[object]) -> int:
    return sum(field_name(cell) in DUTY_FIELDS for cell in cells if isinstance(cell, str) and len(cell) < 60)


def _records(path: Path, data: object) -> DutyRows:
    """One mapping, a list of them, or a mapping with a list under `duties` and fields that they all share."""
    shared: dict[object, object] = {}
    if isinstance(data, dict):
        key = next((key for key in data if str(key).strip().lower() in ("duties", "units")), None)
        if key is None:
            return DutyRows([("", list(data.items()))] if data else [], True, is_single=True)
        data, shared = data[key], {name: value for name, value in data.items() if name != key}
    if not isinstance(data, list):
        raise InputError(f"{path}: expected `field: value` pairs, or a list of them")
    rows: list[Row] = []
    for item in data:
        if isinstance(item, dict):
            own = set(map(field_name, item))
            inherited = [(key, value) for key, value in shared.items() if field_name(key) not in own - {None}]
            rows.append(("", [*inherited, *item.items()]))
        else:
            rows.append(("", "expected `field: value` pairs"))
    return DutyRows(rows, True)


def _unique(path: Path, pairs: Sequence[tuple[Any, Any]]) -> dict[Any, Any]:
    keys = [str(key) for key, _ in pairs]
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise InputError(f"{path}: `{twice[0]}` is given twice for one duty")
    return {str(key): value for key, value in pairs}


def _json(path: Path, text: str) -> object:
    """Several values in a row, as in JSON Lines, are a list."""
    decoder = json.JSONDecoder(object_pairs_hook=lambda pairs: _unique(path, pairs), parse_constant=str)
    values, at = [], 0
    try:
        while (start := re.compile(r"\S").search(text, at)) is not None:
            value, at = decoder.raw_decode(text, start.start())
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: this is not JSON ({error.msg})") from error
    return values[0] if len(values) == 1 else values
