"""Makes rows of values from the text that was found for each field, whether it was found by columns or by labels."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import cache
from itertools import product

from gearhouse.warehouse.fields import SUBJECTS, Field

from ..parsing import patterns, units
from ..recipes.entries import TableSpec
from .column_roles import Found, main_fields
from .facts import Problem, Source, Value
from .read_field import FieldReader, Lines
from .read_value import converted
from .source_tables import Row, SourceTable

_HELPER = Field("helper", "text", "key", "")
Place = tuple[Row, int]  # the cells of the figure's column, and its own place among them


class RecordBuilder:
    def __init__(self, spec: TableSpec, lines: Lines, table: SourceTable) -> None:
        self.spec, self.subject = spec, SUBJECTS[spec.view]
        self.mains = main_fields(spec)
        keys = (key for key in self.subject.keys if key.name in spec.fields)
        self.needed_keys = [key.name for key in keys if key.required or not spec.fields[key.name].optional]
        self.readers = {
            name: FieldReader(lines, self.subject.fields.get(name, _HELPER), field, spec.decimal or "")
            for name, field in spec.fields.items()
        }
        # Helpers and the unit come first: other fields are read with them.
        self.order = sorted(spec.fields, key=lambda name: (not name.startswith("_"), name != "unit"))
        self.constant = Source("", table.page, table.bbox, "recipe")
        self.has_accent = any(field.accent for field in spec.fields.values())
        self._standard_unit = cache(_standard_unit)

    def rows(
        self, found: Mapping[str, Found | None], lines: Mapping[str, Hashable], place: Place | None = None
    ) -> list[dict[str, Value]]:
        """One row, or several where a cell lists several names or ratios. `lines` has each field's column or row."""
        return [row for values in self.values(found, lines, place) if (row := self._finish(values, found))]

    def values(
        self, found: Mapping[str, Found | None], lines: Mapping[str, Hashable], place: Place | None = None
    ) -> list[dict[str, Value]]:
        """The same for the fields in `found` alone, with no word about what is lacking."""
        rows: list[dict[str, Value]] = [{}]
        for name in (name for name in self.order if name in found):
            line = lines.get(name)
            if self.spec.fields[name].helpers or name == "value":
                pairs = [(row, value) for row in rows for value in self._read(name, found[name], line, row, place)]
            else:
                pairs = list(product(rows, self._read(name, found[name], line, {}, place)))
            if len(pairs) == 1:
                rows[0][name] = pairs[0][1]
            elif pairs:
                rows = [row | {name: value} for row, value in pairs]
        if "n1_rpm" in found and self.spec.fields["n1_rpm"].times == "ratio":
            rows = list(map(_with_input_speed, rows))
        return rows

    def _finish(self, row: dict[str, Value], found: Mapping[str, Found | None]) -> dict[str, Value] | None:
        values = {name: value for name, value in row.items() if not name.startswith("_")}
        if not values.keys() & self.mains:
            if any(found[name] for name in self.mains):
                return None
            where = next((value.source for value in reversed(values.values()) if value.source.table_id), self.constant)
            lacking = Problem("missing", f"the row has figures, but no {' or '.join(self.mains)}")
            values[self.mains[0]] = Value(replace(where, text="", table_id=None), "", problem=lacking)
        anchor = next(values[name].source for name in self.mains if name in values)
        for name in self.needed_keys:
            if name not in values:
                values[name] = missing(name, anchor)
        if "unit" in values:
            values["unit"] = self._standard_unit(values["unit"])
        return values

    def _read(
        self, name: str, found: Found | None, line: Hashable, row: dict[str, Value], place: Place | None
    ) -> list[Value]:
        spec, reader = self.spec.fields[name], self.readers[name]
        unit = row["unit"].value if name == "value" and "unit" in row else None
        scale = units.standard(unit)[1] if isinstance(unit, str) else 1.0
        helpers = tuple(row.get(helper) for helper in spec.helpers) if spec.template else ()
        if spec.value:
            return [value for text in spec.value for value in reader.read(self.constant, text, None, scale, helpers)]
        if found is None and helpers and not spec.has_a_place:
            found = next(((helper.source, helper.text) for helper in helpers if helper), None)
        if None in helpers and any(
            not helper and not self.spec.fields[n].optional for helper, n in zip(helpers, spec.helpers, strict=False)
        ):
            found = None
        values = reader.read(*found, line, scale, helpers) if found else []
        if spec.accent and len(values) > 1 and place:
            return _by_accent(values, *place)
        if not values and spec.default:
            return [reader.default(self.constant, scale)]
        return values


def missing(name: str, anchor: Source) -> Value:
    lacking = Problem("missing", f"nothing says which {name} this figure is for")
    return Value(replace(anchor, text="", table_id=None), "", problem=lacking)


def _standard_unit(printed: Value) -> Value:
    return replace(printed, value=units.standard(printed.value)[0]) if isinstance(printed.value, str) else printed


def _by_accent(values: list[Value], column: Row, index: int) -> list[Value]:
    rules = [at for at, cell in enumerate(column) if cell and cell.accent]
    if len(values) != 2 or len(rules) != 1:
        doubt = f"'{patterns.flat(values[0].source.text)}' names several, and no single coloured rule parts them"
        return [replace(values[0], value=None, problem=Problem("missing", doubt))]
    return [values[index >= rules[0]]]


def _with_input_speed(row: dict[str, Value]) -> dict[str, Value]:
    """The value that was read for `n1_rpm` is an output speed."""
    speed, ratio = row.get("n1_rpm"), row.get("ratio")
    if speed and ratio and isinstance(speed.value, float) and isinstance(ratio.value, float):
        return row | {"n1_rpm": replace(speed, value=converted(speed.value, ratio.value), also=(ratio.source,))}
    return {name: value for name, value in row.items() if name != "n1_rpm"}
