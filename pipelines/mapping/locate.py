"""For one figure, the text of each field that goes with it: in its labels, or in a cell of its row or column."""

from collections.abc import Container, Sequence
from functools import cache, cached_property

from ..book.facing import facing_row
from ..book.items import Item, filled, source_of
from ..book.panel import Panel, Slot
from ..book.unruled_blocks import labels as labels_of_runs
from ..book.unruled_blocks import unlabelled
from ..parsing import patterns
from ..recipes.entries import TableSpec
from .facts import Place
from .label_texts import Surroundings, first_match, in_header
from .pairing import Keys, Pairing
from .pick_cells import Picks

_ORDERING = ("ratio", "n2_rpm", "n1_rpm")


class Locator:
    def __init__(
        self, panel: Panel, spec: TableSpec, used: Container[Item] = (), claimed: Sequence[Panel] = ()
    ) -> None:
        """`rest` leaves alone what other entries have `used`. `claimed` are all the entry's panels, in order."""
        self.panel, self.spec, self.picks = panel, spec, Picks(panel, spec, used)
        self._claimed = claimed
        self._run_labels = cache(self._labels_of_runs)
        self.pairing = Pairing(self.picks, cache(self._keys_of_line))
        self.surroundings = Surroundings(panel, spec, claimed, self.pairing.own_columns)
        self._in_header = cache(self._header_text)
        self._nameless = cache(self._nameless_rows)
        self._facing = cache(facing_row)

    def find(self, name: str, anchor: Slot) -> list[Place]:
        """Several places if several names are printed for the figure's block."""
        field = self.spec.fields[name]
        if not field.reads_columns:
            places = self._in_labels(name, anchor)
        elif self.picks.cells[name] or not (lender := self._lenders.get(name)):
            places = [place for slot in self.pairing.partners(name, anchor) for place in self.at(name, slot)]
        else:
            places = lender._lend(name, self._facing(lender.panel, self.panel, anchor[0]))
        if not field.stacked:
            return places
        return [place._replace(text=text) for place in places for text in patterns.captures(field.stacked, place.text)]

    def at(self, name: str, slot: Slot) -> list[Place]:
        """What a field reads at one of its own places."""
        panel, field, (row, col) = self.panel, self.spec.fields[name], slot
        items, serves_column = [panel.grid[row][col]], self.picks.cells[name][slot]
        if field.fill == "right":
            # A label's figures end where its cells do.
            reach = (at for at in range(col, -1, -1) if not field.label or (row, at) in self.picks.cells[name])
            items = [*filled([panel.grid[row][at] for at in reach])[:1]]
        elif field.fill and not serves_column:
            items = self._filled(field.fill, slot)
            items = [] if name == "model" and row in self._nameless(col) else items
        labels = panel.beside(slot) + panel.above(slot) if serves_column else panel.above(slot)
        printed = (item for item in items if item and item.text)
        bands = () if field.pattern else self.surroundings.bands
        return [Place(item.source, item.text, item, labels, col) for item in printed if item not in bands]

    def _filled(self, fill: str, slot: Slot) -> list[Item | None]:
        if self.spec.names_labels:
            return [*self.panel.governing(slot)]
        if fill == "block":
            return [self._run_labels(slot[1])[self.panel, slot[0]]]
        above = (
            it.last_printed((it.body[-1], slot[1])) for it in reversed(self._whole[: self._whole.index(self.panel)])
        )
        return [self.panel.last_printed(slot) or next(filter(None, above), None)]

    @cached_property
    def _whole(self) -> list[Panel]:
        """The panels of one table that runs over several pages. A sequel whose caption names other keys is another."""
        whole: list[Panel] = []
        for panel in self._claimed:
            if not (whole and panel.borrowed and panel.before is whole[-1] and not self.surroundings.renames(panel)):
                if self.panel in whole:
                    break
                whole = []
            whole.append(panel)
        return whole if self.panel in whole else [self.panel]

    def _labels_of_runs(self, col: int) -> dict[tuple[Panel, int], Item | None]:
        """As printed, a block is a run of rising or falling ratios or speeds. It may go on into a sequel."""
        ordering = (name for name in _ORDERING if self.picks.cells.get(name) and not self.spec.fields[name].fill)
        name = next(ordering, self.picks.leaders[0])
        order = min((at for _, at in self.picks.cells[name]), key=lambda at: (at < col, abs(at - col)), default=col)
        rows = [(panel, row) for panel in self._whole for row in panel.body]
        items = [
            [None if (it := panel.grid[row][at]) in self.surroundings.bands else it for panel, row in rows]
            for at in (col, order)
        ]
        by_source = {item.source: item for item in filled(items[0])}
        found = labels_of_runs(*([source_of(item) for item in column] for column in items))
        return {row: by_source[cell] if cell else None for row, cell in zip(rows, found, strict=True)}

    def mismatch(self) -> str | None:
        """Why it is unclear which columns to read, if it is."""
        row = self.panel.body[0]
        for col in self.picks.figure_columns(row):
            for name, field in self.spec.fields.items():
                if field.in_order and not self.find(name, (row, col)):
                    groups = len(self.picks.figure_columns(row))
                    return f"no header row has one `{name}` for each of its {groups} groups of columns"
                if self.spec.insists_on_column(name) and name != self.picks.leaders[0]:
                    self.pairing.chosen(name, False, col, row)
        return self.picks.shared_column() or next(iter(self.pairing.mismatches), None)

    @cached_property
    def _lenders(self) -> dict[str, "Locator"]:
        """For a facing page with no key columns: by field, the nearest panel on its left that has it."""
        lacking = {name: self.spec.fields[name] for name, cells in self.picks.cells.items() if not cells}
        if "across" not in self.spec.continues or not any(it.is_needed or it.label for it in lacking.values()):
            return {}
        own = {panel.table for panel in self._claimed}
        panels = (panel for panel in self.panel.on_the_left() if self.spec.names_labels or panel.table in own)
        lenders = [Locator(panel, self.spec, claimed=self._claimed) for panel in panels]
        return {name: lender for lender in reversed(lenders) for name in lacking if lender.picks.cells[name]}

    def _lend(self, name: str, row: int | None) -> list[Place]:
        """A heading row has only what is merged through it."""
        panel = self.panel
        if row is None or (body_row := next((at for at in panel.body if at >= row), None)) is None:
            return []
        places = self.find(name, (body_row, panel.width - 1))
        return [place for place in places if row == body_row or place.item in panel.grid[row]]

    def _keys_of_line(self, slot: Slot, is_row: bool) -> Keys:
        """The keys that a row has by its stubs and key columns, or a column by its headers and key rows."""
        keys = {}
        for name in self.picks.keys:
            field, places = self.spec.fields[name], []
            if field.reads_columns:
                slots = self.picks.serving.get((name, not is_row, slot[0] if is_row else slot[1]), [])
                in_force = [at for at in slots if is_row or at[0] in self.panel.header_rows[slot[0]] or len(slots) == 1]
                places = self.at(name, in_force[0]) if len(in_force) == 1 else []
            elif is_row:
                places = self._in_labels(name, slot) if field.stub and not self.panel.is_in_header(slot) else []
            elif (field.header and not field.in_order) or (field.heading_row and not self.panel.is_as_printed):
                places = self._in_labels(name, slot)
            if places:
                keys[name] = places[0].text
        return keys

    def _in_labels(self, name: str, anchor: Slot) -> list[Place]:
        field = self.spec.fields[name]
        if field.header:
            first = self.panel.first_alike[anchor[0]], anchor[1]  # most rows share their headers, and so the search
            return self._in_header(name, first if self.panel.above(first) == self.panel.above(anchor) else anchor)
        if field.stub:
            return self._in_stubs(name, field.stub, anchor)
        places = self.surroundings.find(name, anchor) if field.text_above else []
        if not places and field.text_above and self.panel.is_as_printed and self._lenders:
            left = next(iter(self._lenders.values()))  # a facing page stands under the caption of the page on its left
            return left.surroundings.above_the_table(name)
        return places

    def _header_text(self, name: str, anchor: Slot) -> list[Place]:
        field = self.spec.fields[name]
        return in_header(field, self.panel, anchor, self.picks.figure_columns(anchor[0]) if field.in_order else ())

    def _in_stubs(self, name: str, pattern: str, anchor: Slot) -> list[Place]:
        """The nearest stub that matches, with the others that are printed for its block."""
        panel, field, row = self.panel, self.spec.fields[name], anchor[0]
        places = first_match(pattern, panel.beside(anchor), field)
        if not places or row not in panel.place_in_body:
            return places
        for col in panel.stubs:
            if places[0].item in (block := panel.governing((row, col))):
                is_lost = name == "model" and row in self._nameless(col)
                return [] if is_lost else [found for item in block for found in first_match(pattern, [item], field)]
        return places

    def _nameless_rows(self, col: int) -> set[int]:
        """Rows whose ratios start over under no new name: a model whose name was lost."""
        panel = self.panel
        ratios = sorted(
            {at for (_, at), serves_column in self.picks.cells.get("ratio", {}).items() if not serves_column}
        )
        if self.spec.view != "ratings" or not ratios or not panel.body or not panel.grid[panel.body[0]][col]:
            return set()
        names, figures = ([source_of(panel.grid[row][at]) for row in panel.body] for at in (col, ratios[0]))
        keys = [name for name in ("n1_rpm", "variant") if name in self.spec.fields]
        others: list[object] = [
            [[place.text for place in self.find(name, (row, ratios[0]))] for name in keys] for row in panel.body
        ]
        return {panel.body[place] for place in unlabelled(names, figures, others)}
