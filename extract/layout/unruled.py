"""Finds the tables that no network of rules encloses, by the alignment of their text."""

import re
from bisect import bisect_right
from itertools import pairwise, takewhile
from statistics import median

from ..model import Box
from ..primitives import Rule, Word
from .columns import gutters
from .prose import is_caption, is_enumerator, is_wordy, paragraphs
from .rows import LONGEST_WRAP_STEP, level_of
from .rulings import ACROSS_SHARE, REACH, overlap
from .side_by_side import parting
from .spans import CLEAR, EXACT_SLACK, LEADING, WIDEST_ROW_STEP, in_line
from .text import FLUSH_SLACK, WORD_SLACK, Line, bounds, mostly_values, phrase_lines, runs_on

# In ems, down the page.
LONGEST_STEP = 4.2  # from one line of a table to the next, which allows for blank lines between groups
STRAY_STEP = 2.6  # further than rows are set, so a sparse line at either end is a title or a note
ADRIFT_STEP = 2  # enough to drop a few phrases without a label, unless a rule this near holds them in
TITLE_LID_REACH = 1.5  # a rule this near above a line puts it inside the table
HEADING_LID_REACH = 3  # the same for a lone heading, which may be set low in a tall header
FLOOR_REACH = 2.5  # a rule this near below a last phrase puts it inside the table
BORDER_INSET = 0.3  # the box of a word is taller than its letters, so a border may lie within it

# In ems, along a line.
PARAGRAPH_INDENT = 3  # a long line that starts this near the left edge is prose, not a spanning heading
SIDE_OVERHANG = 2  # a heading or a wrapped cell may be wider than the rows by this on either side
TITLE_MARGIN_DIFFERENCE = 2  # a title is centred on the page or the rules, so only roughly on the text

# In points.
SHORTEST_ROW = 30.0  # shorter rules underline a word or belong to a symbol

# As shares of the table's width.
OBSTACLE_SHARE = 0.5  # a paragraph or a table that covers less may stand beside the rows
PROSE_LINE_SHARE = 0.7  # labels between rows are shorter
HOLDING_RULE_SHARE = 0.4  # a rule over just a group of columns still holds its heading in

# As shares of a table's columns.
FULL_LINE_SHARE = 0.6  # a header or a row fills so many; a heading row or a note, fewer
OTHER_COLUMNS_SHARE = 0.25  # out of line with the rows above; in one table, only the odd merged cell is

# In row pitches: the gap above a line that starts another table. The less the line shows, the more it takes.
GAP_BEFORE_SAME_HEADER = 1.2  # it is worded like the first header
GAP_BEFORE_SAME_LABEL = 1.8  # it has figures, but begins as the first row does
GAP_BEFORE_ANY_HEADER = 2  # it merely has no figures

# As ratios of type sizes.
TITLE_SIZE_RATIO = 1.2  # headings are seldom this much larger than each other
STRAY_SIZE_RATIO = 1.35  # larger still, where size is the only evidence against a short line
SAME_SIZE_SLACK = 0.1  # the lines of one heading are in one size, though not measured exactly

# Counts.
MOST_LINES_BETWEEN_ROWS = 5  # more are not a wrapped label or a heading row
MOST_HEADER_LINES = 3  # above a run, that each of two tables side by side may take as its own
HEADER_LOOKAHEAD = 9  # lines: a title, a deep header, and enough rows to show their columns
PITCH_ROWS = 6  # the pitch is taken from the last rows only, since the header's may differ
MOST_TITLE_PARTS = 4  # a line with more is a header


def text_frames(words: list[Word], rules: list[Rule], tables: list[Box]) -> list[Box]:
    """Frames around runs of aligned lines. They may be too short to be tables without a ruled header above."""
    lines = phrase_lines(words)
    if not any(len(line) > 1 for line in lines):
        return []
    level = [rule for rule in rules if rule.horizontal and rule.end - rule.start > SHORTEST_ROW]
    prose = paragraphs(lines, level)
    obstacles = tables + [bounds(each.words) for each in prose]
    taken = {id(each) for each in prose}
    lines = [rest for line in lines if (rest := [each for each in line if id(each) not in taken])]
    return _frames(lines, level, obstacles)


def _frames(lines: list[Line], rules: list[Rule], obstacles: list[Box]) -> list[Box]:
    frames = []
    floor = 0

    def divide_of(start: int, stop: int) -> float | None:
        return parting(lines[start:stop], lines[start - 1] if start > floor else [], rules, obstacles)

    for run in _runs(lines, rules, obstacles):
        start, stop = run
        divide = divide_of(start, stop)
        if divide is None:
            start, stop = _without_strays(lines, start, stop, rules)
            if (start, stop) != run:  # a title or a running head over two tables hides the gutter between them
                divide = divide_of(start, stop)
        if divide is not None:
            around = lines[max(floor, start - MOST_HEADER_LINES) : stop]
            for is_left in (True, False):
                side = [part for line in around if (part := [e for e in line if (e.centre < divide) == is_left])]
                frames += _frames(side, rules, obstacles)
        else:
            if start >= stop:
                continue
            start, stop = _with_margins(lines, start, stop, floor, rules, obstacles)
            frames.append(_frame(lines[start:stop], rules))
        floor = stop
    return frames


def _is_row(line: Line) -> bool:
    if len(line) < 2 or is_caption(line) or all(is_wordy(each) for each in line):
        return False
    return not (len(line) == 2 and is_enumerator(line[0]) and not line[1].is_value)


def _span(lines: list[Line]) -> tuple[float, float]:
    return min(line[0].x0 for line in lines), max(line[-1].x1 for line in lines)


def _blocked(upper: Line, lower: Line, span: tuple[float, float], obstacles: list[Box]) -> bool:
    high, low = upper[0].middle, lower[0].middle
    if low - high > LONGEST_STEP * max(upper[0].size, lower[0].size):
        return True
    return any(
        high < (top + bottom) / 2 < low and min(x1, span[1]) - max(x0, span[0]) > OBSTACLE_SHARE * (span[1] - span[0])
        for x0, top, x1, bottom in obstacles
    )


def _runs(lines: list[Line], rules: list[Rule], obstacles: list[Box]) -> list[tuple[int, int]]:
    """Stretches of lines that begin and end with a row, and hold nothing between but short labels."""
    runs: list[tuple[int, int]] = []
    rows: list[Line] = []
    start = stop = 0
    span = (0.0, 0.0)
    for index, line in enumerate(lines):
        is_row = _is_row(line)
        if rows:
            wide = line[-1].x1 - line[0].x0 > PROSE_LINE_SHARE * (span[1] - span[0]) and any(map(is_wordy, line))
            wide = wide and line[0].x0 < span[0] + PARAGRAPH_INDENT * line[0].size
            ends = _blocked(lines[index - 1], line, span, obstacles) or is_caption(line)
            ends = ends or (is_row and _heads_another(rows, lines[index : index + HEADER_LOOKAHEAD], rules))
            if ends or (_starts_anew(rows, line) if is_row else wide or index - stop >= MOST_LINES_BETWEEN_ROWS):
                runs.append((start, stop))
                rows = []
        if is_row:
            if not rows:
                start, span = index, _span([line])
            rows.append(line)
            stop, span = index + 1, (min(span[0], line[0].x0), max(span[1], line[-1].x1))
    return [*runs, (start, stop)] if rows else runs


def _starts_anew(rows: list[Line], line: Line) -> bool:
    """Whether a line is the header of another table: the first one's again, or words after a gap below figures."""
    if len(rows) < 3 or not mostly_values(rows[-1]):
        return False
    again = line[0].text == rows[0][0].text and not line[0].is_value
    if again and not mostly_values(rows[0]) and 2 * len(rows[0]) >= len(line):
        return True
    gap = _gap(rows, line)
    if any(each.is_value for each in line):
        return again and gap > GAP_BEFORE_SAME_LABEL  # a header of figures, such as the ratios of a table on its side
    return gap > GAP_BEFORE_ANY_HEADER or (gap > GAP_BEFORE_SAME_HEADER and _wording(line) == _wording(rows[0]))


def _gap(rows: list[Line], line: Line) -> float:
    """From the last row down to a line, in row pitches."""
    step = median(level_of(lower) - level_of(upper) for upper, lower in pairwise(rows[-PITCH_ROWS:]))
    return (level_of(line) - level_of(rows[-1])) / step


def _heads_another(rows: list[Line], ahead: list[Line], rules: list[Rule]) -> bool:
    """Whether the lines after some rows of figures are a full header that is ruled off, or has other columns."""
    if len(rows) < 3 or any(each.is_value for each in ahead[0][1:]) or not _is_figured(rows[-1]):
        return False
    header = list(takewhile(lambda line: len(line) < 2 or not any(each.is_value for each in line[1:]), ahead))
    body = list(takewhile(_is_figured, (line for line in ahead[len(header) :] if len(line) > 1)))
    fullest = max(header, key=len)
    if not body or len(fullest) < max(3, FULL_LINE_SHARE * len(body[0])):
        return False
    x0, x1 = _span(rows)
    high, low = level_of(rows[-1]), level_of(ahead[0])
    across = [r.position for r in rules if high < r.position < low and overlap(r, x0, x1) > ACROSS_SHARE * (x1 - x0)]
    if across and max(across) - min(across) > REACH:  # the floor of one table and the lid of the next
        return True
    set_off = _gap(rows, ahead[0]) > GAP_BEFORE_SAME_HEADER
    if set_off and any(_wording(fullest) == _wording(row) for row in takewhile(lambda r: not mostly_values(r), rows)):
        return True
    columns = [row for row in rows[-PITCH_ROWS:] if _is_figured(row)]
    return (set_off or bool(across)) and len(body) > 1 and _have_other_columns(columns, body)


def _is_figured(line: Line) -> bool:
    """Like `mostly_values`, but a figure may have a fit or a unit after it."""
    return 2 * sum(each.is_value or each.text[0].isdigit() for each in line) >= len(line)


def _have_other_columns(rows: list[Line], others: list[Line]) -> bool:
    """Whether many columns of the narrower table are in line with none of the other's."""
    upper, lower = sorted((max(rows, key=len), max(others, key=len)), key=len)
    unmatched = sum(not any(in_line(each, other) for other in lower) for each in upper)
    return unmatched > OTHER_COLUMNS_SHARE * len(upper)


def _wording(line: Line) -> list[str]:
    return [re.sub(r"[\d.,]+", "0", each.text) for each in line]


def _is_title(lines: list[Line], rules: list[Rule]) -> bool:
    """Whether the first line is a caption in several parts, such as `Size 40   n1 = 1400 rpm`, over a full header."""
    line, rest = lines[0], lines[1:]
    header = list(takewhile(lambda other: not mostly_values(other), rest))
    edges = gutters(rest)
    stubs = [other[0] for other in header if edges and other[0].centre < edges[0]]
    if not stubs or len(line) > max(2, len(edges) / 2) or line[0].x0 > edges[0] or mostly_values(line):
        return False
    size, (x0, x1) = stubs[0].size, _span(rest)
    if level_of(rest[0]) - level_of(line) < CLEAR * size:
        return False
    across = [rule.position for rule in rules if overlap(rule, x0, x1) > ACROSS_SHARE * (x1 - x0)]
    ruled_off = any(level_of(line) < y < level_of(rest[0]) for y in across)
    lidded = any(0 < level_of(line) - y < TITLE_LID_REACH * size for y in across)
    if line[0].size > TITLE_SIZE_RATIO * size:
        return ruled_off or not lidded
    top_line = in_line(line[0], stubs[0]) and stubs[0].middle - line[0].middle < LEADING * size
    outdented = line[0].x0 < x0 - FLUSH_SLACK * size and not top_line
    return not lidded and (ruled_off or outdented)


def _without_strays(lines: list[Line], start: int, stop: int, rules: list[Rule]) -> tuple[int, int]:
    """Drops titles, running heads and notes from the ends of a run."""
    if stop - start > 2 and len(lines[start]) <= MOST_TITLE_PARTS and _is_title(lines[start:stop], rules):
        start += 1
        while not _is_row(lines[start]) and start + 1 < stop:
            start += 1
        return _without_strays(lines, start, stop, rules)
    edges = gutters(lines[start:stop])
    if not edges:
        return start, start
    x0, x1 = _span(lines[start:stop])
    levels = [rule.position for rule in rules if overlap(rule, x0, x1) > HOLDING_RULE_SHARE * (x1 - x0)]
    figured = sum(mostly_values(line) for line in lines[start:stop]) >= 2

    def stray(line: Line, neighbour: Line, at_end: bool) -> bool:
        if not _is_row(line):
            return True
        if at_end and sum(each.is_value for each in line) > max(2, FULL_LINE_SHARE * len(edges)):
            return False  # a row of figures, however long its label
        crossing = [each for each in line if bisect_right(edges, each.x0) != bisect_right(edges, each.x1)]
        if any(is_wordy(each) and (at_end or each.x0 < edges[0]) for each in crossing):
            return True
        far = abs(level_of(line) - level_of(neighbour)) > STRAY_STEP * line[0].size
        sparse = len(line) <= 2 and len(edges) > 2
        if at_end and figured and not any(each.is_value for each in line[1:]):
            return far or bool(crossing) or is_wordy(line[-1])
        adrift = (
            abs(level_of(line) - level_of(neighbour)) > ADRIFT_STEP * line[0].size
            and line[0].x0 > edges[0]
            and 3 * len(line) <= len(edges)
        )
        inwards = -1 if at_end else 1
        if adrift and not any(0 < (level_of(line) - y) * inwards < ADRIFT_STEP * line[0].size for y in levels):
            return True
        larger = line[0].size > STRAY_SIZE_RATIO * neighbour[0].size
        return (far and sparse and line[0].x0 < edges[0]) or (larger and sparse)

    while stop - start > 1 and stray(lines[start], lines[start + 1], False):
        start += 1
    while stop - start > 1 and stray(lines[stop - 1], lines[stop - 2], True):
        stop -= 1
    return (start, stop) if _is_row(lines[start]) else (start, start)


def _with_margins(
    lines: list[Line], start: int, stop: int, floor: int, rules: list[Rule], obstacles: list[Box]
) -> tuple[int, int]:
    """Adds the single phrases that top a header or finish the last row."""
    span, edges = _span(lines[start:stop]), gutters(lines[start:stop])
    if not edges:
        return start, stop
    across = [rule.position for rule in rules if overlap(rule, *span) > ACROSS_SHARE * (span[1] - span[0])]

    def fits(line: Line, neighbour: Line) -> bool:
        upper, lower = sorted((line, neighbour), key=level_of)
        size = neighbour[0].size
        return (
            level_of(lower) - level_of(upper) < WIDEST_ROW_STEP * size
            and (span[0] - SIDE_OVERHANG * size < line[0].x0 or (line is upper and _begins_a_heading(line, neighbour)))
            and line[-1].x1 < span[1] + SIDE_OVERHANG * size
            and not is_caption(line)
            and not _blocked(upper, lower, span, obstacles)
            and not any(level_of(upper) < y < level_of(lower) for y in across)
        )

    while start > floor and fits(lines[start - 1], lines[start]):
        line = lines[start - 1]
        lidded = any(0 < level_of(line) - y < HEADING_LID_REACH * line[0].size for y in across)
        in_stub = line[0].x0 < edges[0]
        margin_difference = abs(line[0].x0 + line[-1].x1 - span[0] - span[1])
        centred_title = margin_difference < TITLE_MARGIN_DIFFERENCE * line[0].size and len(line) == 1
        titular = (in_stub and (not lidded or line[0].x1 > edges[0])) or (centred_title and not lidded)
        if titular and not (in_stub and _begins_a_heading(line, lines[start])):
            break
        start -= 1
    while stop < len(lines) and len(lines[stop]) == 1 and fits(lines[stop], lines[stop - 1]):
        last = lines[stop][0]
        close = level_of(lines[stop]) - level_of(lines[stop - 1]) < LONGEST_WRAP_STEP * last.size
        floored = any(0 < y - last.middle < FLOOR_REACH * last.size for y in across)
        in_column = bisect_right(edges, last.x0) == bisect_right(edges, last.x1)
        if not (in_column and close and (floored or runs_on(last.text) or (last.is_value and last.x0 > edges[0]))):
            break
        stop += 1
    return start, stop


def _begins_a_heading(line: Line, below: Line) -> bool:
    """Whether a line is the top of a first heading that reaches higher than the others."""
    each, rest = line[0], below[0]
    step = (level_of(below) - each.middle) / each.size
    # A caption may be flush left with the heading, but is not centred on it.
    centred = abs(each.centre - rest.centre) < EXACT_SLACK * each.size < abs(each.x0 - rest.x0) and not rest.is_value
    goes_on = step < LEADING and (centred or (in_line(each, rest) and runs_on(rest.text) and len(rest.text) > 3))
    narrow = len(line) == 1 and (len(below) == 1 or each.x1 < below[1].x0)
    return narrow and abs(each.size - rest.size) < SAME_SIZE_SLACK * rest.size and (step < CLEAR or goes_on)


def _frame(lines: list[Line], rules: list[Rule]) -> Box:
    x0, top, x1, bottom = bounds([word for line in lines for each in line for word in each.words])
    size = lines[0][0].size
    across = [rule.position for rule in rules if overlap(rule, x0, x1) > ACROSS_SHARE * (x1 - x0)]
    top = max((y for y in across if top - size < y < top + BORDER_INSET * size), default=top)
    bottom = min((y for y in across if bottom - BORDER_INSET * size < y < bottom + size), default=bottom)
    return x0 - WORD_SLACK, top, x1 + WORD_SLACK, bottom
