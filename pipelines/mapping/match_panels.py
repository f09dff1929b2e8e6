"""Finds the panels that an entry describes, by their content rather than their place, and explains each near miss."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..book.book import Book
from ..book.items import filled
from ..book.overrules import Overrules
from ..book.panel import Panel
from ..book.source_tables import Source, SourceTable
from ..parsing import patterns
from ..recipes.entries import Find, TableSpec
from ..recipes.field_specs import FieldSpec
from .label_texts import look_in
from .locate import Locator
from .pick_cells import Picks, columns_of, has_label


class Miss(NamedTuple):
    table: SourceTable
    closeness: float  # the share of the entry's conditions that it meets
    reason: str
    lacks_only_columns: bool = False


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
        if panel.borrowed and not (_continues(panel, claimed) and (spec.expects_sequels or panel.is_plainly_a_sequel)):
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


def _continues(panel: Panel, table: SourceTable | None) -> bool:
    return bool(panel.borrowed and panel.before and panel.before.table is table)


def why_not(panel: Panel, spec: TableSpec, claimed: SourceTable | None = None) -> Miss | None:
    """None if the entry claims the panel. `claimed` is the table that it claimed last."""
    find = spec.find
    if spec.expects_sequels and _continues(panel, claimed):
        find = Find()  # what marks a table need not stand on each of its pages
    labels = [(has_label(panel, label), f"it has no label '{label}'") for label in find.labels]
    fields = list(_field_conditions(panel, spec, claimed))
    if spec.names_labels and (labels or fields) and not any(is_met for is_met, _ in labels + fields):
        return Miss(panel.table, 0.0, (labels + fields)[0][1])
    marks = [*labels, *_find_conditions(panel, find, spec)]
    if marks and not any(is_met for is_met, _ in marks + fields) and not spec.start:
        return Miss(panel.table, 0.0, marks[0][1])
    if find.unless and any(patterns.matches(find.unless, text) for text in _texts_of(panel)):
        return Miss(panel.table, 0.0, f"it holds '{find.unless}'")
    unmet = [reason for is_met, reason in marks + fields if not is_met]
    met = len(marks) + len(fields) - len(unmet) + bool(spec.start)
    unmet += [] if panel.body else ["it has no rows below its header"]
    if not unmet:
        locator = Locator(panel, spec)
        if mismatch := locator.mismatch():
            return Miss(panel.table, 1.0, mismatch)
        unmet = [] if _has_figures(locator.picks) else [f"it has no figure for `{'` or `'.join(spec.mains)}`"]
    is_marked = bool(panel.body) and all(is_met for is_met, _ in marks)
    return Miss(panel.table, met / (met + len(unmet)), unmet[0], is_marked) if unmet else None


def _field_conditions(panel: Panel, spec: TableSpec, claimed: SourceTable | None) -> Iterator[tuple[bool, str]]:
    """A facing page may borrow any field but its main figures. Columns are lent only by the entry's own tables."""
    lenders = list(panel.on_the_left()) if "across" in spec.continues else []
    if not (spec.names_labels or any(lender.table is claimed for lender in lenders)):
        lenders = []
    for name, wanted in spec.fields.items():
        if not wanted.is_needed:
            continue
        holders = [panel] if name in spec.mains else [panel, *lenders]
        if wanted.label:
            is_met = any(all(has_label(holder, label) for label in wanted.label) for holder in holders)
            yield is_met, f"it has no label '{wanted.label[0]}' for `{name}`"
        if spec.insists_on_column(name):
            is_met = any(columns_of(holder, wanted) for holder in holders)
            yield is_met, f"it has no column for `{name}` ({_described(wanted)})"


def _find_conditions(panel: Panel, find: Find, spec: TableSpec) -> Iterator[tuple[bool, str]]:
    if find.caption:
        yield bool(look_in(panel.captions, find.caption)), f"its caption does not match '{find.caption}'"
    if find.page:
        pages = panel.earlier() if spec.names_labels else panel.with_what_it_continues()
        says_so = any(look_in(each.titles, find.page) for each in pages)
        yield says_so, f"its page does not say '{find.page}'"
    for pattern in find.header:
        texts = (*panel.header_texts, *panel.row_texts[: panel.depth])
        yield any(patterns.matches(pattern, text) for text in texts), f"its header lacks '{pattern}'"
    for pattern in find.contains:
        yield any(patterns.matches(pattern, text) for text in panel.row_texts), f"no row of it matches '{pattern}'"


def _texts_of(panel: Panel) -> list[str]:
    if panel.is_as_printed:
        return panel.row_texts
    return [*panel.row_texts, *panel.label_texts, *(line.text for line in panel.captions)]


def _has_figures(picks: Picks) -> bool:
    """A column that a pattern fits will do even if it is empty: the gate then says so."""
    figures = (picks.panel.grid[row][col] for name in picks.leaders for row, col in picks.cells[name])
    return any(figures) or bool(picks.figure_columns(picks.panel.body[0])) or picks.spec.view == "specifications"


def _described(wanted: FieldSpec) -> str:
    headers = [f"header '{pattern}'" for pattern in wanted.column]
    return ", ".join([*headers, f"cells '{wanted.cells}'"] if wanted.cells else headers)
