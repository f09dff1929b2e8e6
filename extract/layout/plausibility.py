"""Tells tables from what only looks like them: charts, drawings, lists and framed text."""

import re
from bisect import bisect_right
from collections import Counter
from itertools import pairwise

from ..model import Box
from ..primitives import Rule, Word
from .columns import gutters
from .lattice import Pane
from .prose import is_enumerator, is_wordy
from .rulings import SHADE, Network, within
from .text import Line, Phrase, has_figures, inside, mostly_values, phrase_lines, runs_on

# In ems.
ASTRIDE_DEPTH = 0.45  # a word that sticks out of its cell by more has a rule running through it
TALLEST_LONE_ROW = 6  # a single row that is taller is a set of framed pictures or notes
ALIGNMENT_BIN = 0.6  # about a character: edges in the same or the next bin count as aligned
SPARSEST_PITCH = 3.3  # lines that average a longer step are scattered labels
NARROWEST_CHART = 15  # between two scales; two columns of one table stand nearer
LABEL_REACH = 1.0  # from a drawing's strokes to the middle of a label; the next row of a table is further

# As shares, for ruled tables.
MOST_ASTRIDE = 0.25  # of the words: rules avoid the text of a table, but not that of a drawing
LEAST_INK = 0.025  # of the filled cells' area; emptier boxes hold pictures
WELL_FILLED = 0.8  # of the cells of a row or a table: a chart or a drawing leaves more blank
LONE_ROW_FILLED = 0.5  # of its cells; stricter than LEAST_FILLED, since no other row vouches for it
LEAST_FILLED = 0.4  # of the cells; an emptier grid needs a full row to pass
LEAST_REGULAR = 0.3  # of rows times columns: boxes that share no edges make far fewer cells than that
LEAST_LEGIBLE = 0.25  # of the filled cells hold figures or real words, even in a table of codes
LEAST_IN_RANKS = 0.4  # of the filled cells, which leaves room for merged ones

# As shares, for unruled tables.
LEAST_ROW_INK = 0.15  # of a row's width; a running head spreads a few words more thinly
SHORT_TABLE_FILLED = 0.7  # of the columns, in each of two rows: so few rows must agree well
STEADY_COLUMN_FILLED = 0.4  # of the rows; a few phrases may align by chance
LEAST_STEADY_COLUMNS = 0.4  # of the columns; the rest may be sparse or ragged
LEAST_ROWS = 0.35  # of the lines; with fewer in several parts, it is text with the odd gap
NUMERIC_SHARE = 0.6  # of a column, which leaves room for its headings
MOST_WORDY = 0.3  # of a numeric column: sentences hold digits too
RUN_ON_SHARE = 0.4  # of the phrases: cells seldom begin in mid-sentence, pieces of justified prose do
RUNNING_TEXT_SHARE = 0.5  # of the characters; with more in long phrases, it is columns of prose
FLUSH_SHARE = 0.55  # of a column: a bare majority, since headings and indented entries are set otherwise
ON_AXIS_SHARE = 0.7  # of a column; stricter than FLUSH_SHARE, since lying near one axis proves less

# As shares, for the scale of a chart.
SCALE_NUMBERS_SHARE = 0.5  # of the labels; the rest may be a title or a legend
EQUAL_STEPS_SHARE = 0.75  # of the steps, since a stray label breaks some

# For drawings, in places where rules lie beyond those that the rows and columns explain.
SPARE_RULES = 4  # any table may have these, as borders and underlines
SPARE_RULES_PER_PHRASE = 0.3  # a larger table has more underlines and symbols
UPRIGHT_RULE_WEIGHT = 3  # text is underlined, but gives no such excuse for upright strokes

FEWEST_BLOCK_RULES = 4  # three only hold a header and a body
MOST_LABELS_IN_LINE = 4  # more side by side may be a header that a drawing comes close to
STROKES_PER_WORD = 3  # at least, in a drawing; a table has more words than rules

STROKE_BIN = 2  # points; pieces of one stroke should count as one place
STEP_DECIMALS = 6  # the steps of a scale are compared without floating-point noise
SHORT_COLUMN = 5  # phrases; so few may lie near one axis by chance


def is_table(cells: list[Pane]) -> bool:
    """Tells a table from a chart, a drawing or a framed text."""
    filled = [cell for cell in cells if cell.words]
    per_row = Counter(cell.top for cell in filled)
    if len(filled) < 3 or len({cell.x0 for cell in filled}) < 2:
        return False
    words = [(word, cell) for cell in filled for word in cell.words]
    astride = sum(_overhang(word, cell) > ASTRIDE_DEPTH * word.size for word, cell in words)
    if astride > MOST_ASTRIDE * len(words):
        return False
    slots = Counter(cell.top for cell in cells)
    if len(slots) == 1:
        figures = sum(len(cell.lines) == 1 and has_figures(cell.text) for cell in filled)
        low = all(cell.bottom - cell.top < TALLEST_LONE_ROW * word.size for word, cell in words)
        full_enough = len(filled) >= LONE_ROW_FILLED * len(cells)
        return low and figures >= 2 and full_enough and not any(w.turn for w, _ in words)
    if sum(count > 1 for count in per_row.values()) < 2:
        return False
    if any(_is_scale([line[0] for line in reversed(cell.lines)]) for cell in filled if len(cell.words) > 3):
        return False
    full_row = any(count >= 3 and count >= WELL_FILLED * slots[top] for top, count in per_row.items())
    area = sum((cell.x1 - cell.x0) * (cell.bottom - cell.top) for cell in filled)
    ink = sum((word.x1 - word.x0) * (word.bottom - word.top) for word, _ in words)
    if ink < LEAST_INK * area:
        return False
    regular = len(cells) >= LEAST_REGULAR * len(slots) * len({cell.x0 for cell in cells})
    if len(filled) >= WELL_FILLED * len(cells) and regular:
        return True
    if not any(cell.has_figures for cell in filled) and 2 * len(per_row) < len(slots):
        return False  # the gridlines of a chart, with a few labels
    legible = sum(cell.has_figures or any(len(word.text) > 2 for word in cell.words) for cell in filled)
    if legible < LEAST_LEGIBLE * len(filled):
        return False  # the letters of a drawing, and strokes that OCR took for letters
    full_enough = len(filled) >= LEAST_FILLED * len(cells) or full_row
    return full_enough and _in_ranks(filled) >= max(4, LEAST_IN_RANKS * len(filled))


def _overhang(word: Word, cell: Pane) -> float:
    return max(cell.x0 - word.x0, word.x1 - cell.x1, cell.top - word.top, word.bottom - cell.bottom)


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
        wide = wide and all(_is_dense(row) for row in rows)
        if len(rows) == 1:  # the last row of a table that began on the page before
            return wide and (at_page_top or n_rules >= 2) and mostly_values(rows[0])
        full = min(map(len, rows)) >= SHORT_TABLE_FILLED * (len(edges) + 1)
        return wide and full and (len(edges) >= 3 or n_rules >= 2 or at_page_top)

    columns: list[Line] = [[] for _ in range(len(edges) + 1)]
    for line in rows:
        for each in line:
            columns[bisect_right(edges, each.centre)].append(each)
    columns_of_figures = [column for column in columns if sum(has_figures(e.text) for e in column) >= 3]
    if columns_of_figures and all(_is_scale(column[::-1]) for column in columns_of_figures):
        return False
    # Where rules part blocks of rows, a column may hold just one entry a block.
    places = min(len(rows), n_rules) if n_rules >= FEWEST_BLOCK_RULES else len(rows)
    fewest_entries = max(3, STEADY_COLUMN_FILLED * places)
    steady = [column for column in columns if len(column) >= fewest_entries and _is_flush(column)]
    few_rows = len(rows) < LEAST_ROWS * len(lines) and n_rules < 3
    if len(steady) < max(2, LEAST_STEADY_COLUMNS * len(columns)) or few_rows:
        return False
    numeric = [
        column
        for column in steady
        if sum(any(map(str.isdigit, e.text)) or e.is_value for e in column) > NUMERIC_SHARE * len(column)
        and not all(is_enumerator(each) and each.text[0].isdigit() for each in column[:3])
        and sum(map(is_wordy, column)) < MOST_WORDY * len(column)
    ]
    run_ons = sum(runs_on(each.text) for line in rows for each in line)
    if not numeric and run_ons > RUN_ON_SHARE * sum(map(len, rows)) > n_rules * len(rows):
        return False  # justified prose
    text = [each for line in lines for each in line]
    wordy_length = sum(len(each.text) for each in text if is_wordy(each))
    running = wordy_length > RUNNING_TEXT_SHARE * sum(len(each.text) for each in text)
    if running and n_rules < 3 and not any(mostly_values(column) for column in steady):
        return False
    if len(columns) == 2:
        if _are_axes(columns):
            return False
        return n_rules >= 3 or (any(column is columns[1] for column in numeric) and len(rows) >= 4)
    return bool(numeric) or n_rules >= 2 or (len(steady) >= 3 and len(rows) >= 4)


def _is_dense(row: Line) -> bool:
    return sum(each.x1 - each.x0 for each in row) > LEAST_ROW_INK * (row[-1].x1 - row[0].x0)


def _is_flush(column: Line) -> bool:
    """Whether most of a column shares a left edge, a right edge or a centre, or is figures set on their point."""
    size = column[0].size
    for places in ([e.x0 for e in column], [e.x1 for e in column], [e.centre for e in column]):
        counts = Counter(round(place / (ALIGNMENT_BIN * size)) for place in places)
        if max(counts[key] + counts[key + 1] for key in list(counts)) >= FLUSH_SHARE * len(column):
            return True
    axis = column[len(column) // 2].centre
    on_axis = sum(each.x0 < axis + size < each.x1 + 2 * size for each in column)  # within an em, on either side
    return len(column) > SHORT_COLUMN and on_axis > ON_AXIS_SHARE * len(column)


def _is_sparse(lines: list[Line]) -> bool:
    """Whether the lines are too far apart for rows."""
    if len(lines) <= 2:
        return False
    first, last = lines[0][0], lines[-1][0]
    return last.middle - first.middle > SPARSEST_PITCH * first.size * (len(lines) - 1)


def _is_scale(labels: Line) -> bool:
    """Whether figures mostly rise in equal steps, as on the axis of a chart."""
    texts = (each.text.replace(",", "").replace("−", "-").strip("$%") for each in labels)
    numbers = [float(text) for text in texts if re.fullmatch(r"-?\d*\.?\d+", text)]
    steps = Counter(round(high - low, STEP_DECIMALS) for low, high in pairwise(numbers))
    if len(numbers) < max(4, SCALE_NUMBERS_SHARE * len(labels)):
        return False
    step, count = steps.most_common(1)[0]
    even = count >= EQUAL_STEPS_SHARE * (len(numbers) - 1)
    return step > 0 and even and (0 in numbers or count == len(labels) - 1 > 4)


def _are_axes(columns: list[Line]) -> bool:
    """The scales on both sides of a chart: figures alone, far apart."""
    left, right = columns
    return all(each.is_value for each in left + right) and right[0].x0 - left[0].x1 > NARROWEST_CHART * left[0].size


def is_sketch(network: Network, words: list[Word]) -> bool:
    """Whether rules are part of a drawing, such as an outline or a dimension line, and no box around text."""
    if any(rule.colour == SHADE for rule in network.rules):
        return False
    held = len(inside(words, network.bbox))
    return not held or (len(network.rules) > 4 and STROKES_PER_WORD * held <= len(network.rules))


def without_labels(words: list[Word], sketches: list[Network]) -> list[Word]:
    """Without the lines that hold nothing but labels of drawings, which would pass for the top of a header."""
    if not sketches:
        return words
    sparse = (line for line in phrase_lines(words) if len(line) <= MOST_LABELS_IN_LINE)
    labels = (line for line in sparse if all(_is_label(each, sketches) for each in line))
    taken = {id(word) for line in labels for each in line for word in each.words}
    return [word for word in words if id(word) not in taken]


def _is_label(each: Phrase, sketches: list[Network]) -> bool:
    reach = LABEL_REACH * each.size
    around = (each.x0 - reach, each.middle - reach, each.x1 + reach, each.middle + reach)
    return any(within(sketch.rules, around) for sketch in sketches)


def is_drawing(lines: list[Line], frame: Box, rules: list[Rule]) -> bool:
    """Whether aligned words are labels among strokes. A table's rules keep to far fewer lines than it has cells."""
    n_columns = max(map(len, lines))
    places = {(rule.horizontal, round(rule.position / STROKE_BIN)) for rule in within(rules, frame)}
    spare = len(places) - 2 * (len(lines) + 1) if len(lines) < 3 else len(places) - len(lines) - n_columns
    upright = sum(not horizontal for horizontal, _ in places) - 2 * (n_columns + 1)
    return max(spare, UPRIGHT_RULE_WEIGHT * upright) > SPARE_RULES + SPARE_RULES_PER_PHRASE * sum(map(len, lines))
