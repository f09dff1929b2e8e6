"""Makes a label that is set midway beside a block of unruled rows span those rows.

Left in the row that it happens to touch, it would be filled down, and the rows above would go to the wrong model.
"""

from collections import Counter
from itertools import pairwise
from statistics import median

from .lattice import Pane
from .text import middle

FULL_COLUMN_SHARE = 0.6  # of the rows; a column that fills more holds an entry a row, not labels of blocks
CENTRING_SLACK = 0.3  # of the row pitch; under a half, to tell a label on a row from one between two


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
