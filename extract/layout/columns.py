"""Finds columns in the white space between phrases, and says which columns a phrase stands in."""

from bisect import bisect_left, bisect_right
from itertools import pairwise

from .lattice import Pane
from .spans import WIDEST_ROW_STEP
from .text import WORD_SLACK, Line, Phrase, has_figures, is_value, mostly_values, phrase

# In ems.
NARROWEST_GUTTER = 0.45  # within a ruled column; anything less may be loose setting within one number
NARROWEST_CELL_GAP = 0.4  # between a word and a figure on two sides of an edge; less is a word space
OVERHANG = 0.3  # a phrase may reach this far into the next column without standing in it

# In points.
RULED_OVERHANG = 2  # tightly set text touches or oversteps the rules of its column

# As shares of a column's lines.
SPARSE_COLUMN_SHARE = 0.15  # a column that holds no more may be just a heading set off from its figures
PARTED_FIGURES_SHARE = 0.4  # under a half, since blank cells and merged figures leave many lines unparted
PARTED_TEXT_SHARE = 0.6  # words are weaker evidence of a gutter than figures, so most lines must agree

FIGURE_OVERHANG = 0.35  # of its own width: a lone figure is for one column, even where it sticks out
FEW_PARTED_LINES = 3  # so few may be chance, and count only if no line of figures disagrees
CROWDED_HEADING_WORDS = 12  # a cell with so many is a sentence, not a few headings


def gutters(lines: list[Line]) -> list[float]:
    """Where columns part: places that many lines leave blank between two phrases, and that few run across."""
    lines = _with_labels_between(lines)
    parted = [line for line in lines if len(line) > 1]
    if not parted:
        return []
    events = sorted((x, step) for line in parted for each in line for x, step in ((each.x0, 1), (each.x1, -1)))
    profile, depth = [], 0
    for (x, step), (following, _) in pairwise(events):
        depth += step
        if following > x:
            profile.append((depth, x, following))
    found = [_clearest(low, high, lines) for low, high in _valleys(profile)]
    return _supported(found, parted)


def _with_labels_between(lines: list[Line]) -> list[Line]:
    """A label midway between two rows, and beside both, counts with the upper: it may be all that its column holds."""
    joined = lines[:1]
    for upper, line, lower in zip(lines, lines[1:], [*lines[2:], []], strict=False):
        between = (
            0 < len(line) < min(len(upper), len(lower))
            and upper[0].middle < line[0].middle < lower[0].middle < upper[0].middle + WIDEST_ROW_STEP * line[0].size
            and any(each.is_value for each in upper)
            and not any(each.x0 < other.x1 and other.x0 < each.x1 for each in line for other in upper + lower)
        )
        if between:
            joined[-1] = sorted(joined[-1] + line, key=lambda each: each.x0)
        else:
            joined.append(line)
    return joined


def _valleys(profile: list[tuple[int, float, float]]) -> list[tuple[float, float]]:
    """The lowest stretch between each two peaks, if it is at most half as high as both."""
    valleys = []
    peak, floor = 0, None
    for stretch in profile:
        depth = stretch[0]
        if floor is not None and depth >= max(2 * floor[0], 1) and depth > floor[0]:
            valleys.append(floor[1:])
            peak, floor = depth, None
        elif floor is None and 2 * depth > peak:
            peak = max(peak, depth)
        elif floor is None or (depth, stretch[1] - stretch[2]) < (floor[0], floor[1] - floor[2]):
            floor = stretch
    return valleys


def _clearest(low: float, high: float, lines: list[Line]) -> float:
    """The middle of what lone phrases, such as long labels, leave of a gutter."""
    for line in lines:
        if len(line) == 1:
            if line[0].x0 <= low < line[0].x1 < high:
                low = line[0].x1
            elif low < line[0].x0 < high <= line[0].x1:
                high = line[0].x0
    return (low + high) / 2


def _supported(edges: list[float], lines: list[Line]) -> list[float]:
    """Without edges between a heading and its own offset figures, and edges that more figures cross than respect."""
    edges = list(edges)
    while edges:
        both, crossed, held = [0] * len(edges), [0] * len(edges), [0] * (len(edges) + 1)
        for line in lines:
            taken = set()
            for each in line:
                first, last = bisect_right(edges, each.x0), bisect_left(edges, each.x1)
                taken |= {first, last}
                for index in range(first, last):
                    crossed[index] += 1
            for column in taken:
                held[column] += 1
                if column + 1 in taken:
                    both[column] += 1
        few = max(2, SPARSE_COLUMN_SHARE * len(lines))
        weak = [
            index
            for index in range(len(edges))
            if (both[index] == crossed[index] and min(held[index : index + 2]) <= few)
            or both[index] < 2 * crossed[index] - 1
        ]
        if not weak:
            break
        del edges[min(weak, key=lambda index: _merit(edges[index], lines))]
    return edges


def _merit(edge: float, lines: list[Line]) -> tuple[float, float]:
    """Only upper headings span columns, so the lower an edge is crossed, the worse it is. Then the narrower."""
    crossed = max((each.middle for line in lines for each in line if each.x0 < edge < each.x1), default=-1e9)
    left = max((each.x1 for line in lines for each in line if each.centre < edge), default=edge)
    right = min((each.x0 for line in lines for each in line if each.centre > edge), default=edge)
    return -crossed, right - left


def column_edges(panes: list[Pane]) -> tuple[list[float], set[float]]:
    """All edges from left to right, and those of them that only white space marks."""
    ruled = sorted({pane.x0 for pane in panes} | {pane.x1 for pane in panes})
    if len(ruled) == 2:
        found = gutters([line for pane in panes for line in pane.lines])
        return sorted(ruled + found), set(found)

    by_column: dict[int, list[Line]] = {}
    for pane in panes:
        for line in pane.lines if len(pane.words) > 1 else ():
            parts: dict[int, Line] = {}
            for each in line:
                column = bisect_right(ruled, each.centre) - 1
                if 0 <= column < len(ruled) - 1 and _keeps_within(each, ruled[column], ruled[column + 1]):
                    parts.setdefault(column, []).append(each)
            for column, part in parts.items():
                by_column.setdefault(column, []).append(part)
    found, doubtful = [], []
    for column, lines in by_column.items():
        if sum(len(line) > 1 for line in lines) >= 2:
            low, high = ruled[column : column + 2]
            alone = sum(
                len(pane.words) == 1 and (pane.x0, pane.x1) == (low, high) and pane.has_figures for pane in panes
            )
            for edge in gutters(lines):
                if _parts_figures(edge, lines, alone) or (column == 0 and _parts_stub(edge, lines)):
                    found.append(edge)
                elif _parts_most(edge, lines):
                    doubtful.append(edge)
    if len(found) >= len(ruled) - 2:  # the rules part only groups of columns
        found += doubtful
    return sorted(ruled + found), set(found)


def _keeps_within(each: Phrase, left: float, right: float) -> bool:
    return left - RULED_OVERHANG <= each.x0 and each.x1 <= right + RULED_OVERHANG


def _parts_figures(edge: float, lines: list[Line], alone: int) -> bool:
    """Between rules, only white space that parts figures on most lines makes a column."""
    figured = [line for line in lines if any(has_figures(each.text) for each in line)]
    parted = sum(
        left.x1 <= edge <= right.x0
        and right.x0 - left.x1 > NARROWEST_GUTTER * right.size
        and (
            (left.is_value and right.is_value)
            or (right.x0 - left.x1 > right.size and (left.is_value or right.is_value))
        )
        for line in figured
        for left, right in pairwise(line)
    )
    share = PARTED_FIGURES_SHARE if parted > FEW_PARTED_LINES else 1.0
    return parted >= 2 and parted >= share * (len(figured) + alone)


def _parts_stub(edge: float, lines: list[Line]) -> bool:
    """Labels of blocks are too few to part most lines, but have a heading of their own and keep clear of figures."""
    labels = [each for line in lines for each in line if each.centre < edge]
    rest = [each for line in lines for each in line if each.centre >= edge]
    if not labels or not rest or min(each.x0 for each in rest) - max(each.x1 for each in labels) < rest[0].size:
        return False
    heads = [line for line in lines if line[0].centre < edge < line[-1].centre][:1]
    headed = any(not any(each.is_value for each in line) for line in heads)
    unlabelled = sum(line[0].centre >= edge and has_figures(line[0].text) for line in lines)
    return headed and unlabelled > FEW_PARTED_LINES and mostly_values(rest)


def _parts_most(edge: float, lines: list[Line]) -> bool:
    parted = sum(left.x1 <= edge <= right.x0 for line in lines for left, right in pairwise(line))
    return parted >= max(3, PARTED_TEXT_SHARE * len(lines))


def with_local_columns(cells: list[Pane]) -> list[Pane]:
    """Cuts the cells of a ruled column that holds several columns of figures for a few rows only."""
    crowded = [
        cell
        for cell in cells
        if len(cell.words) > 1
        and len(cell.lines) == 1
        and len(cell.lines[0]) > 1
        and all(each.text[0].isdigit() for each in cell.lines[0])
        and all(right.x0 - left.x1 > NARROWEST_GUTTER * right.size for left, right in pairwise(cell.lines[0]))
    ]
    runs: list[list[Pane]] = []
    for cell in sorted(crowded, key=lambda cell: (cell.x0, cell.x1, cell.top)):
        if not runs or (runs[-1][-1].x0, runs[-1][-1].x1, runs[-1][-1].bottom) != (cell.x0, cell.x1, cell.top):
            runs.append([])
        runs[-1].append(cell)
    parts: dict[Pane, list[Pane]] = {}
    for run in (run for run in runs if len(run) >= 4):
        lines = [cell.lines[0] for cell in run]
        known = [cell.x0 for cell in cells if cell.bottom == run[0].top]
        found = [_snapped(edge, known, lines) for edge in gutters(lines)]
        edges = [run[0].x0, *(edge for edge in found if run[0].x0 < edge < run[0].x1), run[0].x1]
        for cell in run:
            row = placed(cell.lines[0], edges, 0, len(edges) - 2)
            parts[cell] = [Pane(edges[e.first], cell.top, edges[e.last + 1], cell.bottom, e.words) for e in row]
    return [part for cell in cells for part in parts.get(cell, (cell,))] if parts else cells


def _snapped(edge: float, known: list[float], lines: list[Line]) -> float:
    """An edge that the row above has in the same gutter, so that the figures stay below their headings."""
    low = max((each.x1 for line in lines for each in line if each.centre < edge), default=edge)
    high = min((each.x0 for line in lines for each in line if each.centre > edge), default=edge)
    return max((x for x in known if low <= x <= high), default=edge)


def with_parted_headings(cells: list[Pane]) -> list[Pane]:
    """Cuts a cell that holds several headings far apart, each over a cell of its own with figures."""
    parts: dict[Pane, list[Pane]] = {}
    for cell in cells:
        if not 1 < len(cell.words) < CROWDED_HEADING_WORDS or len(cell.lines) > 1 or len(line := cell.lines[0]) < 2:
            continue
        if any(right.x0 - left.x1 < right.size for left, right in pairwise(line)) or any(w.turn for w in cell.words):
            continue
        below = [other for other in cells if other.top == cell.bottom and cell.x0 <= other.x0 < cell.x1]
        below = sorted((other for other in below if other.words), key=lambda other: other.x0)
        if len(below) == len(line) and all(
            other.x0 - WORD_SLACK <= each.x0 and each.x1 <= other.x1 + WORD_SLACK and other.words[0].text[0].isdigit()
            for each, other in zip(line, below, strict=True)
        ):
            edges = pairwise([cell.x0, *(other.x0 for other in below[1:]), min(below[-1].x1, cell.x1)])
            parts[cell] = [
                Pane(x0, cell.top, x1, cell.bottom, each.words) for (x0, x1), each in zip(edges, line, strict=True)
            ]
    return [part for cell in cells for part in parts.get(cell, (cell,))] if parts else cells


def placed(line: Line, edges: list[float], low: int, high: int) -> Line:
    """A line's phrases with their columns, from `low` to `high`. No two share a column."""
    row: Line = []
    for each in (part for whole in line for part in _cut_at_edges(whole, edges)):
        slack = min(OVERHANG * each.size, (each.x1 - each.x0) / 2)
        if has_figures(each.text) and len(each.words) == 1:
            slack = max(slack, FIGURE_OVERHANG * (each.x1 - each.x0))
        each.first = min(max(bisect_right(edges, each.x0 + slack) - 1, low), high)
        each.last = min(max(bisect_left(edges, each.x1 - slack) - 1, each.first), high)
        if row and each.first <= row[-1].last:
            before, shared = row[-1], each.first
            intrudes = before.x1 - edges[shared] < edges[shared + 1] - each.x0
            if before.first < shared and (intrudes or each.last == shared):
                before.last = shared - 1
            elif each.last > before.last:
                each.first = before.last + 1
            else:
                row[-1] = phrase(before.words + each.words)
                row[-1].first, row[-1].last = before.first, before.last
                continue
        row.append(each)
    return row


def _cut_at_edges(whole: Phrase, edges: list[float]) -> Line:
    """Parts a figure from the words beside it, where tight setting made one phrase of two cells."""
    if len(whole.words) > 1 and whole.words[0].text.isdigit() and not is_value(whole.words[1].text):
        number, word = whole.words[:2]  # the number of a line, before its label
        parted = bisect_right(edges, number.x1) != bisect_right(edges, word.x0)
        if parted and word.x0 - number.x1 > NARROWEST_CELL_GAP * word.size:
            return [phrase([number]), *_cut_at_edges(phrase(whole.words[1:]), edges)]
    if len(whole.words) == 1 or not is_value(whole.words[-1].text):
        return [whole]
    groups = [[whole.words[0]]]
    for before, word in pairwise(whole.words):
        parted = bisect_right(edges, before.x1 - WORD_SLACK) != bisect_right(edges, word.x0 + WORD_SLACK)
        wide = word.x0 - before.x1 > NARROWEST_CELL_GAP * word.size or is_value(before.text)
        if parted and wide and is_value(word.text) and not (word.text.isdigit() and word.text[:-1].startswith("0")):
            groups.append([word])
        else:
            groups[-1].append(word)
    return [whole] if len(groups) == 1 else [phrase(group) for group in groups]
