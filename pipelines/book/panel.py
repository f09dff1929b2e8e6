"""A table, or one of the halves that stand side by side in it, and the labels that govern each place in it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import accumulate

from ..parsing.numbers import has_digit, is_blank
from .blocks import block_labels
from .items import Grid, Item, column_of, filled, text_of
from .row_kinds import Kind, row_kinds, stub_columns
from .sequels import HeadedRows
from .source_tables import Source, SourceTable

Slot = tuple[int, int]  # row and column
_NAMES_A_SIZE = re.compile(r"\d\d")


@dataclass(eq=False)
class Panel:
    printed: HeadedRows
    grid: Grid
    depth: int  # of the first header
    captions: list[Source]  # nearest first
    borrowed: int = 0  # rows of the header that are those of the table before
    before: "Panel | None" = None  # the panel that this one may go on from: the last, if it has the same header
    left: "Panel | None" = None  # the last panel, on this page or the one before, whatever its header
    trailing: list[Source] = field(default_factory=list)  # the text below the last table of the page before
    is_as_printed: bool = False  # then it has no stubs or heading rows: all below its header is body

    def __post_init__(self) -> None:
        self.table: SourceTable = self.printed.table
        self.stubs: list[int] = []
        self.kinds: list[Kind] = ["header" if row < self.depth else "body" for row in range(len(self.grid))]
        if not self.is_as_printed:
            self.stubs = stub_columns(self.grid, self.depth)
            self.kinds = row_kinds(self.grid, self.depth, self.stubs)
        self.body = [row for row, kind in enumerate(self.kinds) if kind == "body"]
        self.headings = [row for row, kind in enumerate(self.kinds) if kind == "heading"]
        self.place_in_body = {row: place for place, row in enumerate(self.body)}
        self._blocks = cache(self._block_labels)
        self._filled_down = cache(self._column_filled_down)
        self.headers_over = cache(self._labels_in_column)
        self._row_labels = cache(self._labels_in_row)
        self.above, self.beside = cache(self._above), cache(self._beside)
        self.picks: dict[str, dict[Slot, bool]] = {}  # drafting tries each field many times

    @property
    def page(self) -> int:
        return self.table.page

    @property
    def width(self) -> int:
        return len(self.grid[0])

    def __getitem__(self, slot: Slot) -> Item:
        item = self.grid[slot[0]][slot[1]]
        assert item
        return item

    @cached_property
    def slots(self) -> list[Slot]:
        """Every place that holds something, but for heading rows."""
        rows = (row for row, kind in enumerate(self.kinds) if kind != "heading")
        return [(row, col) for row in rows for col, item in enumerate(self.grid[row]) if item]

    def is_in_header(self, slot: Slot) -> bool:
        return self.kinds[slot[0]] == "header"

    def earlier(self) -> Iterator["Panel"]:
        """Itself, and then the panels that it may go on from, nearest first."""
        panel: Panel | None = self
        while panel:
            yield panel
            panel = panel.before

    def with_what_it_continues(self) -> Iterator["Panel"]:
        """Itself and, if it is a sequel, the panels back to the one that has the header."""
        for panel in self.earlier():
            yield panel
            if not panel.borrowed:
                return

    def on_the_left(self) -> Iterator["Panel"]:
        """The panels before it on its page and the facing one, nearest first."""
        panel = self.left
        while panel and panel.page >= self.page - 1:
            yield panel
            panel = panel.left

    @cached_property
    def header_texts(self) -> list[str]:
        """For each column, the rows of the first header taken together."""
        return [text_of(column_of(self.grid[: self.depth], col)) for col in range(self.width)]

    @cached_property
    def header_spellings(self) -> list[set[str]]:
        """The same, with and without the dash that a row of units has for a pure number."""
        columns = (filled(column_of(self.grid[: self.depth], col)) for col in range(self.width))
        worded = (" ".join(it.text for it in items if not is_blank(it.text.strip("[]()"))) for items in columns)
        return [{whole, words or whole} for whole, words in zip(self.header_texts, worded, strict=True)]

    @cached_property
    def titles(self) -> list[Source]:
        """All the text of its page: its captions, what else is above it, and the rest."""
        return list(dict.fromkeys([*self.captions, *self.table.titles]))

    @cached_property
    def spare_columns(self) -> set[int]:
        """Those that hold nothing but parts of the merged cells on their left. A mended table has none."""
        if not self.is_as_printed:
            return set()
        return {col for col in range(1, self.width) if all(row[col] in (None, row[col - 1]) for row in self.grid)}

    @cached_property
    def row_texts(self) -> list[str]:
        return list(map(text_of, self.grid))

    def _above(self, slot: Slot) -> tuple[Item, ...]:
        """The headers over a place, nearest first."""
        own = self.grid[slot[0]][slot[1]]
        labels = self.headers_over(self.header_rows[slot[0]], slot[1])
        return tuple(label for label in labels if label is not own) if own in labels else labels

    def _beside(self, slot: Slot) -> tuple[Item, ...]:
        """The stubs of a place's row, nearest first."""
        own, (row, col) = self.grid[slot[0]][slot[1]], slot
        stubs = sorted(self._row_labels(row), key=lambda stub: (stub[0] > col, abs(stub[0] - col)))
        if self.kinds[row] == "header":  # there, only the words that lead a row of keys
            return tuple(dict.fromkeys(label for at, label in stubs if at < col and label is not own))
        return tuple(dict.fromkeys(label for at, label in stubs if at != col and label is not own))

    def labels_of(self, slot: Slot) -> list[Item]:
        """The headers over a place, the stubs beside it, and the nearest heading row above it."""
        headings = [self.grid[row] for row in self.headings if row < slot[0]][-1:]
        over = [item for row in headings for item in (filled([row[slot[1]]]) or filled(row))]
        return list(dict.fromkeys([*self.above(slot), *self.beside(slot), *over]))

    def governing(self, slot: Slot) -> list[Item]:
        """What stands at a place or, if nothing does, what is printed once for its block."""
        labels = self._blocks(slot[1])[self.place_in_body[slot[0]]]
        if labels is None and self.before and self.before.body and self.before.width == self.width:
            return self.before.governing((self.before.body[-1], slot[1]))
        return labels or []

    def last_printed(self, slot: Slot) -> Item | None:
        """What stands at a place, or nearest above it."""
        return self._filled_down(slot[1])[self.place_in_body[slot[0]]]

    @property
    def is_plainly_a_sequel(self) -> bool:
        """It opens the next page, under nothing but the running header, and its first row begins with no new word."""
        if not (self.borrowed and self.before and self.before.page < self.page and self.body):
            return False
        known = {line.text for line in self.before.titles} | self.before.label_texts
        opening = [item.text for item in filled(self.grid[self.body[0]])[:1] if not has_digit(item.text)]
        return known.issuperset([*opening, *(line.text for line in self.captions if not line.text.isdigit())])

    @cached_property
    def first_alike(self) -> list[int]:
        """For each row, the first under the same headers and heading rows, which all tell columns apart alike."""
        starts = (row if not row or self.kinds[row - 1] != "body" else 0 for row in range(len(self.grid)))
        return list(accumulate(starts, max))

    @cached_property
    def labels(self) -> list[Item]:
        """All its headers and stubs."""
        header = [item for row, kind in enumerate(self.kinds) if kind == "header" for item in filled(self.grid[row])]
        return list(
            dict.fromkeys(
                [*header, *(item for row in self.body for col in self.stubs if (item := self.grid[row][col]))]
            )
        )

    @cached_property
    def label_texts(self) -> set[str]:
        return {item.text for item in self.labels}

    @cached_property
    def header_rows(self) -> list[tuple[int, ...]]:
        """For each row, the header rows in force above it. A header that comes again replaces its like."""
        found: list[tuple[int, ...]] = []
        rows: tuple[int, ...] = ()
        for row, kind in enumerate(self.kinds):
            if kind == "header" and row >= self.depth and self.kinds[row - 1] != "header":
                texts = {item.text for item in filled(self.grid[row]) if item.is_word}
                alike = [at for at in rows if texts & {item.text for item in filled(self.grid[at])}]
                rows = rows[: rows.index(alike[0])] if alike else ()
            found.append(rows)
            rows += (row,) if kind == "header" else ()
        return found

    def _labels_in_column(self, rows: tuple[int, ...], col: int) -> tuple[Item, ...]:
        return tuple(item for item in filled([self.grid[row][col] for row in reversed(rows)]) if not item.is_blank)

    def _labels_in_row(self, row: int) -> list[tuple[int, Item]]:
        if self.kinds[row] == "header":
            first_key = next((col for col, item in enumerate(self.grid[row]) if item and item.is_figure), self.width)
            leading = range(first_key) if first_key < self.width else self.stubs
            return [
                (col, item)
                for col in leading
                if (item := self.grid[row][col]) and item.is_word and self._leads_its_row((row, col))
            ]
        labels = []
        for col in self.stubs:
            own = self.grid[row][col]
            found = self.governing((row, col)) if col in self._block_columns else [own] if own else []
            labels += [(col, item) for item in found if item.is_word]
        return labels

    def _leads_its_row(self, slot: Slot) -> bool:
        """A header cell is for the keys beside it, unless it heads a column of figures or reaches over several rows."""
        (row, col), column = slot, column_of(self.grid, slot[1])
        heads_figures = col not in self.stubs and row + 1 < len(self.grid) and self.kinds[row + 1] != "header"
        return column.count(column[row]) == 1 and not heads_figures

    @cached_property
    def _block_columns(self) -> set[int]:
        """Names and the first stubs govern their blocks. A symbol or unit further in is for its own row alone."""
        found = set()
        for col in self.stubs:
            items = filled([self.grid[row][col] for row in self.body])
            earlier = [[self.grid[row][at] for row in self.body] for at in self.stubs if at < col]
            is_inner = any(
                len({item.text for item in filled(column)}) >= max(2, len({it.text for it in items}))
                for column in earlier
            )
            if not is_inner or 2 * sum(bool(_NAMES_A_SIZE.search(item.text)) for item in items) > len(items):
                found.add(col)
        return found

    def _column_filled_down(self, col: int) -> list[Item | None]:
        last = None
        return [last := self.grid[row][col] or last for row in self.body]

    def _block_labels(self, col: int) -> list[list[Item] | None]:
        body = [self.grid[row] for row in self.body]
        breaks = [place for place, row in enumerate(self.body) if place and self.kinds[row - 1] != "body"]
        return block_labels(body, col, breaks) if any(column_of(body, col)) else [None] * len(body)
