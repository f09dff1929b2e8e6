"""Makes a specification of every figure in a claimed panel that no field has read."""

import re
from collections.abc import Iterator
from dataclasses import replace

from gearhouse.extract.model import UNREADABLE
from gearhouse.warehouse.fields import SPECIFICATION_NAMES, SUBJECTS, Field

from ..book.items import Item
from ..book.panel import Panel, Slot
from ..book.source_tables import Source
from ..parsing import numbers, patterns, units
from ..recipes.field_specs import FieldSpec
from .facts import Record, Value, Values
from .pick_cells import pick
from .read_panel import PanelReader
from .values.build_records import missing
from .values.read_value import read_value

_SUBJECT = SUBJECTS["specifications"]
_KEYS = ("model", "variant", "ratio", "n1_rpm")
_OF_A_GEARMOTOR = {"power_kw": "kW", "n2_rpm": "rpm"}  # its other keys, which go into the variant
LONGEST_KEY = 4  # words; a longer label says more than the key that it holds
_LIMIT_SIGN = re.compile(r"^[<≤>≥~≈=±]+ ?")
_BRACKETED = re.compile(r"[\[(]([^\[(]+)[\])]|([^\s,]+)$")


def keep_the_rest(readers: dict[Panel, list[PanelReader]]) -> Iterator[Record]:
    """Of a panel's entries, the first that has `specifications` keeps what they all leave."""
    seen: dict[tuple[object, ...], list[str]] = {}
    for own in readers.values():
        if keeper := next((reader for reader in own if reader.spec.specifications is not None), None):
            yield from _Specifier(keeper, seen).records({slot for reader in own for slot in reader.picks.set_aside})


class _Specifier:
    """`seen` holds the texts that each key and label have had, since a table may print one label twice."""

    def __init__(self, reader: PanelReader, seen: dict[tuple[object, ...], list[str]]) -> None:
        self.reader, self.panel, self.seen = reader, reader.panel, seen
        spec = reader.spec
        self.named = {
            slot: (name, field, serves_column)
            for name, fields in (spec.specifications or {}).items()
            for field in fields
            for slot, serves_column in pick(self.panel, field).items()
        }
        known = spec.subject.fields
        self.key_names = [
            name for name in spec.fields if name.startswith("_") or (name in _KEYS and known[name].kind != "band")
        ]
        self.conditions = [name for name in _OF_A_GEARMOTOR if spec.view == "gearmotors" and name in spec.fields]
        self.mark = spec.decimal or reader.decimal_mark
        by_row = [serves for name in reader.picks.mains for serves in reader.picks.cells.get(name, {}).values()]
        by_row += [serves for _, _, serves in self.named.values()]
        symbol = spec.fields.get("symbol") or spec.fields.get("mounting")
        self.stubs_are_labels = (
            any(by_row) or bool(symbol and symbol.stub) or spec.view in ("specifications", "factors")
        )

    def records(self, set_aside: set[Slot]) -> Iterator[Record]:
        panel, used = self.panel, self.reader.used
        left = [
            slot for slot in panel.slots if not (panel.is_in_header(slot) or slot in set_aside) and self._is_left(slot)
        ]
        keyed = [(slot, self._keys(slot)) for slot in left]
        for slot, rows in [(slot, rows) for slot, rows in keyed if panel[slot] not in used]:
            for keys in rows:
                values = self.reader.checks.marked_specification(self._values(slot, keys), slot)
                yield Record(_SUBJECT, self.reader.name, self.reader.number, panel.page, values)
        used.update(panel[slot] for slot in left)

    def _is_left(self, slot: Slot) -> bool:
        item = self.panel[slot]
        picks = self.reader.picks
        is_key = any(slot in picks.cells.get(name, ()) for name in picks.keys)
        if item in self.reader.used or is_key or self.reader.skips(slot[0]):
            return False
        is_label = (
            self.stubs_are_labels and slot[1] in self.panel.stubs and item.is_word and slot[1] < self.panel.width - 1
        )
        return (numbers.has_digit(item.text) or UNREADABLE in item.text) and not is_label

    def _keys(self, slot: Slot) -> list[Values]:
        """A figure that stands under no model, as in a column beside a matrix, holds for each model of its row."""
        rows = self.reader.read(self.key_names + self.conditions, slot)
        if any("model" in row for row in rows):
            return rows
        naming = [name for name in self.key_names if name == "model" or name.startswith("_")]
        others = (row for col in range(self.panel.width) for row in self.reader.read(naming, (slot[0], col)))
        models = {row["model"].value: row["model"] for row in others if "model" in row}
        return [
            row | {"model": model}
            for row in rows
            for model in models.values() or [missing("model", self.panel[slot].source)]
        ]

    def _values(self, slot: Slot, keys: Values) -> Values:
        item, constant = self.panel[slot], self.reader.builder.constant
        values = {
            name: value for name, value in keys.items() if name in _KEYS and (name == "model" or not value.problem)
        }
        values |= {name: _settled(value, self.mark) for name, value in values.items() if value.grouped is not None}
        stated = {unit: keys[name].value for name, unit in _OF_A_GEARMOTOR.items() if name in keys and keys[name].value}
        if stated:
            own = [str(values["variant"].value)] if "variant" in values else []
            values["variant"] = _stated(constant, ", ".join([*own, *(f"{it:g} {unit}" for unit, it in stated.items())]))

        key_sources = {source for value in keys.values() for source in (value.source, *value.also)}
        labels = [
            *reversed(self.panel.above(slot)),
            *(reversed(self.panel.beside(slot)) if self.stubs_are_labels else ()),
        ]
        name, field, _ = self.named.get(slot, ("", None, False))
        texts = [
            it.text
            for it in labels
            if it.source not in key_sources or not labels[1:] or len(it.text.split()) > LONGEST_KEY
        ]
        values["text"] = read_value(_SUBJECT.fields["text"], item.source, item.text)
        figure, unit = self._named_figure(item, name, field, labels) if field else self._printed_figure(item, labels)
        if name and figure:
            values["name"] = _stated(constant, name)
        if figure:
            values |= {"value": figure, **({"unit": _stated(constant, unit)} if unit else {})}
        label = patterns.flat(" ".join(texts)) or f"column {slot[1] + 1}"
        printed = self.seen.setdefault((*(values[key].value if key in values else None for key in _KEYS), label), [])
        printed += [item.text] * (item.text not in printed)
        values["label"] = _stated(
            constant, label if (place := printed.index(item.text)) == 0 else f"{label} ({place + 1})"
        )
        return values

    def _named_figure(self, item: Item, name: str, field: FieldSpec, labels: list[Item]) -> tuple[Value | None, str]:
        unit = SPECIFICATION_NAMES[name][0]
        printed = (factor for label in reversed(labels) for factor in units.in_header(label.text, unit))
        scale = (units.factor(field.unit, unit) if field.unit else next(printed, None)) or 1.0
        scale *= field.times if isinstance(field.times, float) else 1.0
        text = next(iter(patterns.captures(field.pattern, item.text)), "") if field.pattern else item.text
        return self._figure(item.source, text, unit, scale), "" if unit == "1" else unit

    def _printed_figure(self, item: Item, labels: list[Item]) -> tuple[Value | None, str]:
        try:
            suffix = numbers.read_number(_LIMIT_SIGN.sub("", item.text)).suffix
        except numbers.UnreadableError:
            return None, ""
        if suffix and not units.is_unit(suffix):
            return None, ""
        found = (
            part
            for label in reversed(labels)
            for match in _BRACKETED.findall(patterns.flat(label.text))
            for part in match
        )
        unit = suffix or next(
            (part for part in found if part and units.is_unit(part) and (len(part) > 1 or part in "N%")), ""
        )
        return self._figure(item.source, numbers.tidy(item.text).removesuffix(suffix), "", 1.0), unit

    def _figure(self, source: Source, text: str, unit: str, scale: float) -> Value | None:
        """None unless it is one number beyond doubt. The text is kept either way."""
        value = read_value(
            Field("value", "number", "side", "", unit), source, _LIMIT_SIGN.sub("", text), scale, self.mark
        )
        return None if value.problem or value.grouped is not None else value


def _stated(constant: Source, text: str) -> Value:
    return Value(constant, text, text)


def _settled(value: Value, mark: str) -> Value:
    return replace(value, value=value.value if mark and mark in value.text else value.grouped, grouped=None)
