"""Puts in doubt the rows of a damaged table, and those under a heading that may have changed their keys."""

from dataclasses import replace
from functools import cached_property

from ..book import damage
from ..book.items import Item, filled, own_items
from ..book.panel import Panel, Slot
from ..book.source_tables import Document, Source, distinct
from ..parsing import patterns
from ..parsing.numbers import has_digit, is_total
from .facts import Problem, Record, Values
from .locate import Locator
from .pick_cells import columns_of

_WIDE_HEADING = 3  # columns
SLIPPED = Problem("shifted_row", "its row has a cell under no heading, so its cells may have slipped sideways")
BROKEN = Problem(
    "broken_row", "the table breaks off after this cell, in mid-row, so it may be only the start of a figure"
)
UNKNOWN_HEADING = Problem(
    "unknown_heading", "it stands under a heading row that no `band` reads and `skip_rows` does not name"
)
DRIFTED = Problem("drifted_column", "a cell of its column holds two figures, so the others may stand in the wrong rows")


class RowChecks:
    def __init__(self, locator: Locator) -> None:
        self.picks, self.pairing, self.panel, self.spec = locator.picks, locator.pairing, locator.panel, locator.spec
        self.has_physics = "torque_nm" in self.spec.subject.fields

    def marked(self, row: Values, anchor: Slot) -> Values:
        """What is left of a damaged row is in doubt as a whole, so its main figures take the blame."""
        broken = [name for name, value in row.items() if value.source is self._stump]
        problem = self._problem_at(anchor) or (BROKEN if broken else None)
        if problem is None and anchor[0] in self._unheeded:
            problem = UNKNOWN_HEADING
        if problem is None:
            return row
        # Each figure of a row that has slipped may be its neighbour's, whatever is said of the main ones.
        printed = (name for name in row if problem is SLIPPED and row[name].source.table_id)
        sides = [name for name in printed if self.spec.subject.fields[name].role == "side"]
        blamed = {name: problem for name in (*self.spec.mains, *sides) if name in row and not row[name].problem}
        blamed |= dict.fromkeys(broken, BROKEN)
        return row | {name: replace(row[name], problem=why) for name, why in blamed.items()}

    def marked_specification(self, row: Values, slot: Slot) -> Values:
        problem = self._problem_at(slot)
        return row | {"text": replace(row["text"], problem=problem)} if problem else row

    def _problem_at(self, slot: Slot) -> Problem | None:
        return SLIPPED if slot[0] in self._slipped else DRIFTED if slot[1] in self._drifted else None

    @cached_property
    def _slipped(self) -> set[int]:
        """The rows with a cell in an unheaded column, unless the entry has a use for that column."""
        panel, picks, fields = self.panel, self.picks, self.spec.fields
        if not (strays := damage.unheaded_columns(panel)):
            return set()
        named = (picked for name, picked in picks.cells.items() if not fields[name].rest)
        strays -= {col for slots in (picks.set_aside, *named) for _, col in slots}
        rows = {col: {row for row in panel.body if panel.grid[row][col]} for col in strays}
        # A column that most rows fill is no accident, if the entry takes whatever there is.
        takes_all = self.spec.specifications is not None or any(field.rest for field in fields.values())
        meant = {col for col in strays if 2 * len(rows[col]) > len(panel.body) and (takes_all or col in picks.stubs)}
        if any(field.header and (field.fill == "right" or field.in_order) for field in fields.values()):
            meant |= set(picks.figure_columns(panel.body[0]))  # the entry says which header they have
        return {row for col in strays - meant for row in rows[col]}

    @cached_property
    def _drifted(self) -> set[int]:
        """Ratings answer to physics row by row, which is the better judge."""
        columns = {col for name in self.picks.leaders for _, col in self.picks.cells[name]}
        return set() if self.has_physics else damage.drifted_columns(self.panel, columns)

    @cached_property
    def _stump(self) -> Source | None:
        panel, picked = self.panel, self.picks.cells
        if len(panel.body) < 2:
            return None
        figures = (pair for name in self.picks.leaders for pair in picked[name].items())
        anchors = [slot for slot, serves_column in figures if slot[0] == panel.body[-2] and not serves_column]
        own = [name for name in picked if not self.spec.fields[name].fill]
        groups = [{slot[1] for name in own for slot in self.pairing.partners(name, anchor)} for anchor in anchors]
        return damage.stump(panel, groups)

    @cached_property
    def _unheeded(self) -> set[int]:
        """The rows under a heading with words and digits that no field reads and `skip_rows` does not name."""
        if not self.has_physics:
            return set()
        patterns_read = (
            it.heading_row if self.panel.is_as_printed else it.text_above for it in self.spec.fields.values()
        )
        reading = list(filter(None, patterns_read))
        rows, is_unheeded = set(), False
        # Such a heading holds on a sequel's page too.
        for panel in reversed(list(self.panel.with_what_it_continues())):
            for row in range(panel.borrowed, len(panel.grid)):
                texts = [item.text for item in self._headings_in(panel, row)]
                if panel.kinds[row] == "header" or any(patterns.matches(it, text) for it in reading for text in texts):
                    is_unheeded = False
                elif any(may_be_a_key(text) and not self._is_skipped(text, panel.row_texts[row]) for text in texts):
                    is_unheeded = True
                if is_unheeded and panel is self.panel:
                    rows.add(row)
        return rows

    def _is_skipped(self, *texts: str) -> bool:
        return self.spec.skip_rows is not None and any(patterns.matches(self.spec.skip_rows, text) for text in texts)

    def _headings_in(self, panel: Panel, row: int) -> list[Item]:
        """As printed, a heading runs across the columns of a figure, or is alone in its row and fills no field."""
        if not panel.is_as_printed or panel.kinds[row] == "header":
            return own_items(panel.grid, row) if panel.kinds[row] == "heading" else []
        cells, own = panel.grid[row], own_items(panel.grid, row)
        if len(own) == len(filled(cells)) == 1 and own[0].is_word and cells.count(own[0]) < _WIDE_HEADING:
            filling = (field for field in self.spec.fields.values() if field.fill and field.reads_columns)
            return [] if any(cells.index(own[0]) in columns_of(panel, field) for field in filling) else own
        wide = {
            item: {col for col, it in enumerate(cells) if it is item}
            for item in own
            if cells.count(item) >= _WIDE_HEADING
        }
        groups = self.pairing.groups(self.panel.body[0]).items()
        return [it for it, span in wide.items() if any(col in span and len(span & group) > 1 for col, group in groups)]


def may_be_a_key(heading: str) -> bool:
    return has_digit(heading) and any(map(str.isalpha, heading))


def without_totals(records: list[Record], document: Document, ignored: dict[Source, str]) -> list[Record]:
    """A spreadsheet's row of totals obeys physics as well as its rows do, so it must be known by its word."""
    totals = {
        cell
        for table in document.tables
        for row in table.rows
        if (cells := distinct(row)) and is_total(cells[0].text)
        for cell in cells
    }

    def is_a_sum(record: Record) -> bool:
        """Elsewhere than over a ratio and its figures, the word may name a quantity, such as a total length."""
        if "model" in record.values and is_total(record.values["model"].text):
            return True
        own = (
            it for name, it in record.values.items() if name == "ratio" or record.subject.fields[name].role == "main"
        )
        return bool(totals) and "ratio" in record.values and all(value.source in totals for value in own)

    dropped = {record for record in records if is_a_sum(record)}
    for record in dropped:
        ignored |= {value.source: "a row of totals" for value in record.values.values()}
    return [record for record in records if record not in dropped] if dropped else records
