"""Tells tables from what only looks like them: charts, drawings, lists and framed text."""

import re
from bisect import bisect_right
from collections import Counter
from itertools import pairwise

from ..model import Box
from ..primitives import Rule
from .columns import gutters
from .lattice import Pane
from .prose import is_enumerator, is_wordy
from .rulings import within
from .text import Line, has_figures, mostly_values, runs_on


def is_table(cells: list[Pane]) -> bool:
    """Tells a table from a chart, a drawing or a framed text."""
    filled = [cell for cell in cells if cell.words]
    per_row = Counter(cell.top for cell in filled)
    if len(filled) < 3 or len({cell.x0 for cell in filled}) < 2:
        return False
    words = [(word, cell) for cell in filled for word in cell.words]
    astride = sum(
        max(cell.x0 - word.x0, word.x1 - cell.x1, cell.top - word.top, word.bottom - cell.bottom) > 0.45 * word.size
        for word, cell in words
    )
    if astride > 0.25 * len(words):
        return False
    slots = Counter(cell.top for cell in cells)
    if len(slots) == 1:
        figures = sum(len(cell.lines) == 1 and has_figures(cell.text) for cell in filled)
        low = all(cell.bottom - cell.top < 6 * word.size for word, cell in words)
        return low and figures >= 2 and len(filled) >= 0.5 * len(cells) and not any(w.turn for w, _ in words)
    if sum(count > 1 for count in per_row.values()) < 2:
        return False
    if any(_is_scale([line[0] for line in reversed(cell.lines)]) for cell in filled if len(cell.words) > 3):
        return False
    full_row = any(count >= 3 and count >= 0.8 * slots[top] for top, count in per_row.items())
    area = sum((cell.x1 - cell.x0) * (cell.bottom - cell.top) for cell in filled)
    ink = sum((word.x1 - word.x0) * (word.bottom - word.top) for word, _ in words)
    if ink < 0.025 * area:
        return False
    if len(filled) >= 0.8 * len(cells) and len(cells) >= 0.3 * len(slots) * len({cell.x0 for cell in cells}):
        return True
    if not any(cell.has_figures for cell in filled) and 2 * len(per_row) < len(slots):
        return False  # the gridlines of a chart, with a few labels
    if sum(cell.has_figures or any(len(word.text) > 2 for word in cell.words) for cell in filled) < 0.25 * len(filled):
        return False  # the letters of a drawing, and strokes that OCR took for letters
    return (len(filled) >= 0.4 * len(cells) or full_row) and _in_ranks(filled) >= max(4, 0.4 * len(filled))


def _in_ranks(cells: list[Pane]) -> int:
    """How many cells share both their row and their column with others. Few of a drawing's boxes do."""
    rows, columns = Counter((c.top, c.bottom) for c in cells), Counter((c.x0, c.x1) for c in cells)
    return sum(rows[cell.top, cell.bottom] > 1 and columns[cell.x0, cell.x1] > 1 for cell in cells)


def is_text_table(lines: list[Line], n_rules: int, at_page_top: bool) -> bool:
    """Whether lines keep to their columns well enough to be a table. Lists, charts and drawings do not."""
    rows = [line for line in lines if len(line) > 1]
    edges = gutters(lines)
    if not edges:
        return False
    figured = [line for line in rows if sum(has_figures(each.text) for each in line) >= 2]
    if _is_sparse(lines) or (len(rows) < 3 and any(_is_scale(line) for line in rows)):
        return False
    if len(rows) < 3:
        wide = min(map(len, rows)) >= 3 and len(lines) == len(rows) and bool(figured)
        wide = wide and all(sum(each.x1 - each.x0 for each in row) > 0.15 * (row[-1].x1 - row[0].x0) for row in rows)
        if len(rows) == 1:  # the last row of a table that began on the page before
            return wide and (at_page_top or n_rules >= 2) and mostly_values(rows[0])
        return (
            wide and min(map(len, rows)) >= 0.7 * (len(edges) + 1) and (len(edges) >= 3 or n_rules >= 2 or at_page_top)
        )

    columns: list[Line] = [[] for _ in range(len(edges) + 1)]
    for line in rows:
        for each in line:
            columns[bisect_right(edges, each.centre)].append(each)
    columns_of_figures = [column for column in columns if sum(has_figures(e.text) for e in column) >= 3]
    if columns_of_figures and all(_is_scale(column[::-1]) for column in columns_of_figures):
        return False
    steady = [column for column in columns if len(column) >= max(3, 0.4 * len(rows)) and _is_flush(column)]
    if len(steady) < max(2, 0.4 * len(columns)) or (len(rows) < 0.35 * len(lines) and n_rules < 3):
        return False
    numeric = [
        column
        for column in steady
        if sum(any(map(str.isdigit, e.text)) or e.is_value for e in column) > 0.6 * len(column)
        and not all(is_enumerator(each) and each.text[0].isdigit() for each in column[:3])
        and sum(map(is_wordy, column)) < 0.3 * len(column)
    ]
    if not numeric and sum(runs_on(each.text) for line in rows for each in line) > 0.4 * sum(
        map(len, rows)
    ) > n_rules * len(rows):
        return False  # justified prose
    text = [each for line in lines for each in line]
    running = sum(len(each.text) for each in text if is_wordy(each)) > 0.5 * sum(len(each.text) for each in text)
    if running and n_rules < 3 and not any(mostly_values(column) for column in steady):
        return False
    if len(columns) == 2:
        if _are_axes(columns):
            return False
        return n_rules >= 3 or (any(column is columns[1] for column in numeric) and len(rows) >= 4)
    return bool(numeric) or n_rules >= 2 or (len(steady) >= 3 and len(rows) >= 4)


def _is_flush(column: Line) -> bool:
    """Whether most of a column shares a left edge, a right edge or a centre, or is figures set on their point."""
    size = column[0].size
    for places in ([e.x0 for e in column], [e.x1 for e in column], [e.centre for e in column]):
        counts = Counter(round(place / (0.6 * size)) for place in places)
        if max(counts[key] + counts[key + 1] for key in list(counts)) >= 0.55 * len(column):
            return True
    return len(column) > 5 and sum(
        each.x0 < column[len(column) // 2].centre + size < each.x1 + 2 * size for each in column
    ) > 0.7 * len(column)


def _is_sparse(lines: list[Line]) -> bool:
    """Whether the lines are too far apart for rows."""
    return len(lines) > 2 and lines[-1][0].middle - lines[0][0].middle > 3.3 * lines[0][0].size * (len(lines) - 1)


def _is_scale(labels: Line) -> bool:
    """Whether figures mostly rise in equal steps, as on the axis of a chart."""
    texts = (each.text.replace(",", "").replace("−", "-").strip("$%") for each in labels)
    numbers = [float(text) for text in texts if re.fullmatch(r"-?\d*\.?\d+", text)]
    steps = Counter(round(high - low, 6) for low, high in pairwise(numbers))
    if len(numbers) < max(4, 0.5 * len(labels)):
        return False
    step, count = steps.most_common(1)[0]
    return step > 0 and count >= 0.75 * (len(numbers) - 1) and (0 in numbers or count == len(labels) - 1 > 4)


def _are_axes(columns: list[Line]) -> bool:
    """The scales on both sides of a chart: figures alone, far apart."""
    left, right = columns
    return all(each.is_value for each in left + right) and right[0].x0 - left[0].x1 > 15 * left[0].size


def is_drawing(lines: list[Line], frame: Box, rules: list[Rule]) -> bool:
    """Whether aligned words are labels among strokes. A table's rules keep to far fewer lines than it has cells."""
    n_columns = max(map(len, lines))
    places = {(rule.horizontal, round(rule.position / 2)) for rule in within(rules, frame)}
    spare = len(places) - 2 * (len(lines) + 1) if len(lines) < 3 else len(places) - len(lines) - n_columns
    upright = sum(not horizontal for horizontal, _ in places) - 2 * (n_columns + 1)
    return max(spare, 3 * upright) > 4 + 0.3 * sum(map(len, lines))
