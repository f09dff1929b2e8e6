"""Reads one field of one table: picks from the text, translates it, and knows its line's unit and decimal mark."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cache
from typing import Any, Protocol

from gearhouse.warehouse.fields import Field

from ..parsing import numbers, patterns, units
from ..recipes.field_specs import FieldSpec
from .facts import Problem, Source, Value
from .read_value import read_value


class Lines(Protocol):
    """The columns or rows that a field is read from. A line is named by whatever its owner chooses."""

    def labels(self, line: Any) -> list[str]:
        """Those that may give the line's unit, nearest first."""

    def texts(self, line: Any) -> list[str]:
        """The cells that show the line's decimal mark."""


class FieldReader:
    def __init__(self, lines: Lines, field: Field, spec: FieldSpec, decimal: str) -> None:
        self.lines, self.field, self.spec, self.decimal = lines, field, spec, decimal
        self.read = cache(self._read)
        self.default = cache(self._default)
        self._pieces_of = cache(self._pieces)
        self._column_scale = cache(self._scale_in_header)
        self._column_mark = cache(self._mark_in_column)

    def _read(
        self,
        source: Source,
        text: str,
        line: Hashable | None,
        scale: float = 1.0,
        helpers: tuple[Value | None, ...] = (),
    ) -> list[Value]:
        """No value for a blank, several for `each`."""
        also = tuple(cell for helper in helpers if helper for cell in (helper.source, *helper.also))
        if broken := next((helper for helper in helpers if helper and helper.problem), None):
            return [replace(broken, value=None)]
        pieces = self._pieces_of(text)
        if isinstance(pieces, Problem):
            return [Value(source, text, problem=pieces, also=also)]
        if self.spec.template:
            words = [helper.value if helper else "" for helper in helpers]
            named = dict(zip(self.spec.helpers, words, strict=True))
            pieces = [self.spec.template.format(piece, **named).strip() for piece in pieces]
        unit = self._column_scale(line)
        if isinstance(unit, Problem):
            return [Value(source, piece, problem=unit, also=also) for piece in pieces]
        scale *= self.spec.times if isinstance(self.spec.times, float) else 1.0
        values = [read_value(self.field, source, piece, scale * unit, self._mark(piece, line)) for piece in pieces]
        for value in values:
            value.also = also
        return values

    def _default(self, source: Source, scale: float) -> Value:
        return read_value(self.field, source, self.spec.default or "", scale, ".")

    def _pieces(self, text: str) -> list[str] | Problem:
        spec = self.spec
        translates = any(patterns.matches(pattern, text) for pattern in spec.map)
        if numbers.is_blank(text) and not translates:
            return []
        if numbers.is_on_request(text) and not translates and self.field.kind in ("number", "ratio"):
            return []
        pieces = [text]
        if picker := spec.each or spec.pattern:
            found = patterns.captures(picker, text)
            if not found and not (self.field.kind == "entry" and numbers.is_on_request(text)):
                unmatched = Problem("unreadable", f"'{patterns.flat(text)}' does not match '{picker}'")
                return [] if spec.optional or spec.default else unmatched
            pieces = (found if spec.each else found[:1]) or pieces
        if not spec.map:
            return pieces
        translated: list[str] = []
        for piece in pieces:
            meaning = next((texts for pattern, texts in spec.map.items() if patterns.matches(pattern, piece)), None)
            if meaning is None and self.field.kind == "text":
                unknown = f"'{patterns.flat(piece)}' is none of the words that the recipe knows for {self.field.name}"
                return [] if spec.optional or spec.default else Problem("unknown_label", unknown)
            translated += [piece] if meaning is None else meaning
        return translated

    def _scale_in_header(self, line: Hashable | None) -> float | Problem:
        stated = units.factor(self.spec.unit, self.field.unit) if self.spec.unit else None
        if line is None or self.field.kind not in ("number", "band"):
            return stated or 1.0
        for label in self.lines.labels(line):
            printed = units.in_header(label, self.field.unit)
            if stated in printed or (stated is None and len(printed) == 1):
                return stated or printed[0]
            if printed:
                doubt = f"not the recipe's {self.spec.unit}" if stated else "several; give the field a `unit`"
                return Problem("unit", f"the unit in the header '{patterns.flat(label)}' is {doubt}")
        return stated or 1.0

    def _mark(self, text: str, line: Hashable | None) -> str:
        if self.decimal or self.field.kind == "text":
            return self.decimal
        if self.spec.value:
            return "."
        mark, is_large = self._column_mark(line) if line is not None else ("", False)
        if not mark and (
            is_large or (self.field.name == "n1_rpm" and not self.spec.times)
        ):  # among 850 and 980, `1,450` is no 1.45
            return "." if "," in text else ","
        return mark

    def _mark_in_column(self, line: Hashable) -> tuple[str, bool]:
        texts = self.lines.texts(line)
        whole = [int(text) for text in texts if text.isascii() and text.isdigit()]
        return numbers.decimal_mark(texts), bool(whole) and min(whole) >= 10 and max(whole) >= 100
