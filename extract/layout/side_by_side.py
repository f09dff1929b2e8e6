"""Notices when aligned lines are really two things side by side."""

from itertools import pairwise
from statistics import median

import numpy as np

from ..model import Box
from ..primitives import Rule
from .columns import gutters
from .rulings import REACH
from .text import FLUSH_SLACK, Line, mostly_values

# In ems.
HEADER_REACH = 2.5  # from a ruled header down to its first unruled line, which allows for a blank line
TITLE_REACH = 4  # from a header up to its title, which is set off by more space than a row
BORDER_REACH = 2  # a table's top and bottom rules lie this near its outer lines
SHORTEST_TABLE_RULE = 6  # shorter rules underline a word or belong to a drawing
GAP_TO_UNMATCHED_LINES = 2  # must be wider than a usual gutter, since sparse columns also miss lines
GAP_TO_SCATTERED_LABELS = 1.5  # may be narrower, since the scatter is evidence of its own

# As ratios.
CLEARLY_WIDEST = 1.4  # to the next widest gap; the gutters within one table differ less
MATCHED_LINES_SHARE = 0.6  # of the sparser side's lines: two sides of one table share more
SPARSE_SIDE_SHARE = 0.5  # of the fuller side's lines; with fewer, the side may be notes beside the table
SCATTERED_FLUSH_SHARE = 0.35  # of the labels: a few align by chance, even in a drawing
SCATTERED_PER_LINE = 1.8  # labels; from about two a line, they may be rows
ONE_COLUMN_SHARE = 0.7  # of the labels lie on one axis, which leaves room for headings

MOST_SCATTERED_LABELS = 200  # every pair is compared, and so many are hardly a drawing's


def parting(lines: list[Line], above: Line, rules: list[Rule], obstacles: list[Box]) -> float | None:
    """The x that parts two tables, or a table and the labels of a drawing. `above` is the line before these."""
    if len(lines) < 3:
        return None
    top, bottom, size = lines[0][0].middle, lines[-1][0].middle, lines[0][0].size
    margin = BORDER_REACH * size
    near = [
        r for r in rules if top - margin < r.position < bottom + margin and r.end - r.start > SHORTEST_TABLE_RULE * size
    ]
    gaps = []
    for edge in gutters(lines):
        left = [[each for each in line if each.centre < edge] for line in lines]
        right = [[each for each in line if each.centre >= edge] for line in lines]
        if any(left) and any(right):
            low, high = max(part[-1].x1 for part in left if part), min(part[0].x0 for part in right if part)
            gaps.append((high - low, low, high, left, right))
    gaps.sort(key=lambda gap: -gap[0])
    for rank, (width, low, high, left, right) in enumerate(gaps):
        if width < size or any(rule.start < low and high < rule.end for rule in near):
            continue
        both = sum(bool(a and b) for a, b in zip(left, right, strict=True))
        fewer, more = sorted((sum(map(bool, left)), sum(map(bool, right))))
        sparse = left if sum(map(bool, left)) == fewer else right
        tabular = [sum(len(part) > 1 for part in side) >= 3 for side in (left, right)]
        widest = rank == 0 and (len(gaps) == 1 or width > CLEARLY_WIDEST * gaps[1][0])
        twins = len(left[0]) > 1 and [each.text for each in left[0]] == [each.text for each in right[0]]
        ruled_apart = any(low - size < r.end < high for r in near) and any(low < r.start < high + size for r in near)
        between = any(low <= x0 and x1 <= high and y0 < bottom and top < y1 for x0, y0, x1, y1 in obstacles)
        if all(tabular) and ((widest and (twins or ruled_apart)) or (twins and ruled_apart) or between):
            return (low + high) / 2
        if all(tabular) and (
            (_are_titled_twins(left, right, above, high) and _is_set_off(left, width))
            or _under_two_headers(obstacles, low, high, top, size)
        ):
            return (low + high) / 2
        unmatched = both < MATCHED_LINES_SHARE * fewer and width > GAP_TO_UNMATCHED_LINES * size
        if any(tabular) and unmatched and not _is_one_column(sparse):
            return (low + high) / 2
        beside_table = (side for is_table, side in zip(tabular, (right, left), strict=True) if is_table)
        if width > GAP_TO_SCATTERED_LABELS * size and any(map(_is_scattered, beside_table)):
            return (low + high) / 2
        if any(tabular) and fewer < SPARSE_SIDE_SHARE * more and _outside_rules(left, right, low, high, near):
            return (low + high) / 2
    return None


def _are_titled_twins(left: list[Line], right: list[Line], above: Line, high: float) -> bool:
    """Whether both sides have the same header and as many columns, and each has a title of its own."""
    depth = next((index for index, part in enumerate(right) if len(part) > 1 and mostly_values(part)), 0)
    same = [[each.text for each in left[index]] == [each.text for each in right[index]] for index in range(depth)]
    if not same or not all(same[1:]) or not same[-1] or len(gutters(left)) != len(gutters(right)):
        return False
    if not same[0]:
        return bool(left[0] and right[0])
    near = [each for each in above if 0 < (left[0] + right[0])[0].middle - each.middle < TITLE_REACH * each.size]
    return len({each.x1 > high for each in near}) == 2


def _is_set_off(side: list[Line], width: float) -> bool:
    """Whether a gap is wider than those between columns. That between groups within one table is not."""
    most = max(map(len, side))
    columns = list(zip(*(line for line in side if len(line) == most), strict=True))
    gaps = [min(each.x0 for each in after) - max(each.x1 for each in before) for before, after in pairwise(columns)]
    return bool(width > median(gaps) + columns[0][0].size)


def _under_two_headers(tables: list[Box], low: float, high: float, top: float, size: float) -> bool:
    """Whether one ruled header ends in the gap and another begins there."""
    over = [box for box in tables if 0 < top - box[3] < HEADER_REACH * size]
    ending, starting = ([box[side] for box in over if low - size < box[side] < high + size] for side in (2, 0))
    return bool(ending and starting) and min(ending) < max(starting)


def _is_scattered(side: list[Line]) -> bool:
    """Whether few phrases share an edge or a centre with two others, as a drawing's labels do not."""
    labels = [each for part in side for each in part]
    if not 4 <= len(labels) <= MOST_SCATTERED_LABELS:
        return False
    places = np.array([(each.x0, each.x1, each.centre) for each in labels])
    flush = (np.abs(places[:, None] - places) < FLUSH_SLACK * labels[0].size).sum(axis=1).max(axis=1) >= 3
    few_per_line = len(labels) < SCATTERED_PER_LINE * sum(map(bool, side))
    return bool(flush.mean() < SCATTERED_FLUSH_SHARE and not _is_one_column(side) and few_per_line)


def _is_one_column(side: list[Line]) -> bool:
    """Labels set midway between their rows stand off the lines, but one below the other."""
    labels = [part[0] for part in side if part]
    axis = median(each.centre for each in labels)
    return sum(each.x0 <= axis <= each.x1 for each in labels) >= ONE_COLUMN_SHARE * len(labels)


def _outside_rules(left: list[Line], right: list[Line], low: float, high: float, rules: list[Rule]) -> bool:
    """Whether the rules of the fuller side stop at the gap."""
    if sum(map(bool, left)) > sum(map(bool, right)):
        start = min(part[0].x0 for part in left if part)
        return sum(rule.start <= start + REACH and low - REACH <= rule.end < high for rule in rules) >= 2
    end = max(part[-1].x1 for part in right if part)
    return sum(low < rule.start <= high + REACH and rule.end >= end - REACH for rule in rules) >= 2
