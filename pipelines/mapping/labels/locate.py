"""For one figure, the text of each field that goes with it: in its labels, or in a cell of its row or column."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property
from typing import NamedTuple

from gearhouse.warehouse.fields import SUBJECTS

from ...parsing import patterns
from ...recipes.entries import TableSpec
from ...recipes.field_specs import FieldSpec
from ..column_roles import main_fields
from ..facts import Source
from ..match_tables import look_in
from ..unruled_blocks import unlabelled
from .items import Item, filled, source_of
from .panel import Panel, Slot
from .pick_cells import Picked, pick

LONGEST_CHAIN = 200  # of panels through which a caption is carried


class Place(NamedTuple):
    source: Source
    text: str
    item: Item | None = None
    labels: tuple[str, ...] = ()  # that may give its unit, nearest first


class Locator:
    def __init__(self, panel: Panel, spec: TableSpec, used: Iterable[Item] = ()) -> None:
        """`used` are the figures that other entries have read, which `rest` leaves alone."""
        self.panel, self.spec = panel, spec
        known = SUBJECTS[spec.view].fields
        self.keys = [name for name in spec.fields if name not in known or known[name].role == "key"]
        self.mains = [name for name in main_fields(spec) if name in spec.fields]
        self.set_aside = {slot for columns in spec.ignore for slot in pick(panel, columns)}
        self.picked: dict[str, Picked] = {}
        self._serving: dict[tuple[str, bool, int], list[Slot]] = defaultdict(list)
        for name, field in sorted(spec.fields.items(), key=lambda pair: pair[1].rest):
            if field.reads_columns:
                self._pick(name, field, set(used))
        self._known_lines: dict[tuple[str, bool, tuple[int, ...]], tuple[int, ...]] = {}
        self._own_keys = cache(self._keys_of_line)
        self._choose = cache(self._chosen_lines)
        self._around = cache(self._in_surroundings)
        self._nameless = cache(self._nameless_rows)
        self._facing = cache(self._facing_row)

    def _pick(self, name: str, field: FieldSpec, used: set[Item]) -> None:
        panel, known = self.panel, SUBJECTS[self.spec.view].fields
        picked = pick(panel, field, fills=bool(field.fill))
        barred = set(self.set_aside)
        if field.rest or name in self.mains:
            barred.update(slot for slot in picked if panel.is_in_header(slot))
        in_stubs = {slot for slot in picked if slot[1] in panel.stubs}
        if field.rest:
            named = (pick(panel, it) for picks in (self.spec.specifications or {}).values() for it in picks)
            barred.update(*self.picked.values(), *named, (slot for slot in picked if panel[slot] in used))
            barred.update(
                in_stubs
                if len(panel.stubs) < panel.width and not field.label and self.spec.view != "dimensions"
                else ()
            )
        takes_words = name not in known or known[name].kind in ("text", "band", "dimension")
        if not (takes_words or field.pattern or field.each or field.map):  # a stub is no figure, under whichever label
            barred.update((row, col) for row, col in in_stubs if (item := panel.grid[row][col]) and item.is_word)
        self.picked[name] = {slot: serves_column for slot, serves_column in picked.items() if slot not in barred}
        for slot, serves_column in self.picked[name].items():
            self._serving[name, serves_column, slot[1] if serves_column else slot[0]].append(slot)

    def find(self, name: str, anchor: Slot) -> list[Place]:
        """Several places if several names are printed for the figure's block."""
        field = self.spec.fields[name]
        if not field.reads_columns:
            places = self._in_labels(field, anchor)
        elif self.picked[name] or not (lender := self._lender(name)):
            places = [place for slot in self.partners(name, anchor) for place in self.at(name, slot)]
        else:
            places = lender.lend(name, self._facing(lender.panel, anchor[0]))
        if field.stacked:
            return [
                place._replace(text=text) for place in places for text in patterns.captures(field.stacked, place.text)
            ]
        return places

    def at(self, name: str, slot: Slot) -> list[Place]:
        panel, field = self.panel, self.spec.fields[name]
        own = panel.grid[slot[0]][slot[1]]
        items = [own] if own else []
        if field.fill and not self.picked[name][slot]:
            is_lost = name == "model" and slot[0] in self._nameless(slot[1])
            items = [] if is_lost else panel.governing(slot)
        labels = panel.beside(slot) + panel.above(slot) if self.picked[name][slot] else panel.above(slot)
        texts = tuple(label.text for label in labels)
        return [Place(item.source, item.text, item, texts) for item in items if item.text]

    @cached_property
    def _left(self) -> "Locator | None":
        return Locator(self.panel.left, self.spec) if "across" in self.spec.continues and self.panel.left else None

    def _lender(self, name: str) -> "Locator | None":
        """For a facing page with no key columns: the nearest panel on its left that has them."""
        left = self._left
        while left and left.panel.page >= self.panel.page - 1:
            if left.picked[name]:
                return left
            left = left._left
        return None

    def lend(self, name: str, row: int | None) -> list[Place]:
        """A heading row has only what is merged through it."""
        panel = self.panel
        body_row = next((at for at in panel.body if row is not None and at >= row), None)
        if row is None or body_row is None:
            return []
        places = self.find(name, (body_row, panel.width - 1))
        return [place for place in places if row == body_row or place.item in panel.grid[row]]

    def _facing_row(self, left: Panel, row: int) -> int | None:
        has_no_heights = left.table.reader == "converted" and len(left.body) == len(self.panel.body)
        if has_no_heights or left.kinds[left.depth :] == self.panel.kinds[self.panel.depth :]:
            return left.body[self.panel.place_in_body[row]]
        # A facing page leaves out its empty rows, so rows pair by their height on the page.
        middle = _middle(self.panel, row)
        level = [at for at in left.body + left.headings if abs(_middle(left, at) - middle) < _height(left, at) / 2]
        # A row that holds nothing but a tall merged cell is level with many.
        return min(level, key=lambda at: _height(left, at)) if level and left.table.reader != "converted" else None

    def partners(self, name: str, anchor: Slot) -> list[Slot]:
        """The field's cells in the figure's row or column that stand under the same keys."""
        row, col = anchor
        if anchor in self.picked[name]:
            return [anchor]
        if in_row := self._serving.get((name, False, row)):
            columns = tuple(slot[1] for slot in in_row)
            # A column may be empty in this row. It must still be chosen, or its neighbour's figure would be taken.
            every = self._lines(name, False, self.panel.header_rows[row])
            return [(row, at) for at in self._choose(name, False, every, col, self._key_row(row)) if at in columns]
        if in_column := self._serving.get((name, True, col)):
            rows = tuple(slot[0] for slot in in_column)
            return [(at, col) for at in self._choose(name, True, self._lines(name, True, ()), row, col) if at in rows]
        return []

    def _lines(self, name: str, serves_column: bool, header: tuple[int, ...]) -> tuple[int, ...]:
        """The rows, or the columns under one header, in which the field has any cell."""
        key = name, serves_column, header
        if key not in self._known_lines:
            slots = [slot for slot, serves in self.picked[name].items() if serves == serves_column]
            slots = [slot for slot in slots if serves_column or self.panel.header_rows[slot[0]] == header]
            self._known_lines[key] = tuple(sorted({slot[0] if serves_column else slot[1] for slot in slots}))
        return self._known_lines[key]

    def _key_row(self, row: int) -> int:
        """The first row under the same headers and heading rows, which all tell columns apart alike."""
        while row and self.panel.kinds[row - 1] == "body":
            row -= 1
        return row

    def _chosen_lines(self, name: str, are_rows: bool, lines: tuple[int, ...], mine: int, across: int) -> list[int]:
        def slot(line: int) -> Slot:
            return (line, across) if are_rows else (across, line)

        def labels(line: int) -> tuple[Item, ...]:
            return self.panel.beside(slot(line)) if are_rows else self.panel.above(slot(line))

        if len(lines) == 1 and name in ("model", "ratio"):
            return list(lines)
        own = self._own_keys(slot(mine), are_rows)
        likeness = {}
        for line in lines:
            keys = {key: text for key, text in self._own_keys(slot(line), are_rows).items() if key != name}
            if all(own.get(key) == text for key, text in keys.items() if key in own or len(lines) > 1):
                shared = set(labels(line)) & set(labels(mine))
                alike = {item.text for item in labels(line)} & {item.text for item in labels(mine)}
                in_force = are_rows and line in self.panel.header_rows[mine]
                likeness[line] = (len(keys), in_force, len(shared), len(alike))
        best = [line for line in likeness if likeness[line] == max(likeness.values())]
        if len(best) < 2:
            return best
        header = () if are_rows else self.panel.header_rows[across]
        of_mains = (self._lines(main, are_rows, header) for main in self.mains if main in self.picked)
        fellows = max(of_mains, key=lambda it: mine in it, default=())
        for paired in (best, lines):  # as many of the field as of the figure: they pair in order
            if len(fellows) == len(paired) and mine in fellows and paired[fellows.index(mine)] in best:
                return [paired[fellows.index(mine)]]
        if name == "ratio" and are_rows and len(fellows) == 1:  # one torque for the several ratios above it
            return best
        if name not in self.keys and name not in self.mains:  # nothing tells which of them is this figure's
            return []
        return [max(best, key=lambda line: (line <= mine, -abs(line - mine)))]

    def _keys_of_line(self, slot: Slot, is_row: bool) -> dict[str, str]:
        """The keys that a row has by its stubs and key columns, or a column by its headers and key rows."""
        keys = {}
        for name in self.keys:
            field = self.spec.fields[name]
            if field.reads_columns:
                slots = self._serving.get((name, not is_row, slot[0] if is_row else slot[1]), [])
                in_force = [at for at in slots if is_row or at[0] in self.panel.header_rows[slot[0]] or len(slots) == 1]
                places = self.at(name, in_force[0]) if len(in_force) == 1 else []
            else:
                of_a_row = field.stub and not self.panel.is_in_header(slot)
                places = (
                    self._in_labels(field, slot) if (of_a_row if is_row else field.header or field.heading_row) else []
                )
            if places:
                keys[name] = places[0].text
        return keys

    def _in_labels(self, field: FieldSpec, anchor: Slot) -> list[Place]:
        panel = self.panel
        if field.header:
            return _first_match(field.header, panel.above(anchor), field)
        if field.stub:
            return self._in_stubs(field, field.stub, anchor)
        if field.heading_row or field.caption or field.title:
            return self._around(id(field), self._key_row(anchor[0]), anchor[1] if field.heading_row else 0)
        return []

    def _in_stubs(self, field: FieldSpec, pattern: str, anchor: Slot) -> list[Place]:
        """The nearest stub that matches, with the others that are printed for its block."""
        panel, row = self.panel, anchor[0]
        places = _first_match(pattern, panel.beside(anchor), field)
        for col in panel.stubs if places and row in panel.place_in_body else ():
            if places[0].item in (block := panel.governing((row, col))):
                is_lost = field is self.spec.fields.get("model") and row in self._nameless(col)
                return [] if is_lost else [found for item in block for found in _first_match(pattern, [item], field)]
        return places

    def _in_surroundings(self, field_id: int, row: int, col: int) -> list[Place]:
        field = next(field for field in self.spec.fields.values() if id(field) == field_id)
        pattern = field.heading_row or field.caption or field.title or ""
        panel: Panel | None = self.panel
        for _ in range(LONGEST_CHAIN):
            if panel is None:
                break
            if places := _in_headings(panel, pattern, (row, min(col, panel.width - 1)), field):
                return places
            above = [line for line in panel.table.titles if line.bbox and line.bbox[1] < panel.table.bbox[1]]
            for lines in (panel.captions, above if field.title else [], panel.trailing[:3] if field.fill else []):
                if found := look_in(lines, pattern, together=False):
                    return [Place(found[0], found[0].text if field.each else found[1])]
            panel = panel.before if field.fill else None
            row = len(panel.grid) - 1 if panel else 0
        found = look_in(self.panel.table.titles, pattern, together=False) if field.title else None
        return [Place(*found)] if found else []

    def _nameless_rows(self, col: int) -> set[int]:
        """Rows whose ratios start over under no new name: a model whose name was lost."""
        panel = self.panel
        ratios = sorted({slot[1] for slot, serves_column in self.picked.get("ratio", {}).items() if not serves_column})
        if self.spec.view != "ratings" or not ratios or not panel.body or not panel.grid[panel.body[0]][col]:
            return set()
        names, figures = ([source_of(panel.grid[row][at]) for row in panel.body] for at in (col, ratios[0]))
        keys = [name for name in ("n1_rpm", "variant") if name in self.spec.fields]
        others: list[object] = [
            [[place.text for place in self.find(name, (row, ratios[0]))] for name in keys] for row in panel.body
        ]
        return {panel.body[place] for place in unlabelled(names, figures, others)}


def _first_match(pattern: str, labels: Iterable[Item], field: FieldSpec) -> list[Place]:
    for label in labels:
        if found := patterns.captures(pattern, label.text):
            return [Place(label.source, label.text if field.each or field.stacked else found[0], label)]
    return []


def _in_headings(panel: Panel, pattern: str, slot: Slot, field: FieldSpec) -> list[Place]:
    """In the nearest heading or header row with a match. Of matches side by side, the one over the figure."""
    # Two tables may have been found as one, with the second one's caption as a heading row.
    kinds = ("heading", "header") if field.heading_row else ("heading",)
    rows = [panel.grid[row] for row in range(slot[0], -1, -1) if panel.kinds[row] in kinds]
    found = [[item for item in filled(row) if patterns.matches(pattern, item.text)] for row in rows]
    starts = [
        row.index(item) for row, matching in zip(rows, found, strict=True) for item in matching if len(matching) > 1
    ]
    group = max((start for start in starts if start <= slot[1]), default=0)  # where the figure's columns begin
    for row, every in zip(rows, found, strict=True):
        over = [item for item in every if item in row[group : slot[1] + 1]]
        matching = over[-1:] if starts else every
        if matching:
            return _first_match(pattern, matching, field)
    return []


def _boxes(panel: Panel, row: int) -> list[tuple[float, float]]:
    return [(item.source.bbox[1], item.source.bbox[3]) for item in filled(panel.grid[row]) if item.source.bbox]


def _middle(panel: Panel, row: int) -> float:
    return sum(min(_boxes(panel, row), key=lambda box: box[1] - box[0])) / 2


def _height(panel: Panel, row: int) -> float:
    return min(bottom - top for top, bottom in _boxes(panel, row))
