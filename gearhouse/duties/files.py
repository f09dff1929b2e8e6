"""Finds the rows of a duty file, in whatever shape a spreadsheet or an editor has saved it."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, islice
from pathlib import Path
from typing import Any, NamedTuple

from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.text.decoding import decode_text
from gearhouse.extract.text.workbook import Sheet, SheetCell, read_sheets
from gearhouse.warehouse.errors import InputError

from .field_names import Measured, field_name
from .table_rows import LINES_TO_A_HEADER, NO_HEADER, Line, Row, count_fields, rows_of_table

MAX_BYTES = 50_000_000
MAX_YAML_BYTES = 10_000_000  # it takes fifty times that to read


class DutyRows(NamedTuple):
    rows: Callable[[], Iterator[Row]]  # from the start each time, so that a long list need not be kept
    points_are_decimal: bool
    is_single: bool = False


def read_rows(path: Path) -> DutyRows:
    is_yaml = path.suffix.lower() in (".yaml", ".yml")
    limit = MAX_YAML_BYTES if is_yaml else MAX_BYTES
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
        if len(data) > limit:
            raise InputError(
                f"{path}: it is over the limit of {limit / 1e6:.0f} MB for such a list of duties. Split it."
            )
        if data.startswith(b"PK\x03\x04"):
            return _workbook(path)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(f"{path}: this is an old or password-protected workbook. Save it as plain XLSX or as CSV.")
        text = decode_text(data, str(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except UnreadableFileError as error:
        raise InputError(str(error)) from error
    if is_yaml:
        from gearhouse.pipelines.parsing.yaml_files import YamlFile

        return _records(path, YamlFile(path, as_list=True).data)
    if path.suffix.lower() in (".json", ".jsonl", ".ndjson") or (not path.suffix and text.lstrip()[:1] in "[{"):
        return _records(path, _json(path, text))
    return _delimited(path, text)


def _delimited(path: Path, text: str) -> DutyRows:
    """The delimiter is the one under which a row names the most fields."""

    def lines(delimiter: str) -> Iterator[Line]:
        source = (found[0] for found in re.finditer(r".*\n|.+", text))
        reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=False)
        try:
            yield from ((f"line {reader.line_num}", cells) for cells in reader)
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}") from error

    def merit(delimiter: str) -> tuple[int, int]:
        counts = [count_fields(cells) for _, cells in islice(lines(delimiter), LINES_TO_A_HEADER)]
        return max(counts, default=0), sum(counts)

    delimiter = max(",;\t|", key=merit)

    def checked_lines() -> Iterator[Line]:
        for place, cells in lines(delimiter):
            if any("\n" in str(cell) and str(cell).count(delimiter) > 1 for cell in cells):
                raise InputError(
                    f"{path}, before {place}: a quotation mark is not closed, and swallows the lines after it"
                )
            yield place, cells

    def rows() -> Iterator[Row]:
        found = rows_of_table(str(path), checked_lines())
        if found is None:
            raise InputError(f"{path}: {NO_HEADER}")
        return found

    return DutyRows(rows, delimiter == ",")


def _workbook(path: Path) -> DutyRows:
    """A sheet with figures and no header may be a misheaded list, so it is named. One of words alone is notes."""
    sheets = [sheet for sheet in read_sheets(path) if not sheet.is_hidden]
    rows: list[Row] = []
    has_a_list = False
    for sheet in sheets:
        prefix = f"sheet {sheet.title}, " if len(sheets) > 1 else ""
        listed = rows_of_table(str(path), _sheet_lines(sheet, prefix))
        has_a_list = has_a_list or listed is not None
        if listed is not None:
            rows += listed
        elif any(re.fullmatch(r"[\d\s.,]+", str(cell.value)) for cell in sheet.cells.values()):
            rows.append((f"sheet {sheet.title}", f"it has figures, but {NO_HEADER}"))
    if not has_a_list:
        raise InputError(f"{path}: {NO_HEADER}")
    return DutyRows(lambda: iter(rows), False)


def _sheet_lines(sheet: Sheet, prefix: str) -> Iterator[Line]:
    """A value that is merged down holds for each of its rows."""
    cells = dict(sheet.cells)
    for (row, col), (last_row, _) in sheet.merged.items():
        cells |= {(below, col): cells[row, col] for below in range(row, last_row + 1) if (row, col) in cells}
    for row, places in groupby(sorted(cells), key=lambda place: place[0]):
        filled = {col: _value(cells[row, col]) for _, col in places}
        yield f"{prefix}row {row}", [filled.get(col) for col in range(1, max(filled) + 1)]


def _value(cell: SheetCell) -> object:
    """A formula that was never calculated stays as text, to be refused rather than taken for a blank."""
    if cell.number is None:
        return cell.value
    return Measured(cell.number, cell.unit) if cell.unit else cell.value


def _records(path: Path, data: object) -> DutyRows:
    """One mapping, a list of them, or a mapping with a list under `duties` and fields that they all share."""
    shared: dict[object, object] = {}
    if isinstance(data, dict):
        key = next((key for key in data if str(key).strip().lower() in ("duties", "units")), None)
        if key is None:
            single: list[Row] = [("", list(data.items()))] if data else []
            return DutyRows(lambda: iter(single), True, is_single=True)
        data, shared = data[key], {name: value for name, value in data.items() if name != key}
    if not isinstance(data, list):
        raise InputError(f"{path}: expected `field: value` pairs, or a list of them")

    def row(item: object) -> Row:
        if not isinstance(item, dict):
            return "", "expected `field: value` pairs"
        own = set(map(field_name, item)) - {None}
        return "", [*((key, value) for key, value in shared.items() if field_name(key) not in own), *item.items()]

    return DutyRows(lambda: map(row, data), True)


def _unique(path: Path, pairs: Sequence[tuple[Any, Any]]) -> dict[Any, Any]:
    unique = {}
    for key, value in pairs:
        if key in unique:
            raise InputError(f"{path}: `{key}` is given twice for one duty")
        unique[key] = value
    return unique


def _json(path: Path, text: str) -> object:
    """Several values in a row, as in JSON Lines, are a list."""
    from gearhouse.pipelines.parsing.yaml_files import as_typed

    decoder = json.JSONDecoder(object_pairs_hook=lambda pairs: _unique(path, pairs), parse_constant=str)
    values, at, text = [], 0, as_typed(text)
    try:
        while (start := re.compile(r"\S").search(text, at)) is not None:
            value, at = decoder.raw_decode(text, start.start())
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: this is not JSON ({error.msg})") from error
    except RecursionError:
        raise InputError(f"{path}: it is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"{path}: {str(error).partition(':')[0]}") from error
    return values[0] if len(values) == 1 else values
