"""Makes a record of each main figure of a claimed panel."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

from ..book.items import Item, is_figure
from ..book.panel import Panel, Slot
from ..parsing import numbers, patterns
from ..recipes.entries import TableSpec
from .facts import Problem, Record, Values
from .locate import Locator
from .row_checks import RowChecks
from .values import settle_separators
from .values.build_records import RowBuilder

UNPAIRED = Problem("stacked_cells", "several are printed together, and they do not pair up with those beside them")
_NO_RATINGS = ("nominal_ratio", "printed_n2_rpm", "mass_kg")  # these are printed where a unit has no rating too


class PanelReader:
    def __init__(
        self, name: str, spec: TableSpec, panel: Panel, used: set[Item], number: int = 0, claimed: Sequence[Panel] = ()
    ) -> None:
        """`used` holds the items that have gone into a record, and gains this entry's. `number` is the claim's."""
        self.name, self.spec, self.panel, self.used, self.number = name, spec, panel, used, number
        self.locator = Locator(panel, spec, used, claimed)
        self.picks, self.checks = self.locator.picks, RowChecks(self.locator)
        self.builder = RowBuilder(self.picks)
        self._stacked = [name for name, it in spec.fields.items() if it.stacked and it.is_needed and name[0] != "_"]

    def records(self, most: int | None = None) -> list[Record]:
        """With `most`, only about so many are made, from all over the panel."""
        records = [
            Record(self.spec.subject, self.name, self.number, self.panel.page, self.checks.marked(row, anchor))
            for anchor in self._anchors(most)
            for row in self.read(list(self.spec.fields), anchor, whole=True)
        ]
        settle_separators.settle_all(records, self.decimal_mark)
        return records

    @cached_property
    def decimal_mark(self) -> str:
        panels = self.panel.with_what_it_continues() if self.spec.expects_sequels else [self.panel]
        if self.spec.names_labels or self.panel.is_as_printed:
            return numbers.decimal_mark(it[slot].text for it in panels for slot in it.slots if it[slot].is_figure)
        return numbers.decimal_mark(cell.text for it in panels for cell in it.table.cells if is_figure(cell.text))

    def skips(self, row: int) -> bool:
        return self.spec.skip_rows is not None and patterns.matches(self.spec.skip_rows, self.panel.row_texts[row])

    def reads(self, row: int) -> bool:
        only_rows = self.spec.only_rows
        return not self.skips(row) and (not only_rows or patterns.matches(only_rows, self.panel.row_texts[row]))

    def _anchors(self, most: int | None) -> Iterator[Slot]:
        """The places that each make a row. A main figure that has gone into another's row makes none."""
        leaders, partners = self.picks.leaders, self.locator.pairing.partners
        served: set[tuple[str, Slot]] = set()
        for leader in leaders[:1] if most else leaders:
            anchors = [slot for slot in self.picks.cells[leader] if self._is_anchor(leader, slot)]
            if most:
                anchors = anchors[:: max(1, len(anchors) // most) | 1]
            elif leader == leaders[0]:
                anchors += filter(self._lacks_only_its_figure, self._gaps(set(anchors)))
            for anchor in anchors:
                if (leader, anchor) not in served:
                    served.update((name, slot) for name in leaders[1:] for slot in partners(name, anchor))
                    yield anchor

    def _is_anchor(self, name: str, slot: Slot) -> bool:
        item, field = self.panel.grid[slot[0]][slot[1]], self.spec.fields[name]
        if not item and (field.fill == "right" or (field.fill and not self.spec.names_labels)):
            item = next((place.item for place in self.locator.at(name, slot)), None)
        if not item or (item.is_blank and not field.map) or not self.reads(slot[0]):
            return False
        if item in self.locator.surroundings.bands and not field.pattern:
            return False
        if not (field.rest and self.spec.specifications is not None):
            return True
        # The rest of a matrix is what has all its keys. Other cells are kept as specifications.
        needed = {key: it for key, it in self.spec.fields.items() if not it.optional}
        by_labels = (key for key, it in needed.items() if it.header or it.stub or it.along in ("row", "header"))
        is_a_stub = slot[1] in self.panel.stubs and not (item.is_figure or numbers.has_digit(item.text))
        return not is_a_stub and all(self.locator.find(key, slot) for key in by_labels)

    def _gaps(self, anchors: set[Slot]) -> Iterator[Slot]:
        slots = ((row, col) for row in self.panel.body for col in self.picks.figure_columns(row))
        return (slot for slot in slots if slot not in anchors and self.reads(slot[0]))

    def _lacks_only_its_figure(self, gap: Slot) -> bool:
        """Whether the columns that go with an empty place or a dash hold figures that must not get lost."""
        known, own = self.spec.subject.fields, self.panel.grid[gap[0]][gap[1]]
        mains = [place for name in self.picks.leaders[1:] for place in self.locator.find(name, gap)]
        if own or mains:
            has_another = any(not numbers.is_blank(place.text) for place in mains)
            return has_another and self.picks.goes_by_columns(self.picks.leaders[0])
        sides = [it for it in self.picks.cells if it in known and known[it].role == "side" and it not in _NO_RATINGS]
        places = (place for name in sides for place in self.locator.find(name, gap) if numbers.has_digit(place.text))
        return any(it.item and it.item.is_figure and it.col in self.locator.pairing.own_columns(gap) for it in places)

    def accounts_for(self) -> Iterator[Slot]:
        """The places that its fields would read, were there a figure for them to go with."""
        for name, cells in self.picks.cells.items():
            for row, col in cells:
                groups = (
                    self.locator.pairing.groups(self.panel.first_alike[row]) if self.picks.goes_by_columns(name) else {}
                )
                if self.reads(row) and (not groups or any(col in columns for columns in groups.values())):
                    yield row, col

    def read(self, names: list[str], anchor: Slot, whole: bool = False) -> list[Values]:
        """The values of these fields for one figure: a row for each of the names that are printed for its block."""
        places = {name: self.locator.find(name, anchor) for name in names}
        height = max([1, *(len(places[name]) for name in (*self.picks.keys, *self.picks.mains) if name in places)])
        unpaired = [name for name in names if len(places[name]) not in (0, 1, height)]
        if len({len(places.get(name, ())) for name in self._stacked} - {0}) > 1:
            height, unpaired = 1, [*unpaired, *self._stacked]
        rows = []
        for level in range(height):
            chosen = {name: found[level if len(found) == height else 0] for name, found in places.items() if found}
            rows += self.builder.rows(names, chosen, anchor, whole)
        for row, name in product(rows, unpaired):
            if name in row:
                row[name] = replace(row[name], value=None, problem=UNPAIRED)
        # An item that only failed to match an optional pattern is still free.
        sources = {source for row in rows for value in row.values() for source in (value.source, *value.also)}
        self.used.update(it.item for found in places.values() for it in found if it.item and it.source in sources)
        return rows
