"""The cells of a panel that an entry's fields pick, by their labels or by their columns."""

import re
from collections import defaultdict
from collections.abc import Container
from functools import cache, lru_cache

from ..book.items import Item, Items, filled
from ..book.panel import Panel, Slot
from ..parsing import patterns, units
from ..recipes.entries import TableSpec
from ..recipes.field_specs import Columns, FieldSpec

Picked = dict[Slot, bool]  # for each place, whether it serves its column; else it serves its row

_IGNORED = re.compile(r"[\s\[\](){}*#,;:]")
_UNIT_AT_THE_END = re.compile(r"(.+?)\s*(?:[\[(]([^\[(]+)[\])]|[\s,/]\s*(\S+))", re.DOTALL)


class Picks:
    def __init__(self, panel: Panel, spec: TableSpec, used: Container[Item]) -> None:
        self.panel, self.spec = panel, spec
        known = spec.subject.fields
        self.keys = [name for name in spec.fields if name not in known or known[name].role == "key"]
        self.mains = [name for name in spec.mains if name in spec.fields]
        self.stubs = panel.stubs if spec.names_labels else []
        self.set_aside = {slot for columns in spec.ignore for slot in pick(panel, columns)}
        self.cells: dict[str, Picked] = {}
        self.serving: dict[tuple[str, bool, int], list[Slot]] = defaultdict(list)  # by the column or row they serve
        for name, field in sorted(spec.fields.items(), key=lambda pair: pair[1].rest):
            if field.reads_columns:
                self._add(name, field, used if spec.names_labels else ())
        # The fields whose cells each make a row, the fullest first. A main field may also stand in a header.
        self.leaders = sorted(filter(self.cells.__contains__, self.mains), key=lambda name: -len(self.cells[name]))
        if not self.leaders and spec.view != "specifications":
            self.leaders = [max(self.cells, key=lambda name: len(self.cells[name]))]
        self.lines = cache(self._lines)

    def _add(self, name: str, field: FieldSpec, used: Container[Item]) -> None:
        panel, known = self.panel, self.spec.subject.fields
        picked = pick(panel, field, fills=bool(field.fill))
        barred = set(self.set_aside)
        if field.rest or name in self.mains:
            barred.update(filter(panel.is_in_header, picked))
        in_stubs = {slot for slot in picked if slot[1] in self.stubs}
        if field.rest:
            named = (pick(panel, it) for picks in (self.spec.specifications or {}).values() for it in picks)
            barred.update(
                *self.cells.values(), *named, (slot for slot in picked if panel.grid[slot[0]][slot[1]] in used)
            )
            if len(panel.stubs) < panel.width and not field.label and self.spec.view != "dimensions":
                barred.update(in_stubs)
        takes_words = name not in known or known[name].kind in ("text", "band", "dimension")
        if not (takes_words or field.pattern or field.each or field.map):  # a stub is no figure, under whichever label
            barred.update((row, col) for row, col in in_stubs if (item := panel.grid[row][col]) and item.is_word)
        self.cells[name] = {slot: serves_column for slot, serves_column in picked.items() if slot not in barred}
        for slot, serves_column in self.cells[name].items():
            self.serving[name, serves_column, slot[1] if serves_column else slot[0]].append(slot)

    def _lines(self, name: str, are_rows: bool, header: tuple[int, ...]) -> tuple[int, ...]:
        """A field's rows, or its columns under one header. A pattern picks a column even if that is empty."""
        field = self.spec.fields[name]
        if field.picks_by_pattern and not (field.label or field.rest or are_rows):
            return tuple(sorted(columns_of(self.panel, field) - {col for _, col in self.set_aside}))
        slots = [slot for slot, serves_column in self.cells[name].items() if serves_column == are_rows]
        slots = [slot for slot in slots if are_rows or self.panel.header_rows[slot[0]] == header]
        return tuple(sorted({slot[0] if are_rows else slot[1] for slot in slots}))

    def goes_by_columns(self, name: str) -> bool:
        """Whether a field's cells are whole columns, rather than those under or beside a label."""
        return self.spec.insists_on_column(name) or self.panel.is_as_printed

    def figure_columns(self, row: int) -> tuple[int, ...]:
        """The columns that each make a row of a line of the table."""
        return self.lines(self.leaders[0], False, self.panel.header_rows[row]) if self.leaders else ()

    def shared_column(self) -> str | None:
        """Says so if the patterns of two numbers fit one column."""
        known, header = self.spec.subject.fields, self.panel.header_rows[self.panel.body[0]]
        readers: dict[int, str] = {}
        for name, field in self.spec.fields.items():
            is_a_number = name in known and known[name].kind != "text"
            if self.spec.insists_on_column(name) and is_a_number and not (field.pattern or field.each or field.map):
                for col in self.lines(name, False, header):
                    if (other := readers.setdefault(col, name)) != name:
                        return f"the column '{patterns.flat(self.panel.header_texts[col])}' fits `{other}` and `{name}`"
        return None


def _squeezed(text: str) -> str:
    return _IGNORED.sub("", patterns.flat(text)).casefold()


@lru_cache(maxsize=4096)
def _as_pattern(label: str) -> re.Pattern[str]:
    wild = {"*": ".*", "#": r"\d[\d.]*"}
    return re.compile("".join(wild.get(part) or re.escape(_squeezed(part)) for part in re.split(r"([*#])", label)))


@lru_cache(maxsize=65536)
def _spellings(text: str) -> tuple[str, ...]:
    match = _UNIT_AT_THE_END.fullmatch(text)
    return (
        (_squeezed(text), _squeezed(match[1])) if match and units.is_unit(match[2] or match[3]) else (_squeezed(text),)
    )


@lru_cache(maxsize=262144)
def says(text: str, label: str) -> bool:
    """Whether a cell's whole text is a label, apart from case, spacing, brackets and a unit at its end."""
    return any(map(_as_pattern(label).fullmatch, _spellings(text)))


def has_label(panel: Panel, label: str) -> bool:
    return any(says(text, label) for text in panel.label_texts)


def pick(panel: Panel, wanted: Columns, fills: bool = False) -> Picked:
    """With `fills`, the empty places of a picked column count too, since a block's label may govern them."""
    if not all(has_label(panel, label) for label in wanted.label):
        return {}
    key = repr([fills, *(getattr(wanted, name) for name in Columns.model_fields)])
    if key not in panel.picks:
        panel.picks[key] = _pick(panel, wanted, fills)
    return panel.picks[key]


def _pick(panel: Panel, wanted: Columns, fills: bool) -> Picked:
    columns = columns_of(panel, wanted)
    slots = (
        panel.slots + [(row, col) for row in panel.body for col in columns if not panel.grid[row][col]]
        if fills
        else panel.slots
    )
    bearers = [{item for item in panel.labels if says(item.text, label)} for label in wanted.label]
    picked: Picked = {}
    for slot in (slot for slot in slots if slot[1] in columns):
        item, in_header = panel.grid[slot[0]][slot[1]], panel.is_in_header(slot)
        if in_header and not (bearers and item and (item.is_figure or wanted.along)):
            continue
        above, beside = panel.above(slot), panel.beside(slot)
        may_be_above = wanted.along == "header" if in_header else wanted.along in (None, "column")
        is_above = may_be_above and (not bearers or not bearers[0].isdisjoint(above[:1] if in_header else above))
        is_beside = bool(bearers and item) and wanted.along in (None, "row") and not bearers[0].isdisjoint(beside)
        has_all = (is_above or is_beside) and all(not each.isdisjoint(above + beside) for each in bearers[1:])
        if has_all and not (wanted.unless and _any_matches(wanted.unless, above + beside)):
            picked[slot] = in_header or not is_above
    return picked


def columns_of(panel: Panel, wanted: Columns) -> set[int]:
    """Those that `position`, `column` and `cells` leave."""
    columns = set(range(panel.width))
    if wanted.position:
        columns &= {place - 1 if place > 0 else panel.width + place for place in wanted.position}
    for pattern in wanted.column:
        columns = {col for col in columns if any(patterns.matches(pattern, it) for it in panel.header_spellings[col])}
    if wanted.unless and not wanted.label:
        columns = {col for col in columns if not patterns.matches(wanted.unless, panel.header_texts[col])}
    if wanted.cells:
        rows = [
            each.grid[row] for each in panel.with_what_it_continues() if each.width == panel.width for row in each.body
        ]
        columns = {col for col in columns if _mostly(wanted.cells, [row[col] for row in rows])}
    # A column that only repeats its neighbour's merged cells is the same column.
    return {col for col in columns if not (col - 1 in columns and col in panel.spare_columns)}


def _mostly(pattern: str, column: Items) -> bool:
    texts = [item.text for item in filled(column) if not item.is_blank]
    return 2 * sum(patterns.matches(pattern, text) for text in texts) > len(texts)


def _any_matches(pattern: str, labels: tuple[Item, ...]) -> bool:
    return any(patterns.matches(pattern, label.text) for label in labels)
