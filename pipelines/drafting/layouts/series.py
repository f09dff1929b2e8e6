"""Panels that are laid out alike, and the series that their cells fall into."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from ...book.items import Item, filled
from ...book.panel import Panel, Slot
from ...book.source_tables import Source
from ...parsing import numbers, patterns, units
from ..language.meaning import Meaning, Reader

LONGEST_TITLE = 16  # words; a longer line is prose
NEAREST_LINES = 8  # above a table, in which its title is looked for
MOSTLY = 0.7  # of a series' cells


@dataclass(eq=False)
class CellSeries:
    """The cells of a layout that have the same labels. Keys, such as a model or a speed, do not count as labels."""

    labels: tuple[str, ...]  # nearest first
    along: str  # `column`, `row`, or `header` for keys that stand below their label in the header
    position: int | None = None  # from 1, where nothing else tells its column from another
    in_header: bool = False
    is_stub: bool = False
    slots: dict[Panel, list[Slot]] = field(default_factory=dict)
    meaning: Meaning = field(default_factory=Meaning)
    is_sparse: bool = False  # printed once for each block of rows
    caption: str = ""  # the line that tells its quantity, if its labels do not

    @cached_property
    def items(self) -> list[Item]:
        found = [panel.grid[row][col] for panel, (row, col) in self.places]
        return [item for item in filled(found) if not item.is_blank]

    @cached_property
    def places(self) -> list[tuple[Panel, Slot]]:
        return [(panel, slot) for panel, slots in self.slots.items() for slot in slots]

    @property
    def columns(self) -> set[int]:
        return {col for _, (_, col) in self.places}

    @cached_property
    def texts(self) -> list[str]:
        return [item.text for item in self.items]

    @cached_property
    def values(self) -> list[float | None]:
        """Each cell's number, where it is one."""
        return [_value(text if self.quantity == "ratio" else text.split("\n")[0]) for text in self.texts]

    @property
    def readable(self) -> float:
        """The share of its cells that are numbers."""
        return sum(value is not None for value in self.values) / len(self.texts)

    @property
    def is_stacked(self) -> bool:
        return any("\n" in text for text in self.texts)

    @property
    def quantity(self) -> str:
        return self.meaning.quantity

    @property
    def unit(self) -> str | None:
        return self.meaning.unit_of(self.quantity)

    @property
    def tags(self) -> frozenset[str]:
        return self.meaning.tags

    @property
    def title(self) -> str:
        column = f" (column {self.position})" if self.position else ""
        return patterns.flat(" ".join(reversed(self.labels)) or self.caption) + column

    def share(self, pattern: str) -> float:
        """The share of its cells that match a pattern whole."""
        return sum(bool(re.fullmatch(pattern, patterns.flat(text))) for text in self.texts) / max(len(self.texts), 1)

    def mostly(self, test: Callable[[str], object]) -> bool:
        return sum(bool(test(text)) for text in self.texts) >= MOSTLY * len(self.texts)


class Layout:
    def __init__(self, panels: list[Panel], every: list[CellSeries], reader: Reader) -> None:
        self.panels, self.reader = panels, reader
        self.stubs = [series for series in every if series.is_stub]
        self.series = [series for series in every if not series.is_stub]
        self.repeats: list[CellSeries] = []  # those that only give another's figures in other units
        first = panels[0]
        self.corner = [item.text for item in filled(first.grid[0][:1]) if first.depth]
        self.header_texts, self.heading_texts = self._texts("header"), self._texts("heading")
        # The short lines above its first table, and the nearest lines above each table. Both are nearest first.
        self.titles = [line.text for line in lines_above(first) if len(line.text.split()) <= LONGEST_TITLE]
        self.captions = [line.text for panel in panels for line in panel.captions[:4]]
        lines = (line.text for panel in panels[:3] for line in (*panel.captions, *panel.table.titles))
        self.page_texts = list(dict.fromkeys(lines))

    def tags(self, texts: Iterable[str]) -> frozenset[str]:
        return frozenset(tag for text in texts for tag in self.reader.tags(text))

    def of(self, *quantities: str) -> list[CellSeries]:
        return [series for series in self.series if series.quantity in quantities]

    def _texts(self, kind: str) -> list[str]:
        rows = (row for panel in self.panels for row, it in zip(panel.grid, panel.kinds, strict=True) if it == kind)
        return list(dict.fromkeys(item.text for row in rows for item in filled(row)))


def lines_above(panel: Panel) -> list[Source]:
    above = (line for line in panel.table.titles if line.bbox and line.bbox[1] < panel.table.bbox[1])
    return [line for line in dict.fromkeys([*panel.captions, *above]) if len(line.text) > 2][:NEAREST_LINES]


def _value(text: str) -> float | None:
    """A comma that may be a thousands mark is read as one."""
    try:
        number = numbers.read_ratio(text.lstrip("{([≤≥").rstrip("})]"))
    except numbers.UnreadableError:
        return None
    if numbers.has_digit(number.suffix) and not units.is_unit(number.suffix):
        return None
    return number.grouped if number.grouped and "," in text else number.value
