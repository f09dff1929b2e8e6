"""Finds the panels that an entry describes, by their content rather than their place, and explains each near miss."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..book.book import Book
from ..book.items import filled
from ..book.overrules import Overrules
from ..book.panel import Panel
from ..book.source_tables import Source, SourceTable
from ..parsing import patterns
from ..recipes.entries import TableSpec
from .conditions import Miss, continues, why_not
from .locate import Locator
from .pick_cells import Picks


@dataclass
class Search:
    claims: list[Panel] = field(default_factory=list)
    misses: list[Miss] = field(default_factory=list)
    objections: dict[SourceTable, str] = field(default_factory=dict)  # why a table was tried as printed instead

    @property
    def tables(self) -> set[SourceTable]:
        return {panel.table for panel in self.claims}

    def count(self, spec: TableSpec) -> int:
        """A table that `continues` is one table."""
        return sum(not (panel.borrowed and spec.expects_sequels) for panel in self.claims)

    def closest_miss(self) -> str:
        if not self.misses:
            return "no other table comes close"
        table, _, reason, _ = max(self.misses, key=lambda miss: miss.closeness)
        line = f", line {table.bbox[1]:.0f}" if table.reader == "converted" else ""
        start = patterns.flat(table.first_row)[:50]
        return f"the closest is table {table.id} on page {table.page}{line} ('{start}'), but {reason}"


def search(book: Book, tables: list[SourceTable], spec: TableSpec) -> Search:
    result = Search()
    lasts: dict[Overrules, Panel] = {}
    for table in tables:
        claimed = result.claims[-1].table if result.claims else None
        ordered = []
        for order in spec.orders:
            last = lasts.get(order)
            goes_on = spec.expects_sequels and last is not None and last.table is claimed
            ordered.append(panels := book.panels_of(table, last, order._replace(continues_down=goes_on)))
            if panels:
                lasts[order] = panels[-1]
        panels, printed = ordered[0], ordered[-1]
        if panels is not printed and any(why_not(panel, spec, claimed) for panel in panels):
            panels = printed
        elif panels and panels is not printed and (objection := _objection(panels, printed, spec, claimed)):
            panels, result.objections[table] = printed, objection
        for panel in panels:
            if (miss := why_not(panel, spec, claimed)) is None:
                result.claims.append(panel)
            elif miss.closeness:
                result.misses.append(miss)
    return result


def _objection(panels: list[Panel], printed: list[Panel], spec: TableSpec, claimed: SourceTable | None) -> str | None:
    """Why an entry with no labels cannot rely on the book's order of a table. It has the columns that it needs."""
    if panels[1:] and (spec.only_rows or spec.skip_rows):
        return "its rows are chosen whole, and the book would part them"
    header = {item.source for panel in panels for row in panel.grid[: panel.depth] for item in filled(row)}
    first = printed[0].grid[: printed[0].depth] if printed and not panels[0].borrowed else []
    if left_out := [item.text for row in first for item in filled(row) if item.source not in header]:
        return f"'{patterns.flat(left_out[0])}' would be no part of its header"
    own = (panel for panel in printed if not why_not(panel, spec, claimed))
    printed_body = {item.source for panel in own for row in panel.body for item in filled(panel.grid[row])}
    for panel in panels:
        if panel.borrowed and not (continues(panel, claimed) and (spec.expects_sequels or panel.is_plainly_a_sequel)):
            return "it has no header, and may not be a sequel; if it is one, give `continues: down`"
        locator = Locator(panel, spec)
        anchors = {col: (row, col) for it in locator.picks.leaders for row, col in reversed(locator.picks.cells[it])}
        keys = set()
        for name, wanted in spec.fields.items():
            for anchor in anchors.values() if wanted.has_a_place and not wanted.reads_columns else ():
                places = locator.find(name, anchor)
                if not places or (wanted.text_above and places[0].source.table_id):
                    hint = "; a sequel has it with `fill: down`" if panel.borrowed else ""
                    return f"no header or text above it gives `{name}`{hint}"
                keys.add(places[0].source)
        if lost := printed_body & set(_taken_for_labels(locator.picks, set(anchors))) - keys:
            return f"'{patterns.flat(min(cell.text for cell in lost))}' would be taken for a label"
    return None


def _taken_for_labels(picks: Picks, figure_columns: set[int]) -> Iterator[Source]:
    """What stands outside the body, in the columns of figures and in those that fill down, but for a header again."""
    panel, spec = picks.panel, picks.spec
    filling = {col for name, cells in picks.cells.items() if spec.fields[name].fill for _, col in cells}
    header = {item.text for row in panel.grid[: panel.depth] for item in filled(row)}
    for row, kind in enumerate(panel.kinds):
        if kind != "body" and not (spec.skip_rows and patterns.matches(spec.skip_rows, panel.row_texts[row])):
            items = filled([panel.grid[row][col] for col in figure_columns | filling])
            yield from (item.source for item in items if row < panel.depth or item.text not in header)
