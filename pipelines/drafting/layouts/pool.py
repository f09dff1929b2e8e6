"""Pools the panels that are laid out alike, and sorts their cells into series."""

import re
from collections.abc import Iterator
from functools import cache

from ...book.panel import Panel, Slot
from ..language.meaning import Reader, combined
from .keys import column_labels, descriptive_columns, is_key, keys_by_place, masked
from .repeats import repeats_among
from .series import LONGEST_TITLE, CellSeries, Layout
from .understand import understand

_LOADS = {"torque", "power"}
_OTHER_KINDS = {"thermal", "natural", "fan", "coil", "accessory", "peak", "emergency", "exceptional", "oil", "factor"}
_TELLING = {*_LOADS, *_OTHER_KINDS, "service_factor"}  # in a caption, of what its table holds


def pooled(panels: list[Panel], reader: Reader) -> list[Layout]:
    """A sequel goes with the panel before it, unless its own caption says that it holds something else."""
    keys: dict[Panel, object] = {}
    for panel in panels:
        labels = [item for row in panel.grid[: panel.depth] for item in row]
        labels += [panel.grid[row][col] for col in descriptive_columns(panel, reader) for row in panel.body]
        wording = frozenset(masked(item.text) for item in labels if item and not is_key(item, reader))
        titles = (line.text for line in panel.captions[:2] if len(line.text.split()) <= LONGEST_TITLE)
        said = frozenset(tag for text in titles for tag in reader.tags(text)) & _TELLING
        goes_on = not said or (panel.borrowed and said <= _LOADS)
        before = keys.get(panel.before) if panel.before else None  # a panel with no rows has no key
        keys[panel] = before if before and goes_on else (wording, said)
    return [layout_of([it for it in panels if keys[it] == key], reader) for key in dict.fromkeys(keys.values())]


def layout_of(panels: list[Panel], reader: Reader) -> Layout:
    found: dict[tuple[object, ...], CellSeries] = {}
    for panel in panels:
        for slot, series in _Sorter(panel, reader).series():
            key = series.labels, series.along, series.position, series.in_header, series.is_stub
            found.setdefault(key, series).slots.setdefault(panel, []).append(slot)
    every = [series for series in found.values() if series.items]
    _mark_the_sparse(panels, every)
    layout = Layout(panels, every, reader)
    for series in every:
        understand(layout, series)
    layout.repeats = repeats_among(layout.series)
    return layout


def _mark_the_sparse(panels: list[Panel], every: list[CellSeries]) -> None:
    """A column with gaps is printed once for each block. A gap in a row whose label stands only once does not count."""
    in_no_block: set[tuple[Panel, int]] = set()
    for panel, slots in (pair for series in every if series.along == "row" for pair in series.slots.items()):
        rows = {row for row, _ in slots}
        if max(rows) - min(rows) < len(rows):
            in_no_block.update((panel, row) for row in rows)
    for series in (series for series in every if series.along == "column"):
        columns = {(panel, col) for panel, (_, col) in series.places}
        gaps = ((panel, row) for panel, col in columns for row in panel.body if not panel.grid[row][col])
        goes_on = any(panel.borrowed and panel not in series.slots for panel in panels)  # over a page's end
        series.is_sparse = (goes_on and series.is_stub) or not in_no_block.issuperset(gaps)


class _Sorter:
    """Says for each place of a panel whether its row or its column tells what it holds."""

    def __init__(self, panel: Panel, reader: Reader) -> None:
        self.panel, self.reader = panel, reader
        self.described = descriptive_columns(panel, reader)
        self.describing = {panel.grid[row][col] for row in panel.body for col in self.described}
        self.by_place = keys_by_place(panel, reader)
        self._header = cache(self._header_of)
        headers = [self._header(panel.header_rows[panel.body[0]], col)[0] for col in range(panel.width)]
        unique = ((col, own) for col, own in enumerate(headers) if own and headers.count(own) == 1)
        self.lone = {col for col, own in unique if not re.search(r"\d\d", own[0])}  # with a header to themselves
        self.has_matrix = panel.width - len({*self.lone, *panel.stubs}) > 1

    def series(self) -> Iterator[tuple[Slot, CellSeries]]:
        """Each place, with the series that it would begin."""
        panel = self.panel
        for slot in panel.slots:
            if not panel.is_in_header(slot) and slot[1] not in self.described:
                yield slot, self._in_body(slot)
            elif panel.is_in_header(slot) and panel[slot].is_figure and panel[slot].text[-1].isdigit():
                beside, above = panel.beside(slot)[:1], panel.above(slot)[:1]
                labels = tuple(masked(label.text) for label in beside or above if label.is_word)
                yield slot, CellSeries(labels, "row" if beside else "header", in_header=True)

    def _in_body(self, slot: Slot) -> CellSeries:
        panel, (row, col) = self.panel, slot
        labels, position = self._header(panel.header_rows[row], col)
        stubs = tuple(masked(label.text) for label in panel.beside(slot) if label in self.describing)
        if stubs and self._holds_values(col) and not self._is_its_own(col, labels, stubs):
            return CellSeries(stubs + labels, "row")
        return CellSeries(labels, "column", position, is_stub=col in panel.stubs)

    def _header_of(self, rows: tuple[int, ...], col: int) -> tuple[tuple[str, ...], int | None]:
        panel = self.panel
        paths = [[label.text for label in panel.headers_over(rows, at)] for at in range(panel.width)]
        labels = tuple(column_labels(panel.headers_over(rows, col), self.by_place, self.reader))
        return labels, col + 1 if not paths[col] or paths.count(paths[col]) > 1 else None

    def _holds_values(self, col: int) -> bool:
        """Line numbers before the labels are no values. Words are values only in the last column of a data sheet."""
        last = self.panel.width - 1
        if col in self.panel.stubs:
            return col == last == max(self.described) + 1
        return col > self.described[0] or self.described[-1] == last

    def _is_its_own(self, col: int, labels: tuple[str, ...], stubs: tuple[str, ...]) -> bool:
        """Whether its header, and not the row's label, says what it holds, as for the ratios beside a matrix."""
        by_column, by_row = (combined(list(map(self.reader.meaning, texts))).quantity for texts in (labels, stubs))
        if col in self.lone:
            return self.has_matrix or by_column not in ("", by_row)
        return bool(by_column and by_row) and by_column != by_row
