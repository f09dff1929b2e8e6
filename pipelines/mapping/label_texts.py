"""Finds the text of `header`, `band`, `caption` and `title`: above a figure, and in the lines around its table."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice, takewhile

from ..book.items import Item, filled
from ..book.panel import Panel, Slot
from ..book.source_tables import Source
from ..parsing import patterns
from ..recipes.entries import TableSpec
from ..recipes.field_specs import FieldSpec
from .facts import Place

LONGEST_CHAIN = 200  # of panels through which a caption is carried
MOST_JOINED_LINES = 12


def look_in(lines: list[Source], pattern: str, together: bool = True) -> Place | None:
    """The nearest line that matches. Failing that, the lines are read as one text."""
    for line in lines:
        if texts := patterns.captures(pattern, line.text):
            return Place(line, texts[0])
    for count in range(2, min(len(lines), MOST_JOINED_LINES) + 1 if together else 0):
        joined = lines[:count][::-1]
        if texts := patterns.captures(pattern, " ".join(line.text for line in joined)):
            return Place(next((line for line in joined if texts[-1] in line.text), joined[0]), texts[-1])
    return None


def first_match(pattern: str, labels: Iterable[Item], field: FieldSpec) -> list[Place]:
    for label in labels:
        if found := patterns.captures(pattern, label.text):
            return [Place(label.source, label.text if field.takes_every(pattern) else found[0], label)]
    return []


def in_header(field: FieldSpec, panel: Panel, slot: Slot, figure_columns: tuple[int, ...]) -> list[Place]:
    pattern, col = field.header or "", slot[1]
    if field.row is None and field.fill != "right" and not field.in_order:
        return first_match(pattern, panel.above(slot), field)
    rows = [panel.grid[row] for row in panel.header_rows[slot[0]]]
    rows = rows[::-1] if field.row is None else rows[field.row - 1 if field.row > 0 else field.row :][:1]
    if not field.in_order:
        nearest = (filled(row[col::-1] if field.fill == "right" else [row[col]])[:1] for row in rows)
        return first_match(pattern, [item for items in nearest for item in items], field)
    for row in rows:
        found = [
            Place(item.source, text, item) for item in filled(row) for text in patterns.captures(pattern, item.text)
        ]
        if len(found) == len(figure_columns) and col in figure_columns:
            return [found[figure_columns.index(col)]]
    return []


class Surroundings:
    """The heading rows of a panel, the lines around it, and those of the panels that a text is carried on from."""

    def __init__(
        self, panel: Panel, spec: TableSpec, claimed: Sequence[Panel], own_columns: Callable[[Slot], set[int]]
    ) -> None:
        self.panel, self.spec, self._claimed, self._own_columns = panel, spec, claimed, own_columns
        self._headings, self._text, self._nearest = (
            cache(self._matching_rows),
            cache(self._text_for),
            cache(self._row_of),
        )
        bands = [name for name, field in spec.fields.items() if field.heading_row and panel.is_as_printed]
        # In a table that is taken as printed, only an entry's `band` tells these from the figures.
        self.bands = {item for name in bands for items in self._headings(name, panel).values() for item in items}

    def find(self, name: str, anchor: Slot) -> list[Place]:
        column = anchor[1] if self.spec.fields[name].heading_row else 0
        return self._text(name, self._nearest(name, anchor[0]), column)

    def renames(self, sequel: Panel) -> bool:
        """Whether a sequel's own caption gives a field another text than the page before does."""
        for field in (field for field in self.spec.fields.values() if field.text_above):
            own = look_in(sequel.captions, field.text_above)
            earlier = (
                look_in(sequel.before.titles, field.text_above) if sequel.before and not field.heading_row else None
            )
            if own and not (earlier and earlier.text == own.text):
                return True
        return False

    def above_the_table(self, name: str) -> list[Place]:
        return self._text(name, -1, 0)

    def _row_of(self, name: str, row: int) -> int:
        """The rows under one heading all have the same text."""
        headings = (at for at in self._headings(name, self.panel) if at <= row)
        return max([self.panel.first_alike[row], *headings])

    def _text_for(self, name: str, row: int, col: int) -> list[Place]:
        field = self.spec.fields[name]
        pattern = field.text_above
        for panel in islice(self._chain(field), LONGEST_CHAIN):
            last_row = row if panel is self.panel else len(panel.grid) - 1
            if items := self._heading_over(name, panel, (last_row, min(col, panel.width - 1)), (row, col)):
                return first_match(pattern, items, field)
            for lines in _lines_around(panel, field):
                if found := look_in(lines, pattern):
                    return [found._replace(text=found.source.text) if field.takes_every(pattern) else found]
        found = look_in(self.panel.table.titles, pattern, together=False) if field.title else None
        return [found] if found else []

    def _chain(self, field: FieldSpec) -> Iterable[Panel]:
        if field.fill:
            before = takewhile(lambda panel: panel is not self.panel, self._claimed)
            return [*before, self.panel][::-1] if self.panel.is_as_printed else self.panel.earlier()
        return self.panel.with_what_it_continues() if "down" in self.spec.continues else [self.panel]

    def _matching_rows(self, name: str, panel: Panel) -> dict[int, list[Item]]:
        """Two tables may have been found as one, so a caption too may stand as a heading row."""
        field, kinds = self.spec.fields[name], ["heading"]
        if field.heading_row:
            kinds += ["header", "body"] if panel.is_as_printed else ["header"]
        rows = (row for row, kind in enumerate(panel.kinds) if kind in kinds)
        found = {
            row: [it for it in filled(panel.grid[row]) if patterns.matches(field.text_above, it.text)] for row in rows
        }
        return {row: items for row, items in found.items() if items}

    def _heading_over(self, name: str, panel: Panel, slot: Slot, anchor: Slot) -> list[Item]:
        """In the nearest row with a match. Of matches side by side, the one over the figure's columns."""
        rows = {row: items for row, items in reversed(self._headings(name, panel).items()) if row <= slot[0]}
        starts = [panel.grid[row].index(item) for row, items in rows.items() if len(items) > 1 for item in items]
        if not starts:
            return next(iter(rows.values()), [])
        first = max((start for start in starts if start <= slot[1]), default=0)
        columns = self._own_columns(anchor) if panel.is_as_printed else range(first, slot[1] + 1)
        for row, items in rows.items():
            over = [item for col, item in enumerate(panel.grid[row]) if col in columns and item and item in items]
            if over:
                return [item] if (item := panel.grid[row][slot[1]]) and item in over else over[-1:]
        return []


def _lines_around(panel: Panel, field: FieldSpec) -> Iterator[list[Source]]:
    yield panel.titles if field.title and panel.is_as_printed and not panel.borrowed else panel.captions
    if field.title and not panel.is_as_printed:
        yield [line for line in panel.table.titles if line.bbox and line.bbox[1] < panel.table.bbox[1]]
    if field.fill and not panel.is_as_printed:
        yield panel.trailing[:3]
