"""Cuts ruled panes further, by the columns and rows that their text forms."""

from bisect import bisect_left, bisect_right, insort
from collections import Counter
from itertools import pairwise

from ..primitives import Rule, Word
from .centred_labels import (
    block_labels,
    with_block_labels,
    with_centred_labels,
    with_entries_for_all,
    with_labels_across_stripes,
)
from .columns import column_edges, placed, with_local_columns, with_parted_headings
from .header_tiers import stacked
from .lattice import Pane, extent
from .rows import Row, aligned, figure_lines, grouped, header_length, is_unit_line, level_of, spaced_rows, text_lines
from .rulings import REACH, SHADE, overlap
from .spans import widen_to_band
from .text import WORD_SLACK, Line, has_figures, phrase, runs_on

# In ems.
EMPTY_FOOT = 4  # more space below the last line than any row's padding
FIRST_LINE_REACH = 2.5  # from a pane's top; a label this near starts the block, padding allowed for
LABEL_LINE_STEP = 2  # lines further apart are separate entries
CELL_GAP = 2  # phrases so far apart are not one text
MARGIN_DIFFERENCE = 1.2  # above and below centred text: under a line, or text in the next row would pass too

# As shares.
SELDOM_RULED_SHARE = 0.35  # of the table's height; an edge ruled for less is left out of most rows by design
WIDE_PANE_SHARE = 0.5  # of the table's width; a narrower pane is more likely a merged cell
BODY_SHARE = 0.6  # of the table's height: more than a header or a single row takes
ON_ROWS_SHARE = 0.7  # of a pane's lines; if so many are level with rows, each belongs to its row

DEEPEST_HEADER = 5  # rows; a rule below figures further down does not make them headings


def cut_into_cells(panes: list[Pane], rules: list[Rule]) -> list[Pane]:
    """The cells of one table, from its ruled panes and the rules within it."""
    edges = column_edges(panes)
    cells = _Table(panes, rules, *edges).cells()
    if cells and (labels := block_labels(cells, rules, panes)):
        # Cut again without them, since their lines may have made rows.
        taken = {id(word) for label in labels for word in label.words}
        rest = [Pane(p.x0, p.top, p.x1, p.bottom, [word for word in p.words if id(word) not in taken]) for p in panes]
        if labelled := with_block_labels(_Table(rest, rules, *edges).cells(), labels):
            cells, panes = labelled, rest
    return with_entries_for_all(cells, panes)


def holds_columns(lines: list[Line], n_columns: int) -> bool:
    """Whether lines that no rule parts keep to the columns that are ruled elsewhere."""
    for line in lines:
        if len(line) > 1 and all(each.first == each.last for each in line[1:]):
            values = sum(each.is_value for each in line)
            clear = len(line) > 2 or line[1].x0 - line[0].x1 > line[0].size
            if values > 1 or (clear and line[0].first == line[0].last and len(line) > n_columns / 2):
                return True
    narrow = (sum(each.first == each.last and len(each.words) <= 2 for each in line) for line in lines if len(line) > 2)
    return sum(count > 1 for count in narrow) > 1


def spreads_out(lines: list[Line]) -> bool:
    """Whether a single line is several short entries, each over columns of its own."""
    if len(lines) != 1 or any(len(each.words) > 3 for each in lines[0]):
        return False
    return len(lines[0]) > 2 or (len(lines[0]) == 2 and all(each.is_value for each in lines[0]))


class _Table:
    def __init__(self, panes: list[Pane], rules: list[Rule], edges: list[float], blank_edges: set[float]) -> None:
        self.panes = panes
        self.underlines = [rule for rule in rules if rule.horizontal]
        self.walls = [rule for rule in rules if not rule.horizontal and rule.colour != SHADE]
        self.edges, self.blank_edges = edges, blank_edges
        self.column = {edge: index for index, edge in enumerate(self.edges)}
        self.ruled_columns = len(self.edges) - len(self.blank_edges) > 2
        self.cuts = sorted({pane.top for pane in panes} | {pane.bottom for pane in panes})
        _, self.top, _, self.bottom = extent(panes)
        self.ruled_length: Counter[float] = Counter()
        for pane in panes:
            self.ruled_length[pane.x0] += round(pane.bottom - pane.top)
        # The lines of the panes that hold several columns with no rule between them.
        self.open: dict[Pane, list[Line]] = {}
        for pane in panes:
            if pane.words and self.column[pane.x1] - self.column[pane.x0] > 1:
                self._try_to_open(pane)

    def _try_to_open(self, pane: Pane) -> None:
        low, high = self.column[pane.x0], self.column[pane.x1] - 1
        lines = [placed(line, self.edges, low, high) for line in pane.lines]
        inner = self.edges[low + 1 : high + 1]
        parted = any(len(line) > 1 for line in lines)
        in_stripe = len(lines) == 1 and _stand_apart(lines[0]) and self._is_stripe(pane)
        if not self.ruled_columns or holds_columns(lines, high - low + 1) or spreads_out(lines) or in_stripe:
            self.open[pane] = lines
        elif all(self.ruled_length[edge] < SELDOM_RULED_SHARE * (self.bottom - self.top) for edge in inner):
            # Where few rows are ruled into columns, a lone figure belongs to its column, not to them all.
            figures = [each for line in lines for each in line if has_figures(each.text) and each.first == each.last]
            off_centre = any(abs(2 * each.centre - pane.x0 - pane.x1) > each.size for each in figures)
            wide = pane.x1 - pane.x0 > WIDE_PANE_SHARE * (self.edges[-1] - self.edges[0])
            if (off_centre and wide and pane.top > self.top) or (parted and self.blank_edges.issuperset(inner)):
                self.open[pane] = lines

    def _is_stripe(self, pane: Pane) -> bool:
        """Whether a pane is a row of the body that shading marks off. No rule is missing from it to merge cells."""
        level = (pane.top + pane.bottom) / 2
        if pane.top == self.top or any(rule.start < level < rule.end for rule in self.walls):
            return False
        edges = (rule.position for rule in self.underlines if rule.colour == SHADE)
        return any(min(abs(y - pane.top), abs(y - pane.bottom)) < REACH for y in edges)

    def cells(self) -> list[Pane]:
        strips: dict[tuple[float, float], list[Pane]] = {}
        for pane in self.panes:
            strips.setdefault((pane.top, pane.bottom), []).append(pane)
        cells = []
        for (top, bottom), strip in sorted(strips.items(), key=lambda item: item[0][1] - item[0][0]):
            cells += self._strip(strip, top, bottom)
        if not self.ruled_columns and len(strips) > 2:
            cells = with_labels_across_stripes(cells)
        return with_parted_headings(with_local_columns([part for cell in cells for part in self._along_rows(cell)]))

    def _lines(self, pane: Pane) -> list[Line]:
        if pane in self.open:
            return self.open[pane]
        lines = [[phrase([word for each in line for word in each.words])] for line in pane.lines]
        for line, original in zip(lines, pane.lines, strict=True):
            line[0].first, line[0].last = self.column[pane.x0], self.column[pane.x1] - 1
            line[0].middle = level_of(original)
        return lines

    def _strip(self, strip: list[Pane], top: float, bottom: float) -> list[Pane]:
        """The cells of panes that lie between the same two rules."""
        is_open = any(pane in self.open for pane in strip)
        if not is_open and sum(len(pane.words) > 1 and len(pane.lines) > 1 for pane in strip) < 2:
            return strip
        own = {pane: self._lines(pane) for pane in strip}
        lines, anchors = self._anchored(own, is_open, top, bottom)
        in_rows = {id(each) for index in anchors for each in lines[index]}
        closed = (pane for pane in strip if anchors and pane not in self.open)
        merged = [pane for pane in closed if self._is_merged(pane, own[pane], in_rows, len(anchors))]
        if merged:  # their lines must not make rows
            apart = {id(each) for pane in merged for line in own[pane] for each in line}
            lines = [rest for line in lines if (rest := [each for each in line if id(each) not in apart])]
            anchors = [index for index, line in enumerate(lines) if id(line[0]) in in_rows]

        skipped = header_length(lines, anchors) if anchors and top == self.top else 0
        if anchors:
            rows = [lines[:skipped]] if skipped else []
            rows += grouped(lines[skipped:], [index - skipped for index in anchors], self.edges)
        else:
            rows = spaced_rows(lines) if top > self.top else []
        # Two figures in a cell that spans several ruled rows are an upper and a lower limit.
        limits = not is_open and len(rows) == 2 and sum(top < cut < bottom for cut in self.cuts) > 1
        if len(rows) < 2 or limits:
            return [cell for pane in strip for cell in self._one_row(pane, own[pane], top, bottom)]

        cuts = [top, *(self._cut(upper, lower, top, bottom) for upper, lower in pairwise(rows)), bottom]
        last, size = level_of(lines[-1]), lines[-1][0].size
        if bottom == self.bottom and bottom - last > EMPTY_FOOT * size:  # a frame that the rows do not fill
            cuts[-1] = last + size
        row_of = {id(each): index for index, row in enumerate(rows) for line in row for each in line}
        cells = [cell for pane in strip if pane not in merged for cell in self._in_rows(pane, own[pane], row_of, cuts)]
        # A header with no rule below it may have passed for the first row.
        first = int(skipped > 0 or (top == self.top and not _has_values(rows[0])))
        return merged + with_centred_labels(cells, cuts[first:], [level_of(max(row, key=len)) for row in rows[first:]])

    def _anchored(
        self, own: dict[Pane, list[Line]], is_open: bool, top: float, bottom: float
    ) -> tuple[list[Line], list[int]]:
        """The lines across a strip, and which of them are sure to be rows."""
        lines = aligned([each for held in own.values() for line in held for each in line if not each.words[0].turn])
        anchors = figure_lines(lines, not is_open)
        if top == self.top and anchors and anchors[0] and is_unit_line(lines[anchors[0]]):
            del anchors[0]
        if self._is_body(lines, top, bottom) and len(anchors) < len(lines) / 3:
            anchors = max(anchors, text_lines(lines), key=len)
        return lines, anchors

    def _in_rows(self, pane: Pane, lines: list[Line], row_of: dict[int, int], cuts: list[float]) -> list[Pane]:
        shares: list[list[Line]] = [[] for _ in cuts[1:]]
        for line in lines:
            parts: dict[int, Line] = {}
            for each in line:
                row = row_of.get(id(each), bisect_right(cuts, each.middle, 1, len(shares)) - 1)
                parts.setdefault(row, []).append(each)
            for row, part in parts.items():
                shares[row].append(part)
        cells = []
        for index, (share, (upper, lower)) in enumerate(zip(shares, pairwise(cuts), strict=True)):
            if pane in self.open:
                heading = (index < 2 and pane.top == self.top) or not _has_values(share)
                cells += self._stacked(share, pane, upper, lower, self.underlines if heading else [])
            else:
                cells.append(Pane(pane.x0, upper, pane.x1, lower, _words(share)))
        return cells

    def _is_body(self, lines: list[Line], top: float, bottom: float) -> bool:
        """Whether a strip is so much of the table that its rows cannot be ruled."""
        return len(lines) >= 3 and bottom - top > BODY_SHARE * (self.bottom - self.top)

    def _one_row(self, pane: Pane, lines: list[Line], top: float, bottom: float) -> list[Pane]:
        if pane not in self.open:
            return [pane]
        if len(lines) == 1 and len(lines[0]) > 1:
            widen_to_band(lines[0], self.edges, pane.x0, pane.x1)
        in_body = all(each.is_value for line in lines for each in line) and bisect_left(self.cuts, top) > DEEPEST_HEADER
        cells = self._stacked(lines, pane, top, bottom, [] if in_body else self.underlines)
        if len(cells) == 1 and self.column[cells[0].x1] - self.column[cells[0].x0] > 1 and cells[0].x0 == pane.x0:
            return [pane]
        return cells

    def _stacked(self, lines: list[Line], pane: Pane, top: float, bottom: float, rules: list[Rule]) -> list[Pane]:
        walled = self.ruled_columns
        near = [r for r in rules if top < r.position < bottom + REACH and overlap(r, pane.x0, pane.x1) > 0]
        near = [r for r in near if not walled or (pane.x0 - REACH < r.start and r.end < pane.x1 + REACH)]
        cells = stacked(lines, top, bottom, self.edges, near)
        for cell in cells:
            cell.x0, cell.x1 = max(cell.x0, pane.x0), min(cell.x1, pane.x1)
        return cells

    def _cut(self, upper: Row, lower: Row, top: float, bottom: float) -> float:
        """The height at which two rows part: one that other columns already use, if it lies between them."""
        low, high = level_of(max(reversed(upper), key=len)), level_of(max(lower, key=len))
        ideal = (level_of(upper[-1]) + level_of(lower[0])) / 2
        start, end = max(low + WORD_SLACK, top), min(high - WORD_SLACK, bottom)
        known = self.cuts[bisect_right(self.cuts, start) : bisect_left(self.cuts, end)]
        if known:
            return min(known, key=lambda cut: abs(cut - ideal))
        insort(self.cuts, ideal)
        return ideal

    def _is_merged(self, pane: Pane, lines: list[Line], anchored: set[int], n_rows: int) -> bool:
        """Whether a ruled pane beside several rows is one cell that spans them all."""
        if not lines:
            return False
        if any(word.turn for word in pane.words):
            return True
        texts = [line[0] for line in lines]
        in_rows = sum(id(each) in anchored for each in texts)
        centred = _is_centred(pane)
        if all(each.is_value for each in texts):
            return len(texts) == 1 and centred and (not in_rows or self._column_is_by_block(pane))
        if len(texts) == 1 or (all(runs_on(each.text) for each in texts[1:]) and not runs_on(texts[0].text)):
            starts_block = texts[0].middle - pane.top < FIRST_LINE_REACH * texts[0].size
            return (centred or starts_block) and not self._column_has_runs(pane)
        in_one_column = max(each.x0 for each in texts) < min(each.x1 for each in texts)
        if len(texts) > 2 and not in_one_column and not self._column_has_runs(pane):
            return True  # the labels of a drawing
        together = all(lower.middle - upper.middle < LABEL_LINE_STEP * upper.size for upper, lower in pairwise(texts))
        return (
            centred
            and together
            and len(texts) < n_rows
            and in_rows < ON_ROWS_SHARE * len(texts)
            and not self._column_has_runs(pane)
        )

    def _column_is_by_block(self, pane: Pane) -> bool:
        """Whether a figure that is level with the middle row is for the whole block, as those above or below it are."""
        alike = (other for other in self.panes if other.x0 == pane.x0 and other is not pane and len(other.lines) == 1)
        repeated = any(other.has_figures and _is_centred(other) for other in alike)
        return (repeated or self.column[pane.x0] == 0) and not self._column_has_runs(pane)

    def _column_has_runs(self, pane: Pane) -> bool:
        """Whether the pane's column holds a figure a row elsewhere, so that a lone entry is for its own row only."""
        others = (other for other in self.panes if other.x0 == pane.x0 and other is not pane and len(other.words) > 1)
        return any(len(other.lines) > 1 and all(line[0].is_value for line in other.lines) for other in others)

    def _along_rows(self, cell: Pane) -> list[Pane]:
        """Cuts a column of figures that has no row rules along the rows of the columns beside it."""
        if len(cell.words) < 2:
            return [cell]
        cuts = self.cuts[bisect_right(self.cuts, cell.top) : bisect_left(self.cuts, cell.bottom)]
        if not cuts or len(cell.lines) < 2 or any(word.turn for word in cell.words):
            return [cell]
        rows = [bisect_right(cuts, level_of(line)) for line in cell.lines]
        figures = all(each.is_value for line in cell.lines for each in line)
        one_each = len(rows) == len(cuts) + 1
        labels = one_each and len(rows) >= 4 and not any(runs_on(line[0].text) for line in cell.lines)
        if len(set(rows)) < len(rows) or not (labels or (figures and len(rows) > 2)):
            return [cell]
        parts = [Pane(cell.x0, upper, cell.x1, lower) for upper, lower in pairwise([cell.top, *cuts, cell.bottom])]
        for row, line in zip(rows, cell.lines, strict=True):
            parts[row].words += _words([line])
        return parts


def _stand_apart(line: Line) -> bool:
    return len(line) > 1 and all(right.x0 - left.x1 > CELL_GAP * right.size for left, right in pairwise(line))


def _is_centred(pane: Pane) -> bool:
    first, last = pane.lines[0], pane.lines[-1]
    return abs(level_of(first) + level_of(last) - pane.top - pane.bottom) < MARGIN_DIFFERENCE * first[0].size


def _words(lines: list[Line]) -> list[Word]:
    return [word for line in lines for each in line for word in each.words]


def _has_values(lines: list[Line]) -> bool:
    return any(each.is_value for line in lines for each in line)
