"""A layout is the panels that are laid out alike. A series is those of its cells that have the same labels."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from ...book.items import Item, filled
from ...book.panel import Panel, Slot
from ...book.source_tables import Source
from ...parsing import patterns
from ..language.meaning import Meaning, Reader

LONGEST_TITLE = 16  # words; a longer line is prose
NEAREST_LINES = 8  # above a table, in which its title is looked for
MOSTLY = 0.7  # of a series' cells


@dataclass(eq=False)
class Series:
    """Keys, such as a model or a speed, do not count among its labels."""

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

    @property
    def places(self) -> list[tuple[Panel, Slot]]:
        return [(panel, slot) for panel, slots in self.slots.items() for slot in slots]

    @property
    def columns(self) -> set[int]:
        return {col for _, (_, col) in self.places}

    @property
    def texts(self) -> list[str]:
        return [item.text for item in self.items]

    @property
    def quantity(self) -> str:
        return self.meaning.quantity

    @property
    def tags(self) -> frozenset[str]:
        return self.meaning.tags

    @property
    def title(self) -> str:
        column = f" (column {self.position})" if self.position else ""
        return patterns.flat(" ".join(reversed(self.labels)) or self.caption) + column

    def share(self, pattern: str) -> float:
        """Of its cells, those that match a pattern whole."""
        return sum(bool(re.fullmatch(pattern, patterns.flat(text))) for text in self.texts) / max(len(self.texts), 1)

    def mostly(self, test: Callable[[str], object]) -> bool:
        return sum(bool(test(text)) for text in self.texts) >= MOSTLY * len(self.texts)


class Layout:
    def __init__(self, panels: list[Panel], every: list[Series], reader: Reader) -> None:
        self.panels, self.reader = panels, reader
        self.stubs = [series for series in every if series.is_stub]
        self.series = [series for series in every if not series.is_stub]

    @cached_property
    def titles(self) -> list[str]:
        """The short lines above its first table, nearest first."""
        return [line.text for line in lines_above(self.panels[0]) if len(line.text.split()) <= LONGEST_TITLE]

    @cached_property
    def page_texts(self) -> list[str]:
        lines = (line for panel in self.panels[:3] for line in (*panel.captions, *panel.table.titles))
        return list(dict.fromkeys(line.text for line in lines))

    @cached_property
    def header_texts(self) -> list[str]:
        return self._texts("header")

    @cached_property
    def heading_texts(self) -> list[str]:
        return self._texts("heading")

    @property
    def corner(self) -> list[str]:
        return [item.text for item in filled(self.panels[0].grid[0][:1]) if self.panels[0].depth]

    def tags(self, texts: Iterable[str]) -> frozenset[str]:
        return frozenset(tag for text in texts for tag in self.reader.tags(text))

    def of(self, *quantities: str) -> list[Series]:
        return [series for series in self.series if series.quantity in quantities]

    def _texts(self, kind: str) -> list[str]:
        rows = (row for panel in self.panels for row, it in zip(panel.grid, panel.kinds, strict=True) if it == kind)
        return list(dict.fromkeys(item.text for row in rows for item in filled(row)))


def lines_above(panel: Panel) -> list[Source]:
    above = (line for line in panel.table.titles if line.bbox and line.bbox[1] < panel.table.bbox[1])
    return [line for line in dict.fromkeys([*panel.captions, *above]) if len(line.text) > 2][:NEAREST_LINES]
