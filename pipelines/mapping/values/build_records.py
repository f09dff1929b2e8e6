"""Makes rows of values from the text that was found for each field."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from gearhouse.warehouse.fields import Field

from ...book.panel import Panel, Slot
from ...book.source_tables import Source
from ...parsing import patterns, units
from ..facts import Place, Problem, Value, Values
from ..pick_cells import Picks
from .read_field import FieldReader
from .read_value import converted

_HELPER = Field("helper", "text", "key", "")


class RowBuilder:
    def __init__(self, picks: Picks) -> None:
        self.panel, self.spec, spec = picks.panel, picks.spec, picks.spec
        keys = (key for key in spec.subject.keys if key.name in spec.fields)
        self.needed_keys = [key.name for key in keys if key.required or not spec.fields[key.name].optional]
        self.readers = {name: FieldReader(picks, name, spec.subject.fields.get(name, _HELPER)) for name in spec.fields}
        # Helpers and the unit come first: other fields are read with them.
        self.order = sorted(spec.fields, key=lambda name: (not name.startswith("_"), name != "unit"))
        self.constant = Source("", self.panel.page, self.panel.table.bbox, "recipe")
        self._standard_unit = cache(_standard_unit)

    def rows(self, names: list[str], found: Mapping[str, Place], anchor: Slot, whole: bool) -> list[Values]:
        """One row, or several where a cell lists several names or ratios. A `whole` one says what it lacks."""
        rows: list[Values] = [{}]
        for name in (name for name in self.order if name in names):
            pairs = [(row, value) for row in rows for value in self._read(name, found.get(name), row, anchor)]
            if len(pairs) == 1:
                rows[0][name] = pairs[0][1]
            elif pairs:
                rows = [row | {name: value} for row, value in pairs]
        if "n1_rpm" in names and self.spec.fields["n1_rpm"].times == "ratio":
            rows = list(map(_with_input_speed, rows))
        return [values for row in rows if (values := self._finish(row, found))] if whole else rows

    def _finish(self, row: Values, found: Mapping[str, Place]) -> Values | None:
        values = {name: value for name, value in row.items() if not name.startswith("_")}
        if not values.keys() & self.spec.mains:
            if any(name in found or self.spec.fields[name].value for name in self.spec.mains):
                return None
            where = next((value.source for value in reversed(values.values()) if value.source.table_id), self.constant)
            lacking = Problem("missing", f"the row has figures, but no {' or '.join(self.spec.mains)}")
            values[self.spec.mains[0]] = Value(replace(where, text="", table_id=None), "", problem=lacking)
        anchor = next(values[name].source for name in self.spec.mains if name in values)
        for name in self.needed_keys:
            if name not in values:
                values[name] = missing(name, anchor)
        if "unit" in values:
            values["unit"] = self._standard_unit(values["unit"])
        return values

    def _read(self, name: str, found: Place | None, row: Values, anchor: Slot) -> list[Value]:
        spec, reader = self.spec.fields[name], self.readers[name]
        unit = row["unit"].value if name == "value" and "unit" in row else None
        scale = units.standard(unit)[1] if isinstance(unit, str) else 1.0
        helpers = tuple(row.get(helper) for helper in spec.helpers) if spec.template else ()
        if spec.value:
            return [value for text in spec.value for value in reader.read(Place(self.constant, text), scale, helpers)]
        if found is None and helpers and not spec.has_a_place:
            found = next((Place(helper.source, helper.text) for helper in helpers if helper), None)
        if None in helpers and any(
            not helper and not self.spec.fields[n].optional for helper, n in zip(helpers, spec.helpers, strict=False)
        ):
            found = None
        values = reader.read(found, scale, helpers) if found else []
        if spec.accent and len(values) > 1:
            return _by_accent(values, self.panel, anchor)
        if not values and spec.default:
            return [reader.default(self.constant, scale)]
        return values


def missing(name: str, anchor: Source) -> Value:
    lacking = Problem("missing", f"nothing says which {name} this figure is for")
    return Value(replace(anchor, text="", table_id=None), "", problem=lacking)


def _standard_unit(printed: Value) -> Value:
    return replace(printed, value=units.standard(printed.value)[0]) if isinstance(printed.value, str) else printed


def _by_accent(values: list[Value], panel: Panel, anchor: Slot) -> list[Value]:
    rules = [row for row in panel.body if (item := panel.grid[row][anchor[1]]) and item.source.accent]
    if len(values) != 2 or len(rules) != 1:
        doubt = f"'{patterns.flat(values[0].source.text)}' names several, and no single coloured rule parts them"
        return [replace(values[0], value=None, problem=Problem("missing", doubt))]
    return [values[anchor[0] >= rules[0]]]


def _with_input_speed(row: Values) -> Values:
    """The value that was read for `n1_rpm` is an output speed."""
    speed, ratio = row.get("n1_rpm"), row.get("ratio")
    if speed and ratio and isinstance(speed.value, float) and isinstance(ratio.value, float):
        return row | {"n1_rpm": replace(speed, value=converted(speed.value, ratio.value), also=(ratio.source,))}
    return {name: value for name, value in row.items() if name != "n1_rpm"}
