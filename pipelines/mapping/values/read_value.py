"""Turns a piece of printed text into the value of a field, or into the reason why it has none."""

import re

from gearhouse.extract.model import UNREADABLE
from gearhouse.warehouse.fields import Field

from ...book.source_tables import Source
from ...parsing import numbers, patterns, units
from ...parsing.numbers import Band, Number, UnreadableError
from ..facts import Problem, Value

_INCH = 25.4


def read_value(field: Field, source: Source, text: str, scale: float = 1.0, decimal: str = "") -> Value:
    value = Value(source, text, scale=scale, flag=source.flag)
    if UNREADABLE in source.text and _touches_unread_ink(text, source):
        value.problem = Problem("unread_ink", f"'{patterns.flat(source.text)}' has ink that could not be read, at �")
        return value
    try:
        if field.kind == "text":
            _read_words(field, value)
        elif field.kind == "band":
            low, high, bounds = numbers.read_band(text, decimal)
            value.value = Band(low and converted(low, scale), high and converted(high, scale), bounds)
        elif field.kind == "dimension":
            number, value.tolerance = numbers.read_dimension(text, inches=scale == _INCH)
            if number and number.suffix and not value.tolerance:  # among millimetres, `1/2"` is a thread
                number = number if scale == _INCH else None
            if number:
                _take(value, numbers.settle(number, text, decimal))
        elif field.kind == "entry" and numbers.is_on_request(text):
            value.consult = True
        else:  # horsepower comes in fractions
            is_in_hp = field.unit == "kW" and (scale != 1 or text.upper().endswith("HP"))
            number = numbers.read_ratio(text) if field.kind == "ratio" else numbers.read_number(text, is_in_hp)
            if number.suffix:
                value.scale = _scale_of(number.suffix, field, scale)
            _take(value, numbers.settle(number, text, decimal))
    except UnreadableError as error:
        value.problem = Problem("unreadable", f"'{patterns.flat(text)}' cannot be read as {field.name}: {error}")
    return value


def _touches_unread_ink(text: str, source: Source) -> bool:
    """A pattern may have taken `40` from `40�`, which could be 405."""
    printed, taken = patterns.flat(source.text), patterns.flat(text)
    return UNREADABLE in taken or taken + UNREADABLE in printed or UNREADABLE + taken in printed


def converted(figure: float, scale: float) -> float:
    """Twelve digits, so that 1.46 kN is 1460 N and not 1459.9999999999998."""
    return figure if scale == 1 else float(f"{figure * scale:.12g}")


def _take(value: Value, number: Number) -> None:
    value.value, value.step = converted(number.value, value.scale), number.step * value.scale
    value.grouped = number.grouped and converted(number.grouped, value.scale)


def _read_words(field: Field, value: Value) -> None:
    words = patterns.flat(value.text)
    if field.choices and words.lower() not in field.choices:
        raise UnreadableError(f"expected one of {', '.join(field.choices)}; the recipe's `map` can translate it")
    value.value = words.lower() if field.choices else words


def _scale_of(suffix: str, field: Field, scale: float) -> float:
    """A unit in the cell itself outranks the column's."""
    if (factor := units.factor(suffix, field.unit)) is not None:
        return factor
    if field.kind == "entry" and re.fullmatch(r"[^\W\d]+(/[^\W\d]+)?|%|°C", suffix) and len(suffix) > 1:
        return scale
    raise UnreadableError(f"'{suffix}' follows the number")
