"""Claims a panel for an entry, and makes a record of each of its main figures."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from gearhouse.warehouse.fields import SUBJECTS

from ...parsing import numbers, patterns
from ...recipes.entries import TableSpec
from .. import detect_damage, settle_separators
from ..build_records import RecordBuilder
from ..column_roles import Found
from ..cut_tables import Section
from ..facts import Problem, Record, Source, Value
from ..match_tables import look_in
from .items import Item, column_of, filled, own_items, source_of
from .locate import Locator, Place
from .panel import Panel, Slot
from .pick_cells import has_label

UNPAIRED = Problem("stacked_cells", "several are printed for its block, and they do not pair up with the models")


def conditions(panel: Panel, spec: TableSpec) -> tuple[int, list[str]]:
    """How many of the entry's conditions the panel meets, and those that it does not."""
    find = spec.find
    outcomes = [(has_label(panel, label), f"it has no label '{label}'") for label in find.labels]
    for name, field in spec.fields.items():
        if field.label and not (field.optional or field.default):
            holders = [
                panel,
                *(_lenders(panel) if "across" in spec.continues and name not in ("torque_nm", "power_kw") else ()),
            ]
            is_met = any(all(has_label(holder, label) for label in field.label) for holder in holders)
            outcomes.append((is_met, f"it has no label '{field.label[0]}' for `{name}`"))
    if outcomes and not any(is_met for is_met, _ in outcomes):
        return 0, [outcomes[0][1]]
    if find.caption:
        outcomes.append((bool(look_in(panel.captions, find.caption)), f"its caption does not match '{find.caption}'"))
    if find.page:
        says_so = any(look_in(each.table.titles, find.page) for each in _chain(panel))
        outcomes.append((says_so, f"its page does not say '{find.page}'"))
    rows = (
        [" ".join(item.text for item in filled(row)) for row in panel.grid]
        if find.contains or find.header or find.unless
        else []
    )
    outcomes += [
        (any(patterns.matches(it, text) for text in rows[: panel.depth]), f"its header lacks '{it}'")
        for it in find.header
    ]
    outcomes += [
        (any(patterns.matches(it, text) for text in rows), f"no row of it matches '{it}'") for it in find.contains
    ]
    texts = [*rows, *panel.label_texts, *(line.text for line in panel.captions)] if find.unless else []
    if find.unless and any(patterns.matches(find.unless, text) for text in texts):
        return 0, [f"it holds '{find.unless}'"]
    unmet = [reason for is_met, reason in outcomes if not is_met]
    return len(outcomes) - len(unmet), unmet if panel.body else [*unmet, "it has no rows below its header"]


def _chain(panel: Panel | None) -> Iterator[Panel]:
    while panel:
        yield panel
        panel = panel.before


def _lenders(panel: Panel) -> Iterator[Panel]:
    lender = panel.left
    while lender and lender.page >= panel.page - 1:
        yield lender
        lender = lender.left


class PanelReader:
    def __init__(self, name: str, spec: TableSpec, panel: Panel, used: set[Item]) -> None:
        """`used` holds the items that have gone into a record, and gains this entry's."""
        self.name, self.spec, self.panel, self.used = name, spec, panel, used
        self.subject = SUBJECTS[spec.view]
        self.locator = Locator(panel, spec, used)
        self.builder = RecordBuilder(spec, self, panel.table)

    def labels(self, line: tuple[str, tuple[str, ...]]) -> list[str]:
        return list(line[1])

    def texts(self, line: tuple[str, tuple[str, ...]]) -> list[str]:
        items = (self.panel.grid[row][col] for row, col in self.locator.picked.get(line[0], ()))
        return [item.text for item in filled(list(items))]

    def records(self, number: int = 0, most: int | None = None) -> list[Record]:
        """`number` is the claim's. With `most`, only about so many are made, from all over the panel."""
        rows = [row for _, found in self.rows(most) for row in found]
        records = [Record(self.subject, self.name, number, self.panel.page, values) for values in rows]
        settle_separators.settle_all(records, self.decimal_mark)
        return records

    @property
    def decimal_mark(self) -> str:
        return numbers.decimal_mark(self.panel[slot].text for slot in self.panel.slots if self.panel[slot].is_figure)

    def rows(self, most: int | None = None) -> Iterator[tuple[Slot, list[dict[str, Value]]]]:
        """Each main figure's place, with the rows that it gives."""
        picked = self.locator.picked
        leaders = sorted((name for name in self.locator.mains if name in picked), key=lambda name: -len(picked[name]))
        served: set[tuple[str, Slot]] = set()
        for leader in leaders[:1] if most else leaders:
            anchors = [slot for slot in picked[leader] if self._is_anchor(leader, slot)]
            for anchor in islice(anchors, 0, None, max(1, len(anchors) // most) | 1 if most else 1):
                if (leader, anchor) not in served:
                    served.update((name, slot) for name in leaders[1:] for slot in self.locator.partners(name, anchor))
                    yield anchor, self._damaged(anchor, self.read(list(self.spec.fields), anchor, whole=True))

    def skips(self, row: int) -> bool:
        return self.spec.skip_rows is not None and patterns.matches(self.spec.skip_rows, self._text(row))

    def _text(self, row: int) -> str:
        return " ".join(item.text for item in filled(self.panel.grid[row]))

    def _is_anchor(self, name: str, slot: Slot) -> bool:
        item, field = self.panel.grid[slot[0]][slot[1]], self.spec.fields[name]
        if not item or item.is_blank:
            return False
        if self.skips(slot[0]) or (
            self.spec.only_rows and not patterns.matches(self.spec.only_rows, self._text(slot[0]))
        ):
            return False
        if not (field.rest and self.spec.specifications is not None):
            return True
        # The rest of a matrix is what has all its keys. Other cells are kept as specifications.
        needed = {key: it for key, it in self.spec.fields.items() if not it.optional}
        by_labels = (key for key, it in needed.items() if it.header or it.stub or it.along in ("row", "header"))
        is_a_stub = slot[1] in self.panel.stubs and not (item.is_figure or numbers.has_digit(item.text))
        return not is_a_stub and all(self.locator.find(key, slot) for key in by_labels)

    def read(self, names: list[str], anchor: Slot, whole: bool = False) -> list[dict[str, Value]]:
        """The values of these fields for one figure: a row for each of the names that are printed for its block."""
        places = {name: self.locator.find(name, anchor) for name in names}
        height = max((len(places[name]) for name in names if name in self.locator.keys), default=1) or 1
        column = list(map(source_of, column_of(self.panel.grid, anchor[1]))) if self.builder.has_accent else []
        place = ([column[row] for row in self.panel.body], self.panel.place_in_body[anchor[0]]) if column else None
        rows = []
        for level in range(height):
            chosen = {name: found[level if len(found) == height else 0] for name, found in places.items() if found}
            found: dict[str, Found | None] = {name: chosen[name][:2] if name in chosen else None for name in names}
            lines: dict[str, Hashable] = {
                name: (name, it.labels) for name, it in chosen.items() if name in self.locator.picked
            }
            rows += (self.builder.rows if whole else self.builder.values)(found, lines, place)
        unpaired = [name for name in names if len(places[name]) not in (0, 1, height)]
        for row in rows:
            row.update({name: replace(row[name], value=None, problem=UNPAIRED) for name in unpaired if name in row})
        self.used.update(_taken(places, rows))
        return rows

    def _damaged(self, anchor: Slot, rows: list[dict[str, Value]]) -> list[dict[str, Value]]:
        """Puts in doubt the rows that break off, and those under a heading that may have changed their keys."""
        for row in rows:
            problem = None
            if self._stump and any(value.source is self._stump for value in row.values()):
                problem = detect_damage.BROKEN
            elif anchor[0] in self._unheeded:
                problem = detect_damage.UNKNOWN_HEADING
            for name in (
                name for name in row if problem and (name in self.builder.mains or row[name].source is self._stump)
            ):
                row[name] = replace(row[name], problem=problem)
        return rows

    @cached_property
    def _stump(self) -> Source | None:
        panel, picked = self.panel, self.locator.picked
        if self.subject.name != "ratings" or len(panel.body) < 2:
            return None
        figures = (pair for name in self.locator.mains for pair in picked.get(name, {}).items())
        anchors = [slot for slot, serves_column in figures if slot[0] == panel.body[-2] and not serves_column]
        groups = [{slot[1] for name in picked for slot in self.locator.partners(name, anchor)} for anchor in anchors]
        body = [list(map(source_of, panel.grid[row])) for row in panel.body]
        return detect_damage.stump(Section([panel.table], [], body), groups)

    @cached_property
    def _unheeded(self) -> set[int]:
        """The rows under a heading with words and digits that no field reads and `skip_rows` does not name."""
        if "torque_nm" not in self.subject.fields:
            return set()
        reading = [pattern for it in self.spec.fields.values() if (pattern := it.heading_row or it.caption or it.title)]
        skipped = self.spec.skip_rows
        panels = [self.panel]
        while panels[0].borrowed and panels[0].before:  # such a heading holds on a sequel's page too
            panels.insert(0, panels[0].before)
        rows, is_unheeded = set(), False
        for panel, row in [(it, at) for it in panels for at in range(it.borrowed, len(it.grid))]:
            texts = [item.text for item in own_items(panel.grid, row)] if panel.kinds[row] == "heading" else []
            if panel.kinds[row] == "header" or any(patterns.matches(it, text) for it in reading for text in texts):
                is_unheeded = False
            elif any(may_be_a_key(text) and not (skipped and patterns.matches(skipped, text)) for text in texts):
                is_unheeded = True
            if is_unheeded and panel is self.panel:
                rows.add(row)
        return rows


def may_be_a_key(heading: str) -> bool:
    return numbers.has_digit(heading) and any(map(str.isalpha, heading))


def _taken(places: dict[str, list[Place]], rows: list[dict[str, Value]]) -> Iterator[Item]:
    """The items that gave a value. One that only failed to match an optional pattern is still free."""
    sources = {source for row in rows for value in row.values() for source in (value.source, *value.also)}
    return (place.item for found in places.values() for place in found if place.item and place.source in sources)
