"""Reads one field of one table: picks from the text, translates it, and knows its line's unit and decimal mark."""

from dataclasses import replace
from functools import cache

from gearhouse.warehouse.fields import Field

from ...book.items import Item, filled
from ...book.source_tables import Source
from ...parsing import numbers, patterns, units
from ..facts import Place, Problem, Value
from ..pick_cells import Picks
from .read_value import read_value


class FieldReader:
    def __init__(self, picks: Picks, name: str, field: Field) -> None:
        self.picks, self.name, self.field = picks, name, field
        self.spec, self.decimal = picks.spec.fields[name], picks.spec.decimal or ""
        self.read = cache(self._read)
        self.default = cache(self._default)
        self._pieces_of = cache(self._pieces)
        self._column_scale = cache(self._scale_in_header)
        self._column_mark = cache(self._mark_in_column)

    def _read(self, place: Place, scale: float, helpers: tuple[Value | None, ...]) -> list[Value]:
        """No value for a blank, several for `each`."""
        source, text = place.source, place.text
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
        unit = self._column_scale(place.labels)
        if isinstance(unit, Problem):
            return [Value(source, piece, problem=unit, also=also) for piece in pieces]
        scale *= self.spec.times if isinstance(self.spec.times, float) else 1.0
        values = [read_value(self.field, source, piece, scale * unit, self._mark(piece, place)) for piece in pieces]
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

    def _scale_in_header(self, labels: tuple[Item, ...]) -> float | Problem:
        stated = units.factor(self.spec.unit, self.field.unit) if self.spec.unit else None
        if self.field.kind not in ("number", "band"):
            return stated or 1.0
        for label in (item.text for item in labels):
            printed = units.in_header(label, self.field.unit)
            if stated in printed or (stated is None and len(printed) == 1):
                return stated or printed[0]
            if printed:
                doubt = f"not the recipe's {self.spec.unit}" if stated else "several; give the field a `unit`"
                return Problem("unit", f"the unit in the header '{patterns.flat(label)}' is {doubt}")
        return stated or 1.0

    def _mark(self, text: str, place: Place) -> str:
        if self.decimal or self.field.kind == "text":
            return self.decimal
        if self.spec.value:
            return "."
        # The figures under one label are alike, wherever they stand. Those of an entry with no labels go by columns.
        col = None if self.picks.spec.names_labels else place.col
        mark, is_large = ("", False) if place.col is None else self._column_mark(col)
        is_a_speed = self.field.name == "n1_rpm" and not self.spec.times
        if not mark and (is_large or is_a_speed):  # among 850 and 980, `1,450` is no 1.45
            return "." if "," in text else ","
        return mark

    def _mark_in_column(self, col: int | None) -> tuple[str, bool]:
        grid = self.picks.panel.grid
        texts = [
            it.text for it in filled([grid[row][at] for row, at in self.picks.cells[self.name] if col in (None, at)])
        ]
        whole = [int(text) for text in texts if text.isascii() and text.isdigit()]
        return numbers.decimal_mark(texts), bool(whole) and min(whole) >= 10 and max(whole) >= 100
