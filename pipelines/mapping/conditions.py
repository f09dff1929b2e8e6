"""Whether an entry claims one panel: it must have the labels and columns of the fields, and meet `find`."""

from collections.abc import Iterator
from typing import NamedTuple

from ..book.panel import Panel
from ..book.source_tables import SourceTable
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


def continues(panel: Panel, table: SourceTable | None) -> bool:
    return bool(panel.borrowed and panel.before and panel.before.table is table)


def why_not(panel: Panel, spec: TableSpec, claimed: SourceTable | None = None) -> Miss | None:
    """None if the entry claims the panel. `claimed` is the table that it claimed last."""
    find = spec.find
    if spec.expects_sequels and continues(panel, claimed):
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
