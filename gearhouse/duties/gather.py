"""Duties as people write them, turned into the plain text that the selection macros take."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from gearhouse.pipelines.parsing import numbers
from gearhouse.warehouse.duty_fields import DUTY_FIELDS, LIST_KEYS, DutyField
from gearhouse.warehouse.errors import InputError

from .field_names import LABELS, Measured, field_name, in_own_unit, no_such_field, squeezed, with_its_unit
from .files import read_rows

Source = str | PathLike[str] | Iterable[Mapping[str, object]] | None
BATCH = 500  # duties in one query: enough to make up for its planning, and few enough to show progress

_YES = {"true", "yes", "y", "1", "x", "on", "ja", "si", "sì", "sí", "oui", "wahr", "vero", "vrai", "verdadero"}
_NO = {"false", "no", "n", "0", "off", "nein", "non", "falsch", "falso", "faux"}
_PLAIN_NUMBER = re.compile(r"[-+]?(\d+|\d*\.(\d{1,2}|\d{4,})|\d+\.|[\d.]+[eE][-+]?\d+)")


class Duty(NamedTuple):
    number: int  # its place in the list, from 1
    fields: dict[str, str]
    name: str | None = None
    place: str = ""  # where it stands in its file, such as `line 5`
    problem: str | None = None  # why it cannot be read

    def with_fields(self, fields: Mapping[str, str]) -> Duty:
        return self._replace(fields={**self.fields, **fields})

    def __str__(self) -> str:
        details = ", ".join(filter(None, (self.name, self.place)))
        return f"duty {self.number}" + (f" ({details})" if details else "")


class DutyList(NamedTuple):
    duties: list[Duty]
    is_single: bool  # one duty as `field: value` lines, rather than a list


class DutyStream(NamedTuple):
    duties: Iterator[Duty]
    is_single: bool
    length: int

    def batches(self) -> Iterator[list[Duty]]:
        while batch := list(islice(self.duties, BATCH)):
            yield batch


def read_duties(path: str | PathLike[str]) -> DutyList:
    """A YAML, JSON, CSV or XLSX file. A row that cannot be read is there too, with its problem."""
    stream = _stream_file(Path(path))
    return DutyList(list(stream.duties), stream.is_single)


def _stream_file(path: Path) -> DutyStream:
    """The file is gone through twice. The first time finds its decimal mark, and any fault that spoils it all."""
    found, marks, length = read_rows(path), set(), 0
    for _, cells in found.rows():
        length += 1
        for key, value in () if isinstance(cells, str) else cells:
            name = field_name(key)
            if (
                isinstance(value, str)
                and not value.isdigit()
                and name in DUTY_FIELDS
                and DUTY_FIELDS[name].kind == "number"
            ):
                marks.add(numbers.decimal_mark([value]))
    if not length:
        raise InputError(f"{path}: it holds no duty")
    decimal = marks.pop() if len(marks := marks - {""}) == 1 else ""
    rows = enumerate(found.rows(), 1)
    duties = (_duty(number, place, cells, decimal, found.points_are_decimal) for number, (place, cells) in rows)
    return DutyStream(duties, found.is_single, length)


def gather_duties(source: Source, overrides: Mapping[str, object]) -> DutyList:
    stream = stream_duties(source, overrides)
    return DutyList(list(stream.duties), stream.is_single)


def stream_duties(source: Source, overrides: Mapping[str, object]) -> DutyStream:
    """The duties of a file, of mappings or a data frame, or of `overrides` alone. `overrides` hold for each."""
    given = _duty(1, "", list(overrides.items()), "", True)
    if given.problem:
        raise InputError(given.problem)
    if source is None:
        return DutyStream(iter([given]), True, 1)
    if isinstance(source, str | PathLike):
        duties, is_single, length = _stream_file(Path(source))
    else:
        is_single = isinstance(source, Mapping)
        rows: Any = [source] if is_single else source.to_dict("records") if hasattr(source, "to_dict") else list(source)
        duties, length = (_duty(at, "", _pairs(row), "", True) for at, row in enumerate(rows, 1)), len(rows)
    if is_single and (only := next(duties)):
        if only.problem:
            raise InputError(f"{source}: {only.problem}" if isinstance(source, str | PathLike) else only.problem)
        duties = iter([only])
    return DutyStream((duty.with_fields(given.fields) for duty in duties), is_single, length)


def _pairs(row: object) -> list[tuple[object, object]] | str:
    return list(row.items()) if isinstance(row, Mapping) else "expected `field: value` pairs"


def _duty(number: int, place: str, cells: Sequence[tuple[object, object]] | str, decimal: str, points: bool) -> Duty:
    if isinstance(cells, str):
        return Duty(number, {}, None, place, cells)
    fields: dict[str, str] = {}
    labels: dict[str, str] = {}
    problems = []
    for key, value in cells:
        name = field_name(key)
        if name is None:
            problems.append(no_such_field(key))
        elif name in fields:
            problems.append(f"{name}: it is given twice")
        elif name in LABELS and not _is_blank(value):
            labels[name] = _words(value)
        elif name in DUTY_FIELDS and not _is_blank(value):
            try:
                fields[name] = _text(DUTY_FIELDS[name], with_its_unit(key, value), decimal, points)
            except ValueError as error:
                problems.append(f"{name}: {error}")
    label = next((labels[name] for name in LABELS if name in labels), None)
    return Duty(number, fields, label, place, "; ".join(problems) or None)


def _is_blank(value: object) -> bool:
    """pandas marks a missing value with NaN or NA."""
    if isinstance(value, str):
        return numbers.is_blank(value) or value.strip().lower() in ("null", "~")
    return value is None or (not isinstance(value, list | tuple | dict) and str(value) in ("nan", "<NA>"))


def _words(value: object) -> str:
    if isinstance(value, Measured):
        return f"{value.unit}{_words(value.figure)}"
    if isinstance(value, list | tuple | dict):
        return "…"
    return " ".join(str(int(value) if isinstance(value, float) and value.is_integer() else value).split())


def _text(field: DutyField, value: object, decimal: str, points: bool) -> str:
    if field.kind in LIST_KEYS:
        return _list_text(field, value, decimal, points)
    if isinstance(value, list | tuple | dict) and not isinstance(value, Measured):
        raise ValueError(f"a list is not allowed; expected {field.allowed}")
    if field.kind in ("number", "count"):
        return _number(field.name, value, decimal, points, field.allowed)
    words = _words(value)
    if field.kind == "flag":
        return "true" if words.lower() in _YES else "false" if words.lower() in _NO else words
    return re.sub(r"(?<=\w)[ -](?=\w)", "_", words) if field.kind == "choice" else words


def _number(name: str, value: object, decimal: str, points: bool, allowed: str = "a number") -> str:
    """`decimal` is the mark that the file's other figures prove. `points`: its format settles that `1.450` is 1.45."""
    value, unit = value if isinstance(value, Measured) else (value, "")
    if isinstance(value, list | tuple | dict):
        raise ValueError(f"a list is not allowed; expected {allowed}")
    text = str(value).strip()
    if isinstance(value, Real) and not isinstance(value, bool):
        text = text if isinstance(value, int) else repr(float(value)).removesuffix(".0")
    elif not (text.isascii() and _PLAIN_NUMBER.fullmatch(text)):
        try:
            number = numbers.read_ratio(text) if name == "ratio" else numbers.read_number(text)
        except numbers.UnreadableError:
            raise ValueError(f"{text} is not allowed; expected {allowed}") from None
        number = numbers.settle(number, text, decimal or ("." if points and "," not in text else ""))
        if number.grouped is not None:
            raise ValueError(f"{text} could be {number.value:g} or {number.grouped:g}; write it as one of those")
        text, unit = f"{number.value:.15g}", number.suffix or unit
    converted = in_own_unit(name, float(text), unit) if unit else None
    if unit and converted is None:
        raise ValueError(f"{text} {unit} is not allowed; expected {allowed}")
    return f"{converted:.15g}" if unit else text


def _list_text(field: DutyField, value: object, decimal: str, points: bool) -> str:
    """A list of mappings, a list of lists, or the short form `50:1000 50:2000`, as a DuckDB list of structs."""
    keys = LIST_KEYS[field.kind]
    if isinstance(value, str):
        steps = re.split(r"[;|\s]+|,\s+|,(?=[\d.]+:)", re.sub(r"\s*:\s*", ":", value.strip()))
        value = [step for step in steps if step]
    if not isinstance(value, list | tuple):
        raise ValueError(f"expected {field.allowed}")
    structs = []
    for item in value:
        item = item.split(":") if isinstance(item, str) else item
        if isinstance(item, Mapping):
            named = {squeezed(key): figure for key, figure in item.items()}
            figures = [named.pop(squeezed(key), None) for key in keys]
            if named:
                raise ValueError(f"`{next(iter(named))}` is unknown; expected {field.allowed}")
        elif isinstance(item, list | tuple) and 2 <= len(item) <= len(keys):
            figures = list(item)
        else:
            raise ValueError(f"expected {field.allowed}, or steps written as {':'.join(keys[:2])}")
        pairs = zip(keys, figures, strict=False)
        texts = (f"{key}: {_number(key, figure, decimal, points)}" for key, figure in pairs if not _is_blank(figure))
        structs.append("{" + ", ".join(texts) + "}")
    return "[" + ", ".join(structs) + "]"
