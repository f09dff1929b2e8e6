"""Makes a label that is set midway beside a block of unruled rows span those rows.

Left in the row that it happens to touch, it would be filled down, and the rows above would go to the wrong model.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise, takewhile
from operator import attrgetter
from statistics import median

from ..primitives import Rule
from .lattice import Pane, extent
from .rows import LONGEST_WRAP_STEP, level_of
from .rulings import REACH
from .text import Line, bounds, middle, phrase_lines, runs_on

FULL_COLUMN_SHARE = 0.6  # of the rows; a column that fills more holds an entry a row, not labels of blocks
CENTRING_SLACK = 0.3  # of the row pitch; under a half, to tell a label on a row from one between two
OFF_ROW = 0.2  # of the row pitch: an entry of a row is set more exactly on its line
LOOSE_CENTRING = 0.15  # of a block's height; enough where the rules of the rows stop short of the label
MOST_LABEL_LINES = 4  # more are entries of their rows
FEWEST_SHARED_COLUMNS = 4  # under fewer, any lone entry is near the middle
FEWEST_MIDWAY_ENTRIES = 3  # so many lone entries in the middle column, and none elsewhere, are no chance


@dataclass(slots=True)
class _Block:
    """What one column holds between two of its rules, beside several rows of figures."""

    pane: Pane
    cells: list[Pane]
    is_centred: bool
    is_off_rows: bool  # by its height, or since the rules between the rows leave its column out


def block_labels(cells: list[Pane], rules: list[Rule], ruled: list[Pane]) -> list[Pane]:
    """The labels that stand midway between two rules of their column. Empty if all span their rows already."""
    columns: dict[tuple[float, float], list[Pane]] = {}
    for cell in cells:
        if cell.words:
            columns.setdefault((cell.x0, cell.x1), []).append(cell)
    most = max(map(len, columns.values()), default=0)
    full = [column for column in columns.values() if 2 * len(column) > most]
    rows = [sorted(_level([cell]) for cell in column if cell.has_figures) for column in full]
    _, top, _, bottom = extent(cells)
    level = sorted(
        (rule for rule in rules if rule.horizontal and top < rule.position < bottom), key=attrgetter("position")
    )
    heights = [rule.position for rule in level]
    sure: list[_Block] = []
    doubtful: list[_Block] = []
    for (x0, x1), column in columns.items():
        if len(column) == most:
            continue
        cuts = [top, *(rule.position for rule in level if rule.start < (x0 + x1) / 2 < rule.end), bottom]
        blocks = _blocks(column, cuts, rows, heights)
        blocks = [block for block in blocks if block.is_centred or block.pane.top > top + REACH]  # not the header
        if not all(block.is_centred for block in blocks):
            sure += [block for block in blocks if block.is_centred and block.is_off_rows]
        elif any(block.is_off_rows for block in blocks) or _are_names(blocks):
            sure += blocks
        else:
            doubtful += blocks
    # Figures that are level with rows may belong to them, unless the same block has a label that does not.
    labelled = {(block.pane.top, block.pane.bottom) for block in sure}
    sure += [block for block in doubtful if (block.pane.top, block.pane.bottom) in labelled]
    if all(_is_whole(block, rows) for block in sure):
        return []
    return [block.pane for block in sure if not (_is_whole(block, rows) and block.cells[0] in ruled)]


def _blocks(column: list[Pane], cuts: list[float], rows: list[list[float]], rules: list[float]) -> list[_Block]:
    """`cuts` are the heights of the rules that cross the column, and `rules` those of all."""
    between: dict[int, list[Pane]] = {}
    for cell in column:
        between.setdefault(bisect_right(cuts, _level([cell]), 1, len(cuts) - 1), []).append(cell)
    blocks = []
    for index, held in between.items():
        top, bottom = cuts[index - 1], cuts[index]
        levels = _levels_between(rows, top, bottom)
        if len(levels) < 2:
            continue
        pane = Pane(held[0].x0, top, held[0].x1, bottom, [word for cell in held for word in cell.words])
        lines, pitch = phrase_lines(pane.words), (levels[-1] - levels[0]) / (len(levels) - 1)
        heights = [level_of(line) for line in lines]
        miss = abs(heights[0] + heights[-1] - levels[0] - levels[-1]) / 2
        left_out = 2 * len({bisect_right(levels, y) for y in rules if levels[0] < y < levels[-1]}) >= len(levels)
        slack = max(CENTRING_SLACK * pitch, LOOSE_CENTRING * (levels[-1] - levels[0]) if left_out else 0)
        wraps = left_out and len(lines) == len(levels) and all(runs_on(line[0].text) for line in lines[1:])
        wraps = wraps and not runs_on(lines[0][0].text)
        is_centred = (len(lines) < len(levels) or wraps) and miss < slack and _is_one_label(lines)
        is_off_rows = left_out or any(
            min(abs(height - level) for level in levels) > OFF_ROW * pitch for height in heights
        )
        blocks.append(_Block(pane, held, is_centred, is_off_rows))
    return blocks


def _levels_between(rows: list[list[float]], top: float, bottom: float) -> list[float]:
    return max((levels[bisect_left(levels, top) : bisect_left(levels, bottom)] for levels in rows), key=len, default=[])


def _is_one_label(lines: list[Line]) -> bool:
    close = all(level_of(b) - level_of(a) < LONGEST_WRAP_STEP * a[0].size for a, b in pairwise(lines))
    worded = any(character.isalnum() for line in lines for each in line for character in each.text)
    return close and worded and len(lines) <= MOST_LABEL_LINES


def _are_names(blocks: list[_Block]) -> bool:
    """Whether entries that are level with rows are labels all the same: one word may be a remark on its row."""
    named = all(any(character.isalpha() for character in block.pane.text) for block in blocks)
    return len(blocks) > 1 and (named or all(len(block.pane.lines) == 1 for block in blocks))


def _is_whole(block: _Block, rows: list[list[float]]) -> bool:
    levels = _levels_between(rows, block.pane.top, block.pane.bottom)
    return len(block.cells) == 1 and block.cells[0].top < levels[0] and levels[-1] < block.cells[0].bottom


def with_block_labels(cells: list[Pane], labels: list[Pane]) -> list[Pane] | None:
    """Sets labels into the cells that were cut without them. None if other text is in the way."""
    cuts = {cell.top for cell in cells} | {cell.bottom for cell in cells}
    for label in labels:
        top, bottom = (min((abs(cut - y), cut) for cut in cuts)[1] for y in (label.top, label.bottom))
        block = Pane(label.x0, top, label.x1, bottom, label.words)
        under = [cell for cell in cells if _overlap(cell, block)]
        if bottom - top < REACH or any(cell.words for cell in under):
            return None
        cells = [cell for cell in cells if not _overlap(cell, block)] + [block]
        cells += [rest for cell in under for rest in _around(cell, block)]
    return cells


def _around(cell: Pane, block: Pane) -> list[Pane]:
    """What a block leaves of an empty cell."""
    x0, x1 = max(cell.x0, block.x0), min(cell.x1, block.x1)
    beside = [Pane(cell.x0, cell.top, x0, cell.bottom), Pane(x1, cell.top, cell.x1, cell.bottom)]
    parts = [*beside, Pane(x0, cell.top, x1, block.top), Pane(x0, block.bottom, x1, cell.bottom)]
    return [part for part in parts if part.x0 < part.x1 and part.top < part.bottom]


def with_centred_labels(cells: list[Pane], cuts: list[float], levels: list[float]) -> list[Pane]:
    """`cuts` part the rows, and `levels` are the heights of their text."""
    if len(levels) < 2:
        return cells
    row_at = {top: row for row, top in enumerate(cuts)}
    body = [cell for cell in cells if cell.words and row_at.get(cell.bottom, 0) - row_at.get(cell.top, -9) == 1]
    per_row = Counter(cell.top for cell in body)
    columns: dict[tuple[float, float], list[Pane]] = {}
    for cell in sorted(body, key=lambda cell: cell.top):
        if per_row[cell.top] > 1:
            columns.setdefault((cell.x0, cell.x1), []).append(cell)
    rows = [row for row, top in enumerate(cuts[:-1]) if per_row[top] > 1]
    full_starts = (x0 for (x0, _), column in columns.items() if len(column) > FULL_COLUMN_SHARE * len(rows))
    first_full = min(full_starts, default=0.0)
    slack = CENTRING_SLACK * median(lower - upper for upper, lower in pairwise(levels))

    for (x0, x1), labels in columns.items():
        if len(labels) > len(rows) / 2:
            continue
        between_rows = any(abs(_level([label]) - levels[row_at[label.top]]) > slack for label in labels)
        # A label in the first row heads its block, and a stray figure is for its own row.
        if not between_rows and (x0 > first_full or row_at[labels[0].top] == rows[0]):
            continue
        blocks = _tiling([[label] for label in labels], rows, levels, slack)
        blocks = blocks or _tiling(_adjoining(labels), rows, levels, slack)
        for first, last, parts in blocks:
            block = Pane(x0, cuts[first], x1, cuts[last + 1], [word for part in parts for word in part.words])
            under = [cell for cell in cells if _overlap(cell, block)]
            alone = all(cell in parts or (not cell.words and (cell.x0, cell.x1) == (x0, x1)) for cell in under)
            if alone and all(part in under for part in parts):
                cells = [cell for cell in cells if cell not in under] + [block]
    return cells


def with_labels_across_stripes(cells: list[Pane]) -> list[Pane]:
    """The same where shading or level rules part the rows, and run through the labels' column regardless."""
    figures: dict[tuple[float, float], list[float]] = {}
    for cell in cells:
        if cell.has_figures:
            figures.setdefault((cell.top, cell.bottom), []).append(_level([cell]))
    rows = sorted(row for row, levels in figures.items() if len(levels) > 1)
    # A heading that spans rows of figures, such as ratios over speeds, marks the end of the header.
    head = max(
        (cell.bottom for cell in cells if rows and cell.words and cell.top <= rows[0][0] < cell.bottom), default=0
    )
    if rows and head > rows[0][1]:
        rows = [row for row in rows if row[0] >= head]
    if not rows or any(upper[1] != lower[0] for upper, lower in pairwise(rows)):
        return cells
    return with_centred_labels(cells, [rows[0][0], *(row[1] for row in rows)], [median(figures[row]) for row in rows])


def with_entries_for_all(cells: list[Pane], ruled: list[Pane]) -> list[Pane]:
    """Makes a row's only entry span the columns of figures, if it is set midway under them all as on a data sheet."""
    rows: dict[tuple[float, float], list[Pane]] = {}
    for cell in cells:
        if cell.words:
            rows.setdefault((cell.top, cell.bottom), []).append(cell)
    fullest: list[Pane] = max(rows.values(), key=len, default=[])
    figures = list(takewhile(lambda cell: cell.has_figures, sorted(fullest, key=lambda cell: -cell.x0)))
    if not FEWEST_SHARED_COLUMNS <= len(figures) < len(fullest):
        return cells
    x0, _, x1, _ = extent(figures)
    size, centre = figures[0].words[0].size, (_places(figures[0])[1] + _places(figures[-1])[1]) / 2
    shares = ([cell for cell in row if cell.x1 > x0] for (top, _), row in rows.items() if top > figures[0].top)
    lone = [share[0] for share in shares if len(share) == 1 and share[0].x0 >= x0 and share[0] not in ruled]
    midway = [cell for cell in lone if abs(_places(cell)[1] - centre) < size]
    offsets = (
        min(abs(a - b) for each in figures for a, b in zip(_places(cell), _places(each), strict=True))
        for cell in midway
    )
    # Under an odd number of columns it is in line with the middle one, which is chance only once or twice.
    if not (any(offset > size for offset in offsets) or len(midway) == len(lone) >= FEWEST_MIDWAY_ENTRIES):
        return cells
    for entry in midway:
        wide = Pane(x0, entry.top, x1, entry.bottom, entry.words)
        level = [cell for cell in cells if cell is not entry and cell.top < wide.bottom and wide.top < cell.bottom]
        if any(cell.words and cell.x1 <= x0 for cell in level) and not any(_overlap(cell, wide) for cell in level):
            cells = [wide if cell is entry else cell for cell in cells]
    return cells


def _places(cell: Pane) -> tuple[float, float, float]:
    """Where a cell's text starts, is centred and ends."""
    x0, _, x1, _ = bounds(cell.words)
    return x0, (x0 + x1) / 2, x1


def _level(parts: list[Pane]) -> float:
    heights = [middle(word) for part in parts for word in part.words]
    return (min(heights) + max(heights)) / 2


def _overlap(cell: Pane, other: Pane) -> bool:
    return cell.x0 < other.x1 and other.x0 < cell.x1 and cell.top < other.bottom and other.top < cell.bottom


def _adjoining(labels: list[Pane]) -> list[list[Pane]]:
    """The lines of one label fall into neighbouring rows."""
    groups = [labels[:1]]
    for upper, lower in pairwise(labels):
        if upper.bottom != lower.top:
            groups.append([])
        groups[-1].append(lower)
    return groups


def _tiling(
    labels: list[list[Pane]], rows: list[int], levels: list[float], slack: float
) -> list[tuple[int, int, list[Pane]]]:
    """The first and last row of each label's block, if such blocks use up the rows exactly."""
    blocks, start = [], 0
    for parts in labels:
        centre = _level(parts)
        misses = [(abs((levels[rows[start]] + levels[rows[end]]) / 2 - centre), end) for end in range(start, len(rows))]
        if not misses or min(misses)[0] > slack:
            return []
        end = min(misses)[1]
        blocks.append((rows[start], rows[end], parts))
        start = end + 1
    return blocks if start == len(rows) else []
