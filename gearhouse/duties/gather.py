"""Duties as people write them, turned into the plain text that the selection macros take."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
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

DutySource = str | PathLike[str] | Iterable[Mapping[str, object]] | None
OnGuess = Callable[[str], None] | None  # is told of each `4.000` that was read as 4 and could be 4000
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
    guesses: tuple[str, ...] = ()  # for each figure whose point could be a thousands mark, what to ask

    def with_fields(self, fields: Mapping[str, str]) -> Duty:
        return self._replace(fields={**self.fields, **fields})

    def __str__(self) -> str:
        details = ", ".join(filter(None, (self.name, self.place)))
        return f"duty {self.number}" + (f" ({details})" if details else "")


class _Marks(NamedTuple):
    """How to read the `1.450` of one field."""

    decimal: str  # the mark that the file's other figures prove
    points: bool  # failing that, its format has decimal points
    guesses: list[str]  # gathers the figures that only the format has settled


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


def gather_duties(source: DutySource, overrides: Mapping[str, object], on_guess: OnGuess = None) -> DutyList:
    stream = stream_duties(source, overrides, on_guess)
    return DutyList(list(stream.duties), stream.is_single)


def stream_duties(source: DutySource, overrides: Mapping[str, object], on_guess: OnGuess = None) -> DutyStream:
    """The duties of a file, of mappings or a data frame, or of `overrides` alone. `overrides` hold for each."""
    given = _duty(1, "", list(overrides.items()), "", True)
    if given.problem:
        raise InputError(given.problem)
    _tell_guesses(given, "", on_guess)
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

    def completed(duty: Duty) -> Duty:
        _tell_guesses(duty, f"{source}: " if is_single else f"{source}, {duty}: ", on_guess)
        return duty.with_fields(given.fields)

    return DutyStream(map(completed, duties), is_single, length)


def _tell_guesses(duty: Duty, place: str, on_guess: OnGuess) -> None:
    for guess in duty.guesses:
        if on_guess:
            on_guess(place + guess)


def _pairs(row: object) -> list[tuple[object, object]] | str:
    return list(row.items()) if isinstance(row, Mapping) else "expected `field: value` pairs"


def _duty(number: int, place: str, cells: Sequence[tuple[object, object]] | str, decimal: str, points: bool) -> Duty:
    if isinstance(cells, str):
        return Duty(number, {}, None, place, cells)
    fields: dict[str, str] = {}
    labels: dict[str, str] = {}
    guesses: dict[str, list[str]] = {}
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
            marks = _Marks(decimal, points, guesses.setdefault(name, []))
            try:
                fields[name] = _text(DUTY_FIELDS[name], with_its_unit(key, value), marks)
            except ValueError as error:
                problems.append(f"{name}: {error}")
    label = next((labels[name] for name in LABELS if name in labels), None)
    asked = (f"{name}: {it}" for name, found in guesses.items() for it in found if not _is_looked_up(name, fields))
    return Duty(number, fields, label, place, "; ".join(problems) or None, tuple(asked))


def _is_looked_up(name: str, fields: Mapping[str, str]) -> bool:
    """The ratio or motor of a catalogue's model is found among that model's own, which settles its point."""
    is_in_a_catalog = "model" in fields and all(DUTY_FIELDS[other].scope != "sheet" for other in fields)
    return is_in_a_catalog and DUTY_FIELDS[name].scope == "name"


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


def _text(field: DutyField, value: object, marks: _Marks) -> str:
    if field.kind in LIST_KEYS:
        return _list_text(field, value, marks)
    if isinstance(value, list | tuple | dict) and not isinstance(value, Measured):
        raise ValueError(f"a list is not allowed; expected {field.allowed}")
    if field.kind in ("number", "count"):
        return _number(field.name, value, marks, field.allowed)
    words = _words(value)
    if field.kind == "flag":
        return "true" if words.lower() in _YES else "false" if words.lower() in _NO else words
    return re.sub(r"(?<=\w)[ -](?=\w)", "_", words) if field.kind == "choice" else words


def _number(name: str, value: object, marks: _Marks, allowed: str = "a number") -> str:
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
        unit = number.suffix or unit
        if number.grouped is not None and not marks.decimal:
            question = numbers.two_readings(text) or f"{text} could have a decimal or a thousands mark"
            if not marks.points or "," in text:
                raise ValueError(question)
            if _is_in_range(name, number.grouped, unit):
                marks.guesses.append(question)
        text = f"{numbers.settle(number, text, marks.decimal or '.').value:.15g}"
    converted = in_own_unit(name, float(text), unit) if unit else None
    if unit and converted is None:
        raise ValueError(f"{text} {unit} is not allowed; expected {allowed}")
    return f"{converted:.15g}" if unit else text


def _is_in_range(name: str, figure: float, unit: str) -> bool:
    """Nobody means a service factor of 1250."""
    field = DUTY_FIELDS.get("duty_percent" if name == "time_percent" else name)
    figure = (in_own_unit(name, figure, unit) if unit else None) or figure
    return field is None or field.low <= figure <= (field.high or figure)


def _list_text(field: DutyField, value: object, marks: _Marks) -> str:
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
        texts = (f"{key}: {_number(key, figure, marks)}" for key, figure in pairs if not _is_blank(figure))
        structs.append("{" + ", ".join(texts) + "}")
    return "[" + ", ".join(structs) + "]"
